//! Pending events, earliest first.
//!
//! They are in a heap for as long as that stays in the cache. Beyond that they go to a [`Wheel`], which
//! gives them back a batch at a time.

use std::collections::BinaryHeap;

use super::event::{Event, NEVER};
use super::wheel::Wheel;

const MOST_IN_HEAP: usize = 2048;
const BATCH: usize = 32;
const NO_EVENT: Event = Event { due: NEVER, what: 0 };

/// None in `front` is due after any in the heap, and none there after any in the wheel.
#[derive(Clone, Debug)]
pub(super) struct Agenda {
    /// The earliest event, if it was added since the last one was taken. A new event is often the
    /// next, and then it never enters the heap.
    front: Event,
    heap: BinaryHeap<Event>,
    wheel: Wheel,
    /// A checksum of all but the front, which wraps by design.
    checksum: u64,
}

impl Agenda {
    pub(super) fn new() -> Self {
        Self { front: NO_EVENT, heap: BinaryHeap::new(), wheel: Wheel::new(), checksum: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        usize::from(self.front.due != NEVER) + self.heap.len() + self.wheel.len()
    }

    /// Whether it has more than `most` events, for a `most` above what the heap holds.
    #[inline]
    pub(super) fn has_more_than(&self, most: u64) -> bool {
        self.wheel.len() > 0 && self.len() as u64 > most
    }

    /// [`NEVER`] if it is empty.
    #[inline(always)]
    pub(super) fn next_due(&self) -> u64 {
        if self.front.due != NEVER {
            return self.front.due;
        }
        self.heap.peek().map_or(self.wheel.first_due(), |event| event.due)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, mut event: Event) {
        if event.due <= self.next_due() {
            std::mem::swap(&mut self.front, &mut event);
        }
        if event.due == NEVER {
            return;
        }
        self.checksum = self.checksum.wrapping_add(event.checksum());
        if event.due >= self.wheel.first_due() {
            self.wheel.push(event);
        } else if self.heap.len() < MOST_IN_HEAP {
            self.heap.push(event);
        } else {
            self.spill(event);
        }
    }

    #[cold]
    fn spill(&mut self, event: Event) {
        self.heap.drain().chain([event]).for_each(|event| self.wheel.push(event));
    }

    /// Takes an event that is due at `now`, unless there is none outside the wheel.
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

    /// After [`pop_due`](Self::pop_due) has found nothing: whether the wheel has more.
    #[inline(always)]
    pub(super) fn needs_batch(&self, now: u64) -> bool {
        self.wheel.first_due() == now
    }

    /// Fills the empty heap from the wheel, and gives what it holds.
    pub(super) fn take_batch(&mut self) -> &[Event] {
        let mut batch = std::mem::take(&mut self.heap).into_vec();
        self.wheel.take_first(BATCH, &mut batch);
        self.heap = batch.into();
        self.heap.as_slice()
    }

    pub(super) fn events(&self) -> impl Iterator<Item = Event> {
        let front = Some(self.front).filter(|event| event.due != NEVER);
        self.heap.iter().copied().chain(front).chain(self.wheel.events())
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

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;

    use rand::RngExt;

    use super::*;
    use crate::engine::stream;

    #[test]
    fn it_gives_the_same_events_at_each_instant_as_a_heap() {
        for seed in 0..40 {
            let mut random = stream(seed, 0);
            let (mut agenda, mut heap, mut now) = (Agenda::new(), BinaryHeap::new(), 0);
            // From all ties to none, and from a small heap to a full wheel.
            let (bits, burst) = (random.random_range(1..50), 1 << random.random_range(8..15));
            for instant in 0..4000 {
                let most = if instant % 2000 == 0 { burst } else { 3 };
                for subject in 0..random.random_range(0..=most) {
                    let longest = 1u64 << random.random_range(0..=bits);
                    let event = Event::new(now + random.random_range(1..=longest), subject, 0);
                    agenda.push(event);
                    heap.push(Reverse((event.due, event.what)));
                }
                assert_eq!(agenda.len(), heap.len());
                assert!(instant % 100 > 0 || agenda.events().count() == heap.len());
                assert_eq!(agenda.next_due(), heap.peek().map_or(NEVER, |first| first.0.0));
                let Some(&Reverse((due, _))) = heap.peek() else { continue };
                let mut taken = Vec::new();
                now = due;
                while agenda.next_due() == now {
                    taken.extend(std::iter::from_fn(|| agenda.pop_due(now)).map(|it| it.what));
                    if agenda.needs_batch(now) {
                        agenda.take_batch();
                    }
                }
                taken.sort_unstable();
                for what in taken {
                    assert_eq!(heap.pop(), Some(Reverse((now, what))), "seed {seed}");
                }
            }
        }
    }
}
