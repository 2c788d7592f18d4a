//! Improving a long cycle a stretch at a time, so that a move costs the same however long it is.
//!
//! Each stretch is searched between the acts around it, which keep their timetable. The results are
//! put back and the whole is timed again, so nothing rests on stretches being independent.

use std::ops::Range;

use super::anneal::Cooling;
use super::improver::Improver;
use super::piece::{Cutter, Piece};
use super::problem::Problem;
use super::shop::Act;
use crate::engine::stream;
use crate::search::budget::Budget;
use crate::search::monitor::Monitor;

/// The parts that enter in one stretch, beside those that fill the cell.
const PARTS: usize = 5;
/// How often the budget should come round to each act.
const VISITS: u64 = 8;
const HOT: f64 = 0.1;
const COLD: f64 = 0.01;
const LEAST_WORK: u64 = 200_000;
const MOST_WORK: u64 = 20_000_000;
/// The work of one round, on two cores, at which it takes no more stretches.
const ROUND_WORK: u64 = 60_000_000;
/// The work of timing the whole, for each of its acts.
const TIMING_WORK: u64 = 400;

/// The acts in one stretch: some parts from entry to exit. It is even, as carries are.
pub(super) fn length(problem: &Problem) -> usize {
    let shop = problem.shop;
    let acts_a_part = 2 * shop.loads.len().div_ceil(shop.first_load.len());
    acts_a_part * (PARTS + (shop.sites.len() - 2).min(acts_a_part))
}

pub(super) fn run(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    let Some(mut current) = problem.best.as_ref().map(|best| best.piece.clone()) else { return };
    let (shop, length) = (problem.shop, length(problem));
    let visits = VISITS * (current.list.len() / length).max(1) as u64;
    let work = (2 * budget.left() / visits).clamp(LEAST_WORK, MOST_WORK);
    let cooling = Cooling { hot: HOT, cold: COLD, work, longest: work };
    while monitor.go_on(problem, budget) {
        // Every other stretch is left alone, so that those around a searched one stay as they are.
        let count = (current.list.len() / (2 * length)).clamp(1, (2 * ROUND_WORK / work) as usize);
        let ranges =
            (0..count).map(|at| 2 * at * length..((2 * at + 1) * length).min(current.list.len()));
        let mut tasks: Vec<(Range<usize>, Improver, u64)> = Vec::new();
        let cutter = Cutter::new(shop, &current);
        for open in ranges {
            let Some(piece) = cutter.stretch(open.clone(), &mut problem.timer) else {
                continue;
            };
            tasks.push((
                open,
                Improver::new(problem, piece, cooling, 0, stream(monitor.next_seed(), 0)),
                0,
            ));
        }
        monitor.in_parallel(&mut tasks, |(_, improver, evaluations)| {
            *evaluations = improver.run(work)
        });
        let spent = work * count.div_ceil(2) as u64 + TIMING_WORK * current.list.len() as u64;
        monitor.charge(budget, spent, tasks.iter().map(|task| task.2).sum());

        let mut list: Vec<Act> = Vec::with_capacity(current.list.len());
        let mut copied = 0;
        for (open, improver, _) in &tasks {
            list.extend(&current.list[copied..open.start]);
            list.extend(improver.best().open());
            copied = open.end;
        }
        list.extend(&current.list[copied..]);
        // The next stretches straddle these, or go on from them if they did not reach round.
        let onwards = if (count + 1) * 2 * length > list.len() { 0 } else { count * 2 * length };
        let turn = |mut list: Vec<Act>| {
            let by = (onwards + (length * 5 / 16) * 2) % list.len();
            list.rotate_left(by);
            list
        };
        let changed = Piece::cycle(shop, turn(list), &mut problem.timer)
            .filter(|it| it.period <= current.period);
        let Some(next) =
            changed.or_else(|| Piece::cycle(shop, turn(current.list), &mut problem.timer))
        else {
            return;
        };
        current = next;
        problem.offer_list(&current.list, current.period);
    }
}
