//! Something that will happen.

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
