//! The robot's cycle with its times: its stops, and the work that goes on while it is elsewhere.
//!
//! A program fills the list of stops directly. A policy fills it with one lap, which is repeated for
//! each part. The net, the timetable and the charts are all made from this.

use std::ops::Range;

use super::{ActionKind, Cell, INPUT, Policy, RawAction, Resource, SpotKind};
use crate::{Result, Time, limits};

/// The part that a stop concerns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Which {
    /// In lap k, the one at position k plus this of the order.
    Lead(isize),
    /// Always one of this type.
    Type(usize),
}

/// The smallest thing that the robot does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Deed {
    /// Goes to a station.
    Travel { to: usize, carrying: bool },
    /// Switches grippers.
    Switch,
    /// Waits at a spot, as its timetable says.
    Wait(usize),
    /// Picks a part up or puts one down at a spot.
    Handle(ActionKind, usize),
}

/// A deed with its duration, and the part in hand or else the next to be picked up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub(crate) deed: Deed,
    pub(crate) time: Time,
    pub(crate) part: Which,
}

/// A pick-up or a put-down, with the robot's way there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub(crate) kind: ActionKind,
    pub(crate) spot: usize,
    pub(crate) step: usize,
    pub(crate) part: Which,
    pub(crate) approach: Leg,
    pub(crate) wait: Time,
    pub(crate) handling: Time,
    /// Whether the robot must come here without a pause, as a hoist does to a limited step.
    pub(crate) is_rushed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WorkKind {
    Process,
    Shelve,
    Changeover,
    Turnaround,
}

/// What goes on at a spot from the end of one stop there, and holds the next one back.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Work {
    pub(crate) kind: WorkKind,
    pub(crate) spot: usize,
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// Unused in a policy's lap, where it depends on the part.
    pub(crate) time: Time,
    pub(crate) longest: Option<Time>,
}

#[derive(Clone, Debug)]
pub(crate) struct Cycle {
    /// The last is at a spot that holds one part, so a transition of the net ends with it.
    pub(crate) stops: Vec<Stop>,
    /// By spot, and then by the stop that they hold back.
    pub(crate) works: Vec<Work>,
    /// The stop at which the program's list begins.
    pub(crate) first: usize,
}

impl Which {
    /// The part type, in one lap on this order.
    pub(crate) fn in_lap(self, lap: u64, order: &[u32]) -> usize {
        match self {
            Self::Type(part) => part,
            Self::Lead(lead) => {
                order[(lap as i64 + lead as i64).rem_euclid(order.len() as i64) as usize] as usize
            }
        }
    }

    pub(crate) fn lead(self) -> isize {
        if let Self::Lead(lead) = self { lead } else { 0 }
    }

    pub(crate) fn fixed(self) -> Option<usize> {
        if let Self::Type(part) = self { Some(part) } else { None }
    }
}

impl Stop {
    fn new(kind: ActionKind, spot: usize, step: usize, part: Which) -> Self {
        let approach = Leg { deed: Deed::Switch, time: Time::ZERO, part };
        let (wait, handling) = (Time::ZERO, Time::ZERO);
        Self { kind, spot, step, part, approach, wait, handling, is_rushed: false }
    }

    pub(crate) fn is_put(&self) -> bool {
        self.kind == ActionKind::Put
    }

    /// The part's type and the steps that it has done, while it is in hand before or after this.
    fn load(&self, cell: &Cell) -> (Option<usize>, usize) {
        let begins_step = self.is_put() && cell.spots[self.spot].kind != SpotKind::Shelf;
        (self.part.fixed(), self.step - usize::from(begins_step))
    }

    /// The way here, and any planned wait.
    pub(crate) fn arrival(&self) -> impl Iterator<Item = Leg> + use<> {
        let wait = Leg { deed: Deed::Wait(self.spot), time: self.wait, part: self.part };
        [self.approach].into_iter().chain((self.wait > Time::ZERO).then_some(wait))
    }

    pub(crate) fn handle(&self) -> Leg {
        Leg { deed: Deed::Handle(self.kind, self.spot), time: self.handling, part: self.part }
    }
}

impl Work {
    /// Whether it goes on as the list of stops begins again.
    pub(crate) fn wraps(&self) -> bool {
        self.to <= self.from
    }
}

impl Cycle {
    pub(crate) fn of_program(cell: &Cell, actions: &[RawAction]) -> Self {
        let stop =
            |each: &RawAction| Stop::new(each.kind, each.spot, each.step, Which::Type(each.part));
        let mut stops: Vec<Stop> = actions.iter().map(stop).collect();
        let first = stops.iter().rev().take_while(|stop| cell.holder(stop.spot).is_none()).count();
        stops.rotate_right(first);
        Self::timed(cell, stops, first)
    }

    /// One lap of a policy that fits the cell's machines, from the move that precedes loading the
    /// last of them.
    pub(crate) fn of_policy(cell: &Cell, policy: &Policy) -> Self {
        use ActionKind::{Pick, Put};
        let m = cell.machines.len();
        let mut lap: Vec<(ActionKind, usize)> = match policy.activities(m) {
            Some(activities) => {
                activities.iter().flat_map(|&i| [(Pick, i), (Put, i + 1)]).collect()
            }
            None => {
                let machines = (1..=m).flat_map(|i| [(Pick, i), (Put, i)]);
                [(Pick, 0)].into_iter().chain(machines).chain([(Put, m + 1)]).collect()
            }
        };
        let last_load = lap.iter().position(|&stop| stop == (Put, m)).unwrap_or(0);
        lap.rotate_left(last_load);
        let outside =
            lap.iter().rev().take_while(|(_, station)| !(1..=m).contains(station)).count();
        lap.rotate_right(outside);

        // Follow the parts upstream from the first one, which the last machine takes first. The
        // lead grows wherever the later of two stops on a part's way comes first in the lap.
        let position = |stop| lap.iter().position(|&other| other == stop);
        let wraps = |earlier, later| isize::from(position(later) < position(earlier));
        let (mut pick_leads, mut put_leads) = (vec![0; m + 1], vec![0; m + 2]);
        put_leads[m + 1] = -wraps((Pick, m), (Put, m + 1));
        for i in (1..=m).rev() {
            put_leads[i] = pick_leads[i] + wraps((Put, i), (Pick, i));
            pick_leads[i - 1] = put_leads[i] + wraps((Pick, i - 1), (Put, i));
        }
        let stop = |&(kind, station): &(ActionKind, usize)| {
            let leads = if kind == Pick { &pick_leads } else { &put_leads };
            Stop::new(kind, station, station, Which::Lead(leads[station]))
        };
        Self::timed(cell, lap.iter().map(stop).collect(), 0)
    }

    /// A policy's lap written out for each part of `order`, from the first part's entry.
    pub(crate) fn unrolled(&self, order: &[u32]) -> Vec<RawAction> {
        let laps = (0..order.len() as u64).flat_map(|lap| self.stops.iter().map(move |s| (lap, s)));
        let each = |(lap, &Stop { kind, spot, step, part, .. }): (u64, &Stop)| RawAction {
            kind,
            spot,
            step,
            part: part.in_lap(lap, order),
        };
        let mut actions: Vec<RawAction> = laps.map(each).collect();
        let (stop, lap) = self.first_entry(order.len());
        actions.rotate_left(lap as usize * self.stops.len() + stop);
        actions
    }

    /// The stop before this one.
    pub(crate) fn before(&self, stop: usize) -> usize {
        stop.checked_sub(1).unwrap_or(self.stops.len() - 1)
    }

    /// The laps of the stops that make an order of this many parts.
    pub(crate) fn laps(&self, parts: usize) -> u64 {
        if self.stops[0].part.fixed().is_some() { 1 } else { parts as u64 }
    }

    /// The stop and the lap in which the first part of the order enters.
    pub(crate) fn first_entry(&self, parts: usize) -> (usize, u64) {
        let mut listed = (self.first..self.stops.len()).chain(0..self.first);
        let stop = listed.find(|&at| self.stops[at].spot == INPUT).expect("parts enter");
        let laps = self.laps(parts) as isize;
        (stop, (-self.stops[stop].part.lead()).rem_euclid(laps) as u64)
    }

    /// The robot's legs from the end of the stop before `stops` to the start of the last of them.
    pub(crate) fn legs_to(&self, stops: Range<usize>) -> impl Iterator<Item = (usize, Leg)> {
        let last = stops.end - 1;
        stops.flat_map(move |at| {
            let stop = &self.stops[at];
            stop.arrival().chain((at < last).then(|| stop.handle())).map(move |leg| (at, leg))
        })
    }

    /// Cuts the stops after each that is at a spot that holds one part.
    pub(crate) fn stretches(&self, cell: &Cell) -> Vec<Range<usize>> {
        let ends = (0..self.stops.len()).filter(|&at| cell.holder(self.stops[at].spot).is_some());
        ends.scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end + 1)).collect()
    }

    /// Refuses a move of the robot that is longer than any time may be.
    pub(crate) fn check_moves(&self, cell: &Cell) -> Result<()> {
        self.stretches(cell).into_iter().try_for_each(|stops| {
            let time = self.legs_to(stops.clone()).map(|(_, leg)| leg.time).sum();
            limits::check_time(time, || {
                format!("the robot's move {:?}", self.describe(cell, stops))
            })
        })
    }

    /// What the robot does on its way to the last of `stops`, in words.
    pub(crate) fn describe(&self, cell: &Cell, stops: Range<usize>) -> String {
        let is_alone = stops.len() == 1;
        let words = self.legs_to(stops).map(|(_, leg)| match leg.deed {
            Deed::Travel { to, carrying: false } if is_alone && leg.time == Time::ZERO => {
                format!("be at {}", cell.station_name(to))
            }
            Deed::Travel { to, .. } => format!("go to {}", cell.station_name(to)),
            Deed::Switch => "switch grippers".into(),
            Deed::Wait(_) => "wait".into(),
            Deed::Handle(ActionKind::Pick, _) => "pick up".into(),
            Deed::Handle(ActionKind::Put, _) => "put down".into(),
        });
        words.collect::<Vec<_>>().join(", ")
    }

    /// The same cycle with each resource's times multiplied by its factor, and all else by `rest`.
    pub(crate) fn scaled(&self, cell: &Cell, rest: u64, factor: impl Fn(Resource) -> u64) -> Self {
        let (mut cycle, robot) = (self.clone(), factor(Resource::Robot));
        for stop in &mut cycle.stops {
            (stop.approach.time, stop.handling) =
                (stop.approach.time * robot, stop.handling * robot);
        }
        for work in &mut cycle.works {
            work.time = work.time * cell.resource_at(work.spot).map_or(rest, &factor);
            work.longest = work.longest.map(|longest| longest * rest);
        }
        cycle
    }

    /// Fills in the stops' times, and finds the work between them.
    fn timed(cell: &Cell, mut stops: Vec<Stop>, first: usize) -> Self {
        let mut hand = hand_at_start(cell, &stops);
        let mut previous = stops[stops.len() - 1];
        for stop in &mut stops {
            stop.approach = approach(cell, &previous, stop, hand.last().map(|held| held.part));
            stop.handling = cell.handling_time(cell.spots[stop.spot].station);
            if stop.is_put() {
                let held = hand.iter().position(|held| held.load(cell) == stop.load(cell));
                hand.remove(held.expect("the robot holds what it puts down"));
            } else {
                hand.push(*stop);
            }
            previous = *stop;
        }

        let mut last = vec![0; cell.spots.len()];
        let held = |at: usize| Some((at, cell.holder(stops[at].spot)?));
        (0..stops.len()).filter_map(held).for_each(|(at, spot)| last[spot] = at);
        let between =
            |(to, spot)| work(cell, &stops, spot, std::mem::replace(&mut last[spot], to), to);
        let mut works: Vec<Work> = (0..stops.len()).filter_map(held).filter_map(between).collect();
        works.sort_by_key(|work| work.spot);
        for work in works.iter().filter(|work| work.longest.is_some()) {
            stops[work.from].is_rushed = cell.grippers() == 1;
        }
        Self { stops, works, first }
    }
}

/// The put-downs whose parts the robot holds as the list begins.
fn hand_at_start(cell: &Cell, stops: &[Stop]) -> Vec<Stop> {
    let (mut picked, mut from_before) = (Vec::new(), Vec::new());
    for stop in stops {
        match picked.iter().position(|&load| load == stop.load(cell)) {
            _ if !stop.is_put() => picked.push(stop.load(cell)),
            Some(held) => _ = picked.remove(held),
            None => from_before.push(*stop),
        }
    }
    from_before
}

/// The robot's way from one stop to the next.
fn approach(cell: &Cell, from: &Stop, to: &Stop, in_hand: Option<Which>) -> Leg {
    let (origin, station) = (cell.spots[from.spot].station, cell.spots[to.spot].station);
    let is_carry = !from.is_put() && to.is_put() && from.load(cell) == to.load(cell);
    let reloads_gripper = from.is_put() && !to.is_put();
    if origin == station && !is_carry && !reloads_gripper {
        return Leg { deed: Deed::Switch, time: cell.switch(), part: to.part };
    }
    let is_to_step = is_carry && cell.spots[to.spot].kind != SpotKind::Shelf;
    let carry = to.part.fixed().filter(|_| is_to_step).and_then(|it| cell.visit(it, to.step).carry);
    Leg {
        deed: Deed::Travel { to: station, carrying: in_hand.is_some() },
        time: carry.unwrap_or_else(|| cell.travel_time(origin, station)),
        part: in_hand.filter(|_| !to.is_put()).unwrap_or(to.part),
    }
}

/// What goes on at `spot` between two stops there, if anything does.
fn work(cell: &Cell, stops: &[Stop], spot: usize, from: usize, to: usize) -> Option<Work> {
    let (before, after, station) = (&stops[from], &stops[to], cell.spots[spot].station);
    let visit = || after.part.fixed().map(|part| cell.visit(part, after.step));
    let (kind, time, longest) = match (cell.spots[spot].kind, before.is_put()) {
        (SpotKind::Machine, true) => {
            let (time, longest) = visit().map(|it| (it.time, it.longest)).unwrap_or_default();
            (WorkKind::Process, time, longest)
        }
        (SpotKind::Machine, false) => {
            let time = cell.changeover_time(station, before.part.fixed()?, after.part.fixed()?);
            (time > Time::ZERO).then_some((WorkKind::Changeover, time, None))?
        }
        (SpotKind::Shelf, true) => (WorkKind::Shelve, Time::ZERO, None),
        (_, true) => (WorkKind::Turnaround, cell.turnaround()?, None),
        (_, false) => return None,
    };
    Some(Work { kind, spot, from, to, time, longest })
}
