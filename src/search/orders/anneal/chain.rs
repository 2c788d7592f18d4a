//! One Markov chain: propose, score, accept or not, and remember the best.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::Exp1;

use super::moves::Proposer;
use super::tour::Tour;
use crate::engine::maxplus::{Kernel, Waits};

/// Up to this many parts a record is copied when it is set. Above, only at the end of a round.
const COPY_AT_ONCE: usize = 300;

/// The work, on one core, of some moves that replay `laps` laps between them.
pub(super) fn work(moves: u64, laps: u64, joins: u64) -> u64 {
    80 * moves + laps * (12 + 3 * joins)
}

pub(super) struct Chain<'a> {
    tour: Tour<'a>,
    joins: u64,
    random: Xoshiro256PlusPlus,
    /// Moves drawn since the accounts were last taken, and before that.
    proposed: u64,
    proposed_before: u64,
    scored: u64,
    record: Waits,
    /// The order that set the record, until it is taken.
    record_kinds: Option<Vec<u32>>,
}

impl<'a> Chain<'a> {
    pub(super) fn new(kernel: &'a Kernel, start: &[u32], random: Xoshiro256PlusPlus) -> Self {
        let tour = Tour::new(kernel, start);
        let joins = kernel.joins().len() as u64;
        Self {
            record: tour.waits(),
            tour,
            joins,
            random,
            proposed: 0,
            proposed_before: 0,
            scored: 0,
            record_kinds: None,
        }
    }

    /// Does about `allowed` work at one temperature, or less if it waits only `enough`.
    pub(super) fn advance(
        &mut self,
        proposer: &Proposer,
        temperature: f64,
        allowed: u64,
        enough: Option<Waits>,
    ) {
        while work(self.proposed, self.tour.laps, self.joins) < allowed {
            self.proposed += 1;
            let Some(change) = proposer.propose(
                &self.tour,
                self.proposed_before + self.proposed,
                &mut self.random,
            ) else {
                continue;
            };
            self.scored += 1;
            let tolerance = temperature * self.random.sample::<f64, _>(Exp1);
            if self.tour.try_move(change, tolerance) && self.tour.waits() < self.record {
                let is_enough = Some(self.tour.waits()) <= enough;
                if is_enough || self.tour.len() <= COPY_AT_ONCE {
                    self.keep_record();
                }
                if is_enough {
                    return;
                }
            }
        }
        if self.tour.waits() < self.record {
            self.keep_record();
        }
    }

    fn keep_record(&mut self) {
        self.record = self.tour.waits();
        self.record_kinds = Some(self.tour.kinds());
    }

    /// The work done and the orders scored since the last call.
    pub(super) fn take_accounts(&mut self) -> (u64, u64) {
        let (proposed, laps) =
            (std::mem::take(&mut self.proposed), std::mem::take(&mut self.tour.laps));
        self.proposed_before += proposed;
        (work(proposed, laps, self.joins), std::mem::take(&mut self.scored))
    }

    /// The chain's best order, if that is new since the last call.
    pub(super) fn take_record(&mut self) -> Option<(Vec<u32>, Waits)> {
        Some((self.record_kinds.take()?, self.record))
    }
}
