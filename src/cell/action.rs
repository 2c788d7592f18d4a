//! Pick-ups and put-downs.

use std::fmt;

/// What the robot does at a stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ActionKind {
    /// Picks a part up.
    Pick,
    /// Puts a part down.
    Put,
}

/// A pick-up or a put-down, by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action<'a> {
    /// Which of the two it is.
    pub kind: ActionKind,
    /// The part's name.
    pub part: &'a str,
    /// `input`, `output`, a machine such as `mill 2`, or a shelf.
    pub at: &'a str,
    /// The step that it begins or ends, from 1. It is 0 at the input, one past the last at the
    /// output, and on a shelf the last one done. A [`Program`](super::Program) works it out
    /// where it can.
    pub step: Option<usize>,
}

/// An [`Action`] by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RawAction {
    pub(crate) kind: ActionKind,
    pub(crate) part: usize,
    pub(crate) spot: usize,
    pub(crate) step: usize,
}

impl<'a> Action<'a> {
    /// Picks `part` up `at` a spot.
    pub fn pick(part: &'a str, at: &'a str) -> Self {
        Self { kind: ActionKind::Pick, part, at, step: None }
    }

    /// Puts `part` down `at` a spot.
    pub fn put(part: &'a str, at: &'a str) -> Self {
        Self { kind: ActionKind::Put, part, at, step: None }
    }

    /// Says which step it is, for where two parts in hand could be confused.
    #[must_use]
    pub fn with_step(self, step: usize) -> Self {
        Self { step: Some(step), ..self }
    }
}

impl RawAction {
    pub(crate) fn is_put(&self) -> bool {
        self.kind == ActionKind::Put
    }
}

impl fmt::Display for ActionKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pick => "pick",
            Self::Put => "put",
        })
    }
}
