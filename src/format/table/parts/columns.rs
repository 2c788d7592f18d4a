//! The columns that are read, and what their machines are called.

use super::evidence::{self, Axis, Line, Sign};
use super::heading::Heading;
use super::survey::Survey;
use super::table::{Table, whole_number};
use super::values::size;
use crate::format::ReadOptions;
use crate::format::table::grid::Origin;
use crate::format::table::number::{self, ONE};
use crate::format::table::report::{Report, listed, quantity_option};
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, limits};

pub(super) const PICK_HELP: &str = "name the machines' columns with `machines=A,B,C`";
/// Records that are enough to tell what a column is by.
pub(super) const SAMPLE: usize = 100;

/// The columns in use, as positions in the table.
#[derive(Default)]
pub(super) struct Columns {
    pub(super) name: Option<usize>,
    pub(super) quantity: Option<usize>,
    /// The column that gives each record's unit of time.
    pub(super) unit: Option<usize>,
    pub(super) times: Vec<usize>,
    /// For each column of times, those of its longest stays and of its changeovers.
    pub(super) longest: Vec<Option<usize>>,
    pub(super) setups: Vec<Option<usize>>,
    /// The columns that the evidence has left out.
    pub(super) odd: Vec<usize>,
}

impl Columns {
    /// The columns of a table with a record for each part.
    pub(super) fn wide(
        survey: &Survey,
        options: &ReadOptions,
        report: &mut Report,
    ) -> Result<Self> {
        let table = survey.table;
        let picked = options.machines.as_deref().map(|names| pick(survey, names)).transpose()?;
        let is_free = |c: usize| picked.as_ref().is_none_or(|picked| !picked.contains(&c));
        let given = options.quantity.as_deref();
        let given_column =
            given.map(|name| survey.pick("quantity", name, &survey.headings())).transpose()?;
        let unit = survey.unit(|c| is_free(c) && survey.meaning(c) != Meaning::Part);
        let name = survey.name(|c| is_free(c) && ![unit, given_column].contains(&Some(c)));
        let output =
            survey.all().filter(|&c| given.is_none() && is_free(c)).find(|&c| is_output(survey, c));
        if let Some(name) = output.map(|column| table.column_name(column)) {
            let option = quantity_option(&name);
            report.warn(format!("{name:?} follows from the times, so it was left out; if it is the quantity, say so with {option}"));
        }
        let quantity =
            survey.quantity(given, |c| is_free(c) && ![name, output].contains(&Some(c)), report)?;
        if let Some(column) = quantity.filter(|&column| !is_free(column)) {
            return Err(Error::new(format!(
                "both `machines` and `quantity` name {:?}",
                table.column_name(column)
            )));
        }
        let mut columns = Self { name, quantity, unit, ..Self::default() };
        let mut times = picked.clone().unwrap_or_else(|| survey.candidates(|c| !columns.has(c)));
        // Each machine may have a column of longest stays, and a few columns may be odd.
        if picked.is_none() && times.len() as u64 <= 3 * limits::MACHINES {
            if !times.iter().all(|&column| is_longest(table.heading(column))) {
                times.retain(|&column| !is_longest(table.heading(column)));
            }
            columns.weigh(survey, &mut times, report);
        }
        limits::check("machines", times.len(), limits::MACHINES).map_err(|error| {
            error.with_help("if the columns are parts, say so with `machines_as_rows`")
        })?;
        if times.is_empty() {
            let names: Vec<String> = survey.all().map(|c| table.column_name(c)).collect();
            let among = listed(names.iter().map(String::as_str));
            let error = Error::new(format!("no machine's times are among {among}"));
            return Err(table.point_at_heading(error.with_help(PICK_HELP), 0));
        }
        columns.longest = companions(table, &times, is_longest);
        columns.setups = companions(table, &times, |heading| heading.meaning == Meaning::Setup);
        columns.times = times;
        Ok(columns)
    }

    pub(super) fn has(&self, column: usize) -> bool {
        let companions = self.longest.iter().chain(&self.setups);
        [self.name, self.quantity, self.unit].iter().chain(companions).any(|&c| c == Some(column))
            || self.times.contains(&column)
    }

    /// Drops those of the `times` that the evidence is against, and tells of each doubt.
    fn weigh(&mut self, survey: &Survey, times: &mut Vec<usize>, report: &mut Report) {
        let table = survey.table;
        if times.len() > 1
            && Some(times[0]) < self.name
            && survey.records > 1
            && table.is_counter(times[0])
        {
            times.remove(0);
        }
        let limited = companions(table, times, is_longest);
        let mut sources = Vec::new();
        let mut lines: Vec<Line> = times
            .iter()
            .zip(limited)
            .map(|(&column, max)| line(table, column, max.is_some(), &mut sources))
            .collect();
        // Where no column has a name, one heading such as `times` stands for them all.
        if lines.iter().all(|line| line.label.meaning != Meaning::Unknown) {
            lines.iter_mut().for_each(|line| line.label = Heading::new(""));
        }
        for (&column, doubt) in times.iter().zip(evidence::weigh(&lines, Axis::Machines)) {
            let Some(doubt) = doubt else { continue };
            let is_odd = doubt.is_odd && survey.meaning(column) != Meaning::Blank;
            let are_codes = || table.cells(column).all(|cell| whole_number(cell.text).is_some());
            let is_first = (0..column).all(|before| survey.filled(before) == 0);
            let (outcome, case) = if !is_odd {
                ("was read as a machine all the same", "none")
            } else if self.name.is_none() && is_first && are_codes() && survey.is_distinct(column) {
                self.name = Some(column);
                ("so it was read as the parts' names", "a machine")
            } else {
                ("so it was left out", "a machine")
            };
            let (name, reasons) = (table.column_name(column), doubt.reasons);
            let mut warning = format!(
                "{name:?} {reasons}, {}{outcome}; if it is {case}, {PICK_HELP}",
                if is_odd { "" } else { "but " }
            );
            if self.quantity.is_none() && survey.meaning(column) == Meaning::Unknown {
                warning +=
                    &format!("; if it is the quantity, say so with {}", quantity_option(&name));
            }
            report.warn(warning);
            self.odd.extend(is_odd.then_some(column));
        }
        times.retain(|column| !self.odd.contains(column));
    }
}

/// The evidence about a column. Unless it follows from the `sources` before it, it joins them.
fn line(table: &Table, column: usize, has_longest: bool, sources: &mut Vec<usize>) -> Line {
    let mut label = table.heading(column).clone();
    let cells = table.cells(column).take(SAMPLE);
    let mark = if table.grid.origin == Origin::Text(';') { ',' } else { '.' };
    let values = cells.clone().filter_map(|cell| number::parse(cell.text, mark, None));
    let numbers: Vec<f64> = values.clone().map(|value| value.amount as f64 / ONE as f64).collect();
    let has_unit = cells.clone().any(|cell| cell.kind.is_duration())
        || values.clone().any(|value| value.is_duration);
    label.unit = label.unit.or(has_unit.then_some(Unit::SECOND));
    let counts_up = numbers.len() > 2 && table.is_counter(column);
    let is_telling = numbers.len() > 1 || words::any(&label.name, Meaning::Time);
    let is_known = has_longest || words::names_machine(&label.name);
    let is_derived = is_telling && follows_from(table, column, sources);
    sources.extend((!is_derived).then_some(column));
    let signs: [(bool, Sign); 3] = [
        (counts_up, (2, "counts up")),
        // Only a machine's name outweighs this.
        (is_derived, (if is_known { 4 } else { 6 }, "follows from the columns before it")),
        (
            numbers.is_empty() && cells.clone().any(|cell| words::is_skip(cell.text)),
            (2, "has no times"),
        ),
    ];
    let signs = signs.into_iter().filter_map(|(holds, sign)| holds.then_some(sign)).collect();
    Line { is_known, label, numbers, signs }
}

/// Whether a column such as `parts/h` is what each part's slowest machine makes, and so no demand.
fn is_output(survey: &Survey, column: usize) -> bool {
    let table = survey.table;
    if survey.meaning(column) != Meaning::LooseCount
        || !table.heading(column).unit.is_some_and(Unit::is_rate)
    {
        return false;
    }
    let times = survey.candidates(|other| other != column);
    let pairs = table.records.iter().take(SAMPLE).filter_map(|&record| {
        let slowest =
            times.iter().filter_map(|&time| size(table.get(record, time))).reduce(f64::max)?;
        Some((size(table.get(record, column))?, slowest))
    });
    let pairs: Vec<(f64, f64)> = pairs.collect();
    let is_even = |of: fn(&(f64, f64)) -> f64| {
        pairs.iter().all(|pair| (of(pair) / of(&pairs[0]) - 1.0).abs() < 0.05)
    };
    is_even(|(rate, slowest)| rate * slowest) && !is_even(|pair| pair.0)
}

/// Whether a column is the sum or the greatest of several that end the list of `others`.
pub(super) fn follows_from(table: &Table, column: usize, others: &[usize]) -> bool {
    let records = table.records.iter().take(SAMPLE);
    let mut rows: Vec<_> = records
        .filter_map(|&record| Some((record, size(table.get(record, column))?, 0.0, 0.0)))
        .collect();
    let is_near = |a: f64, b: f64| (a - b).abs() < 0.001;
    for (&other, count) in others.iter().rev().zip(1..) {
        let mut is_copy = true;
        for (record, own, sum, most) in &mut rows {
            let time = size(table.get(*record, other)).unwrap_or(0.0);
            (*sum, *most, is_copy) = (*sum + time, time.max(*most), is_copy && is_near(time, *own));
        }
        // A twin equals its sibling, and so may well equal the greatest.
        if is_copy || rows.iter().all(|&(_, own, _, most)| most > own) {
            return false;
        }
        if count > 1
            && (rows.iter().all(|row| is_near(row.1, row.2))
                || rows.iter().all(|row| is_near(row.1, row.3)))
        {
            return true;
        }
    }
    false
}

pub(super) fn is_longest(heading: &Heading) -> bool {
    words::split(&heading.name)
        .iter()
        .any(|word| matches!(word.as_str(), "max" | "maximum" | "longest"))
}

/// For each column of `times`, the one `of_kind` that has its machine's name, as `mill max` has.
fn companions(table: &Table, times: &[usize], of_kind: fn(&Heading) -> bool) -> Vec<Option<usize>> {
    use Meaning::*;
    let machine = |column: usize| {
        let mut words = words::split(&table.heading(column).name);
        words.retain(|word| {
            word.len() == 1
                || !matches!(words::meaning(word), Some(Setup | Extreme | Time | Filler))
        });
        words
    };
    let found = (0..table.columns.len()).filter(|&column| of_kind(table.heading(column)));
    let found: Vec<_> =
        found.take(limits::MACHINES as usize).map(|column| (column, machine(column))).collect();
    let companion = |&time: &usize| {
        let own = Some(machine(time)).filter(|_| !of_kind(table.heading(time)))?;
        found.iter().find(|(_, machine)| *machine == own).map(|&(column, _)| column)
    };
    times.iter().map(companion).collect()
}

/// What the machine of each of `columns` is called.
pub(super) fn machine_names(table: &Table, columns: &[usize]) -> Vec<String> {
    let is_unnamed =
        |&c: &usize| matches!(table.heading(c).meaning, Meaning::Blank | Meaning::Time);
    let has_blank = columns.iter().any(|&c| table.heading(c).name.is_empty());
    let are_numbered = has_blank && columns.iter().all(is_unnamed);
    let name = |(&column, number): (&usize, usize)| match table.heading(column).name.as_str() {
        name if name.is_empty() || are_numbered => format!("M{number}"),
        name => name.to_owned(),
    };
    columns.iter().zip(1..).map(name).collect()
}

/// What each column is called as a machine. Those with no heading are M1, M2 and so on.
pub(super) fn names_to_pick(survey: &Survey) -> Vec<String> {
    let mut names = survey.headings();
    let name = survey.name(|_| true);
    let times = survey.candidates(|column| Some(column) != name);
    for (name, &column) in machine_names(survey.table, &times).into_iter().zip(&times) {
        names[column] = name;
    }
    names
}

/// The columns that the user names.
fn pick(survey: &Survey, wanted: &[String]) -> Result<Vec<usize>> {
    limits::check("machines", wanted.len(), limits::MACHINES)?;
    let names = names_to_pick(survey);
    wanted.iter().map(|name| survey.pick("machines", name, &names)).collect()
}
