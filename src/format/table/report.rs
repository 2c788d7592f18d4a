//! What the reader assumed and what it left out.

use crate::Error;
use crate::cell::Cell;
use crate::format::{Document, Model};

/// The notes that go with a table's parts.
#[derive(Debug, Default)]
pub(in crate::format) struct Report {
    warnings: Vec<String>,
    left_out: Vec<(String, String)>,
    /// The parts that were left out for their quantity of 0.
    pub(super) unwanted: Vec<String>,
}

impl Report {
    /// Takes a document apart, to go on reading.
    pub(in crate::format) fn resume(document: Document) -> (Model, Self) {
        let Document { model, warnings, left_out, unwanted } = document;
        (model, Self { warnings, left_out, unwanted })
    }

    pub(in crate::format) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Warns of only the first `case` of those that get this `advice`.
    pub(super) fn warn_once(&mut self, advice: &str, case: String) {
        if !self.warnings.iter().any(|warning| warning.ends_with(advice)) {
            self.warn(format!("{case}. {advice}"));
        }
    }

    pub(super) fn leave_out(&mut self, what: impl Into<String>, reason: &str) {
        self.left_out.push((what.into(), reason.into()));
    }

    pub(in crate::format) fn into_document(self, cell: Cell) -> Document {
        let Self { warnings, left_out, unwanted } = self;
        Document { model: Model::Cell(cell), warnings, left_out, unwanted }
    }
}

pub(super) const RANGE_HELP: &str =
    "give one time; a range takes two columns, such as \"zinc min\" and \"zinc max\"";

/// How to make the column `name` the quantity.
pub(super) fn quantity_help(name: &str) -> String {
    format!("if it is the quantity, say so with `quantity={}`", shell_word(name))
}

/// An option's value, in quotes if a shell would need them.
pub(super) fn shell_word(value: &str) -> String {
    if value.chars().all(|c| c.is_alphanumeric() || "=_-/".contains(c)) {
        value.into()
    } else {
        format!("{value:?}")
    }
}

/// Refuses an `option` for a `name` that is none of those `known`.
pub(super) fn unknown<'a>(
    option: &str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Error {
    let cause = format!("`{option}` names {name:?}, but the table has {}", listed(known.clone()));
    Error::new(cause).suggest(name, known)
}

/// The start of `text` on one line, for a message.
pub(super) fn brief(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut start: String = text.chars().take(LONGEST).collect();
    if start.len() < text.len() {
        start.push('…');
    }
    start.replace(char::is_control, " ")
}

/// The first few of `names`, quoted, for a message.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 12;
    let mut names = names.into_iter();
    let mut shown: Vec<String> =
        names.by_ref().take(MOST).map(|name| format!("{:?}", brief(name))).collect();
    shown.extend(names.next().map(|_| "…".into()));
    shown.join(", ")
}

/// The position in `names` of the one that the user means: the same, or else the same but for case.
pub(super) fn position_of<'a>(
    wanted: &str,
    mut names: impl Iterator<Item = &'a str> + Clone,
) -> Option<usize> {
    let (wanted, lower) = (wanted.trim(), wanted.trim().to_lowercase());
    let exact = names.clone().position(|name| name == wanted);
    exact.or_else(|| names.position(|name| name.trim().to_lowercase() == lower))
}
