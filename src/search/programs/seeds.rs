//! Programs to start from.
//!
//! The search for orders is far quicker than that for programs. So it is run on the cell as a plain
//! line, and its order is tried under the simple rule, and under its policy where that applies.

use super::super::budget::Budget;
use super::super::monitor::Monitor;
use super::super::orders;
use super::super::settings::{Method, Search};
use crate::cell::{Cell, Order, Part, Policy, Program};
use crate::{Result, Time};

/// Lots are put in order up to this many.
const MOST_LOTS: usize = 60;

/// Programs for the parts of `order`, from the best orders of the cell as a plain line.
pub(super) fn from_the_line(
    cell: &Cell,
    order: &Order,
    budget: &mut Budget,
    monitor: &mut Monitor,
) -> Result<Vec<Program>> {
    let Ok(line) = as_line(cell) else { return Ok(Vec::new()) };
    let start = line.order_of(order.sequence.clone());
    let is_swarm = monitor.settings.method == Method::Pso;
    let swaps = cell.grippers() == 2 && !is_swarm;
    let mut programs = Vec::new();
    let policies =
        [(Policy::Reverse, !is_swarm)].into_iter().chain(swaps.then_some((Policy::Swap, false)));
    for (policy, choose_policy) in policies {
        let method = if is_swarm { Method::Pso } else { Method::Auto };
        let settings = Search {
            method,
            choose_policy,
            quick_bound: Some(is_swarm || !cell.is_plain()),
            ..monitor.settings.clone()
        };
        let share = super::super::budget::Share::one_of(if swaps && choose_policy { 4 } else { 1 });
        let line = line.under(policy);
        let found = budget.lend(share, None, |budget| {
            monitor.aside(&settings, |monitor| orders::search(&line, &start, None, budget, monitor))
        })?;
        programs.push(cell.program(&cell.order_of(found.order.sequence.clone()))?);
        let written = line.under(found.policy).program(&found.order);
        programs.extend(written.and_then(|program| cell.adopt_actions(&program)).ok());
    }
    Ok(programs)
}

/// The cell with one machine at each station, which works as fast as all there do together.
fn as_line(cell: &Cell) -> Result<Cell> {
    let parts = cell.parts().iter().zip(cell.shares()).map(|(part, share)| {
        let shared =
            |(at, time): (usize, &Time)| Time::from_ticks(time.ticks() / cell.count(at) as i128);
        Part::new(part.name(), part.times().iter().enumerate().map(shared))
            .with_quantity(share as u64)
    });
    let robot = Cell::builder().travel(cell.travel().clone()).handling(cell.handling().clone());
    robot.layout(cell.layout()).switch(cell.switch()).machines(cell.machines()).parts(parts).build()
}

/// The parts of `order` in one lot for each type, with the lots in an order of short changeovers.
pub(super) fn in_lots(cell: &Cell, order: &Order) -> Option<Order> {
    let types = cell.parts().len();
    if cell.changeovers().is_empty() || types > MOST_LOTS {
        return None;
    }
    // Machines change over side by side, so the slowest counts most.
    let cost = |from: usize, to: usize| {
        let each = (1..=cell.machines().len())
            .map(|station| cell.changeover_time(station, from, to).ticks());
        4 * each.clone().max().unwrap_or(0) + each.sum::<i128>()
    };
    let costs: Vec<Vec<i128>> =
        (0..types).map(|from| (0..types).map(|to| cost(from, to)).collect()).collect();
    let mut lots: Vec<usize> = (0..types).collect();
    // Exchanges neighbouring runs of lots for as long as that pays.
    let mut has_gained = true;
    while std::mem::take(&mut has_gained) {
        for (first, last) in
            (1..types).flat_map(|first| (first + 2..=types).map(move |last| (first, last)))
        {
            for middle in first + 1..last {
                let link = |from: usize, to: usize| costs[lots[from - 1]][lots[to % types]];
                let old = link(first, first) + link(middle, middle) + link(last, last);
                if link(first, middle) + link(last, first) + link(middle, last) < old {
                    lots[first..last].rotate_left(middle - first);
                    has_gained = true;
                }
            }
        }
    }
    let (shares, sets): (Vec<usize>, _) = (cell.shares().collect(), order.size() / cell.set_size());
    let parts =
        lots.into_iter().flat_map(|part| std::iter::repeat_n(part as u32, shares[part] * sets));
    Some(cell.order_of(parts.collect()))
}
