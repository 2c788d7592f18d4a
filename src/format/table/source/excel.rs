//! What xls and xlsx share: a cell's value, as its number format has it read.

use std::ops::Range;

use calamine::{Data, Dimensions};

use super::sheets::{Sheets, labelled};
use crate::Result;
use crate::format::table::grid::{Field, Kind};

const SECONDS_A_DAY: f64 = 86_400.0;
/// A cell in a date or time format is a date if it stores more days than this.
const LONGEST_DAYS: f64 = 366.0;

/// A number format such as `0.0 "min"`, taken apart.
#[derive(Default)]
pub(super) struct Format {
    /// The words that it shows before the number and after it.
    before: String,
    after: String,
    /// The rest, such as `0.0` or `h:mm`, in lower case.
    code: String,
}

impl Format {
    pub(super) fn new(code: &str) -> Self {
        let mut format = Self::default();
        let mut chars = code.chars();
        while let Some(c) = chars.next() {
            let words = if format.code.is_empty() { &mut format.before } else { &mut format.after };
            match c {
                // The other sections are for negative numbers, zero and text.
                ';' => break,
                '"' => words.extend(chars.by_ref().take_while(|&c| c != '"')),
                '\\' => words.extend(chars.next()),
                '_' | '*' => drop(chars.next()),
                // A colour, a locale, or elapsed time as in `[h]`.
                '[' => {
                    let inside: String = chars.by_ref().take_while(|&c| c != ']').collect();
                    format.code.extend(inside.starts_with(['h', 'H']).then_some('h'));
                }
                _ if c == ' ' || !c.is_ascii() => words.push(c),
                _ => format.code.push(c.to_ascii_lowercase()),
            }
        }
        format
    }

    fn content(&self, value: &Data) -> (String, Kind) {
        let number = |value: String| labelled(&self.before, value, &self.after);
        match value {
            Data::Int(_) | Data::Float(_) if self.code.contains('%') => {
                (value.to_string(), Kind::Percent)
            }
            Data::Int(value) => number(value.to_string()),
            Data::Float(value) if value.is_finite() => number(value.to_string()),
            Data::DateTime(time) => {
                let (days, has) = (time.as_f64(), |letters: &[char]| self.code.contains(letters));
                let shows_all = days < 1.0 || has(&['d']) && !has(&['y']) && days < LONGEST_DAYS;
                if days.is_finite() && (time.is_duration() || shows_all && has(&['h', 's'])) {
                    let kind = if has(&['h']) { Kind::Clock } else { Kind::Duration };
                    ((days * SECONDS_A_DAY).to_string(), kind)
                } else if days < LONGEST_DAYS {
                    (Field::MISFORMATTED.text.into(), Kind::Faulty)
                } else {
                    ("a date".into(), Kind::Text)
                }
            }
            other => (other.to_string(), Kind::Text),
        }
    }
}

/// The code of a format that a workbook gives only by number, as far as it tells how to read a cell.
pub(super) fn built_in(number: u32) -> &'static str {
    match number {
        9 | 10 => "0%",
        18..=21 | 32..=35 | 46 => "h:mm",
        45 | 47 => "mm:ss",
        _ => "",
    }
}

/// The one row or column `at`.
pub(super) fn only(at: u32) -> Range<u32> {
    at..at.saturating_add(1)
}

/// Puts a value into the cell at a row and a column.
pub(super) fn put(
    sheets: &mut Sheets,
    at: (u32, u32),
    value: &Data,
    format: Option<&Format>,
) -> Result<()> {
    let (text, kind) = format.unwrap_or(&Format::default()).content(value);
    sheets.fill(only(at.0), only(at.1), Field { text: &text, kind })
}

pub(super) fn merge(sheets: &mut Sheets, blocks: Vec<Dimensions>) {
    let block = |Dimensions { start, end }| (start.0..only(end.0).end, start.1..only(end.1).end);
    sheets.layout.merges.extend(blocks.into_iter().map(block));
}
