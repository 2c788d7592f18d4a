//! The symbols of a chart's key.

use maud::{Markup, html};

use super::look::Look;

/// The box that a symbol fills.
pub(in crate::view) const WIDTH: f64 = 22.0;
pub(in crate::view) const HEIGHT: f64 = 15.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::view) enum Symbol {
    /// No picture: its words start a new line of the key, and say what that line is about.
    Heading,
    Bar(Look),
    /// A bar of this shape, in whichever colour.
    AnyColour(Look),
    Instant,
    Critical,
    Limit,
    /// The robot's path, loaded or not.
    Track(bool),
}

impl Symbol {
    pub(in crate::view) fn svg(self) -> Markup {
        match self {
            Self::Heading => html! {},
            Self::Bar(look) | Self::AnyColour(look) => {
                let height = (HEIGHT * look.height()).round();
                let width = if look == Look::Handling { 6.0 } else { WIDTH };
                html! {
                    rect class=(look.class()) x=(WIDTH - width) y=((HEIGHT - height) / 2.0) width=(width)
                        height=(height) fill=(look.fill()) {}
                    @if self == Self::AnyColour(look) {
                        @for (colour, x) in [(1, 8.0), (3, 15.0)] {
                            rect x=(x) y=((HEIGHT - height) / 2.0) width="7" height=(height)
                                fill=(Look::Solid(colour).fill()) {}
                        }
                    }
                }
            }
            Self::Instant => html! { line.gantt-instant x1="18" x2="18" y2=(HEIGHT) {} },
            Self::Limit => {
                html! { path.gantt-limit d={ "M0 5H" (WIDTH - 1.0) "v7" } fill="none" {} }
            }
            Self::Track(is_loaded) => {
                html! { line.gantt-track.gantt-unloaded[!is_loaded] x2=(WIDTH) y1="8" y2="8" {} }
            }
            Self::Critical => html! { line.gantt-critical x2=(WIDTH) y1="8" y2="8" {} },
        }
    }
}
