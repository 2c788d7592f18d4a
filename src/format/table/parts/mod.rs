//! A grid to parts.

mod benchmark;
mod columns;
mod decimal;
mod draft;
mod evidence;
mod header;
mod heading;
mod locate;
mod long;
mod mix;
mod orient;
mod records;
mod roles;
mod settings;
mod siblings;
mod steps;
mod supplement;
mod survey;
mod table;
mod unused;
mod values;
mod wide;

pub(in crate::format) use supplement::Supplement;

use super::grid::Grid;
use super::report::Report;
use super::words::{self, Meaning};
use crate::cell::Cell;
use crate::format::ReadOptions;
use crate::{Error, Result};
use columns::Columns;
use long::Long;
use survey::Survey;

/// Reads the parts in a grid.
pub(super) fn read(grid: &Grid, options: &ReadOptions, report: &mut Report) -> Result<Cell> {
    if let Some(mark) = options.decimal.filter(|mark| !matches!(mark, '.' | ',')) {
        return Err(Error::new(format!("the decimal mark is '.' or ',', not {mark:?}")));
    }
    if !options.parameters.is_empty() {
        return Err(Error::new("`set` gives a net's parameter, but the file is a part table"));
    }
    if options.default_delay.is_some() {
        report.warn("`default_delay` does not apply: the file is a part table, not a net");
    }
    if let Some(draft) = benchmark::read(grid, options, report) {
        return draft?.build(report);
    }
    let table = locate::locate(grid, options.instance, report)?;
    let survey = Survey::new(&table);
    if !survey.is_table() {
        return Err(Error::new(
            "the file is not a part table, and not a net in a format that taktnet reads",
        )
        .with_help(
            "a part table has a header such as `part,lathe,mill`, and a row for each part",
        ));
    }
    if let Some(long) =
        Long::detect(&survey).filter(|long| long.has_parts() || !options.machines_as_rows)
    {
        if options.machines_as_rows {
            report
                .warn("`machines_as_rows` does not apply: each row names its part and its machine");
        }
        return long.read(&survey, options, report)?.build(report);
    }
    match orient::turned(&table, options, report) {
        Some(turned) if turned.records.is_empty() => {
            Err(Error::new("no column holds a part's times"))
        }
        Some(turned) => wide::read(&Survey::new(&turned), options, report)?.build(report),
        None => wide::read(&survey, options, report)?.build(report),
    }
}

/// How much a sheet looks like a part table, sound or not. 0 is not at all.
pub(super) fn likeness(grid: &Grid) -> u8 {
    let report = &mut Report::default();
    let Ok(table) = locate::locate(grid, None, report) else { return 0 };
    let survey = Survey::new(&table);
    let is_labelled =
        survey.all().any(|c| matches!(survey.meaning(c), Meaning::Part | Meaning::Machine))
            || table.columns.iter().any(|column| words::names_machine(&column.heading.name));
    let times = match Columns::wide(&survey, &ReadOptions::default(), report) {
        _ if Long::detect(&survey).is_some() => 2,
        Ok(columns) => columns.times.len(),
        Err(_) => survey.candidates(|_| true).len(),
    };
    match times {
        0 => 0,
        1 => 1 + u8::from(is_labelled),
        _ => 3 + u8::from(is_labelled || table.header.is_some()),
    }
}
