//! Collects nodes and arcs, and checks them into a [`Net`].

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::{ArcKind, Edge, Net, Place, PlaceId, Transition, TransitionId};
use crate::{Error, Result, limits};

/// A net under construction. Nothing is checked until [`build`](Self::build).
///
/// Two arcs of one kind between the same nodes become one: their weights add up, and of two
/// inhibitors the stricter counts.
#[derive(Clone, Debug, Default)]
pub struct NetBuilder {
    places: Vec<Place>,
    transitions: Vec<Transition>,
    arcs: Vec<ListedArc>,
}

#[derive(Clone, Copy, Debug)]
struct ListedArc {
    transition: TransitionId,
    kind: ArcKind,
    place: PlaceId,
    /// Saturated, which is far past the limit.
    weight: u32,
}

impl NetBuilder {
    /// Adds a place.
    pub fn place(&mut self, place: Place) -> PlaceId {
        self.places.push(place);
        PlaceId::new(self.places.len() - 1)
    }

    /// Adds a transition.
    pub fn transition(&mut self, transition: Transition) -> TransitionId {
        self.transitions.push(transition);
        TransitionId::new(self.transitions.len() - 1)
    }

    /// Makes `transition` take `weight` tokens from `place` when it starts.
    pub fn input(&mut self, place: PlaceId, transition: TransitionId, weight: u64) -> &mut Self {
        self.arc(ArcKind::Input, place, transition, weight)
    }

    /// Makes `transition` give `weight` tokens to `place` when it finishes.
    pub fn output(&mut self, transition: TransitionId, place: PlaceId, weight: u64) -> &mut Self {
        self.arc(ArcKind::Output, place, transition, weight)
    }

    /// Lets `transition` start only while `place` has fewer than `weight` usable tokens.
    pub fn inhibitor(
        &mut self,
        place: PlaceId,
        transition: TransitionId,
        weight: u64,
    ) -> &mut Self {
        self.arc(ArcKind::Inhibitor, place, transition, weight)
    }

    fn arc(
        &mut self,
        kind: ArcKind,
        place: PlaceId,
        transition: TransitionId,
        weight: u64,
    ) -> &mut Self {
        let weight = u32::try_from(weight).unwrap_or(u32::MAX);
        self.arcs.push(ListedArc { transition, kind, place, weight });
        self
    }

    /// Finishes the net.
    ///
    /// # Errors
    /// If a name is empty or repeated, a time is negative, a weight is 0, an id belongs to another
    /// net, or anything is past its [limit](crate::limits).
    pub fn build(self) -> Result<Net> {
        let Self { places, transitions, mut arcs } = self;
        limits::check("places", places.len(), limits::PLACES)?;
        limits::check("transitions", transitions.len(), limits::TRANSITIONS)?;
        limits::check("arcs", arcs.len(), limits::ARCS)?;
        places.iter().try_for_each(Place::check)?;
        transitions.iter().try_for_each(Transition::check)?;
        check_unique("places", places.iter().map(Place::name))?;
        check_unique("transitions", transitions.iter().map(Transition::name))?;
        check_arcs(&arcs, &places, &transitions)?;
        merge_parallel(&mut arcs);
        check_arcs(&arcs, &places, &transitions)?;

        let node_count = transitions.len() + places.len();
        let mut graph = DiGraph::with_capacity(node_count, arcs.len());
        for _ in 0..node_count {
            graph.add_node(());
        }
        // petgraph lists neighbours last in, first out, so this makes them come in rising order.
        while let Some(ListedArc { transition, kind, place, weight }) = arcs.pop() {
            // Gives the list's memory back as the graph's grows.
            if arcs.len().is_multiple_of(1 << 18) {
                arcs.shrink_to_fit();
            }
            let transition = NodeIndex::new(transition.index());
            let place = NodeIndex::new(transitions.len() + place.index());
            let (from, to) =
                if kind == ArcKind::Output { (transition, place) } else { (place, transition) };
            graph.add_edge(from, to, Edge { kind, weight });
        }
        Ok(Net { places, transitions, graph })
    }
}

/// Refuses the first name that repeats among `what` (a plural).
pub(crate) fn check_unique<'a>(
    what: &str,
    mut names: impl ExactSizeIterator<Item = &'a str>,
) -> Result<()> {
    let mut seen = FxHashSet::with_capacity_and_hasher(names.len(), Default::default());
    match names.find(|name| !seen.insert(*name)) {
        Some(name) => Err(Error::new(format!("two {what} are named {name:?}"))),
        None => Ok(()),
    }
}

fn check_arcs(arcs: &[ListedArc], places: &[Place], transitions: &[Transition]) -> Result<()> {
    for arc in arcs {
        let ends = (places.get(arc.place.index()), transitions.get(arc.transition.index()));
        let (Some(place), Some(transition)) = ends else {
            return Err(Error::new("an arc uses an id from another net"));
        };
        if !(1..=limits::ARC_WEIGHT).contains(&arc.weight.into()) {
            return Err(Error::new(format!(
                "the arc between place {:?} and transition {:?} needs a weight from 1 to {}",
                place.name(),
                transition.name(),
                limits::ARC_WEIGHT
            )));
        }
    }
    Ok(())
}

fn merge_parallel(arcs: &mut Vec<ListedArc>) {
    let key = |arc: &ListedArc| (arc.transition, arc.kind, arc.place);
    arcs.sort_unstable_by_key(key);
    arcs.dedup_by(|next, kept| {
        let parallel = key(next) == key(kept);
        if parallel {
            kept.weight = match kept.kind {
                ArcKind::Inhibitor => kept.weight.min(next.weight),
                ArcKind::Input | ArcKind::Output => kept.weight.saturating_add(next.weight),
            };
        }
        parallel
    });
}
