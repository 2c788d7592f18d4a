//! Flow-shop benchmarks: a line `n m`, then a matrix either way up or pairs of machine and time.

mod row;

use std::ops::Range;

use super::decimal::UNUSED_MARK;
use super::draft::{Draft, ROUTE_HELP, fewer_parts, pick, pick_machines};
use crate::cell::Part;
use crate::format::ReadOptions;
use crate::format::table::grid::{Grid, Origin};
use crate::format::table::report::Report;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, limits};
use row::{is_number, is_numbers, route, size, starts_with_number, time, tokens};

const UNREAD_HELP: &str =
    "a flow shop has only a size and times; remove due dates, set-ups and the like";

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
    Some(problems(grid, problem).and_then(|problems| {
        let at = pick(options.instance, problems.len(), "problem", report)?;
        problems[at].read(grid, options, report)
    }))
}

/// The `first` problem and those after it. Every row of numbers must belong to one.
fn problems(grid: &Grid, first: Problem) -> Result<Vec<Problem>> {
    first.shape(grid).ok_or_else(|| first.misfit(grid))?;
    let mut row = first.body.end;
    let mut problems = vec![first];
    while row < grid.height() {
        let refuse = |cause: &str, help| Err(grid.point(Error::new(cause).with_help(help), row, 0));
        let numbers = tokens(grid, row).filter(|token| is_number(token)).count();
        if let Some(problem) =
            Problem::at(grid, row).filter(|problem| problem.shape(grid).is_some())
        {
            row = problem.body.end;
            problems.push(problem);
        } else if words::only(&grid.excerpt(row), &[Meaning::Machine]) {
            return refuse(
                "each part has its own list of machines: this is a job-shop route",
                ROUTE_HELP,
            );
        } else if is_numbers(grid, row) || numbers > 1 && 2 * numbers > tokens(grid, row).count() {
            return refuse("these numbers are neither a problem's size nor its times", UNREAD_HELP);
        } else {
            row += 1;
        }
    }
    Ok(problems)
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
                own == 2 && below != 2 && !is_headed && (is_spaced || grid.length(self.head) <= 2)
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

    fn read(&self, grid: &Grid, options: &ReadOptions, report: &mut Report) -> Result<Draft> {
        let (n, m) = (self.parts, self.machines);
        let at_head = |error| grid.point(error, self.head, 0);
        let shape = self.shape(grid).ok_or_else(|| self.misfit(grid))?;
        self.check_head(grid)?;
        if options.quantity.is_some() {
            return Err(Error::new("`quantity` picks a column, but a benchmark has no headings"));
        }
        let is_turned = options.machines_as_rows && shape != Shape::RowAMachine;
        let (parts, machines) = if is_turned { (m, n) } else { (n, m) };
        limits::check("machines", machines, limits::MACHINES).map_err(at_head)?;
        let size =
            format!("{} was read as the numbers of parts and machines", grid.row_name(self.head));
        match shape {
            _ if options.machines_as_rows => {}
            Shape::RowAMachine if n < m => report.warn(format!("{size}, so there are fewer parts ({n}) than machines ({m})")),
            _ if n < m => report.warn(fewer_parts(n, m)),
            Shape::RowAPart if n == m && n > 1 => report.warn("the matrix is square, and each row was read as a part; if the rows are machines, say so with `machines_as_rows`"),
            Shape::RowAPart if m == 2 => report.warn(size),
            _ => {}
        }

        let cells =
            self.body.clone().flat_map(|row| tokens(grid, row).map(move |token| (row, token)));
        let cells: Vec<(usize, &str)> = cells.collect();
        let mut names: Vec<String> = (1..=machines).map(|number| format!("M{number}")).collect();
        if shape == Shape::Pairs {
            let route = route(grid, &cells, m)?;
            names = if is_turned { names } else { route };
        }
        let picked = match &options.machines {
            Some(wanted) => pick_machines(wanted, &names, report)?,
            None => (0..machines).collect(),
        };
        let mut draft = Draft::new(picked.iter().map(|&at| names[at].clone()).collect(), parts)
            .map_err(at_head)?;
        for part in 0..parts {
            let name = format!("P{}", part + 1);
            let times = picked.iter().map(|&machine| {
                let (i, j) = if is_turned { (machine, part) } else { (part, machine) };
                let (row, token) = cells[match shape {
                    Shape::RowAPart => i * m + j,
                    Shape::Numbered => i * (m + 1) + 1 + j,
                    Shape::RowAMachine => j * n + i,
                    Shape::Pairs => 2 * (i * m + j) + 1,
                }];
                let subject =
                    || format!("the time of part {name:?} on machine {:?}", names[machine]);
                time(token, options.decimal, subject).map_err(|error| grid.point(error, row, 0))
            });
            let times = times.collect::<Result<Vec<_>>>()?;
            draft.parts.push(Part::new(name, times));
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

    /// Refuses numbers after the size, but for a seed and bounds: Taillard's three, or a long one.
    fn check_head(&self, grid: &Grid) -> Result<()> {
        let rest: Vec<&str> =
            tokens(grid, self.head).skip(2).take_while(|token| is_number(token)).collect();
        if matches!(rest[..], [] | [_, _, _]) || rest[0].len() > 4 {
            return Ok(());
        }
        let error =
            Error::new(format!("{} follows the size, and is neither a seed nor a time", rest[0]));
        Err(grid.point(error.with_help(UNREAD_HELP), self.head, 0))
    }
}
