//! Policy iteration for the largest cycle ratio.
//!
//! Given a ratio p/q, let an arc gain q × time − p × tokens. A cycle has a larger ratio exactly
//! when it gains in all. So look for the most that a path into each node can gain, keeping the last
//! arc of that path as the node's policy. If the gains settle, they prove that no cycle beats p/q.
//! If the policy closes a cycle, that cycle is better, and its ratio is the next to try.

use std::ops::{Add, Mul, Sub};

use ethnum::I256;

use super::unrolled::{Arc, Unrolled};
use super::worklist::Worklist;
use crate::analysis::event_graph::NONE;
use crate::{Ratio, Time};

/// A cycle of the unrolled graph.
pub(super) struct Cycle {
    pub(super) start: u32,
    pub(super) links: Vec<u32>,
    time: Time,
    tokens: u64,
}

impl Cycle {
    /// Its ratio, times `factor`.
    pub(super) fn ratio_times(&self, factor: u64) -> Ratio {
        Ratio::new(self.time * factor, self.tokens.into())
    }
}

/// A cycle with the largest ratio. The graph must have a cycle, and none without a token.
pub(super) fn critical_cycle(graph: &Unrolled) -> Cycle {
    let mut policy = vec![Choice::NOTHING; graph.node_count()];
    let below_all = Ratio::from(Time::from_ticks(-1));
    let mut best = beat(graph, &mut policy, below_all).expect("the graph has a cycle");
    while let Some(better) = beat(graph, &mut policy, best.ratio_times(1)) {
        best = better;
    }
    best
}

/// A cycle whose ratio is above `ratio`, if there is one. It works in the narrowest safe integers.
fn beat(graph: &Unrolled, policy: &mut [Choice], ratio: Ratio) -> Option<Cycle> {
    let (time, tokens) = ratio.terms();
    let (p, q) = (time.ticks(), tokens);
    // A gain is that of a path of the policy, plus one arc for each scan since it was evaluated.
    let longest_path = 3 * graph.node_count() as u64 + 1;
    let most_per_arc = I256::from(q) * I256::from(graph.most_ticks.max(1));
    let most_per_token = I256::from(p.abs()) * I256::from(graph.most_tokens);
    let growth = if p < 0 { most_per_arc + most_per_token } else { most_per_arc };
    let largest = growth * I256::from(longest_path) + most_per_token;
    if largest <= I256::from(i64::MAX) {
        Search::new(graph, policy, p as i64, q as i64).run()
    } else if largest <= I256::from(i128::MAX) {
        Search::new(graph, policy, p, q).run()
    } else {
        Search::new(graph, policy, I256::from(p), I256::from(q)).run()
    }
}

trait Integer:
    Copy + Ord + Default + From<i64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
}
impl Integer for i64 {}
impl Integer for i128 {}
impl Integer for I256 {}

/// The last arc of the best path known into a node.
#[derive(Clone, Copy)]
struct Choice {
    from: u32,
    link: u32,
}

impl Choice {
    /// The path starts at the node, and gains 0.
    const NOTHING: Self = Self { from: NONE, link: NONE };
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Waiting,
    OnPath,
    Done,
}

/// The search for a cycle that beats p/q.
struct Search<'a, N> {
    graph: &'a Unrolled<'a>,
    /// It has no cycle when the search starts, nor when it ends.
    policy: &'a mut [Choice],
    p: N,
    q: N,
    gains: Vec<N>,
    /// The nodes whose gain has risen since their arcs were scanned.
    risen: Worklist,
}

impl<'a, N: Integer> Search<'a, N> {
    fn new(graph: &'a Unrolled<'a>, policy: &'a mut [Choice], p: N, q: N) -> Self {
        let count = graph.node_count();
        Self { graph, policy, p, q, gains: vec![N::default(); count], risen: Worklist::full(count) }
    }

    fn run(mut self) -> Option<Cycle> {
        loop {
            if let Some(cycle) = self.evaluate() {
                return Some(cycle);
            }
            // An evaluation visits every node, so let as many scans pay for it.
            let mut scans = 0;
            while scans < self.gains.len() {
                match self.sweep() {
                    0 => return None,
                    more => scans += more,
                }
            }
        }
    }

    #[inline]
    fn gain(&self, arc: &Arc) -> N {
        self.q * N::from(arc.ticks as i64) - self.p * N::from(arc.tokens as i64)
    }

    /// Scans the risen nodes in order, which carries a gain down a whole token-free chain at once.
    /// Returns how many there were.
    fn sweep(&mut self) -> usize {
        let (mut next, mut scans) = (0, 0);
        while let Some(from) = self.risen.take_from(next) {
            let base = self.gains[from as usize];
            self.graph.for_each_arc(from, |arc| {
                let gain = base + self.gain(&arc);
                if gain > self.gains[arc.to as usize] {
                    self.gains[arc.to as usize] = gain;
                    self.policy[arc.to as usize] = Choice { from, link: arc.link };
                    self.risen.insert(arc.to);
                }
            });
            (next, scans) = (from + 1, scans + 1);
        }
        scans
    }

    /// Gives each node the gain of its path in the policy. Cuts the policy's cycles open, and
    /// returns the best of them.
    fn evaluate(&mut self) -> Option<Cycle> {
        let mut best: Option<Cycle> = None;
        let mut marks = vec![Mark::Waiting; self.gains.len()];
        let mut path = Vec::new();
        for first in 0..marks.len() as u32 {
            let mut node = first;
            while marks[node as usize] == Mark::Waiting && self.policy[node as usize].from != NONE {
                marks[node as usize] = Mark::OnPath;
                path.push(node);
                node = self.policy[node as usize].from;
            }
            if marks[node as usize] == Mark::OnPath {
                let cycle = self.cut_cycle(node, &path);
                if best.as_ref().is_none_or(|best| cycle.ratio_times(1) > best.ratio_times(1)) {
                    best = Some(cycle);
                }
            }
            while let Some(node) = path.pop() {
                marks[node as usize] = Mark::Done;
                // Once there is a better cycle, the gains are of no use.
                if best.is_none() {
                    self.update(node);
                }
            }
        }
        best
    }

    #[inline]
    fn update(&mut self, node: u32) {
        let Choice { from, link } = self.policy[node as usize];
        let gain = self.gains[from as usize] + self.gain(&self.graph.arc(from, link));
        if gain > self.gains[node as usize] {
            self.gains[node as usize] = gain;
            self.risen.insert(node);
        } else if gain < N::default() {
            self.policy[node as usize] = Choice::NOTHING;
        }
    }

    /// The cycle through `start`, with which `path`, walked against the arcs, has just ended.
    fn cut_cycle(&mut self, start: u32, path: &[u32]) -> Cycle {
        let mut cycle = Cycle { start, links: Vec::new(), time: Time::ZERO, tokens: 0 };
        for &node in path.iter().rev() {
            let Choice { from, link } = self.policy[node as usize];
            let arc = self.graph.arc(from, link);
            cycle.links.push(link);
            cycle.time += Time::from_ticks(arc.ticks.into());
            cycle.tokens += arc.tokens;
            if node == start {
                break;
            }
        }
        self.policy[start as usize] = Choice::NOTHING;
        cycle
    }
}
