//! The symbols of the notation as SVG, for both the drawing and its legend.

use std::fmt::{self, Write as _};

use maud::{Markup, html};

use super::geometry::{Curve, HEAD, Point, Rect};

/// From the middle of a line of text down to its baseline.
pub(super) const BASELINE: f64 = 4.5;

/// A length, printed to a tenth of a pixel.
pub(super) struct Px(pub(super) f64);

impl fmt::Display for Px {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding 0 turns a negative zero into a plain one.
        write!(f, "{}", (self.0 * 10.0).round() / 10.0 + 0.0)
    }
}

/// The ends of arcs. Each starts where its line stops, and is [`HEAD`] long.
pub(super) fn heads() -> Markup {
    let head = |id: &str, shape: Markup| {
        html! {
            marker id=(id) markerUnits="userSpaceOnUse" markerWidth="14" markerHeight="14"
                viewBox="-3 -7 14 14" orient="auto" { (shape) }
        }
    };
    html! {
        defs {
            (head("net-arrow", html! { path d="M9 0L-1 3.6V-3.6z" fill="#1c2430" {} }))
            (head("net-marked-arrow", html! { path d="M9 0L-2 5.5V-5.5z" fill="#c8500a" {} }))
            (head("net-ring", html! { circle cx="4.5" r="4" fill="#fff" stroke="#1c2430" stroke-width="1.2" {} }))
        }
    }
}

pub(super) fn arrow(curve: &Curve, inhibits: bool, is_marked: bool) -> Markup {
    let pair = |at: Point| format!("{} {}", Px(at.x), Px(at.y));
    let mut path = format!("M{}", pair(curve.0[0]));
    let count = curve.pieces().len();
    for (number, [from, first, second, to]) in (1..).zip(curve.pieces()) {
        let _ = if number == count {
            write!(path, "L{}", pair(to.towards(from, HEAD)))
        } else if (first, second) == (from, to) {
            write!(path, "L{}", pair(to))
        } else {
            write!(path, "C{} {} {}", pair(first), pair(second), pair(to))
        };
    }
    html! { path.net-arc.net-inhibitor[inhibits].net-marked[is_marked] d=(path) {} }
}

pub(super) fn circle(centre: Point, radius: f64, is_marked: bool) -> Markup {
    html! { circle.net-body.net-marked[is_marked] cx=(Px(centre.x)) cy=(Px(centre.y)) r=(radius) {} }
}

pub(super) fn bar(body: Rect, is_marked: bool) -> Markup {
    let size = body.max - body.min;
    html! {
        rect.net-body.net-marked[is_marked] x=(Px(body.min.x)) y=(Px(body.min.y))
            width=(Px(size.x)) height=(Px(size.y)) {}
    }
}
