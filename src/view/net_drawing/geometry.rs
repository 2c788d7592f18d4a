//! Points, boxes and curves, in pixels with y downwards, and what a layout makes of them.

use std::ops::{Add, Mul, Sub};

use super::label::Label;

/// The radius of a place.
pub(super) const RADIUS: f64 = 14.0;
/// Half the thickness of a transition's bar.
pub(super) const BAR_DEPTH: f64 = 4.0;
/// Half the usual length of a bar.
pub(super) const BAR_REACH: f64 = 19.0;
/// The length of an arrowhead. A curve must end with a straight run at least this long.
pub(super) const HEAD: f64 = 9.0;
/// The space between a node and its label.
pub(super) const LABEL_GAP: f64 = 7.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

pub(super) const LEFT: Point = point(-1.0, 0.0);
pub(super) const RIGHT: Point = point(1.0, 0.0);
pub(super) const UP: Point = point(0.0, -1.0);
pub(super) const DOWN: Point = point(0.0, 1.0);

impl Point {
    /// The point at `distance` from this one, on the way to `other`.
    pub(super) fn towards(self, other: Self, distance: f64) -> Self {
        let way = other - self;
        self + way * (distance / (way.x * way.x + way.y * way.y).sqrt())
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rect {
    pub(super) min: Point,
    pub(super) max: Point,
}

impl Rect {
    pub(super) fn around(centre: Point, half: Point) -> Self {
        Self { min: centre - half, max: centre + half }
    }

    /// Whether they share more than their edges, give or take half a pixel.
    pub(super) fn overlaps(self, other: Self) -> bool {
        let (one, two) = (self.max - other.min, other.max - self.min);
        [one.x, one.y, two.x, two.y].into_iter().all(|depth| depth > 0.5)
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self {
            min: point(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: point(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }
}

/// A chain of cubic Bézier pieces: a start, then two controls and an end for each piece.
#[derive(Clone, Debug, Default)]
pub(super) struct Curve(pub(super) Vec<Point>);

impl Curve {
    pub(super) fn starting(at: Point) -> Self {
        Self(vec![at])
    }

    pub(super) fn end(&self) -> Point {
        self.0[self.0.len() - 1]
    }

    pub(super) fn line(self, to: Point) -> Self {
        let from = self.end();
        self.bend(from, to, to)
    }

    pub(super) fn bend(mut self, first: Point, second: Point, to: Point) -> Self {
        self.0.extend([first, second, to]);
        self
    }

    pub(super) fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }

    /// Each piece's start, controls and end.
    pub(super) fn pieces(&self) -> impl ExactSizeIterator<Item = [Point; 4]> {
        self.0.windows(4).step_by(3).map(|piece| [piece[0], piece[1], piece[2], piece[3]])
    }
}

/// The point that is `share` of the way along one piece of a curve.
pub(super) fn along([a, b, c, d]: [Point; 4], share: f64) -> Point {
    let rest = 1.0 - share;
    (a * rest + b * (3.0 * share)) * (rest * rest)
        + (c * (3.0 * rest) + d * share) * (share * share)
}

/// Where a node is drawn.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spot {
    pub(super) centre: Point,
    /// Half its width and height.
    pub(super) half: Point,
    /// The side that its label is on: [`LEFT`], [`RIGHT`], [`UP`] or [`DOWN`].
    pub(super) side: Point,
}

impl Spot {
    pub(super) fn place(centre: Point, side: Point) -> Self {
        Self { centre, half: point(RADIUS, RADIUS), side }
    }

    /// A bar that points at its label, and reaches this far each way.
    pub(super) fn bar(centre: Point, side: Point, reach: f64) -> Self {
        let half = if side.y == 0.0 { point(reach, BAR_DEPTH) } else { point(BAR_DEPTH, reach) };
        Self { centre, half, side }
    }

    pub(super) fn body(&self) -> Rect {
        Rect::around(self.centre, self.half)
    }

    pub(super) fn label_box(&self, label: &Label) -> Rect {
        let half = point(label.width(), label.height()) * 0.5;
        let apart = self.half + half + point(LABEL_GAP, LABEL_GAP);
        Rect::around(self.centre + point(self.side.x * apart.x, self.side.y * apart.y), half)
    }

    /// Where a level or upright line from its centre to `other` leaves it.
    pub(super) fn edge_towards(&self, other: Point) -> Point {
        let way = other - self.centre;
        let reach = if way.x.abs() > way.y.abs() { self.half.x } else { self.half.y };
        self.centre.towards(other, reach)
    }
}

/// A spot for each node of a diagram, and a curve for each arc, up to the tip of its head.
pub(super) struct Layout {
    pub(super) spots: Vec<Spot>,
    pub(super) curves: Vec<Curve>,
}
