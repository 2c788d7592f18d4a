//! The usual table: a record for each part, and a column for each machine.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::columns::{Columns, machine_names, names_to_pick};
use super::survey::Survey;
use super::table::Table;
use super::values::{Operation, Values};
use super::{Draft, records, unused};
use crate::format::ReadOptions;
use crate::format::csv_text::without_guard;
use crate::format::table::report::{Report, brief};
use crate::format::table::unit::Unit;
use crate::format::table::words::Meaning;
use crate::{Error, Result};

pub(super) fn read(survey: &Survey, options: &ReadOptions, report: &mut Report) -> Result<Draft> {
    let table = survey.table;
    let picked = options.machines.as_deref();
    let mut columns = Columns::wide(survey, picked, report)?;
    if picked.is_none() {
        unused::review(survey, &mut columns, report)?;
    }
    unused::list(survey, |column| columns.has(column), picked.is_some(), report);
    let is_label =
        |&c: &usize| survey.is_text(c) && !columns.has(c) && survey.meaning(c) != Meaning::Note;
    if let (None, Some(column)) = (columns.name, survey.all().find(is_label)) {
        let name = table.column_name(column);
        report.warn(format!(
            "{name:?} does not name each part once, so the parts are P1, P2 and so on"
        ));
    }
    let machines = if picked.is_some() {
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

    let records = records::parts(table, &columns, report);
    let mut draft = Draft::new(machines, records.len())?;
    let mut values = Values::new(table, &columns.times, options.decimal);
    let mut seen = FxHashMap::with_capacity_and_hasher(records.len(), FxBuildHasher);
    for (record, number) in records.into_iter().zip(1..) {
        let name = match columns.name {
            Some(column) => name(table, record, column)?.to_owned(),
            None => format!("P{number}"),
        };
        let quantity = columns.quantity.map(|column| values.quantity(record, column, &name));
        let quantity = quantity.transpose()?;
        if quantity == Some(0) {
            report.leave_out(table.record_name(record), "quantity 0");
            draft.has_unwanted = true;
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
        let unit = columns.unit.and_then(|column| Unit::stated(table.get(record, column).text));
        let mut times = Vec::with_capacity(columns.times.len());
        for (&column, machine) in columns.times.iter().zip(&draft.machines) {
            times.push(values.time(record, column, unit, Operation { part: &name, machine })?);
        }
        draft.push(name, quantity, times);
    }
    draft.in_seconds = values.finish(report);
    Ok(draft)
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
