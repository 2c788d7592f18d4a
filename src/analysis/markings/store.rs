//! The markings seen so far, in the order they were found, and how each was first reached.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::net::TransitionId;

/// What a marking costs beside its own bytes, the old and new table of a resize included.
const OVERHEAD: usize = 32;

/// The limit that one more marking would pass.
#[derive(Clone, Copy)]
pub(in crate::analysis) enum Full {
    Markings,
    Memory,
}

pub(in crate::analysis) struct Store {
    bytes: Vec<u8>,
    /// Where each marking starts in `bytes`, and where the last ends.
    starts: Vec<u32>,
    /// For each marking but the first, the one before it and the firing between them.
    origins: Vec<(u32, TransitionId)>,
    table: HashTable<u32>,
    most_markings: usize,
    most_bytes: usize,
}

impl Store {
    /// `most_bytes` must be below 4 GiB.
    pub(in crate::analysis) fn new(most_markings: usize, most_bytes: usize) -> Self {
        let (bytes, origins, table) = Default::default();
        Self { bytes, starts: vec![0], origins, table, most_markings, most_bytes }
    }

    pub(in crate::analysis) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// The number of `marking`, which is added unless it is known.
    pub(super) fn insert(
        &mut self,
        marking: &[u8],
        origin: Option<(usize, TransitionId)>,
    ) -> Result<usize, Full> {
        let hash = FxBuildHasher.hash_one(marking);
        if let Some(&index) = self.table.find(hash, |&index| self.get(index as usize) == marking) {
            return Ok(index as usize);
        }
        let index = self.len();
        if index == self.most_markings {
            return Err(Full::Markings);
        }
        if self.bytes.len() + marking.len() + (index + 1) * OVERHEAD > self.most_bytes {
            return Err(Full::Memory);
        }
        self.bytes.extend_from_slice(marking);
        self.starts.push(self.bytes.len() as u32);
        self.origins.extend(origin.map(|(before, transition)| (before as u32, transition)));
        let mut table = std::mem::take(&mut self.table);
        table
            .insert_unique(hash, index as u32, |&at| FxBuildHasher.hash_one(self.get(at as usize)));
        self.table = table;
        Ok(index)
    }

    /// Takes no more markings than this from now on.
    pub(in crate::analysis) fn lower_limit(&mut self, most_markings: usize) {
        self.most_markings = self.most_markings.min(most_markings.max(self.len()));
    }

    /// The firings by which a marking was first reached, from the last back to the first.
    pub(in crate::analysis) fn way_back(&self, index: usize) -> impl Iterator<Item = TransitionId> {
        let origin = |index: usize| Some(self.origins[index.checked_sub(1)?]);
        let origins =
            std::iter::successors(origin(index), move |&(before, _)| origin(before as usize));
        origins.map(|(_, transition)| transition)
    }

    /// The same from the first to the last.
    pub(in crate::analysis) fn firings_to(&self, index: usize) -> Vec<TransitionId> {
        let mut firings: Vec<_> = self.way_back(index).collect();
        firings.reverse();
        firings
    }
}
