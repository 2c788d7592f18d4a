//! What the cells of each column of a table are like.

use rustc_hash::FxHashSet;

use super::heading::Role;
use super::table::Table;
use crate::format::table::grid::Kind;
use crate::format::table::words;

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

    pub(super) fn all(&self) -> std::ops::Range<usize> {
        0..self.tallies.len()
    }

    pub(super) fn role(&self, column: usize) -> Role {
        self.table.heading(column).role
    }

    pub(super) fn filled(&self, column: usize) -> usize {
        self.tallies[column].numbers + self.tallies[column].texts
    }

    /// Whether most records have words in this column.
    pub(super) fn is_text(&self, column: usize) -> bool {
        2 * self.tallies[column].texts > self.records && !self.is_pending(column)
    }

    /// Whether the column has only stand-ins for numbers, such as `tbd`.
    pub(super) fn is_pending(&self, column: usize) -> bool {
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
