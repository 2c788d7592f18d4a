//! The marking in hand, unpacked.

use super::packing::{self, Holding};
use super::rules::FiringRules;
use super::store::{Full, Store};
use crate::net::{Net, TransitionId};

/// Bytes of markings made, plus transitions tried, between two reports: a few milliseconds.
const WORK_PER_REPORT: usize = 1 << 20;

pub(in crate::analysis) struct Hand {
    /// Its number in the store.
    index: usize,
    /// The places that hold tokens.
    pub(in crate::analysis) marked: Vec<Holding>,
    /// The same for every place.
    pub(in crate::analysis) tokens: Vec<u64>,
    /// The marking last made from it.
    packed: Vec<u8>,
    /// Since the last report.
    work: usize,
}

impl Hand {
    pub(in crate::analysis) fn new(net: &Net) -> Self {
        let tokens = vec![0; net.places().len()];
        Self { index: 0, marked: Vec::new(), tokens, packed: Vec::new(), work: 0 }
    }

    /// Stores the initial marking, which must come first.
    pub(in crate::analysis) fn store_initial(
        &mut self,
        net: &Net,
        store: &mut Store,
    ) -> Result<usize, Full> {
        packing::pack((0..).zip(net.places().map(|(_, place)| place.tokens())), &mut self.packed);
        store.insert(&self.packed, None)
    }

    /// Whether a few milliseconds of work have been done since it last said so.
    pub(in crate::analysis) fn is_time_to_report(&mut self) -> bool {
        let is_time = self.work >= WORK_PER_REPORT;
        if is_time {
            self.work = 0;
        }
        is_time
    }

    /// Takes up a stored marking.
    pub(in crate::analysis) fn take(&mut self, store: &Store, index: usize) {
        self.marked.iter().for_each(|&(place, _)| self.tokens[place as usize] = 0);
        packing::unpack(store.get(index), &mut self.marked);
        self.marked.iter().for_each(|&(place, count)| self.tokens[place as usize] = count);
        self.index = index;
    }

    /// The transitions that it enables, in no particular order.
    pub(in crate::analysis) fn list_enabled(
        &mut self,
        rules: &FiringRules,
        enabled: &mut Vec<TransitionId>,
    ) {
        enabled.clear();
        for transition in rules.candidates(&self.marked) {
            self.work += 1;
            if rules.enables(transition, &self.tokens) {
                enabled.push(transition);
            }
        }
    }

    /// The number of the marking that an enabled transition leads to, which is stored if it is new.
    #[inline]
    pub(in crate::analysis) fn fire(
        &mut self,
        transition: TransitionId,
        rules: &FiringRules,
        store: &mut Store,
    ) -> Result<usize, Full> {
        let changes = rules.changes(transition);
        if changes.is_empty() {
            return Ok(self.index);
        }
        packing::pack_changed(&self.marked, changes, &mut self.packed);
        self.work += self.packed.len();
        store.insert(&self.packed, Some((self.index, transition)))
    }
}
