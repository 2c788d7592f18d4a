//! Bytes to a grid.

mod aligned;
mod delimited;
mod excel;
mod ods;
mod separator;
mod sheets;
mod tokens;
mod workbook;
mod xls;
mod xlsx;
mod xml;

pub(super) use sheets::Sheet;
pub(in crate::format) use workbook::is_workbook;
pub(super) use workbook::read_sheets;

use super::grid::Grid;
use crate::Result;

/// Splits text into cells, at whatever separates them.
pub(super) fn split_text(text: &str) -> Result<Grid> {
    let (separator, skipped_lines) = match separator::declared(text) {
        Some(separator) => (separator, 1),
        None => (separator::detect(text), 0),
    };
    match separator {
        ' ' => aligned::split(text, skipped_lines),
        _ => delimited::split(text, separator, skipped_lines),
    }
}

/// Whether a line only draws a border, as `|---|:-:|` and a Markdown fence do.
fn is_rule(line: &str) -> bool {
    let is_stroke = |c: char| "-=_+|:~".contains(c) || ('\u{2500}'..='\u{257f}').contains(&c);
    line.starts_with("```")
        || line.chars().all(|c| is_stroke(c) || c == ' ')
            && line.chars().filter(|&c| c != ' ').count() > 2
}
