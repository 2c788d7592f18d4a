//! What a search found, and how it got there.

use std::fmt;

use super::settings::Method;
use crate::cell::{Cell, Order, Policy, Program, Schedule};
use crate::words::counted;
use crate::{Ratio, Result};

/// How good a solution is known to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Its cycle time equals a proven lower bound.
    Optimal,
    /// A better order may exist, down to the lower bound.
    Feasible,
}

/// The state of a search at one moment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The time since it began.
    pub seconds: f64,
    /// The orders scored so far.
    pub evaluations: u64,
    /// The least cycle time found.
    pub best: Ratio,
    /// The best lower bound proven.
    pub bound: Ratio,
    /// The share of its budget that is used, from 0 to 1.
    pub share: f64,
}

/// What is known of one policy after a search over policies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PolicyResult {
    /// The policy.
    pub policy: Policy,
    /// The least cycle time found for it. A policy that its bound rules out is not searched.
    pub cycle_time: Ratio,
    /// No order does better under it.
    pub lower_bound: Ratio,
}

/// What a search for one number of part sets found.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub(super) order: Order,
    pub(super) policy: Policy,
    pub(super) program: Option<Program>,
    pub(super) policies: Vec<PolicyResult>,
}

/// A number of part sets that was searched, and its bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tried {
    pub(super) sets: usize,
    pub(super) bound: Ratio,
}

/// The best order or program that a search found.
#[derive(Clone, Debug)]
pub struct Solution {
    /// Under the policy that was found.
    pub(super) cell: Cell,
    pub(super) found: Found,
    pub(super) sets_tried: Vec<usize>,
    /// A bound on the time for a part that holds for all of those.
    pub(crate) least_time_per_part: Ratio,
    pub(super) method: Method,
    pub(super) last: Progress,
    pub(super) history: Vec<Progress>,
    pub(super) was_stopped: bool,
}

impl Progress {
    /// (best − bound) / bound: how far from the optimum the best order can be at most.
    pub fn gap(&self) -> f64 {
        if self.best == self.bound {
            0.0
        } else {
            (self.best.to_f64() - self.bound.to_f64()) / self.bound.to_f64()
        }
    }
}

impl Solution {
    /// The order. If the search chose a policy or a program with it, the cell that was searched
    /// refuses to time it alone; use [`schedule`](Self::schedule).
    pub fn order(&self) -> &Order {
        &self.found.order
    }

    /// The policy that it runs under: the cell's own, unless the search chose it.
    pub fn policy(&self) -> &Policy {
        &self.found.policy
    }

    /// The robot's program, if the policy is free.
    pub fn program(&self) -> Option<&Program> {
        self.found.program.as_ref()
    }

    /// The cell that was searched, under the policy of this solution.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// Plays it on the event engine.
    ///
    /// # Errors
    /// If every time is 0, or its net is past a [limit](crate::limits).
    pub fn schedule(&self) -> Result<Schedule<'_>> {
        match self.program() {
            Some(program) => self.cell.schedule_of(program),
            None => self.cell.schedule(self.order()),
        }
    }

    /// The part sets that one cycle makes.
    pub fn sets(&self) -> usize {
        self.order().size() / self.cell.set_size()
    }

    /// The cycle time, divided by the parts of a cycle.
    pub fn time_per_part(&self) -> Ratio {
        self.cycle_time().divided_by(self.order().size() as u64)
    }

    /// The lower bound, divided by the parts of a cycle.
    pub(crate) fn bound_per_part(&self) -> Ratio {
        self.lower_bound().divided_by(self.order().size() as u64)
    }

    /// Each number of part sets that was searched.
    pub(crate) fn sets_tried(&self) -> &[usize] {
        &self.sets_tried
    }

    /// Whether the search chose among several numbers of sets.
    pub(super) fn has_chosen_sets(&self) -> bool {
        self.sets_tried.len() > 1
    }

    /// What the search chose among: `order` or `program`.
    pub(crate) fn candidate(&self) -> &'static str {
        if self.program().is_some() { "program" } else { "order" }
    }

    /// What its bound and its status cover, such as `1 part set under policy S6`.
    pub(crate) fn coverage(&self) -> String {
        let sets = counted(self.sets(), "part set");
        match (self.program(), self.policies()) {
            (Some(_), _) => format!("{sets} with free robot moves"),
            (None, []) => format!("{sets} under policy {:.60}", self.policy()),
            (None, _) => format!("{sets} under any single-gripper policy"),
        }
    }

    /// The same with what it chose among, such as `order of 1 part set under policy S6`.
    pub(crate) fn scope(&self) -> String {
        format!("{} of {}", self.candidate(), self.coverage())
    }

    /// The method that was asked for.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Its cycle time.
    pub fn cycle_time(&self) -> Ratio {
        self.last.best
    }

    /// No order of as many part sets has a smaller cycle time, under any policy that was open to
    /// choice. If the policy is free, no program of as many sets has.
    pub fn lower_bound(&self) -> Ratio {
        self.last.bound
    }

    /// (cycle time − lower bound) / lower bound.
    pub fn gap(&self) -> f64 {
        self.last.gap()
    }

    /// Whether it is proven optimal, among all that the [`lower_bound`](Self::lower_bound) covers.
    pub fn status(&self) -> Status {
        if self.last.best == self.last.bound { Status::Optimal } else { Status::Feasible }
    }

    /// The orders, whole or in part, that were scored.
    pub fn evaluations(&self) -> u64 {
        self.last.evaluations
    }

    /// How long the search took.
    pub fn seconds(&self) -> f64 {
        self.last.seconds
    }

    /// The starting order's value, each later change of the best value or the bound, and the end.
    pub fn history(&self) -> &[Progress] {
        &self.history
    }

    /// The best 120 of the policies that were compared, best first. Empty unless the search chose the policy.
    pub fn policies(&self) -> &[PolicyResult] {
        &self.found.policies
    }

    /// Whether the callback ended the search.
    pub fn was_stopped(&self) -> bool {
        self.was_stopped
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
        })
    }
}
