//! Flow-shop benchmarks: a line `n m`, then a matrix either way up or pairs of machine and time.

use std::ops::Range;

use super::decimal::UNUSED_MARK;
use super::table::row_name;
use super::{Draft, job_shop, pick, pick_machines};
use crate::format::ReadOptions;
use crate::format::table::grid::{Grid, Origin};
use crate::format::table::number::{self, Hint, TICK};
use crate::format::table::report::{Report, brief};
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, Time, limits};

/// One problem of a file.
struct Problem {
    /// The row that gives the size.
    head: usize,
    parts: usize,
    machines: usize,
    /// Whether it has Taillard's caption, under which a row is a machine.
    is_captioned: bool,
    body: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    RowAPart,
    /// As `RowAPart`, after the part's number.
    Numbered,
    RowAMachine,
    /// For each part, each machine's number and then its time.
    Pairs,
}

/// Reads the grid if it is a benchmark.
pub(super) fn read(
    grid: &Grid,
    options: &ReadOptions,
    report: &mut Report,
) -> Option<Result<Draft>> {
    let first =
        (0..grid.height()).find(|&row| size(grid, row).is_some() || is_numbers(grid, row))?;
    let has_table_above = (0..first).any(|row| {
        2 * grid.numbers(row) > grid.filled(row) && !grid.first_text(row).starts_with('#')
    });
    let problem =
        Problem::at(grid, first).filter(|problem| !has_table_above && problem.is_no_table(grid))?;
    let mut problems = vec![problem];
    let mut row = problems[0].body.end;
    while row < grid.height() {
        match Problem::at(grid, row) {
            Some(problem) => {
                row = problem.body.end;
                problems.push(problem);
            }
            None => row += 1,
        }
    }
    Some(pick(options.instance, problems.len(), "problem", report).and_then(|at| {
        let end = problems.get(at + 1).map_or(grid.height(), |next| next.head);
        problems[at].read(grid, end, options, report)
    }))
}

fn tokens(grid: &Grid, row: usize) -> impl Iterator<Item = &str> + Clone {
    grid.cells(row).flat_map(|(_, cell)| cell.text.split_ascii_whitespace())
}

fn is_number(token: &str) -> bool {
    token.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
}

fn starts_with_number(grid: &Grid, row: usize) -> bool {
    is_number(grid.first_text(row))
}

fn is_numbers(grid: &Grid, row: usize) -> bool {
    tokens(grid, row).all(is_number)
}

/// The parts and machines that a row starts with, or that it and the next give; and the row after.
fn size(grid: &Grid, row: usize) -> Option<(usize, usize, usize)> {
    // The seeds and the bounds may follow.
    const MOST_TOKENS: usize = 6;
    let count = |token: &str| {
        let is_count = token.bytes().all(|byte| byte.is_ascii_digit());
        Some(token.parse().unwrap_or(usize::MAX)).filter(|&count| is_count && count > 0)
    };
    let width =
        |row| if row < grid.height() { tokens(grid, row).take(MOST_TOKENS + 1).count() } else { 0 };
    let parts = count(tokens(grid, row).next()?)?;
    match width(row) {
        1 if width(row + 1) == 1 && width(row + 2) > 1 => {
            Some((parts, count(grid.first_text(row + 1))?, row + 2))
        }
        2..=MOST_TOKENS => Some((parts, count(tokens(grid, row).nth(1)?)?, row + 1)),
        _ => None,
    }
}

impl Problem {
    /// The problem whose size is in row `head`.
    fn at(grid: &Grid, head: usize) -> Option<Self> {
        let (parts, machines, next) = size(grid, head)?;
        let is_captioned = next < grid.height()
            && grid.numbers(next) == 0
            && words::any(&grid.excerpt(next), Meaning::Time);
        let start = next + usize::from(is_captioned);
        let rows = (start..grid.height()).take_while(|&row| starts_with_number(grid, row));
        let mut problem = Self { head, parts, machines, is_captioned, body: start..start };
        let width = rows.clone().next().map_or(0, |row| tokens(grid, row).count());
        // The next problem may follow at once; a short last row is this one's, and a fault.
        let wanted = if width == parts { machines } else { parts };
        let is_own = |&(at, row): &(usize, usize)| {
            let count = tokens(grid, row).count();
            at < wanted
                || count == width && !(width == 2 && grid.follows_gap(row))
                || is_captioned && width < parts
        };
        problem.body.end += rows.enumerate().take_while(is_own).count();
        (width > 0 || is_captioned).then_some(problem)
    }

    /// Whether the row with the size cannot be the first row of a plain table instead.
    fn is_no_table(&self, grid: &Grid) -> bool {
        let above = self.head.checked_sub(1).map(|row| grid.excerpt(row).to_lowercase());
        let says_size =
            above.as_ref().is_some_and(|text| text.contains("jobs") && text.contains("machines"));
        if says_size || self.is_captioned && self.shape(grid).is_some() {
            return true;
        }
        let count = |row| tokens(grid, row).take_while(|token| is_number(token)).count();
        let (own, below) = (count(self.head), count(self.body.start.min(grid.height() - 1)));
        let is_headed = self.head > 0
            && grid.filled(self.head - 1) >= below.max(2)
            && !grid.first_text(self.head - 1).starts_with('#');
        let is_spaced = grid.origin == Origin::Text(' ');
        match self.shape(grid) {
            Some(_) if own == below => {
                is_spaced && !is_headed && own == 2 && tokens(grid, self.head).count() == 2
            }
            Some(_) => is_spaced || !is_headed,
            None => {
                own == 2 && below != 2 && !is_headed && (is_spaced || grid.length(self.head) == 2)
            }
        }
    }

    fn shape(&self, grid: &Grid) -> Option<Shape> {
        let (n, m) = (self.parts, self.machines);
        let widths: Vec<usize> = self.body.clone().map(|row| tokens(grid, row).count()).collect();
        let is = |rows: usize, width: Option<usize>| {
            widths.len() == rows && widths.iter().all(|&w| Some(w) == width)
        };
        let total = Some(widths.iter().sum());
        let numbers = self
            .body
            .clone()
            .map(|row| tokens(grid, row).next().and_then(|t| t.parse::<usize>().ok()));
        let is_numbered = |from| numbers.clone().eq((from..).map(Some).take(widths.len()));
        if is(m, Some(n)) && self.is_captioned {
            Some(Shape::RowAMachine)
        } else if is(n, Some(m)) {
            Some(Shape::RowAPart)
        } else if is(m, Some(n)) || self.is_captioned && total == n.checked_mul(m) {
            Some(Shape::RowAMachine)
        } else if is(n, m.checked_add(1)) && (is_numbered(1) || n > 1 && is_numbered(0)) {
            Some(Shape::Numbered)
        } else {
            is(n, m.checked_mul(2)).then_some(Shape::Pairs)
        }
    }

    /// Reads the problem. The next one starts at row `end`.
    fn read(
        &self,
        grid: &Grid,
        end: usize,
        options: &ReadOptions,
        report: &mut Report,
    ) -> Result<Draft> {
        let (n, m) = (self.parts, self.machines);
        let at_head = |error| grid.point(error, self.head, 0);
        let mut shape = self.shape(grid).ok_or_else(|| self.misfit(grid))?;
        limits::check("machines", m, limits::MACHINES).map_err(at_head)?;
        if shape == Shape::RowAPart && n == m {
            if options.machines_as_rows {
                shape = Shape::RowAMachine;
            } else if n > 1 {
                report.warn("the matrix is square, and each row was read as a part; if the rows are machines, say so with --machines-as-rows");
            }
        } else if shape == Shape::RowAPart && m == 2 {
            report.warn(format!(
                "{} was read as the numbers of parts and machines",
                grid.row_name(self.head)
            ));
        }
        if options.machines_as_rows && shape != Shape::RowAMachine {
            let cause = format!(
                "--machines-as-rows does not fit: there is a row for each of the {n} parts"
            );
            return Err(at_head(Error::new(cause)));
        }
        self.check_rest(grid, end, report)?;

        let cells =
            self.body.clone().flat_map(|row| tokens(grid, row).map(move |token| (row, token)));
        let cells: Vec<(usize, &str)> = cells.collect();
        let mut names: Vec<String> = (1..=m).map(|number| format!("M{number}")).collect();
        if shape == Shape::Pairs {
            names = route(grid, &cells, m)?;
        }
        let picked = match &options.machines {
            Some(wanted) => pick_machines(wanted, &names, report)?,
            None => (0..m).collect(),
        };
        let mut draft =
            Draft::new(picked.iter().map(|&at| names[at].clone()).collect(), n).map_err(at_head)?;
        for part in 0..n {
            let name = format!("P{}", part + 1);
            let times = picked.iter().map(|&machine| {
                let (row, token) = cells[match shape {
                    Shape::RowAPart => part * m + machine,
                    Shape::Numbered => part * (m + 1) + 1 + machine,
                    Shape::RowAMachine => machine * n + part,
                    Shape::Pairs => 2 * (part * m + machine) + 1,
                }];
                let subject =
                    || format!("the time of part {name:?} on machine {:?}", names[machine]);
                time(token, options.decimal, subject).map_err(|error| grid.point(error, row, 0))
            });
            let times = times.collect::<Result<_>>()?;
            draft.push(name, None, times);
        }
        if options.decimal.is_some() && !cells.iter().any(|(_, token)| token.contains(['.', ','])) {
            report.warn(UNUSED_MARK);
        }
        Ok(draft)
    }

    fn misfit(&self, grid: &Grid) -> Error {
        let width = |row| tokens(grid, row).count();
        let (n, m, rows) = (self.parts, self.machines, self.body.len());
        let first = self.body.clone().next().map_or(0, width);
        let stated = format!("{} gives {n} parts and {m} machines", grid.row_name(self.head));
        let (cause, row) = match self.body.clone().find(|&row| width(row) != first) {
            Some(row) => {
                (format!("this row has {} numbers and the first has {first}", width(row)), row)
            }
            None => (format!("{rows} rows of {first} numbers follow"), self.head),
        };
        let error = Error::new(format!("{stated}, but {cause}"))
            .with_help("correct the size or the times; a plain table needs no size");
        grid.point(error, row, 0)
    }

    /// Accounts for the rows between the times and row `end`.
    fn check_rest(&self, grid: &Grid, end: usize, report: &mut Report) -> Result<()> {
        let rest = self.body.end..end;
        if let Some(row) =
            rest.clone().next().filter(|&row| words::only(&grid.excerpt(row), &[Meaning::Machine]))
        {
            let error =
                Error::new("each part has its own list of machines: this is a job-shop route")
                    .with_help(super::FLOW_SHOP_HELP);
            return Err(grid.point(error, row, 0));
        }
        for row in rest.filter(|&row| starts_with_number(grid, row)) {
            report.leave_out(row_name(grid, row), "after the times");
        }
        Ok(())
    }
}

fn time(token: &str, decimal: Option<char>, subject: impl Fn() -> String) -> Result<Time> {
    let fault =
        |what: &str| Error::new(format!("{} is {:?}, which {what}", subject(), brief(token)));
    let value =
        number::parse(token, decimal.unwrap_or('.'), None).filter(|value| !value.is_duration);
    let time = match (value.map(|value| (value.hint, value.amount)), decimal) {
        (None, _) => return Err(fault("is not a number")),
        (Some((Hint::Open(','), _)), None) => {
            return Err(fault("needs --decimal . or --decimal ,"));
        }
        (Some((Hint::Shows(mark), _)), Some(given)) if mark != given => {
            return Err(fault("does not fit --decimal"));
        }
        (Some((_, amount)), _) if amount % TICK != 0 => {
            return Err(fault("has more than six decimal places"));
        }
        (Some((_, amount)), _) => Time::from_ticks(amount / TICK),
    };
    limits::check_time(time, subject).map(|()| time)
}

/// The machines' names in the one order that all parts visit them in.
fn route(grid: &Grid, cells: &[(usize, &str)], machines: usize) -> Result<Vec<String>> {
    let routes = cells
        .chunks(2 * machines)
        .map(|part| (part[0].0, part.iter().step_by(2).map(|cell| cell.1)));
    let first: Vec<&str> = cells[..2 * machines].iter().step_by(2).map(|cell| cell.1).collect();
    let numbers: Vec<usize> = first.iter().filter_map(|token| token.parse().ok()).collect();
    let base = usize::from(!numbers.contains(&0));
    if !(base..base + machines).all(|number| numbers.contains(&number)) {
        let cause = format!(
            "this row has {} numbers, but they are not a machine and a time for each of {machines} machines",
            2 * machines
        );
        return Err(grid.point(Error::new(cause), cells[0].0, 0));
    }
    for ((row, own), part) in routes.zip(1..) {
        if !own.clone().eq(first.iter().copied()) {
            let own = own.map(brief).collect::<Vec<_>>().join(", ");
            return Err(grid.point(
                job_shop(&format!("P{part}"), &own, "P1", &first.join(", ")),
                row,
                0,
            ));
        }
    }
    Ok(numbers.iter().map(|number| format!("M{}", number + 1 - base)).collect())
}
