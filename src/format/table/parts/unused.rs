//! Accounts for the columns that are not read, and refuses those that cannot be passed over.

use super::columns::{Columns, PICK_HELP};
use super::survey::Survey;
use super::values::amount;
use crate::format::table::number::ONE;
use crate::format::table::report::Report;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result};

/// Records that are enough to tell what a column is by.
const SAMPLE: usize = 100;

/// Lists each column that is not `used`, with the reason.
pub(super) fn list(
    survey: &Survey,
    used: impl Fn(usize) -> bool,
    is_picked: bool,
    report: &mut Report,
) {
    let table = survey.table;
    for column in survey.all().filter(|&column| !used(column)) {
        let (meaning, is_numeric) = (survey.meaning(column), survey.tallies[column].numbers > 0);
        let is_empty = !is_numeric && survey.tallies[column].texts == 0;
        let reason = match meaning {
            Meaning::Blank if is_empty => continue,
            _ if is_empty => "empty",
            Meaning::Total => "a total",
            Meaning::Note => "notes",
            _ if !is_numeric || survey.is_text(column) => "text",
            Meaning::Part | Meaning::Index | Meaning::Step | Meaning::Route => "an index",
            Meaning::Blank if table.is_counter(column) => "an index",
            Meaning::Quantity | Meaning::Count | Meaning::LooseCount => "another quantity",
            Meaning::Property => "not a processing time",
            _ if is_picked => "not picked",
            Meaning::Time => "not one machine's time",
            Meaning::Blank if column < 2 => "an index",
            Meaning::Blank => "no heading",
            _ => "a total or an index",
        };
        let name = table.column_name(column);
        if matches!(meaning, Meaning::Unknown | Meaning::Quantity)
            && is_empty
            && !is_picked
            && !table.is_turned
        {
            report.warn(format!("{name:?} is empty, and was not read"));
        }
        report.leave_out(name, reason);
    }
}

/// Checks the machines that the headings gave against the numbers, and drops any that is a total.
pub(super) fn review(survey: &Survey, columns: &mut Columns, report: &mut Report) -> Result<()> {
    let table = survey.table;
    check_routes(survey, columns)?;
    if let Some((&last, others)) = columns.times.split_last()
        && table.header.is_some()
        && is_sum(survey, last, others)
    {
        let name = &table.heading(last).name;
        if words::any(name, Meaning::Total)
            || words::any(name, Meaning::Time)
                && !words::any(&table.heading(others[0]).name, Meaning::Time)
        {
            columns.times.pop();
        } else if survey.records > 1
            && survey.meaning(last) == Meaning::Unknown
            && !words::names_machine(name)
        {
            report.warn(format!(
                "{name:?} is the sum of the other machines; if it is none, {PICK_HELP}"
            ));
        }
    }
    let first = columns.times[0];
    let name = table.column_name(first);
    if survey.records > 1 && columns.times.len() > 1 && table.is_counter(first) {
        let is_before_names = Some(first) < columns.name && columns.name < Some(columns.times[1]);
        if is_before_names {
            columns.times.remove(0);
        } else if survey.records > 2 && !words::names_machine(&name) {
            report.warn(format!(
                "{name:?} counts up, but was read as a machine; if it is none, {PICK_HELP}"
            ));
        }
    }
    for &column in columns.times.iter().filter(|&&column| survey.looks_like_codes(column)) {
        let name = table.column_name(column);
        report.warn(format!("{name:?} looks like part numbers, but was read as a machine; if it is none, {PICK_HELP}"));
    }

    // Numbers with no heading may be a machine, or a row that a stray separator has shifted.
    let is_stray = |&column: &usize| {
        let is_full = survey.tallies[column].numbers == survey.records;
        let is_index = column < columns.times[0] && (is_full || table.is_counter(column));
        let is_unheaded = survey.meaning(column) == Meaning::Blank && !columns.has(column);
        is_unheaded && !is_index && !is_sum(survey, column, &columns.times)
    };
    let numeric = survey.all().filter(|&c| survey.tallies[c].numbers > 0 && !survey.is_text(c));
    for column in numeric.filter(is_stray) {
        let is_beside_times = column > 0 && columns.has(column - 1) || columns.has(column + 1);
        let mut records = table.records.iter().copied();
        let is_part = |record| table.get(record, columns.times[0]).kind.is_number();
        let stray =
            records.find(|&record| table.get(record, column).kind.is_number() && is_part(record));
        if let Some(record) = stray.filter(|_| is_beside_times) {
            let cause = format!("{} has a number but no heading", table.column_name(column));
            let help = format!(
                "give it one, or {PICK_HELP}; in a file with commas, a decimal comma needs quotes"
            );
            return Err(table.point(Error::new(cause).with_help(help), record, column));
        }
    }
    Ok(())
}

/// Whether `column` is the sum of the `others`.
fn is_sum(survey: &Survey, column: usize, others: &[usize]) -> bool {
    let table = survey.table;
    let mut pairs = table
        .records
        .iter()
        .take(SAMPLE)
        .filter_map(|&record| {
            let terms = others.iter().map(|&other| amount(table.get(record, other)));
            Some((amount(table.get(record, column))?, terms.sum::<Option<i128>>()?))
        })
        .peekable();
    others.len() > 1
        && pairs.peek().is_some()
        && pairs.all(|(total, sum)| (total - sum).abs() < ONE / 1000)
}

/// Refuses a table in which the parts take different routes.
fn check_routes(survey: &Survey, columns: &Columns) -> Result<()> {
    let table = survey.table;
    let lists_machines = |column| {
        survey.is_text(column)
            && table.cells(column).take(SAMPLE).all(|cell| {
                cell.text
                    .split([' ', ',', ';', '-', '>', '→'])
                    .filter(|name| !name.is_empty())
                    .all(words::numbers_machine)
            })
    };
    let unused = survey.all().filter(|&column| !columns.has(column));
    let is_route = |&c: &usize| match survey.meaning(c) {
        Meaning::Route => true,
        Meaning::Step | Meaning::Machine | Meaning::Unknown => lists_machines(c),
        _ => false,
    };
    for column in unused.filter(is_route) {
        let route = |record: usize| table.get(record, column).text;
        let mut routed = table.records.iter().copied().filter(|&record| !route(record).is_empty());
        let Some(first) = routed.next() else { continue };
        if let Some(record) = routed.find(|&record| route(record) != route(first)) {
            let part = |record| {
                columns.name.map_or_else(
                    || table.record_name(record),
                    |c| table.get(record, c).text.to_owned(),
                )
            };
            let error = super::job_shop(&part(record), route(record), &part(first), route(first));
            return Err(table.point(error, record, column));
        }
    }
    Ok(())
}
