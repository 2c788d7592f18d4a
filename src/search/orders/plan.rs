//! Which phases each method runs, and how they share the budget.
//!
//! The constants stand in the order of the phases. A share is of what the earlier phases have left.
//! None of them decides whether a result is right, only how good it gets and how soon.

use super::problem::Problem;
use super::{anneal, exact, lengthen, successors, swarm, tighten};
use crate::cell::Order;
use crate::limits;
use crate::search::budget::{Budget, Share};
use crate::search::monitor::Monitor;
use crate::search::settings::{Method, Search};

/// The default budget up to 100 parts. From there it rises with the parts, to a ceiling.
pub(in crate::search) const DEFAULT_WORK: u64 = 2_400_000_000;
const MOST_WORK: u64 = 5_000_000_000;
/// The default budget of [`Method::Exact`].
const EXACT_WORK: u64 = 10 * DEFAULT_WORK;

/// The swarm ends after its iterations, and then the bound says how good its order is.
const BOUND_AFTER_SWARM: Share = Share::percent(30);

/// The other methods begin with a short anneal, whose order often meets the first bound.
const SHORT_ANNEAL: Share = Share::percent(3);
const SHORT_MOVES_PER_PAIR: u64 = 10;
const SHORT_MOVES_PER_PART: u64 = 4000;

/// A few parts are proven sooner than their potentials are found.
const EARLY_PROOF: Share = Share::percent(5);
const EARLY_PROOF_PARTS: u64 = 12;
const EARLY_PROOF_WORK: u64 = 20_000_000;

/// Potentials that cover every machine also guide the later phases, so they are worth more.
const GUIDING_BOUND: Share = Share::percent(30);
const PARTIAL_BOUND: Share = Share::percent(15);
/// With more machines than that, windows come first.
const WINDOWS: Share = Share::percent(30);

/// For bounds that only a longer search meets.
const MIDDLE_ANNEAL: Share = Share::percent(10);
const MIDDLE_MOVES_PER_PAIR: u64 = 300;

/// A trial of the proof, and then the long anneal. The last proof gets what they leave.
struct ProofShares {
    trial_proof: Share,
    long_anneal: Share,
}
const HOPEFUL: ProofShares =
    ProofShares { trial_proof: Share::percent(10), long_anneal: Share::percent(80) };
const UNHOPEFUL: ProofShares =
    ProofShares { trial_proof: Share::percent(2), long_anneal: Share::percent(96) };
/// Without potentials for every machine, a proof of more parts than this is out of reach.
const UNGUIDED_PROOF_PARTS: u64 = 20;
/// Before the long anneal and after it, if the order is then nearly at its bound.
const NEAR_PROOF: Share = Share::percent(50);
const LONG_ANNEAL_IN_EXACT: Share = Share::percent(10);

/// Annealing has long since found a small problem's best order after this many moves, times the
/// fourth power of the parts. It stops sooner where a proof can use the rest.
const LONG_MOVES: u64 = 200;
const LONG_MOVES_BEFORE_PROOF: u64 = 40;

pub(in crate::search) fn budget(settings: &Search, start: &Order, machines: usize) -> Budget {
    let default = (DEFAULT_WORK / 100 * start.size() as u64).clamp(DEFAULT_WORK, MOST_WORK);
    let work = match (settings.method, settings.iterations, settings.time_limit) {
        (Method::Pso, _, Some(_)) | (_, None, Some(_)) => None,
        (Method::Pso, _, None) => Some(default),
        (_, Some(moves), _) => Some(moves.saturating_mul(anneal::typical_work(machines))),
        (Method::Exact, None, None) if start.size() <= limits::EXACT_PARTS => Some(EXACT_WORK),
        (_, None, None) => Some(default),
    };
    Budget::new(work, settings.time_limit)
}

/// A short anneal, which settles most easy problems.
pub(super) fn short_anneal(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    let n = problem.size() as u64;
    let moves = (SHORT_MOVES_PER_PAIR * n * n).min(SHORT_MOVES_PER_PART * n);
    anneal_for(Share::ALL, Some(moves), problem, budget, monitor);
}

/// Runs the phases of the search's method. Each does nothing once the problem is solved.
pub(super) fn solve(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    let method = monitor.settings.method;
    monitor.go_on(problem, budget);
    if method == Method::Pso {
        swarm::run(problem, budget, monitor);
        return tighten_for(BOUND_AFTER_SWARM, problem, budget, monitor);
    }

    let n = problem.size() as u64;
    let proves = method != Method::Anneal && problem.size() <= limits::EXACT_PARTS;
    let is_guided = problem.kernel.joins().len() <= tighten::JOINS_THAT_FIT;
    budget.lend(SHORT_ANNEAL, None, |budget| short_anneal(problem, budget, monitor));
    if proves && n <= EARLY_PROOF_PARTS {
        let most = Some(EARLY_PROOF_WORK);
        budget.lend(EARLY_PROOF, most, |budget| exact::run(problem, budget, monitor));
    }
    tighten_for(if is_guided { GUIDING_BOUND } else { PARTIAL_BOUND }, problem, budget, monitor);
    anneal_for(MIDDLE_ANNEAL, Some(MIDDLE_MOVES_PER_PAIR * n * n), problem, budget, monitor);

    let pairs_squared = n.saturating_pow(4);
    if proves {
        let is_hopeful = is_guided || n <= UNGUIDED_PROOF_PARTS;
        let shares = if is_hopeful { HOPEFUL } else { UNHOPEFUL };
        budget.lend(shares.trial_proof, None, |budget| exact::run(problem, budget, monitor));
        budget.lend(NEAR_PROOF, None, |budget| successors::run(problem, budget, monitor));
        let share = if method == Method::Exact { LONG_ANNEAL_IN_EXACT } else { shares.long_anneal };
        anneal_for(share, Some(LONG_MOVES_BEFORE_PROOF * pairs_squared), problem, budget, monitor);
        budget.lend(NEAR_PROOF, None, |budget| successors::run(problem, budget, monitor));
        exact::run(problem, budget, monitor);
    } else {
        let moves = (!budget.is_timed()).then(|| pairs_squared.saturating_mul(LONG_MOVES));
        anneal_for(Share::ALL, moves, problem, budget, monitor);
    }
}

/// Anneals on a share of the budget, and for no more than about `moves` moves.
fn anneal_for(
    share: Share,
    moves: Option<u64>,
    problem: &mut Problem,
    budget: &mut Budget,
    monitor: &mut Monitor,
) {
    let per_move = anneal::typical_work(problem.kernel.joins().len());
    let most = moves.map(|moves| moves.saturating_mul(per_move));
    budget.lend(share, most, |budget| anneal::run(problem, budget, monitor));
}

fn tighten_for(share: Share, problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    if monitor.settings.has_quick_bound() {
        return;
    }
    let has_many_joins = problem.kernel.joins().len() > tighten::JOINS_THAT_FIT;
    if !(has_many_joins
        && budget.lend(WINDOWS, None, |budget| lengthen::run(problem, budget, monitor)))
    {
        budget.lend(share, None, |budget| tighten::run(problem, budget, monitor));
    }
}
