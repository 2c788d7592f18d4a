//! Threading a part into a list, a carry at a time along its route.

use super::shop::{Act, Shop};
use super::timer::{Border, in_hand_at_first, open_range};
use crate::cell::{INPUT, SpotKind};

/// A part that is on its way into a list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Thread {
    pub(super) item: u32,
    /// What the robot carries next.
    pub(super) load: u32,
    /// Where the part lies.
    pub(super) spot: u16,
}

/// Where a carry goes. Each position is that of the act before which the new one comes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    pub(super) pick: usize,
    pub(super) put: usize,
    /// Whether the part stays in hand past the end of the list.
    pub(super) wraps: bool,
    pub(super) spot: u16,
}

impl Thread {
    /// The part at the input.
    pub(super) fn new(shop: &Shop, item: u32, part: usize) -> Self {
        Self { item, load: shop.first_load[part], spot: INPUT as u16 }
    }

    /// The part as it was before this pick-up.
    pub(super) fn before(pick: &Act) -> Self {
        Self { item: pick.item, load: pick.load, spot: pick.spot }
    }

    pub(super) fn has_entered(&self) -> bool {
        usize::from(self.spot) != INPUT
    }

    pub(super) fn has_left(&self, shop: &Shop) -> bool {
        shop.sites[usize::from(self.spot)].kind == SpotKind::Output
    }

    /// The position of the put-down that left it where it lies.
    pub(super) fn position(&self, shop: &Shop, list: &[Act]) -> Option<usize> {
        let is_shelved = shop.sites[usize::from(self.spot)].kind == SpotKind::Shelf;
        let load = self.has_entered().then(|| self.load - u32::from(!is_shelved))?;
        list.iter().position(|act| {
            act.is_put && (act.item, act.load, act.spot) == (self.item, load, self.spot)
        })
    }

    /// Whether this act of the same part comes later on its way.
    pub(super) fn is_ahead(&self, shop: &Shop, act: &Act) -> bool {
        let is_shelved = shop.sites[usize::from(self.spot)].kind == SpotKind::Shelf;
        let is_from_or_to_shelf = shop.site(act).kind == SpotKind::Shelf;
        // A shelved load's first carry is the pick-up elsewhere and the put-down on the shelf.
        act.load > self.load
            || (act.load == self.load && !(is_shelved && act.is_put == is_from_or_to_shelf))
    }

    /// Adds its next carry to `list`, and moves on.
    pub(super) fn carry(&mut self, shop: &Shop, list: &mut Vec<Act>, place: Placement) {
        let act = |position: usize, spot, is_put| {
            let start = position.checked_sub(1).map_or(0, |before| list[before].start);
            Act { start, item: self.item, load: self.load, spot, is_put }
        };
        let (pick, put) = (act(place.pick, self.spot, false), act(place.put, place.spot, true));
        if place.wraps {
            list.insert(place.pick, pick);
            list.insert(place.put, put);
        } else {
            list.insert(place.put, put);
            list.insert(place.pick, pick);
        }
        self.load += u32::from(shop.sites[usize::from(place.spot)].kind == SpotKind::Machine);
        self.spot = place.spot;
    }
}

/// The room that a list has for one more carry.
#[derive(Default)]
pub(super) struct Room {
    /// The parts in hand before each act, and after the last. A user's program may shelve one part
    /// twice, and cutting that one short leaves a put-down too many, which the timer then refuses.
    in_hand: Vec<i8>,
    /// Each spot that the carry may go to, and for each position whether it is taken then.
    targets: Vec<u16>,
    is_taken: Vec<bool>,
    pub(super) placements: Vec<Placement>,
}

impl Room {
    /// Lists every place for the next carry of `thread`, in the order of the pick-ups. It looks at no
    /// more than `reach` positions, from where the part lies or else from `entry`.
    ///
    /// The pick-up comes before anything else happens at its spot. A gripper is free all the way. The
    /// put-down is not during a stay on its spot, which is so when a pick-up comes next there. Of
    /// like spots that the list does not use, only the first is offered.
    pub(super) fn find(
        &mut self,
        shop: &Shop,
        list: &[Act],
        border: Option<&Border>,
        thread: Thread,
        entry: usize,
        reach: usize,
    ) {
        self.placements.clear();
        self.count_hand(shop, list, border);
        self.mark_targets(shop, list, border.is_none(), thread);
        let (size, open) = (list.len(), open_range(list, border));
        // In a cycle, the position after the last act stands for the one before the first.
        let next = |position: usize| match border {
            None => Some(position % size.max(1) + 1),
            Some(_) => (position < open.end).then_some(position + 1),
        };
        let lying = thread.position(shop, list);
        let first = lying.map_or(entry, |put| put + 1).max(open.start).max(1).min(size);
        let picks = std::iter::successors(Some(first), |&position| {
            next(position).filter(|&next| {
                next != first
                    && size > 0
                    && (lying.is_none() || list[position % size].spot != thread.spot)
            })
        });
        for pick in picks.take(reach) {
            let (mut put, mut wraps, mut has_passed_own) = (pick, false, false);
            while self.in_hand[put] < shop.grippers as i8 {
                for (&spot, taken) in self.targets.iter().zip(self.is_taken.chunks(size + 1)) {
                    if !(taken[put] || has_passed_own && spot == thread.spot) {
                        self.placements.push(Placement { pick, put, wraps, spot });
                    }
                }
                let Some(later) = next(put).filter(|_| size > 0 && !(wraps && put == pick)) else {
                    break;
                };
                has_passed_own |= lying == Some(later - 1);
                (wraps, put) = (wraps || put == size, later);
            }
        }
    }

    fn count_hand(&mut self, shop: &Shop, list: &[Act], border: Option<&Border>) {
        let (open, mut held) =
            (open_range(list, border), in_hand_at_first(shop, list, border) as i8);
        self.in_hand.clear();
        self.in_hand.resize(open.start + 1, held);
        self.in_hand.extend(list[open].iter().map(|act| {
            held = if act.is_put { held - 1 } else { held + 1 };
            held
        }));
    }

    fn mark_targets(&mut self, shop: &Shop, list: &[Act], is_cycle: bool, thread: Thread) {
        let load = &shop.loads[thread.load as usize];
        let may_shelve = shop.may_shelve(load) && !shop.shelves.contains(&thread.spot.into());
        let shelves = shop.shelves.clone().filter(|_| may_shelve).map(|shelf| shelf as u16);
        self.targets.clear();
        self.is_taken.clear();
        let mut unused_kind = None;
        for spot in shop.groups[load.group].iter().copied().chain(shelves) {
            let (site, first) =
                (&shop.sites[usize::from(spot)], list.iter().find(|act| act.spot == spot));
            if first.is_none()
                && unused_kind.replace((site.station, site.kind)) == Some((site.station, site.kind))
            {
                continue;
            }
            self.targets.push(spot);
            let from = self.is_taken.len();
            let mut is_taken = is_cycle && first.is_some_and(|act| !act.is_put);
            self.is_taken.resize(from + list.len() + 1, is_taken);
            for (act, taken) in list.iter().zip(&mut self.is_taken[from..]).rev() {
                is_taken = if act.spot == spot { !act.is_put } else { is_taken };
                *taken = is_taken;
            }
        }
    }
}
