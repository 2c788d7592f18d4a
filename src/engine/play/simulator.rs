//! The token game: choose a transition, start it, and move the clock when none is enabled.

use std::sync::Arc;

use super::agenda::{Agenda, Event};
use super::crowds::Crowds;
use super::draw::{Random, Sampler, stream};
use super::enabled::Enabled;
use super::lottery::Lottery;
use super::wiring::{Duration, Flow, Slot, Wiring};
use crate::Time;
use crate::net::{Net, PlaceId, TransitionId, ticks};

/// The clock counts in 64 bits from an epoch, which moves up when the count passes this.
const EPOCH_LENGTH: u64 = 1 << 62;

/// One firing of a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Firing {
    /// What fires.
    pub transition: TransitionId,
    /// How many firings of this transition started before it.
    pub number: u64,
    /// When it takes its inputs.
    pub start: Time,
    /// When it gives its outputs.
    pub finish: Time,
}

/// A net in play.
///
/// At one instant, everything due is applied first. Then one enabled transition starts: the highest
/// priority, then the first in the net, or a weighted draw if that one has a weight. This repeats
/// until none is enabled, so a firing with no delay finishes before the next choice.
#[derive(Clone, Debug)]
pub struct Simulator<'net> {
    pub(super) net: &'net Net,
    pub(super) wiring: Arc<Wiring>,
    pub(super) state: State,
}

#[derive(Clone, Debug)]
pub(super) struct State {
    epoch: i128,
    pub(super) now: u64,
    pub(super) slots: Vec<Slot>,
    pub(super) agenda: Agenda,
    /// The next entry of each delay list.
    pub(super) cursors: Vec<usize>,
    /// Firings started, by rank.
    pub(super) starts: Vec<u64>,
    pub(super) firings: u64,
    /// How often chance has decided something.
    pub(super) draws: u64,
    enabled: Enabled,
    crowds: Crowds,
    /// No place is crowded and no transition has a weight, so the first enabled one starts.
    is_plain: bool,
    random: Random,
    /// The share by which entries of delay lists vary.
    spread: Option<f64>,
}

impl<'net> Simulator<'net> {
    /// The net at time 0, before anything has started.
    pub fn new(net: &'net Net) -> Self {
        let wiring = Wiring::new(net);
        let mut unmet = vec![0; wiring.nodes.len()];
        for slot in &wiring.slots {
            for watcher in slot.watchers.of(&wiring.watchers).iter().filter(|w| !w.is_gate) {
                let holds = (slot.usable >= watcher.threshold.into()) != watcher.inhibits;
                unmet[watcher.listener as usize] += u32::from(!holds);
            }
        }
        let lottery = Lottery::new(net, &wiring);
        let state = State {
            epoch: 0,
            now: 0,
            slots: wiring.slots.clone(),
            agenda: Agenda::new(),
            cursors: vec![0; wiring.lists.len()],
            starts: vec![0; wiring.nodes.len()],
            firings: 0,
            draws: 0,
            is_plain: lottery.is_none() && wiring.gates.is_empty(),
            enabled: Enabled::new(unmet, lottery),
            crowds: Crowds::new(&wiring),
            random: stream(0, 0),
            spread: None,
        };
        Self { net, wiring: Arc::new(wiring), state }
    }

    /// Seeds the random delays and choices. The default seed is 0.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        self.with_chance(stream(seed, 0), None)
    }

    /// Draws from `random`, and varies each entry of a delay list by up to the share `spread`.
    pub(crate) fn with_chance(mut self, random: Random, spread: Option<f64>) -> Self {
        (self.state.random, self.state.spread) = (random, spread);
        self
    }

    /// Before the first step, makes one initial token of `place` unusable until `time`.
    pub(crate) fn hold_back(&mut self, place: PlaceId, time: Time) {
        if time > Time::ZERO {
            let flow = Flow::new(place.index(), 1);
            self.state.take(&self.wiring, flow);
            self.state.mature_later(flow, ticks(time));
        }
    }

    /// The time on the clock.
    #[inline]
    pub fn now(&self) -> Time {
        self.state.time(self.state.now)
    }

    /// The tokens in a place, with those that still wait out its delay.
    ///
    /// # Panics
    /// If the id comes from another, larger net.
    pub fn tokens(&self, place: PlaceId) -> u64 {
        let slot = &self.state.slots[place.index()];
        slot.usable.saturating_add(slot.maturing)
    }

    /// The most tokens that a place has held.
    pub(crate) fn peak(&self, place: PlaceId) -> u64 {
        self.state.slots[place.index()].peak
    }

    /// How many firings have started.
    #[inline]
    pub fn firings(&self) -> u64 {
        self.state.firings
    }

    /// The firings under way, each with its finishing time.
    pub(crate) fn under_way(&self) -> impl Iterator<Item = (TransitionId, Time)> {
        let finishes = self.state.agenda.events().filter(|event| event.tokens() == 0);
        finishes.map(|event| (self.wiring.nodes[event.subject()].id, self.state.time(event.due)))
    }

    /// Starts the next firing, moving the clock as far as that needs. `None` is a deadlock.
    #[inline]
    pub fn step(&mut self) -> Option<Firing> {
        loop {
            if let Some(rank) = self.state.choose(&self.wiring) {
                return Some(self.state.start(&self.wiring, rank));
            }
            let due = self.state.agenda.next_due()?;
            self.state.advance(&self.wiring, due);
        }
    }
}

impl State {
    #[inline]
    pub(super) fn time(&self, clock: u64) -> Time {
        Time::from_ticks(self.epoch + i128::from(clock))
    }

    /// The transition to start next at this instant.
    #[inline]
    pub(super) fn choose(&mut self, wiring: &Wiring) -> Option<usize> {
        if self.is_plain { self.enabled.first() } else { self.choose_with_care(wiring) }
    }

    fn choose_with_care(&mut self, wiring: &Wiring) -> Option<usize> {
        let Self { enabled, crowds, slots, .. } = self;
        let first = loop {
            while crowds.release(enabled.first().unwrap_or(usize::MAX), wiring, slots, enabled) {}
            let first = enabled.first()?;
            if crowds.admit(first, wiring, slots, enabled) {
                break first;
            }
        };
        let Some(last) = enabled.lottery.as_ref().and_then(|lottery| lottery.last_rival(first))
        else {
            return Some(first);
        };
        while crowds.release(last, wiring, slots, enabled) {}
        while let Some(drawn) =
            enabled.lottery.as_ref().and_then(|l| l.draw(first, &mut self.random))
        {
            self.draws += 1;
            if crowds.admit(drawn, wiring, slots, enabled) {
                return Some(drawn);
            }
        }
        Some(first)
    }

    #[inline(always)]
    pub(super) fn start(&mut self, wiring: &Wiring, rank: usize) -> Firing {
        let node = &wiring.nodes[rank];
        for &flow in node.inputs.of(&wiring.inputs) {
            self.take(wiring, flow);
        }
        let due = self.now + self.delay(wiring, node.duration);
        if due == self.now {
            self.finish(wiring, rank);
        } else {
            self.agenda.push(Event::new(due, rank as u32, 0));
        }
        let number = self.starts[rank];
        self.starts[rank] += 1;
        self.firings += 1;
        Firing { transition: node.id, number, start: self.time(self.now), finish: self.time(due) }
    }

    #[inline(always)]
    fn delay(&mut self, wiring: &Wiring, duration: Duration) -> u64 {
        let sampler = match duration {
            Duration::Fixed(delay) => return delay,
            Duration::Random(sampler) => wiring.samplers[sampler as usize],
            Duration::List(list) => {
                let (entries, cursor) =
                    (&wiring.lists[list as usize], &mut self.cursors[list as usize]);
                let entry = entries[*cursor];
                *cursor = if *cursor + 1 == entries.len() { 0 } else { *cursor + 1 };
                match self.spread {
                    Some(share) if entry > 0 => Sampler::around(entry, share),
                    _ => return entry,
                }
            }
        };
        self.draws += 1;
        sampler.draw(&mut self.random)
    }

    /// Moves the clock to `due`, the time of the next event, and applies everything due then.
    #[inline(always)]
    pub(super) fn advance(&mut self, wiring: &Wiring, due: u64) {
        self.now = due;
        if due > EPOCH_LENGTH {
            self.agenda.shift(due);
            (self.epoch, self.now) = (self.epoch + i128::from(due), 0);
        }
        while let Some(event) = self.agenda.pop_due(self.now) {
            if event.tokens() == 0 {
                self.finish(wiring, event.subject());
            } else {
                self.slots[event.subject()].maturing -= u64::from(event.tokens());
                self.give(wiring, Flow::new(event.subject(), event.tokens()));
            }
        }
    }

    #[inline(always)]
    fn finish(&mut self, wiring: &Wiring, rank: usize) {
        for &flow in wiring.nodes[rank].outputs.of(&wiring.outputs) {
            let slot = &mut self.slots[flow.place as usize];
            if flow.sole_reader != Flow::SHARED {
                slot.usable += 1;
                slot.peak = slot.peak.max(slot.usable);
                if slot.usable == 1 {
                    self.enabled.meet(flow.sole_reader as usize);
                }
                continue;
            }
            slot.peak =
                slot.peak.max(slot.usable.saturating_add(slot.maturing + u64::from(flow.weight)));
            match slot.delay {
                0 => self.give(wiring, flow),
                delay => self.mature_later(flow, delay),
            }
        }
    }

    fn mature_later(&mut self, flow: Flow, delay: u64) {
        self.slots[flow.place as usize].maturing += u64::from(flow.weight);
        self.agenda.push(Event::new(self.now + delay, flow.place, flow.weight));
    }

    fn give(&mut self, wiring: &Wiring, flow: Flow) {
        let slot = &mut self.slots[flow.place as usize];
        let before = slot.usable;
        slot.usable = before.saturating_add(flow.weight.into());
        self.announce::<true>(wiring, flow, before);
    }

    #[inline(always)]
    fn take(&mut self, wiring: &Wiring, flow: Flow) {
        let slot = &mut self.slots[flow.place as usize];
        slot.usable -= u64::from(flow.weight);
        let after = slot.usable;
        if flow.sole_reader == Flow::SHARED {
            self.announce::<false>(wiring, flow, after);
        } else if after == 0 {
            self.enabled.unmeet(flow.sole_reader as usize);
        }
    }

    /// Tells the place's watchers that its tokens rose from `low`, or fell to it, by the weight.
    #[inline(never)]
    fn announce<const ROSE: bool>(&mut self, wiring: &Wiring, flow: Flow, low: u64) {
        for watcher in self.slots[flow.place as usize].watchers.of(&wiring.watchers) {
            let threshold = u64::from(watcher.threshold);
            if low < threshold && threshold - low <= flow.weight.into() {
                let listener = watcher.listener as usize;
                match (watcher.is_gate, ROSE != watcher.inhibits) {
                    (false, true) => self.enabled.meet(listener),
                    (false, false) => self.enabled.unmeet(listener),
                    (true, true) => self.crowds.open(listener),
                    (true, false) => {}
                }
            }
        }
    }
}
