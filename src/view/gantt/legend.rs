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
    Instant,
    Critical,
}

impl Symbol {
    pub(in crate::view) fn svg(self) -> Markup {
        match self {
            Self::Heading => html! {},
            Self::Bar(look) => {
                let height = (HEIGHT * look.height()).round();
                let width = if look == Look::Handling { 6.0 } else { WIDTH };
                html! {
                    rect class=(look.class()) x=(WIDTH - width) y=((HEIGHT - height) / 2.0) width=(width)
                        height=(height) fill=(look.fill()) {}
                }
            }
            Self::Instant => html! { line.gantt-instant x1="18" x2="18" y2=(HEIGHT) {} },
            Self::Critical => html! { line.gantt-critical x2=(WIDTH) y1="8" y2="8" {} },
        }
    }
}
