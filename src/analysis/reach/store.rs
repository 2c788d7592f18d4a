//! The markings seen so far, in the order they were found, and how each was first reached.

use std::hash::BuildHasher;
use std::ops::ControlFlow::{self, Break, Continue};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::ReachEnd;
use crate::net::TransitionId;

/// What a marking costs beside its own bytes, the old and new table of a resize included.
const OVERHEAD: usize = 32;

pub(super) struct Store {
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
    pub(super) fn new(most_markings: usize, most_bytes: usize) -> Self {
        let (bytes, origins, table) = Default::default();
        Self { bytes, starts: vec![0], origins, table, most_markings, most_bytes }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// Adds `marking` unless it is known, or breaks with the limit that this would pass.
    pub(super) fn insert(
        &mut self,
        marking: &[u8],
        origin: Option<(usize, TransitionId)>,
    ) -> ControlFlow<ReachEnd> {
        let hash = FxBuildHasher.hash_one(marking);
        if self.table.find(hash, |&index| self.get(index as usize) == marking).is_some() {
            return Continue(());
        }
        let index = self.len();
        if index == self.most_markings {
            return Break(ReachEnd::MarkingLimit);
        }
        if self.bytes.len() + marking.len() + (index + 1) * OVERHEAD > self.most_bytes {
            return Break(ReachEnd::MemoryLimit);
        }
        self.bytes.extend_from_slice(marking);
        self.starts.push(self.bytes.len() as u32);
        self.origins.extend(origin.map(|(before, transition)| (before as u32, transition)));
        let mut table = std::mem::take(&mut self.table);
        table
            .insert_unique(hash, index as u32, |&at| FxBuildHasher.hash_one(self.get(at as usize)));
        self.table = table;
        Continue(())
    }

    /// The firings by which a marking was first reached.
    pub(super) fn firings_to(&self, mut index: usize) -> Vec<TransitionId> {
        let mut firings = Vec::new();
        while index > 0 {
            let (before, transition) = self.origins[index - 1];
            firings.push(transition);
            index = before as usize;
        }
        firings.reverse();
        firings
    }
}
