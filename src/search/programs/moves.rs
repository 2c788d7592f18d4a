//! The changes that annealing makes to a list. Each keeps every part on its route, and with one
//! gripper each carry whole. Whether the spots suffice is checked afterwards.

use std::ops::Range;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use super::piece::whole_items;
use super::shop::{Act, Shop};
use super::threading::{Placement, Room, Thread};
use super::timer::{Border, in_hand_at_first, open_range};
use crate::cell::{INPUT, SpotKind};

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Shift,
    Retype,
    Rethread,
    Exchange,
    ChangeMachine,
    Shelve,
}

impl Kind {
    /// Whether it changes the order of the parts, and leaves moves that suited the old one.
    pub(super) fn is_rough(self) -> bool {
        matches!(self, Self::Retype | Self::Rethread | Self::Exchange)
    }
}

/// How many positions a rethreaded carry looks ahead.
const REACH: usize = 64;

pub(super) struct Mover<'a> {
    shop: &'a Shop<'a>,
    border: Option<Border>,
    pub(super) random: Xoshiro256PlusPlus,
    /// The kinds that this cell has a use for, each as often as it is drawn.
    kinds: Vec<Kind>,
    /// The acts that move as one: a carry with one gripper, or else one act.
    unit: usize,
    room: Room,
    moving: Vec<Act>,
    is_involved: Vec<bool>,
    /// The acts that were looked at, in all.
    pub(super) steps: u64,
}

impl<'a> Mover<'a> {
    pub(super) fn new(shop: &'a Shop, border: Option<Border>, random: Xoshiro256PlusPlus) -> Self {
        let has_types = shop.first_load.len() > 1;
        let shares = [
            (Kind::Shift, 24, true),
            (Kind::Retype, 12, has_types),
            // These cost far more. They are needed most where parts differ in their routes.
            (Kind::Rethread, if shop.routes_differ { 3 } else { 1 }, true),
            (Kind::Exchange, if shop.routes_differ { 2 } else { 1 }, has_types),
            (Kind::ChangeMachine, 1, shop.groups.iter().any(|group| group.len() > 1)),
            (Kind::Shelve, 3, !shop.shelves.is_empty()),
        ];
        let kinds = shares
            .into_iter()
            .flat_map(|(kind, share, is_of_use)| vec![kind; share * usize::from(is_of_use)]);
        Self {
            shop,
            border,
            random,
            kinds: kinds.collect(),
            unit: 3 - shop.grippers,
            room: Room::default(),
            moving: Vec::new(),
            is_involved: Vec::new(),
            steps: 0,
        }
    }

    /// Begins a cycle somewhere else, since most moves do not reach round its end.
    pub(super) fn turn(&mut self, list: &mut [Act]) {
        if self.border.is_none() {
            let by = self.position(0..list.len());
            let lap = list[list.len() - 1].start - list[0].start
                + self.shop.gap(&list[list.len() - 1], &list[0]);
            list[..by].iter_mut().for_each(|act| act.start += lap);
            list.rotate_left(by);
        }
    }

    /// Makes one random change to a list whose lap takes about `period`, unless it finds none.
    pub(super) fn change(&mut self, list: &mut Vec<Act>, period: i64) -> Option<Kind> {
        let kind = self.kinds[self.random.random_range(0..self.kinds.len())];
        let changed = match kind {
            Kind::Shift => self.nudge(list),
            Kind::Retype => self.retype(list),
            Kind::Rethread => self.rethread(list, period),
            Kind::Exchange => self.exchange(list, period),
            Kind::ChangeMachine => self.change_machine(list),
            Kind::Shelve => self.within_grippers(list, Self::shelve),
        };
        changed.map(|()| kind)
    }

    /// Makes the smallest kind of change.
    pub(super) fn nudge(&mut self, list: &mut Vec<Act>) -> Option<()> {
        self.within_grippers(list, |mover, list| mover.shift(list))
    }

    /// Makes a change that moves nothing round the list's end, unless a third part is then in hand.
    fn within_grippers(
        &mut self,
        list: &mut Vec<Act>,
        change: impl FnOnce(&mut Self, &mut Vec<Act>) -> Option<()>,
    ) -> Option<()> {
        if self.shop.grippers == 1 {
            return change(self, list);
        }
        let mut held = in_hand_at_first(self.shop, list, self.border.as_ref()) as isize;
        change(self, list)?;
        let fits = list[self.open(list)].iter().all(|act| {
            held += if act.is_put { -1 } else { 1 };
            (0..=2).contains(&held)
        });
        fits.then_some(())
    }

    fn open(&self, list: &[Act]) -> Range<usize> {
        open_range(list, self.border.as_ref())
    }

    /// The start of a random unit.
    fn position(&mut self, open: Range<usize>) -> usize {
        open.start + self.unit * self.random.random_range(0..open.len() / self.unit)
    }

    /// A small number from 1, more often the smaller it is.
    fn few(&mut self) -> usize {
        1 + self.random.random::<u32>().trailing_zeros() as usize
    }

    /// Moves an act or a carry past a few others. Whatever must keep its order with it goes along.
    fn shift(&mut self, list: &mut [Act]) -> Option<()> {
        let (shop, unit, open) = (self.shop, self.unit, self.open(list));
        let (first, is_earlier) = (self.position(open.clone()), self.random.random_bool(0.5));
        let mut to_pass = self.few() + if shop.grippers == 2 { self.few() - 1 } else { 0 };
        let together = if self.random.random_bool(if unit == 1 { 0.6 } else { 0.15 }) {
            1 + self.few()
        } else {
            1
        };
        // Going back is going forwards in the mirrored list.
        let ahead = if is_earlier {
            &mut list[open.start..first + unit]
        } else {
            &mut list[first..open.end]
        };
        let index = |at: usize, size: usize| if is_earlier { size - 1 - at } else { at };
        self.moving.clear();
        self.is_involved.clear();
        self.is_involved.resize(shop.sites.len(), false);
        let (size, mut passed) = (ahead.len(), 0);
        for at in (0..size).step_by(unit) {
            let acts = [ahead[index(at, size)], ahead[index(at + unit - 1, size)]];
            let is_tied = |act: &Act| {
                shop.site(act).holder.is_some_and(|holder| self.is_involved[holder])
                    || (unit == 1
                        && self.moving.iter().any(|it| (it.item, it.load) == (act.item, act.load)))
            };
            if at < together * unit || acts.iter().any(is_tied) {
                self.moving.extend(&acts[..unit]);
                acts.iter()
                    .filter_map(|act| shop.site(act).holder)
                    .for_each(|it| self.is_involved[it] = true);
            } else {
                (0..unit).for_each(|within| ahead[index(passed + within, size)] = acts[within]);
                (passed, to_pass) = (passed + unit, to_pass - 1);
            }
            if to_pass == 0 || self.moving.len() > 16 {
                break;
            }
        }
        self.moving.iter().enumerate().for_each(|(at, act)| ahead[index(passed + at, size)] = *act);
        (passed > 0).then_some(())
    }

    /// Each whole item with its first load, as they enter.
    fn entries(&mut self, list: &[Act]) -> Vec<(u32, u32)> {
        self.steps += list.len() as u64 * if self.border.is_some() { 12 } else { 2 };
        let entering = list[self.open(list)].iter().filter(|act| usize::from(act.spot) == INPUT);
        let whole = self.border.as_ref().map(|border| whole_items(self.shop, list, Some(border)));
        let is_whole = |act: &&Act| whole.as_ref().is_none_or(|whole| whole.contains(&act.item));
        entering.filter(is_whole).map(|act| (act.item, act.load)).collect()
    }

    /// Puts parts with like routes in another order, under the same moves of the robot.
    fn retype(&mut self, list: &mut [Act]) -> Option<()> {
        let mut entries = self.entries(list);
        let &(_, model) = entries.choose(&mut self.random)?;
        entries.retain(|&(_, first)| self.shop.have_one_route(model, first));
        let [a, b] = [0; 2].map(|_| self.random.random_range(0..entries.len()));
        let entries = &entries[a.min(b)..=a.max(b)];
        let mut types: Vec<u32> = entries.iter().map(|&(_, first)| first).collect();
        let size = types.len();
        match self.random.random_range(0..5) {
            0 | 1 => types.swap(0, size - 1),
            2 => types.rotate_left(1),
            3 => types.rotate_right(1),
            _ => types.rotate_left(self.random.random_range(0..size)),
        }
        let changes: Vec<_> =
            entries.iter().zip(types).filter(|((_, old), new)| old != new).collect();
        self.steps += (list.len() * changes.len() / 2) as u64 + 100;
        for act in list {
            if let Some(((_, old), new)) = changes.iter().find(|((item, _), _)| *item == act.item) {
                act.load = act.load - old + new;
            }
        }
        (!changes.is_empty()).then_some(())
    }

    /// Takes a part out, wholly or from some step on, and threads it in again.
    fn rethread(&mut self, list: &mut Vec<Act>, period: i64) -> Option<()> {
        let &(item, first) = self.entries(list).choose(&mut self.random)?;
        let picks = list.iter().filter(|act| act.item == item && !act.is_put);
        let from = if self.random.random_bool(0.6) {
            None
        } else {
            Some(self.random.random_range(0..picks.clone().count()))
        };
        let pick = from
            .map_or(picks.clone().find(|act| act.load == first), |from| picks.clone().nth(from));
        let thread = Thread::before(pick?);
        list.retain(|act| act.item != item || !thread.is_ahead(self.shop, act));
        let open = self.open(list);
        let entry = self.random.random_range(open.start..=open.end);
        self.thread(list, thread, entry, period)
    }

    /// Takes two parts out, and lets each enter where the other did.
    fn exchange(&mut self, list: &mut Vec<Act>, period: i64) -> Option<()> {
        let entries = self.entries(list);
        let first = self.random.random_range(0..entries.len().max(1));
        let second = if self.random.random_bool(0.5) {
            first + 1
        } else {
            self.random.random_range(0..entries.len().max(1))
        };
        let (&(a, load_a), &(b, load_b)) = (entries.get(first)?, entries.get(second)?);
        (load_a != load_b).then_some(())?;
        let start = |item| {
            Some(list.iter().find(|act| act.item == item && usize::from(act.spot) == INPUT)?.start)
        };
        let starts = [start(b)?, start(a)?];
        list.retain(|act| act.item != a && act.item != b);
        for ((item, load), start) in [(a, load_a), (b, load_b)].into_iter().zip(starts) {
            let open = self.open(list);
            let entry = open.start + list[open].partition_point(|act| act.start < start);
            self.thread(list, Thread { item, load, spot: INPUT as u16 }, entry, period)?;
        }
        Some(())
    }

    /// Gives each carry a place near the time when the part is ready, by the list's old starts.
    fn thread(
        &mut self,
        list: &mut Vec<Act>,
        mut thread: Thread,
        entry: usize,
        period: i64,
    ) -> Option<()> {
        let shop = self.shop;
        while !thread.has_left(shop) {
            self.room.find(
                shop,
                list,
                self.border.as_ref(),
                thread,
                entry,
                if thread.has_entered() { REACH } else { REACH / 4 },
            );
            self.steps += (6 * list.len() + 4 * self.room.placements.len()) as u64;
            let lying = thread.position(shop, list);
            let stay = lying
                .filter(|&put| shop.site(&list[put]).kind == SpotKind::Machine)
                .map_or(0, |put| shop.load(&list[put]).time);
            let wanted = (stay as f64 * self.random.random_range(0.3..1.3)) as i64;
            // The first pick-up before an act that starts once the part is ready, or else the last.
            let is_ready = |place: &Placement| {
                let Some(put) = lying else { return true };
                let next = place.pick % list.len();
                list[next].start - list[put].start + if next <= put { period } else { 0 } >= wanted
            };
            let places = &self.room.placements;
            let pick = places.iter().find(|place| is_ready(place)).or(places.last())?.pick;
            let from = places.iter().position(|place| place.pick == pick)?;
            let mut here = &places[from..from
                + places[from..].iter().take_while(|it| it.pick == pick).count().min(6)];
            let on_machines =
                here.iter().take_while(|place| !shop.shelves.contains(&place.spot.into())).count();
            if on_machines > 0 && self.random.random_bool(0.8) {
                here = &here[..on_machines];
            }
            thread.carry(shop, list, *here.choose(&mut self.random)?);
        }
        Some(())
    }

    /// Gives a stay to another machine, and exchanges the stays of the two that overlap it in a chain.
    fn change_machine(&mut self, list: &mut [Act]) -> Option<()> {
        let (shop, open) = (self.shop, self.open(list));
        let at = self.random.random_range(open.clone());
        let stay = list[at..open.end]
            .iter()
            .position(|act| act.is_put && shop.groups[shop.load(act).group].len() > 1)?
            + at;
        let pair =
            [list[stay].spot, *shop.groups[shop.load(&list[stay]).group].choose(&mut self.random)?];
        (pair[0] != pair[1] && shop.site(&list[stay]).kind == SpotKind::Machine).then_some(())?;
        let mut held = 0;
        for act in list[stay..open.end].iter_mut().filter(|act| pair.contains(&act.spot)) {
            act.spot = pair[usize::from(act.spot == pair[0])];
            held += if act.is_put { 1 } else { -1 };
            if act.is_put && !shop.groups[shop.load(act).group].contains(&act.spot) {
                return None;
            } else if held == 0 && self.random.random_bool(0.7) {
                return Some(());
            }
        }
        None
    }

    /// Breaks a carry at a shelf, or joins the two carries of a shelved part.
    fn shelve(&mut self, list: &mut Vec<Act>) -> Option<()> {
        let (shop, open) = (self.shop, self.open(list));
        let at = self.random.random_range(open.clone());
        let (item, load) = (list[at].item, list[at].load);
        shop.may_shelve(shop.load(&list[at])).then_some(())?;
        let own: Vec<usize> =
            open.clone().filter(|&at| (list[at].item, list[at].load) == (item, load)).collect();
        let shape: Vec<_> =
            own.iter().map(|&at| (list[at].is_put, shop.site(&list[at]).kind)).collect();
        let keeps_pick = self.random.random_bool(0.5);
        self.steps += 2 * list.len() as u64;
        match (&own[..], &shape[..]) {
            (&[pick, put], [(false, SpotKind::Machine), (true, SpotKind::Machine)]) => {
                let shelf = self.random.random_range(shop.shelves.clone()) as u16;
                let (first, last, apart) = (list[pick], list[put], self.unit * self.few());
                if keeps_pick {
                    let later = Some(put + 1 + apart).filter(|&later| later <= open.end)?;
                    list[put].spot = shelf;
                    list.splice(later..later, [Act { spot: shelf, ..first }, last]);
                } else {
                    let earlier =
                        pick.checked_sub(apart).filter(|&earlier| earlier >= open.start)?;
                    list[pick].spot = shelf;
                    list.splice(earlier..earlier, [first, Act { spot: shelf, ..last }]);
                }
            }
            (
                &[pick, shelved, fetched, put],
                [(false, SpotKind::Machine), (true, SpotKind::Shelf), (false, _), (true, _)],
            ) => {
                let (kept, from, gone) = if keeps_pick {
                    (shelved, put, [put, fetched])
                } else {
                    (fetched, pick, [shelved, pick])
                };
                list[kept].spot = list[from].spot;
                gone.into_iter().for_each(|at| _ = list.remove(at));
            }
            _ => return None,
        }
        Some(())
    }
}
