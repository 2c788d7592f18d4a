//! What one row of a benchmark holds: a size, times, or a route.

use crate::format::table::grid::Grid;
use crate::format::table::number::{self, Hint, TICK};
use crate::format::table::parts::draft::job_shop;
use crate::format::table::report::brief;
use crate::{Error, Result, Time, limits};

pub(super) fn tokens(grid: &Grid, row: usize) -> impl Iterator<Item = &str> + Clone {
    grid.cells(row).flat_map(|(_, cell)| cell.text.split_ascii_whitespace())
}

pub(super) fn is_number(token: &str) -> bool {
    token.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
}

pub(super) fn starts_with_number(grid: &Grid, row: usize) -> bool {
    is_number(grid.first_text(row))
}

pub(super) fn is_numbers(grid: &Grid, row: usize) -> bool {
    tokens(grid, row).all(is_number)
}

/// The parts and machines that a row starts with, or that it and the next give; and the row after.
pub(super) fn size(grid: &Grid, row: usize) -> Option<(usize, usize, usize)> {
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

pub(super) fn time(
    token: &str,
    decimal: Option<char>,
    subject: impl Fn() -> String,
) -> Result<Time> {
    let fault =
        |what: &str| Error::new(format!("{} is {:?}, which {what}", subject(), brief(token)));
    let value =
        number::parse(token, decimal.unwrap_or('.'), None).filter(|value| !value.is_duration);
    let time = match (value.map(|value| (value.hint, value.amount)), decimal) {
        (None, _) => return Err(fault("is not a number")),
        (Some((Hint::Open(','), _)), None) => {
            return Err(fault("needs `decimal=.` or `decimal=,`"));
        }
        (Some((Hint::Shows(mark), _)), Some(given)) if mark != given => {
            return Err(fault("does not fit `decimal`"));
        }
        (Some((_, amount)), _) if amount % TICK != 0 => {
            return Err(fault("has more than six decimal places"));
        }
        (Some((_, amount)), _) => Time::from_ticks(amount / TICK),
    };
    limits::check_time(time, subject).map(|()| time)
}

/// The machines' names in the one order that all parts visit them in.
pub(super) fn route(grid: &Grid, cells: &[(usize, &str)], machines: usize) -> Result<Vec<String>> {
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
