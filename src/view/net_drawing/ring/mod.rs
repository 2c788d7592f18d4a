//! Lays a ring out as an upright rectangle, with its bypasses beside and across it.
//!
//! Labels are level with the ring's stops, and arcs run sideways only between those levels, so
//! the two never meet.

mod plan;
mod shape;

use self::plan::{Plan, Stops, Track};
use self::shape::{Bypass, Shape};
use super::diagram::Diagram;
use super::geometry::{
    BAR_DEPTH, BAR_REACH, Curve, DOWN, LABEL_GAP, LEFT, Layout, Point, RADIUS, RIGHT, Spot, UP,
    point,
};

/// From one row to the next.
const PITCH: f64 = 96.0;
/// From the first and last rows to the top and bottom of the ring.
const END_GAP: f64 = 74.0;
/// How far above or below its stop a bypass runs sideways.
const SPUR: f64 = 27.0;
/// From a column to the track inside it.
const INSIDE: f64 = 70.0;
/// From the top or bottom to the first lane, and between lanes there.
const END_LANE: f64 = 96.0;
/// From the middle of a bar to the next lane, less the bar's label.
const CLEARANCE: f64 = BAR_REACH + LABEL_GAP + BAR_REACH + 8.0;
/// The share of the ring's width that lies between the two places of a rung.
const RUNG: f64 = 0.55;
const CORNER: f64 = 16.0;

/// `None` unless the diagram is a ring with bypasses.
pub(super) fn lay_out(diagram: &Diagram) -> Option<Layout> {
    let mut shape = Shape::of(diagram)?;
    let plan = Plan::best(&shape)?;
    shape.ring.rotate_left(plan.top);
    let mut sheet = Sheet::new(diagram, &shape, &plan);
    sheet.draw_ring(&shape.ring);
    for &(bypass, track) in &plan.bypasses {
        sheet.draw_bypass(bypass, track);
    }
    Some(sheet.layout)
}

struct Sheet<'a> {
    diagram: &'a Diagram,
    layout: Layout,
    stops: Stops,
    /// Half the ring's width and height. Its centre is the origin.
    half: Point,
    /// From a column to the first lane outside it, and from lane to lane.
    first_lane: f64,
    lane_pitch: f64,
}

impl<'a> Sheet<'a> {
    fn new(diagram: &'a Diagram, shape: &Shape, plan: &Plan) -> Self {
        let widest = |nodes: &mut dyn Iterator<Item = usize>| {
            nodes.map(|node| diagram.nodes[node].label.width()).fold(0.0, f64::max)
        };
        let beside_ring = widest(&mut shape.ring.iter().flat_map(|&(bar, place)| [bar, place]));
        let beside_lane = widest(&mut plan.bypasses.iter().flat_map(|(bypass, _)| bypass.nodes));
        let needs =
            |&(Bypass { nodes: [first, bar, last], .. }, track): &(Bypass, Track)| match track {
                Track::Rung => {
                    let (place, bar) =
                        (widest(&mut [first, last].into_iter()), widest(&mut [bar].into_iter()));
                    let clear_of_column = (place / 2.0 + CLEARANCE / 2.0) / (1.0 - RUNG);
                    ((place + bar) / 2.0 / RUNG).max(clear_of_column).max(150.0)
                }
                Track::Inside => INSIDE + BAR_REACH + 2.0 * LABEL_GAP + beside_lane,
                Track::Outside(_) => 0.0,
            };
        let stops = Stops(shape.ring.len());
        let half_width = plan.bypasses.iter().map(needs).fold(90.0, f64::max).round();
        let layout = Layout {
            spots: vec![Spot::default(); diagram.nodes.len()],
            curves: vec![Curve::default(); diagram.arcs.len()],
        };
        Self {
            diagram,
            layout,
            stops,
            half: point(half_width, (stops.bottom() - 2) as f64 * PITCH / 2.0 + END_GAP),
            first_lane: (beside_ring + CLEARANCE).round(),
            lane_pitch: (beside_lane + CLEARANCE).round(),
        }
    }

    /// The way out of the ring at a stop.
    fn outwards(&self, stop: usize) -> Point {
        match stop {
            0 => UP,
            _ if stop < self.stops.bottom() => RIGHT,
            _ if stop == self.stops.bottom() => DOWN,
            _ => LEFT,
        }
    }

    /// The way that the ring runs at a stop.
    fn onwards(&self, stop: usize) -> Point {
        let outwards = self.outwards(stop);
        point(-outwards.y, outwards.x)
    }

    /// The point level with a stop on the rectangle of this `half` size.
    fn beside(&self, stop: usize, half: Point) -> Point {
        let outwards = self.outwards(stop);
        if self.stops.is_end(stop) {
            return outwards * half.y;
        }
        let below_first = (self.stops.row(stop) - 1) as f64 * PITCH;
        point(outwards.x * half.x, END_GAP - self.half.y + below_first)
    }

    /// The corner of that rectangle between two neighbouring stops, if there is one.
    fn corner(&self, stops: [usize; 2], half: Point) -> Option<Point> {
        let way = self.outwards(stops[0]) + self.outwards(stops[1]);
        (way.x != 0.0 && way.y != 0.0).then(|| point(way.x * half.x, way.y * half.y))
    }

    fn draw_ring(&mut self, ring: &[(usize, usize)]) {
        for (stop, &(transition, place)) in ring.iter().enumerate() {
            let pair = [stop, (stop + 1) % ring.len()];
            let [here, next] = pair.map(|stop| self.beside(stop, self.half));
            let centre = self.corner(pair, self.half).unwrap_or((here + next) * 0.5);
            self.layout.spots[transition] = Spot::bar(here, self.outwards(stop), BAR_REACH);
            self.layout.spots[place] =
                Spot::place(centre, if centre.x < 0.0 { LEFT } else { RIGHT });
        }
        for &(_, place) in ring {
            let node = &self.diagram.nodes[place];
            self.join(node.entering[0], &[]);
            self.join(node.leaving[0], &[]);
        }
    }

    fn draw_bypass(&mut self, bypass: Bypass, track: Track) {
        let Bypass { from, to, nodes } = bypass;
        let (leave, rejoin) = (self.onwards(from) * SPUR, self.onwards(to) * -SPUR);
        let mut corners = [Vec::new(), Vec::new()];
        let spots = if track == Track::Rung {
            let [first, last] = [(from, leave), (to, rejoin)]
                .map(|(stop, spur)| self.beside(stop, self.half * RUNG) + spur);
            let side = if leave.y < 0.0 { DOWN } else { UP };
            let bar = Spot::bar((first + last) * 0.5, side, BAR_REACH);
            [Spot::place(first, side), bar, Spot::place(last, side)]
        } else {
            let (offset, sign) = match track {
                Track::Outside(lane) => {
                    let lanes = point(self.lane_pitch, END_LANE) * lane as f64;
                    (point(self.first_lane, END_LANE) + lanes, 1.0)
                }
                Track::Inside | Track::Rung => (LEFT * INSIDE, -1.0),
            };
            let half = self.half + offset;
            let span = self.stops.between(from, to);
            let middle = span.len() / 2;
            corners = [&span[..=middle], &span[middle..]].map(|stops| {
                stops.windows(2).filter_map(|pair| self.corner([pair[0], pair[1]], half)).collect()
            });
            let side = |stop| self.outwards(stop) * sign;
            [
                Spot::place(self.beside(from, half) + leave, side(from)),
                Spot::bar(self.beside(span[middle], half), side(span[middle]), BAR_REACH),
                Spot::place(self.beside(to, half) + rejoin, side(to)),
            ]
        };
        nodes.into_iter().zip(spots).for_each(|(node, spot)| self.layout.spots[node] = spot);
        let [first, _, last] = nodes.map(|node| &self.diagram.nodes[node]);
        self.layout.curves[first.entering[0]] = self.spur(from, spots[0].centre);
        self.join(first.leaving[0], &corners[0]);
        self.join(last.entering[0], &corners[1]);
        self.layout.curves[last.leaving[0]] = self.spur(to, spots[2].centre).reversed();
    }

    /// From the face of the bar at `stop`, slanting and then level, to the place at `place`.
    fn spur(&self, stop: usize, place: Point) -> Curve {
        let bar = self.beside(stop, self.half);
        let (x, y) = ((place.x - bar.x).signum(), (place.y - bar.y).signum());
        let at = |across: f64, along: f64| bar + point(x * across, y * along);
        Curve::starting(at(10.0, BAR_DEPTH))
            .line(at(17.0, 17.0))
            .bend(at(21.0, 24.5), at(27.0, SPUR), at(38.0, SPUR))
            .line(place - RIGHT * (x * RADIUS))
    }

    /// Draws an arc in level and upright lines, by way of rounded `corners`.
    fn join(&mut self, arc: usize, corners: &[Point]) {
        let ends = &self.diagram.arcs[arc];
        let (from, to) = (self.layout.spots[ends.from], self.layout.spots[ends.to]);
        let points = [&[from.centre], corners, &[to.centre]].concat();
        let mut curve = Curve::starting(from.edge_towards(points[1]));
        for turn in points.windows(3) {
            let [before, after] = [turn[0], turn[2]].map(|other| turn[1].towards(other, CORNER));
            curve =
                curve.line(before).bend((before + turn[1]) * 0.5, (after + turn[1]) * 0.5, after);
        }
        self.layout.curves[arc] = curve.line(to.edge_towards(points[points.len() - 2]));
    }
}
