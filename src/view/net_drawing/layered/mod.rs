//! Lays any net out in levels, after Sugiyama: levels, then the order in each, then distances.
//!
//! Each level is a band that holds its nodes and their labels. Arcs cross a band upright, in room
//! of their own, and run sideways only between bands.

mod levels;
mod rows;
mod spread;

use self::rows::Rows;
use self::spread::{Wish, spread};
use super::diagram::Diagram;
use super::geometry::{
    BAR_DEPTH, BAR_REACH, Curve, HEAD, LABEL_GAP, Layout, Point, RADIUS, RIGHT, Spot, point,
};

/// Roughly how many items may be ordered, over all the levellings that are tried.
const EFFORT: usize = 12_000;
const MOST_ROOTS: usize = 24;
/// Between two arcs where they meet a node.
const PORT_PITCH: f64 = 12.0;
/// The furthest that an arc runs sideways within its bar's band. It stays short of the label.
const SLANT: f64 = 10.0;
/// On each side of a node with its label, and of a passing arc.
const NODE_MARGIN: f64 = 9.0;
const ARC_MARGIN: f64 = 7.0;
/// The least distance between bands, and what it grows to for arcs that run far sideways.
const GAPS: (f64, f64) = (14.0, 150.0);
/// The least distance between bands where a weight is written.
const WEIGHT_GAP: f64 = 40.0;

pub(super) fn lay_out(diagram: &Diagram) -> Layout {
    let rows = best_rows(diagram);
    let reach = |node: usize| {
        let ports = rows.items[node].above.len().max(rows.items[node].below.len());
        if diagram.is_place(node) { RADIUS } else { BAR_REACH.max(ports as f64 * PORT_PITCH / 2.0) }
    };
    let room = |at: usize| match diagram.nodes.get(at) {
        Some(node) => {
            let side = reach(at) + NODE_MARGIN;
            (side, side + LABEL_GAP + node.label.width())
        }
        None => (ARC_MARGIN, ARC_MARGIN),
    };
    let xs = spread::positions(&rows, &(0..rows.items.len()).map(room).collect::<Vec<_>>());
    let bands = bands(diagram, &rows, &xs);
    let spot = |node: usize| {
        let centre = point(xs[node], bands[rows.items[node].level].middle);
        if diagram.is_place(node) {
            Spot::place(centre, RIGHT)
        } else {
            Spot::bar(centre, RIGHT, reach(node))
        }
    };
    let spots: Vec<Spot> = (0..diagram.nodes.len()).map(spot).collect();
    let curves = Router { diagram, rows: &rows, xs: &xs, bands: &bands, spots: &spots }.curves();
    Layout { spots, curves }
}

/// Tries both kinds of levelling from several roots, and keeps the tidiest.
fn best_rows(diagram: &Diagram) -> Rows {
    let roots = levels::roots(diagram);
    let size = diagram.nodes.len() + diagram.arcs.len();
    let mut tried = Vec::new();
    for &root in roots.iter().take((EFFORT / (4 * size + 1)).clamp(1, MOST_ROOTS)) {
        // What has a source reads best from there.
        if root == roots[0] || !diagram.nodes[roots[0]].entering.is_empty() {
            tried.push(levels::by_flow(diagram, root, &roots));
        }
        tried.push(levels::by_distance(diagram, root, &roots));
    }
    let length = |levels: &[usize]| -> usize {
        diagram.arcs.iter().map(|arc| levels[arc.from].abs_diff(levels[arc.to])).sum()
    };
    let judge = |levels: &Vec<usize>| {
        let rows = Rows::new(diagram, levels);
        let upwards = diagram.arcs.iter().filter(|arc| levels[arc.from] > levels[arc.to]).count();
        (6 * rows.crossings + length(levels) + 3 * upwards + rows.rows.len(), rows)
    };
    // Levelling by distance always passes: its arcs are one level long.
    let affordable = tried.iter().filter(|levels| length(levels) <= EFFORT.max(size));
    let best = affordable.map(judge).min_by_key(|&(cost, _)| cost);
    best.map_or_else(|| Rows::new(diagram, &[]), |(_, rows)| rows)
}

#[derive(Clone, Copy)]
struct Band {
    middle: f64,
    half: f64,
}

fn bands(diagram: &Diagram, rows: &Rows, xs: &[f64]) -> Vec<Band> {
    let mut gaps = vec![GAPS.0; rows.rows.len()];
    for (arc, chain) in diagram.arcs.iter().zip(&rows.chains) {
        let least = if arc.weight > 1 { WEIGHT_GAP } else { GAPS.0 };
        for pair in chain.windows(2) {
            let gap = &mut gaps[rows.items[pair[0]].level];
            *gap = gap.max((2.6 * (xs[pair[0]] - xs[pair[1]]).abs().sqrt()).clamp(least, GAPS.1));
        }
    }
    let mut top = 0.0;
    let band = |(row, gap): (&Vec<usize>, f64)| {
        let needs = |&at: &usize| {
            let body = if diagram.is_place(at) { RADIUS } else { BAR_DEPTH };
            Some((diagram.nodes.get(at)?.label.height() / 2.0 + 2.0).max(body + HEAD + 1.0))
        };
        let half = row.iter().filter_map(needs).fold(0.0, f64::max);
        let middle = top + half;
        top = middle + half + gap.round();
        Band { middle, half }
    };
    rows.rows.iter().zip(gaps).map(band).collect()
}

/// The straight run by which an arc leaves a node.
#[derive(Clone, Copy, Default)]
struct Stub {
    start: Point,
    end: Point,
}

struct Router<'a> {
    diagram: &'a Diagram,
    rows: &'a Rows,
    xs: &'a [f64],
    bands: &'a [Band],
    spots: &'a [Spot],
}

impl Router<'_> {
    fn curves(&self) -> Vec<Curve> {
        let (tops, bottoms) = (self.stubs(1.0), self.stubs(-1.0));
        let curve = |(at, chain): (usize, &Vec<usize>)| {
            let passes = chain[1..chain.len() - 1].iter().map(|&item| {
                let (x, Band { middle, half }) =
                    (self.xs[item], self.bands[self.rows.items[item].level]);
                Stub { start: point(x, middle - half), end: point(x, middle + half) }
            });
            let last = Stub { start: bottoms[at].end, end: bottoms[at].start };
            let (mut before, mut curve) =
                (tops[at], Curve::starting(tops[at].start).line(tops[at].end));
            for next in passes.chain([last]) {
                let pull = (next.start.y - before.end.y) / 2.0;
                let first = before.end.towards(before.start, -pull);
                curve = curve
                    .bend(first, next.start.towards(next.end, -pull), next.start)
                    .line(next.end);
                before = next;
            }
            if chain[0] == self.diagram.arcs[at].from { curve } else { curve.reversed() }
        };
        self.rows.chains.iter().enumerate().map(curve).collect()
    }

    /// For each arc, the stub that points down (`way` 1) or up (`way` −1) from the node at its end.
    fn stubs(&self, way: f64) -> Vec<Stub> {
        let mut fans = vec![Vec::new(); self.spots.len()];
        for (arc, chain) in self.rows.chains.iter().enumerate() {
            let (node, next) = if way > 0.0 { (0, 1) } else { (chain.len() - 1, chain.len() - 2) };
            fans[chain[node]].push((self.xs[chain[next]] - self.xs[chain[node]], arc));
        }
        let mut stubs = vec![Stub::default(); self.rows.chains.len()];
        for (node, (fan, spot)) in fans.iter_mut().zip(self.spots).enumerate() {
            fan.sort_by(|a, b| a.0.total_cmp(&b.0));
            let is_place = self.diagram.is_place(node);
            let reach = if is_place { RADIUS + 4.0 } else { spot.half.x - PORT_PITCH / 2.0 };
            let half_band = self.bands[self.rows.items[node].level].half;
            for (&(sideways, arc), offset) in fan.iter().zip(ports(fan, reach)) {
                stubs[arc] = if is_place {
                    let run = RADIUS + HEAD + 1.0;
                    let end =
                        spot.centre + point(offset, way * (run * run - offset * offset).sqrt());
                    Stub { start: spot.centre.towards(end, RADIUS), end }
                } else {
                    let slant = (sideways / 4.0).clamp(-SLANT, SLANT);
                    let at = |across, depth| spot.centre + point(across, way * depth);
                    Stub { start: at(offset, BAR_DEPTH), end: at(offset + slant, half_band) }
                };
            }
        }
        stubs
    }
}

/// Offsets within `reach` of a node's middle for arcs that go this far sideways, in rising order.
fn ports(fan: &[(f64, usize)], reach: f64) -> Vec<f64> {
    let pitch = PORT_PITCH.min(2.0 * reach / (fan.len() as f64 - 1.0).max(1.0));
    let wishes = fan.iter().map(|&(sideways, _)| {
        let at = (sideways / 4.0).clamp(-0.8 * reach, 0.8 * reach);
        Wish { at, weight: 1.0, room: (pitch / 2.0, pitch / 2.0) }
    });
    let inside = |(at, offset): (usize, f64)| {
        let (before, after) = (at as f64, (fan.len() - 1 - at) as f64);
        offset.max(before * pitch - reach).min(reach - after * pitch)
    };
    spread(wishes).into_iter().enumerate().map(inside).collect()
}
