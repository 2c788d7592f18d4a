//! Rows of cells, whatever file they came from.

use super::{number, words};
use crate::{Error, Result, limits};

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Empty,
    Text,
    /// Text that reads as a number or a duration.
    Typed,
    /// A workbook's number. Its decimal mark is a point.
    Stored,
    /// The same, shown as a percentage.
    Percent,
    /// A workbook's time-formatted cell, in seconds.
    Duration,
    /// The same, in a format that shows hours, which a spreadsheet gives to a typed `1:35`.
    Clock,
    /// A workbook's number that cannot be read. The text says what it is.
    Faulty,
}

/// One cell, without padding.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field<'a> {
    pub(super) text: &'a str,
    pub(super) kind: Kind,
}

impl Kind {
    pub(super) fn is_number(self) -> bool {
        !matches!(self, Self::Empty | Self::Text)
    }

    pub(super) fn is_duration(self) -> bool {
        matches!(self, Self::Duration | Self::Clock)
    }
}

impl Field<'_> {
    pub(super) const EMPTY: Self = Self { text: "", kind: Kind::Empty };
    pub(super) const UNSAVED: Self =
        Self { text: "a formula with no saved value", kind: Kind::Faulty };
    pub(super) const MISFORMATTED: Self =
        Self { text: "a number in a date or time format", kind: Kind::Faulty };

    /// Whether it is blank or a dash, as where a value may be left out.
    pub(super) fn is_omitted(self) -> bool {
        self.kind == Kind::Empty || words::is_skip(self.text)
    }

    pub(super) fn is_percentage(self) -> bool {
        self.kind == Kind::Percent || self.text.ends_with('%')
    }
}

/// Where a grid came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// Text with this separator; a space stands for text in columns.
    Text(char),
    /// A sheet, with the place in it of each column of the grid.
    Sheet { name: String, columns: Vec<u32> },
}

#[derive(Clone, Copy, Debug)]
struct Row {
    /// The end of its cells in `Grid::kinds`.
    end: u32,
    /// Its line in the file or row in the sheet, from 1.
    number: u32,
    numbers: u32,
    filled: u32,
    follows_gap: bool,
}

/// The rows of a file that are not empty. All cells share one string.
#[derive(Debug)]
pub(super) struct Grid {
    text: String,
    /// Cell `i` is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    kinds: Vec<Kind>,
    rows: Vec<Row>,
    width: usize,
    gap_is_open: bool,
    pub(super) origin: Origin,
}

impl Grid {
    pub(super) fn new(origin: Origin) -> Self {
        let (text, kinds, rows) = Default::default();
        Self { text, bounds: vec![0], kinds, rows, width: 0, gap_is_open: false, origin }
    }

    /// Adds a cell of text to the row being built.
    #[inline]
    pub(super) fn push_text(&mut self, text: &str) -> Result<()> {
        let text = trim(text);
        let kind = match text {
            "" => Kind::Empty,
            _ if number::is_value(text) => Kind::Typed,
            _ => Kind::Text,
        };
        self.push(Field { text, kind })
    }

    #[inline]
    pub(super) fn push(&mut self, field: Field) -> Result<()> {
        let (cells, bytes) = (self.kinds.len() + 1, self.text.len() + field.text.len());
        if cells as u64 > limits::TABLE_CELLS || bytes as u64 > limits::FILE_BYTES {
            limits::check("cells in the table", cells, limits::TABLE_CELLS)?;
            limits::check("bytes of text in the table", bytes, limits::FILE_BYTES)?;
        }
        self.text.push_str(field.text);
        self.bounds.push(bytes as u32);
        self.kinds.push(field.kind);
        Ok(())
    }

    /// Ends the row being built, which is line or row `number` of the file.
    pub(super) fn end_row(&mut self, number: usize) -> Result<()> {
        let start = self.start(self.rows.len());
        let kinds = &self.kinds[start..];
        let Some(last) = kinds.iter().rposition(|&kind| kind != Kind::Empty) else {
            self.kinds.truncate(start);
            self.bounds.truncate(start + 1);
            self.gap_is_open = true;
            return Ok(());
        };
        self.width = self.width.max(last + 1);
        self.rows.push(Row {
            end: self.kinds.len() as u32,
            number: number as u32,
            numbers: kinds.iter().filter(|kind| kind.is_number()).count() as u32,
            filled: kinds.iter().filter(|&&kind| kind != Kind::Empty).count() as u32,
            follows_gap: std::mem::take(&mut self.gap_is_open),
        });
        limits::check("columns in the table", self.width, limits::TABLE_COLUMNS)?;
        let area = self.rows.len() as u64 * self.width as u64;
        limits::check("cells in the table", area, limits::TABLE_CELLS)
    }

    fn start(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |above| self.rows[above].end as usize)
    }

    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// How many cells the file gave this row, empty ones included.
    pub(super) fn length(&self, row: usize) -> usize {
        self.rows[row].end as usize - self.start(row)
    }

    /// How many of the row's cells are numbers.
    pub(super) fn numbers(&self, row: usize) -> usize {
        self.rows[row].numbers as usize
    }

    /// How many of the row's cells are not empty.
    pub(super) fn filled(&self, row: usize) -> usize {
        self.rows[row].filled as usize
    }

    /// Whether an empty row stands just above this one.
    pub(super) fn follows_gap(&self, row: usize) -> bool {
        self.rows[row].follows_gap
    }

    #[inline]
    pub(super) fn get(&self, row: usize, column: usize) -> Field<'_> {
        let at = self.start(row) + column;
        if at >= self.rows[row].end as usize {
            return Field::EMPTY;
        }
        let text = &self.text[self.bounds[at] as usize..self.bounds[at + 1] as usize];
        Field { text, kind: self.kinds[at] }
    }

    /// The row's cells that are not empty, each with its column.
    pub(super) fn cells(&self, row: usize) -> impl Iterator<Item = (usize, Field<'_>)> + Clone {
        let all = (0..self.length(row)).map(move |column| (column, self.get(row, column)));
        all.filter(|(_, field)| field.kind != Kind::Empty)
    }

    /// The text of the row's first cell that is not empty.
    pub(super) fn first_text(&self, row: usize) -> &str {
        self.cells(row).next().map_or("", |(_, field)| field.text)
    }

    /// The start of the row, much as the file has it.
    pub(super) fn excerpt(&self, row: usize) -> String {
        const CELLS: usize = 50;
        let separator = match self.origin {
            Origin::Text(mark @ (',' | ';')) => mark.to_string(),
            Origin::Text(' ') => "  ".into(),
            _ => " | ".into(),
        };
        let texts = (0..self.length(row).min(CELLS)).map(|column| self.get(row, column).text);
        texts.collect::<Vec<_>>().join(&separator)
    }

    /// The name of the sheet, if it is one.
    pub(super) fn sheet(&self) -> Option<&str> {
        match &self.origin {
            Origin::Text(_) => None,
            Origin::Sheet { name, .. } => Some(name),
        }
    }

    /// `line 3` or `row 3`.
    pub(super) fn row_name(&self, row: usize) -> String {
        let noun = if matches!(self.origin, Origin::Text(_)) { "line" } else { "row" };
        format!("{noun} {}", self.rows[row].number)
    }

    /// `column 3` or `column C`.
    pub(super) fn column_name(&self, column: usize) -> String {
        match &self.origin {
            Origin::Text(_) => format!("column {}", column + 1),
            Origin::Sheet { columns, .. } => format!("column {}", letters(columns[column])),
        }
    }

    /// Points `error` at a cell, and shows its row.
    pub(super) fn point(&self, error: Error, row: usize, column: usize) -> Error {
        let number = self.rows[row].number;
        let error = error.at_line(number as usize, &self.excerpt(row));
        match &self.origin {
            Origin::Text(_) => error,
            Origin::Sheet { name, columns } => {
                error.at_place(format!("sheet {name:?}, cell {}{number}", letters(columns[column])))
            }
        }
    }
}

/// Drops padding, invisible marks included.
#[inline]
pub(super) fn trim(text: &str) -> &str {
    let is_solid = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_solid(text.as_bytes().first()) && is_solid(text.as_bytes().last()) {
        return text;
    }
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{1a}' | '\u{200b}'..='\u{200f}' | '\u{feff}')
    })
}

/// A spreadsheet's name for a column: A, B, …, AA.
pub(super) fn letters(column: u32) -> String {
    let digits = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    letters.into_iter().rev().collect()
}
