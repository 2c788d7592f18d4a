//! A square of travel times, with or without the stations' names.

use rustc_hash::FxHashSet;

use super::times;
use crate::cell::{Cell, Travel};
use crate::format::table::grid::{Field, Grid, Kind};
use crate::format::table::parts::heading::Heading;
use crate::format::table::parts::table::Table;
use crate::format::table::parts::values::Values;
use crate::format::table::report::{Report, brief, listed, position_of};
use crate::format::table::words::Meaning;
use crate::{Error, Result, Time};

const HELP: &str = "give a row and a column for the input, each machine and the output";

/// Gives the cell the travel times in a grid, or returns `None` if that holds no square.
pub(super) fn read(
    grid: &Grid,
    cell: &Cell,
    decimal: Option<char>,
    report: &mut Report,
) -> Option<Result<Cell>> {
    let is_row = |&row: &usize| grid.numbers(row) > 0 && grid.filled(row) > 1;
    let (first, last) = ((0..grid.height()).find(is_row)?, (0..grid.height()).rfind(is_row)?);
    let names_machine = |text| machine(cell, text).is_some();
    let is_header = |&row: &usize| {
        grid.cells(row).filter(|(_, field)| names_machine(field.text)).count() * 2
            > cell.machines().len()
    };
    let is_counted = grid.get(first, 0).kind == Kind::Empty
        && grid.get(last, 0).kind != Kind::Empty
        && grid.filled(first) + 1 == grid.filled(last)
        && last - first == grid.filled(first);
    let named = (0..first).find(|row| is_header(row) || grid.filled(*row) > 2);
    let header = named.or(Some(first)
        .filter(|&row| is_counted || is_header(&row) && grid.numbers(row) < grid.filled(row)));
    if header.is_none() && grid.numbers(first).max(grid.numbers(last)) < 2 {
        return None;
    }
    let rows = header.map_or(first, |header| header + 1)..grid.height();
    let table = times::table(grid, cell, header, rows, Meaning::OtherTime, report);
    Some(table.and_then(|table| read_square(&table, cell, decimal, report)))
}

fn machine(cell: &Cell, label: &str) -> Option<usize> {
    let names = cell.machines().iter().map(String::as_str);
    position_of(label, names.clone()).or_else(|| position_of(&Heading::new(label).name, names))
}

fn read_square(
    table: &Table,
    cell: &Cell,
    decimal: Option<char>,
    report: &mut Report,
) -> Result<Cell> {
    let is_label = |field: Field| field.kind == Kind::Text && !field.is_omitted();
    let is_remark =
        |c| table.cells(c).any(is_label) && !table.cells(c).any(|it| it.kind.is_number());
    let width = (0..table.columns.len()).rfind(|&c| !is_remark(c)).map_or(0, |last| last + 1);
    let rows = &table.records;
    let filled = (0..width).find(|&column| table.cells(column).next().is_some()).unwrap_or(0);
    let has_labels = table.cells(filled).any(is_label)
        || table.header.is_some() && width - filled == rows.len() + 1;
    let columns: Vec<usize> = (filled + usize::from(has_labels)..width).collect();
    if columns.len() != rows.len() {
        let cause = format!(
            "the travel times have {} rows and {} columns, and are no square",
            rows.len(),
            columns.len()
        );
        let row = table.header.or(rows.first().copied()).unwrap_or(0);
        return Err(table.grid.point(Error::new(cause).with_help(HELP), row, 0));
    }
    let down: Vec<&str> =
        rows.iter().filter(|_| has_labels).map(|&row| table.get(row, filled).text).collect();
    // A header with no corner starts one column early.
    let across = table.header.iter().flat_map(|&row| table.grid.cells(row));
    let across = Vec::from_iter(across.filter(|cell| cell.0 < width).map(|cell| cell.1.text));
    let across = &across[across.len().saturating_sub(rows.len())..];
    let stations = |own: &[&str], other: &[&str]| {
        let labels = if own.is_empty() { other } else { own };
        stations(labels, rows.len(), cell).map_err(|error| table.point_at_heading(error, 0))
    };
    let (from, to) = (stations(&down, across)?, stations(across, &down)?);

    let name = |station: usize| match station.checked_sub(1) {
        None => "the input".into(),
        Some(at) => {
            cell.machines().get(at).map_or("the output".into(), |name| format!("{:?}", brief(name)))
        }
    };
    let mut values = Values::new(table, &columns, decimal);
    let mut mirrored = FxHashSet::default();
    let mut time = |a: usize, b: usize| {
        let is_given = |&(record, column): &(usize, usize)| !table.get(record, column).is_omitted();
        // Half a square holds both ways.
        let (own, back) = ((rows[from[a]], columns[to[b]]), (rows[from[b]], columns[to[a]]));
        let subject = || format!("the travel time from {} to {}", name(a), name(b));
        mirrored.extend((from[a] != from[b] && !is_given(&own)).then_some(own));
        match [own, back].into_iter().find(is_given) {
            Some((record, column)) => {
                values.time(record, column, table.heading(column).unit, &subject)
            }
            None if from[a] == from[b] => Ok(Time::ZERO),
            None => Err(table.point(Error::new(format!("{} is missing", subject())), own.0, own.1)),
        }
    };
    let all = 0..from.len();
    let matrix = all.clone().map(|a| all.clone().map(|b| time(a, b)).collect());
    let matrix: Vec<Vec<Time>> = matrix.collect::<Result<_>>()?;
    if (1..rows.len() * (rows.len() - 1) / 2).contains(&mirrored.len()) {
        report.warn("some travel times are missing, and were taken from the way back");
    }
    times::reopen(cell.clone(), values, "travel", report).travel(Travel::Matrix(matrix)).build()
}

/// The position of each station, from the input to the output, among the `size` rows or columns
/// that have these `labels`. With one fewer, the input and the output are one place.
fn stations(labels: &[&str], size: usize, cell: &Cell) -> Result<Vec<usize>> {
    let machines = cell.machines();
    if !(machines.len() + 1..=machines.len() + 2).contains(&size) {
        let cause = format!(
            "the travel times are for {size} stations, but the cell has {} with its input and output",
            machines.len() + 2
        );
        return Err(Error::new(cause).with_help(HELP));
    }
    let found: Vec<Option<usize>> = labels.iter().map(|label| machine(cell, label)).collect();
    let is_numbered = |label: &&str| label.parse::<u8>().is_ok();
    if labels.len() < size || labels.iter().all(is_numbered) && found.iter().all(Option::is_none) {
        return Ok((0..machines.len() + 2).map(|station| station % size).collect());
    }
    let mut ends: Vec<usize> = (0..size).filter(|&at| found[at].is_none()).collect();
    ends.sort_by_key(|&at| {
        ["out", "unload"].iter().any(|end| labels[at].to_lowercase().starts_with(end))
    });
    let position = |(at, name): (usize, &String)| {
        found.iter().position(|&machine| machine == Some(at)).ok_or_else(|| {
            let others = listed(ends.iter().map(|&at| labels[at]));
            Error::new(format!(
                "the travel times do not name the machine {:?}; they have {others}",
                brief(name)
            ))
            .with_help(HELP)
        })
    };
    let inner: Vec<usize> = machines.iter().enumerate().map(position).collect::<Result<_>>()?;
    let (input, output) = ends
        .first()
        .zip(ends.last())
        .ok_or_else(|| Error::new("the travel times name a machine twice"))?;
    Ok([*input].into_iter().chain(inner).chain([*output]).collect())
}
