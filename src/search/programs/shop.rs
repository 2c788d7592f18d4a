//! A cell in flat tables of whole numbers, and a program as a list of small entries.

use std::ops::Range;

use num_integer::Integer;
use rustc_hash::FxHashMap;

use crate::cell::{ActionKind, Cell, INPUT, Order, RawAction, SpotKind};
use crate::{Ratio, Time};

/// The `longest` of a step that has none.
pub(super) const NO_LIMIT: i64 = i64::MAX;
/// Up to this many part types, changeovers are in a table, and up to this many its shortest paths are too.
const TABULATED_TYPES: usize = 512;
const CLOSED_TYPES: usize = 64;

/// A pick-up or a put-down of one particular part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Act {
    /// When it starts by the last timetable, roughly. It only guides the search.
    pub(super) start: i64,
    /// Which of the cycle's parts.
    pub(super) item: u32,
    /// The [`Load`] that the robot holds after the pick-up, or before the put-down.
    pub(super) load: u32,
    pub(super) spot: u16,
    pub(super) is_put: bool,
}

/// A part of one type that has done some of its steps, and what the next one needs.
#[derive(Clone, Debug)]
pub(super) struct Load {
    pub(super) part: usize,
    pub(super) done: usize,
    /// Whether the output comes next. Its `time` is then the turnaround.
    pub(super) is_finished: bool,
    pub(super) time: i64,
    pub(super) longest: i64,
    pub(super) carry: Option<i64>,
    /// The spots that it may go to, as one of the shop's groups.
    pub(super) group: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Site {
    pub(super) station: usize,
    pub(super) kind: SpotKind,
    /// As [`Cell::holder`] gives it.
    pub(super) holder: Option<usize>,
    pub(super) handling: i64,
}

pub(super) struct Shop<'a> {
    pub(super) cell: &'a Cell,
    /// The ticks in one of its units.
    unit: i128,
    /// False if the times had to be rounded down for their sums to fit, and the limits up.
    pub(super) is_exact: bool,
    pub(super) grippers: usize,
    pub(super) switch: i64,
    pub(super) stations: usize,
    pub(super) sites: Vec<Site>,
    /// How many different holders the sites have.
    pub(super) holders: usize,
    pub(super) shelves: Range<usize>,
    /// Each part type's, from the input on. `first_load` says where each type's begin.
    pub(super) loads: Vec<Load>,
    pub(super) first_load: Vec<u32>,
    pub(super) groups: Vec<Vec<u16>>,
    pub(super) routes_differ: bool,
    travel: Vec<i64>,
    /// The least that any moves of the robot, loaded or not, take between two stations.
    shortest: Vec<i64>,
    /// For each station that has any.
    changeovers: Vec<Option<Changeovers>>,
}

#[derive(Default)]
struct Changeovers {
    /// From one type to another, or empty if there are too many.
    direct: Vec<i64>,
    /// The same with any other parts between.
    least: Vec<i64>,
}

impl<'a> Shop<'a> {
    /// The tables for cycles of as many parts as `order` has.
    pub(super) fn new(cell: &'a Cell, order: &Order) -> Self {
        let (unit, is_exact) = unit(cell, order);
        let down = |time: Time| (time.ticks() / unit) as i64;
        let stations = cell.machines().len() + 2;
        let pairs = (0..stations).flat_map(|from| (0..stations).map(move |to| (from, to)));
        let travel: Vec<i64> = pairs.map(|(from, to)| down(cell.travel_time(from, to))).collect();
        let sites = cell.spots().iter().enumerate().map(|(at, spot)| Site {
            station: spot.station,
            kind: spot.kind,
            holder: cell.holder(at),
            handling: down(cell.handling_time(spot.station)),
        });

        let (mut loads, mut first_load, mut shortest) = (Vec::new(), Vec::new(), travel.clone());
        let (mut groups, mut group_of) = (Vec::new(), FxHashMap::default());
        for part in 0..cell.parts().len() {
            first_load.push(loads.len() as u32);
            for done in 0..=cell.steps(part) {
                let (next, is_finished) = (cell.visit(part, done + 1), done == cell.steps(part));
                let group = *group_of.entry(next.stations).or_insert_with(|| {
                    let spots = (0..cell.spots().len()).filter(|&at| {
                        let spot = &cell.spots()[at];
                        spot.kind != SpotKind::Shelf && next.stations.contains(&spot.station)
                    });
                    groups.push(spots.map(|at| at as u16).collect());
                    groups.len() - 1
                });
                let time =
                    if is_finished { cell.turnaround().unwrap_or_default() } else { next.time };
                let longest = next
                    .longest
                    .map_or(NO_LIMIT, |it| Integer::div_ceil(&it.ticks(), &unit) as i64);
                let carry = next.carry.map(down);
                loads.push(Load {
                    part,
                    done,
                    is_finished,
                    time: down(time),
                    longest,
                    carry,
                    group,
                });
                // A part may lie on any shelf before it is carried on.
                let shelves = cell
                    .shelf_spots()
                    .filter(|_| carry.is_some())
                    .map(|at| cell.spots()[at].station);
                for from in cell.visit(part, done).stations.iter().copied().chain(shelves) {
                    for &to in next.stations {
                        let known = &mut shortest[from * stations + to];
                        *known = carry.map_or(*known, |carry| carry.min(*known));
                    }
                }
            }
        }
        close(&mut shortest, stations, |_| 0);
        let mut shop = Self {
            cell,
            unit,
            is_exact,
            grippers: cell.grippers(),
            switch: down(cell.switch()),
            stations,
            sites: sites.collect(),
            holders: (0..cell.spots().len()).filter(|&at| cell.holder(at) == Some(at)).count(),
            shelves: cell.shelf_spots(),
            loads,
            first_load,
            groups,
            routes_differ: false,
            travel,
            shortest,
            changeovers: Vec::new(),
        };
        shop.changeovers = (0..stations).map(|station| shop.tabulate(station)).collect();
        shop.routes_differ = !shop.first_load.iter().all(|&first| shop.have_one_route(0, first));
        shop
    }

    /// Whether the parts that begin with these loads go to the same machines.
    pub(super) fn have_one_route(&self, first: u32, second: u32) -> bool {
        let loads = |first: u32| &self.loads[first as usize..];
        let mut pairs = loads(first).iter().zip(loads(second));
        pairs
            .find(|(a, b)| a.group != b.group || a.is_finished)
            .is_some_and(|(a, b)| a.group == b.group)
    }

    fn tabulate(&self, station: usize) -> Option<Changeovers> {
        let (cell, types) = (self.cell, self.cell.parts().len());
        let name = cell.machines().get(station.checked_sub(1)?)?;
        cell.changeovers().iter().find(|rule| rule.machine() == name)?;
        if types > TABULATED_TYPES {
            return Some(Changeovers::default());
        }
        let time = |at: usize| {
            (cell.changeover_time(station, at / types, at % types).ticks() / self.unit) as i64
        };
        let direct: Vec<i64> = (0..types * types).map(time).collect();
        let mut least = Vec::new();
        if types <= CLOSED_TYPES {
            // Longer than any changeover, for a type that never comes here.
            let mut stays = vec![direct.iter().copied().max().unwrap_or(0); types];
            for load in self.loads.iter().filter(|load| self.goes_to(load, station)) {
                stays[load.part] = stays[load.part].min(load.time);
            }
            least.clone_from(&direct);
            close(&mut least, types, |between| stays[between]);
        }
        Some(Changeovers { direct, least })
    }

    /// Whether the next step of `load` may be at `station`.
    pub(super) fn goes_to(&self, load: &Load, station: usize) -> bool {
        self.groups[load.group].iter().any(|&spot| self.sites[usize::from(spot)].station == station)
    }

    pub(super) fn may_shelve(&self, load: &Load) -> bool {
        load.done > 0 && !load.is_finished && !self.shelves.is_empty()
    }

    #[inline]
    pub(super) fn site(&self, act: &Act) -> &Site {
        &self.sites[usize::from(act.spot)]
    }

    #[inline]
    pub(super) fn load(&self, act: &Act) -> &Load {
        &self.loads[act.load as usize]
    }

    #[inline]
    pub(super) fn travel(&self, from: usize, to: usize) -> i64 {
        self.travel[from * self.stations + to]
    }

    #[inline]
    pub(super) fn shortest(&self, from: usize, to: usize) -> i64 {
        self.shortest[from * self.stations + to]
    }

    pub(super) fn has_changeovers(&self, station: usize) -> bool {
        self.changeovers[station].is_some()
    }

    /// The changeover between two part types that follow each other directly.
    #[inline]
    pub(super) fn changeover(&self, station: usize, before: usize, after: usize) -> i64 {
        let Some(table) = &self.changeovers[station] else { return 0 };
        match table.direct.get(before * self.first_load.len() + after) {
            Some(&time) => time,
            None => (self.cell.changeover_time(station, before, after).ticks() / self.unit) as i64,
        }
    }

    /// The least time between them if other parts may come between.
    #[inline]
    pub(super) fn least_changeover(&self, station: usize, before: usize, after: usize) -> i64 {
        let table = self.changeovers[station].as_ref();
        table
            .and_then(|it| it.least.get(before * self.first_load.len() + after).copied())
            .unwrap_or(0)
    }

    /// The time from the start of one action to the start of the next.
    #[inline(always)]
    pub(super) fn gap(&self, before: &Act, after: &Act) -> i64 {
        let (from, to) = (self.site(before), self.site(after));
        let travel = self.travel(from.station, to.station);
        from.handling
            + match (before.is_put, after.is_put) {
                (true, false) => travel,
                (false, true) if before.load == after.load => {
                    self.load(after).carry.filter(|_| to.kind != SpotKind::Shelf).unwrap_or(travel)
                }
                _ if from.station == to.station => self.switch,
                _ => travel,
            }
    }

    /// `length / laps` of its units as a time.
    pub(super) fn time(&self, length: i64, laps: i64) -> Ratio {
        Ratio::new(Time::from_ticks(i128::from(length) * self.unit), laps.into())
    }

    /// A time in its units, as a length and laps, unless those are too large.
    pub(super) fn fraction(&self, time: Ratio) -> Option<(i64, i64)> {
        let (ticks, count) = time.terms();
        let common = ticks.ticks().gcd(&self.unit).max(1);
        let laps = i64::try_from(count.checked_mul(self.unit / common)?).ok()?;
        Some((i64::try_from(ticks.ticks() / common).ok()?, laps))
    }

    /// A program's actions, with each part followed from its entry. Of two alike in hand, one from
    /// a shelf goes to a machine rather than to a shelf again. Otherwise the first picked is first put.
    pub(super) fn acts(&self, actions: &[RawAction]) -> Vec<Act> {
        const UNKNOWN: u32 = u32::MAX;
        let act = |action: &RawAction| {
            let begins_step = action.is_put() && self.sites[action.spot].kind != SpotKind::Shelf;
            let load = self.first_load[action.part] + action.step as u32 - u32::from(begins_step);
            Act { start: 0, item: UNKNOWN, load, spot: action.spot as u16, is_put: action.is_put() }
        };
        let mut acts: Vec<Act> = actions.iter().map(act).collect();
        // The action that follows each on its part's way. The second lap closes what the first left open.
        let (mut next, mut last) = (vec![usize::MAX; acts.len()], vec![None; self.sites.len()]);
        let mut hand: Vec<usize> = Vec::new();
        for at in (0..acts.len()).chain(0..acts.len()) {
            let earlier = if acts[at].is_put {
                last[usize::from(acts[at].spot)] = Some(at);
                let is_shelf = |at: usize| self.site(&acts[at]).kind == SpotKind::Shelf;
                let alike = (0..hand.len()).filter(|&held| acts[hand[held]].load == acts[at].load);
                let held = alike.min_by_key(|&held| is_shelf(hand[held]) == is_shelf(at));
                held.map(|held| hand.remove(held))
            } else {
                hand.push(at);
                last[usize::from(acts[at].spot)]
            };
            earlier.into_iter().for_each(|earlier| next[earlier] = at);
        }
        let entries: Vec<_> =
            (0..acts.len()).filter(|&at| usize::from(acts[at].spot) == INPUT).collect();
        for (entry, item) in entries.into_iter().zip(0..) {
            let mut at = entry;
            while let Some(act) = acts.get_mut(at) {
                (act.item, at) = (item, next[at]);
            }
        }
        acts
    }

    /// The way back, beginning where the first part of the lowest type enters.
    pub(super) fn actions(&self, acts: &[Act]) -> Vec<RawAction> {
        let action = |act: &Act| {
            let (load, spot) = (self.load(act), usize::from(act.spot));
            let begins_step = act.is_put && self.sites[spot].kind != SpotKind::Shelf;
            let kind = if act.is_put { ActionKind::Put } else { ActionKind::Pick };
            RawAction { kind, part: load.part, spot, step: load.done + usize::from(begins_step) }
        };
        let mut actions: Vec<RawAction> = acts.iter().map(action).collect();
        let entries: Vec<usize> =
            (0..actions.len()).filter(|&at| actions[at].spot == INPUT).collect();
        // Where a lot goes round the end of the list, it begins after another type.
        let follows_own = |at: usize| {
            actions[entries[(at + entries.len() - 1) % entries.len()]].part
                == actions[entries[at]].part
        };
        let first =
            (0..entries.len()).min_by_key(|&at| (actions[entries[at]].part, follows_own(at)));
        actions.rotate_left(first.map_or(0, |at| entries[at]));
        actions
    }
}

/// Floyd and Warshall's shortest paths, where passing through a node takes `stay` too.
fn close(times: &mut [i64], nodes: usize, stay: impl Fn(usize) -> i64) {
    for between in 0..nodes {
        for from in 0..nodes {
            let there = times[from * nodes + between] + stay(between);
            for to in 0..nodes {
                times[from * nodes + to] =
                    times[from * nodes + to].min(there + times[between * nodes + to]);
            }
        }
    }
}

/// The largest number of ticks that divides every time, and true. If sums of such units could
/// overflow, a larger number and false.
fn unit(cell: &Cell, order: &Order) -> (i128, bool) {
    let stations = 0..cell.machines().len() + 2;
    let travel = stations
        .clone()
        .flat_map(|from| stations.clone().map(move |to| cell.travel_time(from, to)));
    let visits = (0..cell.parts().len())
        .flat_map(|part| (1..=cell.steps(part) + 1).map(move |step| cell.visit(part, step)));
    let times = travel
        .chain(stations.clone().map(|station| cell.handling_time(station)))
        .chain(visits.flat_map(|visit| [Some(visit.time), visit.longest, visit.carry]).flatten())
        .chain(cell.changeovers().iter().map(|rule| rule.time()))
        .chain(cell.turnaround().into_iter().chain([cell.switch()]));
    let (common, longest) = times.fold((0, 0), |(common, longest), time| {
        (time.ticks().gcd(&common), time.ticks().max(longest))
    });
    // A path has at most four actions a step, each worth a few times. It is scaled by the laps of a
    // circuit, one for each spot at most, and may be gone round as often before it is noticed.
    let steps: usize = order.parts().map(|part| cell.steps(part) + 1).sum();
    let room = i128::from(i64::MAX) / (1024 * steps as i128 * (cell.spots().len() as i128).pow(2));
    let least = longest / room.max(1) + 1;
    if common >= least { (common, true) } else { (least, common == 0) }
}
