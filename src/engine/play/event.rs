//! Something that will happen.

use std::cmp::Ordering;

/// The time of an event that there is not.
pub(super) const NEVER: u64 = u64::MAX;

/// A firing that will finish, or tokens that will become usable.
// Two words, so that it travels in two registers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub(super) due: u64,
    /// The tokens in the upper half, and the subject in the lower.
    pub(super) what: u64,
}

// The earliest is the greatest, for a heap. Everything due at one instant is applied before anything
// starts, so ties need no order.
impl Ord for Event {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.due.cmp(&self.due)
    }
}

impl PartialOrd for Event {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Event {
    fn eq(&self, other: &Self) -> bool {
        self.due == other.due
    }
}

impl Eq for Event {}

impl Event {
    #[inline]
    pub(super) fn new(due: u64, subject: u32, tokens: u32) -> Self {
        Self { due, what: u64::from(tokens) << 32 | u64::from(subject) }
    }

    /// A transition's rank if there are no tokens, else a place.
    #[inline]
    pub(super) fn subject(self) -> usize {
        self.what as u32 as usize
    }

    #[inline]
    pub(super) fn tokens(self) -> u32 {
        (self.what >> 32) as u32
    }

    #[inline]
    pub(super) fn checksum(self) -> u64 {
        self.due.wrapping_add(self.what << 24)
    }
}
