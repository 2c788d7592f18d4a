//! Weighted choice among enabled transitions of one priority, in logarithmic time.
//!
//! Rivals with the same gates form a pool, which queues at a shut gate as one. So it costs no more
//! to take a token from under very many rivals than from under two.

use std::collections::BTreeMap;

use super::crowds::Crowds;
use super::dice::Dice;
use super::sum_tree::SumTree;
use super::wiring::{Slot, Wiring};
use crate::net::Net;

#[derive(Clone, Debug)]
pub(super) struct Lottery {
    /// By rank; `None` for a transition with no weight.
    tickets: Vec<Option<Ticket>>,
    pools: Vec<Pool>,
    /// One for each priority that has weights.
    drums: Vec<Drum>,
    /// Its readers are the pools.
    pub(super) crowds: Crowds,
}

#[derive(Clone, Copy, Debug)]
struct Ticket {
    pool: usize,
    leaf: usize,
    weight: f64,
}

#[derive(Clone, Debug)]
struct Pool {
    drum: usize,
    ranks: Vec<usize>,
    /// Those of the members whose conditions hold, gates aside.
    weights: SumTree,
    entered: usize,
    /// How many of those its drum counts: all, or none while the pool is in a queue.
    counted: usize,
}

#[derive(Clone, Debug)]
struct Drum {
    pools: std::ops::Range<usize>,
    weights: SumTree,
    entered: usize,
}

impl Lottery {
    /// `None` if the net has no weights.
    pub(super) fn new(net: &Net, wiring: &Wiring) -> Option<Self> {
        net.transitions().find_map(|(_, transition)| transition.weight())?;
        let transition = |rank: usize| net.transition(wiring.nodes[rank].id);
        let weighted: Vec<(usize, f64)> = (0..wiring.nodes.len())
            .filter_map(|rank| Some((rank, transition(rank).weight()?)))
            .collect();
        let (mut tickets, mut pools, mut drums) = (vec![None; wiring.nodes.len()], vec![], vec![]);
        for rivals in
            weighted.chunk_by(|a, b| transition(a.0).priority() == transition(b.0).priority())
        {
            let mut by_gates: BTreeMap<&[u32], Vec<(usize, f64)>> = BTreeMap::new();
            rivals.iter().for_each(|&rival| {
                by_gates.entry(wiring.gates_of(rival.0)).or_default().push(rival)
            });
            let numbers = pools.len()..pools.len() + by_gates.len();
            for members in by_gates.into_values() {
                for (leaf, &(rank, weight)) in members.iter().enumerate() {
                    tickets[rank] = Some(Ticket { pool: pools.len(), leaf, weight });
                }
                let ranks = members.iter().map(|&(rank, _)| rank).collect();
                let weights = SumTree::new(members.len());
                pools.push(Pool { drum: drums.len(), ranks, weights, entered: 0, counted: 0 });
            }
            drums.push(Drum { weights: SumTree::new(numbers.len()), pools: numbers, entered: 0 });
        }
        Some(Self { crowds: Crowds::new(wiring, pools.len()), tickets, pools, drums })
    }

    pub(super) fn set_entered(&mut self, rank: usize, entered: bool) {
        let Some(ticket) = self.tickets[rank] else { return };
        let pool = &mut self.pools[ticket.pool];
        pool.entered = if entered { pool.entered + 1 } else { pool.entered - 1 };
        pool.weights.set(ticket.leaf, if entered { ticket.weight } else { 0.0 });
        self.recount(ticket.pool);
    }

    #[inline]
    fn recount(&mut self, number: usize) {
        let pool = &mut self.pools[number];
        let drum = &mut self.drums[pool.drum];
        let (entered, weight) = if self.crowds.is_queued(number) {
            (0, 0.0)
        } else {
            (pool.entered, pool.weights.total())
        };
        drum.entered = drum.entered + entered - std::mem::replace(&mut pool.counted, entered);
        drum.weights.set(number - drum.pools.start, weight);
    }

    /// Puts the pools up to `last` that wait at an open gate back in their drums.
    #[inline]
    pub(super) fn release(&mut self, last: usize, wiring: &Wiring, slots: &[Slot]) {
        while let Some(pool) = self.crowds.release(last, wiring, slots) {
            self.recount(pool);
        }
    }

    /// Draws among the enabled transition `first` and its enabled rivals, if it has a weight.
    #[inline]
    pub(super) fn draw(
        &mut self,
        first: usize,
        wiring: &Wiring,
        slots: &[Slot],
        dice: &mut Dice,
    ) -> usize {
        let Some(ticket) = self.tickets[first] else { return first };
        let drum = self.pools[ticket.pool].drum;
        self.release(self.drums[drum].pools.end - 1, wiring, slots);
        while let Drum { pools, weights, entered: 2.. } = &self.drums[drum] {
            let (leaf, point) = weights.find(dice.point(weights.total()));
            let number = pools.start + leaf;
            let pool = &self.pools[number];
            if self.crowds.admit(number, wiring.gates_of(pool.ranks[0]), wiring, slots) {
                return pool.ranks[pool.weights.find(point).0];
            }
            self.recount(number);
        }
        first
    }
}
