//! Writes each weight on its own arc, clear of the other weights where there is room.

use maud::{Markup, html};

use super::diagram::Diagram;
use super::geometry::{Curve, Layout, Rect, along, point};
use super::label::NOTE_SIZE;
use super::symbols::Px;
use crate::view::markup::text_width;

/// How far along the middle piece of an arc to try, in turn.
const SHARES: [f64; 7] = [0.5, 0.7, 0.3, 0.85, 0.15, 1.0, 0.0];
const HALF_HEIGHT: f64 = 6.0;
/// Closer side by side than this, two weights read as one number.
const APART: f64 = 8.0;

pub(super) fn svg(diagram: &Diagram, layout: &Layout) -> Markup {
    let mut taken = Vec::new();
    html! {
        @for (arc, curve) in diagram.arcs.iter().zip(&layout.curves).filter(|(arc, _)| arc.weight > 1) {
            @let text = arc.weight.to_string();
            @let Rect { min, max } = claim(curve, text_width(&text, NOTE_SIZE) + 2.0, &mut taken);
            rect x=(Px(min.x)) y=(Px(min.y)) width=(Px(max.x - min.x)) height=(Px(max.y - min.y))
                rx="4" fill="#fff" {}
            text.net-weight x=(Px(min.x.midpoint(max.x))) y=(Px(max.y - 2.0)) { (text) }
            "\n"
        }
    }
}

fn claim(curve: &Curve, width: f64, taken: &mut Vec<Rect>) -> Rect {
    let piece = curve.pieces().nth(curve.pieces().len() / 2).unwrap_or_default();
    let centres = SHARES.map(|share| along(piece, share));
    let half = point(width / 2.0, HALF_HEIGHT);
    let is_free = |&centre: &_| {
        let wanted = Rect::around(centre, half + point(APART, 0.0));
        !taken.iter().any(|&other| wanted.overlaps(other))
    };
    let room = Rect::around(centres.into_iter().find(is_free).unwrap_or(centres[0]), half);
    taken.push(room);
    room
}
