//! The key below a drawing. It explains only what the drawing uses.

use maud::{Markup, html};

use super::diagram::Diagram;
use super::geometry::{Curve, Point, RIGHT, Rect, point};
use super::label::NOTE_SIZE;
use super::symbols::{BASELINE, Px, arrow, bar, circle};
use crate::view::markup::text_width;

const ROW: f64 = 22.0;
const SYMBOL: f64 = 30.0;
const SPACING: f64 = 18.0;
/// Under a narrower drawing it may still grow this wide before it starts a new row.
const LEAST_WIDTH: f64 = 320.0;

#[derive(Clone, Copy)]
enum Symbol {
    Place,
    Transition,
    Delay,
    Inhibitor,
    Marked,
}

/// Each entry's symbol, words and box.
pub(super) struct Legend<'a>(Vec<(Symbol, &'a str, Rect)>);

impl<'a> Legend<'a> {
    pub(super) fn below(drawing: Rect, diagram: &'a Diagram) -> Self {
        let is_timed = diagram.nodes.iter().any(|node| node.label.delay.is_some());
        let inhibits = diagram.arcs.iter().any(|arc| arc.inhibits);
        let entries = [
            Some((Symbol::Place, "place with a token")),
            Some((Symbol::Transition, "transition")),
            is_timed.then_some((Symbol::Delay, "delay")),
            inhibits.then_some((Symbol::Inhibitor, "inhibitor")),
            diagram.marking_caption.as_deref().map(|caption| (Symbol::Marked, caption)),
        ];
        let right = drawing.max.x.max(drawing.min.x + LEAST_WIDTH);
        let mut min = point(drawing.min.x, drawing.max.y + ROW);
        let arrange = |(symbol, words)| {
            let size = point(SYMBOL + text_width(words, NOTE_SIZE), ROW);
            if min.x > drawing.min.x && min.x + size.x > right {
                min = point(drawing.min.x, min.y + ROW);
            }
            let entry = (symbol, words, Rect { min, max: min + size });
            min.x += size.x + SPACING;
            entry
        };
        Self(entries.into_iter().flatten().map(arrange).collect())
    }

    pub(super) fn extent(&self) -> Rect {
        self.0.iter().map(|entry| entry.2).reduce(Rect::union).unwrap_or_default()
    }

    pub(super) fn svg(&self) -> Markup {
        html! {
            g.net-legend {
                @for &(symbol, words, Rect { min, .. }) in &self.0 {
                    @let end = min + point(SYMBOL, ROW / 2.0);
                    (symbol.svg(end - RIGHT * 6.0))
                    text.net-note x=(Px(end.x)) y=(Px(end.y + BASELINE)) { (words) }
                }
            }
        }
    }
}

impl Symbol {
    /// Draws it to the left of `end`.
    fn svg(self, end: Point) -> Markup {
        let line = Curve::starting(end - RIGHT * 26.0).line(end);
        let centre = end - RIGHT * 8.0;
        match self {
            Self::Place => html! {
                (circle(centre, 8.0, false))
                circle cx=(Px(centre.x)) cy=(Px(centre.y)) r="2.6" fill="#1c2430" {}
            },
            Self::Transition => bar(Rect::around(end - RIGHT * 11.0, point(11.0, 2.5)), false),
            Self::Delay => html! {
                text x=(Px(end.x)) y=(Px(end.y + BASELINE)) text-anchor="end" { tspan.net-delay { "12" } }
            },
            Self::Inhibitor => arrow(&line, true, false),
            Self::Marked => arrow(&line, false, true),
        }
    }
}
