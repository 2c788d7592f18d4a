//! Cells to times and quantities: the decimal mark, the unit and the rounding.

use num_integer::Integer;

use super::heading::Role;
use super::table::Table;
use crate::format::table::grid::{Field, Kind, Origin};
use crate::format::table::number::{self, Hint, ONE, TICK, Value};
use crate::format::table::report::{Report, brief};
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, Time, limits};

/// The part and the machine that a time is for.
#[derive(Clone, Copy)]
pub(super) struct Operation<'a> {
    pub(super) part: &'a str,
    pub(super) machine: &'a str,
}

/// Reads one table's numbers.
pub(super) struct Values<'a> {
    table: &'a Table<'a>,
    times: &'a [usize],
    /// The decimal mark that the user gave.
    given: Option<char>,
    /// What the file's numbers show, once a number like `1,500` has asked.
    evidence: Option<Evidence>,
    /// How the first such number was read, if the file's other numbers did not settle it.
    assumed: Option<String>,
    /// Whether quantities like `1,500` are thousands, once one has asked.
    thousands: Option<bool>,
    has_marks: bool,
    has_units: bool,
    has_other_units: bool,
    first_bare: Option<String>,
    rounded: usize,
    first_rounded: Option<String>,
}

#[derive(Clone, Copy, Default)]
struct Evidence {
    point: bool,
    comma: bool,
    /// Whether some time has no mark, and whether some time like `1.500` ends in 0.
    has_whole: bool,
    has_padded: bool,
}

/// A cell's number, near enough to compare sums by.
pub(super) fn amount(field: Field) -> Option<i128> {
    number::parse(field.text, '.', None).map(|value| value.amount)
}

/// A quantity's digits, without the `pcs`, `x` or `%` beside them.
fn quantity_digits(text: &str) -> &str {
    let digits = text.trim_end_matches(|c: char| !c.is_numeric());
    let suffix = text[digits.len()..].trim();
    let is_known = matches!(suffix, "" | "%" | "x" | "X" | "×" | "ea" | "St" | "St.")
        || words::only(suffix, &[Meaning::Count, Meaning::Part]);
    if is_known { digits.trim_start_matches(['x', '×']) } else { text }
}

pub(super) fn is_quantity(field: Field) -> bool {
    let value = number::parse(quantity_digits(field.text), '.', None);
    field.kind != Kind::Duration && value.is_some_and(|value| !value.is_duration)
}

impl<'a> Values<'a> {
    pub(super) fn new(table: &'a Table<'a>, times: &'a [usize], given: Option<char>) -> Self {
        let (evidence, assumed, thousands, first_bare, first_rounded) = Default::default();
        let (has_marks, has_units, has_other_units, rounded) = Default::default();
        Self {
            table,
            times,
            given,
            evidence,
            assumed,
            thousands,
            has_marks,
            has_units,
            has_other_units,
            first_bare,
            rounded,
            first_rounded,
        }
    }

    /// The time in a cell. `unit` is that of its record, if the table has a column for it.
    #[inline]
    pub(super) fn time(
        &mut self,
        record: usize,
        column: usize,
        unit: Option<Unit>,
        of: Operation,
    ) -> Result<Time> {
        let table = self.table;
        let field = table.get(record, column);
        let subject =
            || format!("the time of part {:?} on machine {:?}", brief(of.part), brief(of.machine));
        let point = |error| table.point(error, record, column);
        let unit = unit.or(table.heading(column).unit).or(table.unit);
        let value = self.value(field, unit, &subject).map_err(point)?;
        let value = value.ok_or_else(|| point(no_time(field, &subject())))?;

        let amount = if value.is_duration || field.kind == Kind::Duration {
            self.has_units = true;
            value.amount
        } else if let Some(unit) = unit {
            self.has_units = true;
            self.has_other_units |= unit != Unit::SECOND;
            unit.to_seconds(value.amount)
        } else {
            if self.first_bare.is_none() && value.amount != 0 {
                self.first_bare = Some(subject());
            }
            value.amount
        };
        if value.is_duration && field.kind == Kind::Typed && !field.text.contains(':') {
            self.has_other_units |= field.text.contains(['m', 'M', 'h', 'H']);
        }

        // Most amounts fit 64 bits, where dividing is several times as fast.
        let ticks = match u64::try_from(amount + TICK / 2) {
            Ok(amount) => i128::from(amount / TICK as u64),
            Err(_) => (amount + TICK / 2).div_euclid(TICK),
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

    #[inline]
    fn value(
        &mut self,
        field: Field,
        unit: Option<Unit>,
        subject: &dyn Fn() -> String,
    ) -> Result<Option<Value>> {
        let Some(value) = number::parse(field.text, '.', unit) else { return Ok(None) };
        if value.hint == Hint::Silent || matches!(field.kind, Kind::Stored | Kind::Duration) {
            return Ok(Some(value));
        }
        self.has_marks = true;
        match (value.hint, self.given) {
            (Hint::Shows(mark), Some(given)) if mark != given => {
                let cause = format!("{} is {}, but --decimal is {given:?}", subject(), field.text);
                Err(Error::new(cause))
            }
            (Hint::Open(open), _) => {
                let mark = self
                    .settle(open, field.text)
                    .ok_or_else(|| ambiguous(field.text, &subject()))?;
                Ok(number::parse(field.text, mark, unit))
            }
            _ => Ok(Some(value)),
        }
    }

    /// The decimal mark, for a number like `1,500` that has the mark `open`.
    fn settle(&mut self, open: char, text: &str) -> Option<char> {
        if self.given.is_some() {
            return self.given;
        }
        let evidence = *self.evidence.get_or_insert_with(|| Evidence::of(self.table, self.times));
        let mark = match (evidence.point, evidence.comma, &self.table.grid.origin) {
            (true, true, _) => return None,
            (true, false, _) | (false, false, Origin::Text(',')) => return Some('.'),
            (false, true, _) => return Some(','),
            (false, false, Origin::Text(';')) => ',',
            // Nobody writes 1.500 beside 20 for one and a half.
            _ if open == '.' && !(evidence.has_whole && evidence.has_padded) => '.',
            _ => return None,
        };
        self.assumed.get_or_insert_with(|| {
            let role = if mark == open { "the decimal mark" } else { "a thousands separator" };
            format!("the {open:?} in {text} was read as {role}; --decimal settles it")
        });
        Some(mark)
    }

    /// The quantity in a cell, times [`ONE`].
    pub(super) fn quantity(&mut self, record: usize, column: usize, part: &str) -> Result<i128> {
        let table = self.table;
        let field = table.get(record, column);
        let digits = Field { text: quantity_digits(field.text), ..field };
        let subject = || format!("the quantity of part {:?}", brief(part));
        let value = match self.value(digits, None, &subject) {
            Err(_) if self.given.is_none() && self.quantities_are_thousands(column) => {
                number::parse(digits.text, if digits.text.contains(',') { '.' } else { ',' }, None)
            }
            other => other.map_err(|error| table.point(error, record, column))?,
        };
        let fault = match value {
            Some(value) if value.is_duration || field.kind == Kind::Duration => "is a time".into(),
            Some(value) if value.amount < 0 => format!("is negative: {}", field.text),
            Some(value) => return Ok(value.amount),
            None if field.kind == Kind::Empty => "is blank".into(),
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
        if let Some(assumed) = self.assumed {
            report.warn(assumed);
        }
        if self.given.is_some() && !self.has_marks {
            report.warn("--decimal does not apply: no number is written with a point or a comma");
        }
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

impl Evidence {
    fn of(table: &Table, times: &[usize]) -> Self {
        let mut evidence = Self::default();
        for column in 0..table.columns.len() {
            let is_time = times.contains(&column);
            // A part number or a steel grade such as 1.4301 is no decimal.
            let is_code = matches!(
                table.heading(column).role,
                Role::Part | Role::Index | Role::Note | Role::Step | Role::Blank | Role::Other
            );
            let typed = table.cells(column).filter(|cell| cell.kind == Kind::Typed);
            for cell in typed.take(if is_code && !is_time { 0 } else { usize::MAX }) {
                match number::parse(cell.text, '.', None).map(|value| value.hint) {
                    Some(Hint::Shows('.')) => evidence.point = true,
                    Some(Hint::Shows(_)) => evidence.comma = true,
                    Some(Hint::Open(_)) => evidence.has_padded |= cell.text.ends_with('0'),
                    _ => evidence.has_whole |= is_time,
                }
            }
        }
        evidence
    }
}

fn no_time(field: Field, subject: &str) -> Error {
    let fault = match field.kind {
        Kind::Empty => "is blank".into(),
        _ => format!("is {:?}, which is not a time", brief(field.text)),
    };
    Error::new(format!("{subject} {fault}")).with_help(
        "write a time such as 90, 1.5 min or 1:30; 0 means no processing. \
         If the column is no machine, name those that are with --machines",
    )
}

fn ambiguous(text: &str, subject: &str) -> Error {
    Error::new(format!(
        "{subject} is {text}, which is ambiguous: its mark may stand for decimals or for thousands"
    ))
    .with_help("say which is the decimal mark, with --decimal . or --decimal ,")
}

/// Whole numbers in the ratio of these amounts: the amounts themselves, if they are whole.
pub(super) fn whole_quantities(amounts: &[i128]) -> Result<Vec<u64>> {
    let ticks = amounts.iter().map(|amount| (amount + TICK / 2) / TICK);
    let step = ticks.clone().fold(ONE / TICK, |step, ticks| step.gcd(&ticks));
    let whole = |ticks: i128| {
        u64::try_from(ticks / step).map_err(|_| Error::new("a quantity is too large"))
    };
    ticks.map(whole).collect()
}
