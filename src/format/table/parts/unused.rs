//! Accounts for the columns that are not read, and refuses those that cannot be passed over.

use super::columns::{Columns, PICK_HELP, SAMPLE, is_longest, sample};
use super::draft::job_shop;
use super::evidence;
use super::survey::Survey;
use super::values::is_quantity;
use crate::format::table::number;
use crate::format::table::report::{RANGE_HELP, Report, brief, quantity_help};
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result};

const UNUSED_SETUP: &str = "holds set-up times, which change the best order, but was not used; \
    head it with its machine, as in \"lathe setup\", or give `changeover=MACHINE=TIME`";

const UNUSED_LONGEST: &str = "looks like longest times, but is headed with no machine that was read; \
    if it is a machine itself, name the machines' columns with `machines`";

/// How the columns of times were found.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    Weighed,
    Picked,
    /// The table is in the long form, which has one.
    Long,
}

/// Lists each column that is neither among `columns` nor `used` otherwise, with the reason, and
/// warns of those that may matter.
pub(super) fn list(
    survey: &Survey,
    columns: &Columns,
    used: &[usize],
    choice: Choice,
    report: &mut Report,
) {
    let table = survey.table;
    for column in survey.all().filter(|&column| !columns.has(column) && !used.contains(&column)) {
        let (heading, is_numeric) = (table.heading(column), survey.tallies[column].numbers > 0);
        let is_empty = survey.filled(column) == 0;
        let reason = match heading.meaning {
            Meaning::Blank if is_empty => continue,
            _ if is_empty => "empty",
            Meaning::Total => "a total",
            Meaning::Note => "notes",
            _ if columns.odd.contains(&column) => "unlike the machines",
            _ if !is_numeric || survey.is_text(column) => "text",
            Meaning::Part | Meaning::Index | Meaning::Step | Meaning::Route => "an index",
            Meaning::Quantity | Meaning::Count | Meaning::LooseCount => "another quantity",
            Meaning::Property | Meaning::Setup => "not a processing time",
            _ if table.is_counter(column) => "an index",
            _ if choice == Choice::Picked => "not picked",
            Meaning::Blank if column > 1 => "no heading",
            Meaning::Time | Meaning::Unknown => "not one machine's time",
            _ => "an index",
        };
        let name = table.column_name(column);
        if let Some(doubt) = doubt(survey, columns, column, choice) {
            report.warn(format!("{name:?} {doubt}"));
        }
        report.leave_out(name, reason);
    }
}

/// Why it may matter that a column is not read.
fn doubt(survey: &Survey, columns: &Columns, column: usize, choice: Choice) -> Option<String> {
    let (table, heading) = (survey.table, survey.table.heading(column));
    let is_numeric = survey.tallies[column].numbers > 0;
    let is_time = heading.unit.is_some() || words::any(&heading.name, Meaning::Time);
    let mut texts = table.cells(column).take(SAMPLE).map(|cell| cell.text);
    Some(match heading.meaning {
        Meaning::Setup if is_numeric => UNUSED_SETUP.into(),
        Meaning::Unknown | Meaning::Quantity if survey.filled(column) == 0 => {
            (choice != Choice::Picked && !table.is_turned)
                .then_some("is empty, and was not read")?
                .into()
        }
        meaning if meaning != Meaning::Unknown || columns.odd.contains(&column) => return None,
        _ if is_numeric && is_longest(heading) => UNUSED_LONGEST.into(),
        _ if choice == Choice::Long && is_numeric && is_time => {
            format!(
                "was not used; the times are those under {:?}",
                table.column_name(columns.times[0])
            )
        }
        _ if choice == Choice::Weighed && texts.clone().all(number::is_inexact) => {
            format!("was left out, since {:?} is not a time; {RANGE_HELP}", brief(texts.next()?))
        }
        _ if is_time || choice == Choice::Picked && words::names_machine(&heading.name) => {
            return None;
        }
        _ if columns.quantity.is_none() && table.cells(column).take(SAMPLE).all(is_quantity) => {
            let help = quantity_help(&table.column_name(column));
            format!("was left out, and each part is made once; {help}")
        }
        _ if choice == Choice::Weighed && texts.clone().all(is_measure) => format!(
            "was left out, since {:?} is not a time; if it is a machine, correct its unit",
            brief(texts.next()?)
        ),
        _ => return None,
    })
}

/// Whether text is a number and a word that could be a unit of time, as `80 ZE` is.
fn is_measure(text: &str) -> bool {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
    unit.len() < text.len() && unit.starts_with(' ') && !words::any(unit, Meaning::OtherUnit)
}

/// Refuses numbers with no heading beside the machines. They may be a machine, or a row that a
/// stray separator has shifted.
pub(super) fn check_strays(survey: &Survey, columns: &Columns) -> Result<()> {
    let table = survey.table;
    let is_total = |column| {
        let times = columns.times.iter().rev().map(|&time| sample(table, time));
        evidence::sources(&sample(table, column), times) > Some(1)
    };
    let is_stray = |&column: &usize| {
        let is_full = survey.tallies[column].numbers == survey.records;
        let is_index = column < columns.times[0] && (is_full || table.is_counter(column));
        let is_beside_times = column > 0 && columns.has(column - 1) || columns.has(column + 1);
        let is_unheaded = survey.meaning(column) == Meaning::Blank && !columns.has(column);
        is_unheaded && is_beside_times && !is_index && !is_total(column)
    };
    let numeric = survey.all().filter(|&c| survey.tallies[c].numbers > 0 && !survey.is_text(c));
    for column in numeric.filter(is_stray) {
        let has_number = |record, column| table.get(record, column).kind.is_number();
        let is_part =
            |&&record: &&usize| has_number(record, column) && has_number(record, columns.times[0]);
        if let Some(&record) = table.records.iter().find(is_part) {
            let cause = format!("{} has a number but no heading", table.column_name(column));
            let help = format!(
                "give it one, or {PICK_HELP}; in a file with commas, a decimal comma needs quotes"
            );
            return Err(table.point(Error::new(cause).with_help(help), record, column));
        }
    }
    Ok(())
}

/// Refuses a table in which the parts take different routes.
pub(super) fn check_routes(survey: &Survey, columns: &Columns) -> Result<()> {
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
            let error = job_shop(&part(record), route(record), &part(first), route(first));
            return Err(table.point(error, record, column));
        }
    }
    Ok(())
}
