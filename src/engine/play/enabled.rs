//! Which transitions can start, kept up to date as tokens move.

use super::lottery::Lottery;

/// The transitions with no unmet condition, by rank.
#[derive(Clone, Debug)]
pub(super) struct Enabled {
    unmet: Vec<u32>,
    set: RankSet,
    pub(super) lottery: Option<Lottery>,
}

impl Enabled {
    pub(super) fn new(unmet: Vec<u32>, lottery: Option<Lottery>) -> Self {
        let mut enabled = Self { set: RankSet::new(unmet.len()), unmet, lottery };
        for rank in 0..enabled.unmet.len() {
            enabled.unmet[rank] += 1;
            enabled.meet::<false>(rank);
        }
        enabled
    }

    /// One of the transition's conditions now holds.
    #[inline(always)]
    pub(super) fn meet<const LEAN: bool>(&mut self, rank: usize) {
        self.unmet[rank] -= 1;
        if self.unmet[rank] == 0 {
            self.set.insert(rank);
            if !LEAN && let Some(lottery) = &mut self.lottery {
                lottery.set_entered(rank, true);
            }
        }
    }

    /// One of the transition's conditions no longer holds.
    #[inline(always)]
    pub(super) fn unmeet(&mut self, rank: usize) {
        self.unmet[rank] += 1;
        if self.unmet[rank] == 1 {
            self.set.remove(rank);
            if let Some(lottery) = &mut self.lottery {
                lottery.set_entered(rank, false);
            }
        }
    }

    /// So many conditions of an enabled transition no longer hold, and there is no lottery.
    #[inline(always)]
    pub(super) fn reset(&mut self, rank: usize, unmet: u32) {
        self.unmet[rank] = unmet;
        if unmet > 0 {
            self.set.remove(rank);
        }
    }

    /// How many of the transition's conditions do not hold.
    #[inline]
    pub(super) fn unmet(&self, rank: usize) -> u32 {
        self.unmet[rank]
    }

    /// Passes over a transition that waits at a gate.
    pub(super) fn set_aside(&mut self, rank: usize) {
        self.set.remove(rank);
    }

    /// Undoes [`set_aside`](Self::set_aside).
    pub(super) fn restore(&mut self, rank: usize) {
        if self.unmet[rank] == 0 {
            self.set.insert(rank);
        }
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<usize> {
        self.set.first()
    }
}

/// A tree of 64-bit words in which a bit says that the word below it is not empty.
#[derive(Clone, Debug)]
struct RankSet {
    root: u64,
    /// From the leaves up. A net of at most 64 transitions has none.
    levels: Vec<Vec<u64>>,
}

impl RankSet {
    fn new(mut size: usize) -> Self {
        let mut levels = Vec::new();
        while size > 64 {
            size = size.div_ceil(64);
            levels.push(vec![0; size]);
        }
        Self { root: 0, levels }
    }

    #[inline(always)]
    fn insert(&mut self, mut at: usize) {
        for level in &mut self.levels {
            level[at / 64] |= 1 << (at % 64);
            at /= 64;
        }
        self.root |= 1 << (at % 64);
    }

    #[inline(always)]
    fn remove(&mut self, mut at: usize) {
        for level in &mut self.levels {
            level[at / 64] &= !(1 << (at % 64));
            at /= 64;
            if level[at] != 0 {
                return;
            }
        }
        self.root &= !(1 << (at % 64));
    }

    #[inline(always)]
    fn first(&self) -> Option<usize> {
        let top = (self.root != 0).then_some(self.root.trailing_zeros() as usize)?;
        let descend = |at: usize, level: &Vec<u64>| at * 64 + level[at].trailing_zeros() as usize;
        Some(self.levels.iter().rev().fold(top, descend))
    }
}
