//! A grid to parts.

mod benchmark;
mod columns;
mod decimal;
mod header;
mod heading;
mod locate;
mod long;
mod orient;
mod records;
mod roles;
mod survey;
mod table;
mod unused;
mod values;
mod wide;

use super::grid::Grid;
use super::report::{Report, brief, listed, position_of};
use crate::cell::{Cell, Part};
use crate::format::ReadOptions;
use crate::format::table::words::Meaning;
use crate::{Error, Result, Time, limits};
use columns::Columns;
use long::Long;
use survey::Survey;

const FLOW_SHOP_HELP: &str = "in a robotic cell every part visits the machines in the same order";

/// Reads the parts in a grid.
pub(super) fn read(grid: &Grid, options: &ReadOptions, report: &mut Report) -> Result<Cell> {
    if let Some(draft) = benchmark::read(grid, options, report) {
        return draft?.build();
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
    if let Some(long) = Long::detect(&survey) {
        if options.machines_as_rows {
            report
                .warn("`machines_as_rows` does not apply: each row names its part and its machine");
        }
        return long.read(&survey, options, report)?.build();
    }
    match orient::turned(&table, options, report) {
        Some(turned) if turned.records.is_empty() => {
            Err(Error::new("no column holds a part's times"))
        }
        Some(turned) => wide::read(&Survey::new(&turned), options, report)?.build(),
        None => wide::read(&survey, options, report)?.build(),
    }
}

/// How much a sheet looks like a part table, sound or not. 0 is not at all.
pub(super) fn likeness(grid: &Grid) -> u8 {
    let report = &mut Report::default();
    let Ok(table) = locate::locate(grid, None, report) else { return 0 };
    let survey = Survey::new(&table);
    let is_labelled =
        survey.all().any(|c| matches!(survey.meaning(c), Meaning::Part | Meaning::Machine))
            || table.columns.iter().any(|column| super::words::names_machine(&column.heading.name));
    let times = match Columns::wide(&survey, None, report) {
        _ if Long::detect(&survey).is_some() => 2,
        Ok(columns) => columns.times.len(),
        Err(_) => survey.times(|_| true).len(),
    };
    match times {
        0 => 0,
        1 => 1 + u8::from(is_labelled),
        _ => 3 + u8::from(is_labelled || table.header.is_some()),
    }
}

/// The parts as they are read.
struct Draft {
    machines: Vec<String>,
    parts: Vec<Part>,
    /// Each part's quantity as an amount, if the table has quantities.
    quantities: Vec<i128>,
    /// Whether a part was left out for its quantity of 0.
    has_unwanted: bool,
    in_seconds: bool,
}

impl Draft {
    fn new(machines: Vec<String>, parts: usize) -> Result<Self> {
        limits::check("parts", parts, limits::PARTS)?;
        let operations = parts.saturating_mul(machines.len());
        limits::check("operations (parts × machines)", operations, limits::OPERATIONS)?;
        let parts = Vec::with_capacity(parts);
        Ok(Self { machines, parts, quantities: Vec::new(), has_unwanted: false, in_seconds: false })
    }

    fn push(&mut self, name: String, quantity: Option<i128>, times: Vec<Time>) {
        self.parts.push(Part::new(name, times));
        self.quantities.extend(quantity);
    }

    fn build(self) -> Result<Cell> {
        if self.parts.is_empty() && self.has_unwanted {
            return Err(Error::new("every quantity is 0, so there is nothing to make"));
        }
        let mut quantities = values::whole_quantities(&self.quantities)?.into_iter();
        let parts =
            self.parts.into_iter().map(|part| part.with_quantity(quantities.next().unwrap_or(1)));
        Cell::builder().machines(self.machines).parts(parts).in_seconds(self.in_seconds).build()
    }
}

/// The position of the one that the user wants of a file's `count` tables or problems.
fn pick(instance: Option<usize>, count: usize, noun: &str, report: &mut Report) -> Result<usize> {
    match instance {
        Some(number) if (1..=count).contains(&number) => Ok(number - 1),
        Some(number) => {
            let plural = if count == 1 { "" } else { "s" };
            Err(Error::new(format!(
                "`instance` is {number}, but the file has {count} {noun}{plural}"
            ))
            .with_help("the first is number 1"))
        }
        None => {
            if count > 1 {
                report.warn(format!(
                    "read the first of the file's {count} {noun}s; `instance` picks another"
                ));
            }
            Ok(0)
        }
    }
}

/// The positions among `known` of the machines that the user wants.
fn pick_machines(wanted: &[String], known: &[String], report: &mut Report) -> Result<Vec<usize>> {
    limits::check("machines", wanted.len(), limits::MACHINES)?;
    let names = known.iter().map(String::as_str);
    let mut picked = Vec::new();
    for name in wanted {
        let at =
            position_of(name, names.clone()).ok_or_else(|| unknown_machine(name, names.clone()))?;
        if picked.contains(&at) {
            return Err(Error::new(format!("`machines` names {name:?} twice")));
        }
        picked.push(at);
    }
    for at in (0..known.len()).filter(|at| !picked.contains(at)) {
        report.leave_out(brief(&known[at]), "not picked");
    }
    Ok(picked)
}

fn unknown_machine<'a>(name: &str, known: impl Iterator<Item = &'a str> + Clone) -> Error {
    let cause = format!("`machines` names {name:?}, but the table has {}", listed(known.clone()));
    Error::new(cause).suggest(name, known)
}

/// Refuses a part whose route is not that of another.
fn job_shop(part: &str, route: &str, other: &str, other_route: &str) -> Error {
    let [part, route, other, other_route] = [part, route, other, other_route].map(brief);
    Error::new(format!("part {part:?} visits machines {route}, and part {other:?} visits {other_route}: this is a job-shop route"))
        .with_help(FLOW_SHOP_HELP)
}
