//! A net in play, a firing at a time.

use std::sync::Arc;

use super::draw::{Random, stream};
use super::event::NEVER;
use super::halt::Halt;
use super::state::{Firing, State};
use super::wiring::{Flow, Wiring};
use crate::Time;
use crate::net::{Net, PlaceId, TransitionId, ticks};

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
    pub(super) halt: Halt,
}

impl<'net> Simulator<'net> {
    /// The net at time 0, before anything has started.
    pub fn new(net: &'net Net) -> Self {
        let wiring = Wiring::new(net);
        let state = State::new(net, &wiring);
        Self { net, wiring: Arc::new(wiring), state, halt: Halt::default() }
    }

    /// Seeds the random delays and choices. The default seed is 0.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        self.with_chance(stream(seed, 0), None)
    }

    /// Draws from `random`, and varies each entry of a delay list by up to the share `spread`.
    pub(crate) fn with_chance(mut self, random: Random, spread: Option<f64>) -> Self {
        (self.state.dice.random, self.state.dice.spread) = (random, spread);
        self
    }

    pub(crate) fn halted_by(self, halt: &Halt) -> Self {
        Self { halt: halt.clone(), ..self }
    }

    /// Before the first step, makes one initial token of `place` unusable until `time`.
    pub(crate) fn hold_back(&mut self, place: PlaceId, time: Time) {
        if time > Time::ZERO {
            let flow = Flow::new(place.index(), 1);
            self.state.take(&self.wiring, flow);
            self.state.mature_later(flow, ticks(time));
            self.state.is_lean = false;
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

    /// The tokens in a place that can be taken now.
    pub(crate) fn usable_tokens(&self, place: PlaceId) -> u64 {
        self.state.slots[place.index()].usable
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

    /// For each race, how long its timers together have run by `time`.
    pub(crate) fn timers_run(&self, time: Time) -> impl Iterator<Item = (TransitionId, Time)> {
        self.state.races.iter().flat_map(move |races| {
            self.wiring.races.iter().enumerate().map(move |(number, race)| {
                (self.wiring.nodes[race.rank].id, races.timers.time_run(number, time))
            })
        })
    }

    /// Starts the next firing, moving the clock as far as that needs. `None` is a deadlock, or that
    /// races need more timers than [`PENDING_EVENTS`](crate::limits::PENDING_EVENTS) allows.
    #[inline]
    pub fn step(&mut self) -> Option<Firing> {
        self.step_after(|_, _| {})
    }

    /// Like [`step`](Self::step), but first shows `look` the state and what is about to start.
    #[inline]
    pub(crate) fn step_after(&mut self, look: impl FnOnce(&Self, TransitionId)) -> Option<Firing> {
        if self.state.is_lean { self.step_as::<true>(look) } else { self.step_as::<false>(look) }
    }

    #[inline(always)]
    fn step_as<const LEAN: bool>(
        &mut self,
        look: impl FnOnce(&Self, TransitionId),
    ) -> Option<Firing> {
        loop {
            if let Some(rank) = self.state.choose::<LEAN>(&self.wiring) {
                look(self, self.wiring.nodes[rank].id);
                return Some(self.state.start::<LEAN>(&self.wiring, rank));
            }
            let due = Some(self.state.next_due::<LEAN>()).filter(|&due| due != NEVER)?;
            let due = self.state.within_epoch(due);
            self.state.advance::<LEAN>(&self.wiring, due);
        }
    }
}
