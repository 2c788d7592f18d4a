//! Races: transitions that run a timer for each time that they are enabled, and take nothing until
//! one runs out.
//!
//! This file keeps each race's degree, the number of its timers, up to date. It does so between
//! firings, so a token that is taken and put back at once changes nothing. Exponential races need
//! no timers of their own, and go to [`rates`]; all others go to [`timers`].
//!
//! A degree is the lesser of what the race's crowded places allow and what its other places do.
//! Races with the same conditions on crowded places form a pool, which works the first out once
//! and tells only the members for which it matters.

mod meter;
mod rates;
mod timers;

use std::collections::{BTreeMap, BTreeSet};

use self::rates::Rates;
use self::timers::Timers;
use super::dice::Dice;
use super::enabled::Enabled;
use super::wiring::{CROWDED, Condition, Slot, Wiring};
use crate::Time;
use crate::net::Net;

#[derive(Clone, Debug)]
pub(super) struct Races {
    races: Vec<Race>,
    pools: Vec<RacePool>,
    /// For each place, the races that read it and, numbered after those, the pools.
    readers: Vec<Vec<usize>>,
    /// The readers whose places have changed.
    stale: Vec<usize>,
    is_stale: Vec<bool>,
    rates: Rates,
    pub(super) timers: Timers,
}

#[derive(Clone, Debug)]
struct Race {
    /// Those that are not its pool's.
    conditions: Vec<Condition>,
    servers: u64,
    /// The degree that these conditions and servers allow.
    allowed: u64,
    pool: usize,
    /// Its number in the pool, and its rate a tick, if it is exponential.
    rate: Option<(usize, f64)>,
}

#[derive(Clone, Debug)]
struct RacePool {
    conditions: Vec<Condition>,
    effect: Effect,
    /// No member's degree is above this.
    cap: u64,
    /// Each member by what it is `allowed`, so that those above a cap are found at once.
    members: BTreeSet<(u64, usize)>,
}

/// What the degree that a pool's conditions allow does to its members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    /// It is their cap.
    Caps,
    /// It is their cap, but 0 switches their rates off as one and leaves the cap as it was.
    CapsRates,
    /// They have no other inputs, so up to their servers it multiplies their rates as one.
    ScalesRates { servers: u64 },
}

impl Races {
    /// `None` if the net has no races.
    pub(super) fn new(net: &Net, wiring: &Wiring) -> Option<Self> {
        wiring.races.first()?;
        let crowds = wiring.race_readers();
        let (mut races, mut pools) = (Vec::new(), Vec::<RacePool>::new());
        let (mut numbers, mut ranks) = (BTreeMap::new(), Vec::<Vec<usize>>::new());
        for node in &wiring.races {
            let (shared, conditions): (Vec<Condition>, Vec<Condition>) =
                node.conditions.iter().partition(|it| crowds[it.place as usize] > CROWDED);
            let rate = net.transition(wiring.nodes[node.rank].id).race_rate();
            let (effect, servers) = match rate {
                None => (Effect::Caps, node.servers),
                Some(_) if conditions.iter().any(|it| !it.inhibits) => {
                    (Effect::CapsRates, node.servers)
                }
                Some(_) => (Effect::ScalesRates { servers: node.servers }, 1),
            };
            let pool = *numbers.entry((shared, effect)).or_insert_with_key(|(shared, _)| {
                pools.push(RacePool {
                    conditions: shared.clone(),
                    effect,
                    cap: 1,
                    members: BTreeSet::new(),
                });
                ranks.push(Vec::new());
                pools.len() - 1
            });
            let rate = rate.map(|rate| (ranks[pool].len(), rate * Time::from_ticks(1).to_f64()));
            ranks[pool].push(node.rank);
            races.push(Race { conditions, servers, allowed: 0, pool, rate });
        }
        let mut readers = vec![Vec::new(); wiring.slots.len()];
        let of_races = races.iter().map(|race| &race.conditions);
        for (reader, conditions) in
            of_races.chain(pools.iter().map(|pool| &pool.conditions)).enumerate()
        {
            conditions.iter().for_each(|condition| readers[condition.place as usize].push(reader));
        }
        let count = races.len() + pools.len();
        let pool_of = races.iter().map(|race| race.rate.map(|_| race.pool));
        let timers = Timers::new(wiring, pools.len(), pool_of);
        Some(Self {
            races,
            pools,
            readers,
            stale: (0..count).collect(),
            is_stale: vec![true; count],
            rates: Rates::new(ranks),
            timers,
        })
    }

    /// Notes that a place's usable tokens have changed.
    #[inline(never)]
    pub(super) fn touch(&mut self, place: usize) {
        (0..self.readers[place].len()).for_each(|at| self.mark_stale(self.readers[place][at]));
    }

    fn mark_stale(&mut self, reader: usize) {
        if !std::mem::replace(&mut self.is_stale[reader], true) {
            self.stale.push(reader);
        }
    }

    /// Uses up the timer by which a race fires.
    pub(super) fn fire(&mut self, race: usize, now: Time, enabled: &mut Enabled) {
        if self.races[race].rate.is_none() {
            self.timers.use_up(race, now, enabled);
            self.mark_stale(race);
        }
    }

    /// Starts and drops timers to suit the marking, and enables the races whose timers ran out.
    pub(super) fn settle(
        &mut self,
        now: Time,
        wiring: &Wiring,
        slots: &[Slot],
        enabled: &mut Enabled,
        dice: &mut Dice,
    ) {
        // Pools add the members that they affect. Degrees are used only once all are known.
        for at in 0..self.stale.len() {
            match self.stale[at].checked_sub(self.races.len()) {
                Some(pool) => self.refresh_pool(pool, now, slots),
                None => self.refresh_race(self.stale[at], slots),
            }
        }
        for number in self.stale.drain(..) {
            self.is_stale[number] = false;
            let Some(race) = self.races.get(number) else { continue };
            let degree = race.allowed.min(self.pools[race.pool].cap);
            match race.rate {
                Some((member, rate)) => {
                    self.rates.set_rate(race.pool, member, rate * degree as f64);
                    self.timers.note_degree(number, degree, now);
                }
                None => {
                    let delay = || dice.delay(wiring, wiring.races[number].timer);
                    self.timers.keep(number, degree, now, delay, enabled);
                }
            }
        }
        self.timers.ripen(now, enabled);
    }

    fn refresh_race(&mut self, number: usize, slots: &[Slot]) {
        let race = &mut self.races[number];
        let allowed = degree(&race.conditions, slots).min(race.servers);
        let before = std::mem::replace(&mut race.allowed, allowed);
        let pool = &mut self.pools[race.pool];
        if allowed != before && !pool.conditions.is_empty() {
            pool.members.remove(&(before, number));
            pool.members.insert((allowed, number));
        }
    }

    fn refresh_pool(&mut self, number: usize, now: Time, slots: &[Slot]) {
        let pool = &mut self.pools[number];
        let allowed = degree(&pool.conditions, slots);
        let (cap, factor) = match pool.effect {
            Effect::Caps => (allowed, 0),
            Effect::CapsRates if allowed == 0 => (pool.cap, 0),
            Effect::CapsRates => (allowed, 1),
            Effect::ScalesRates { servers } => (1, allowed.min(servers)),
        };
        self.rates.set_factor(number, factor as f64);
        self.timers.note_factor(number, factor, now);
        let before = std::mem::replace(&mut pool.cap, cap);
        if cap != before {
            let above = pool.members.range((cap.min(before) + 1, 0)..);
            let affected: Vec<usize> = above.map(|&(_, member)| member).collect();
            affected.into_iter().for_each(|member| self.mark_stale(member));
        }
    }

    /// The rank of an exponential race that wins now. Ask only when nothing else can fire.
    pub(super) fn winner(&mut self, now: Time, dice: &mut Dice) -> Option<usize> {
        self.rates.winner(now, dice)
    }

    /// When a timer next runs out, once there is no [`winner`](Self::winner).
    pub(super) fn next_due(&self) -> Option<Time> {
        self.rates.next_due().into_iter().chain(self.timers.next_due()).min()
    }
}

/// How many times over these conditions hold.
fn degree(conditions: &[Condition], slots: &[Slot]) -> u64 {
    let times = |condition: &Condition| {
        let tokens = slots[condition.place as usize].usable;
        match (condition.holds(tokens), condition.inhibits) {
            (false, _) => 0,
            (true, true) => u64::MAX,
            (true, false) => tokens / u64::from(condition.threshold),
        }
    };
    conditions.iter().map(times).min().unwrap_or(u64::MAX)
}
