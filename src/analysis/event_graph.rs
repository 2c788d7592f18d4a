//! A marked graph in flat arrays: transitions are the nodes, and places are the links.

use crate::Time;
use crate::net::{Net, PlaceId};

/// Stands for no node, link or place. The limits keep real indices far below it.
pub(super) const NONE: u32 = u32::MAX;

/// A place, or the loop that limits a transition's servers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) to: u32,
    place: u32,
    pub(super) tokens: u64,
    /// The place's delay plus that of the transition before it, unless that one varies.
    pub(super) ticks: u64,
}

impl Link {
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
    pub(super) links: Vec<Link>,
}

impl EventGraph {
    /// The graph of `net`, if that is a marked graph.
    pub(super) fn of(net: &Net) -> Option<Self> {
        if !net.is_marked_graph() {
            return None;
        }
        let mut consumers = vec![NONE; net.places().len()];
        for (id, _) in net.transitions() {
            net.inputs(id).for_each(|(place, _)| consumers[place.index()] = id.index() as u32);
        }
        let mut graph = Self::with_capacity(net.transitions().len(), net.places().len());
        for (id, transition) in net.transitions() {
            let own = if let &[time] = transition.delay().times() { ticks(time) } else { 0 };
            let places = net.outputs(id).map(|(id, _)| Link {
                to: consumers[id.index()],
                place: id.index() as u32,
                tokens: net.place(id).tokens(),
                ticks: own + ticks(net.place(id).delay()),
            });
            let server = |tokens| Link { to: id.index() as u32, place: NONE, tokens, ticks: own };
            graph.push_node(places.chain(net.server_limit(id).map(server)));
        }
        Some(graph)
    }

    pub(super) fn with_capacity(nodes: usize, links: usize) -> Self {
        let mut starts = Vec::with_capacity(nodes + 1);
        starts.push(0);
        Self { starts, links: Vec::with_capacity(links) }
    }

    /// Adds the next node, with the links that leave it.
    pub(super) fn push_node(&mut self, links: impl Iterator<Item = Link>) {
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
    pub(super) fn links_from(&self, node: u32) -> &[Link] {
        &self.links[self.span(node)]
    }
}

/// The ticks of a net's delay. The limit on times lets three of them add up in 63 bits.
#[inline]
pub(super) fn ticks(delay: Time) -> u64 {
    delay.ticks() as u64
}
