//! Lists of different lengths, end to end.

use std::ops::Range;

pub(super) struct FlatRows<T> {
    starts: Vec<u32>,
    /// Those after the last whole row are the start of the next.
    pub(super) items: Vec<T>,
}

impl<T> FlatRows<T> {
    pub(super) fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    /// Ends a row, which holds the items pushed since the last one and then these.
    pub(super) fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.starts.push(self.items.len() as u32);
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a row is among the items.
    #[inline]
    pub(super) fn span(&self, row: usize) -> Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    #[inline]
    pub(super) fn get(&self, row: usize) -> &[T] {
        &self.items[self.span(row)]
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.items[..])
    }
}
