//! Choosing how many part sets a cycle makes.
//!
//! Each number is a problem of its own, with its own bound. The time for a part decides between
//! them, and of two that are as fast the shorter cycle is kept.

use num_integer::Integer;

use super::budget::{Budget, Share};
use super::monitor::Monitor;
use super::solution::{Found, Progress, Tried};
use super::{orders, programs};
use crate::cell::{Cell, Order, Policy, Program};
use crate::{ErrorKind, Ratio, Result};

/// Every multiple of the start is tried up to this, while the cycle has at most so many parts.
const MOST_MULTIPLES: usize = 6;
const MOST_PARTS: usize = 36;
/// Where the choice is asked for, twice the start is tried up to this many.
const MOST_PARTS_IF_ASKED: usize = 1_000;
/// A cycle that fills parallel machines evenly is tried up to this many parts.
const MOST_PARTS_FOR_TWINS: usize = 60;

/// The shortest cycle goes first, and the others start from what it found.
const SHORTEST: Share = Share::percent(30);
/// The others share this. The best of all gets what is left.
const LONGER: Share = Share::percent(55);

/// One number of sets, as far as it has been searched.
struct Entry {
    sets: usize,
    found: Found,
    history: Vec<Progress>,
}

/// The numbers of sets that may pay, rising. Each is a multiple of those `given`.
pub(super) fn worth_trying(cell: &Cell, given: usize, is_asked: bool) -> Vec<usize> {
    let size = given * cell.set_size();
    let mut multiples: Vec<_> = (1..=MOST_MULTIPLES.min(MOST_PARTS / size).max(1)).collect();
    multiples.extend((is_asked && 2 * size <= MOST_PARTS_IF_ASKED).then_some(2));
    // A part stays on a machine for less than a cycle, so twins need a cycle that they can share.
    let counts = (0..cell.machines().len()).map(|machine| cell.count(machine));
    let all =
        counts.clone().fold(1, |all: usize, count| all.lcm(&count).min(MOST_PARTS_FOR_TWINS + 1));
    let even = counts.chain([all]).map(|count| count / count.gcd(&size));
    multiples.extend(even.filter(|times| times * size <= MOST_PARTS_FOR_TWINS));
    multiples.sort_unstable();
    multiples.dedup();
    multiples.into_iter().map(|times| times * given).collect()
}

/// The best of the `candidates`, whose record is left in the monitor, and those that were tried.
pub(super) fn search(
    cell: &Cell,
    candidates: &[usize],
    budget: &mut Budget,
    monitor: &mut Monitor,
) -> Result<(Found, Vec<Tried>)> {
    let settings = monitor.settings;
    let rival =
        |sets: usize| settings.rival.map(|a_part| a_part.times((sets * cell.set_size()) as u64));
    if let &[sets] = candidates {
        let found = solve(cell, settings.start_for(cell, sets)?, rival(sets), budget, monitor)?;
        return Ok((found, vec![Tried { sets, bound: monitor.bound() }]));
    }
    let (mut entries, mut tried, mut failure) = (Vec::<Entry>::new(), Vec::new(), None);
    let mut enter = |sets: usize, budget: &mut Budget, monitor: &mut Monitor| -> Result<()> {
        if !entries.is_empty() && (monitor.is_stopped() || budget.is_spent()) {
            return Ok(());
        }
        let fastest = |fits: &dyn Fn(&Entry) -> bool| {
            entries.iter().filter(|it| fits(it)).min_by_key(|it| it.a_set())
        };
        let start = match fastest(&|entry| sets.is_multiple_of(entry.sets)) {
            Some(entry) => entry.repeated(cell, sets)?,
            None => settings.start_for(cell, sets)?,
        };
        let so_far = fastest(&|_| true).map(|entry| entry.a_set().times(sets as u64));
        let found =
            solve(cell, start, so_far.into_iter().chain(rival(sets)).min(), budget, monitor);
        tried.push(Tried { sets, bound: monitor.bound() });
        let history = monitor.swap_history(Vec::new());
        match found {
            Ok(found) => entries.push(Entry { sets, found, history }),
            Err(error) if error.kind() == ErrorKind::Infeasible => failure = Some(error),
            Err(error) => return Err(error),
        }
        Ok(())
    };
    budget.lend(SHORTEST, None, |budget| enter(candidates[0], budget, monitor))?;
    budget.lend(LONGER, None, |budget| {
        (1..candidates.len()).try_for_each(|at| {
            let share = Share::one_of(candidates.len() - at);
            budget.lend(share, None, |budget| enter(candidates[at], budget, monitor))
        })
    })?;

    let Some(best) = entries.into_iter().min_by_key(Entry::a_set) else {
        return Err(failure.expect("each number of sets has an entry or a failure"));
    };
    let (last, start) = (best.last(), best.repeated(cell, best.sets)?);
    monitor.swap_history(best.history);
    if last.best == last.bound || monitor.is_stopped() || budget.is_spent() {
        return Ok((best.found, tried));
    }
    // A choice of policy begins at the cell's own, so it is given the best one.
    Ok((solve(&cell.under(best.found.policy), start, rival(best.sets), budget, monitor)?, tried))
}

fn solve(
    cell: &Cell,
    (order, program): (Order, Option<Program>),
    rival: Option<Ratio>,
    budget: &mut Budget,
    monitor: &mut Monitor,
) -> Result<Found> {
    match cell.policy() {
        Policy::Free => programs::search(cell, &order, program.as_ref(), rival, budget, monitor),
        _ => orders::search(cell, &order, rival, budget, monitor),
    }
}

impl Entry {
    fn last(&self) -> Progress {
        *self.history.last().expect("every search reports its start")
    }

    /// The time for one part set.
    fn a_set(&self) -> Ratio {
        self.last().best.divided_by(self.sets as u64)
    }

    /// What it found, as a start for a multiple of its sets.
    fn repeated(&self, cell: &Cell, sets: usize) -> Result<(Order, Option<Program>)> {
        let (found, times) = (&self.found, sets / self.sets);
        let program = found.program.as_ref().map(|program| cell.repeated_program(program, times));
        Ok((cell.repeated(&found.order, times)?, program.transpose()?))
    }
}
