//! Choosing the robot's policy along with the order.
//!
//! The bound that is reported is the least of every candidate's own and, while some policy is not a
//! candidate, of [`bound::any_policy`]. So it covers every single-gripper policy.

use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;

use super::policy_families::{every_policy, neighbours, pyramid, regular_policies};
use super::problem::Problem;
use super::{bound, plan};
use crate::cell::{Cell, Compiled, Order, Policy};
use crate::search::budget::{Budget, Share};
use crate::search::monitor::{Monitor, Standing};
use crate::search::settings::Method;
use crate::search::solution::PolicyResult;
use crate::{Ratio, Result};

/// Up to this many machines, every policy is tried.
const ALL_UP_TO: usize = 5;
/// Above that, this many have their neighbours tried.
const EXPLORED: usize = 30;
/// Of more policies than these, only the most promising have their order searched.
const SEARCHED: usize = 12;
/// The most policies in a result: all that five machines have.
const LISTED: usize = 120;

/// The budget for scoring policies on the starting order, and then for a short anneal of each.
const GATHERING: Share = Share::percent(30);
const SHORT_ROUND: Share = Share::percent(15);
/// The last round takes the best first, and gives each at least one in this many of what is left.
const LAST_ROUND_SHARES: usize = 2;

struct Candidate {
    activities: Vec<usize>,
    parts: Vec<u32>,
    cycle_time: Ratio,
    bound: Ratio,
}

struct Contest<'a> {
    cell: &'a Cell,
    start: &'a Order,
    candidates: Vec<Candidate>,
    seen: FxHashSet<Vec<usize>>,
    /// A bound for the policies that are not candidates, while there are any.
    unseen_bound: Option<Ratio>,
}

/// The best order, its policy, and how every policy that was looked at fared.
pub(super) fn choose(
    cell: &Cell,
    start: &Order,
    budget: &mut Budget,
    monitor: &mut Monitor,
) -> Result<(Vec<u32>, Policy, Vec<PolicyResult>)> {
    let m = cell.machines().len();
    let unseen_bound = Some(bound::any_policy(cell, start));
    let mut contest =
        Contest { cell, start, candidates: Vec::new(), seen: FxHashSet::default(), unseen_bound };
    let reverse = pyramid(m, |_| false);
    contest.enter(cell.policy().activities(m).unwrap_or(reverse), budget, monitor)?;
    budget.lend(GATHERING, None, |budget| contest.gather(budget, monitor))?;

    contest.candidates.sort_by_key(|candidate| candidate.cycle_time);
    let open = if m > ALL_UP_TO {
        contest.candidates.len().min(SEARCHED)
    } else {
        contest.candidates.len()
    };
    if monitor.settings.method != Method::Pso {
        budget.lend(SHORT_ROUND, None, |budget| {
            contest.round(open, open, plan::short_anneal, budget, monitor)
        })?;
        contest.candidates[..open].sort_by_key(|candidate| candidate.cycle_time);
    }
    contest.round(open, LAST_ROUND_SHARES, plan::solve, budget, monitor)?;

    contest.candidates.sort_by_key(|candidate| (candidate.cycle_time, candidate.bound));
    monitor.other_bound = contest.bound_without(0);
    let best = &contest.candidates[0];
    monitor.report(best.cycle_time, best.bound);
    let parts = contest.parts_of(best).to_vec();
    let results = contest.candidates.iter().take(LISTED).map(|candidate| PolicyResult {
        policy: policy_of(&candidate.activities),
        cycle_time: candidate.cycle_time,
        lower_bound: candidate.bound,
    });
    Ok((parts, policy_of(&best.activities), results.collect()))
}

impl Contest<'_> {
    fn problem(
        &self,
        activities: &[usize],
        parts: &[u32],
        budget: &mut Budget,
        monitor: &mut Monitor,
    ) -> Result<Problem> {
        let compiled =
            Compiled::scaled(self.cell, &Policy::Activities(activities.to_vec()), 1, |_| 1)?;
        let m = activities.len() as u64;
        monitor.charge(budget, 10_000 * m + 20 * m.pow(3) + (60 + 20 * m) * parts.len() as u64, 1);
        Ok(Problem::new(compiled, parts))
    }

    /// Scores a policy on the starting order, unless it has been.
    fn enter(
        &mut self,
        activities: Vec<usize>,
        budget: &mut Budget,
        monitor: &mut Monitor,
    ) -> Result<()> {
        if self.seen.insert(activities.clone()) {
            let problem = self.problem(&activities, &self.start.sequence, budget, monitor)?;
            let (cycle_time, bound) = (problem.time(problem.best_waits), problem.lower_bound());
            monitor.other_bound = self.unseen_bound;
            monitor.report(cycle_time, bound);
            // Only a policy that is searched needs an order of its own.
            self.candidates.push(Candidate { activities, parts: Vec::new(), cycle_time, bound });
        }
        Ok(())
    }

    /// Enters every policy of a small cell. For a larger one it enters some regular policies, and
    /// then again and again the neighbours of the best that has not had its turn.
    fn gather(&mut self, budget: &mut Budget, monitor: &mut Monitor) -> Result<()> {
        let m = self.cell.machines().len();
        let mut queue = if m <= ALL_UP_TO { every_policy(m) } else { regular_policies(m) };
        let mut explored = Vec::new();
        for _ in 0..=EXPLORED {
            for activities in queue {
                if budget.is_spent() || monitor.is_stopped() {
                    return Ok(());
                }
                self.enter(activities, budget, monitor)?;
            }
            if m <= ALL_UP_TO {
                self.unseen_bound = None;
                break;
            }
            // Judged by its bound too, since the starting order may suit it badly.
            let promise = |&at: &usize| {
                self.candidates[at].cycle_time.to_f64() + self.candidates[at].bound.to_f64()
            };
            let fresh = (0..self.candidates.len()).filter(|at| !explored.contains(at));
            let Some(best) = fresh.min_by_key(|at| OrderedFloat(promise(at))) else { break };
            explored.push(best);
            queue = neighbours(&self.candidates[best].activities);
        }
        Ok(())
    }

    /// Runs `phase` on each of the first `open` candidates that could still win. Each gets the
    /// budget that is left, divided by those to come or by `most_shares` if that is less.
    fn round(
        &mut self,
        open: usize,
        most_shares: usize,
        phase: fn(&mut Problem, &mut Budget, &mut Monitor),
        budget: &mut Budget,
        monitor: &mut Monitor,
    ) -> Result<()> {
        for at in 0..open {
            let best = self
                .candidates
                .iter()
                .map(|candidate| candidate.cycle_time)
                .min()
                .expect("one is entered first");
            let contenders =
                self.candidates[at..open].iter().filter(|candidate| candidate.bound < best).count();
            if self.candidates[at].bound >= best || budget.is_spent() || monitor.is_stopped() {
                continue;
            }
            let candidate = &self.candidates[at];
            let parts = self.parts_of(candidate);
            let mut problem = self.problem(&candidate.activities, parts, budget, monitor)?;
            problem.rival = Some(problem.compiled.waits(best, parts.len()));
            monitor.other_bound = self.bound_without(at);
            budget.lend(Share::one_of(contenders.min(most_shares)), None, |budget| {
                phase(&mut problem, budget, monitor)
            });
            let candidate = &mut self.candidates[at];
            candidate.parts = problem.best_parts();
            candidate.cycle_time = problem.time(problem.best_waits);
            candidate.bound = candidate.bound.max(problem.lower_bound());
        }
        Ok(())
    }

    fn parts_of<'c>(&'c self, candidate: &'c Candidate) -> &'c [u32] {
        if candidate.parts.is_empty() { &self.start.sequence } else { &candidate.parts }
    }

    fn bound_without(&self, left_out: usize) -> Option<Ratio> {
        let others = self.candidates.iter().enumerate().filter(|&(at, _)| at != left_out);
        others.map(|(_, candidate)| candidate.bound).chain(self.unseen_bound).min()
    }
}

/// The policy of these activities, by its name if it has one.
fn policy_of(activities: &[usize]) -> Policy {
    let is_same =
        |named: &Policy| named.activities(activities.len() - 1).as_deref() == Some(activities);
    let named = [Policy::Reverse, Policy::Forward].into_iter().find(is_same);
    // With three machines every policy has a name of one series, S1 to S6.
    named
        .filter(|_| activities.len() != 4)
        .unwrap_or_else(|| Policy::Activities(activities.to_vec()))
}
