//! What the tables of changeovers and of travel times share.

use std::ops::Range;

use crate::cell::{Cell, CellBuilder};
use crate::format::table::grid::Grid;
use crate::format::table::parts::heading::Heading;
use crate::format::table::parts::locate::announced_unit;
use crate::format::table::parts::table::{Column, Table};
use crate::format::table::parts::values::Values;
use crate::format::table::report::Report;
use crate::format::table::words::Meaning;

/// These `rows` of the grid as a table under `header`. Its times are of the kind `about`.
pub(super) fn table<'a>(
    grid: &'a Grid,
    header: Option<usize>,
    rows: Range<usize>,
    about: Meaning,
    report: &mut Report,
) -> Table<'a> {
    let text = |at| header.map_or("", |row| grid.get(row, at).text);
    let columns =
        (0..grid.width()).map(|at| Column { at, heading: Heading::new(text(at)) }).collect();
    let is_note = |&row: &usize| grid.numbers(row) == 0 && grid.filled(row) == 1;
    let notes: Vec<usize> = (0..grid.height()).filter(is_note).collect();
    let corner = header.and_then(|row| Heading::new(grid.first_text(row)).unit);
    let unit = corner.or_else(|| announced_unit(grid, &notes, about, report));
    let records = rows.filter(|row| !is_note(row)).collect();
    Table { grid, columns, records, header, header_shift: 0, is_turned: false, unit }
}

/// Reopens a cell for times of the kind `noun`, which are seconds if they or the cell's have a unit.
pub(super) fn reopen(cell: Cell, values: Values, noun: &str, report: &mut Report) -> CellBuilder {
    let (own, theirs) = (values.finish(report), cell.in_seconds());
    if own != theirs {
        let bare = if own { "parts'" } else { noun };
        report.warn(format!("the {bare} times have no unit, and were read as seconds"));
    }
    cell.into_builder().in_seconds(own || theirs)
}
