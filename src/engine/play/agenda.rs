//! Pending events, earliest first.
//!
//! The next few are in a sorted list, which for most nets is all of them. The rest wait in a
//! [`Wheel`]. Everything due at one instant is applied before anything starts, so ties need no order.

use std::cmp::Reverse;

use super::event::Event;
use super::wheel::Wheel;

/// The events that come from the wheel at once, and those at which the list goes back there.
const BATCH: usize = 24;
const MOST_SOON: usize = 2 * BATCH;

#[derive(Clone, Debug)]
pub(super) struct Agenda {
    /// The earliest last. None is due after any in `later`.
    soon: Vec<Event>,
    later: Wheel,
    /// A checksum of all, which wraps by design.
    checksum: u64,
}

impl Agenda {
    pub(super) fn new() -> Self {
        Self { soon: Vec::new(), later: Wheel::new(), checksum: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.soon.len() + self.later.len()
    }

    /// [`NEVER`](super::event::NEVER) if it is empty.
    #[inline]
    pub(super) fn next_due(&self) -> u64 {
        self.soon.last().map_or(self.later.first_due(), |event| event.due)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, event: Event) {
        self.checksum = self.checksum.wrapping_add(event.checksum());
        if event.due >= self.later.first_due() {
            return self.later.push(event);
        } else if self.soon.len() == MOST_SOON {
            return self.spill(event);
        }
        self.soon.push(event);
        let soon = &mut self.soon[..];
        for at in (1..soon.len()).rev() {
            if soon[at - 1].due >= event.due {
                break;
            }
            (soon[at], soon[at - 1]) = (soon[at - 1], event);
        }
    }

    #[cold]
    fn spill(&mut self, event: Event) {
        self.soon.drain(..).chain([event]).for_each(|event| self.later.push(event));
    }

    /// Takes an event that is due at `now`, if the list has one.
    #[inline(always)]
    pub(super) fn pop_due(&mut self, now: u64) -> Option<Event> {
        let event = self.soon.pop_if(|event| event.due == now)?;
        self.checksum = self.checksum.wrapping_sub(event.checksum());
        Some(event)
    }

    /// After [`pop_due`](Self::pop_due) has found nothing: whether the wheel has more.
    #[inline(always)]
    pub(super) fn needs_batch(&self, now: u64) -> bool {
        self.later.first_due() == now
    }

    /// Fills the empty list from the wheel, and gives it.
    pub(super) fn take_batch(&mut self) -> &[Event] {
        self.later.take_first(BATCH, &mut self.soon);
        self.soon.sort_unstable_by_key(|event| Reverse(event.due));
        &self.soon
    }

    pub(super) fn events(&self) -> impl Iterator<Item = Event> {
        self.soon.iter().copied().chain(self.later.events())
    }

    /// A number that is the same for agendas with the same time left on the same events.
    #[inline]
    pub(super) fn signature(&self, now: u64) -> u64 {
        self.checksum.wrapping_sub(now.wrapping_mul(self.len() as u64))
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
    use std::collections::BinaryHeap;

    use rand::RngExt;

    use super::*;
    use crate::engine::play::event::NEVER;
    use crate::engine::stream;

    #[test]
    fn it_gives_the_same_events_at_each_instant_as_a_heap() {
        for seed in 0..200 {
            let mut random = stream(seed, 0);
            let (mut agenda, mut heap, mut now) = (Agenda::new(), BinaryHeap::new(), 0);
            // From all ties to none, and from a short list to a full wheel.
            let (bits, burst) = (random.random_range(1..50), 1 << random.random_range(1..10));
            for instant in 0..400 {
                let most = if instant % 100 == 0 { burst } else { 3 };
                for subject in 0..random.random_range(0..=most) {
                    let longest = 1u64 << random.random_range(0..=bits);
                    let event = Event::new(now + random.random_range(1..=longest), subject, 0);
                    agenda.push(event);
                    heap.push(Reverse((event.due, event.what)));
                }
                assert_eq!((agenda.len(), agenda.events().count()), (heap.len(), heap.len()));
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
