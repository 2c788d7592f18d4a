//! Writes a diagram and its layout as SVG.

use std::fmt::{self, Write as _};

use maud::{Markup, PreEscaped, html};

use super::diagram::{Diagram, Node};
use super::geometry::{Curve, HEAD, Layout, Point, RADIUS, Rect, Spot, point};
use super::label::{LINE, MOST_TOKENS_INSIDE};
use super::legend::Legend;
use super::weights;

const MARGIN: f64 = 20.0;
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

pub(super) fn svg(diagram: &Diagram, layout: &Layout) -> Markup {
    let drawing = extent(diagram, layout);
    let legend = Legend::below(drawing, diagram);
    let all = drawing.union(legend.extent());
    let corner = all.min - point(MARGIN, MARGIN);
    let (x, y) = (corner.x.floor(), corner.y.floor());
    let (width, height) = ((all.max.x + MARGIN - x).ceil(), (all.max.y + MARGIN - y).ceil());
    let places = diagram.nodes.len() - diagram.transitions;
    let summary = format!("Petri net; places: {places}, transitions: {}", diagram.transitions);
    html! {
        svg.net-drawing xmlns="http://www.w3.org/2000/svg" viewBox={ (x) " " (y) " " (width) " " (height) }
            width=(width) height=(height) role="img" aria-label=(summary) {
            "\n" style { (PreEscaped(include_str!("style.css").replace('\r', ""))) }
            (heads())
            rect x=(x) y=(y) width=(width) height=(height) fill="#fff" {} "\n"
            @for (arc, curve) in diagram.arcs.iter().zip(&layout.curves) {
                (arrow(curve, arc.inhibits, diagram.is_marked(arc))) "\n"
            }
            (weights::svg(diagram, layout))
            @for (at, (node, spot)) in diagram.nodes.iter().zip(&layout.spots).enumerate() {
                @if diagram.is_place(at) {
                    g.net-place data-place=(at - diagram.transitions) {
                        title { (node.label.hover) }
                        (circle(spot.centre, RADIUS, node.is_marked))
                        (tokens(spot.centre, node.tokens))
                        (label(node, spot))
                    }
                } @else {
                    g.net-transition data-transition=(at) {
                        title { (node.label.hover) }
                        (bar(spot.body(), node.is_marked))
                        (label(node, spot))
                    }
                }
                "\n"
            }
            (legend.svg())
        }
    }
}

fn extent(diagram: &Diagram, layout: &Layout) -> Rect {
    let nodes = diagram.nodes.iter().zip(&layout.spots);
    let nodes = nodes.map(|(node, spot)| spot.body().union(spot.label_box(&node.label)));
    let bends = layout.curves.iter().flat_map(|curve| &curve.0);
    nodes.chain(bends.map(|&at| Rect { min: at, max: at })).reduce(Rect::union).unwrap_or_default()
}

/// The ends of arcs. Each starts where its line stops, and is [`HEAD`] long.
fn heads() -> Markup {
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

fn tokens(centre: Point, count: u64) -> Markup {
    let text = match count {
        0 => String::new(),
        1 => "●".into(),
        2..=MOST_TOKENS_INSIDE => count.to_string(),
        // More digits do not fit in the circle, so the label has them.
        _ => "…".into(),
    };
    html! { text.net-tokens x=(Px(centre.x)) y=(Px(centre.y + BASELINE)) { (text) } }
}

fn label(Node { label, .. }: &Node, spot: &Spot) -> Markup {
    let Rect { min, max } = spot.label_box(label);
    let (anchor, x) = match spot.side.x {
        ..0.0 => ("end", max.x),
        0.0 => ("middle", spot.centre.x),
        _ => ("start", min.x),
    };
    let baseline = |line: usize| Px(min.y + LINE * (line as f64 + 0.5) + BASELINE);
    html! {
        text x=(Px(x)) y=(baseline(0)) text-anchor=(anchor) {
            @if let Some(letter) = label.letter { tspan.net-letter { (letter) } "\u{a0}" }
            tspan.net-name { (label.name) }
            @if let Some(delay) = &label.delay { "\u{a0}\u{a0}" tspan.net-delay { (delay) } }
        }
        @for (line, note) in (1..).zip(&label.notes) {
            text.net-note x=(Px(x)) y=(baseline(line)) text-anchor=(anchor) { (note) }
        }
    }
}
