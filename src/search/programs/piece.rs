//! What an improving search works on: a whole cycle, or a stretch cut out of a long one.

use std::ops::Range;

use super::shop::{Act, Shop};
use super::timer::{Border, Period, Timer, in_hand_at_first, open_range};
use crate::cell::SpotKind;

#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) list: Vec<Act>,
    /// `None` for a whole cycle.
    pub(super) border: Option<Border>,
    pub(super) period: Period,
}

impl Piece {
    /// A whole cycle with its timetable, if it can run.
    pub(super) fn cycle(shop: &Shop, mut list: Vec<Act>, timer: &mut Timer) -> Option<Self> {
        let period = timer.time(shop, &mut list, None)?;
        Some(Self { list, border: None, period })
    }

    /// The acts of this cycle in `open`, between those around them as its timetable has them.
    pub(super) fn stretch(
        &self,
        shop: &Shop,
        open: Range<usize>,
        timer: &mut Timer,
    ) -> Option<Self> {
        let (size, period) = (self.list.len() as isize, self.period.length / self.period.laps);
        let unrolled = |at: isize| {
            let act = self.list[at.rem_euclid(size) as usize];
            Act { start: act.start + at.div_euclid(size) as i64 * period, ..act }
        };
        // The robot's next act in one direction, and the nearest at each spot that holds a part.
        let nearest = |from: isize, step: isize| {
            let mut is_seen = vec![false; shop.sites.len()];
            let acts = (0..size).map(|apart| (apart, unrolled(from + step * apart)));
            let is_first = |act: &Act, seen: &mut [bool]| {
                shop.site(act).holder.is_some_and(|it| !std::mem::replace(&mut seen[it], true))
            };
            let kept = acts.filter(|(apart, act)| is_first(act, &mut is_seen) || *apart == 0);
            // They are no part of the stretch, even if they are its own acts a cycle away.
            kept.map(|(_, act)| act).collect::<Vec<Act>>()
        };
        let (mut before, after) =
            (nearest(open.start as isize - 1, -1), nearest(open.end as isize, 1));
        before.reverse();
        let gaps = |acts: &[Act]| {
            let each = acts.windows(2).map(|pair| (pair[1].start - pair[0].start).max(0));
            [0].into_iter().chain(each).collect()
        };
        let taken: isize =
            self.list[..open.start].iter().map(|act| if act.is_put { -1 } else { 1 }).sum();
        let in_hand = in_hand_at_first(shop, &self.list, None).checked_add_signed(taken)?;
        let border = Border { before: gaps(&before), after: gaps(&after), in_hand };
        let mut list = [&before, &self.list[open], &after].concat();
        let period = timer.time(shop, &mut list, Some(&border))?;
        Some(Self { list, border: Some(border), period })
    }

    /// The acts that may change.
    pub(super) fn open(&self) -> &[Act] {
        &self.list[open_range(&self.list, self.border.as_ref())]
    }
}

/// The items whose acts all may change, as they enter.
pub(super) fn whole_items(shop: &Shop, list: &[Act], border: Option<&Border>) -> Vec<u32> {
    let open = open_range(list, border);
    let is_at = |act: &Act, kind| shop.site(act).kind == kind;
    let entering = open.clone().filter(|&at| is_at(&list[at], SpotKind::Input));
    let is_inside = |&entry: &usize| {
        let item = list[entry].item;
        let leaves = list[entry..open.end]
            .iter()
            .any(|act| act.item == item && is_at(act, SpotKind::Output));
        // In a long cycle, a part that leaves within the stretch after it entered is the same part.
        leaves && list[..open.start].iter().chain(&list[open.end..]).all(|act| act.item != item)
    };
    entering
        .filter(|entry| border.is_none() || is_inside(entry))
        .map(|entry| list[entry].item)
        .collect()
}
