//! The bound that any potentials on the states prove, in whole numbers.
//!
//! Give each arc the reduced cost `cost + π(from) − π(to)`. Along a walk that goes on for ever the
//! potentials cancel, and each cycle of an order adds each part once. So no order waits less than
//! the sum, over the parts, of their cheapest arc. Floats only propose π; nothing here trusts them.
//!
//! Take each kind's cheapest cost off its arcs too, and none is negative. What an order's walk then
//! costs in an average cycle is what it waits above the bound. Some cycle costs no more than the
//! average, and no prefix of it more than the whole. So an order that waits at most w has a state
//! from which each of its prefixes stays within [`Potentials::allowance`] of w.

use super::graph::{FINE, Graph, Half, NOWHERE};
use super::sparse::Sparse;
use crate::engine::maxplus::Waits;

/// A state, with the least reduced cost of getting there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reached {
    state: u32,
    cost: i64,
}

/// The states that some parts can have led to.
pub(crate) type Frontier = Vec<Reached>;

/// A graph whose costs are reduced so that none is negative, and each kind's cheapest is 0.
pub(crate) struct Potentials {
    graph: Graph,
    /// The bound, which an order exceeds by the reduced costs that it meets.
    base: i64,
    /// For each kind.
    memberships: Vec<Membership>,
}

/// A kind's group, and its rank there.
#[derive(Clone, Copy, Default)]
struct Membership {
    group: usize,
    member: usize,
}

/// Potentials in fine costs, and what follows from them.
struct Certificate {
    states: Vec<i64>,
    /// The highest that leave no first half negative.
    halfway: Vec<i64>,
    /// Each kind's cheapest second half, at its reduced cost.
    cheapest: Vec<i64>,
}

impl Certificate {
    fn new(graph: &Graph, kinds: usize, proposed: &[f64]) -> Self {
        // This keeps the sum over the most parts within 64 bits.
        const LARGEST: f64 = (1u64 << 28) as f64;
        let states: Vec<i64> = proposed[..graph.states()]
            .iter()
            .map(|value| (value.clamp(-LARGEST, LARGEST) * FINE as f64) as i64)
            .collect();
        let mut halfway = vec![i64::MAX; graph.halfway.len()];
        for (from, halves) in graph.first_halves() {
            for half in halves.iter().filter(|half| half.to != NOWHERE) {
                let potential = &mut halfway[half.to as usize];
                *potential = (*potential).min(states[from] + i64::from(half.cost) * FINE);
            }
        }
        let mut cheapest = vec![i64::MAX; kinds];
        for (from, kind, half) in graph.second_halves() {
            cheapest[kind] = cheapest[kind]
                .min(i64::from(half.cost) * FINE + halfway[from] - states[half.to as usize]);
        }
        Self { states, halfway, cheapest }
    }

    fn bound(&self, counts: &[u32]) -> i64 {
        self.cheapest.iter().zip(counts).map(|(cost, &count)| cost * i64::from(count)).sum()
    }
}

/// The bound, in fine costs, that these potentials prove.
pub(crate) fn certify(graph: &Graph, counts: &[u32], proposed: &[f64]) -> i64 {
    Certificate::new(graph, counts.len(), proposed).bound(counts)
}

/// Keeps each state once, at its least cost.
fn keep_cheapest(frontier: &mut Frontier) {
    frontier.sort_unstable();
    frontier.dedup_by_key(|reached| reached.state);
}

impl Potentials {
    pub(crate) fn new(mut graph: Graph, counts: &[u32], proposed: &[f64]) -> Self {
        let certificate = Certificate::new(&graph, counts.len(), proposed);
        let Certificate { states, halfway, cheapest } = &certificate;
        // Capping a reduced cost only weakens what follows from it.
        let reduced = |half: Half, shift: i64| Half {
            cost: (i64::from(half.cost) * FINE + shift).min(i32::MAX.into()) as i32,
            ..half
        };
        let second = graph.second_halves().map(|(from, kind, half)| {
            reduced(half, halfway[from] - states[half.to as usize] - cheapest[kind])
        });
        graph.second = second.collect();
        for (halves, from) in graph.first.chunks_exact_mut(graph.groups.len()).zip(states) {
            for half in halves.iter_mut().filter(|half| half.to != NOWHERE) {
                *half = reduced(*half, from - halfway[half.to as usize]);
            }
        }
        let mut memberships = vec![Membership::default(); counts.len()];
        for (group, kinds) in graph.groups.iter().enumerate() {
            for (member, &kind) in kinds.iter().enumerate() {
                memberships[kind as usize] = Membership { group, member };
            }
        }
        Self { graph, base: certificate.bound(counts), memberships }
    }

    /// The reduced cost that an order may meet and still wait no longer than `waits`.
    pub(crate) fn allowance(&self, waits: Waits) -> i64 {
        let fine = (waits / self.graph.waits(1)).floor().to_integer() - i128::from(self.base);
        fine.clamp(-1, i128::from(i64::MAX / 2)) as i64
    }

    /// The arcs whose reduced cost is within `allowance`, with those costs, if the graph remembers.
    pub(crate) fn within(&self, allowance: i64) -> Option<Sparse> {
        let allowance = i32::try_from(allowance).ok().filter(|_| self.graph.remembers)?;
        Some(Sparse::new(&self.graph, allowance))
    }

    /// The joins that the graph covers, which may be fewer than the problem has.
    pub(crate) fn joins(&self) -> usize {
        self.graph.joins
    }

    /// The frontier before any part.
    pub(crate) fn anywhere(&self) -> Frontier {
        (0..self.graph.states() as u32).map(|state| Reached { state, cost: 0 }).collect()
    }

    #[inline]
    fn add(&self, Reached { state, cost }: Reached, kind: u32) -> Option<Reached> {
        let Membership { group, member } = self.memberships[kind as usize];
        let first = self.graph.first[state as usize * self.graph.groups.len() + group];
        let start = self.graph.halfway.get(first.to as usize)?.start;
        let second = self.graph.second[start as usize + member];
        Some(Reached {
            state: second.to,
            cost: cost + i64::from(first.cost) + i64::from(second.cost),
        })
    }

    /// The least reduced cost after one more part.
    #[inline]
    pub(crate) fn cheapest(&self, from: &Frontier, kind: u32) -> i64 {
        from.iter().filter_map(|&at| self.add(at, kind)).map(|to| to.cost).min().unwrap_or(i64::MAX)
    }

    /// The frontier after one more part, without the states that cost more than `allowance`.
    pub(crate) fn follow(&self, from: &Frontier, kind: u32, allowance: i64, next: &mut Frontier) {
        next.clear();
        next.extend(
            from.iter().filter_map(|&at| self.add(at, kind)).filter(|to| to.cost <= allowance),
        );
        keep_cheapest(next);
    }

    /// For each kind, the `count` kinds that can follow it at the least reduced cost.
    pub(crate) fn successors(&self, count: usize) -> Vec<Vec<u32>> {
        const STATES_TRIED: usize = 12;
        let mut after: Vec<Frontier> = vec![Vec::new(); self.memberships.len()];
        self.graph.second_halves().for_each(|(_, kind, half)| {
            after[kind].push(Reached { state: half.to, cost: half.cost.into() })
        });
        let best_after = |mut frontier: Frontier| {
            keep_cheapest(&mut frontier);
            frontier.sort_by_key(|reached| reached.cost);
            frontier.truncate(STATES_TRIED);
            let mut costs: Vec<_> = (0..self.memberships.len() as u32)
                .map(|kind| (self.cheapest(&frontier, kind), kind))
                .collect();
            costs.sort_unstable();
            costs.into_iter().take(count).map(|(_, kind)| kind).collect()
        };
        after.into_iter().map(best_after).collect()
    }
}
