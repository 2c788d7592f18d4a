//! One strongly connected component with its delay lists unrolled: a node for each firing of a
//! cycle. The arcs are worked out when they are asked for, so they take no memory.

use num_integer::Integer;

use super::components::Components;
use crate::Time;
use crate::analysis::event_graph::{EventGraph, PlaceLink};
use crate::net::ticks;

/// Node `k * transitions + t` is firing k of transition t, so arcs with no token lead upwards.
pub(super) struct Unrolled<'a> {
    graph: EventGraph,
    transitions: u32,
    firings: u64,
    /// Each transition's delays where they vary. Empty if none does.
    lists: Vec<&'a [Time]>,
    /// No arc takes longer than this.
    pub(super) most_ticks: u64,
    /// No arc has more tokens than this.
    pub(super) most_tokens: u64,
}

/// One firing's copy of a link.
pub(super) struct UnrolledArc {
    pub(super) link: u32,
    pub(super) to: u32,
    pub(super) ticks: u64,
    pub(super) tokens: u64,
}

impl<'a> Unrolled<'a> {
    /// `None` if the component is one transition that is on no circuit.
    pub(super) fn new(
        delays: &dyn Fn(u32) -> &'a [Time],
        whole: &EventGraph,
        components: &Components,
        component: usize,
    ) -> Option<Self> {
        let members = components.members(component);
        let inside = |link: &&PlaceLink| components.of(link.to) == component;
        whole.links_from(members[0]).iter().find(inside)?;

        let link_count = members.iter().map(|&member| whole.span(member).len()).sum();
        let mut graph = EventGraph::with_capacity(members.len(), link_count);
        let (mut most_ticks, mut most_tokens) = (0, 0);
        for &member in members {
            graph.push_node(whole.links_from(member).iter().filter(inside).map(|link| {
                most_ticks = most_ticks.max(link.ticks);
                most_tokens = most_tokens.max(link.tokens);
                link.leading_to(components.position(link.to))
            }));
        }
        let lists = members.iter().map(|&member| {
            let times = delays(member);
            if times.len() > 1 { times } else { &[] }
        });
        let lengths = lists.clone().map(|list| list.len() as u64).filter(|&length| length > 0);
        let firings = lengths.fold(1, |firings, length| length.lcm(&firings));
        let lists: Vec<_> = if firings > 1 { lists.collect() } else { Vec::new() };

        most_ticks += lists.iter().copied().flatten().max().map_or(0, |&time| ticks(time));
        let transitions = members.len() as u32;
        Some(Self { graph, transitions, firings, lists, most_ticks, most_tokens })
    }

    /// The firings of each transition after which this component's lists repeat together.
    pub(super) fn firings(&self) -> u64 {
        self.firings
    }

    pub(super) fn node_count(&self) -> usize {
        self.transitions as usize * self.firings as usize
    }

    /// Calls `visit` with each arc that leaves `node`.
    #[inline]
    pub(super) fn for_each_arc(&self, node: u32, mut visit: impl FnMut(UnrolledArc)) {
        if self.firings == 1 {
            self.graph.span(node).for_each(|link| visit(self.plain_arc(link)));
        } else {
            let (firing, transition) = node.div_rem(&self.transitions);
            let listed = self.listed_ticks(firing, transition);
            self.graph.span(transition).for_each(|link| visit(self.copy(link, firing, listed)));
        }
    }

    /// The arc that leaves `node` along `link`.
    #[inline]
    pub(super) fn arc(&self, node: u32, link: u32) -> UnrolledArc {
        if self.firings == 1 {
            return self.plain_arc(link as usize);
        }
        let (firing, transition) = node.div_rem(&self.transitions);
        self.copy(link as usize, firing, self.listed_ticks(firing, transition))
    }

    /// A path of links as the whole graph has them.
    pub(super) fn whole_links(&self, path: &[u32], members: &[u32]) -> Vec<PlaceLink> {
        let links = path.iter().map(|&link| self.graph.links[link as usize]);
        links.map(|link| link.leading_to(members[link.to as usize])).collect()
    }

    /// Which of its transition's firings `node` is.
    pub(super) fn firing_of(&self, node: u32) -> u64 {
        (node / self.transitions).into()
    }

    #[inline]
    fn plain_arc(&self, link: usize) -> UnrolledArc {
        let PlaceLink { to, ticks, tokens, .. } = self.graph.links[link];
        UnrolledArc { link: link as u32, to, ticks, tokens }
    }

    #[inline]
    fn listed_ticks(&self, firing: u32, transition: u32) -> u64 {
        match self.lists[transition as usize] {
            [] => 0,
            list => ticks(list[(firing % list.len() as u32) as usize]),
        }
    }

    /// A place with m tokens leads from firing k to firing k + m, which may be cycles later.
    #[inline]
    fn copy(&self, link: usize, firing: u32, listed_ticks: u64) -> UnrolledArc {
        let arc = self.plain_arc(link);
        let later = u64::from(firing) + arc.tokens;
        let (tokens, firing) =
            if later < self.firings { (0, later) } else { later.div_rem(&self.firings) };
        let to = firing as u32 * self.transitions + arc.to;
        UnrolledArc { to, ticks: arc.ticks + listed_ticks, tokens, ..arc }
    }
}
