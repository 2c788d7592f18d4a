//! Reads one step of a part's route, in whichever form of table.

use super::columns::Columns;
use super::draft::Visit;
use super::table::Table;
use super::values::Values;
use crate::format::ReadOptions;
use crate::format::table::grid::Kind;
use crate::format::table::number;
use crate::format::table::report::brief;
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result};

const BLANK_HELP: &str = "write a time, 0 for no processing, or - if the part skips the machine; \
    `blank_skips` reads each blank as -";
const TEXT_HELP: &str = "write a time such as 90, 1.5 min or 1:30, or - if the part skips the \
    machine. If the column is no machine, name those that are with `machines`";
const ASIDE_HELP: &str = "give the times in s, min, h, cmin or mm:ss; if it is part of a name, \
    give the names in full with `machines`";

pub(super) struct Steps<'a> {
    pub(super) values: Values<'a>,
    columns: &'a Columns,
    blank_skips: bool,
}

impl<'a> Steps<'a> {
    pub(super) fn new(
        table: &'a Table<'a>,
        columns: &'a Columns,
        options: &ReadOptions,
    ) -> Result<Self> {
        let companions = columns.longest.iter().chain(&columns.setups).flatten();
        let times: Vec<usize> = columns.times.iter().chain(companions).copied().collect();
        check_units(table, columns, &times, options)?;
        let values = Values::new(table, &times, options.decimal);
        Ok(Self { values, columns, blank_skips: options.blank_skips })
    }

    /// The unit of a record's number in a column of times.
    #[inline]
    fn unit(&self, record: usize, column: usize) -> Result<Option<Unit>> {
        let table = self.values.table;
        let unit = table.heading(column).unit.or(table.record_unit(record));
        match self.columns.units[..] {
            [] => Ok(unit),
            [only] => Ok(self.unit_cell(record, only)?.or(unit)),
            _ if unit.is_some() || self.columns.units.contains(&(column + 1)) => {
                Ok(self.unit_cell(record, column + 1)?.or(unit))
            }
            _ => {
                let name = table.column_name(column);
                let error =
                    Error::new(format!("several columns give units, but none follows {name:?}"));
                Err(table.point_at_heading(error.with_help("put its unit in its heading"), column))
            }
        }
    }

    /// The unit in a cell, if its column is one of units.
    fn unit_cell(&self, record: usize, column: usize) -> Result<Option<Unit>> {
        let table = self.values.table;
        let text = self.columns.units.contains(&column).then(|| table.get(record, column).text);
        let unit = |text| {
            Unit::stated(text).ok_or_else(|| table.point(unknown_unit(text), record, column))
        };
        text.filter(|text| !text.is_empty()).map(unit).transpose()
    }

    /// The unit of another time in a cell: its heading's, the one after it, or else that of the
    /// `at`-th column of times, whose machine it is about.
    pub(super) fn side_unit(
        &self,
        record: usize,
        column: usize,
        at: usize,
    ) -> Result<Option<Unit>> {
        let own = self.values.table.heading(column).unit.or(self.unit_cell(record, column + 1)?);
        let theirs = self.unit(record, self.columns.times[at])?;
        Ok(own
            .filter(|_| column != self.columns.times[at])
            .or(theirs.filter(|unit| !unit.is_rate())))
    }

    /// The visit of `part` to a machine, in the `at`-th column of times. It has none if it skips it.
    #[inline]
    pub(super) fn visit(
        &mut self,
        record: usize,
        at: usize,
        part: &str,
        (machine, name): (usize, &str),
    ) -> Result<Option<Visit>> {
        let (table, columns) = (self.values.table, self.columns);
        let column = columns.times[at];
        let field = table.get(record, column);
        if !field.kind.is_number()
            && (words::is_skip(field.text) || self.blank_skips && field.text.is_empty())
        {
            return Ok(None);
        }
        let subject =
            |what| format!("the {what} of part {:?} on machine {:?}", brief(part), brief(name));
        let unit = self.unit(record, column)?;
        let time = self.values.time(record, column, unit, &|| subject("time"));
        let time = time.map_err(|error| match field.kind {
            Kind::Empty => error.with_help(BLANK_HELP),
            Kind::Text if !number::is_inexact(field.text) => error.with_help(TEXT_HELP),
            _ => error,
        })?;
        let mut companion = |column: Option<usize>, what| {
            let is_given = |&column: &usize| {
                let field = table.get(record, column);
                let is_endless = |word: &&str| field.text.eq_ignore_ascii_case(word);
                !field.is_omitted() && !["∞", "inf", "none"].iter().any(is_endless)
            };
            let Some(column) = column.filter(is_given) else { return Ok(None) };
            let unit = self.side_unit(record, column, at)?;
            self.values.time(record, column, unit, &|| subject(what)).map(Some)
        };
        let longest = companion(columns.longest[at], "longest time")?;
        let setup = companion(columns.setups[at], "changeover time")?;
        if let Some(longest) = longest.filter(|&longest| longest < time) {
            let cause = format!(
                "{} is {longest}, which is less than its time of {time}",
                subject("longest time")
            );
            let column = columns.longest[at].unwrap_or(column);
            return Err(table.point(Error::new(cause), record, column));
        }
        Ok(Some(Visit { machine, time, longest, setup, is_choice: false }))
    }
}

pub(super) fn no_visit(part: &str) -> Error {
    Error::new(format!("part {:?} skips every machine", brief(part)))
        .with_help("give it a time, or a quantity of 0")
}

pub(super) fn unknown_unit(text: &str) -> Error {
    Error::new(format!("{:?} is not a unit that taktnet knows", brief(text)))
        .with_help("give the times in s, min, h, cmin or mm:ss, or as a rate such as (pcs/h)")
}

/// Refuses a heading with a unit that is not understood.
///
/// `Lathe (Okuma)` is a name. What stands in brackets is a unit if it has a word of one, if it
/// follows `time`, or if every machine has the same or has a unit there.
fn check_units(
    table: &Table,
    columns: &Columns,
    read: &[usize],
    options: &ReadOptions,
) -> Result<()> {
    for &column in read {
        let heading = table.heading(column);
        let Some(aside) = heading.aside.as_deref().filter(|_| heading.unit.is_none()) else {
            continue;
        };
        let words = words::split(aside);
        let has_unit = words.iter().any(|word| {
            Unit::named(word).is_some() && (word.len() > 1 || aside.contains(['/', ':']))
        });
        let is_per = aside.starts_with(['/', ' '])
            || aside.contains('/') && words::any(aside, Meaning::Count);
        let is_name = words.iter().all(|word| {
            word.starts_with(char::is_numeric)
                || words::meaning(word).is_some_and(|m| m != Meaning::Count)
        });
        let is_alike = |&other: &usize| {
            table.heading(other).unit.is_some() || table.heading(other).aside == heading.aside
        };
        let is_placed = columns.times.iter().all(is_alike)
            && (columns.times.len() > 1 || words::any(&heading.name, Meaning::Time));
        let is_picked = options.machines.iter().flatten().any(|name| name.contains(aside));
        if has_unit || is_per || is_placed && !is_name && !is_picked {
            let error = unknown_unit(aside.trim());
            let error = if has_unit || is_per { error } else { error.with_help(ASIDE_HELP) };
            return Err(table.point_at_heading(error, column));
        }
    }
    Ok(())
}
