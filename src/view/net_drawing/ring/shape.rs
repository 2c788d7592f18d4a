//! Recognises a net that is one ring, with bypasses of a place, a transition and a place.

use crate::view::net_drawing::diagram::Diagram;

/// With fewer transitions there is not one for each side.
const SHORTEST_RING: usize = 4;

pub(super) struct Shape {
    /// Each transition of the ring in order, with the place after it.
    pub(super) ring: Vec<(usize, usize)>,
    pub(super) bypasses: Vec<Bypass>,
}

#[derive(Clone, Copy)]
pub(super) struct Bypass {
    /// Where on the ring it leaves, and where it joins again.
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) nodes: [usize; 3],
}

impl Shape {
    pub(super) fn of(diagram: &Diagram) -> Option<Self> {
        let mut places = diagram.transitions..diagram.nodes.len();
        let is_plain = diagram.arcs.iter().all(|arc| arc.weight == 1 && !arc.inhibits);
        if !is_plain || diagram.transitions == 0 || !places.all(|node| diagram.is_passage(node)) {
            return None;
        }
        let next = |node| diagram.successors(node).next().unwrap_or(node);
        let forks = |&node: &usize| diagram.nodes[node].leaving.len() > 1;
        let start = (0..diagram.transitions).find(forks).unwrap_or(0);

        let mut positions = vec![None; diagram.transitions];
        let (mut ring, mut branches) = (Vec::new(), Vec::new());
        let mut transition = start;
        while positions[transition].is_none() && diagram.nodes[transition].entering.len() <= 2 {
            positions[transition] = Some(ring.len());
            // Often either branch could be the bypass. Nets tend to list their main ring first.
            let mut places: Vec<_> = diagram.successors(transition).collect();
            places.sort_by_key(|&place| (diagram.is_passage(next(place)), next(place)));
            match places[..] {
                [_] => {}
                [_, side] if diagram.is_passage(next(side)) => branches.push((ring.len(), side)),
                _ => return None,
            }
            ring.push((transition, places[0]));
            transition = next(places[0]);
        }
        let count = ring.len();
        if transition != start || count < SHORTEST_RING || count + branches.len() != positions.len()
        {
            return None;
        }
        // Start from the first in the net, which the layout then keeps near the top.
        let first = (0..count).min_by_key(|&at| ring[at])?;
        ring.rotate_left(first);
        let bypass = |(from, place): (usize, usize)| {
            let nodes = [place, next(place), next(next(place))];
            let [from, to] =
                [from, positions[next(nodes[2])]?].map(|at| (at + count - first) % count);
            // Its transition is drawn level with one of the ring's that it passes.
            (2..=count - 2).contains(&from.abs_diff(to)).then_some(Bypass { from, to, nodes })
        };
        Some(Self { bypasses: branches.into_iter().map(bypass).collect::<Option<_>>()?, ring })
    }
}
