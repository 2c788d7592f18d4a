//! The markings that a net can reach when time is ignored.

use std::ops::ControlFlow;

use super::markings::{FiringRules, Full, Hand, Store};
use crate::limits;
use crate::net::{Net, PlaceId, TransitionId};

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
    pub(super) end: ReachEnd,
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
    /// [`verdicts`](super::verdicts()) proved that there is no end of markings.
    Unbounded,
}

impl From<Full> for ReachEnd {
    fn from(full: Full) -> Self {
        match full {
            Full::Markings => Self::MarkingLimit,
            Full::Memory => Self::MemoryLimit,
        }
    }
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
    Explorer::new(net, limit, limits::REACH_BYTES).run(&mut progress, |_, _, _| {})
}

pub(super) struct Explorer<'net> {
    net: &'net Net,
    pub(super) rules: FiringRules,
    pub(super) store: Store,
}

impl<'net> Explorer<'net> {
    pub(super) fn new(net: &'net Net, limit: usize, most_bytes: usize) -> Self {
        let rules = FiringRules::new(net);
        let set_aside = rules.bytes() + BYTES_PER_PLACE * net.places().len();
        Self { net, rules, store: Store::new(limit, most_bytes.saturating_sub(set_aside)) }
    }

    /// `expanded` hears of each marking in turn, with the numbers of those that it leads to.
    pub(super) fn run(
        &mut self,
        progress: &mut dyn FnMut(usize) -> ControlFlow<()>,
        expanded: impl FnMut(&mut Self, usize, &[u32]),
    ) -> Reach {
        let mut found = Reach {
            markings: 0,
            edges: 0,
            dead_markings: 0,
            bounds: self.net.places().map(|(_, place)| place.tokens()).collect(),
            shortest_to_dead: None,
            end: ReachEnd::Complete,
        };
        let end = self.explore(&mut found, progress, expanded).err().unwrap_or(ReachEnd::Complete);
        Reach { markings: self.store.len(), end, ..found }
    }

    fn explore(
        &mut self,
        found: &mut Reach,
        progress: &mut dyn FnMut(usize) -> ControlFlow<()>,
        mut expanded: impl FnMut(&mut Self, usize, &[u32]),
    ) -> Result<(), ReachEnd> {
        let (mut hand, mut enabled, mut successors) = (Hand::new(self.net), Vec::new(), Vec::new());
        let mut current = hand.store_initial(self.net, &mut self.store)?;
        while current < self.store.len() {
            hand.take(&self.store, current);
            hand.list_enabled(&self.rules, &mut enabled);
            successors.clear();
            for &transition in &enabled {
                successors.push(hand.fire(transition, &self.rules, &mut self.store)? as u32);
                for &(place, change) in self.rules.changes(transition) {
                    let count = hand.tokens[place as usize].saturating_add_signed(change.into());
                    found.bounds[place as usize] = found.bounds[place as usize].max(count);
                }
                found.edges += 1;
                if hand.is_time_to_report() && progress(self.store.len()).is_break() {
                    return Err(ReachEnd::Stopped);
                }
            }
            if enabled.is_empty() {
                found.dead_markings += 1;
                found.shortest_to_dead.get_or_insert_with(|| self.store.firings_to(current));
            }
            expanded(self, current, &successors);
            current += 1;
        }
        Ok(())
    }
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
        let net = net.build().unwrap();
        let found = Explorer::new(&net, usize::MAX, 10_000)
            .run(&mut |_| ControlFlow::Continue(()), |_, _, _| {});
        assert_eq!(found.end(), ReachEnd::MemoryLimit);
        assert!((100..10_000 / 12).contains(&found.markings()));
        assert_eq!(found.bound(heap), found.markings() as u64 - 1);
    }
}
