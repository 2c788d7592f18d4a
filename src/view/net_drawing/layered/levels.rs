//! Two ways to put nodes on levels. In both, places are on even levels and transitions on odd.

use std::collections::VecDeque;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use crate::view::net_drawing::diagram::Diagram;

/// The nodes in the order that they make good starting points: sources, then places with tokens.
pub(super) fn roots(diagram: &Diagram) -> Vec<usize> {
    let mut nodes: Vec<usize> = (0..diagram.nodes.len()).collect();
    nodes
        .sort_by_key(|&at| (!diagram.nodes[at].entering.is_empty(), diagram.nodes[at].tokens == 0));
    nodes
}

/// Levels by distance from `first`, whichever way arcs point. A ring folds in two, and no arc
/// skips a level.
pub(super) fn by_distance(diagram: &Diagram, first: usize, roots: &[usize]) -> Vec<usize> {
    let mut levels = vec![None; diagram.nodes.len()];
    for &root in [first].iter().chain(roots) {
        let mut queue = VecDeque::from([(root, top_level(diagram, root))]);
        while let Some((node, level)) = queue.pop_front() {
            if levels[node].is_none() {
                levels[node] = Some(level);
                queue.extend(diagram.neighbours(node).map(|next| (next, level + 1)));
            }
        }
    }
    levels.into_iter().flatten().collect()
}

/// Levels down which the arcs lead, except those that close a circuit.
pub(super) fn by_flow(diagram: &Diagram, first: usize, roots: &[usize]) -> Vec<usize> {
    let order = flow_order(diagram, first, roots);
    let mut ranks = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);
    let (ranks, mut levels) = (&ranks, vec![0; order.len()]);
    let above = |node| diagram.neighbours(node).filter(move |&other| ranks[other] < ranks[node]);
    let below = |node| diagram.neighbours(node).filter(move |&other| ranks[other] > ranks[node]);
    for &node in &order {
        let lowest = above(node).map(|other| levels[other] + 1).max();
        levels[node] = lowest.unwrap_or(top_level(diagram, node));
    }
    // Let a node sink as far as that shortens its arcs, or halfway if it makes no difference.
    for &node in order.iter().rev() {
        if let Some(floor) = below(node).map(|other| levels[other] - 1).min() {
            levels[node] += match below(node).count().cmp(&above(node).count()) {
                std::cmp::Ordering::Greater => floor - levels[node],
                std::cmp::Ordering::Equal if diagram.is_place(node) => {
                    (floor - levels[node]) / 4 * 2
                }
                _ => 0,
            };
        }
    }
    levels
}

/// A depth-first order, in which a place that leads back comes between its two transitions.
fn flow_order(diagram: &Diagram, first: usize, roots: &[usize]) -> Vec<usize> {
    let mut graph = DiGraph::<(), (), usize>::default();
    diagram.nodes.iter().for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(diagram.arcs.iter().map(|arc| (arc.from, arc.to)));
    let mut search = DfsPostOrder::empty(&graph);
    let mut order = Vec::with_capacity(diagram.nodes.len());
    for &root in [first].iter().chain(roots) {
        search.move_to(NodeIndex::new(root));
        order.extend(std::iter::from_fn(|| search.next(&graph)).map(NodeIndex::index));
    }
    order.reverse();

    let mut keys = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &node)| keys[node] = 2 * rank);
    for place in (diagram.transitions..keys.len()).filter(|&place| diagram.is_passage(place)) {
        keys[place] = diagram.neighbours(place).map(|other| keys[other]).min().unwrap_or(0) + 1;
    }
    order.sort_by_key(|&node| keys[node]);
    order
}

fn top_level(diagram: &Diagram, node: usize) -> usize {
    usize::from(!diagram.is_place(node))
}
