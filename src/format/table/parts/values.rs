//! Cells to times and quantities: the unit and the rounding.

use super::decimal::Numbers;
use super::table::Table;
use crate::format::table::grid::{Field, Kind};
use crate::format::table::number::{self, Hint, ONE, TICK, Value};
use crate::format::table::report::{RANGE_HELP, Report, brief};
use crate::format::table::unit::{Form, Unit};
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, Time, limits};

/// Reads one table's numbers.
pub(super) struct Values<'a> {
    pub(super) table: &'a Table<'a>,
    numbers: Numbers<'a>,
    /// Whether quantities like `1,500` are thousands, once one has asked.
    thousands: Option<bool>,
    /// Whether the cells in a format with hours look like typed minutes and seconds, once one has asked.
    are_mistyped: Option<bool>,
    has_units: bool,
    has_other_units: bool,
    first_bare: Option<String>,
    /// What was assumed of the first time that could be read on two clocks.
    clock_doubt: Option<String>,
    rounded: usize,
    first_rounded: Option<String>,
}

/// A quantity's digits, without the `pcs`, `x` or `%` beside them.
fn quantity_digits(text: &str) -> &str {
    let digits = text.trim_end_matches(|c: char| !c.is_numeric());
    let suffix = text[digits.len()..].trim();
    let is_known = matches!(suffix, "" | "%" | "x" | "X" | "×" | "ea" | "St" | "St.")
        || words::only(suffix, &[Meaning::Count, Meaning::Part])
        || Unit::stated(suffix).is_some_and(Unit::is_rate);
    if is_known { digits.trim_start_matches(['x', '×']) } else { text }
}

pub(super) fn is_quantity(field: Field) -> bool {
    let value = number::parse(quantity_digits(field.text), '.', None);
    field.kind == Kind::Faulty
        || !field.kind.is_duration() && value.is_some_and(|value| !value.is_duration)
}

/// Whether a cell is time-formatted, or is what a spreadsheet exports for such a cell.
fn is_stored_duration(field: Field) -> bool {
    field.kind.is_duration() || field.text.bytes().filter(|&byte| byte == b':').count() == 2
}

impl<'a> Values<'a> {
    pub(super) fn new(table: &'a Table<'a>, times: &[usize], given: Option<char>) -> Self {
        Self {
            table,
            numbers: Numbers::new(table, times, given),
            thousands: None,
            are_mistyped: None,
            clock_doubt: None,
            has_units: false,
            has_other_units: false,
            first_bare: None,
            rounded: 0,
            first_rounded: None,
        }
    }

    /// The time in a cell. `unit` is that of a bare number, and `subject` says what the time is.
    #[inline]
    pub(super) fn time(
        &mut self,
        record: usize,
        column: usize,
        unit: Option<Unit>,
        subject: &dyn Fn() -> String,
    ) -> Result<Time> {
        let table = self.table;
        let field = table.get(record, column);
        let point = |error| table.point(error, record, column);
        let unit = unit.or(table.unit);
        let value = self.numbers.value(field, unit, subject).map_err(point)?;
        let value = value.ok_or_else(|| point(no_time(field, &subject())))?;

        let amount = if is_stored_duration(field) {
            self.has_units = true;
            self.stored_duration(value.amount, unit, subject)
        } else if value.is_duration {
            self.has_units = true;
            value.amount
        } else if let Some(unit) = unit {
            self.has_units = true;
            self.has_other_units |= unit != Unit::SECOND;
            if unit.form == Form::MinutesSeconds && value.amount != 0 {
                self.clock_doubt.get_or_insert_with(|| {
                    format!("{} is {} under mm:ss, and was read as minutes", subject(), field.text)
                });
            }
            unit.to_seconds(value.amount).ok_or_else(|| point(no_time(field, &subject())))?
        } else {
            if self.first_bare.is_none() && value.amount != 0 {
                self.first_bare = Some(subject());
            }
            value.amount
        };
        if value.is_duration && !field.kind.is_duration() && !field.text.contains(':') {
            self.has_other_units |= field.text.contains(['m', 'M', 'h', 'H']);
        }

        // Most amounts fit 64 bits, where dividing is several times as fast.
        let ticks = match u64::try_from(amount.saturating_add(TICK / 2)) {
            Ok(amount) => i128::from(amount / TICK as u64),
            Err(_) => amount.saturating_add(TICK / 2).div_euclid(TICK),
        };
        let time = Time::from_ticks(ticks);
        if time > limits::TIME {
            let cause = format!(
                "{} is too large: {}, and the limit is {}",
                subject(),
                brief(field.text),
                limits::TIME
            );
            return Err(point(Error::new(cause)));
        }
        limits::check_time(time, subject).map_err(point)?;
        // A float is good to some 15 digits, and a few sums cost it one or two of them.
        let change = (amount - ticks * TICK).abs();
        if change > 1000 && change > amount / 100_000_000_000_000 {
            self.rounded += 1;
            self.first_rounded
                .get_or_insert_with(|| format!("{}, from {} to {time}", subject(), field.text));
        }
        Ok(time)
    }

    /// A time-formatted cell's seconds. A spreadsheet stores a typed `1:35` as hours and minutes, so
    /// a table of such cells has only whole minutes. Under `mm:ss` they are read as they were meant.
    fn stored_duration(
        &mut self,
        amount: i128,
        unit: Option<Unit>,
        subject: &dyn Fn() -> String,
    ) -> i128 {
        // A stored fraction of a day is off by a little.
        let is_whole = |amount: i128| (amount + 50 * TICK) % (60 * ONE) < 100 * TICK;
        let says_minutes =
            |unit: Option<Unit>| unit.is_some_and(|unit| unit.form == Form::MinutesSeconds);
        let table = self.table;
        let are_mistyped = *self.are_mistyped.get_or_insert_with(|| {
            let columns = self.numbers.times.iter().copied();
            let amount = |cell: Field| Some(number::parse(cell.text, '.', None)?.amount);
            let clocks = columns.clone().flat_map(|column| table.cells(column));
            let mut clocks = clocks.filter(|cell| cell.kind == Kind::Clock).filter_map(amount);
            let headed = columns.filter(|&column| says_minutes(table.heading(column).unit));
            let headed = headed.flat_map(|column| table.cells(column));
            let headed = headed.filter(|&cell| is_stored_duration(cell)).filter_map(amount);
            let whole = headed.clone().filter(|&amount| is_whole(amount));
            // Times of 1:00 and 2:00 are more likely minutes than seconds. Nobody heads hours `mm:ss`.
            clocks.clone().all(is_whole) && clocks.any(|amount| amount > 599 * ONE)
                || 2 * whole.clone().count() > headed.count() && whole.max() > Some(3599 * ONE)
        });
        if !are_mistyped || !is_whole(amount) || unit == Some(Unit::HOUR) {
            return amount;
        }
        let is_meant = says_minutes(unit);
        let reading = match is_meant {
            true => "was read as minutes and seconds, as its heading says",
            false => "was read so; if it is minutes and seconds, put (mm:ss) in the heading",
        };
        self.clock_doubt.get_or_insert_with(|| {
            format!("{} is stored as hours and minutes, and {reading}", subject())
        });
        if is_meant { amount / 60 } else { amount }
    }

    /// The quantity in a cell, times [`ONE`].
    pub(super) fn quantity(&mut self, record: usize, column: usize, part: &str) -> Result<i128> {
        let table = self.table;
        let field = table.get(record, column);
        let digits = Field { text: quantity_digits(field.text), ..field };
        let subject = || format!("the quantity of part {:?}", brief(part));
        let value = match self.numbers.value(digits, None, &subject) {
            Err(_) if !self.numbers.is_mark_given() && self.quantities_are_thousands(column) => {
                number::parse(digits.text, if digits.text.contains(',') { '.' } else { ',' }, None)
            }
            other => other.map_err(|error| table.point(error, record, column))?,
        };
        let fault = match value {
            Some(value) if value.is_duration || field.kind.is_duration() => "is a time".into(),
            Some(value) if value.amount < 0 => format!("is negative: {}", field.text),
            Some(value) => return Ok(value.amount),
            None if field.kind == Kind::Empty => "is blank".into(),
            None if field.kind == Kind::Faulty => {
                return Err(table.point(no_time(field, &subject()), record, column));
            }
            None => format!("is {:?}, which is not a number", brief(field.text)),
        };
        let error = Error::new(format!("{} {fault}", subject()));
        Err(table.point(error.with_help("give a number; 0 leaves the part out"), record, column))
    }

    /// Whether quantities like `1,500` are safely thousands: because all are like it, so that the
    /// mix is the same either way, or because some would otherwise not be whole.
    fn quantities_are_thousands(&mut self, column: usize) -> bool {
        *self.thousands.get_or_insert_with(|| {
            let texts = self.table.cells(column).map(|cell| quantity_digits(cell.text));
            let values = texts.filter_map(|text| Some((text, number::parse(text, '.', None)?)));
            let is_open = |value: Value| matches!(value.hint, Hint::Open(_));
            values.clone().all(|(_, value)| is_open(value) || value.amount == 0)
                || values.clone().any(|(text, value)| is_open(value) && !text.ends_with("000"))
        })
    }

    /// Reports what was assumed, and returns whether the times are known to be seconds.
    pub(super) fn finish(self, report: &mut Report) -> bool {
        self.numbers.finish(report);
        self.clock_doubt.into_iter().for_each(|doubt| report.warn(doubt));
        if let Some(bare) = self.first_bare.filter(|_| self.has_other_units) {
            report.warn(format!("times with no unit were read as seconds, such as {bare}"));
        }
        if let Some(first) = self.first_rounded {
            let count = if self.rounded == 1 {
                "1 time was".into()
            } else {
                format!("{} times were", self.rounded)
            };
            report.warn(format!("{count} rounded to six decimal places: {first}"));
        }
        self.has_units
    }
}

fn no_time(field: Field, subject: &str) -> Error {
    const HELP: &str = "write a time such as 90, 1.5 min or 1:30";
    let (fault, help) = match field.kind {
        Kind::Empty => ("blank".into(), HELP),
        Kind::Faulty if field.text == Field::UNSAVED.text => {
            (field.text.into(), "open the workbook in a spreadsheet program and save it again")
        }
        Kind::Faulty => (field.text.into(), "give the cell the format of a number"),
        _ => {
            let help = if number::is_inexact(field.text) { RANGE_HELP } else { HELP };
            (format!("{:?}, which is not a time", brief(field.text)), help)
        }
    };
    Error::new(format!("{subject} is {fault}")).with_help(help)
}
