//! Turns a table whose rows are machines.

use rustc_hash::FxHashSet;

use super::header::with_unit_cell;
use super::heading::{Heading, read_minimums};
use super::settings::Setting;
use super::table::{Column, Table};
use crate::format::ReadOptions;
use crate::format::table::grid::Kind;
use crate::format::table::report::{Report, position_of};
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};

/// Labels that are enough to tell by.
const SAMPLE: usize = 300;

/// The table turned, if the user or its labels say that its rows are machines.
pub(super) fn turned<'a>(
    table: &Table<'a>,
    options: &ReadOptions,
    report: &mut Report,
) -> Option<Table<'a>> {
    let labels = label_column(table);
    if !options.machines_as_rows {
        if !labels.is_some_and(|labels| rows_are_machines(table, labels, options)) {
            return None;
        }
        report.warn("the labels say that the rows are machines, so each column was read as a part");
    }
    Some(turn(table, labels, report))
}

fn has_numbers(table: &Table, column: usize) -> bool {
    table.cells(column).any(|cell| cell.kind.is_number() || words::is_placeholder(cell.text))
}

/// The column that names the rows.
fn label_column(table: &Table) -> Option<usize> {
    let is_text = |column| {
        let cells = table.cells(column).take(SAMPLE);
        2 * cells.filter(|cell| cell.kind == Kind::Text).count() > table.records.len().min(SAMPLE)
    };
    let has_meaning =
        |meaning| (0..table.columns.len()).find(|&c| table.heading(c).meaning == meaning);
    let is_named = |&c: &usize| table.heading(c).meaning != Meaning::Note && is_text(c);
    let has_corner = table.header.is_some() && table.heading(0).meaning != Meaning::Unknown;
    let text = (0..table.columns.len()).find(is_named);
    text.or(has_meaning(Meaning::Machine)).or(has_corner.then_some(0))
}

fn rows_are_machines(table: &Table, labels: usize, options: &ReadOptions) -> bool {
    let rows = table.records.iter().filter(|&&row| table.grid.numbers(row) > 0).take(SAMPLE);
    let rows: Vec<Heading> = rows.map(|&row| Heading::new(table.get(row, labels).text)).collect();
    let numeric = (0..table.columns.len()).filter(|&c| c != labels && has_numbers(table, c));
    let columns: Vec<&Heading> = numeric.take(SAMPLE).map(|c| table.heading(c)).collect();
    let rows: Vec<&Heading> = rows.iter().collect();
    if let Some(picked) = &options.machines {
        let has_all = |headings: &[&Heading]| {
            let names = headings.iter().map(|heading| heading.name.as_str());
            picked.iter().all(|name| position_of(name, names.clone()).is_some())
        };
        if has_all(&rows) != has_all(&columns) {
            return has_all(&rows);
        }
    }

    let share = |headings: &[&Heading], test: fn(&str) -> bool| {
        let names = headings.iter().filter(|heading| heading.meaning == Meaning::Unknown);
        (names.clone().filter(|heading| test(&heading.name)).count(), names.count())
    };
    let most = |headings, test| matches!(share(headings, test), (some, all) if 2 * some > all);
    // A corner such as `Machine \ Part` names the rows first.
    let corner = words::split(&table.heading(labels).name);
    let subjects = corner.iter().filter_map(|word| words::meaning(word));
    let subject = subjects.into_iter().find(|m| matches!(m, Meaning::Machine | Meaning::Part));
    let is_machine_corner = table.heading(labels).meaning == Meaning::Machine;
    let is_machine_corner = is_machine_corner && subject == Some(Meaning::Machine);
    // Where machines are listed, a quantity beside each says how many there are.
    let has_quantity = |headings: &[&Heading], may_be_count: bool| {
        headings
            .iter()
            .any(|h| h.meaning == Meaning::Quantity || h.meaning == Meaning::Count && may_be_count)
    };
    if !is_machine_corner && has_quantity(&columns, true)
        || most(&columns, words::names_machine)
        || most(&rows, words::names_part)
    {
        return false;
    }
    if is_machine_corner || has_quantity(&rows, subject != Some(Meaning::Part)) {
        return true;
    }
    // `Drill bit` and `Washer` are parts, but a list of different processes is not.
    let process = |row: &&Heading| {
        let words = words::split(&row.name);
        words.first().cloned().filter(|word| words::meaning(word) == Some(Meaning::Process))
    };
    let processes: FxHashSet<String> = rows.iter().filter_map(process).collect();
    let are_processes = processes.len() > 1 && most(&rows, words::names_machine);
    let are_numbered = most(&rows, words::numbers_machine);
    if subject == Some(Meaning::Part) {
        // A turned pandas table keeps `part` in its corner, but M6 and M8 are screws.
        let is_first = rows.first().is_some_and(|row| row.name.ends_with(['1', 'A']));
        return are_numbered && is_first
            || are_processes && rows.iter().all(|row| process(row).is_some());
    }
    are_numbered || are_processes || most(&columns, words::names_part)
}

fn turn<'a>(table: &Table<'a>, labels: Option<usize>, report: &mut Report) -> Table<'a> {
    let others = (0..table.columns.len()).filter(|&column| Some(column) != labels);
    let gives_units = |&column: &usize| {
        let mut cells = table.cells(column);
        !has_numbers(table, column) && cells.any(|cell| Unit::stated(cell.text).is_some())
    };
    let units = others.clone().find(gives_units);
    let mut records = Vec::new();
    for column in others.filter(|&column| Some(column) != units) {
        let meaning = table.heading(column).meaning;
        let is_index = matches!(meaning, Meaning::Index | Meaning::Step)
            || Some(column) < labels && table.is_rising(column);
        if is_index {
            report.leave_out(table.column_name(column), "an index");
        } else if meaning == Meaning::Total {
            report.leave_out(table.column_name(column), "a total");
        } else if has_numbers(table, column) && meaning != Meaning::Note {
            records.push(table.columns[column].at);
        } else if meaning != Meaning::Blank || table.cells(column).next().is_some() {
            report.leave_out(table.column_name(column), "no times");
        }
    }

    let is_named = records.iter().any(|&at| table.columns[at].heading.meaning != Meaning::Blank);
    // pandas turns a table's names into a row like any other.
    let text = |row, column: Option<usize>| column.map_or("", |column| table.get(row, column).text);
    let has_names = table.records.iter().any(|&row| {
        table.grid.numbers(row) == 0 && Heading::new(text(row, labels)).meaning == Meaning::Part
    });
    let names = table.header.filter(|_| is_named && !has_names);
    let names = names.map(|at| Column { at, heading: Heading::new("part") });
    let is_numbered =
        labels.is_some_and(|c| table.heading(c).meaning == Meaning::Blank && table.is_counter(c));
    let machines = table.records.iter().map(|&at| {
        let label = if is_numbered { "" } else { text(at, labels) };
        Column { at, heading: with_unit_cell(Heading::new(label), text(at, units)) }
    });
    let mut columns: Vec<Column> = names.into_iter().chain(machines).collect();
    read_minimums(columns.iter_mut().map(|column| &mut column.heading));
    let parts =
        table.columns.iter().filter(|column| Setting::named(&column.heading.name).is_none());
    let stated = parts.filter_map(|column| column.heading.unit).next();
    // `Shaft (M)` has a size.
    let own_unit = |Column { heading, .. }: &Column| {
        heading.unit.filter(|_| {
            !["(M)", "(H)", "[M]", "[H]"].iter().any(|size| heading.text.contains(size))
        })
    };
    let record_units = table.columns.iter().map(own_unit).collect();
    let unit = stated.or(table.unit);
    Table { columns, records, is_turned: true, unit, record_units, ..*table }
}
