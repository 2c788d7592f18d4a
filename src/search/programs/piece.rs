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

    /// The acts that may change.
    pub(super) fn open(&self) -> &[Act] {
        &self.list[open_range(&self.list, self.border.as_ref())]
    }
}

/// A whole cycle, indexed so that cutting a stretch out of it does not take longer as it grows.
pub(super) struct Cutter<'a> {
    shop: &'a Shop<'a>,
    cycle: &'a Piece,
    /// For each holder, the positions of the acts there.
    positions: Vec<Vec<isize>>,
    /// The parts in hand before each act.
    in_hand: Vec<usize>,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(shop: &'a Shop, cycle: &'a Piece) -> Self {
        let (mut positions, mut in_hand) = (vec![Vec::new(); shop.sites.len()], Vec::new());
        let mut held = in_hand_at_first(shop, &cycle.list, None);
        for (act, at) in cycle.list.iter().zip(0..) {
            shop.site(act).holder.into_iter().for_each(|holder| positions[holder].push(at));
            in_hand.push(held);
            held = if act.is_put { held - 1 } else { held + 1 };
        }
        positions.retain(|own| !own.is_empty());
        Self { shop, cycle, positions, in_hand }
    }

    /// The acts in `open`, between those around them as the cycle's timetable has them.
    pub(super) fn stretch(&self, open: Range<usize>, timer: &mut Timer) -> Option<Piece> {
        let Piece { list, period, .. } = self.cycle;
        let (size, start, end) = (list.len() as isize, open.start as isize, open.end as isize);
        // The robot's neighbouring act, and the nearest at each spot that holds a part. They are no
        // part of the stretch, even if they are its own acts a cycle away.
        let around = |neighbour: isize, nearest: &dyn Fn(&[isize]) -> isize| {
            let mut all: Vec<isize> = self.positions.iter().map(|own| nearest(own)).collect();
            all.push(neighbour);
            all.sort_unstable();
            all.dedup();
            let unrolled = |at: isize| {
                let (act, laps) = (list[at.rem_euclid(size) as usize], at.div_euclid(size) as i64);
                Act { start: act.start + laps * (period.length / period.laps), ..act }
            };
            all.into_iter().map(unrolled).collect::<Vec<Act>>()
        };
        let before = around(start - 1, &|own| {
            let earlier = &own[..own.partition_point(|&at| at < start)];
            earlier.last().map_or(own[own.len() - 1] - size, |&at| at)
        });
        let after = around(end, &|own| {
            own.get(own.partition_point(|&at| at < end)).map_or(own[0] + size, |&at| at)
        });
        let gaps = |acts: &[Act]| {
            let each = acts.windows(2).map(|pair| (pair[1].start - pair[0].start).max(0));
            [0].into_iter().chain(each).collect()
        };
        let border = Border {
            before: gaps(&before),
            after: gaps(&after),
            in_hand: self.in_hand[open.start],
        };
        let mut list = [&before, &list[open], &after].concat();
        let period = timer.time(self.shop, &mut list, Some(&border))?;
        Some(Piece { list, border: Some(border), period })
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
