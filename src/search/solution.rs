//! What a search found, and how it got there.

use std::fmt;

use super::settings::Method;
use crate::Ratio;
use crate::cell::{Order, Policy};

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

/// The best order that a search found.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) order: Order,
    pub(super) policy: Policy,
    pub(super) method: Method,
    pub(super) last: Progress,
    pub(super) history: Vec<Progress>,
    pub(super) policies: Vec<PolicyResult>,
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
    /// The order.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The policy that it runs under: the cell's own, unless the search chose it.
    pub fn policy(&self) -> &Policy {
        &self.policy
    }

    /// The method that was asked for.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Its cycle time.
    pub fn cycle_time(&self) -> Ratio {
        self.last.best
    }

    /// No order of as many parts has a smaller cycle time, under any policy that was open to choice.
    pub fn lower_bound(&self) -> Ratio {
        self.last.bound
    }

    /// (cycle time − lower bound) / lower bound.
    pub fn gap(&self) -> f64 {
        self.last.gap()
    }

    /// Whether it is proven optimal.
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
        &self.policies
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
