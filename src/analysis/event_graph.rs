//! A marked graph in flat arrays: transitions are the nodes, and places are the links.

use crate::net::{Net, PlaceId, ticks};

/// Stands for no node, link or place. The limits keep real indices far below it.
pub(super) const NONE: u32 = u32::MAX;

/// A place, or the loop that limits a transition's servers.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlaceLink {
    pub(super) to: u32,
    place: u32,
    pub(super) tokens: u64,
    /// The place's delay plus that of the transition before it, unless that one varies.
    pub(super) ticks: u64,
}

impl PlaceLink {
    pub(super) fn new(to: u32, place: Option<PlaceId>, tokens: u64, ticks: u64) -> Self {
        Self { to, place: place.map_or(NONE, |place| place.index() as u32), tokens, ticks }
    }

    pub(super) fn place(&self) -> Option<PlaceId> {
        (self.place != NONE).then(|| PlaceId::new(self.place as usize))
    }

    /// The same link, for a graph that numbers its nodes in another way.
    pub(super) fn leading_to(self, to: u32) -> Self {
        Self { to, ..self }
    }
}

/// Links, grouped by the node that they leave.
pub(super) struct EventGraph {
    starts: Vec<u32>,
    pub(super) links: Vec<PlaceLink>,
}

impl EventGraph {
    /// The graph of `net`, if that is a marked graph.
    pub(super) fn of(net: &Net) -> Option<Self> {
        // A large net does not fit in cache, so this reads its transitions and then its places
        // once each, in order, and sees on the way whether it is a marked graph.
        if net.arc_count() != 2 * net.places().len() {
            return None;
        }
        let unset = PlaceLink { to: NONE, place: NONE, tokens: 0, ticks: 0 };
        let mut graph = Self::with_capacity(net.transitions().len(), net.places().len());
        let mut ends = vec![(NONE, NONE); net.places().len()];
        for (id, transition) in net.transitions() {
            let node = id.index() as u32;
            let own = if let &[time] = transition.delay().times() { ticks(time) } else { 0 };
            for (place, weight) in net.inputs(id) {
                ends[place.index()].1 = if weight == 1 { node } else { return None };
            }
            for (place, weight) in net.outputs(id) {
                let slot = graph.links.len() as u32;
                ends[place.index()].0 = if weight == 1 { slot } else { return None };
                graph.links.push(PlaceLink { ticks: own, ..unset });
            }
            let server = |tokens| PlaceLink { to: node, tokens, ticks: own, ..unset };
            graph.push_node(net.server_limit(id).map(server).into_iter());
        }
        for ((id, place), (slot, to)) in net.places().zip(ends) {
            let link = graph.links.get_mut(slot as usize).filter(|_| to != NONE)?;
            let ticks = link.ticks + ticks(place.delay());
            *link = PlaceLink { to, place: id.index() as u32, tokens: place.tokens(), ticks };
        }
        Some(graph)
    }

    pub(super) fn with_capacity(nodes: usize, links: usize) -> Self {
        let mut starts = Vec::with_capacity(nodes + 1);
        starts.push(0);
        Self { starts, links: Vec::with_capacity(links) }
    }

    /// Adds the next node. The links pushed since the last node leave it, and so do these.
    pub(super) fn push_node(&mut self, links: impl Iterator<Item = PlaceLink>) {
        links.for_each(|link| self.links.push(link));
        self.starts.push(self.links.len() as u32);
    }

    pub(super) fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where in `links` those that leave `node` are.
    #[inline]
    pub(super) fn span(&self, node: u32) -> std::ops::Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    #[inline]
    pub(super) fn links_from(&self, node: u32) -> &[PlaceLink] {
        &self.links[self.span(node)]
    }
}
