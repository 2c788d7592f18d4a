//! What the cells of each column of a table are like.

use rustc_hash::FxHashSet;

use super::table::{Table, is_comment};
use crate::format::table::grid::{Kind, Origin};
use crate::format::table::words::{self, Meaning};

/// What the cells of a column are, in the records that have any number.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) numbers: usize,
    pub(super) texts: usize,
}

/// A table with a tally of each column.
pub(super) struct Survey<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) tallies: Vec<Tally>,
    /// How many records have a number.
    pub(super) records: usize,
}

impl<'a> Survey<'a> {
    pub(super) fn new(table: &'a Table<'a>) -> Self {
        let mut tallies = vec![Tally::default(); table.columns.len()];
        let mut records = 0;
        for &record in &table.records {
            if table.is_turned || table.grid.numbers(record) > 0 {
                records += 1;
                for (column, tally) in tallies.iter_mut().enumerate() {
                    let kind = table.get(record, column).kind;
                    tally.numbers += usize::from(kind.is_number());
                    tally.texts += usize::from(kind == Kind::Text);
                }
            }
        }
        Self { table, tallies, records }
    }

    /// Whether the file is a table, and not prose, a log or a program that happens to hold numbers.
    ///
    /// A table's rows are mostly numbers, or fit a header that has a known word. The less of such
    /// evidence there is in a row, the more of the file those rows must be.
    pub(super) fn is_table(&self) -> bool {
        let (table, grid) = (self.table, self.table.grid);
        let Origin::Text(separator) = grid.origin else { return true };
        let is_content = |&row: &usize| {
            let text = grid.first_text(row);
            !is_comment(text) || text.trim_start_matches('#').starts_with(char::is_numeric)
        };
        let is_known = |column| {
            let heading = table.heading(column);
            let is_telling = heading.is_keyword() || heading.unit.is_some();
            (is_telling || words::names_machine(&heading.name)) && self.filled(column) > 0
        };
        let header = table.header.filter(|_| self.all().any(is_known));
        let is_row = |&row: &usize| {
            let (numbers, filled) = (grid.numbers(row), grid.filled(row));
            let has_syntax =
                || grid.cells(row).any(|(_, c)| c.text.ends_with([';', '{', '=', ':']));
            // Spaces split any sentence, so there the header must be as wide as the row.
            let fits = |header| separator != ' ' || filled.abs_diff(grid.filled(header)) < 3;
            numbers > 0 && (header.is_some_and(fits) || 2 * numbers + 1 >= filled && !has_syntax())
        };
        let rows = table.records.iter().copied().filter(is_content).filter(is_row).count();
        let lines = (0..grid.height()).filter(|&row| Some(row) != table.header).filter(is_content);
        let columns = self.tallies.iter().filter(|tally| 2 * tally.numbers > self.records).count();
        let lines_a_row = match (header, columns) {
            (Some(_), _) if separator != ' ' => 100,
            (Some(_), _) => 10,
            (None, 0 | 1) => 1,
            (None, _) => 5,
        };
        rows > 0 && lines.count() <= rows * lines_a_row + usize::from(rows > 1)
    }

    pub(super) fn all(&self) -> std::ops::Range<usize> {
        0..self.tallies.len()
    }

    pub(super) fn meaning(&self, column: usize) -> Meaning {
        self.table.heading(column).meaning
    }

    pub(super) fn filled(&self, column: usize) -> usize {
        self.tallies[column].numbers + self.tallies[column].texts
    }

    /// Whether most records have words in this column.
    pub(super) fn is_text(&self, column: usize) -> bool {
        2 * self.tallies[column].texts > self.records && !self.is_pending(column)
    }

    /// Whether the column is meant to hold numbers.
    pub(super) fn is_numeric(&self, column: usize) -> bool {
        let numbers = self.tallies[column].numbers;
        numbers > 0 && 4 * numbers >= self.filled(column) || self.is_pending(column)
    }

    /// Whether the column has only stand-ins for numbers, such as `tbd`.
    fn is_pending(&self, column: usize) -> bool {
        let mut texts = self.table.cells(column).filter(|cell| cell.kind == Kind::Text);
        self.tallies[column].texts > 0
            && texts.all(|cell| words::is_placeholder(cell.text))
            && (column > 0 || self.tallies[column].numbers > 0)
    }

    pub(super) fn is_distinct(&self, column: usize) -> bool {
        let mut seen = FxHashSet::default();
        self.table.cells(column).all(|cell| seen.insert(cell.text))
    }
}
