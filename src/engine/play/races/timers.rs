//! The timers of races that are not exponential, and how long every race's timers have run.
//!
//! A timer that has run out is ripe. A race with a ripe timer counts as enabled, and takes its turn
//! like any transition.
//!
//! An exponential race's timers are only counted: its degree times its pool's factor. So its meter
//! runs on the pool's meter, and a new factor costs the members nothing.

use std::collections::{BTreeMap, BTreeSet};

use super::meter::Meter;
use crate::Time;
use crate::engine::play::enabled::Enabled;
use crate::engine::play::wiring::Wiring;

#[derive(Clone, Debug)]
pub(in crate::engine::play) struct Timers {
    races: Vec<OwnTimers>,
    /// Each pool's factor, over time.
    factors: Vec<Meter>,
    /// Those not yet ripe, each with its race and its serial number.
    running: BTreeSet<(Time, usize, u64)>,
    /// The sum of their times, which wraps by design.
    checksum: u64,
    next_serial: u64,
    count: u64,
    most: u64,
    /// More than the `most` were needed at some time, so the run cannot go on.
    is_overrun: bool,
}

#[derive(Clone, Debug, Default)]
struct OwnTimers {
    rank: usize,
    /// When each runs out, by serial number and so oldest first.
    dues: BTreeMap<u64, Time>,
    ripe: BTreeSet<u64>,
    peak: u64,
    /// How many there are, over time.
    meter: Meter,
    /// Its pool, if it is exponential.
    pool: Option<usize>,
}

impl Timers {
    /// `pool_of` gives the pool of each exponential race.
    pub(super) fn new(
        wiring: &Wiring,
        pools: usize,
        pool_of: impl Iterator<Item = Option<usize>>,
    ) -> Self {
        let races = (wiring.races.iter().zip(pool_of)).map(|(race, pool)| OwnTimers {
            rank: race.rank,
            pool,
            ..OwnTimers::default()
        });
        Self {
            races: races.collect(),
            factors: vec![Meter::default(); pools],
            running: BTreeSet::new(),
            checksum: 0,
            next_serial: 0,
            count: 0,
            most: wiring.most_pending(),
            is_overrun: false,
        }
    }

    /// Starts timers, or drops the newest, until the race has `wanted`.
    pub(super) fn keep(
        &mut self,
        race: usize,
        wanted: u64,
        now: Time,
        mut delay: impl FnMut() -> u64,
        enabled: &mut Enabled,
    ) {
        while self.races[race].dues.len() as u64 > wanted
            && let Some((&newest, _)) = self.races[race].dues.last_key_value()
        {
            self.end(race, newest, now, enabled);
        }
        let own = &mut self.races[race];
        let missing = wanted - own.dues.len() as u64;
        self.is_overrun |= missing > self.most - self.count;
        if self.is_overrun {
            return;
        }
        for serial in self.next_serial..self.next_serial + missing {
            let due = now + Time::from_ticks(delay().into());
            own.dues.insert(serial, due);
            self.running.insert((due, race, serial));
            self.checksum = self.checksum.wrapping_add(due.ticks() as u64);
        }
        own.peak = own.peak.max(wanted);
        own.meter.set(wanted, now.ticks());
        self.next_serial += missing;
        self.count += missing;
    }

    /// Notes the degree of an exponential race.
    pub(super) fn note_degree(&mut self, race: usize, degree: u64, now: Time) {
        let clock = self.clock_of(race, now);
        self.races[race].meter.set(degree, clock);
    }

    pub(super) fn note_factor(&mut self, pool: usize, factor: u64, now: Time) {
        self.factors[pool].set(factor, now.ticks());
    }

    fn clock_of(&self, race: usize, time: Time) -> i128 {
        self.races[race].pool.map_or(time.ticks(), |pool| self.factors[pool].read(time.ticks()))
    }

    /// Ends the oldest ripe timer of a race that fires.
    pub(super) fn use_up(&mut self, race: usize, now: Time, enabled: &mut Enabled) {
        if let Some(&oldest) = self.races[race].ripe.first() {
            self.end(race, oldest, now, enabled);
        }
    }

    fn end(&mut self, race: usize, serial: u64, now: Time, enabled: &mut Enabled) {
        let own = &mut self.races[race];
        let Some(due) = own.dues.remove(&serial) else { return };
        own.meter.set(own.dues.len() as u64, now.ticks());
        self.count -= 1;
        if !own.ripe.remove(&serial) {
            self.running.remove(&(due, race, serial));
            self.checksum = self.checksum.wrapping_sub(due.ticks() as u64);
        } else if own.ripe.is_empty() {
            enabled.unmeet(own.rank);
        }
    }

    pub(super) fn ripen(&mut self, now: Time, enabled: &mut Enabled) {
        while self.next_due() == Some(now)
            && let Some((due, race, serial)) = self.running.pop_first()
        {
            self.checksum = self.checksum.wrapping_sub(due.ticks() as u64);
            let own = &mut self.races[race];
            if own.ripe.is_empty() {
                enabled.meet::<false>(own.rank);
            }
            own.ripe.insert(serial);
        }
    }

    pub(super) fn next_due(&self) -> Option<Time> {
        self.running.first().map(|&(due, ..)| due)
    }

    pub(in crate::engine::play) fn is_overrun(&self) -> bool {
        self.is_overrun
    }

    /// The most timers that a race has had at once.
    pub(in crate::engine::play) fn peak(&self, race: usize) -> u64 {
        self.races[race].peak
    }

    /// How long all of a race's timers together have run by `time`.
    pub(in crate::engine::play) fn time_run(&self, race: usize, time: Time) -> Time {
        Time::from_ticks(self.races[race].meter.read(self.clock_of(race, time)))
    }

    pub(in crate::engine::play) fn has_ripe(&self, race: usize) -> bool {
        !self.races[race].ripe.is_empty()
    }

    /// A number that is the same for the same time left on the same timers.
    pub(in crate::engine::play) fn signature(&self, now: Time) -> u64 {
        self.checksum.wrapping_sub((now.ticks() as u64).wrapping_mul(self.running.len() as u64))
    }

    /// Whether a race's timers have the same time left, oldest to newest, as they had in `other`
    /// at a time that was `since` earlier.
    pub(in crate::engine::play) fn match_those_in(
        &self,
        other: &Self,
        race: usize,
        since: Time,
    ) -> bool {
        let (ours, theirs) = (&self.races[race], &other.races[race]);
        (ours.dues.len(), ours.ripe.len()) == (theirs.dues.len(), theirs.ripe.len())
            && ours.dues.values().zip(theirs.dues.values()).all(|(&now, &then)| now == then + since)
    }
}
