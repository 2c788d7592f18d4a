//! The search for the robot's whole program.

use super::budget::Budget;
use super::monitor::Monitor;
use super::solution::Found;
use crate::cell::{Cell, Order, Policy, Program};
use crate::{Ratio, Result, Time};

/// The better of the start and the simple rule.
pub(super) fn search(
    cell: &Cell,
    order: &Order,
    start: Option<&Program>,
    _rival: Option<Ratio>,
    _budget: &mut Budget,
    monitor: &mut Monitor,
) -> Result<Found> {
    let program = start.cloned().map_or_else(|| cell.program(order), Ok)?;
    monitor.report(cell.cycle_time_of(&program)?, Time::ZERO.into());
    let order = program.order().clone();
    Ok(Found { order, policy: Policy::Free, program: Some(program), policies: Vec::new() })
}
