//! The columns that are read, and what their machines are called.

use super::evidence::{self, Axis, Doubt, Line};
use super::heading::Heading;
use super::survey::Survey;
use super::table::{Table, whole_number};
use crate::format::ReadOptions;
use crate::format::table::grid::Field;
use crate::format::table::number;
use crate::format::table::report::{Report, listed, quantity_help};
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
    /// The columns that give each record's unit of time: one for all times, or one after each.
    pub(super) units: Vec<usize>,
    pub(super) times: Vec<usize>,
    /// For each column of times, those of its longest stays and of its changeovers.
    pub(super) longest: Vec<Option<usize>>,
    pub(super) setups: Vec<Option<usize>>,
    /// The columns `input` and `output`, which have no times but may have a handling time.
    pub(super) ends: [Option<usize>; 2],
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
        let units = survey.units(|c| is_free(c) && survey.meaning(c) != Meaning::Part);
        let name = survey.name(|c| is_free(c) && !units.contains(&c) && Some(c) != given_column);
        let output = survey
            .all()
            .filter(|&c| given.is_none() && is_free(c))
            .take(3 * limits::MACHINES as usize)
            .find(|&c| is_output(survey, c));
        if let Some(name) = output.map(|column| table.column_name(column)) {
            let help = quantity_help(&name);
            report.warn(format!("{name:?} follows from the times, so it was left out; {help}"));
        }
        let quantity =
            survey.quantity(given, |c| is_free(c) && ![name, output].contains(&Some(c)), report)?;
        if let Some(column) = quantity.filter(|&column| !is_free(column)) {
            return Err(Error::new(format!(
                "both `machines` and `quantity` name {:?}",
                table.column_name(column)
            )));
        }
        let ends = ["input", "output"].map(|end| {
            survey
                .all()
                .find(|&c| survey.filled(c) == 0 && table.heading(c).name.eq_ignore_ascii_case(end))
        });
        let mut columns = Self { name, quantity, units, ends, ..Self::default() };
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
        let companions = self.longest.iter().chain(&self.setups).chain(&self.ends);
        [self.name, self.quantity].iter().chain(companions).any(|&c| c == Some(column))
            || self.times.contains(&column)
            || self.units.contains(&column)
    }

    /// Drops those of the `times` that the evidence is against, and tells of each doubt.
    fn weigh(&mut self, survey: &Survey, times: &mut Vec<usize>, report: &mut Report) {
        let table = survey.table;
        let is_index =
            |column| Some(column) < self.name && survey.records > 1 && table.is_counter(column);
        if times.len() > 1 && is_index(times[0]) {
            times.remove(0);
        }
        let lines = lines(table, times);
        for (&column, doubt) in times.iter().zip(evidence::weigh(&lines, Axis::Machines)) {
            let Some(Doubt { reasons, is_odd }) = doubt else { continue };
            let is_odd = is_odd && survey.meaning(column) != Meaning::Blank;
            let are_codes = table.cells(column).all(|cell| whole_number(cell.text).is_some());
            let is_first = (0..column).all(|before| survey.filled(before) == 0);
            let outcome = if !is_odd {
                "but was read as a machine; if it is none"
            } else if self.name.is_none() && is_first && are_codes && survey.is_distinct(column) {
                self.name = Some(column);
                "so it was read as the parts' names; if it is a machine"
            } else {
                "so it was left out; if it is a machine"
            };
            let name = table.column_name(column);
            let may_count = self.quantity.is_none() && survey.meaning(column) == Meaning::Unknown;
            let or_else =
                if may_count { format!("; {}", quantity_help(&name)) } else { String::new() };
            report.warn(format!("{name:?} {reasons}, {outcome}, {PICK_HELP}{or_else}"));
            self.odd.extend(is_odd.then_some(column));
        }
        times.retain(|column| !self.odd.contains(column));
    }
}

/// The evidence about each column of `times`.
fn lines(table: &Table, times: &[usize]) -> Vec<Line> {
    // Where no column has a name, one heading such as `times` stands for them all.
    let are_named = times.iter().any(|&column| table.heading(column).meaning == Meaning::Unknown);
    let mut underived: Vec<Vec<Option<f64>>> = Vec::new();
    let line = |(&column, longest): (&usize, Option<usize>)| {
        let mut label = if are_named { table.heading(column).clone() } else { Heading::new("") };
        let cells = table.cells(column).take(SAMPLE);
        let has_unit = |cell: Field| {
            cell.kind.is_duration()
                || number::parse(cell.text, '.', None).is_some_and(|value| value.is_duration)
        };
        label.unit = label.unit.or(cells.clone().any(has_unit).then_some(Unit::SECOND));
        let numbers = sample(table, column);
        let count = numbers.iter().flatten().count();
        let is_known = longest.is_some() || words::names_machine(&label.name);
        let is_derived = (count > 1 || words::any(&label.name, Meaning::Time))
            && evidence::sources(&numbers, underived.iter().rev()) > Some(1);
        underived.extend((!is_derived).then(|| numbers.clone()));
        let is_skipped = count == 0 && cells.clone().any(|cell| words::is_skip(cell.text));
        let signs = vec![
            (2 * i32::from(count > 2 && table.is_counter(column)), "counts up"),
            (2 * i32::from(is_skipped), "has no times"),
            (
                6 * i32::from(count > 0 && cells.clone().all(Field::is_percentage)),
                "holds percentages",
            ),
            // Only a machine's name outweighs this.
            (
                i32::from(is_derived) * if is_known { 4 } else { 6 },
                "follows from the columns before it",
            ),
        ];
        Line { label, numbers, is_known, signs }
    };
    times.iter().zip(companions(table, times, is_longest)).map(line).collect()
}

/// A column's first numbers, near enough to compare by.
pub(super) fn sample(table: &Table, column: usize) -> Vec<Option<f64>> {
    table.records.iter().take(SAMPLE).map(|&record| table.size(record, column)).collect()
}

/// Whether a column such as `parts/h` is what each part's slowest machine makes, and so no demand.
fn is_output(survey: &Survey, column: usize) -> bool {
    let (table, heading) = (survey.table, survey.table.heading(column));
    let is_rate =
        heading.unit.is_some_and(Unit::is_rate) || words::any(&heading.name, Meaning::Part);
    if heading.meaning != Meaning::LooseCount || !is_rate {
        return false;
    }
    let times = survey.candidates(|other| other != column);
    let slowest =
        |record| times.iter().filter_map(|&time| table.size(record, time)).reduce(f64::max);
    let pair = |&record: &usize| table.size(record, column).zip(slowest(record));
    let pairs: Vec<(f64, f64)> = table.records.iter().take(SAMPLE).filter_map(pair).collect();
    let is_even = |of: fn(&(f64, f64)) -> f64| {
        pairs.iter().all(|pair| (of(pair) / of(&pairs[0]) - 1.0).abs() < 0.05)
    };
    is_even(|(rate, slowest)| rate * slowest) && !is_even(|pair| pair.0)
}

pub(super) fn is_longest(heading: &Heading) -> bool {
    words::split(&heading.name)
        .iter()
        .any(|word| matches!(word.as_str(), "max" | "maximum" | "longest"))
}

/// For each column of `times`, the one `of_kind` that has its machine's name, as `mill max` has.
pub(super) fn companions(
    table: &Table,
    times: &[usize],
    of_kind: fn(&Heading) -> bool,
) -> Vec<Option<usize>> {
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
