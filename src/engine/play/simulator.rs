//! The token game: choose a transition, start it, and move the clock when none is enabled.

use std::sync::Arc;

use super::agenda::{Agenda, Event};
use super::crowds::Crowds;
use super::dice::Dice;
use super::draw::{Random, stream};
use super::enabled::Enabled;
use super::lottery::Lottery;
use super::races::Races;
use super::wiring::{Duration, Flow, Slot, Wiring};
use crate::Time;
use crate::net::{Net, PlaceId, TransitionId, ticks};

/// The clock counts in 64 bits from an epoch, which moves up when the count passes this.
const EPOCH_LENGTH: u64 = 1 << 62;

/// One firing of a transition. That of a race starts and finishes when its timer runs out.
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
    /// Firings started, by rank.
    pub(super) starts: Vec<u64>,
    pub(super) firings: u64,
    pub(super) dice: Dice,
    pub(super) races: Option<Box<Races>>,
    enabled: Enabled,
    /// Its readers are the ranks.
    crowds: Crowds,
    /// No place is crowded, and no transition races or has a weight, so the first enabled starts.
    is_plain: bool,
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
        // A race waits for one thing: that a timer runs out.
        wiring.races.iter().for_each(|race| unmet[race.rank] = 1);
        let (lottery, races) = (Lottery::new(net, &wiring), Races::new(net, &wiring));
        let state = State {
            epoch: 0,
            now: 0,
            slots: wiring.slots.clone(),
            agenda: Agenda::new(),
            starts: vec![0; wiring.nodes.len()],
            firings: 0,
            dice: Dice::new(&wiring),
            is_plain: lottery.is_none() && races.is_none() && wiring.gates.is_empty(),
            races: races.map(Box::new),
            enabled: Enabled::new(unmet, lottery),
            crowds: Crowds::new(&wiring, wiring.nodes.len()),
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
        (self.state.dice.random, self.state.dice.spread) = (random, spread);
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

    /// For each race, how long its timers together have run by `time`. An exponential one has none.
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
        loop {
            if let Some(rank) = self.state.choose(&self.wiring) {
                look(self, self.wiring.nodes[rank].id);
                return Some(self.state.start(&self.wiring, rank));
            }
            let due = self.state.next_due()?;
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
        if self.races.is_none() {
            return self.choose_enabled(wiring);
        }
        self.settle(wiring);
        if self.is_overrun() {
            return None;
        }
        let now = self.time(self.now);
        self.choose_enabled(wiring).or_else(|| self.races.as_mut()?.winner(now, &mut self.dice))
    }

    #[inline(always)]
    fn choose_enabled(&mut self, wiring: &Wiring) -> Option<usize> {
        let first = if wiring.gates.is_empty() {
            self.enabled.first()
        } else {
            self.first_admitted(wiring)
        }?;
        let Some(lottery) = &mut self.enabled.lottery else { return Some(first) };
        Some(lottery.draw(first, wiring, &self.slots, &mut self.dice))
    }

    /// The first enabled transition whose gates are all open.
    fn first_admitted(&mut self, wiring: &Wiring) -> Option<usize> {
        let Self { enabled, crowds, slots, .. } = self;
        loop {
            while let Some(rank) =
                crowds.release(enabled.first().unwrap_or(usize::MAX), wiring, slots)
            {
                enabled.restore(rank);
            }
            let Some(first) = enabled.first() else { break };
            if crowds.admit(first, wiring.gates_of(first), wiring, slots) {
                return Some(first);
            }
            enabled.set_aside(first);
        }
        // Otherwise the gates that opened would pile up for as long as nothing is drawn.
        enabled.lottery.iter_mut().for_each(|lottery| lottery.release(usize::MAX, wiring, slots));
        None
    }

    /// Brings the races' timers up to date with the marking and the clock.
    pub(super) fn settle(&mut self, wiring: &Wiring) {
        let now = self.time(self.now);
        if let Some(races) = &mut self.races {
            races.settle(now, wiring, &self.slots, &mut self.enabled, &mut self.dice);
        }
    }

    /// Whether races have needed more timers than may be pending.
    pub(super) fn is_overrun(&self) -> bool {
        self.races.as_ref().is_some_and(|races| races.timers.is_overrun())
    }

    /// When the next thing happens, once there is nothing to [`choose`](Self::choose).
    #[inline(always)]
    pub(super) fn next_due(&self) -> Option<u64> {
        self.races
            .as_ref()
            .map_or_else(|| self.agenda.next_due(), |races| self.next_due_with(races))
    }

    #[inline(never)]
    fn next_due_with(&self, races: &Races) -> Option<u64> {
        let timer = races.next_due().map(|due| (due.ticks() - self.epoch) as u64);
        self.agenda.next_due().into_iter().chain(timer).min().filter(|_| !self.is_overrun())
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
        match duration {
            Duration::Fixed(delay) => delay,
            Duration::Race(race) => {
                self.use_timer(wiring, race as usize);
                0
            }
            Duration::Random(_) => self.dice.delay(wiring, duration),
            Duration::List(_) => {
                let delay = self.dice.delay(wiring, duration);
                self.dice.use_up(wiring, duration);
                delay
            }
        }
    }

    #[inline(never)]
    fn use_timer(&mut self, wiring: &Wiring, race: usize) {
        let now = self.time(self.now);
        self.races.iter_mut().for_each(|races| races.fire(race, now, &mut self.enabled));
        self.dice.use_up(wiring, wiring.races[race].timer);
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
        if let Some(races) = &mut self.races {
            races.touch(flow.place as usize);
        }
        for watcher in self.slots[flow.place as usize].watchers.of(&wiring.watchers) {
            let threshold = u64::from(watcher.threshold);
            if low < threshold && threshold - low <= flow.weight.into() {
                let listener = watcher.listener as usize;
                match (watcher.is_gate, ROSE != watcher.inhibits) {
                    (false, true) => self.enabled.meet(listener),
                    (false, false) => self.enabled.unmeet(listener),
                    (true, true) => {
                        self.crowds.open(listener);
                        self.enabled.lottery.iter_mut().for_each(|it| it.crowds.open(listener));
                    }
                    (true, false) => {}
                }
            }
        }
    }
}
