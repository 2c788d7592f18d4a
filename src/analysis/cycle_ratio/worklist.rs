//! A set of nodes that gives them back in rising order.

const BITS: usize = u64::BITS as usize;

/// A bit for each node, and above those a bit for each word in use, so a pass over few nodes of a
/// large graph is short.
pub(super) struct Worklist {
    words: Vec<u64>,
    used: Vec<u64>,
}

impl Worklist {
    /// Holds every node below `count`.
    pub(super) fn full(count: usize) -> Self {
        let ones = |count: usize| {
            let word = |at: usize| u64::MAX >> BITS.saturating_sub(count - at * BITS);
            (0..count.div_ceil(BITS)).map(word).collect()
        };
        Self { words: ones(count), used: ones(count.div_ceil(BITS)) }
    }

    #[inline]
    pub(super) fn insert(&mut self, node: u32) {
        let word = node as usize / BITS;
        self.words[word] |= 1 << (node as usize % BITS);
        self.used[word / BITS] |= 1 << (word % BITS);
    }

    /// Removes the lowest node that is at least `from`.
    #[inline]
    pub(super) fn take_from(&mut self, from: u32) -> Option<u32> {
        let mut word = from as usize / BITS;
        let mut bits = self.words.get(word)? & (u64::MAX << (from as usize % BITS));
        if bits == 0 {
            word = self.used_from(word + 1)?;
            bits = self.words[word];
        }
        let bit = bits.trailing_zeros() as usize;
        self.words[word] &= !(1 << bit);
        self.used[word / BITS] &= !(u64::from(self.words[word] == 0) << (word % BITS));
        Some((word * BITS + bit) as u32)
    }

    fn used_from(&self, word: usize) -> Option<usize> {
        let mut at = word / BITS;
        let mut bits = self.used.get(at)? & (u64::MAX << (word % BITS));
        while bits == 0 {
            at += 1;
            bits = *self.used.get(at)?;
        }
        Some(at * BITS + bits.trailing_zeros() as usize)
    }
}
