//! The usual table: a record for each part, and a column for each machine.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::columns::{Columns, machine_names, names_to_pick};
use super::draft::{Draft, fewer_parts};
use super::settings::{self, Setting};
use super::steps::{Steps, no_visit};
use super::survey::Survey;
use super::table::Table;
use super::unused::Choice;
use super::{records, siblings, unused};
use crate::format::ReadOptions;
use crate::format::csv_text::without_guard;
use crate::format::table::report::{Report, brief};
use crate::format::table::unit::Unit;
use crate::format::table::words::Meaning;
use crate::{Error, Result};

pub(super) fn read(survey: &Survey, options: &ReadOptions, report: &mut Report) -> Result<Draft> {
    let table = survey.table;
    let settings =
        survey.name(|_| true).map_or_else(Vec::new, |names| settings::find(table, names));
    let mut records = table.records.clone();
    records.retain(|record| settings.binary_search_by_key(record, |setting| setting.0).is_err());
    if settings.is_empty() || records.is_empty() {
        return read_parts(survey, &[], options, report);
    }
    let (columns, record_units) = (table.columns.clone(), table.record_units.clone());
    let parts = Table { records, columns, record_units, ..*table };
    read_parts(&Survey::new(&parts), &settings, options, report)
}

/// Reads a table whose records are without those of the `settings`.
fn read_parts(
    survey: &Survey,
    settings: &[(usize, Setting, Option<Unit>)],
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Draft> {
    let table = survey.table;
    let columns = Columns::wide(survey, options, report)?;
    let choice = if options.machines.is_some() { Choice::Picked } else { Choice::Weighed };
    if choice == Choice::Weighed {
        unused::check_routes(survey, &columns)?;
        unused::check_strays(survey, &columns)?;
    }
    unused::list(survey, &columns, &[], choice, report);
    let machines = machines(survey, &columns, choice, report)?;

    let records = records::parts(table, &columns, options.blank_skips, report);
    if table.header.is_none()
        && columns.name.is_none()
        && records.len() < machines.len()
        && !table.is_turned
    {
        report.warn(fewer_parts(records.len(), machines.len()));
    }
    siblings::warn_of_bare_unit(&machines, report);
    if choice == Choice::Weighed {
        siblings::warn_of_pairs(&machines, report);
    }
    let mut draft = Draft::new(machines, records.len())?;
    let mut steps = Steps::new(table, &columns, options)?;
    let mut seen = FxHashMap::with_capacity_and_hasher(records.len(), FxBuildHasher);
    let mut visits = Vec::new();
    for (record, number) in records.into_iter().zip(1..) {
        let name = match columns.name {
            Some(column) => name(table, record, column)?.to_owned(),
            None => format!("P{number}"),
        };
        let quantity = columns.quantity.map(|column| steps.values.quantity(record, column, &name));
        let quantity = quantity.transpose()?;
        if quantity == Some(0) {
            report.leave_out(table.record_name(record), "quantity 0");
            report.unwanted.push(name);
            continue;
        }
        if let Some(column) = columns.name
            && let Some(first) = seen.insert(table.get(record, column).text, record)
        {
            let cause = format!(
                "two parts are named {:?}; the first is in {}",
                brief(&name),
                table.place(first)
            );
            let error =
                Error::new(cause).with_help("rename one, or keep one and give it a quantity");
            return Err(table.point(error, record, column));
        }
        visits.clear();
        for (at, machine) in draft.machines.iter().enumerate() {
            visits.extend(steps.visit(record, at, &name, (at, machine))?);
        }
        if visits.is_empty() {
            return Err(table.point(no_visit(&name), record, columns.times[0]));
        }
        draft.push(name, quantity, &visits);
    }
    for &(record, setting, unit) in settings {
        for (at, &column) in columns.times.iter().enumerate() {
            let unit = unit.or(steps.side_unit(record, column, at)?);
            let station = (&mut draft.stations[at + 1], draft.machines[at].as_str());
            setting.read(&mut steps.values, (record, column), unit, station)?;
        }
        for (at, column) in [0, columns.times.len() + 1].into_iter().zip(columns.ends) {
            if let Some(column) = column.filter(|_| setting == Setting::Handling) {
                let heading = table.heading(column);
                let station = (&mut draft.stations[at], heading.name.as_str());
                let unit = unit.or(heading.unit);
                setting.read(&mut steps.values, (record, column), unit, station)?;
            }
        }
    }
    draft.in_seconds = steps.values.finish(report);
    Ok(draft)
}

/// The machines' names, which must differ.
fn machines(
    survey: &Survey,
    columns: &Columns,
    choice: Choice,
    report: &mut Report,
) -> Result<Vec<String>> {
    let table = survey.table;
    let is_label =
        |&c: &usize| survey.is_text(c) && !columns.has(c) && survey.meaning(c) != Meaning::Note;
    if let (None, Some(column)) = (columns.name, survey.all().find(is_label)) {
        let name = table.column_name(column);
        report.warn(format!(
            "{name:?} does not name each part once, so the parts are P1, P2 and so on"
        ));
    }
    let machines = if choice == Choice::Picked {
        let names = names_to_pick(survey);
        let name =
            |&c: &usize| if names[c].is_empty() { table.column_name(c) } else { names[c].clone() };
        columns.times.iter().map(name).collect()
    } else {
        machine_names(table, &columns.times)
    };
    if let Some(at) = (0..machines.len()).find(|&at| machines[..at].contains(&machines[at])) {
        let error = Error::new(format!("two machines are named {:?}", brief(&machines[at])))
            .with_help("give each machine a name of its own");
        return Err(table.point_at_heading(error, columns.times[at]));
    }
    Ok(machines)
}

/// The name in a cell, which must not be blank.
fn name<'a>(table: &Table<'a>, record: usize, column: usize) -> Result<&'a str> {
    match without_guard(table.get(record, column).text) {
        "" => {
            let error = Error::new("this part has no name, though others have")
                .with_help("name it; if it is a total, name it Total");
            Err(table.point(error, record, column))
        }
        name => Ok(name),
    }
}
