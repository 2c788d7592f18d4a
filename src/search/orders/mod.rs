//! The search for the order of the parts, under one policy or the best of many.
//!
//! `problem` holds the best order and bound so far. The phases `anneal`, `swarm`, `tighten`,
//! `lengthen`, `exact` and `successors` each improve it, `plan` runs them in turn, and `policies`
//! does so for each policy.

mod anneal;
mod bound;
mod exact;
mod lengthen;
mod plan;
mod policies;
mod policy_families;
mod problem;
mod successors;
mod swarm;
mod tighten;

pub(super) use plan::{DEFAULT_WORK, budget};

use super::budget::Budget;
use super::monitor::Monitor;
use super::solution::Found;
use crate::cell::{Cell, Compiled, Order};
use crate::{Ratio, Result};
use problem::Problem;

/// The best order of as many parts as `start`. No cycle time from `rival` up is of interest.
pub(super) fn search(
    cell: &Cell,
    start: &Order,
    rival: Option<Ratio>,
    budget: &mut Budget,
    monitor: &mut Monitor,
) -> Result<Found> {
    let (parts, policy, policies) = if monitor.settings.choose_policy {
        policies::choose(cell, start, budget, monitor)?
    } else {
        let mut problem = Problem::new(Compiled::new(cell), &start.sequence);
        problem.rival = rival.map(|rival| problem.compiled.waits(rival, start.size()));
        plan::solve(&mut problem, budget, monitor);
        (problem.best_parts(), cell.policy().clone(), Vec::new())
    };
    Ok(Found { order: cell.order_of(parts), policy, program: None, policies })
}
