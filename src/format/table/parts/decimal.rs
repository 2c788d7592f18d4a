//! Settles whether `1,500` is one and a half or fifteen hundred.

use super::table::Table;
use crate::format::table::grid::{Field, Kind, Origin};
use crate::format::table::number::{self, Hint, ONE, Value};
use crate::format::table::report::Report;
use crate::format::table::unit::Unit;
use crate::format::table::words::Meaning;
use crate::{Error, Result};

pub(super) const UNUSED_MARK: &str =
    "`decimal` does not apply: no number is written with a point or a comma";

/// Reads a table's numbers with its decimal mark.
pub(super) struct Numbers<'a> {
    table: &'a Table<'a>,
    pub(super) times: Vec<usize>,
    /// The decimal mark that the user gave.
    given: Option<char>,
    /// What the file's numbers show, once a number like `1,500` has asked.
    evidence: Option<Evidence>,
    /// How the first such number was read, if the file's other numbers did not settle it.
    assumed: Option<String>,
    has_marks: bool,
}

#[derive(Clone, Copy, Default)]
struct Evidence {
    point: bool,
    comma: bool,
    /// Whether a time like `1.500` stands among whole ones that it could well be 1500 beside.
    looks_grouped: bool,
}

impl<'a> Numbers<'a> {
    pub(super) fn new(table: &'a Table<'a>, times: &[usize], given: Option<char>) -> Self {
        Self { table, times: times.into(), given, evidence: None, assumed: None, has_marks: false }
    }

    pub(super) fn is_mark_given(&self) -> bool {
        self.given.is_some()
    }

    /// The number in a cell, if it has one. `subject` says what it is, for a message.
    #[inline]
    pub(super) fn value(
        &mut self,
        field: Field,
        unit: Option<Unit>,
        subject: &dyn Fn() -> String,
    ) -> Result<Option<Value>> {
        let Some(value) = number::parse(field.text, '.', unit) else { return Ok(None) };
        if value.hint == Hint::Silent || !matches!(field.kind, Kind::Typed | Kind::Text) {
            return Ok(Some(value));
        }
        self.has_marks = true;
        match (value.hint, self.given) {
            (Hint::Shows(mark), Some(given)) if mark != given => {
                let cause = format!("{} is {}, but `decimal` is {given:?}", subject(), field.text);
                Err(Error::new(cause))
            }
            (Hint::Open(open), _) => {
                let mark = self
                    .settle(open, field.text)
                    .ok_or_else(|| ambiguous(field.text, &subject()))?;
                Ok(number::parse(field.text, mark, unit))
            }
            _ => Ok(Some(value)),
        }
    }

    /// The decimal mark, for a number like `1,500` that has the mark `open`.
    fn settle(&mut self, open: char, text: &str) -> Option<char> {
        if self.given.is_some() {
            return self.given;
        }
        let evidence = *self.evidence.get_or_insert_with(|| Evidence::of(self.table, &self.times));
        let mark = match (evidence.point, evidence.comma, &self.table.grid.origin) {
            (true, true, _) => return None,
            (true, false, _) | (false, false, Origin::Text(',')) => return Some('.'),
            (false, true, _) => return Some(','),
            (false, false, Origin::Text(';')) => ',',
            // Nobody writes 1.500 beside 20 for one and a half.
            _ if open == '.' && !evidence.looks_grouped => '.',
            _ => return None,
        };
        self.assumed.get_or_insert_with(|| {
            let role = if mark == open { "the decimal mark" } else { "a thousands separator" };
            format!("the {open:?} in {text} was read as {role}; `decimal` settles it")
        });
        Some(mark)
    }

    /// Reports what was assumed.
    pub(super) fn finish(self, report: &mut Report) {
        if let Some(assumed) = self.assumed {
            report.warn(assumed);
        }
        if self.given.is_some() && !self.has_marks {
            report.warn(UNUSED_MARK);
        }
    }
}

impl Evidence {
    fn of(table: &Table, times: &[usize]) -> Self {
        let mut evidence = Self::default();
        let (mut any_padded, mut any_large) = (false, false);
        for column in 0..table.columns.len() {
            let is_time = times.contains(&column);
            // A part number or a steel grade such as 1.4301 is no decimal.
            let is_code = matches!(
                table.heading(column).meaning,
                Meaning::Part
                    | Meaning::Index
                    | Meaning::Note
                    | Meaning::Step
                    | Meaning::Blank
                    | Meaning::Unknown
            );
            let typed = table.cells(column).filter(|cell| cell.kind == Kind::Typed);
            let (mut has_padded, mut has_whole) = (false, false);
            for cell in typed.take(if is_code && !is_time { 0 } else { usize::MAX }) {
                let Some(value) = number::parse(cell.text, '.', None) else { continue };
                match value.hint {
                    Hint::Shows('.') => evidence.point = true,
                    Hint::Shows(_) => evidence.comma = true,
                    Hint::Open(_) => has_padded |= cell.text.ends_with('0'),
                    Hint::Silent => {
                        has_whole = true;
                        any_large |=
                            is_time && (value.amount >= 100 * ONE || table.records.len() == 1);
                    }
                }
            }
            any_padded |= has_padded;
            evidence.looks_grouped |= has_padded && has_whole || any_padded && any_large;
        }
        evidence
    }
}

fn ambiguous(text: &str, subject: &str) -> Error {
    Error::new(format!(
        "{subject} is {text}, which is ambiguous: its mark may stand for decimals or for thousands"
    ))
    .with_help("say which is the decimal mark, with `decimal=.` or `decimal=,`")
}
