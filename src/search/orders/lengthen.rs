//! The phase that raises the bound by ever longer windows of parts.

use super::bound::Windows;
use super::problem::Problem;
use crate::search::budget::{Budget, Share};
use crate::search::monitor::Monitor;

/// A length is tried if the budget has room for the fewest sweeps, and it has no more values than this.
const FEWEST_SWEEPS: u64 = 50;
const MOST_SWEEPS: u64 = 500;
const MOST_VALUES: usize = 20_000_000;
/// Windows of this many parts bound better than the potentials of three machines do.
const TELLING: usize = 3;
/// A length that is not the last only finds prices for the next.
const ON_THE_WAY: Share = Share::percent(25);
/// The prices' first step, with the most sweeps, and the share of it that is left at the end.
const FIRST_STEP: f32 = 0.03;
const LAST_STEP: f32 = 0.05;
/// The prices stand still for the last sweeps, so that the values can settle: so many, or this share.
const SETTLING_SWEEPS: f32 = 18.0;
const SETTLING: f32 = 0.15;

/// Raises the problem's bound, and leaves the windows there for the exact search. Says whether they
/// got so long that potentials would add nothing.
pub(super) fn run(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) -> bool {
    let affordable = |windows: &Windows, more, budget: &Budget| {
        windows.work(more, MOST_VALUES).filter(|&work| work <= budget.left() / FEWEST_SWEEPS)
    };
    let is_open = monitor.go_on(problem, budget);
    let windows = is_open.then(|| Windows::new(&problem.kernel, &problem.counts)).flatten();
    let Some((mut work, mut windows)) =
        windows.and_then(|it| Some((affordable(&it, 0, budget)?, it)))
    else {
        return false;
    };
    // Few parts are soon proven, so for them longer windows would cost more than they save.
    let longest = (problem.size() / 4).max(TELLING);
    loop {
        let next = affordable(&windows, 1, budget).filter(|_| windows.length() < longest);
        let share = if next.is_some() { ON_THE_WAY } else { Share::ALL };
        let most = Some(work * MOST_SWEEPS);
        budget.lend(share, most, |budget| sweep(&mut windows, work, problem, budget, monitor));
        let Some(next) = next.filter(|_| monitor.go_on(problem, budget)) else { break };
        windows.lengthen();
        work = next;
    }
    let is_telling = windows.length() >= TELLING;
    problem.surplus = Some(windows.finish(|strips, work| monitor.in_parallel(strips, work)));
    is_telling
}

/// Sweeps, each of this much `work`, for the whole budget.
fn sweep(
    windows: &mut Windows,
    work: u64,
    problem: &mut Problem,
    budget: &mut Budget,
    monitor: &mut Monitor,
) {
    let sweeps = (budget.left() / work) as f32;
    // With few sweeps the values could not follow large steps.
    let first = FIRST_STEP * (sweeps / MOST_SWEEPS as f32).powf(1.5);
    let moving = 1.0 - SETTLING.max(SETTLING_SWEEPS / sweeps);
    while monitor.go_on(problem, budget) {
        let used = budget.used() as f32;
        let step = if used < moving { first * LAST_STEP.powf(used / moving) } else { 0.0 };
        let bound = windows.improve(step, |strips, work| monitor.in_parallel(strips, work));
        problem.raise_bound(bound);
        monitor.charge(budget, work, 0);
    }
}
