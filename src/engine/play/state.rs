//! The token game: choose a transition, start it, and move the clock when none is enabled.
//!
//! Its steps are compiled twice. With `LEAN` they leave out what a [lean](State::is_lean) net never needs.

use std::hint::black_box;

use super::agenda::Agenda;
use super::crowds::Crowds;
use super::dice::Dice;
use super::enabled::Enabled;
use super::event::{Event, NEVER};
use super::lottery::Lottery;
use super::races::Races;
use super::wiring::{Duration, Flow, Slot, Wiring};
use crate::Time;
use crate::net::{Net, TransitionId};

/// The clock counts in 64 bits from an epoch, which moves up when the count reaches this.
const EPOCH_LENGTH: u64 = 1 << 62;
/// A net of more transitions than this does not stay in a core's own cache.
const CACHED_TRANSITIONS: usize = 4096;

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
    /// Beyond that, every arc has a [sole reader](Flow::sole_reader), as in most marked graphs.
    pub(super) is_lean: bool,
}

impl State {
    pub(super) fn new(net: &Net, wiring: &Wiring) -> Self {
        let mut unmet = vec![0; wiring.nodes.len()];
        for slot in &wiring.slots {
            for watcher in slot.watchers.of(&wiring.watchers).iter().filter(|w| !w.is_gate) {
                let holds = (slot.usable >= watcher.threshold.into()) != watcher.inhibits;
                unmet[watcher.listener as usize] += u32::from(!holds);
            }
        }
        // A race waits for one thing: that a timer runs out.
        wiring.races.iter().for_each(|race| unmet[race.rank] = 1);
        let (lottery, races) = (Lottery::new(net, wiring), Races::new(net, wiring));
        let is_plain = lottery.is_none() && races.is_none() && wiring.gates.is_empty();
        let mut flows = wiring.inputs.iter().chain(&wiring.outputs);
        Self {
            epoch: 0,
            now: 0,
            slots: wiring.slots.clone(),
            agenda: Agenda::new(),
            starts: vec![0; wiring.nodes.len()],
            firings: 0,
            dice: Dice::new(wiring),
            is_plain,
            is_lean: is_plain && flows.all(|flow| flow.sole_reader != Flow::SHARED),
            races: races.map(Box::new),
            enabled: Enabled::new(unmet, lottery),
            crowds: Crowds::new(wiring, wiring.nodes.len()),
        }
    }

    #[inline]
    pub(super) fn time(&self, clock: u64) -> Time {
        Time::from_ticks(self.epoch + i128::from(clock))
    }

    /// The transition to start next at this instant.
    #[inline(always)]
    pub(super) fn choose<const LEAN: bool>(&mut self, wiring: &Wiring) -> Option<usize> {
        if LEAN || self.is_plain { self.enabled.first() } else { self.choose_with_care(wiring) }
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

    /// When the next thing happens, once there is nothing to [`choose`](Self::choose), or [`NEVER`].
    #[inline(always)]
    pub(super) fn next_due<const LEAN: bool>(&self) -> u64 {
        match &self.races {
            Some(races) if !LEAN => self.next_due_with(races),
            _ => self.agenda.next_due(),
        }
    }

    #[inline(never)]
    fn next_due_with(&self, races: &Races) -> u64 {
        let timer = races.next_due().map_or(NEVER, |due| (due.ticks() - self.epoch) as u64);
        if self.is_overrun() { NEVER } else { self.agenda.next_due().min(timer) }
    }

    /// The clock's count at `time`, or at the end of the epoch if that comes first.
    pub(super) fn clock_at(&self, time: Time) -> u64 {
        (time.ticks() - self.epoch).clamp(0, EPOCH_LENGTH.into()) as u64
    }

    /// The count to [`advance`](Self::advance) to, with a new epoch begun there if one is needed.
    #[inline]
    pub(super) fn within_epoch(&mut self, due: u64) -> u64 {
        if due < EPOCH_LENGTH {
            return due;
        }
        self.agenda.shift(due);
        self.epoch += i128::from(due);
        0
    }

    #[inline(always)]
    pub(super) fn start<const LEAN: bool>(&mut self, wiring: &Wiring, rank: usize) -> Firing {
        let node = &wiring.nodes[rank];
        let inputs = node.inputs.of(&wiring.inputs);
        if LEAN {
            // It is the one reader of each input, so nothing has to be looked up.
            let emptied = inputs.iter().map(|flow| {
                let usable = &mut self.slots[flow.place as usize].usable;
                *usable -= 1;
                u32::from(*usable == 0)
            });
            let emptied = emptied.sum();
            self.enabled.reset(rank, emptied);
        } else {
            inputs.iter().for_each(|&flow| self.take(wiring, flow));
        }
        let due = self.now + self.delay(wiring, node.duration);
        if due == self.now {
            self.finish::<LEAN>(wiring, rank);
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
        // Comparisons for the commonest cases, where a full match would jump through a table.
        if let Duration::Fixed(delay) = duration {
            delay
        } else if let Duration::Race(race) = duration {
            self.use_timer(wiring, race as usize);
            0
        } else {
            let delay = self.dice.delay(wiring, duration);
            self.dice.use_up(wiring, duration);
            delay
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
    pub(super) fn advance<const LEAN: bool>(&mut self, wiring: &Wiring, due: u64) {
        self.now = due;
        loop {
            while let Some(event) = self.agenda.pop_due(due) {
                if LEAN || event.tokens() == 0 {
                    self.finish::<LEAN>(wiring, event.subject());
                } else {
                    self.slots[event.subject()].maturing -= u64::from(event.tokens());
                    self.give(wiring, Flow::new(event.subject(), event.tokens()));
                }
            }
            if !self.agenda.needs_batch(due) {
                return;
            }
            self.take_batch(wiring);
        }
    }

    /// In a large net, each load that a firing needs waits for the one before, and misses the
    /// cache. So the loads of a whole batch are made here first, in stages, where they overlap.
    #[inline(never)]
    fn take_batch(&mut self, wiring: &Wiring) {
        let batch = self.agenda.take_batch();
        if wiring.nodes.len() <= CACHED_TRANSITIONS {
            return;
        }
        let finishes = batch.iter().filter(|event| event.tokens() == 0);
        let outputs =
            finishes.map(|event| wiring.nodes[event.subject()].outputs.of(&wiring.outputs));
        let flows = outputs.clone().filter_map(<[Flow]>::first);
        let readers = flows.clone().map(|flow| flow.sole_reader as usize);
        let readers = readers.filter(|&rank| rank < wiring.nodes.len());
        black_box(outputs.map(<[Flow]>::len).sum::<usize>());
        black_box(flows.fold(0, |all, flow| all ^ self.slots[flow.place as usize].usable));
        black_box(readers.fold(0, |all, rank| {
            let first = wiring.nodes[rank].inputs.of(&wiring.inputs).first();
            let counts = self.starts[rank] ^ u64::from(self.enabled.unmet(rank));
            all ^ counts ^ first.map_or(0, |flow| flow.place.into())
        }));
    }

    #[inline(always)]
    fn finish<const LEAN: bool>(&mut self, wiring: &Wiring, rank: usize) {
        for &flow in wiring.nodes[rank].outputs.of(&wiring.outputs) {
            let slot = &mut self.slots[flow.place as usize];
            if LEAN || flow.sole_reader != Flow::SHARED {
                slot.usable += 1;
                slot.peak = slot.peak.max(slot.usable);
                if slot.usable == 1 {
                    self.enabled.meet::<LEAN>(flow.sole_reader as usize);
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

    pub(super) fn mature_later(&mut self, flow: Flow, delay: u64) {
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
    pub(super) fn take(&mut self, wiring: &Wiring, flow: Flow) {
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
                    (false, true) => self.enabled.meet::<false>(listener),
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
