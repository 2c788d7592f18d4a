//! A table within a grid: headed columns, and a record for each row. It may be the grid turned.

use super::heading::Heading;
use crate::Error;
use crate::format::table::grid::{Field, Grid, Kind, Origin};
use crate::format::table::number::{self, ONE};
use crate::format::table::report::brief;
use crate::format::table::unit::Unit;

#[derive(Clone, Debug)]
pub(super) struct Column {
    /// The grid's column, or its row if the table is turned.
    pub(super) at: usize,
    pub(super) heading: Heading,
}

pub(super) struct Table<'a> {
    pub(super) grid: &'a Grid,
    pub(super) columns: Vec<Column>,
    /// The grid's rows, or its columns if the table is turned.
    pub(super) records: Vec<usize>,
    /// The grid's row that heads its columns.
    pub(super) header: Option<usize>,
    /// 1 if that row leaves out the corner, so that its cells belong one column on.
    pub(super) header_shift: usize,
    pub(super) is_turned: bool,
    /// The unit that a title or a footnote gives to all times.
    pub(super) unit: Option<Unit>,
    /// If it is turned, the unit that heads each of the grid's columns.
    pub(super) record_units: Vec<Option<Unit>>,
}

impl<'a> Table<'a> {
    #[inline]
    pub(super) fn get(&self, record: usize, column: usize) -> Field<'a> {
        let at = self.columns[column].at;
        if !self.is_turned {
            return self.grid.get(record, at);
        }
        let shift = if self.header == Some(at) { self.header_shift } else { 0 };
        record.checked_sub(shift).map_or(Field::EMPTY, |column| self.grid.get(at, column))
    }

    /// A cell's number, near enough to compare by.
    pub(super) fn size(&self, record: usize, column: usize) -> Option<f64> {
        let mark = if self.grid.origin == Origin::Text(';') { ',' } else { '.' };
        let value = number::parse(self.get(record, column).text, mark, None)?;
        Some(value.amount as f64 / ONE as f64)
    }

    /// A column's cells that are not empty.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = Field<'a>> + Clone {
        let all = self.records.iter().map(move |&record| self.get(record, column));
        all.filter(|field| field.kind != Kind::Empty)
    }

    /// Whether a column's numbers count up from 0 or 1.
    pub(super) fn is_counter(&self, column: usize) -> bool {
        counts_up(self.cells(column).filter(|field| field.kind.is_number())).is_some()
    }

    /// Whether a column holds whole numbers that rise, as those of operations do.
    pub(super) fn is_rising(&self, column: usize) -> bool {
        let numbers = self.cells(column).filter(|field| field.kind.is_number());
        let mut numbers = numbers.map(|field| whole_number(field.text)).peekable();
        numbers.peek().is_some_and(Option::is_some) && numbers.is_sorted_by(|a, b| a < b)
    }

    pub(super) fn record_unit(&self, record: usize) -> Option<Unit> {
        self.record_units.get(record).copied().flatten()
    }

    pub(super) fn heading(&self, column: usize) -> &Heading {
        &self.columns[column].heading
    }

    /// A column's heading, or else its place.
    pub(super) fn column_name(&self, column: usize) -> String {
        let Column { at, heading } = &self.columns[column];
        match heading.text.as_str() {
            "" if self.is_turned => self.grid.row_name(*at),
            "" => self.grid.column_name(*at),
            text => brief(text),
        }
    }

    /// A record's line, row or column.
    pub(super) fn place(&self, record: usize) -> String {
        if self.is_turned { self.grid.column_name(record) } else { self.grid.row_name(record) }
    }

    /// A record's place and its first words.
    pub(super) fn record_name(&self, record: usize) -> String {
        if self.is_turned {
            format!("{} ({})", self.place(record), brief(self.get(record, 0).text))
        } else {
            row_name(self.grid, record)
        }
    }

    /// Points `error` at a cell.
    pub(super) fn point(&self, error: Error, record: usize, column: usize) -> Error {
        let at = self.columns[column].at;
        let (row, column) = if self.is_turned { (at, record) } else { (record, at) };
        self.grid.point(error, row, column)
    }

    /// Points `error` at a column's heading.
    pub(super) fn point_at_heading(&self, error: Error, column: usize) -> Error {
        let record = self.header.filter(|_| !self.is_turned).unwrap_or(self.records[0]);
        self.point(error, record, column)
    }
}

/// A row's place and its first words.
pub(super) fn row_name(grid: &Grid, row: usize) -> String {
    format!("{} ({})", grid.row_name(row), brief(grid.first_text(row)))
}

/// A cell's whole number, with or without the `.0` that pandas may add.
pub(super) fn whole_number(text: &str) -> Option<u64> {
    text.strip_suffix(".0").or_else(|| text.strip_suffix(",0")).unwrap_or(text).parse().ok()
}

/// The first of `fields`, if they count up from 0 or 1.
pub(super) fn counts_up<'a>(mut fields: impl Iterator<Item = Field<'a>>) -> Option<u64> {
    let first = whole_number(fields.next()?.text).filter(|&first| first <= 1)?;
    fields.zip(first + 1..).all(|(field, n)| whole_number(field.text) == Some(n)).then_some(first)
}

pub(super) fn is_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with("% ") || text.starts_with('#')
}
