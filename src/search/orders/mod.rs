//! The search for the order of the parts, under one policy or the best of many.
//!
//! `problem` holds the best order and bound so far. The phases `anneal`, `swarm`, `tighten` and
//! `exact` each improve it, `plan` runs them in turn, and `policies` does so for each policy.

mod anneal;
mod bound;
mod exact;
mod plan;
mod policies;
mod policy_families;
mod problem;
mod swarm;
mod tighten;

pub(super) use plan::budget;

use super::budget::Budget;
use super::monitor::Monitor;
use super::solution::PolicyResult;
use crate::Result;
use crate::cell::{Cell, Compiled, Order, Policy};
use problem::Problem;

/// The best order as part types, its policy, and how each policy fared if there was a choice.
pub(super) fn search(
    cell: &Cell,
    start: &Order,
    budget: &mut Budget,
    monitor: &mut Monitor,
) -> Result<(Vec<u32>, Policy, Vec<PolicyResult>)> {
    if monitor.settings.choose_policy {
        return policies::choose(cell, start, budget, monitor);
    }
    let mut problem = Problem::new(Compiled::new(cell), &start.sequence);
    plan::solve(&mut problem, budget, monitor);
    Ok((problem.best_parts(), cell.policy().clone(), Vec::new()))
}
