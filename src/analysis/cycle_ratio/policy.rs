//! A choice of at most one arc into each node, and the circuits that those choices close.

use super::unrolled::Unrolled;
use crate::analysis::event_graph::NONE;
use crate::{Ratio, Time};

/// The last arc of the best path known into a node.
#[derive(Clone, Copy)]
pub(super) struct LastArc {
    pub(super) from: u32,
    pub(super) link: u32,
}

impl LastArc {
    /// The path starts at the node.
    pub(super) const NOTHING: Self = Self { from: NONE, link: NONE };
}

/// A circuit of the unrolled graph.
pub(super) struct UnrolledCircuit {
    pub(super) start: u32,
    pub(super) links: Vec<u32>,
    time: Time,
    tokens: u64,
}

impl UnrolledCircuit {
    /// Its ratio, times `factor`.
    pub(super) fn ratio_times(&self, factor: u64) -> Ratio {
        Ratio::new(self.time * factor, self.tokens.into())
    }
}

pub(super) struct LastArcs {
    pub(super) choices: Vec<LastArc>,
    /// The nodes that had a choice when it was last sorted, each after the one that it chose.
    pub(super) order: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
enum SortState {
    Waiting,
    OnPath,
    Done,
}

impl LastArcs {
    pub(super) fn empty(nodes: usize) -> Self {
        Self { choices: vec![LastArc::NOTHING; nodes], order: Vec::with_capacity(nodes) }
    }

    /// Brings `order` up to date. To do so it cuts every circuit open, and returns the best of them.
    pub(super) fn sort(&mut self, graph: &Unrolled) -> Option<UnrolledCircuit> {
        let mark = |choice: &LastArc| {
            if choice.from == NONE { SortState::Done } else { SortState::Waiting }
        };
        let mut marks: Vec<SortState> = self.choices.iter().map(mark).collect();
        let mut best: Option<UnrolledCircuit> = None;
        self.order.clear();
        for first in 0..marks.len() as u32 {
            let (sorted, mut node) = (self.order.len(), first);
            while marks[node as usize] == SortState::Waiting {
                marks[node as usize] = SortState::OnPath;
                self.order.push(node);
                node = self.choices[node as usize].from;
            }
            let is_closed = marks[node as usize] == SortState::OnPath;
            self.order[sorted..].iter().for_each(|&node| marks[node as usize] = SortState::Done);
            if is_closed {
                let circuit = self.cut_circuit(graph, node);
                if best.as_ref().is_none_or(|best| circuit.ratio_times(1) > best.ratio_times(1)) {
                    best = Some(circuit);
                }
            }
            self.order[sorted..].reverse();
        }
        best
    }

    /// Takes the circuit through `start`, with which the walk at the end of `order` has just ended,
    /// and makes the walk's last node a root.
    fn cut_circuit(&mut self, graph: &Unrolled, start: u32) -> UnrolledCircuit {
        let mut circuit = UnrolledCircuit { start, links: Vec::new(), time: Time::ZERO, tokens: 0 };
        for &node in self.order.iter().rev() {
            let LastArc { from, link } = self.choices[node as usize];
            let arc = graph.arc(from, link);
            circuit.links.push(link);
            circuit.time += Time::from_ticks(arc.ticks.into());
            circuit.tokens += arc.tokens;
            if node == start {
                break;
            }
        }
        if let Some(last) = self.order.pop() {
            self.choices[last as usize] = LastArc::NOTHING;
        }
        circuit
    }
}
