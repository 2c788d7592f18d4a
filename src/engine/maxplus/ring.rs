//! Compiling a net: merge its chains, and keep only the transitions where two tokens meet.
//!
//! The net must be one ring of fixed delays with one token, plus bypasses that each hold one
//! transition with a delay list. Every start time is then a maximum of two sums of earlier ones.
//! Taking the ring's fixed delays off the clock leaves, for the waiting W before each join,
//!
//! ```text
//! W[j] = max(W[j − 1], W[from] + max(0, listed delay − slack))
//! ```

use petgraph::algo::toposort;
use petgraph::graph::DiGraph;

use crate::Time;
use crate::net::{Delay, Net, PlaceId, TransitionId};

/// A transition where a bypass meets the ring.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bypass {
    pub(crate) join: TransitionId,
    /// The bypass's transition with the delay list.
    pub(crate) listed: TransitionId,
    /// The last join before the bypass leaves the ring. If it is not an earlier one of this
    /// lap, it is of the lap before.
    pub(crate) from: usize,
    /// How long the listed delay can be without making the ring wait.
    pub(crate) slack: Time,
    /// Its start if nothing ever waits, counted from the last join of the lap before.
    pub(crate) earliest: Time,
}

#[derive(Clone, Debug)]
pub(crate) struct Ring {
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
                    joins.push(if b.listed.is_some() { (id, a, b) } else { (id, b, a) });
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
        for (at, &(_, ring, _)) in joins.iter().enumerate() {
            let (previous, fixed, _) = resolve(ring)?;
            (ring.listed.is_none() && (previous + 1) % joins.len() == at).then_some(())?;
            lap += fixed;
            earliest.push(lap);
        }
        let bypass = |(at, &(transition, _, bypass)): (usize, &(TransitionId, Sum, Sum))| {
            let (from, fixed, lap_ago) =
                resolve(bypass).filter(|&(from, _, ago)| ago == (from >= at))?;
            let slack = earliest[at] + lap * u64::from(lap_ago) - earliest[from] - fixed;
            Some(Bypass {
                join: transition,
                listed: bypass.listed?,
                from,
                slack,
                earliest: earliest[at],
            })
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
