//! The markings that a net can reach when time is ignored.

mod marking;
mod rules;
mod store;

use std::ops::ControlFlow::{self, Break, Continue};

use self::rules::Rules;
use self::store::Store;
use crate::limits;
use crate::net::{Net, PlaceId, TransitionId};

/// Bytes of markings made, plus transitions tried, between two reports: a few milliseconds.
const WORK_PER_REPORT: usize = 1 << 20;
/// For its bound, and for its tokens in each form of the marking in hand.
const BYTES_PER_PLACE: usize = 40;

/// What [`reach`] found. Unless it is [complete](ReachEnd::Complete), each count is a lower bound.
#[derive(Clone, Debug)]
pub struct Reach {
    markings: usize,
    edges: u64,
    dead_markings: usize,
    bounds: Vec<u64>,
    shortest_to_dead: Option<Vec<TransitionId>>,
    end: ReachEnd,
}

/// Why [`reach`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReachEnd {
    /// It saw every reachable marking.
    Complete,
    /// There are more markings than the caller's limit.
    MarkingLimit,
    /// One more marking would pass [`REACH_BYTES`](limits::REACH_BYTES).
    MemoryLimit,
    /// The caller's `progress` asked it to.
    Stopped,
}

impl Reach {
    /// The markings, the initial one included.
    pub fn markings(&self) -> usize {
        self.markings
    }

    /// The pairs of a marking and a transition that it enables.
    pub fn edges(&self) -> u64 {
        self.edges
    }

    /// The markings that enable nothing.
    pub fn dead_markings(&self) -> usize {
        self.dead_markings
    }

    /// The most tokens that any marking puts in this place.
    ///
    /// # Panics
    /// If the id comes from another, larger net.
    pub fn bound(&self, place: PlaceId) -> u64 {
        self.bounds[place.index()]
    }

    /// A shortest firing sequence from the initial marking to a dead one, if one was found.
    pub fn shortest_to_dead(&self) -> Option<&[TransitionId]> {
        self.shortest_to_dead.as_deref()
    }

    /// Why the exploration ended.
    pub fn end(&self) -> ReachEnd {
        self.end
    }
}

/// Explores up to `limit` markings of `net`, breadth first.
///
/// Weights and inhibitors count; delays, servers and priorities do not. Every few milliseconds
/// `progress` hears how many markings there are so far, and may stop the search. A marking takes
/// memory, and an edge time, in proportion to the places that hold tokens.
///
/// ```
/// use std::ops::ControlFlow;
/// use taktnet::net::{Net, Place, Transition};
/// let mut net = Net::builder();
/// let stock = net.place(Place::new("stock").with_tokens(5));
/// let take = net.transition(Transition::new("take"));
/// net.input(stock, take, 2);
/// let found = taktnet::analysis::reach(&net.build()?, 1000, |_| ControlFlow::Continue(()));
/// assert_eq!((found.markings(), found.shortest_to_dead()), (3, Some(&[take, take][..])));
/// # Ok::<(), taktnet::Error>(())
/// ```
pub fn reach(net: &Net, limit: usize, mut progress: impl FnMut(usize) -> ControlFlow<()>) -> Reach {
    explore(net, limit, limits::REACH_BYTES, &mut progress)
}

fn explore(
    net: &Net,
    limit: usize,
    most_bytes: usize,
    progress: &mut dyn FnMut(usize) -> ControlFlow<()>,
) -> Reach {
    let rules = Rules::new(net);
    let set_aside = rules.bytes() + BYTES_PER_PLACE * net.places().len();
    let mut store = Store::new(limit, most_bytes.saturating_sub(set_aside));
    let mut found = Reach {
        markings: 0,
        edges: 0,
        dead_markings: 0,
        bounds: net.places().map(|(_, place)| place.tokens()).collect(),
        shortest_to_dead: None,
        end: ReachEnd::Complete,
    };
    if let Break(end) = search(&rules, &mut store, &mut found, progress) {
        found.end = end;
    }
    Reach { markings: store.len(), ..found }
}

/// `found.bounds` starts as the initial marking.
fn search(
    rules: &Rules,
    store: &mut Store,
    found: &mut Reach,
    progress: &mut dyn FnMut(usize) -> ControlFlow<()>,
) -> ControlFlow<ReachEnd> {
    let mut packed = Vec::new();
    marking::pack((0..).zip(found.bounds.iter().copied()), &mut packed);
    store.insert(&packed, None)?;

    // The marking in hand, both as a list of the places with tokens and for every place.
    let mut marked = Vec::new();
    let mut tokens = vec![0; found.bounds.len()];
    let (mut current, mut work) = (0, 0);
    while current < store.len() {
        marking::unpack(store.get(current), &mut marked);
        marked.iter().for_each(|&(place, count)| tokens[place as usize] = count);
        let edges_before = found.edges;
        for transition in rules.candidates(&marked) {
            work += 1;
            if rules.enables(transition, &tokens) {
                let changes = rules.changes(transition);
                if !changes.is_empty() {
                    marking::pack_changed(&marked, changes, &mut packed);
                    store.insert(&packed, Some((current, transition)))?;
                    work += packed.len();
                }
                for &(place, change) in changes {
                    let count = tokens[place as usize].saturating_add_signed(change.into());
                    found.bounds[place as usize] = found.bounds[place as usize].max(count);
                }
                found.edges += 1;
            }
            if work >= WORK_PER_REPORT {
                work = 0;
                progress(store.len()).map_break(|()| ReachEnd::Stopped)?;
            }
        }
        if found.edges == edges_before {
            found.dead_markings += 1;
            found.shortest_to_dead.get_or_insert_with(|| store.firings_to(current));
        }
        marked.iter().for_each(|&(place, _)| tokens[place as usize] = 0);
        current += 1;
    }
    Continue(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::net::{Place, Transition};

    #[test]
    fn memory_ends_an_unbounded_search() {
        let mut net = Net::builder();
        let (heap, source) = (net.place(Place::new("heap")), net.transition(Transition::new("t")));
        net.output(source, heap, 1);
        let found = explore(&net.build().unwrap(), usize::MAX, 10_000, &mut |_| Continue(()));
        assert_eq!(found.end(), ReachEnd::MemoryLimit);
        assert!((100..10_000 / 12).contains(&found.markings()));
        assert_eq!(found.bound(heap), found.markings() as u64 - 1);
    }
}
