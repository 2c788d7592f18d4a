//! Pending events, earliest first.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// A firing that will finish, or tokens that will become usable.
// Two words, so that it travels in two registers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub(super) due: u64,
    /// The tokens in the upper half, and the subject in the lower.
    pub(super) what: u64,
}

// Everything due at one instant is applied before anything starts, so ties need no order.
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

const NEVER: u64 = u64::MAX;
const NO_EVENT: Event = Event { due: NEVER, what: 0 };

#[derive(Clone, Debug)]
pub(super) struct Agenda {
    /// The earliest event, if it was added since the last one was taken. A new event is often the
    /// next, and then it never enters the heap.
    front: Event,
    heap: BinaryHeap<Event>,
    /// A checksum of the heap, which wraps by design.
    checksum: u64,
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
    fn checksum(self) -> u64 {
        self.due.wrapping_add(self.what << 24)
    }
}

impl Agenda {
    pub(super) fn new() -> Self {
        Self { front: NO_EVENT, heap: BinaryHeap::new(), checksum: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.heap.len() + usize::from(self.front.due != NEVER)
    }

    #[inline]
    pub(super) fn next_due(&self) -> Option<u64> {
        if self.front.due != NEVER {
            Some(self.front.due)
        } else {
            self.heap.peek().map(|event| event.due)
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, mut event: Event) {
        if self.next_due().is_none_or(|due| event.due <= due) {
            std::mem::swap(&mut self.front, &mut event);
        }
        if event.due != NEVER {
            self.checksum = self.checksum.wrapping_add(event.checksum());
            self.heap.push(event);
        }
    }

    /// Takes an event that is due at `now`, if there is one.
    #[inline(always)]
    pub(super) fn pop_due(&mut self, now: u64) -> Option<Event> {
        if self.front.due == now {
            return Some(std::mem::replace(&mut self.front, NO_EVENT));
        }
        self.heap.peek().filter(|event| event.due == now)?;
        let event = self.heap.pop()?;
        self.checksum = self.checksum.wrapping_sub(event.checksum());
        Some(event)
    }

    pub(super) fn events(&self) -> impl Iterator<Item = Event> {
        self.heap.iter().copied().chain(Some(self.front).filter(|event| event.due != NEVER))
    }

    /// A number that is the same for agendas with the same time left on the same events.
    #[inline]
    pub(super) fn signature(&self, now: u64) -> u64 {
        let front = if self.front.due == NEVER { 0 } else { self.front.checksum() };
        self.checksum.wrapping_add(front).wrapping_sub(now.wrapping_mul(self.len() as u64))
    }

    /// Makes every event due `ticks` earlier.
    #[cold]
    pub(super) fn shift(&mut self, ticks: u64) {
        let old = std::mem::replace(self, Self::new());
        old.events().for_each(|event| self.push(Event { due: event.due - ticks, ..event }));
    }
}
