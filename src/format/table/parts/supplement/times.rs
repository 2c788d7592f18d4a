//! What the tables of changeovers and of travel times share.

use std::ops::Range;

use crate::cell::{Cell, CellBuilder};
use crate::format::table::grid::Grid;
use crate::format::table::parts::heading::Heading;
use crate::format::table::parts::locate::announced_unit;
use crate::format::table::parts::table::{Column, Table};
use crate::format::table::parts::values::Values;
use crate::format::table::report::{Report, brief};
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result};

/// These `rows` of the grid as a table under `header`. Its times are of the kind `about`.
pub(super) fn table<'a>(
    grid: &'a Grid,
    cell: &Cell,
    header: Option<usize>,
    rows: Range<usize>,
    about: Meaning,
    report: &mut Report,
) -> Result<Table<'a>> {
    let text = |at| header.map_or("", |row| grid.get(row, at).text);
    let columns =
        (0..grid.width()).map(|at| Column { at, heading: Heading::new(text(at)) }).collect();
    let is_note = |&row: &usize| grid.numbers(row) == 0 && grid.filled(row) == 1;
    let notes: Vec<usize> = (0..grid.height()).filter(is_note).collect();
    let corner = header.map(|row| Heading::new(grid.first_text(row)));
    let labels = notes.iter().copied().filter(|&row| row < rows.start).chain(header);
    let mut labels = labels.map(|row| grid.first_text(row)).chain(grid.sheet());
    if let Some(label) = labels.find(|label| is_other_measure(label, cell)) {
        let cause = format!("{:?} says that these are not times in a known unit", brief(label));
        let error = Error::new(cause).with_help("give the times in s, min or h");
        return Err(grid.point(error, header.unwrap_or(rows.start), 0));
    }
    let unit = corner.and_then(|corner| corner.unit);
    let unit = unit.or_else(|| announced_unit(grid, &notes, about, report));
    let records = rows.filter(|row| !is_note(row)).collect();
    let record_units = Vec::new();
    Ok(Table {
        grid,
        columns,
        records,
        header,
        header_shift: 0,
        is_turned: false,
        unit,
        record_units,
    })
}

/// Whether a label speaks of lengths or costs, or ends in a short unit that is not known.
fn is_other_measure(label: &str, cell: &Cell) -> bool {
    let heading = Heading::new(label);
    let is_name = |aside: &str| {
        cell.machines()
            .iter()
            .any(|name| name.contains(aside) || name == aside.trim_matches(['(', ')']))
    };
    let is_unknown =
        |aside: &str| aside.len() < 6 && !aside.contains(char::is_numeric) && !is_name(aside);
    let is_length = words::split(label).iter().any(|word| word.starts_with("distan"))
        || words::only(label, &[Meaning::OtherUnit]);
    let is_timed = words::any(label, Meaning::Time);
    match heading.unit {
        Some(_) => label.ends_with("(m)") && !is_timed,
        None => is_length && !is_timed || heading.aside.as_deref().is_some_and(is_unknown),
    }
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
