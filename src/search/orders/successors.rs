//! Branch and bound on which part follows which, for an order that is nearly at its bound.
//!
//! It is for parts that are all different, in a kernel whose paths cannot overtake. Its critical
//! circuits then span one cycle each, and an order comes to repeat its states in every cycle, so
//! one that waits no longer than some target keeps to the few arcs that the potentials' allowance
//! admits. Their reduced costs make a small graph of their own. If it has no such order, the bound
//! rises past the target.
//!
//! A node says of some pairs that one follows the other, and of some that it does not. Its two
//! children say each of one more pair, so every order is in a leaf. A node's graph lacks the arcs
//! that contradict it, or that close a loop of fewer than all parts. It is dropped if new
//! potentials show that every order in that graph exceeds the allowance, or if it holds only one
//! order, which is scored.

use ordered_float::OrderedFloat;

use super::bound::{Balance, Cooling, FINE, Graph, Sparse, certify};
use super::problem::Problem;
use crate::search::budget::Budget;
use crate::search::monitor::Monitor;

/// With more arcs than this, a node takes too long and rules out too little.
const MOST_ARCS: usize = 15_000;
const COOLING: Cooling = Cooling { stages: 10.0, sweeps: 40, cold: 1e-3 };
/// A loop that less flow than this leaves is no part of any order. Each link counts a little, so that
/// short loops come first.
const MOST_LEAK: f32 = 0.9;
const LINK_LEAK: f32 = 0.01;
/// A step closes the gap by this fraction, or by one unit.
const STEPS: i128 = 4;

#[derive(Clone)]
struct Node {
    /// For each kind, the one that must follow it.
    next: Vec<Option<usize>>,
    /// For each two, whether the second may follow the first.
    may_follow: Vec<Vec<bool>>,
}

/// Raises the bound step by step, until the problem is solved or the budget is spent.
pub(super) fn run(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    let is_fit =
        problem.counts.len() == problem.size() && problem.kernel.largest_denominator() == 1;
    while is_fit && monitor.go_on(problem, budget) {
        let target = problem.bound + ((problem.next_better() - problem.bound) / STEPS).floor();
        let potentials =
            problem.potentials.as_ref().filter(|it| it.joins() == problem.kernel.joins().len());
        let Some(allowance) = potentials.map(|it| it.allowance(target)) else { return };
        let sparse = potentials.and_then(|it| it.within(allowance));
        let Some(sparse) = sparse.filter(|it| it.arcs() <= MOST_ARCS) else { return };
        if search(&sparse, allowance, problem, budget, monitor) {
            problem.raise_bound(problem.to_beat().min(target + 1));
        }
    }
}

/// Scores every order within the allowance, unless it is cut short. Says whether it was not.
fn search(
    sparse: &Sparse,
    allowance: i64,
    problem: &mut Problem,
    budget: &mut Budget,
    monitor: &mut Monitor,
) -> bool {
    let size = problem.size();
    let mut waiting =
        vec![Node { next: vec![None; size], may_follow: vec![vec![true; size]; size] }];
    while let Some(node) = waiting.pop() {
        if !monitor.go_on(problem, budget) {
            return false;
        }
        monitor.charge(budget, 20 * (sparse.arcs() + size * size) as u64, 0);
        let Some(graph) = sparse.graph(|before, after| node.may_follow[before][after]) else {
            continue;
        };
        let flows = balance(&graph, FINE * allowance, problem, budget, monitor);
        let Some(flows) = flows else { continue };
        let likeliest = node.likeliest(&flows);
        let order: Vec<u32> = loop_from(0, &likeliest).map(|kind| kind as u32).collect();
        if order.len() == size && likeliest[order[size - 1] as usize] == 0 {
            problem.offer(&order, problem.kernel.waits(&order));
        }
        if let Some((before, after)) = node.pair_to_settle(&flows, &likeliest) {
            let mut apart = node.clone();
            apart.may_follow[before][after] = false;
            waiting.extend([apart, node.joined(before, after)]);
        }
    }
    true
}

/// The flow from each kind to each, unless every order in the graph costs more than `most`.
fn balance(
    graph: &Graph,
    most: i64,
    problem: &Problem,
    budget: &mut Budget,
    monitor: &mut Monitor,
) -> Option<Vec<Vec<f32>>> {
    let mut balance = Balance::new(graph, &problem.counts, COOLING);
    // A node is short, so it always cools at its own pace.
    while let Some(work) = balance.improve(&Budget::new(None, None)) {
        monitor.charge(budget, work + graph.size(), 0);
        if certify(graph, &problem.counts, balance.potentials()) > most {
            return None;
        }
    }
    Some(balance.successions())
}

/// The kinds from `first` on, until one comes again.
fn loop_from(first: usize, next: &[usize]) -> impl Iterator<Item = usize> {
    let mut is_seen = vec![false; next.len()];
    let kinds = std::iter::successors(Some(first), |&kind| Some(next[kind]));
    kinds.take_while(move |&kind| !std::mem::replace(&mut is_seen[kind], true))
}

impl Node {
    /// For each kind, the one that must follow it, or else that with the most flow.
    fn likeliest(&self, flows: &[Vec<f32>]) -> Vec<usize> {
        let best = |before: usize| {
            let open =
                (0..flows.len()).filter(|&after| after != before && self.may_follow[before][after]);
            open.max_by(|&a, &b| flows[before][a].total_cmp(&flows[before][b])).unwrap_or(before)
        };
        (0..flows.len()).map(|before| self.next[before].unwrap_or_else(|| best(before))).collect()
    }

    /// A pair on the loop that the least flow leaves, or else the one whose flow is least whole. `None` if
    /// each kind has its successor, or one can have none.
    fn pair_to_settle(&self, flows: &[Vec<f32>], likeliest: &[usize]) -> Option<(usize, usize)> {
        let flow = |kind: usize| flows[kind][likeliest[kind]];
        let doubt =
            |kind: usize| if self.next[kind].is_some() { 0.0 } else { (1.0 - flow(kind)).max(0.0) };
        let leak = |first: usize| {
            let kinds: Vec<usize> = loop_from(first, likeliest).collect();
            let is_loop = likeliest[kinds[kinds.len() - 1]] == first;
            let leak = kinds.iter().map(|&kind| doubt(kind) + LINK_LEAK).sum::<f32>();
            (is_loop && leak < MOST_LEAK).then_some(OrderedFloat(leak))
        };
        let open = (0..flows.len()).filter(|&kind| self.next[kind].is_none());
        let on_loop = open
            .clone()
            .filter_map(|kind| Some((leak(kind)?, OrderedFloat(flow(kind)), kind)))
            .min();
        let most_split = || open.min_by_key(|&kind| OrderedFloat((flow(kind) - 0.5).abs()));
        let before = on_loop.map(|(.., kind)| kind).or_else(most_split)?;
        (likeliest[before] != before).then_some((before, likeliest[before]))
    }

    /// With `after` following `before`.
    fn joined(mut self, before: usize, after: usize) -> Self {
        let size = self.next.len();
        for other in 0..size {
            self.may_follow[before][other] &= other == after;
            self.may_follow[other][after] &= other == before;
        }
        self.next[before] = Some(after);
        if self.next.iter().flatten().count() + 1 < size {
            let earlier = |&kind: &usize| self.next.iter().position(|&next| next == Some(kind));
            let first = std::iter::successors(Some(before), earlier).last().unwrap_or(before);
            let last =
                std::iter::successors(Some(after), |&kind| self.next[kind]).last().unwrap_or(after);
            self.may_follow[last][first] = false;
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::cell::{Cell, Compiled};
    use crate::search::Search;
    use crate::search::budget::Share;
    use crate::search::orders::tighten;

    /// It starts from the order as given, so it has to find the optimum itself.
    #[test]
    fn it_agrees_with_the_tree_of_prefixes() {
        let mut proven = 0;
        for seed in 0..30 {
            let cell = Cell::generate(5 + seed as usize % 4, 3, "free", seed).unwrap();
            let (settings, mut budget, mut watch) =
                (Search::new(), Budget::new(None, None), |_: &_| ControlFlow::Continue(()));
            let mut monitor = Monitor::new(&settings, budget, &mut watch).unwrap();
            let mut problem = Problem::new(Compiled::new(&cell), &cell.given_order().sequence);
            budget.lend(Share::ALL, Some(3_000_000), |it| {
                tighten::run(&mut problem, it, &mut monitor)
            });
            let was_open = problem.bound < problem.best_waits;
            run(&mut problem, &mut budget, &mut monitor);
            let optimum = Search::new().run(&cell).unwrap().cycle_time();
            assert_eq!(
                [problem.best_waits, problem.bound].map(|it| problem.time(it)),
                [optimum; 2],
                "seed {seed}"
            );
            proven += u32::from(was_open);
        }
        assert!(proven > 20, "{proven}");
    }
}
