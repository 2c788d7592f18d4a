//! Which phases each method runs, and how they share the budget.

use super::problem::Problem;
use super::{anneal, bound, exact, swarm};
use crate::cell::Order;
use crate::limits;
use crate::search::budget::Budget;
use crate::search::monitor::Monitor;
use crate::search::settings::{Method, Search};

/// The default budget up to 100 parts. From there it rises with the parts, to a ceiling.
const DEFAULT_WORK: u64 = 2_400_000_000;
const MOST_WORK: u64 = 5_000_000_000;

pub(in crate::search) fn budget(settings: &Search, start: &Order, machines: usize) -> Budget {
    let default = (DEFAULT_WORK / 100 * start.size() as u64).clamp(DEFAULT_WORK, MOST_WORK);
    let work = match (settings.method, settings.iterations, settings.time_limit) {
        (Method::Pso, _, Some(_)) | (_, None, Some(_)) => None,
        (Method::Pso, _, None) => Some(default),
        (_, Some(moves), _) => Some(moves.saturating_mul(anneal::typical_work(machines))),
        (Method::Exact, None, None) if start.size() <= limits::EXACT_PARTS => {
            Some(10 * DEFAULT_WORK)
        }
        (_, None, None) => Some(default),
    };
    Budget::new(work, settings.time_limit)
}

/// A short search, which settles most easy problems.
pub(super) fn glance(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    let n = problem.size() as u64;
    let moves = (n * n * 10).min(n * 4000);
    budget.lend(1.0, Some(moves * anneal::typical_work(problem.kernel.joins().len())), |budget| {
        anneal::run(problem, budget, monitor)
    });
}

pub(super) fn solve(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    let method = monitor.settings.method;
    let tighten = |problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor, share| {
        if !monitor.settings.quick_bound {
            budget.lend(share, None, |budget| bound::tighten(problem, budget, monitor));
        }
    };
    monitor.go_on(problem, budget);
    if method == Method::Pso {
        swarm::run(problem, budget, monitor);
        return tighten(problem, budget, monitor, 0.3);
    }

    let proves = method != Method::Anneal && problem.size() <= limits::EXACT_PARTS;
    let n = problem.size() as u64;
    let per_move = anneal::typical_work(problem.kernel.joins().len());
    budget.lend(0.03, None, |budget| glance(problem, budget, monitor));
    if proves && n <= 12 {
        budget.lend(0.05, Some(20_000_000), |budget| exact::run(problem, budget, monitor));
    }
    // With more machines the potentials seldom cover them all, and then they do not guide.
    tighten(problem, budget, monitor, if problem.kernel.joins().len() <= 3 { 0.3 } else { 0.15 });
    // The second of these is for bounds that only a longer search meets.
    budget.lend(0.1, Some(n * n * 300 * per_move), |budget| anneal::run(problem, budget, monitor));
    if proves {
        // Without potentials for every machine, a proof of many parts is out of reach.
        let is_hopeful = n <= 20 || problem.kernel.joins().len() <= 3;
        let attempt = if is_hopeful { 0.1 } else { 0.02 };
        budget.lend(attempt, None, |budget| exact::run(problem, budget, monitor));
        // Annealing has long since found a small problem's best order, so the proof gets the rest.
        let share = if method == Method::Exact { 0.1 } else { 1.0 - 2.0 * attempt };
        let enough = n.pow(4) * 40 * per_move;
        budget.lend(share, Some(enough), |budget| anneal::run(problem, budget, monitor));
        exact::run(problem, budget, monitor);
    } else {
        let enough =
            (!budget.is_timed()).then(|| n.saturating_pow(4).saturating_mul(200 * per_move));
        budget.lend(1.0, enough, |budget| anneal::run(problem, budget, monitor));
    }
}
