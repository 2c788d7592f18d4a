//! Turns the ring, and gives each bypass a track, so that few arcs cross.

use super::shape::{Bypass, Shape};

/// The stops of a ring, clockwise: one at the top, a column down the right, one at the bottom, and
/// a column up the left.
#[derive(Clone, Copy)]
pub(super) struct Stops(pub(super) usize);

impl Stops {
    pub(super) fn bottom(self) -> usize {
        self.0.div_ceil(2)
    }

    pub(super) fn is_end(self, stop: usize) -> bool {
        stop == 0 || stop == self.bottom()
    }

    /// Counted from 1, for a stop in a column.
    pub(super) fn row(self, stop: usize) -> usize {
        stop.min(self.0 - stop)
    }

    /// The stops from one to another, both included, the shorter way round.
    pub(super) fn between(self, from: usize, to: usize) -> Vec<usize> {
        let ahead = (to + self.0 - from) % self.0;
        let (steps, stride) =
            if 2 * ahead <= self.0 { (ahead, 1) } else { (self.0 - ahead, self.0 - 1) };
        (0..=steps).map(|step| (from + step * stride) % self.0).collect()
    }
}

/// Where a bypass runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Track {
    /// Straight across the ring, between two stops of one row.
    Rung,
    /// Beside one column, inside the ring.
    Inside,
    /// Round the outside, in this lane. Lane 0 is the nearest.
    Outside(usize),
}

pub(super) struct Plan {
    /// The position on the ring that goes to the top.
    pub(super) top: usize,
    /// With their ends given as stops.
    pub(super) bypasses: Vec<(Bypass, Track)>,
    cost: usize,
}

impl Plan {
    /// `None` if every turn would put the end of a bypass at the top or the bottom.
    pub(super) fn best(shape: &Shape) -> Option<Self> {
        let count = shape.ring.len();
        // A rung can be in the way, so also try with them only in the upper half, and with none.
        let choices = (0..count).flat_map(|top| [count, count / 4, 0].map(|rows| (top, rows)));
        choices.filter_map(|(top, rows)| Self::new(shape, top, rows)).min_by_key(|plan| plan.cost)
    }

    /// Only the first `rung_rows` rows may have a rung.
    fn new(shape: &Shape, top: usize, rung_rows: usize) -> Option<Self> {
        let stops = Stops(shape.ring.len());
        let mut waiting = Vec::new();
        for bypass in &shape.bypasses {
            let [from, to] = [bypass.from, bypass.to].map(|at| (at + stops.0 - top) % stops.0);
            if stops.is_end(from) || stops.is_end(to) {
                return None;
            }
            waiting.push((Bypass { from, to, ..*bypass }, stops.between(from, to)));
        }
        let is_rung = |bypass: &Bypass| {
            bypass.from + bypass.to == stops.0 && stops.row(bypass.from) <= rung_rows
        };
        let wraps = |span: &[usize]| span.iter().any(|&stop| stops.is_end(stop));
        // Those with no choice go first, and then short ones, so that long ones run round them.
        waiting.sort_by_key(|(b, span)| (!is_rung(b), !wraps(span), span.len(), b.from.min(b.to)));

        let mut inside = Lane::new(stops);
        let mut outside: Vec<Lane> = Vec::new();
        let mut plan = Self { top, bypasses: Vec::new(), cost: 0 };
        while let Some((first, span)) = waiting.first() {
            // Neighbours take turns inside and outside, so settle next one that has a neighbour.
            let is_hemmed = |(_, span): &(_, Vec<_>)| {
                outside.iter().take(1).chain([&inside]).any(|lane| !lane.is_free(span))
            };
            let has_choice = !is_rung(first) && !wraps(span);
            let next = if has_choice { waiting.iter().position(is_hemmed) } else { None };
            let (bypass, span) = waiting.remove(next.unwrap_or(0));
            let free = outside.iter().position(|lane| lane.is_free(&span)).unwrap_or(outside.len());
            let (track, cost) = if is_rung(&bypass) && inside.claim(&[bypass.from, bypass.to]) {
                (Track::Rung, 1)
            } else if free > 0 && !wraps(&span) && inside.claim(&span) {
                (Track::Inside, 2)
            } else {
                outside.resize_with(outside.len().max(free + 1), || Lane::new(stops));
                outside[free].claim(&span);
                (Track::Outside(free), 20 * free + 5 * usize::from(wraps(&span)))
            };
            plan.bypasses.push((bypass, track));
            plan.cost += cost;
        }
        Some(plan)
    }
}

/// Which stops a lane is taken beside.
struct Lane(Vec<bool>);

impl Lane {
    fn new(stops: Stops) -> Self {
        Self(vec![false; stops.0])
    }

    fn is_free(&self, span: &[usize]) -> bool {
        span.iter().all(|&stop| !self.0[stop])
    }

    /// Takes `span` if it is free.
    fn claim(&mut self, span: &[usize]) -> bool {
        let is_free = self.is_free(span);
        span.iter().for_each(|&stop| self.0[stop] |= is_free);
        is_free
    }
}
