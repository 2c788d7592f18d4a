//! Writes a diagram and its layout as SVG.

use maud::{Markup, PreEscaped, html};

use super::diagram::{Diagram, Node};
use super::geometry::{Layout, Point, RADIUS, Rect, Spot, point};
use super::label::{LINE, MOST_TOKENS_INSIDE};
use super::legend::Legend;
use super::symbols::{BASELINE, Px, arrow, bar, circle, heads};
use super::weights;

const MARGIN: f64 = 20.0;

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
