//! Timing a list of acts, fast: a whole cycle, a stretch of one, or a cycle with parts still missing.
//!
//! The rules are those of [`timetable`](crate::cell::timetable), and so is the argument for the least
//! period. For a list with parts missing, each rule is weakened until it holds for every list that
//! contains this one, so its period is a bound for them all:
//!
//! - Other actions may come between two, so travel takes the shortest path. With one gripper,
//!   nothing comes between a pick-up and its put-down.
//! - Other stays may come between two on a machine, so a changeover takes the shortest path too.
//! - A stay whose pick-up is missing still holds its machine for its time, the pick-up and the reload.
//! - Of two like actions in a row at a single load station, the missing one comes between them.

use std::cmp::Ordering;
use std::ops::Range;

use super::shop::{Act, NO_LIMIT, Shop};
use crate::cell::SpotKind;

/// A cycle time in the shop's units, as a fraction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Period {
    pub(super) length: i64,
    pub(super) laps: i64,
}

/// What a stretch of a cycle must fit between. Its list begins and ends with acts that are not to
/// change: the robot's neighbouring ones, and the nearest at each spot. They keep their spacing.
#[derive(Clone, Debug)]
pub(super) struct Border {
    /// The time to each of those acts from the one before. The first entries are unused.
    pub(super) before: Vec<i64>,
    pub(super) after: Vec<i64>,
    /// The parts in hand as the stretch begins.
    pub(super) in_hand: usize,
}

/// What is known of the parts that a list lacks.
#[derive(Clone, Copy)]
pub(super) struct Missing<'a> {
    /// How many have yet to enter.
    pub(super) entries: usize,
    /// For each load, the least time from a pick-up at its next machine until it is put down there.
    pub(super) reloads: &'a [i64],
}

/// The rules that end at one act.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rules {
    /// The least time from the act before, and if `is_rigid` the most too.
    pub(super) gap: i64,
    pub(super) is_rigid: bool,
    /// The act before it at its spot, with the least and the most time from that.
    pub(super) earlier: Option<u32>,
    pub(super) least: i64,
    pub(super) most: i64,
}

/// The arc that last raised a start.
#[derive(Clone, Copy, Default)]
struct Via {
    from: u32,
    laps: i32,
    length: i64,
}

const NO_ACT: u32 = u32::MAX;

/// Working space, which keeps the rules and the starts of the last list.
#[derive(Default)]
pub(super) struct Timer {
    pub(super) rules: Vec<Rules>,
    /// The acts that have a rule leading back from them.
    backwards: Vec<u32>,
    last_at: Vec<u32>,
    starts: Vec<i64>,
    earlier_starts: Vec<i64>,
    via: Vec<Via>,
    visited: Vec<u64>,
    walks: u64,
    /// The acts that were looked at, in all.
    pub(super) steps: u64,
}

impl Period {
    pub(super) const ZERO: Self = Self::whole(0);
    pub(super) const ENDLESS: Self = Self::whole(i64::MAX);

    pub(super) const fn whole(length: i64) -> Self {
        Self { length, laps: 1 }
    }

    pub(super) fn to_f64(self) -> f64 {
        self.length as f64 / self.laps as f64
    }
}

impl Ord for Period {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let cross = |a: &Self, b: &Self| i128::from(a.length) * i128::from(b.laps);
        cross(self, other).cmp(&cross(other, self))
    }
}

impl PartialOrd for Period {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Period {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Period {}

/// The positions in `list` that may change.
pub(super) fn open_range(list: &[Act], border: Option<&Border>) -> Range<usize> {
    border.map_or(0..list.len(), |border| border.before.len()..list.len() - border.after.len())
}

/// The parts in hand as the open range begins, for a list that the grippers can hold.
pub(super) fn in_hand_at_first(shop: &Shop, list: &[Act], border: Option<&Border>) -> usize {
    if let Some(border) = border {
        return border.in_hand;
    } else if shop.grippers == 1 {
        return list.first().map_or(0, |first| first.is_put.into());
    }
    // Once the count has spanned two, its lowest point is an empty hand.
    let (mut held, mut least, mut most) = (0_isize, 0, 0);
    for act in list {
        held += if act.is_put { -1 } else { 1 };
        (least, most) = (least.min(held), most.max(held));
        if most - least == 2 {
            return least.unsigned_abs();
        }
    }
    // It picks and puts in turn. If it ever puts down another part than it has just picked up, its
    // hand is never empty. No carry goes from a shelf to a shelf.
    let is_shelf = |act| shop.site(act).kind == SpotKind::Shelf;
    let keeps_one = list.iter().zip(list.iter().cycle().skip(1)).any(|(pick, put)| {
        !pick.is_put
            && ((pick.item, pick.load) != (put.item, put.load) || is_shelf(pick) && is_shelf(put))
    });
    least.unsigned_abs() + usize::from(keeps_one)
}

impl Timer {
    /// Works out the rules of `list`, and says whether its spots can hold its parts.
    pub(super) fn read(
        &mut self,
        shop: &Shop,
        list: &[Act],
        border: Option<&Border>,
        missing: Option<Missing>,
    ) -> bool {
        // A copy of the loop for the commonest case, which has far fewer branches.
        match (border, missing) {
            (None, None) => self.read_any(shop, list, None, None),
            _ => self.read_any(shop, list, border, missing),
        }
    }

    #[inline(always)]
    fn read_any(
        &mut self,
        shop: &Shop,
        list: &[Act],
        border: Option<&Border>,
        missing: Option<Missing>,
    ) -> bool {
        self.steps += list.len() as u64;
        self.rules.resize(list.len(), Rules::default());
        self.backwards.clear();
        self.last_at.clear();
        self.last_at.resize(shop.sites.len(), NO_ACT);
        if border.is_none() {
            let mut unseen = shop.holders;
            for (at, act) in list.iter().enumerate().rev() {
                let last = shop.site(act).holder.map(|holder| &mut self.last_at[holder]);
                if let Some(last) = last.filter(|last| **last == NO_ACT) {
                    (*last, unseen) = (at as u32, unseen - 1);
                }
                if unseen == 0 {
                    break;
                }
            }
        }
        let (open, mut spare_entries) =
            (open_range(list, border), missing.map_or(0, |it| it.entries));
        let mut before = &list[list.len() - 1];
        for (at, (act, own)) in list.iter().zip(&mut self.rules).enumerate() {
            let (site, load) = (shop.site(act), shop.load(act));
            let is_carry = shop.grippers == 1 && act.is_put;
            let mut rules = Rules { most: NO_LIMIT, ..Rules::default() };
            (rules.gap, rules.is_rigid) = match border {
                Some(border) if at < open.start => (border.before[at], at > 0),
                Some(border) if at > open.end => (border.after[at - open.end], true),
                _ if missing.is_some() && !is_carry => {
                    let from = shop.site(before);
                    (from.handling + shop.shortest(from.station, site.station), false)
                }
                _ => (
                    shop.gap(before, act),
                    is_carry && load.longest != NO_LIMIT && site.kind != SpotKind::Shelf,
                ),
            };
            let earlier =
                site.holder.map(|holder| std::mem::replace(&mut self.last_at[holder], at as u32));
            if let Some(earlier) = earlier.filter(|&earlier| earlier != NO_ACT) {
                let Some(times) =
                    between(shop, &list[earlier as usize], act, missing, &mut spare_entries)
                else {
                    self.rules.truncate(at);
                    return false;
                };
                (rules.earlier, (rules.least, rules.most)) = (Some(earlier), times);
            }
            if rules.is_rigid || rules.most != NO_LIMIT {
                self.backwards.push(at as u32);
            }
            *own = rules;
            before = act;
        }
        true
    }

    /// The least period from `floor` up that keeps the rules, if there is one below `cutoff`. For a
    /// stretch it is the time from its first act to its last. The acts' starts are the first guess.
    pub(super) fn least_period(
        &mut self,
        list: &[Act],
        floor: Period,
        cutoff: Period,
    ) -> Option<Period> {
        let mut period = floor.max(Period::whole(self.rules.iter().map(|rules| rules.gap).sum()));
        self.visited.resize(self.visited.len().max(list.len()), 0);
        'periods: while period < cutoff {
            self.starts.clear();
            self.starts.extend(list.iter().map(|act| act.start * period.laps));
            self.via.clear();
            self.via.resize(list.len(), Via { from: NO_ACT, ..Via::default() });
            while let Some(raised) = self.sweep(period) {
                match self.circuit_behind(raised) {
                    None => {}
                    Some(Period { laps: ..=0, .. }) => return None,
                    Some(ratio) => {
                        period = ratio;
                        continue 'periods;
                    }
                }
            }
            return Some(period);
        }
        None
    }

    /// The starts that go with the `period` just found, from the first act's and rounded down.
    pub(super) fn starts(&self, period: Period) -> impl Iterator<Item = i64> {
        let first = self.starts[0];
        let whole =
            move |start: i64| if period.laps == 1 { start } else { start.div_euclid(period.laps) };
        self.starts.iter().map(move |start| whole(start - first))
    }

    /// Applies each rule forwards, then each backwards. Gives the last act whose start was raised.
    fn sweep(&mut self, Period { length: period, laps: scale }: Period) -> Option<usize> {
        let (size, mut raised) = (self.rules.len(), None);
        self.steps += (size + self.backwards.len()) as u64;
        let (starts, via) = (&mut self.starts[..size], &mut self.via[..size]);
        let mut raise = |from: usize, to: usize, length: i64, laps: i32| {
            let start = starts[from] + length * scale - i64::from(laps) * period;
            if start > starts[to] {
                (starts[to], via[to]) = (start, Via { from: from as u32, laps, length });
                raised = Some(to);
            }
        };
        for (at, rules) in self.rules.iter().enumerate() {
            raise(at.checked_sub(1).unwrap_or(size - 1), at, rules.gap, (at == 0).into());
            if let Some(earlier) = rules.earlier {
                raise(earlier as usize, at, rules.least, (earlier as usize >= at).into());
            }
        }
        for &at in self.backwards.iter().rev() {
            let (at, rules) = (at as usize, &self.rules[at as usize]);
            if rules.is_rigid {
                raise(at, at.checked_sub(1).unwrap_or(size - 1), -rules.gap, -i32::from(at == 0));
            }
            if let Some(earlier) = rules.earlier.filter(|_| rules.most != NO_LIMIT) {
                raise(at, earlier as usize, -rules.most, -i32::from(earlier as usize >= at));
            }
        }
        raised
    }

    /// The length and the laps of a circuit among the arcs that led to this act, which is positive.
    fn circuit_behind(&mut self, mut at: usize) -> Option<Period> {
        self.walks += 1;
        while std::mem::replace(&mut self.visited[at], self.walks) != self.walks {
            self.steps += 1;
            at = Some(self.via[at].from).filter(|&from| from != NO_ACT)? as usize;
        }
        let (mut circuit, mut on) = (Period { length: 0, laps: 0 }, at);
        loop {
            let via = self.via[on];
            (circuit.length, circuit.laps) =
                (circuit.length + via.length, circuit.laps + i64::from(via.laps));
            on = via.from as usize;
            if on == at {
                return Some(circuit);
            }
        }
    }

    /// For rules with no limits: the period or a little more, unless that is surely above `most`.
    /// It also sets the acts' starts.
    ///
    /// It plays a few laps. The period lies between the least and the most that any start gains in
    /// one, and is at most half of the most that any gains in two.
    pub(super) fn estimate(
        &mut self,
        list: &mut [Act],
        is_stretch: bool,
        most: f64,
    ) -> Option<f64> {
        const LAPS: usize = 6;
        self.starts.clear();
        self.starts.resize(list.len(), 0);
        self.play_lap();
        let mut upper = f64::INFINITY;
        if is_stretch {
            upper = (self.starts[list.len() - 1] - self.starts[0]) as f64;
        }
        for lap in (1..LAPS).filter(|_| !is_stretch) {
            if lap % 2 == 0 {
                self.earlier_starts.clone_from(&self.starts);
            }
            let (least, most_gained) = self.play_lap();
            upper = upper.min(most_gained as f64);
            if least as f64 > most || least == most_gained {
                break;
            }
            if lap > 2 && lap % 2 == 1 {
                let gains =
                    self.starts.iter().zip(&self.earlier_starts).map(|(now, then)| now - then);
                let (least, most_gained) =
                    gains.fold((i64::MAX, 0), |(a, b), gain| (a.min(gain), b.max(gain)));
                upper = upper.min(most_gained as f64 / 2.0);
                if least as f64 / 2.0 > most || least == most_gained {
                    break;
                }
            }
        }
        (upper <= most).then(|| {
            list.iter_mut()
                .zip(self.starts(Period::ZERO))
                .for_each(|(act, start)| act.start = start);
            upper
        })
    }

    /// Moves every start on by a lap, and gives the least and the most that one gains.
    fn play_lap(&mut self) -> (i64, i64) {
        self.steps += self.rules.len() as u64 / 2;
        let starts = &mut self.starts[..self.rules.len()];
        let (mut clock, mut least, mut most) = (starts[starts.len() - 1], i64::MAX, 0);
        for (at, rules) in self.rules.iter().enumerate() {
            let ready = rules.earlier.map_or(0, |earlier| starts[earlier as usize] + rules.least);
            clock = ready.max(clock + rules.gap);
            let gain = clock - std::mem::replace(&mut starts[at], clock);
            (least, most) = (least.min(gain), most.max(gain));
        }
        (least, most)
    }

    /// The exact period of a list that lacks nothing, with its starts set. `None` if it cannot run.
    pub(super) fn time(
        &mut self,
        shop: &Shop,
        list: &mut [Act],
        border: Option<&Border>,
    ) -> Option<Period> {
        list.iter_mut().for_each(|act| act.start = 0);
        self.read(shop, list, border, None).then_some(())?;
        let period = self.least_period(list, Period::ZERO, Period::ENDLESS)?;
        list.iter_mut().zip(self.starts(period)).for_each(|(act, start)| act.start = start);
        Some(period)
    }
}

/// The least and the most time between two acts in a row at one spot, unless they cannot be that.
#[inline(always)]
fn between(
    shop: &Shop,
    first: &Act,
    second: &Act,
    missing: Option<Missing>,
    spare_entries: &mut usize,
) -> Option<(i64, i64)> {
    let (site, before, after) = (shop.site(first), shop.load(first), shop.load(second));
    let handling = site.handling;
    let reload = match missing {
        _ if site.kind != SpotKind::Machine || !second.is_put => 0,
        None => shop.changeover(site.station, before.part, after.part),
        Some(missing) => {
            let changeover = shop.least_changeover(site.station, before.part, after.part);
            changeover.max(missing.reloads[second.load as usize])
        }
    };
    let least = match (site.kind, first.is_put, second.is_put) {
        (SpotKind::Machine | SpotKind::Shelf, true, false) if first.item != second.item => {
            return None;
        }
        (SpotKind::Machine, true, false) if first.load + 1 != second.load => return None,
        (SpotKind::Machine, true, false) => {
            return Some((handling + before.time, handling.saturating_add(before.longest)));
        }
        (SpotKind::Shelf, true, false) => (first.load == second.load).then_some(0)?,
        (_, true, false) => before.time,
        (_, false, true) => reload,
        (SpotKind::Machine, true, true) => missing.map(|_| before.time + handling + reload)?,
        (SpotKind::Shelf, true, true) => missing.map(|_| handling)?,
        (_, true, true) => {
            *spare_entries = spare_entries.checked_sub(1)?;
            before.time
        }
        (SpotKind::Input, false, false) => {
            missing.map(|_| shop.loads[shop.loads.len() - 1].time)?
        }
        (_, false, false) => return None,
    };
    Some((handling + least, NO_LIMIT))
}
