//! Very many pending events, in buckets by the digits of their times.
//!
//! An event lies in the bucket of the highest digit in which its time differs from the `origin`,
//! which no event precedes. So the buckets are in the order of time. Only the first is ever sorted
//! further, by moving the origin into it, and an event moves at most once for each digit. Unlike a
//! heap's, those moves run straight through memory.

use super::event::{Event, NEVER};

const DIGIT_BITS: u32 = 6;
const VALUES: usize = 1 << DIGIT_BITS;
const DIGITS: usize = u64::BITS.div_ceil(DIGIT_BITS) as usize;
/// A bucket that was larger than this gives its memory back, or each would come to hold the most.
const KEPT_CAPACITY: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Wheel {
    origin: u64,
    /// By digit, then by its value. There are none until the first event.
    buckets: Vec<Bucket>,
    /// For each digit, a bit for each bucket that is not empty.
    occupied: [u64; DIGITS],
    len: usize,
    first_due: u64,
}

#[derive(Clone, Debug)]
struct Bucket {
    events: Vec<Event>,
    first_due: u64,
}

impl Wheel {
    pub(super) fn new() -> Self {
        Self { origin: 0, buckets: Vec::new(), occupied: [0; DIGITS], len: 0, first_due: NEVER }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn first_due(&self) -> u64 {
        self.first_due
    }

    pub(super) fn events(&self) -> impl Iterator<Item = Event> {
        self.buckets.iter().flat_map(|bucket| &bucket.events).copied()
    }

    /// Adds an event that is not due before any that was taken as the first.
    #[inline(never)]
    pub(super) fn push(&mut self, event: Event) {
        if self.buckets.is_empty() {
            self.buckets = vec![Bucket { events: Vec::new(), first_due: NEVER }; DIGITS * VALUES];
        }
        (self.len, self.first_due) = (self.len + 1, self.first_due.min(event.due));
        self.file(event);
    }

    /// Moves up to `most` of the earliest events to `batch`, in any order, and at least one if
    /// there is any. The clock must have reached the first.
    pub(super) fn take_first(&mut self, most: usize, batch: &mut Vec<Event>) {
        let mut room = most;
        while let Some(at) = self.first_bucket() {
            let events = &mut self.buckets[at].events;
            if events.len() <= room {
                room -= events.len();
                batch.append(events);
                self.vacate(at);
            } else if room < most {
                break;
            } else if at < VALUES {
                // These differ only in the last digit, and so are all due at once.
                batch.extend(events.drain(events.len() - room..));
                room = 0;
            } else {
                let mut events = std::mem::take(events);
                self.origin = self.first_due;
                events.drain(..).for_each(|event| self.file(event));
                self.buckets[at].events = events;
                self.vacate(at);
            }
        }
        self.len -= most - room;
        self.first_due = self.first_bucket().map_or(NEVER, |at| self.buckets[at].first_due);
    }

    #[inline(always)]
    fn file(&mut self, event: Event) {
        let digit = ((event.due ^ self.origin) | 1).ilog2() / DIGIT_BITS;
        let value = (event.due >> (digit * DIGIT_BITS)) as usize % VALUES;
        self.occupied[digit as usize] |= 1 << value;
        let bucket = &mut self.buckets[digit as usize * VALUES + value];
        bucket.first_due = bucket.first_due.min(event.due);
        bucket.events.push(event);
    }

    fn first_bucket(&self) -> Option<usize> {
        let digit = self.occupied.iter().position(|&bits| bits != 0)?;
        Some(digit * VALUES + self.occupied[digit].trailing_zeros() as usize)
    }

    fn vacate(&mut self, at: usize) {
        self.occupied[at / VALUES] &= !(1 << (at % VALUES));
        let bucket = &mut self.buckets[at];
        bucket.first_due = NEVER;
        if bucket.events.capacity() > KEPT_CAPACITY {
            bucket.events = Vec::new();
        }
    }
}
