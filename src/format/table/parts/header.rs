//! Tells a header from other rows, and makes one heading a column out of its rows.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::heading::{Heading, read_minimums};
use super::table::{Column, counts_up, whole_number};
use crate::format::table::grid::{Grid, Kind, Origin};
use crate::format::table::report::{Report, brief};
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};

/// Rows that a header may have above its units.
const MOST_ROWS: usize = 2;

/// How many of the numbers in row `data` have a word above them in `row`.
fn covered(grid: &Grid, row: usize, data: usize) -> usize {
    let cells = grid.cells(row).filter(|(_, cell)| !words::is_placeholder(cell.text));
    cells.filter(|&(column, _)| grid.get(data, column).kind.is_number()).count()
}

fn has_keyword(grid: &Grid, row: usize) -> bool {
    grid.cells(row).any(|(_, cell)| cell.kind == Kind::Text && Heading::new(cell.text).is_keyword())
}

/// Whether `row`, which has no numbers, could head row `data`.
pub(super) fn is_header(grid: &Grid, row: usize, data: usize) -> bool {
    let (covered, numbers) = (covered(grid, row, data), grid.numbers(data));
    if grid.filled(row) == 1 {
        // A title stands over the first column.
        let is_indented = grid.get(row, 0).kind == Kind::Empty;
        return covered == 1 && (grid.filled(data) == 1 || numbers == 1 && is_indented)
            || is_short(grid, row, data) && numbers == 1 && grid.origin == Origin::Text(' ');
    }
    2 * (covered + usize::from(is_short(grid, row, data))) > numbers
        || covered > 0 && has_keyword(grid, row) && !grid.first_text(row).ends_with(':')
}

/// Whether `row` has one cell fewer than `data`, as when R or pandas leave out the corner.
fn is_short(grid: &Grid, row: usize, data: usize) -> bool {
    grid.length(row) + 1 == grid.length(data) && grid.filled(row) == grid.length(row)
}

/// Whether a row holds units, such as `, pcs, s, min`, or only the words that pandas puts below
/// the header to name its index.
fn is_unit_row(grid: &Grid, row: usize) -> bool {
    // Beside `Max`, `Min` is no unit.
    if grid.numbers(row) > 0
        || grid.cells(row).any(|(_, cell)| cell.text.eq_ignore_ascii_case("max"))
    {
        return false;
    }
    let cells = grid.cells(row).map(|(_, cell)| cell.text);
    let units = cells.clone().filter(|text| Unit::stated(text).is_some()).count();
    let is_unit = |text: &str| {
        Unit::stated(text).is_some()
            || words::is_placeholder(text)
            || text.starts_with(['(', '['])
            || words::only(text, &[Meaning::Count, Meaning::OtherUnit])
    };
    let is_label = |text| matches!(Heading::new(text).meaning, Meaning::Part | Meaning::Machine);
    // H, M and S may be machines.
    let are_letters = cells.clone().all(|text| text.len() == 1 && text != "-" && text != "s");
    let has_units = match units {
        0 => cells.clone().all(is_unit) && !grid.get(row, 0).text.starts_with(char::is_alphabetic),
        _ => 2 * units >= grid.filled(row) || cells.clone().skip(1).all(is_unit),
    };
    let names_index =
        Heading::new(grid.first_text(row)).meaning == Meaning::Part && cells.clone().all(is_label);
    has_units && !are_letters || names_index && grid.filled(row) <= 2
}

/// How many of `rows`, from the first, hold units.
pub(super) fn unit_rows(grid: &Grid, rows: &[usize]) -> usize {
    rows.iter().take(MOST_ROWS).take_while(|&&row| is_unit_row(grid, row)).count()
}

/// Which of the rows `above` row `data`, none of which has a number, are its header.
pub(super) fn find(grid: &Grid, above: &[usize], data: usize) -> Option<Range<usize>> {
    let heads = |at: &usize| is_header(grid, above[*at], data);
    let mut main = (0..above.len()).filter(|&at| !is_unit_row(grid, above[at])).rfind(heads);
    // A row of words under a whole header is a part with faulty times.
    while let Some(at) = main.filter(|&at| at > 0 && is_part_under(grid, above[at - 1], above[at]))
    {
        main = Some(at - 1);
    }
    let main = main.or_else(|| (0..above.len()).rfind(heads))?;
    let is_group = |row| grid.filled(row) > 1 || grid.get(row, 0).kind == Kind::Empty;
    let has_groups = main > 0 && !grid.follows_gap(above[main]) && is_group(above[main - 1]);
    Some(main - usize::from(has_groups)..main + 1 + unit_rows(grid, &above[main + 1..]))
}

fn is_part_under(grid: &Grid, header: usize, row: usize) -> bool {
    let (corner, name) = (Heading::new(grid.get(header, 0).text), grid.get(row, 0));
    matches!(corner.meaning, Meaning::Part | Meaning::Blank)
        && name.kind != Kind::Empty
        && !grid.follows_gap(row)
        && grid.cells(row).skip(1).all(|(column, _)| grid.get(header, column).kind != Kind::Empty)
        && !has_keyword(grid, row)
        && !grid.cells(row).skip(1).any(|(_, cell)| words::names_machine(cell.text))
}

/// Whether `row` heads row `data` although it has numbers, as `job,1,2,3` and `,0,1,2` do.
pub(super) fn is_numeric_header(
    grid: &Grid,
    row: usize,
    data: usize,
    is_first: bool,
    is_under_words: bool,
) -> bool {
    let numbers = || grid.cells(row).map(|(_, cell)| cell).filter(|cell| cell.kind.is_number());
    let covered = covered(grid, row, data) + usize::from(is_short(grid, row, data));
    if 2 * covered <= grid.numbers(data) {
        return false;
    }
    let mut labels = grid.cells(row).filter(|(_, cell)| cell.kind == Kind::Text);
    let corner = Heading::new(grid.first_text(row));
    let is_lettered = !corner.name.contains(|c: char| c.is_ascii_digit());
    if matches!(corner.meaning, Meaning::Part | Meaning::Machine)
        && corner.is_keyword()
        && is_lettered
    {
        // Under a header, `Piece,4,5` is a part, and `Job,1,2` the header's second row.
        return !is_under_words || counts_up(numbers()).is_some() && grid.numbers(row) > 1;
    }
    if is_under_words || !is_first {
        return false;
    }
    let has_empty_corner =
        grid.get(row, 0).kind == Kind::Empty && grid.get(data, 0).kind != Kind::Empty;
    let mut seen = FxHashSet::default();
    let are_codes = numbers().all(|cell| whole_number(cell.text).is_some_and(|n| seen.insert(n)));
    let first = counts_up(numbers()).filter(|_| grid.numbers(row) > 1);
    has_empty_corner && (first.is_some() || are_codes && grid.get(data, 0).kind == Kind::Text)
        || first == Some(0) && grid.filled(row) == grid.numbers(row)
        || labels.any(|(column, cell)| {
            grid.get(data, column).kind.is_number() && words::names_machine(cell.text)
                || Heading::new(cell.text).meaning == Meaning::Quantity && column > 0
        })
}

/// The rows of a header that name the columns, and those that give their units.
pub(super) fn split(grid: &Grid, header: &[usize]) -> (Vec<usize>, Vec<usize>) {
    header.iter().partition(|&&row| row == header[0] || !is_unit_row(grid, row))
}

/// The table's columns, with what the header says about each. It starts `shift` columns late.
pub(super) fn columns(
    grid: &Grid,
    named: &[usize],
    units: &[usize],
    shift: usize,
    report: &mut Report,
) -> Vec<Column> {
    let (main, upper) = (named.last().copied(), named.iter().rev().nth(1).copied());
    let text = |row: Option<usize>, column: usize| match (row, column.checked_sub(shift)) {
        (Some(row), Some(0)) if grid.get(row, 0).text.starts_with("# ") => {
            &grid.get(row, 0).text[2..]
        }
        (Some(row), Some(column)) => grid.get(row, column).text,
        _ => "",
    };
    // pandas heads unnamed columns 0, 1, 2.
    let is_unnamed = main.is_some_and(|main| {
        let is_numbered = counts_up(grid.cells(main).map(|(_, cell)| cell)) == Some(0);
        if is_numbered && shift == 0 && grid.get(main, 0).kind != Kind::Empty {
            report.warn(format!("{} counts from 0, and was read as a header", grid.row_name(main)));
        }
        is_numbered
    });
    let main = main.filter(|_| !is_unnamed);

    let mut seen = FxHashSet::default();
    let names = (0..grid.width()).map(|column| text(main, column));
    let repeated: FxHashSet<&str> = names.filter(|name| !seen.insert(*name)).collect();
    let mut group = Heading::new("");
    let columns = (0..grid.width()).map(|at| {
        let (own, above) = (Heading::new(text(main, at)), Heading::new(text(upper, at)));
        let is_vague = own.meaning == Meaning::Time && above.meaning == Meaning::Unknown;
        let mut heading = if own.meaning == Meaning::Blank || is_vague {
            group = if is_vague { above.clone() } else { Heading::new("") };
            Heading { unit: own.unit.or(above.unit), aside: own.aside.or(above.aside), ..above }
        } else {
            // A merged cell has its text in the first of its columns.
            if above.meaning != Meaning::Blank {
                group = above;
            }
            within(&group, own, repeated.contains(text(main, at)))
        };
        for &row in units {
            let is_shifted = main.is_some_and(|main| grid.length(row) <= grid.length(main));
            heading = with_unit_cell(
                heading,
                if is_shifted { text(Some(row), at) } else { grid.get(row, at).text },
            );
        }
        Column { at, heading }
    });
    let mut columns: Vec<Column> = columns.collect();
    read_minimums(columns.iter_mut().map(|column| &mut column.heading));
    columns
}

/// A heading under that of its group of columns.
fn within(group: &Heading, own: Heading, is_repeated: bool) -> Heading {
    let heading = match group.meaning {
        Meaning::Unknown if is_repeated => {
            Heading::new(&format!("{} {}", brief(&group.name), own.text))
        }
        _ => own,
    };
    let is_measure =
        words::any(&group.text, Meaning::OtherUnit) && heading.meaning == Meaning::Unknown;
    let meaning =
        if is_measure && heading.unit.is_none() { Meaning::Property } else { heading.meaning };
    let aside =
        heading.aside.or(group.aside.clone().filter(|_| words::any(&group.name, Meaning::Time)));
    Heading { unit: heading.unit.or(group.unit), meaning, aside, ..heading }
}

/// A heading, with the cell below or beside it that gives its unit.
pub(super) fn with_unit_cell(heading: Heading, cell: &str) -> Heading {
    let (unit, said) = (Unit::stated(cell), Heading::new(cell));
    match (heading.meaning, said.meaning) {
        (Meaning::LooseCount, _) if unit.is_some_and(|unit| !unit.is_rate()) => {
            Heading { unit, meaning: Meaning::Unknown, ..heading }
        }
        _ if unit.is_some() => Heading { unit, ..heading },
        (Meaning::Blank, Meaning::Part | Meaning::Machine) => said,
        (
            Meaning::Unknown | Meaning::LooseCount,
            meaning @ (Meaning::Count | Meaning::Property),
        ) => Heading { meaning, ..heading },
        _ if cell.is_empty() || words::is_placeholder(cell) => heading,
        _ => Heading { aside: Some(cell.into()), ..heading },
    }
}

/// Whether the header starts above the second column.
pub(super) fn lacks_corner(grid: &Grid, header: usize, records: &[usize]) -> bool {
    let rows = records.iter().copied().filter(|&row| grid.numbers(row) > 0);
    let is_text = |column| rows.clone().all(|row| grid.get(row, column).kind == Kind::Text);
    let is_index = counts_up(rows.clone().map(|row| grid.get(row, 0))).is_some();
    let corner = Heading::new(grid.first_text(header));
    let names_parts = matches!(corner.meaning, Meaning::Part | Meaning::Index | Meaning::Machine);
    rows.clone().all(|row| is_short(grid, header, row))
        && if names_parts { is_index && is_text(1) } else { is_index || is_text(0) }
}
