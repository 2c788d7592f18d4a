//! Timed place/transition nets: building them, checking them and asking about their structure.

mod builder;
mod delay;
mod names;
mod node;

use num_integer::Integer;
use petgraph::Direction::{self, Incoming, Outgoing};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

pub use builder::NetBuilder;
pub(crate) use builder::check_unique;
pub(crate) use delay::ticks;
pub use delay::{Delay, Distribution};
pub use node::{Place, PlaceId, Transition, TransitionId};

/// What an arc does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ArcKind {
    Input,
    Output,
    Inhibitor,
}

/// An arc, as an edge of the graph.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) kind: ArcKind,
    pub(crate) weight: u32,
}

/// A timed Petri net that has passed every check. Make one with [`Net::builder`].
#[derive(Clone, Debug)]
pub struct Net {
    places: Vec<Place>,
    transitions: Vec<Transition>,
    /// Transitions are the first nodes and places the rest, each in their own order.
    graph: DiGraph<(), Edge>,
}

impl Net {
    /// Starts an empty net.
    pub fn builder() -> NetBuilder {
        NetBuilder::default()
    }

    /// The places, in the order they were added.
    pub fn places(&self) -> impl ExactSizeIterator<Item = (PlaceId, &Place)> + Clone {
        self.places.iter().enumerate().map(|(at, place)| (PlaceId::new(at), place))
    }

    /// The transitions, in the order they were added. That order breaks ties between them.
    pub fn transitions(
        &self,
    ) -> impl ExactSizeIterator<Item = (TransitionId, &Transition)> + Clone {
        self.transitions.iter().enumerate().map(|(at, node)| (TransitionId::new(at), node))
    }

    /// The place with this id.
    ///
    /// # Panics
    /// If the id comes from another, larger net. The same holds for every method that takes an id.
    pub fn place(&self, id: PlaceId) -> &Place {
        &self.places[id.index()]
    }

    /// The transition with this id.
    pub fn transition(&self, id: TransitionId) -> &Transition {
        &self.transitions[id.index()]
    }

    /// Looks a place up by name, in linear time.
    pub fn find_place(&self, name: &str) -> Option<PlaceId> {
        self.places.iter().position(|place| place.name() == name).map(PlaceId::new)
    }

    /// Looks a transition up by name, in linear time.
    pub fn find_transition(&self, name: &str) -> Option<TransitionId> {
        self.transitions.iter().position(|node| node.name() == name).map(TransitionId::new)
    }

    /// The number of arcs, inhibitors included.
    pub fn arc_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// The places that a transition takes from, with the arcs' weights.
    pub fn inputs(&self, id: TransitionId) -> impl Iterator<Item = (PlaceId, u64)> {
        self.places_of(id, Incoming, ArcKind::Input)
    }

    /// The places that a transition gives to, with the arcs' weights.
    pub fn outputs(&self, id: TransitionId) -> impl Iterator<Item = (PlaceId, u64)> {
        self.places_of(id, Outgoing, ArcKind::Output)
    }

    /// The places that hold a transition back once they have as many tokens as the arc's weight.
    pub fn inhibitors(&self, id: TransitionId) -> impl Iterator<Item = (PlaceId, u64)> {
        self.places_of(id, Incoming, ArcKind::Inhibitor)
    }

    /// The transitions that give to a place, with the arcs' weights.
    pub fn producers(&self, id: PlaceId) -> impl Iterator<Item = (TransitionId, u64)> {
        self.transitions_of(id, Incoming, ArcKind::Output)
    }

    /// The transitions that take from a place, with the arcs' weights.
    pub fn consumers(&self, id: PlaceId) -> impl Iterator<Item = (TransitionId, u64)> {
        self.transitions_of(id, Outgoing, ArcKind::Input)
    }

    /// How many firings of a transition may run at once, defaults applied; `None` is any number.
    pub(crate) fn server_limit(&self, id: TransitionId) -> Option<u64> {
        let transition = self.transition(id);
        let is_list = matches!(transition.delay(), Delay::List(_));
        transition.servers().or_else(|| (is_list || self.inputs(id).next().is_none()).then_some(1))
    }

    /// Whether each place has one producer and one consumer, every weight is 1, and nothing inhibits.
    pub fn is_marked_graph(&self) -> bool {
        self.graph.edge_weights().all(|arc| arc.weight == 1) && self.is_weighted_marked_graph()
    }

    /// Whether it is a marked graph but for its weights, which may be anything, 1 included.
    pub fn is_weighted_marked_graph(&self) -> bool {
        let has_one =
            |node, direction| self.graph.edges_directed(node, direction).take(2).count() == 1;
        let mut places = self.graph.node_indices().skip(self.transitions.len());
        self.graph.edge_weights().all(|arc| arc.kind != ArcKind::Inhibitor)
            && places.all(|node| has_one(node, Incoming) && has_one(node, Outgoing))
    }

    /// What a firing does to each place whose tokens it changes, in the order of the places.
    pub(crate) fn changes(&self, id: TransitionId) -> Vec<(PlaceId, i64)> {
        let taken = self.inputs(id).map(|(place, weight)| (place, -(weight as i64)));
        let given = self.outputs(id).map(|(place, weight)| (place, weight as i64));
        let mut arcs: Vec<_> = taken.chain(given).collect();
        arcs.sort_unstable();
        let same_place = arcs.chunk_by(|a, b| a.0 == b.0);
        let sums = same_place.map(|arcs| (arcs[0].0, arcs.iter().map(|arc| arc.1).sum()));
        sums.filter(|&(_, change)| change != 0).collect()
    }

    /// Whether playing the net draws anything at random: a delay, or a weighted choice.
    pub fn is_random(&self) -> bool {
        let draws = |t: &Transition| t.weight().is_some() || matches!(t.delay(), Delay::Random(_));
        self.transitions.iter().any(draws)
    }

    /// The highest rate of an exponential race, if there is one.
    pub(crate) fn fastest_race(&self) -> Option<f64> {
        self.transitions.iter().filter_map(Transition::race_rate).reduce(f64::max)
    }

    /// The length of the longest delay list, or 1.
    pub(crate) fn longest_list(&self) -> usize {
        self.list_lengths().max().unwrap_or(1)
    }

    /// The least common multiple of the delay lists' lengths, unless it overflows.
    pub(crate) fn firings_per_cycle(&self) -> Option<u64> {
        let mut lengths = self.list_lengths().map(|length| length as u64);
        lengths.try_fold(1, |cycle: u64, length| cycle.checked_mul(length / length.gcd(&cycle)))
    }

    fn list_lengths(&self) -> impl Iterator<Item = usize> {
        self.transitions.iter().map(|transition| transition.delay().times().len().max(1))
    }

    fn neighbours(
        &self,
        node: usize,
        direction: Direction,
        kind: ArcKind,
    ) -> impl Iterator<Item = (usize, u64)> {
        let edges = self.graph.edges_directed(NodeIndex::new(node), direction);
        edges.filter(move |edge| edge.weight().kind == kind).map(move |edge| {
            let other = if direction == Incoming { edge.source() } else { edge.target() };
            (other.index(), edge.weight().weight.into())
        })
    }

    fn places_of(
        &self,
        id: TransitionId,
        direction: Direction,
        kind: ArcKind,
    ) -> impl Iterator<Item = (PlaceId, u64)> {
        self.neighbours(id.index(), direction, kind)
            .map(|(node, weight)| (PlaceId::new(node - self.transitions.len()), weight))
    }

    fn transitions_of(
        &self,
        id: PlaceId,
        direction: Direction,
        kind: ArcKind,
    ) -> impl Iterator<Item = (TransitionId, u64)> {
        self.neighbours(self.transitions.len() + id.index(), direction, kind)
            .map(|(node, weight)| (TransitionId::new(node), weight))
    }
}

/// Nets are equal when they have the same nodes in the same order, joined by the same arcs.
impl PartialEq for Net {
    fn eq(&self, other: &Self) -> bool {
        self.places == other.places
            && self.transitions == other.transitions
            && self.transitions().all(|(id, _)| {
                self.inputs(id).eq(other.inputs(id))
                    && self.outputs(id).eq(other.outputs(id))
                    && self.inhibitors(id).eq(other.inhibitors(id))
            })
    }
}
