//! Strongly connected components, by Tarjan's method with a stack of its own: petgraph's version
//! recurses, and a long chain would overflow it.

use crate::analysis::event_graph::{EventGraph, NONE};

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
        let (component_of, count) = label(graph);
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

/// A node on the path of the depth-first search.
struct Visit {
    node: u32,
    next_link: u32,
    end_link: u32,
    /// The lowest number that its subtree leads to.
    low: u32,
}

/// The component of each node, and how many there are.
fn label(graph: &EventGraph) -> (Vec<u32>, usize) {
    // A node's number is 0 before its visit, then its depth on `open`, and once its component is
    // complete that component's label, counted down from above any depth.
    let mut numbers = vec![0u32; graph.node_count()];
    // The search jumps about, and these alone are far likelier to stay in cache.
    let targets: Vec<u32> = graph.links.iter().map(|link| link.to).collect();
    let mut label = NONE;
    let mut open: Vec<u32> = Vec::new();
    let mut path: Vec<Visit> = Vec::new();
    let enter = |node: u32, numbers: &mut [u32], open: &mut Vec<u32>| {
        open.push(node);
        numbers[node as usize] = open.len() as u32;
        let span = graph.span(node);
        Visit {
            node,
            next_link: span.start as u32,
            end_link: span.end as u32,
            low: open.len() as u32,
        }
    };
    for root in (0..numbers.len() as u32).rev() {
        if numbers[root as usize] != 0 {
            continue;
        }
        let mut visit = enter(root, &mut numbers, &mut open);
        loop {
            if visit.next_link < visit.end_link {
                let to = targets[visit.next_link as usize];
                visit.next_link += 1;
                match numbers[to as usize] {
                    0 => {
                        path.push(std::mem::replace(&mut visit, enter(to, &mut numbers, &mut open)))
                    }
                    number => visit.low = visit.low.min(number),
                }
                continue;
            }
            if visit.low == numbers[visit.node as usize] {
                label -= 1;
                open.drain(visit.low as usize - 1..)
                    .for_each(|node| numbers[node as usize] = label);
            }
            let Some(parent) = path.pop() else { break };
            visit = Visit { low: parent.low.min(visit.low), ..parent };
        }
    }
    numbers.iter_mut().for_each(|number| *number -= label);
    (numbers, (NONE - label) as usize)
}
