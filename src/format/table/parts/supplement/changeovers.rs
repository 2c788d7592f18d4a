//! Changeover times: a list of `machine,from,to,time`, or a square of part names for each machine.

use rustc_hash::FxHashMap;

use super::times;
use crate::cell::{Cell, Changeover};
use crate::format::csv_text::without_guard;
use crate::format::table::grid::Grid;
use crate::format::table::parts::heading::Heading;
use crate::format::table::parts::steps::unknown_unit;
use crate::format::table::parts::table::Table;
use crate::format::table::parts::values::Values;
use crate::format::table::report::{Report, brief, listed, position_of};
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, Time, limits};

/// Adds the changeovers in a grid to the cell, or returns `None` if it holds neither form.
pub(super) fn read(
    grid: &Grid,
    cell: &Cell,
    decimal: Option<char>,
    report: &mut Report,
) -> Option<Result<Cell>> {
    let mut rules = Rules::new(cell, &report.unwanted);
    let rows = 0..grid.height();
    let list = rows.clone().find_map(|row| Some((row, List::under(grid, row)?)));
    let squares: Vec<usize> = rows.filter(|&row| rules.heads_square(grid, row)).collect();
    let header = list.as_ref().map(|list| list.0).or(squares.first().copied())?;
    let body = header + 1..grid.height();
    Some(times::table(grid, cell, Some(header), body, Meaning::Setup, report).and_then(|table| {
        let times =
            list.as_ref().map_or_else(|| (1..grid.width()).collect(), |list| vec![list.1.time]);
        let mut values = Values::new(&table, &times, decimal);
        match list {
            Some((_, list)) => list.read(&table, &mut values, &mut rules)?,
            None => read_squares(&table, &squares, &mut values, &mut rules, report)?,
        }
        if rules.found.is_empty() {
            report.warn("the table of changeovers has none for this cell");
            return Ok(cell.clone());
        }
        let builder = times::reopen(cell.clone(), values, "changeover", report);
        rules.found.into_iter().fold(builder, |builder, rule| builder.changeover(rule)).build()
    }))
}

/// Whether a row heads a list with all four columns.
pub(super) fn heads_full_list(grid: &Grid, row: usize) -> bool {
    List::under(grid, row).is_some_and(|list| list.machine.and(list.from).and(list.to).is_some())
}

/// The changeovers as they are found.
struct Rules<'a> {
    cell: &'a Cell,
    /// Each part by its name, and by the words of that. One of quantity 0 has `None`.
    parts: FxHashMap<String, Option<&'a str>>,
    found: Vec<Changeover>,
}

impl<'a> Rules<'a> {
    fn new(cell: &'a Cell, unwanted: &[String]) -> Self {
        let wanted = cell.parts().iter().map(|part| (part.name(), Some(part.name())));
        let all = unwanted.iter().map(|name| (name.as_str(), None)).chain(wanted);
        let worded = all.clone().map(|(name, part)| (words::split(name).join(" "), part));
        let worded = worded.filter(|(words, _)| !words.is_empty());
        let parts = worded.chain(all.map(|(name, part)| (name.to_owned(), part))).collect();
        Self { cell, parts, found: Vec::new() }
    }

    fn part(&self, name: &str) -> Option<Option<&'a str>> {
        let name = without_guard(name);
        self.parts.get(name).or_else(|| self.parts.get(&words::split(name).join(" "))).copied()
    }

    /// Whether a row is the names of parts, over a row that starts with one.
    fn heads_square(&self, grid: &Grid, row: usize) -> bool {
        let is_part = |name| self.part(name).is_some();
        let names =
            grid.cells(row).filter(|&(column, field)| column > 0 && is_part(field.text)).count();
        let starts_with_part = |row| row < grid.height() && is_part(grid.get(row, 0).text);
        // Times may happen to be the numbers that parts are known by.
        let is_plain = grid.numbers(row) == 0 || names + 1 >= grid.filled(row) && names > 1;
        names > 0
            && is_plain
            && !starts_with_part(row)
            && (row + 1..grid.height()).take(grid.filled(row)).any(starts_with_part)
    }

    /// Adds a rule for each of `machines`. A part of `None` is any.
    fn add(
        &mut self,
        machines: &[&str],
        from: Option<&str>,
        to: Option<&str>,
        time: Time,
    ) -> Result<()> {
        for &machine in machines {
            let rule = from.into_iter().fold(Changeover::new(machine, time), Changeover::from);
            self.found.push(to.into_iter().fold(rule, Changeover::to));
        }
        limits::check("changeovers", self.found.len(), limits::CHANGEOVERS)
    }

    fn machines(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.cell.machines().iter().map(String::as_str)
    }
}

/// The columns of a list.
struct List {
    machine: Option<usize>,
    from: Option<usize>,
    to: Option<usize>,
    time: usize,
}

impl List {
    /// The columns, if `row` heads a list.
    fn under(grid: &Grid, row: usize) -> Option<Self> {
        let find = |test: &dyn Fn(&str) -> bool| {
            grid.cells(row).find(|(_, field)| test(field.text)).map(|cell| cell.0)
        };
        let called = |names: [&str; 3]| {
            find(&|text| {
                words::split(text).first().is_some_and(|word| names.contains(&word.as_str()))
            })
        };
        if grid.numbers(row) > 0 {
            return None;
        }
        let (from, to) = (called(["from", "previous", "von"]), called(["to", "next", "nach"]));
        let is_time = |text: &str| {
            matches!(Heading::new(text).meaning, Meaning::Time | Meaning::Setup)
                || text.len() > 1 && Unit::stated(text).is_some()
        };
        let (time, machine) =
            (find(&is_time)?, find(&|text| Heading::new(text).meaning == Meaning::Machine));
        // The corner of a square may say `from` or `machine` as well.
        let to = to.or_else(|| find(&|text| Heading::new(text).meaning == Meaning::Part));
        let heading = Heading::new(grid.get(row, time).text);
        let is_plain = heading.meaning == Meaning::Setup || words::split(&heading.name).len() < 2;
        let is_list = machine.is_some() && is_plain || from.is_some() && to.is_some();
        is_list.then_some(Self { machine, from, to, time })
    }

    fn read(&self, table: &Table, values: &mut Values, rules: &mut Rules) -> Result<()> {
        let is_any = |name: &str| {
            name.is_empty() || ["*", "-", "any", "all"].contains(&&*name.to_lowercase())
        };
        let is_unit = |&column: &usize| {
            words::split(&table.heading(column).name).iter().any(|word| word == "unit")
        };
        let units = (0..table.columns.len()).find(is_unit);
        let parts = rules.cell.parts().iter().map(|part| part.name());
        let mut machines: Vec<&str> = rules.machines().collect();
        for &record in &table.records {
            let text =
                |column: Option<usize>| column.map_or("", |column| table.get(record, column).text);
            let point =
                |error, column: Option<usize>| table.point(error, record, column.unwrap_or(0));
            let part = |column| match rules.part(text(column)) {
                Some(part) => Ok(part.map(Some)),
                None if is_any(text(column)) => Ok(Some(None)),
                None => Err(point(unknown("part", text(column), parts.clone()), column)),
            };
            let (from, to) = (part(self.from)?, part(self.to)?);
            // A blank is the machine above, as in a merged cell.
            let name = without_guard(text(self.machine));
            match (name, position_of(name, rules.machines())) {
                (_, Some(at)) => machines = vec![&rules.cell.machines()[at]],
                ("", _) => {}
                (name, _) if is_any(name) => machines = rules.machines().collect(),
                (name, _) => {
                    return Err(point(unknown("machine", name, rules.machines()), self.machine));
                }
            }
            let unit = match text(units) {
                "" => {
                    table.heading(self.time).unit.or(Unit::stated(&table.heading(self.time).text))
                }
                unit => Some(Unit::stated(unit).ok_or_else(|| point(unknown_unit(unit), units))?),
            };
            if let Some(aside) = table.heading(self.time).aside.as_ref().filter(|_| unit.is_none())
            {
                return Err(table.point_at_heading(unknown_unit(aside), self.time));
            }
            let time = values.time(record, self.time, unit, &|| "this changeover's time".into())?;
            if let Some((from, to)) = from.zip(to) {
                rules.add(&machines, from, to, time)?;
            }
        }
        Ok(())
    }
}

fn unknown<'a>(noun: &str, name: &str, known: impl Iterator<Item = &'a str> + Clone) -> Error {
    let cause =
        format!("no {noun} is named {:?}; the cell has {}", brief(name), listed(known.clone()));
    Error::new(cause).suggest(name, known)
}

/// Reads the squares under the rows `headers`, each from its row's part to its column's.
fn read_squares(
    table: &Table,
    headers: &[usize],
    values: &mut Values,
    rules: &mut Rules,
    report: &mut Report,
) -> Result<()> {
    let grid = table.grid;
    let mut strangers = Vec::new();
    for (at, &header) in headers.iter().enumerate() {
        let title = header
            .checked_sub(1)
            .filter(|&row| grid.numbers(row) == 0)
            .map(|row| grid.first_text(row));
        let labels = [Some(grid.get(header, 0).text), title, grid.sheet()];
        let named = labels.into_iter().flatten().find_map(|label| {
            let label = words::split(label);
            let is_in = |name: &&str| {
                let name = words::split(name);
                !name.is_empty() && label.windows(name.len()).any(|words| words == name)
            };
            rules.machines().filter(is_in).max_by_key(|name| name.len())
        });
        let machines: Vec<&str> =
            named.map_or_else(|| rules.machines().collect(), |name| vec![name]);
        if machines.len() > 1 {
            let cause = format!("the changeovers under {} name no machine", grid.row_name(header));
            if headers.len() > 1 {
                let error = Error::new(cause).with_help("put its name in the corner");
                return Err(grid.point(error, header, 0));
            }
            report.warn(format!("{cause}, and were given to every one; put a machine's name in the corner to give them to that alone"));
        }
        let unit = Heading::new(grid.get(header, 0).text).unit;
        let rows = header + 1..headers.get(at + 1).copied().unwrap_or(grid.height());
        for record in rows.filter(|&row| grid.filled(row) > 1) {
            for (column, to) in grid.cells(header).filter(|&(column, _)| column > 0) {
                let (names, text) =
                    ([grid.get(record, 0).text, to.text], grid.get(record, column).text);
                let parts = names.map(|name| rules.part(name));
                for (name, _) in names.into_iter().zip(parts).filter(|(_, part)| part.is_none()) {
                    strangers.extend(
                        (strangers.len() < 20 && !strangers.contains(&name)).then_some(name),
                    );
                }
                let [Some(Some(from)), Some(Some(to))] = parts else { continue };
                let is_none = words::is_skip(text)
                    || from == to
                        && (text.is_empty()
                            || words::is_placeholder(text)
                            || table.size(record, column) == Some(0.0));
                if !is_none {
                    let subject =
                        || format!("the changeover from {:?} to {:?}", brief(from), brief(to));
                    let help = "write a time, or 0 or - if there is none";
                    let time = values.time(record, column, unit, &subject);
                    let time =
                        time.map_err(|e| if text.is_empty() { e.with_help(help) } else { e })?;
                    rules.add(&machines, Some(from), Some(to), time)?;
                }
            }
        }
    }
    if !strangers.is_empty() {
        report.warn(format!(
            "the changeovers of {} were left out, since the cell has no such part",
            listed(strangers)
        ));
    }
    Ok(())
}
