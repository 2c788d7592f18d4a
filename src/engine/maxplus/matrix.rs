//! Small square max-plus matrices: the longest path from each live join to each.

use super::waits::Waits;

/// Stands for "no path". It stays far below every real length when a few lengths are added to it.
const NO_PATH: i128 = i128::MIN / 4;

/// Entry (u, v) is the longest path from u to v.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Matrix {
    size: usize,
    entries: Vec<i128>,
}

impl Clone for Matrix {
    fn clone(&self) -> Self {
        Self { size: self.size, entries: self.entries.clone() }
    }

    fn clone_from(&mut self, other: &Self) {
        self.size = other.size;
        self.entries.clone_from(&other.entries);
    }
}

impl Matrix {
    pub(crate) fn identity(size: usize) -> Self {
        let mut matrix = Self { size, entries: vec![0; size * size] };
        matrix.reset();
        matrix
    }

    /// Makes it the identity.
    pub(crate) fn reset(&mut self) {
        self.entries.fill(NO_PATH);
        self.entries.iter_mut().step_by(self.size + 1).for_each(|entry| *entry = 0);
    }

    pub(crate) fn entries(&self) -> &[i128] {
        &self.entries
    }

    pub(super) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [i128]> {
        self.entries.chunks_exact_mut(self.size)
    }

    /// The longest path from each join to itself.
    pub(crate) fn diagonal(&self) -> impl Iterator<Item = i128> {
        self.entries.iter().step_by(self.size + 1).copied()
    }

    fn apply(&self, state: &[i128]) -> Vec<i128> {
        let mut next = vec![NO_PATH; self.size];
        for (row, &from) in self.entries.chunks_exact(self.size).zip(state) {
            next.iter_mut().zip(row).for_each(|(to, &length)| *to = (*to).max(from + length));
        }
        next
    }

    /// The largest mean length of a circuit, by Karp's theorem, in O(size³).
    pub(crate) fn max_cycle_mean(&self) -> Waits {
        let size = self.size;
        let mut walks = vec![vec![0; size]];
        for length in 0..size {
            walks.push(self.apply(&walks[length]));
        }
        // Every join is reached from the last one, so no walk's length is missing.
        let least_mean = |to: usize| {
            (0..size)
                .map(|k| Waits::new_raw(walks[size][to] - walks[k][to], (size - k) as i128))
                .min()
        };
        (0..size).filter_map(least_mean).max().unwrap_or_default().reduced()
    }

    /// The state after more applications than any run-in takes, counted from its last entry.
    pub(super) fn far_future(mut self, state: &[i128]) -> Vec<i128> {
        // A run-in is at most the largest length times size³, which is below 2^120.
        for _ in 0..120 {
            let mut squared: Vec<i128> =
                self.entries.chunks_exact(self.size).flat_map(|row| self.apply(row)).collect();
            let corner = squared[squared.len() - 1];
            squared.iter_mut().for_each(|length| *length = (*length - corner).max(NO_PATH));
            if squared == self.entries {
                break;
            }
            self.entries = squared;
        }
        let future = self.apply(state);
        future.iter().map(|value| value - future[self.size - 1]).collect()
    }
}
