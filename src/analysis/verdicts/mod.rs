//! Whether a net is bounded, live and reversible, with a witness when it is not.
//!
//! From any marking of a bounded net, some closed class can be reached: a set of markings that all
//! lead to each other, and to no others. So the net is live exactly when each closed class enables
//! every transition somewhere, and reversible exactly when all markings are in one class. A closed
//! class that fails either test is a witness even if the search is not complete.

mod pump;

use std::ops::ControlFlow;

pub use self::pump::Pump;
use super::markings::Hand;
use super::reach::{Explorer, Reach, ReachEnd};
use super::rows::FlatRows;
use super::strong::Classes;
use crate::limits;
use crate::net::{Net, TransitionId};

/// Arcs that the search for a pump may look at, on top of one for each edge explored.
const FREE_WORK: usize = 1_000_000;
/// Markings that are still explored, for other witnesses, once a net is known to be unbounded.
const UNBOUNDED_MARKINGS: usize = 100_000;

/// What [`verdicts`] found. A verdict is `None` if it is not settled.
#[derive(Clone, Debug)]
pub struct Verdicts {
    reach: Reach,
    pump: Option<Pump>,
    /// Whether the whole graph was there to judge by.
    saw_all: bool,
    dies: Option<(Vec<TransitionId>, TransitionId)>,
    no_return: Option<Vec<TransitionId>>,
}

impl Verdicts {
    /// The counts and bounds of the markings that were explored.
    pub fn reach(&self) -> &Reach {
        &self.reach
    }

    /// Whether every place has a bound.
    pub fn is_bounded(&self) -> Option<bool> {
        verdict(self.pump.is_some(), self.reach.end == ReachEnd::Complete)
    }

    /// Whether every transition can always fire again, whatever has happened.
    pub fn is_live(&self) -> Option<bool> {
        verdict(self.dies.is_some(), self.saw_all)
    }

    /// Whether the initial marking can always be reached again.
    pub fn is_reversible(&self) -> Option<bool> {
        verdict(self.no_return.is_some(), self.saw_all)
    }

    /// Why the net is not bounded.
    pub fn pump(&self) -> Option<&Pump> {
        self.pump.as_ref()
    }

    /// Why it is not live: firings from the initial marking, and a transition that can never fire
    /// after them.
    pub fn dead_transition(&self) -> Option<(&[TransitionId], TransitionId)> {
        self.dies.as_ref().map(|(firings, transition)| (&firings[..], *transition))
    }

    /// Why it is not reversible: firings after which the initial marking never comes back.
    pub fn no_return(&self) -> Option<&[TransitionId]> {
        self.no_return.as_deref()
    }
}

fn verdict(has_witness: bool, would_have_one: bool) -> Option<bool> {
    (has_witness || would_have_one).then_some(!has_witness)
}

/// Explores like [`reach`](super::reach()), and judges what it finds.
///
/// It ends early if it proves the net unbounded. It keeps four bytes for each edge, up to
/// [`KEPT_EDGES`](limits::KEPT_EDGES); past those it can find witnesses, but prove only boundedness.
///
/// ```
/// use std::ops::ControlFlow;
/// use taktnet::net::{Net, Place, Transition};
/// let mut net = Net::builder();
/// let (heap, source) = (net.place(Place::new("heap")), net.transition(Transition::new("source")));
/// net.output(source, heap, 1);
/// let found = taktnet::analysis::verdicts(&net.build()?, 1000, |_| ControlFlow::Continue(()));
/// assert_eq!((found.is_bounded(), found.pump().unwrap().repeated()), (Some(false), &[source][..]));
/// # Ok::<(), taktnet::Error>(())
/// ```
pub fn verdicts(
    net: &Net,
    limit: usize,
    mut progress: impl FnMut(usize) -> ControlFlow<()>,
) -> Verdicts {
    let mut search = Explorer::new(net, limit, limits::REACH_BYTES);
    let adds_tokens =
        |(id, _)| search.rules.changes(id).iter().map(|it| i64::from(it.1)).sum::<i64>() > 0;
    let may_grow = net.transitions().any(adds_tokens);
    let (mut graph, mut pump, mut edges, mut work) = (FlatRows::new(), None, 0, 0);
    let mut reach = search.run(&mut progress, |search, marking, successors| {
        edges += successors.len();
        if edges <= limits::KEPT_EDGES {
            graph.push(successors.iter().copied());
        }
        if may_grow && pump.is_none() && work <= FREE_WORK + edges {
            pump = Pump::ending_at(marking, &search.rules, &search.store, &mut work);
            pump.iter().for_each(|_| search.store.lower_limit(UNBOUNDED_MARKINGS));
        }
    });
    if pump.is_some() && reach.end != ReachEnd::Stopped {
        reach.end = ReachEnd::Unbounded;
    }

    let saw_all = reach.end == ReachEnd::Complete && graph.len() == reach.markings();
    let classes = Classes::new(reach.markings(), &graph);
    let (first, to_dead) = (net.transitions().next().map(|(id, _)| id), reach.shortest_to_dead());
    let dies =
        (to_dead.map(<[_]>::to_vec).zip(first)).or_else(|| dead_transition(net, &search, &classes));
    let astray = match saw_all {
        true => classes.of.iter().position(|&class| class != classes.of[0]),
        false => classes.closed.iter().map(|members| members[0] as usize).find(|&first| first > 0),
    };
    let no_return = (astray.map(|marking| search.store.firings_to(marking)))
        .or_else(|| to_dead.filter(|firings| !firings.is_empty()).map(<[_]>::to_vec))
        .or_else(|| pump.as_ref().and_then(|pump| for_good(net, pump)));
    Verdicts { reach, pump, saw_all, dies, no_return }
}

/// The way to the first closed class that never enables some transition, and that transition.
fn dead_transition(
    net: &Net,
    search: &Explorer,
    classes: &Classes,
) -> Option<(Vec<TransitionId>, TransitionId)> {
    let (mut hand, mut enabled) = (Hand::new(net), Vec::new());
    classes.closed.iter().find_map(|members| {
        let (mut is_seen, mut unseen) =
            (vec![false; net.transitions().len()], net.transitions().len());
        for &marking in members {
            hand.take(&search.store, marking as usize);
            hand.list_enabled(&search.rules, &mut enabled);
            unseen -= enabled
                .iter()
                .filter(|id| !std::mem::replace(&mut is_seen[id.index()], true))
                .count();
            if unseen == 0 {
                return None;
            }
        }
        let dead = TransitionId::new(is_seen.iter().position(|&is_seen| !is_seen)?);
        Some((search.store.firings_to(members[0] as usize), dead))
    })
}

/// One round of the pump, if it fills a place that nothing ever empties.
fn for_good(net: &Net, pump: &Pump) -> Option<Vec<TransitionId>> {
    let keeps_all = |&place: &_| {
        net.consumers(place)
            .all(|(id, taken)| net.outputs(id).any(|(to, given)| to == place && given >= taken))
    };
    pump.growing().iter().any(keeps_all).then(|| [pump.lead_in(), pump.repeated()].concat())
}
