//! Compiling a net: merge its chains, and keep only the joins, where two tokens meet.
//!
//! The net must be one ring of fixed delays with one token, plus bypasses that each hold one
//! transition with a delay list. A transition with one input starts a fixed or listed time after
//! the one before it, so only a join takes a maximum: of the arrivals by the ring and by its bypass.
//!
//! Write a join's start as the time that it would have if nothing ever waited, plus W. The ring's
//! fixed delays then cancel, and those of the bypass leave its *slack*:
//!
//! ```text
//! W[j] = max(W[j − 1], W[from] + listed delay − slack)
//! ```
//!
//! W never falls along the ring, so W\[from\] ≤ W\[j − 1\], and a delay below the slack has no effect.
//! The *excess* max(0, listed delay − slack) can therefore stand in its place.

use petgraph::algo::toposort;
use petgraph::graph::DiGraph;

use crate::Time;
use crate::net::{Delay, Net, PlaceId, TransitionId};

/// A way beside the ring, such as a machine's from its loading to its unloading.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bypass {
    /// The transition where it meets the ring again.
    pub(crate) join: TransitionId,
    /// The bypass's transition with the delay list.
    pub(crate) listed: TransitionId,
    /// The last join before the bypass leaves the ring. If it is not an earlier one of this
    /// lap, it is of the lap before.
    pub(crate) from: usize,
    /// How long the listed delay can be without making the ring wait.
    pub(crate) slack: Time,
    /// The join's start if nothing ever waits, counted from the last join of the lap before.
    pub(crate) earliest: Time,
}

#[derive(Clone, Debug)]
pub(crate) struct Ring {
    /// As their joins follow each other in a lap.
    pub(crate) bypasses: Vec<Bypass>,
    /// Each marked place, with the join that its token comes from and the time since.
    pub(crate) tokens: Vec<(PlaceId, usize, Time)>,
}

/// A time, as a sum of an earlier one, fixed delays and at most one listed delay.
#[derive(Clone, Copy, Debug)]
struct Sum {
    origin: Origin,
    fixed: Time,
    listed: Option<TransitionId>,
}

#[derive(Clone, Copy, Debug)]
enum Origin {
    /// The token that was in this place when the lap began.
    Token(PlaceId),
    /// The start of this lap's join of this number.
    Join(usize),
}

/// The two arrivals that a join waits for.
struct Arrivals {
    join: TransitionId,
    by_ring: Sum,
    by_bypass: Sum,
}

impl Ring {
    /// `None` if the net is not a ring with bypasses.
    pub(crate) fn compile(net: &Net) -> Option<Self> {
        if !net.is_marked_graph() || net.places().any(|(_, place)| place.tokens() > 1) {
            return None;
        }
        // When each place gets its token in this lap.
        let mut arrivals: Vec<Option<Sum>> = vec![None; net.places().len()];
        let mut joins = Vec::new();
        for id in firing_order(net)? {
            let usable = |(place, _): (PlaceId, u64)| match net.place(place).tokens() {
                0 => arrivals[place.index()],
                _ => Some(Sum { origin: Origin::Token(place), fixed: Time::ZERO, listed: None }),
            };
            let mut sum = match net.inputs(id).map(usable).collect::<Option<Vec<_>>>()?[..] {
                [only] => only,
                [a, b] => {
                    let (by_ring, by_bypass) = if b.listed.is_some() { (a, b) } else { (b, a) };
                    joins.push(Arrivals { join: id, by_ring, by_bypass });
                    Sum { origin: Origin::Join(joins.len() - 1), fixed: Time::ZERO, listed: None }
                }
                _ => return None,
            };
            match net.transition(id).delay() {
                Delay::Fixed(delay) => sum.fixed += *delay,
                Delay::List(_) if sum.listed.is_none() => sum.listed = Some(id),
                _ => return None,
            }
            for (place, _) in net.outputs(id) {
                arrivals[place.index()] =
                    Some(Sum { fixed: sum.fixed + net.place(place).delay(), ..sum });
            }
        }

        let left_by = |place: PlaceId| match arrivals[place.index()]? {
            Sum { origin: Origin::Join(join), fixed, listed: None } => Some((place, join, fixed)),
            _ => None,
        };
        // The join that a sum starts from, its fixed part, and whether that was a lap ago.
        let resolve = |sum: Sum| match sum.origin {
            Origin::Join(join) => Some((join, sum.fixed, false)),
            Origin::Token(place) => {
                left_by(place).map(|(_, join, since)| (join, since + sum.fixed, true))
            }
        };
        let mut earliest = Vec::new();
        let mut lap = Time::ZERO;
        for (at, &Arrivals { by_ring, .. }) in joins.iter().enumerate() {
            let (previous, fixed, _) = resolve(by_ring)?;
            (by_ring.listed.is_none() && (previous + 1) % joins.len() == at).then_some(())?;
            lap += fixed;
            earliest.push(lap);
        }
        let bypass = |(at, &Arrivals { join, by_bypass, .. }): (usize, &Arrivals)| {
            let (from, fixed, lap_ago) =
                resolve(by_bypass).filter(|&(from, _, ago)| ago == (from >= at))?;
            let slack = earliest[at] + lap * u64::from(lap_ago) - earliest[from] - fixed;
            Some(Bypass { join, listed: by_bypass.listed?, from, slack, earliest: earliest[at] })
        };
        let marked = net.places().filter(|(_, place)| place.tokens() > 0);
        Some(Self {
            bypasses: joins.iter().enumerate().map(bypass).collect::<Option<_>>()?,
            tokens: marked.map(|(id, _)| left_by(id)).collect::<Option<_>>()?,
        })
    }

    /// The time of a lap in which nothing waits.
    pub(crate) fn lap(&self) -> Time {
        self.bypasses.last().map_or(Time::ZERO, |last| last.earliest)
    }
}

/// The transitions, sorted along the places that hold no token.
fn firing_order(net: &Net) -> Option<impl Iterator<Item = TransitionId>> {
    let empty = net.places().filter(|(_, place)| place.tokens() == 0);
    let ends = empty.flat_map(|(id, _)| net.producers(id).zip(net.consumers(id)));
    let graph = DiGraph::<(), ()>::from_edges(
        ends.map(|((a, _), (b, _))| (a.index() as u32, b.index() as u32)),
    );
    let sorted =
        toposort(&graph, None).ok().filter(|sorted| sorted.len() == net.transitions().len())?;
    Some(sorted.into_iter().map(|node| TransitionId::new(node.index())))
}
