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
mod write;

pub(super) use source::is_workbook;
pub use time::read_time;
pub use write::write_table;

use super::{Document, ReadOptions};
use crate::{Error, Result};
use grid::Grid;
use report::{Report, listed, position_of};
use source::Sheet;

/// Reads CSV, TSV, text in columns or a flow-shop benchmark.
pub(super) fn read_text(text: &str, options: &ReadOptions) -> Result<Document> {
    let mut report = Report::default();
    if options.sheet.is_some() {
        report.warn("`sheet` does not apply: the file is text, not a workbook");
    }
    if super::text::looks_garbled(text) {
        report
            .warn("some letters look garbled, so a heading may be misread; save the file as UTF-8");
    }
    read_grid(&source::split_text(text)?, options, report)
}

/// Reads a sheet of an xlsx or ods workbook.
pub(super) fn read_workbook(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    let mut report = Report::default();
    let sheets = source::read_sheets(bytes, options.sheet.as_deref())?;
    let sheet = match &options.sheet {
        Some(name) => named_sheet(&sheets, name)?,
        None => likeliest_sheet(&sheets, &mut report)?,
    };
    read_grid(&sheet.grid, options, report)
}

fn read_grid(grid: &Grid, options: &ReadOptions, mut report: Report) -> Result<Document> {
    if let Some(mark) = options.decimal.filter(|mark| !matches!(mark, '.' | ',')) {
        return Err(Error::new(format!("the decimal mark is '.' or ',', not {mark:?}")));
    }
    if options.default_delay.is_some() {
        report.warn("`default_delay` does not apply: the file is a part table, not a net");
    }
    let cell = parts::read(grid, options, &mut report)?;
    Ok(report.into_document(cell))
}

fn named_sheet<'a>(sheets: &'a [Sheet], name: &str) -> Result<&'a Sheet> {
    let names = sheets.iter().map(|sheet| sheet.name.as_str());
    position_of(name, names.clone()).map(|at| &sheets[at]).ok_or_else(|| {
        Error::new(format!("no sheet is named {name:?}; there are {}", listed(names.clone())))
            .suggest(name, names)
    })
}

/// The first of the sheets that look most like a part table. A fault in it is never a reason to
/// read another.
fn likeliest_sheet<'a>(sheets: &'a [Sheet], report: &mut Report) -> Result<&'a Sheet> {
    if let [only] = sheets {
        return Ok(only);
    }
    let likeness: Vec<u8> = sheets.iter().map(|sheet| parts::likeness(&sheet.grid)).collect();
    let rank = |&at: &usize| (likeness[at] > 0, !sheets[at].is_hidden, likeness[at]);
    let best = (0..sheets.len()).rev().max_by_key(rank);
    let best = best.ok_or_else(|| Error::new("the workbook has no sheets"))?;
    let others = (0..sheets.len()).filter(|&at| at != best && sheets[at].grid.height() > 0);
    for at in others.clone() {
        report.leave_out(format!("sheet {:?}", sheets[at].name), "another sheet");
    }
    let rivals = listed(
        others
            .filter(|&at| likeness[at] > 1 || likeness[at] == likeness[best])
            .map(|at| sheets[at].name.as_str()),
    );
    if !rivals.is_empty() {
        let name = &sheets[best].name;
        report.warn(format!("read sheet {name:?}; `sheet` picks another, such as {rivals}"));
    }
    Ok(&sheets[best])
}
