//! Lower bounds on how long the robot waits.

mod balance;
mod graph;
mod potentials;
mod simple;

pub(super) use potentials::{Frontier, Potentials};
pub(super) use simple::{any_policy, busiest};

use super::problem::Problem;
use crate::search::budget::Budget;
use crate::search::monitor::{Monitor, Standing};
use balance::Balance;
use graph::Graph;

/// Raises the problem's bound by state potentials, and leaves them there to guide later phases.
pub(super) fn tighten(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    let Some(graph) = Graph::that_fits(problem, budget, monitor) else { return };
    let counts = problem.counts.clone();
    let mut balance = Balance::new(&graph, &counts);
    let mut best: Option<(i64, Vec<f64>)> = None;
    while monitor.go_on(problem, budget) {
        let Some(work) = balance.improve(budget) else { break };
        let bound = potentials::certify(&graph, &problem.counts, balance.potentials());
        monitor.charge(budget, work + graph.size(), 0);
        if best.as_ref().is_none_or(|(known, _)| bound > *known) {
            problem.raise_bound(graph.waits(bound));
            best = Some((bound, balance.potentials().to_vec()));
        }
    }
    if let Some((_, values)) = best.filter(|_| !problem.is_solved()) {
        problem.potentials = Some(Potentials::new(graph, &problem.counts, &values));
    }
}
