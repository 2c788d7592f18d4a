//! The colours and shapes of bars.

use maud::{Markup, PreEscaped, html};

/// Paul Tol's muted scheme, which colour-blind readers can tell apart. The flag marks the dark ones.
const PALETTE: [(&str, bool); 9] = [
    ("#88ccee", false),
    ("#ddcc77", false),
    ("#332288", true),
    ("#44aa99", false),
    ("#882255", true),
    ("#999933", false),
    ("#aa4499", true),
    ("#117733", true),
    ("#cc6677", false),
];

pub(super) const PLAIN_COLOURS: usize = PALETTE.len();
/// Each colour of the palette, plain and then with a stripe.
pub(super) const COLOURS: usize = 2 * PLAIN_COLOURS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::view) enum Look {
    /// Work, in one of the [`COLOURS`].
    Solid(usize),
    Carrying(usize),
    Blocked,
    /// A part that lies on a shelf, in its colour.
    Shelved(usize),
    Changeover,
    EmptyTravel,
    Handling,
    Waiting,
}

impl Look {
    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Solid(_) => "gantt-work",
            Self::Carrying(_) => "gantt-carrying",
            Self::Blocked => "gantt-blocked",
            Self::Shelved(_) => "gantt-shelved",
            Self::Changeover => "gantt-changeover",
            Self::EmptyTravel => "gantt-empty",
            Self::Handling => "gantt-handling",
            Self::Waiting => "gantt-waiting",
        }
    }

    pub(super) fn fill(self) -> String {
        match self {
            Self::Solid(colour) | Self::Carrying(colour) | Self::Shelved(colour) => {
                match PALETTE.get(colour) {
                    Some(&(plain, _)) => plain.into(),
                    None => format!("url(#gantt-striped-{})", colour % PALETTE.len()),
                }
            }
            Self::Blocked => "url(#gantt-hatch)".into(),
            Self::Changeover => "#dde2e8".into(),
            Self::EmptyTravel => "#a3acb8".into(),
            Self::Handling => "#1c2430".into(),
            Self::Waiting => "#dde2e8".into(),
        }
    }

    /// Its share of a full bar's height. Shape says what colour alone would not.
    pub(super) fn height(self) -> f64 {
        match self {
            Self::Solid(_) | Self::Handling => 1.0,
            Self::Carrying(_) => 0.8,
            Self::Blocked | Self::Changeover => 0.6,
            Self::EmptyTravel | Self::Shelved(_) => 0.4,
            Self::Waiting => 0.2,
        }
    }

    pub(super) fn is_dark(self) -> bool {
        matches!(self, Self::Solid(colour) | Self::Carrying(colour) if PALETTE[colour % PALETTE.len()].1)
    }
}

/// The style and the paints that every chart of a document refers to.
pub(in crate::view) fn definitions() -> Markup {
    html! {
        style { (PreEscaped(include_str!("style.css").replace('\r', ""))) }
        defs {
            pattern #gantt-hatch width="4" height="4" patternUnits="userSpaceOnUse" {
                rect width="4" height="4" fill="#fff" {}
                path d="M-1 1l2-2M0 4l4-4M3 5l2-2" stroke="#7b8594" stroke-width="0.9" {}
            }
            @for (at, (colour, is_dark)) in PALETTE.into_iter().enumerate() {
                @let stripe = if is_dark { "#c9ced6" } else { "#1c2430" };
                linearGradient #{ "gantt-striped-" (at) } x2="0" y2="1" {
                    stop offset="0.16" stop-color=(stripe) {}
                    stop offset="0.16" stop-color=(colour) {}
                }
            }
        }
    }
}
