//! Part tables: bytes to a grid in `source`, and a grid to parts in `parts`.

mod grid;
mod number;
mod parts;
mod report;
mod source;
mod time;
mod unit;
mod vocabulary;
mod words;
mod workbook;
mod write;

pub(super) use parts::Supplement;
pub(super) use report::Report;
pub(super) use source::is_workbook;
pub use time::read_time;
pub(super) use words::known_foreign_words;
pub(super) use workbook::{read_workbook, supplement_from_workbook};
pub use write::write_table;

use super::{Document, ReadOptions};
use crate::Result;
use crate::cell::Cell;

/// Reads CSV, TSV, text in columns or a flow-shop benchmark.
pub(super) fn read_text(text: &str, options: &ReadOptions) -> Result<Document> {
    let mut report = Report::default();
    if options.sheet.is_some() {
        report.warn("`sheet` does not apply: the file is text, not a workbook");
    }
    let cell = parts::read(&source::split_text(text)?, options, &mut report)?;
    Ok(report.into_document(cell))
}

/// Adds the changeovers or the travel times in a text to the cell.
pub(super) fn supplement_from_text(
    text: &str,
    kind: Supplement,
    cell: &Cell,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Cell> {
    kind.read(&source::split_text(text)?, cell, options, report)
        .unwrap_or_else(|| Err(kind.missing()))
}
