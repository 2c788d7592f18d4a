//! Policy iteration for the largest cycle ratio.
//!
//! Given a ratio p/q, let an arc gain q × time − p × tokens. A circuit has a larger ratio exactly
//! when it gains in all. So look for the most that a path into each node can gain, keeping the last
//! arc of that path as the node's policy. If the gains settle, they prove that no circuit beats p/q.
//! If the policy closes a circuit, that circuit is better, and its ratio is the next to try.

use std::ops::{Add, Mul, Sub};

use ethnum::I256;

use super::policy::{LastArc, LastArcs, UnrolledCircuit};
use super::unrolled::{Unrolled, UnrolledArc};
use super::worklist::Worklist;
use crate::{Ratio, Time};

/// Improvements before it starts to bisect too. Most graphs need fewer than ten.
const PATIENCE: usize = 16;
/// Bisection stops at this share of the ratio, well before a float runs out of digits.
const FINEST_RANGE: f64 = 1e-13;
/// Arcs fetched at once.
const BATCH: usize = 128;

/// A circuit with the largest ratio. The graph must have a circuit, and none without a token.
pub(super) fn critical_circuit(graph: &Unrolled) -> UnrolledCircuit {
    let mut policy = LastArcs::empty(graph.node_count());
    let below_all = Ratio::from(Time::from_ticks(-1));
    let mut best = beat(graph, &mut policy, below_all).expect("the graph has a circuit");
    let mut ceiling = graph.most_ticks as f64 * graph.node_count() as f64;
    let mut rounds = 0;
    while let Some(better) = beat(graph, &mut policy, best.ratio_times(1)) {
        (best, rounds) = (better, rounds + 1);
        if rounds > PATIENCE {
            best = leap(graph, &mut policy, best, &mut ceiling);
        }
    }
    best
}

/// Some graphs would improve a hair at a time, so this halves the range from `best` to `ceiling`
/// until it finds a better circuit. The floats only say where to look.
fn leap(
    graph: &Unrolled,
    policy: &mut LastArcs,
    best: UnrolledCircuit,
    ceiling: &mut f64,
) -> UnrolledCircuit {
    let (time, tokens) = best.ratio_times(1).terms();
    let floor = time.ticks() as f64 / tokens as f64;
    while *ceiling - floor > floor * FINEST_RANGE {
        let q = (16.0 / (*ceiling - floor)).ceil();
        let p = (floor.midpoint(*ceiling) * q).round();
        match beat(graph, policy, Ratio::new(Time::from_ticks(p as i128), q as i128)) {
            Some(circuit) if circuit.ratio_times(1) > best.ratio_times(1) => return circuit,
            _ => *ceiling = p / q,
        }
        policy.sort(graph);
    }
    best
}

/// A circuit whose ratio is above `ratio`, if there is one. It works in the narrowest safe integers.
fn beat(graph: &Unrolled, policy: &mut LastArcs, ratio: Ratio) -> Option<UnrolledCircuit> {
    let (time, tokens) = ratio.terms();
    let (p, q) = (time.ticks(), tokens);
    // A gain is that of a path of the policy, plus one arc for each scan since it was evaluated.
    let longest_path = 3 * graph.node_count() as u64 + 1;
    let most_per_arc = I256::from(q) * I256::from(graph.most_ticks.max(1));
    let most_per_token = I256::from(p.abs()) * I256::from(graph.most_tokens);
    let growth = if p < 0 { most_per_arc + most_per_token } else { most_per_arc };
    let largest = growth * I256::from(longest_path) + most_per_token;
    if largest <= I256::from(i64::MAX) {
        RatioSearch::new(graph, policy, p as i64, q as i64).run()
    } else if largest <= I256::from(i128::MAX) {
        RatioSearch::new(graph, policy, p, q).run()
    } else {
        RatioSearch::new(graph, policy, I256::from(p), I256::from(q)).run()
    }
}

trait Integer:
    Copy + Ord + Default + From<i64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
}
impl Integer for i64 {}
impl Integer for i128 {}
impl Integer for I256 {}

/// The ratio to beat: p ticks for q tokens.
struct Rate<N> {
    p: N,
    q: N,
}

impl<N: Integer> Rate<N> {
    #[inline]
    fn gain(&self, arc: &UnrolledArc) -> N {
        self.q * N::from(arc.ticks as i64) - self.p * N::from(arc.tokens as i64)
    }
}

/// The search for a circuit that beats one rate.
struct RatioSearch<'a, N> {
    graph: &'a Unrolled<'a>,
    /// It is sorted when the search starts, and when it finds a circuit.
    policy: &'a mut LastArcs,
    rate: Rate<N>,
    gains: Vec<N>,
    /// The nodes whose gain has risen since their arcs were scanned.
    risen: Worklist,
}

impl<'a, N: Integer> RatioSearch<'a, N> {
    fn new(graph: &'a Unrolled<'a>, policy: &'a mut LastArcs, p: N, q: N) -> Self {
        let count = graph.node_count();
        Self {
            graph,
            policy,
            rate: Rate { p, q },
            gains: vec![N::default(); count],
            risen: Worklist::full(count),
        }
    }

    fn run(mut self) -> Option<UnrolledCircuit> {
        loop {
            self.evaluate();
            // An evaluation visits every node, so let as many scans pay for it.
            let mut scans = 0;
            while scans < self.gains.len() {
                match self.sweep() {
                    0 => return None,
                    more => scans += more,
                }
            }
            if let Some(circuit) = self.policy.sort(self.graph) {
                return Some(circuit);
            }
        }
    }

    /// Scans the risen nodes in order, which carries a gain down a whole token-free chain at once.
    /// Returns how many there were.
    fn sweep(&mut self) -> usize {
        let (mut next, mut scans) = (0, 0);
        while let Some(from) = self.risen.take_from(next) {
            let base = self.gains[from as usize];
            self.graph.for_each_arc(from, |arc| {
                let gain = base + self.rate.gain(&arc);
                if gain > self.gains[arc.to as usize] {
                    self.gains[arc.to as usize] = gain;
                    self.policy.choices[arc.to as usize] = LastArc { from, link: arc.link };
                    self.risen.insert(arc.to);
                }
            });
            (next, scans) = (from + 1, scans + 1);
        }
        scans
    }

    /// Gives each node the gain of its path in the policy, and drops the paths that lose.
    fn evaluate(&mut self) {
        let LastArcs { choices, order } = self.policy;
        // Arcs lie scattered in memory. Fetching a batch before use lets the waits overlap.
        let mut steps = [N::default(); BATCH];
        for nodes in order.chunks(BATCH) {
            for (step, &node) in steps.iter_mut().zip(nodes) {
                let LastArc { from, link } = choices[node as usize];
                *step = self.rate.gain(&self.graph.arc(from, link));
            }
            for (&step, &node) in steps.iter().zip(nodes) {
                let gain = self.gains[choices[node as usize].from as usize] + step;
                if gain > self.gains[node as usize] {
                    self.gains[node as usize] = gain;
                    self.risen.insert(node);
                } else if gain < N::default() {
                    choices[node as usize] = LastArc::NOTHING;
                }
            }
        }
    }
}
