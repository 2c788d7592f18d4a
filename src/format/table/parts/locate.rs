//! Finds the table in a grid, among titles, comments and other tables.

use std::ops::Range;

use super::header::{self, is_header, is_numeric_header};
use super::heading::Heading;
use super::table::{Table, is_comment, row_name};
use crate::format::table::grid::Grid;
use crate::format::table::number;
use crate::format::table::report::{RANGE_HELP, Report};
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result};

/// A run of rows under one header, as positions in the list of rows that are not comments.
struct Section {
    header: Range<usize>,
    body: Range<usize>,
}

/// Finds the part table, or the `instance`-th of several.
pub(super) fn locate<'a>(
    grid: &'a Grid,
    instance: Option<usize>,
    report: &mut Report,
) -> Result<Table<'a>> {
    let rows = uncommented_rows(grid);
    let sections = sections(grid, &rows);
    let section = choose(grid, &rows, &sections, instance, report)?;
    let (header, mut records) =
        (&rows[section.header.clone()], rows[section.body.clone()].to_vec());
    if let Some(&last) = header.last() {
        // Printed tables repeat their header on each page.
        records.retain(|&row| !is_copy(grid, row, last));
        if records.iter().all(|&row| grid.numbers(row) == 0) {
            return Err(no_table(grid, Some(last)));
        }
    } else {
        records.drain(..titles(grid, &records));
    }
    let (named, units) = header::split(grid, header);
    let header_shift =
        usize::from(named.last().is_some_and(|&row| header::lacks_corner(grid, row, &records)));
    let columns = header::columns(grid, &named, &units, header_shift, report);

    let mut notes = Vec::new();
    let mut used = header.iter().chain(&records).copied().peekable();
    for row in 0..grid.height() {
        let is_used = used.next_if_eq(&row).is_some();
        let is_remark = is_comment(grid.first_text(row)) && grid.filled(row) == 1;
        if !is_used && !is_remark {
            let reason = match grid.first_text(row) {
                text if is_comment(text) => "a comment",
                _ if row < records[0] => "above the table",
                _ => "outside the table",
            };
            report.leave_out(row_name(grid, row), reason);
        }
        if grid.numbers(row) == 0 && (!is_used || grid.filled(row) == 1 && !header.contains(&row)) {
            notes.push(row);
        }
    }
    let unit = announced_unit(grid, &notes, Meaning::Time, report);
    Ok(Table {
        grid,
        columns,
        records,
        header: named.last().copied(),
        header_shift,
        is_turned: false,
        unit,
        record_units: Vec::new(),
    })
}

/// The rows that are not comments. `#12` is a part's name, and `# part,M1` may be the header.
fn uncommented_rows(grid: &Grid) -> Vec<usize> {
    let is_marked = |row| {
        let text = grid.get(row, 0).text;
        let is_numbered = text.trim_start_matches('#').starts_with(|c: char| c.is_ascii_digit());
        is_comment(text) && !(is_numbered && grid.numbers(row) > 0)
    };
    let first_data = (0..grid.height()).find(|&row| !is_marked(row) && grid.numbers(row) > 0);
    let Some(data) = first_data else {
        return (0..grid.height()).filter(|&row| !is_marked(row) || grid.filled(row) > 1).collect();
    };
    let has_header = (0..data).any(|row| !is_marked(row) && is_header(grid, row, data));
    let header = data.checked_sub(1).filter(|&row| {
        let is_as_wide = grid.length(row) == grid.length(data) && grid.filled(row) > 1;
        let is_heading = |text| {
            Heading::new(text).is_keyword() && !words::any(text, Meaning::Time)
                || words::names_machine(text)
        };
        let has_headings = grid.cells(row).any(|(_, cell)| is_heading(cell.text));
        is_as_wide && !has_header && has_headings && is_header(grid, row, data)
    });
    let is_index =
        |row| grid.get(row, 0).text == "#" && grid.numbers(row) == 0 && grid.filled(row) > 2;
    let is_kept =
        |&row: &usize| !is_marked(row) || header == Some(row) || !has_header && is_index(row);
    (0..grid.height()).filter(is_kept).collect()
}

fn is_copy(grid: &Grid, row: usize, header: usize) -> bool {
    let texts = |row| grid.cells(row).map(|(column, field)| (column, field.text));
    grid.numbers(row) == grid.numbers(header) && texts(row).eq(texts(header))
}

/// Splits the rows at each header.
fn sections(grid: &Grid, rows: &[usize]) -> Vec<Section> {
    let has_numbers = |at: &usize| grid.numbers(rows[*at]) > 0;
    let mut sections = vec![Section { header: 0..0, body: 0..rows.len() }];
    let mut start = 0;
    while let Some(data) = (start..rows.len()).find(has_numbers) {
        let current = sections.len() - 1;
        let last_header = sections[current].header.clone().last().map(|at| rows[at]);
        let next = (data + 1..rows.len()).find(has_numbers);
        let may_be_header = last_header.is_none() || grid.follows_gap(rows[data]);
        let worded = header::find(grid, &rows[start..data], rows[data]);
        let numeric = next.filter(|&next| {
            let is_first = start == 0 || grid.follows_gap(rows[data]);
            may_be_header
                && is_numeric_header(grid, rows[data], rows[next], is_first, worded.is_some())
        });
        let header = match numeric {
            Some(next) => Some(data..data + 1 + header::unit_rows(grid, &rows[data + 1..next])),
            None => worded.map(|found| start + found.start..start + found.end),
        };
        // Text amid the rows of a table is a faulty row, unless it is plainly a new start.
        let starts_table = |header: &Range<usize>| {
            let last = rows[header.end - 1];
            let is_set_off = (start..header.end).any(|at| grid.follows_gap(rows[at]));
            let has_keyword =
                grid.cells(last).any(|(_, cell)| Heading::new(cell.text).is_keyword());
            let is_plain = last_header.is_none() && grid.filled(last) > 2;
            !last_header.is_some_and(|old| is_copy(grid, last, old) && header.start == start)
                && (start == 0 || is_set_off || has_keyword || is_plain || numeric.is_some())
        };
        if let Some(header) = header.filter(starts_table) {
            sections[current].body.end = header.start;
            sections.push(Section { body: header.end..rows.len(), header });
        }
        start = data + 1;
    }
    sections.retain(|section| section.body.clone().any(|at| has_numbers(&at)));
    sections
}

fn choose<'a>(
    grid: &Grid,
    rows: &[usize],
    sections: &'a [Section],
    instance: Option<usize>,
    report: &mut Report,
) -> Result<&'a Section> {
    // Settings such as `travel, 2` have one number a row, and part tables mostly have more.
    let rank = |section: &Section| {
        let widest = rows[section.body.clone()].iter().map(|&row| grid.numbers(row)).max();
        let mut headings = rows[section.header.clone()].iter().flat_map(|&row| grid.cells(row));
        let has_parts = headings.any(|(_, cell)| Heading::new(cell.text).meaning == Meaning::Part);
        (widest > Some(1), has_parts, !section.header.is_empty())
    };
    let ranks: Vec<_> = sections.iter().map(rank).collect();
    let &best = ranks.iter().max().ok_or_else(|| no_table(grid, rows.last().copied()))?;
    let ranked = sections.iter().zip(&ranks);
    let tables: Vec<&Section> =
        ranked.clone().filter(|(_, r)| **r == best).map(|(s, _)| s).collect();
    let chosen = tables[super::draft::pick(instance, tables.len(), "table", report)?];
    if let Some((other, _)) = ranked.clone().find(|(_, rank)| rank.0 && **rank != best) {
        let from = grid.row_name(rows[other.header.start]);
        report.warn(format!("the numbers from {from} on are not part of the table that was read"));
    }
    Ok(chosen)
}

fn no_table(grid: &Grid, row: Option<usize>) -> Error {
    const HELP: &str = "a part table has a row for each part, such as `housing,40,55,70`";
    let error = Error::new("the file has no table of times").with_help(HELP);
    let Some(row) = row else { return error };
    let has_range = grid.cells(row).any(|(_, cell)| number::is_inexact(cell.text));
    grid.point(if has_range { error.with_help(RANGE_HELP) } else { error }, row, 0)
}

/// How many of the rows of a table with no header are titles above it.
fn titles(grid: &Grid, rows: &[usize]) -> usize {
    let widest = rows.iter().map(|&row| grid.numbers(row)).max().unwrap_or(0);
    let first = rows.iter().position(|&row| 2 * grid.numbers(row) > widest).unwrap_or(0);
    let is_broken_data = |&row: &usize| {
        grid.numbers(row) > 0 || grid.cells(row).any(|(_, cell)| words::is_placeholder(cell.text))
    };
    (1..=first)
        .rfind(|&at| grid.follows_gap(rows[at]) || !is_broken_data(&rows[at - 1]))
        .unwrap_or(0)
}

/// The unit that the sheet's name and the `notes` agree on, for times of the kind `about`.
pub(super) fn announced_unit(
    grid: &Grid,
    notes: &[usize],
    about: Meaning,
    report: &mut Report,
) -> Option<Unit> {
    let notes = notes.iter().map(|&row| (row_name(grid, row), grid.excerpt(row)));
    let notes = notes.chain(grid.sheet().map(|name| ("the sheet's name".into(), name.into())));
    let mut units = notes.filter_map(|(place, note)| Some((Unit::announced(&note, about)?, place)));
    let (unit, place) = units.clone().find(|(unit, _)| unit.is_some()).or_else(|| units.next())?;
    if unit.is_none() || units.any(|(other, _)| other.is_some() && other != unit) {
        report.warn(format!("{place} seems to give a unit, but not one that holds for all times, so it was not used; \
             put a unit in each heading, as in \"lathe (min)\""));
        return None;
    }
    if unit != Some(Unit::SECOND) {
        report.warn(format!("times without a unit take the one in {place}"));
    }
    unit
}
