//! Places that very many transitions read, such as one shared resource.
//!
//! Telling every reader about every token would make a firing cost as much as the net is large.
//! So a reader checks such a condition, a gate, only when its turn comes. If the gate is shut it
//! queues there, and an open gate lets its queue out one by one, as their turns come.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::enabled::Enabled;
use super::wiring::{Slot, Wiring};

#[derive(Clone, Debug)]
pub(super) struct Crowds {
    /// The ranks that wait at each gate.
    queues: Vec<BinaryHeap<Reverse<usize>>>,
    /// Gates that may be open, by the first rank in their queue.
    opened: BinaryHeap<Reverse<(usize, usize)>>,
}

impl Crowds {
    pub(super) fn new(wiring: &Wiring) -> Self {
        Self { queues: vec![BinaryHeap::new(); wiring.gates.len()], opened: BinaryHeap::new() }
    }

    pub(super) fn open(&mut self, gate: usize) {
        if let Some(&Reverse(first)) = self.queues[gate].peek() {
            self.opened.push(Reverse((first, gate)));
        }
    }

    /// Lets out the first transition that waits at an open gate, if its rank is at most `last`.
    pub(super) fn release(
        &mut self,
        last: usize,
        wiring: &Wiring,
        slots: &[Slot],
        enabled: &mut Enabled,
    ) -> bool {
        let Some(&Reverse((_, gate))) = self.opened.peek().filter(|first| first.0.0 <= last) else {
            return false;
        };
        self.opened.pop();
        if is_open(gate, wiring, slots)
            && let Some(Reverse(rank)) = self.queues[gate].pop()
        {
            enabled.meet(rank);
            self.open(gate);
        }
        true
    }

    /// Whether all the transition's gates are open. If one is shut, it joins that queue.
    pub(super) fn admit(
        &mut self,
        rank: usize,
        wiring: &Wiring,
        slots: &[Slot],
        enabled: &mut Enabled,
    ) -> bool {
        let gates = wiring.nodes[rank].gates.of(&wiring.gate_uses);
        let shut = gates.iter().find(|&&gate| !is_open(gate as usize, wiring, slots));
        if let Some(&gate) = shut {
            self.queues[gate as usize].push(Reverse(rank));
            enabled.unmeet(rank);
        }
        shut.is_none()
    }
}

fn is_open(gate: usize, wiring: &Wiring, slots: &[Slot]) -> bool {
    let condition = wiring.gates[gate];
    condition.holds(slots[condition.place as usize].usable)
}
