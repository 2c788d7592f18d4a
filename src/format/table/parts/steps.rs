//! Reads one step of a part's route, in whichever form of table.

use super::columns::Columns;
use super::draft::Visit;
use super::table::Table;
use super::values::Values;
use crate::format::ReadOptions;
use crate::format::table::grid::Kind;
use crate::format::table::report::brief;
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result};

const BLANK_HELP: &str = "write a time, 0 for no processing, or - if the part skips the machine; \
    `blank_skips` reads each blank as -";
const TEXT_HELP: &str = "write a time such as 90, 1.5 min or 1:30, or - if the part skips the \
    machine. If the column is no machine, name those that are with `machines`";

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
        check_units(table, columns, options)?;
        let companions = columns.longest.iter().chain(&columns.setups).flatten();
        let times: Vec<usize> = columns.times.iter().chain(companions).copied().collect();
        let values = Values::new(table, &times, options.decimal);
        Ok(Self { values, columns, blank_skips: options.blank_skips })
    }

    /// The unit of a record's number in the `at`-th column of times.
    #[inline]
    pub(super) fn unit(&self, record: usize, at: usize) -> Result<Option<Unit>> {
        let table = self.values.table;
        let own = self.columns.unit.map(|column| (column, table.get(record, column).text));
        match own.filter(|(_, text)| !text.is_empty()) {
            Some((column, text)) => Unit::stated(text)
                .map(Some)
                .ok_or_else(|| table.point(unknown_unit(text), record, column)),
            None => Ok(table.heading(self.columns.times[at]).unit),
        }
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
        let (table, column) = (self.values.table, self.columns.times[at]);
        let field = table.get(record, column);
        if !field.kind.is_number()
            && (words::is_skip(field.text) || self.blank_skips && field.text.is_empty())
        {
            return Ok(None);
        }
        let subject =
            |what| format!("the {what} of part {:?} on machine {:?}", brief(part), brief(name));
        let unit = self.unit(record, at)?;
        let time = self.values.time(record, column, unit, &|| subject("time"));
        let time = time.map_err(|error| match field.kind {
            Kind::Empty => error.with_help(BLANK_HELP),
            Kind::Text => error.with_help(TEXT_HELP),
            _ => error,
        })?;
        let mut companion = |column: Option<usize>, what| {
            let is_given = |&column: &usize| {
                let text = table.get(record, column).text;
                !(text.is_empty()
                    || words::is_skip(text)
                    || text == "∞"
                    || text.eq_ignore_ascii_case("inf"))
            };
            let Some(column) = column.filter(is_given) else { return Ok(None) };
            let unit = table.heading(column).unit.or(unit.filter(|unit| !unit.is_rate()));
            self.values.time(record, column, unit, &|| subject(what)).map(Some)
        };
        let longest = companion(self.columns.longest[at], "longest time")?;
        let setup = companion(self.columns.setups[at], "changeover time")?;
        if let Some(longest) = longest.filter(|&longest| longest < time) {
            let cause = format!(
                "{} is {longest}, which is less than its time of {time}",
                subject("longest time")
            );
            return Err(table.point(
                Error::new(cause),
                record,
                self.columns.longest[at].unwrap_or(column),
            ));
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
fn check_units(table: &Table, columns: &Columns, options: &ReadOptions) -> Result<()> {
    for &column in
        columns.times.iter().chain(columns.longest.iter().chain(&columns.setups).flatten())
    {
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
            let mut error = unknown_unit(aside.trim());
            if !(has_unit || is_per) {
                error = error.with_help("give the times in s, min, h, cmin or mm:ss; if it is part of a name, give the names in full with `machines`");
            }
            return Err(table.point_at_heading(error, column));
        }
    }
    Ok(())
}
