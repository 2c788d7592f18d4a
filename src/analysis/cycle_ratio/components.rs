//! The strongly connected components of a marked graph, each with its members in firing order.

use crate::analysis::event_graph::{EventGraph, NONE};
use crate::analysis::strong::strong_components;

/// The components of a graph, numbered so that no link leads to an earlier one.
pub(super) struct Components {
    component_of: Vec<u32>,
    /// How many members of each can fire.
    firing: Vec<u32>,
    /// The nodes, component by component, and within each in firing order.
    members: Vec<u32>,
    starts: Vec<u32>,
    /// Where each node is among the members of its component.
    positions: Vec<u32>,
}

impl Components {
    /// `order` holds the nodes that can fire, in firing order.
    pub(super) fn new(graph: &EventGraph, order: &[u32]) -> Self {
        // The search jumps about, and these alone are far likelier to stay in cache.
        let targets: Vec<u32> = graph.links.iter().map(|link| link.to).collect();
        let (component_of, count) =
            strong_components(graph.node_count(), &targets, |node| graph.span(node));
        let mut starts = vec![0; count + 1];
        component_of.iter().for_each(|&component| starts[component as usize + 1] += 1);
        (0..count).for_each(|component| starts[component + 1] += starts[component]);

        let mut members = vec![NONE; component_of.len()];
        let mut positions = vec![NONE; component_of.len()];
        let mut enrol = |nodes: &mut dyn Iterator<Item = u32>, mut sizes: Vec<u32>| {
            for node in nodes {
                let component = component_of[node as usize] as usize;
                if positions[node as usize] == NONE {
                    positions[node as usize] = sizes[component];
                    members[(starts[component] + sizes[component]) as usize] = node;
                    sizes[component] += 1;
                }
            }
            sizes
        };
        let firing = enrol(&mut order.iter().copied(), vec![0; count]);
        enrol(&mut (0..component_of.len() as u32), firing.clone());
        Self { component_of, firing, members, starts, positions }
    }

    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn of(&self, node: u32) -> usize {
        self.component_of[node as usize] as usize
    }

    #[inline]
    pub(super) fn position(&self, node: u32) -> u32 {
        self.positions[node as usize]
    }

    pub(super) fn members(&self, component: usize) -> &[u32] {
        &self.members[self.starts[component] as usize..self.starts[component + 1] as usize]
    }

    /// Whether one of its transitions can never fire.
    pub(super) fn is_stuck(&self, component: usize) -> bool {
        (self.firing[component] as usize) < self.members(component).len()
    }
}
