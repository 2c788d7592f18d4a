//! A weighted marked graph as a plain one, with a node for each firing of a cycle.
//!
//! A transition's firings finish in the order that they start, so tokens leave a place in the order
//! that they came. Take a place with m tokens, which gains a at a time and loses b. Firing j of its
//! consumer, from 0, needs (j + 1)·b tokens in all, and the last of them comes from the producer's
//! firing ⌈((j + 1)·b − m) / a⌉ − 1. That is its one link for this place. A firing below 0 lies
//! some cycles back, and those cycles are the link's tokens.

use num_integer::Integer;

use super::event_graph::{EventGraph, PlaceLink};
use super::repetition::repetitions;
use crate::net::{Net, TransitionId, ticks};
use crate::{Result, limits};

pub(super) struct Expansion {
    pub(super) graph: EventGraph,
    /// Each transition's firings in a cycle.
    pub(super) firings: Vec<u64>,
    /// The node of each transition's first firing. The others follow it.
    pub(super) first_nodes: Vec<u32>,
}

impl Expansion {
    /// Random delays count as none.
    pub(super) fn of(net: &Net) -> Result<Self> {
        let firings = repetitions(net)?;
        let size = |(id, _): (TransitionId, _)| {
            let arcs = net.inputs(id).count() + usize::from(net.server_limit(id).is_some());
            u128::from(firings[id.index()]) * (1 + arcs as u128)
        };
        let size: u128 = net.transitions().map(size).sum();
        limits::check("firings and arcs in one cycle", size, limits::WEIGHTED_CYCLE)?;

        let next_node =
            |next: &mut u32, &count: &u64| Some(std::mem::replace(next, *next + count as u32));
        let first_nodes: Vec<u32> = firings.iter().scan(0, next_node).collect();
        let mut graph = EventGraph::with_capacity(firings.iter().sum::<u64>() as usize, 0);
        for (id, transition) in net.transitions() {
            let places = net.outputs(id).filter_map(|(place, given)| {
                let (to, taken) = net.consumers(place).next()?;
                let node = net.place(place);
                Some((Some(place), to, [given, taken, node.tokens()], ticks(node.delay())))
            });
            let servers = net.server_limit(id).map(|servers| (None, id, [1, 1, servers], 0));
            let delays = transition.delay().times();
            let mut links = Vec::new();
            for (place, to, counts, wait) in places.chain(servers) {
                let [given, taken, held] = counts.map(i128::from);
                for firing in 0..firings[to.index()] {
                    let source = ((i128::from(firing) + 1) * taken - held - 1).div_euclid(given);
                    let (cycles, source) = source.div_mod_floor(&firings[id.index()].into());
                    let delay = delays.get(source as usize % delays.len().max(1));
                    let time = wait + delay.map_or(0, |&delay| ticks(delay));
                    let node = first_nodes[to.index()] + firing as u32;
                    links.push((source as u64, PlaceLink::new(node, place, -cycles as u64, time)));
                }
            }
            links.sort_by_key(|&(source, _)| source);
            let mut links = links.into_iter().peekable();
            for firing in 0..firings[id.index()] {
                let own = std::iter::from_fn(|| links.next_if(|&(source, _)| source == firing));
                graph.push_node(own.map(|(_, link)| link));
            }
        }
        Ok(Self { graph, firings, first_nodes })
    }

    /// The transition that a node stands for, and which of its firings.
    pub(super) fn firing_at(&self, node: u32) -> (TransitionId, u32) {
        let transition = self.first_nodes.partition_point(|&first| first <= node) - 1;
        (TransitionId::new(transition), node - self.first_nodes[transition])
    }
}
