//! The bound that any potentials on the states prove, in whole numbers.
//!
//! Give each arc the reduced cost `cost + π(from) − π(to)`. Along a walk that goes on for ever the
//! potentials cancel, and each cycle of an order enters each part once. So no order waits less than
//! the sum, over the parts, of their cheapest arc. Floats only propose π; nothing here trusts them.

use super::graph::{Arc, FINE, Graph, NOWHERE};
use crate::engine::maxplus::Waits;

/// The states that some parts can have led to, each with the least reduced cost of getting there.
pub(crate) type Frontier = Vec<(u32, i64)>;

/// A graph whose costs are reduced so that none is negative, and each kind's cheapest is 0.
pub(crate) struct Potentials {
    graph: Graph,
    /// The bound, which an order exceeds by the reduced costs that it meets.
    base: i64,
    /// Each kind's group and its place in it.
    places: Vec<(usize, usize)>,
}

/// The potentials in whole numbers, for states and for halfway nodes, and each kind's cheapest arc.
fn prices(graph: &Graph, kinds: usize, proposed: &[f64]) -> [Vec<i64>; 3] {
    const LARGEST: f64 = (1u64 << 28) as f64;
    let states: Vec<i64> = proposed[..graph.states()]
        .iter()
        .map(|value| (value.clamp(-LARGEST, LARGEST) * FINE as f64) as i64)
        .collect();
    // The highest potentials that leave no first half negative.
    let mut halfway = vec![i64::MAX; graph.halfway.len()];
    for (from, arcs) in graph.first_halves() {
        for arc in arcs.iter().filter(|arc| arc.to != NOWHERE) {
            let potential = &mut halfway[arc.to as usize];
            *potential = (*potential).min(states[from] + i64::from(arc.cost) * FINE);
        }
    }
    let mut cheapest = vec![i64::MAX; kinds];
    for (from, kind, arc) in graph.second_halves() {
        cheapest[kind] = cheapest[kind]
            .min(i64::from(arc.cost) * FINE + halfway[from] - states[arc.to as usize]);
    }
    [states, halfway, cheapest]
}

fn total(cheapest: &[i64], counts: &[u32]) -> i64 {
    cheapest.iter().zip(counts).map(|(cost, &count)| cost * i64::from(count)).sum()
}

/// The bound, in fine costs, that these potentials prove.
pub(super) fn certify(graph: &Graph, counts: &[u32], proposed: &[f64]) -> i64 {
    total(&prices(graph, counts.len(), proposed)[2], counts)
}

impl Potentials {
    pub(super) fn new(mut graph: Graph, counts: &[u32], proposed: &[f64]) -> Self {
        let [states, halfway, cheapest] = prices(&graph, counts.len(), proposed);
        // Capping a reduced cost only weakens what follows from it.
        let reduced = |arc: Arc, shift: i64| Arc {
            cost: (i64::from(arc.cost) * FINE + shift).min(i32::MAX.into()) as i32,
            ..arc
        };
        let second = graph.second_halves().map(|(from, kind, arc)| {
            reduced(arc, halfway[from] - states[arc.to as usize] - cheapest[kind])
        });
        graph.second = second.collect();
        for (arcs, from) in graph.first.chunks_exact_mut(graph.groups.len()).zip(&states) {
            for arc in arcs.iter_mut().filter(|arc| arc.to != NOWHERE) {
                *arc = reduced(*arc, from - halfway[arc.to as usize]);
            }
        }
        let mut places = vec![(0, 0); counts.len()];
        for (group, kinds) in graph.groups.iter().enumerate() {
            kinds
                .iter()
                .enumerate()
                .for_each(|(member, &kind)| places[kind as usize] = (group, member));
        }
        Self { graph, base: total(&cheapest, counts), places }
    }

    /// The reduced cost that an order may meet and still wait no longer than `waits`.
    pub(crate) fn allowance(&self, waits: Waits) -> i64 {
        let fine = (waits / self.graph.waits(1)).floor().to_integer() - i128::from(self.base);
        fine.clamp(-1, i128::from(i64::MAX / 2)) as i64
    }

    /// The joins that the graph covers, which may be fewer than the problem has.
    pub(crate) fn joins(&self) -> usize {
        self.graph.joins
    }

    /// The frontier before any part.
    pub(crate) fn anywhere(&self) -> Frontier {
        (0..self.graph.states() as u32).map(|state| (state, 0)).collect()
    }

    #[inline]
    fn add(&self, (state, cost): (u32, i64), kind: u32) -> Option<(u32, i64)> {
        let (group, member) = self.places[kind as usize];
        let first = self.graph.first[state as usize * self.graph.groups.len() + group];
        let &(_, start) = self.graph.halfway.get(first.to as usize)?;
        let second = self.graph.second[start as usize + member];
        Some((second.to, cost + i64::from(first.cost) + i64::from(second.cost)))
    }

    /// The least reduced cost after one more part.
    #[inline]
    pub(crate) fn cheapest(&self, from: &Frontier, kind: u32) -> i64 {
        from.iter()
            .filter_map(|&at| self.add(at, kind))
            .map(|(_, cost)| cost)
            .min()
            .unwrap_or(i64::MAX)
    }

    /// The frontier after one more part, without the states that cost more than `allowance`.
    pub(crate) fn follow(&self, from: &Frontier, kind: u32, allowance: i64, next: &mut Frontier) {
        next.clear();
        next.extend(
            from.iter().filter_map(|&at| self.add(at, kind)).filter(|&(_, cost)| cost <= allowance),
        );
        next.sort_unstable();
        next.dedup_by_key(|&mut (state, _)| state);
    }

    /// For each kind, the `count` kinds that can follow it at the least reduced cost.
    pub(crate) fn successors(&self, count: usize) -> Vec<Vec<u32>> {
        const STATES_TRIED: usize = 12;
        let mut after: Vec<Frontier> = vec![Vec::new(); self.places.len()];
        self.graph
            .second_halves()
            .for_each(|(_, kind, arc)| after[kind].push((arc.to, arc.cost.into())));
        let best_after = |mut frontier: Frontier| {
            frontier.sort_unstable();
            frontier.dedup_by_key(|&mut (state, _)| state);
            frontier.sort_by_key(|&(_, cost)| cost);
            frontier.truncate(STATES_TRIED);
            let mut costs: Vec<_> = (0..self.places.len() as u32)
                .map(|kind| (self.cheapest(&frontier, kind), kind))
                .collect();
            costs.sort_unstable();
            costs.into_iter().take(count).map(|(_, kind)| kind).collect()
        };
        after.into_iter().map(best_after).collect()
    }
}
