//! The search for the robot's whole program: the order, the machines and every move.
//!
//! `problem` holds the best program and bound so far, and `seeds` gives it a start. A short cycle
//! is searched `whole`, by an `improver` and a `prover`, which is `pairs` or the `tree`; a long one
//! in `stretches`. All of them work on the `shop`'s flat tables, and time their lists with the
//! `timer`.

mod anneal;
mod bound;
mod improver;
mod moves;
mod pairs;
mod piece;
mod problem;
mod prover;
mod rebuild;
mod seeds;
mod shop;
mod stretches;
mod threading;
mod tidy;
mod timer;
mod tree;
mod whole;

use self::bound::Needs;
use self::problem::Problem;
use self::shop::Shop;
use self::timer::Period;
use self::whole::Team;
use super::budget::{Budget, Share};
use super::monitor::Monitor;
use super::settings::Method;
use super::solution::Found;
use crate::cell::{Cell, Order, Policy, Program};
use crate::{Error, ErrorKind, Ratio, Result, limits};

/// The search for orders on the cell as a line. The longer the cycle, the more its order matters.
const SEEDS: Share = Share::percent(4);
const SEEDS_OF_LONG: Share = Share::percent(25);
const SEEDS_OF_LONG_LINE: Share = Share::percent(70);
/// A short cycle's seeds get no more work than this, times its carries squared.
const SEED_WORK: u64 = 20_000;

/// Up to these many carries a proof is likely, and the prover has the whole budget. Limits cut it down.
const PROVABLE: usize = 20;
const PROVABLE_WITH_LIMITS: usize = 80;
/// Beside the prover, rebuilding mostly finds what that soon would, so it does this much of its work.
const REBUILDING_PERCENT: u64 = 25;
/// With more carries, the prover gets a trial.
const TRIAL_PROOF: Share = Share::percent(10);

/// A cycle of more stretches than this is not searched whole.
const STRETCHES_IN_LONG: usize = 3;

/// The best program for the parts of `order`, under the free policy. It is no worse than `start`.
/// No cycle time from `rival` up is of interest.
pub(super) fn search(
    cell: &Cell,
    order: &Order,
    start: Option<&Program>,
    rival: Option<Ratio>,
    budget: &mut Budget,
    monitor: &mut Monitor,
) -> Result<Found> {
    let by_rule = cell.program(order)?;
    let (carries, clash) = (by_rule.size() / 2, cell.clash(&by_rule));
    let shop = Shop::new(cell, order);
    let needs = Needs::new(&shop);
    let problem = &mut Problem::new(&shop, &needs, order, rival);
    start.into_iter().cloned().chain([by_rule]).for_each(|program| problem.offer(program));
    monitor.go_on(problem, budget);
    if let Some(lots) = seeds::in_lots(cell, order) {
        problem.offer(cell.program(&lots)?);
    }

    let method = monitor.settings.method;
    let is_long = 2 * carries > STRETCHES_IN_LONG * stretches::length(problem);
    let (share, most) = match (is_long, cell.is_plain()) {
        _ if method == Method::Pso => (Share::ALL, None),
        (true, true) => (SEEDS_OF_LONG_LINE, None),
        (true, false) => (SEEDS_OF_LONG, None),
        (false, _) => (SEEDS, Some(SEED_WORK * (carries * carries) as u64)),
    };
    // Limits seldom allow a line's moves, so the prover is the quicker way to a first program.
    if monitor.go_on(problem, budget) && (!cell.has_limits() || is_long || method == Method::Pso) {
        let seeds = budget
            .lend(share, most, |budget| seeds::from_the_line(cell, order, budget, monitor))?;
        seeds.into_iter().for_each(|program| problem.offer(program));
    }
    if method != Method::Pso {
        improve(problem, carries, is_long, budget, monitor);
    }
    problem.tidy();
    monitor.go_on(problem, budget);

    let Some(best) = problem.best.take() else {
        let why = clash
            .map_or(String::new(), |clash| format!("; even one part at a time, {}", clash.words));
        let verdict = if problem.floor == Period::ENDLESS {
            "no program keeps"
        } else {
            "no program was found that keeps"
        };
        return Err(
            Error::new(format!("{verdict} the limits{why}")).with_kind(ErrorKind::Infeasible)
        );
    };
    let order = best.program.order().clone();
    Ok(Found { order, policy: Policy::Free, program: Some(best.program), policies: Vec::new() })
}

/// The least time for a part that each resource allows, in a cycle of enough sets to share evenly.
pub(super) fn resource_bounds(cell: &Cell) -> Vec<Ratio> {
    /// Groups of up to six machines divide it.
    const SETS: usize = 60;
    let order = cell.repeated(&cell.given_order(), SETS).unwrap_or_else(|_| cell.given_order());
    let shop = Shop::new(cell, &order);
    let bounds = bound::bounds(&shop, &Needs::new(&shop), &order).into_iter();
    bounds
        .map(|bound| shop.time(bound.length, bound.laps).divided_by(order.size() as u64))
        .collect()
}

fn improve(
    problem: &mut Problem,
    carries: usize,
    is_long: bool,
    budget: &mut Budget,
    monitor: &mut Monitor,
) {
    let (method, has_limits) = (monitor.settings.method, problem.shop.cell.has_limits());
    let wants_proof = match method {
        Method::Anneal => problem.best.is_none(),
        Method::Exact => true,
        _ => !is_long || problem.best.is_none(),
    };
    if wants_proof
        && problem.shop.is_exact
        && carries <= limits::EXACT_CARRIES
        && monitor.go_on(problem, budget)
    {
        let is_hopeful = method == Method::Exact
            || problem.best.is_none()
            || carries <= if has_limits { PROVABLE_WITH_LIMITS } else { PROVABLE };
        let team =
            Team::Proving { improver_percent: if has_limits { REBUILDING_PERCENT } else { 100 } };
        let prover = whole::prover(problem);
        let share = if is_hopeful { Share::ALL } else { TRIAL_PROOF };
        budget.lend(share, None, |budget| whole::run(problem, Some(prover), team, budget, monitor));
    }
    if is_long {
        stretches::run(problem, budget, monitor);
    } else {
        whole::run(problem, None, Team::Improving, budget, monitor);
    }
}

#[cfg(test)]
mod tests;
