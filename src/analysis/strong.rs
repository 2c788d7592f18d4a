//! Strongly connected components, by Tarjan's method with a stack of its own: petgraph's version
//! recurses, and a long chain would overflow it.

use std::ops::Range;

use super::rows::FlatRows;

/// A node on the path of the depth-first search.
struct PathNode {
    node: u32,
    next_link: u32,
    end_link: u32,
    /// The lowest number that its subtree leads to.
    low: u32,
}

/// The component of each node, and how many there are. No link leads to an earlier component.
/// `span` says where among `targets` those of a node are.
pub(super) fn strong_components(
    nodes: usize,
    targets: &[u32],
    span: impl Fn(u32) -> Range<usize>,
) -> (Vec<u32>, usize) {
    // A node's number is 0 before its visit, then its depth on `open`, and once its component is
    // complete that component's label, counted down from above any depth.
    let mut numbers = vec![0u32; nodes];
    let mut label = u32::MAX;
    let mut open: Vec<u32> = Vec::new();
    let mut path: Vec<PathNode> = Vec::new();
    let enter = |node: u32, numbers: &mut [u32], open: &mut Vec<u32>| {
        open.push(node);
        numbers[node as usize] = open.len() as u32;
        let span = span(node);
        PathNode {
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
            visit = PathNode { low: parent.low.min(visit.low), ..parent };
        }
    }
    numbers.iter_mut().for_each(|number| *number -= label);
    (numbers, (u32::MAX - label) as usize)
}

/// The components of a graph of markings.
pub(super) struct Classes {
    pub(super) of: Vec<u32>,
    /// The members of each class that nothing leaves, in order, and those by their first member.
    pub(super) closed: Vec<Vec<u32>>,
}

impl Classes {
    /// `successors` has a row for each of the first markings. Any others may lead anywhere.
    pub(super) fn new(markings: usize, successors: &FlatRows<u32>) -> Self {
        let is_known = |marking: u32| (marking as usize) < successors.len();
        let span =
            |marking| if is_known(marking) { successors.span(marking as usize) } else { 0..0 };
        let (of, count) = strong_components(markings, &successors.items, span);
        let mut is_closed = vec![true; count];
        for (marking, &class) in (0..).zip(&of) {
            let stays = |&next: &u32| of[next as usize] == class;
            is_closed[class as usize] &= is_known(marking)
                && (count == 1 || successors.items[span(marking)].iter().all(stays));
        }
        let (mut closed, mut numbers) = (Vec::<Vec<u32>>::new(), vec![None; count]);
        for (marking, &class) in (0..).zip(&of).filter(|&(_, &class)| is_closed[class as usize]) {
            let number = *numbers[class as usize].get_or_insert_with(|| {
                closed.push(Vec::new());
                closed.len() as u32 - 1
            });
            closed[number as usize].push(marking);
        }
        Self { of, closed }
    }
}
