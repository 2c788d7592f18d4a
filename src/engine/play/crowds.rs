//! Places that very many transitions read, such as one shared resource.
//!
//! Telling every reader about every token would make a firing cost as much as the net is large.
//! So a reader checks such a condition, a gate, only when its turn comes. If the gate is shut it
//! queues there, and an open gate lets its queue out one by one, as their turns come.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::wiring::{Slot, Wiring};

/// The queues at the gates. Readers are numbered in the order of their turns.
#[derive(Clone, Debug)]
pub(super) struct Crowds {
    queues: Vec<BinaryHeap<Reverse<usize>>>,
    /// Gates that may be open, by the first reader in their queue.
    opened: BinaryHeap<Reverse<(usize, usize)>>,
    is_queued: Vec<bool>,
}

impl Crowds {
    pub(super) fn new(wiring: &Wiring, readers: usize) -> Self {
        Self {
            queues: vec![BinaryHeap::new(); wiring.gates.len()],
            opened: BinaryHeap::new(),
            is_queued: vec![false; readers],
        }
    }

    #[inline]
    pub(super) fn is_queued(&self, reader: usize) -> bool {
        self.is_queued[reader]
    }

    pub(super) fn open(&mut self, gate: usize) {
        if let Some(&Reverse(first)) = self.queues[gate].peek() {
            self.opened.push(Reverse((first, gate)));
        }
    }

    /// Lets out the first reader that waits at an open gate, unless it comes after `last`.
    #[inline]
    pub(super) fn release(
        &mut self,
        last: usize,
        wiring: &Wiring,
        slots: &[Slot],
    ) -> Option<usize> {
        loop {
            let &Reverse((_, gate)) = self.opened.peek().filter(|first| first.0.0 <= last)?;
            self.opened.pop();
            if is_open(gate, wiring, slots)
                && let Some(Reverse(reader)) = self.queues[gate].pop()
            {
                self.is_queued[reader] = false;
                self.open(gate);
                return Some(reader);
            }
        }
    }

    /// Whether all of a reader's gates are open. If one is shut, the reader is left in a queue.
    /// Those up to it must have been released, so if it is in a queue already, that gate is shut.
    #[inline]
    pub(super) fn admit(
        &mut self,
        reader: usize,
        gates: &[u32],
        wiring: &Wiring,
        slots: &[Slot],
    ) -> bool {
        let shut = gates.iter().find(|&&gate| !is_open(gate as usize, wiring, slots));
        if let Some(&gate) = shut
            && !std::mem::replace(&mut self.is_queued[reader], true)
        {
            self.queues[gate as usize].push(Reverse(reader));
        }
        shut.is_none()
    }
}

fn is_open(gate: usize, wiring: &Wiring, slots: &[Slot]) -> bool {
    let condition = wiring.gates[gate];
    condition.holds(slots[condition.place as usize].usable)
}
