//! Collects a workbook's cells, which may lie anywhere, into a grid for each sheet.

use std::fmt::Display;
use std::ops::Range;

use crate::format::table::grid::{Field, Grid, Kind, Origin, letters, trim};
use crate::format::table::{number, words};
use crate::{Error, Result, limits};

/// One sheet of a workbook.
pub(in crate::format::table) struct Sheet {
    pub(in crate::format::table) name: String,
    pub(in crate::format::table) is_hidden: bool,
    pub(in crate::format::table) grid: Grid,
    /// The rows and columns that hold something but are hidden, and so are not in the grid.
    pub(in crate::format::table) hidden: Vec<String>,
}

/// A number between the words that its cell's format shows around it, as in `1.5 min` or `OP10`.
pub(super) fn labelled(before: &str, number: String, after: &str) -> (String, Kind) {
    let is_label =
        |text: &str| text.contains(|c: char| c.is_alphabetic() || "€$£¥'\"″′".contains(c));
    let text = match (is_label(before), is_label(after)) {
        (false, false) => return (number, Kind::Stored),
        (false, true) => format!("{number} {}", after.trim()),
        (true, _) => format!("{before}{number}{after}"),
    };
    let kind = if number::is_value(&text) { Kind::Stored } else { Kind::Text };
    (text, kind)
}

pub(super) fn damaged(cause: impl Display) -> Error {
    let cause: String =
        cause.to_string().replace(char::is_control, " ").chars().take(200).collect();
    Error::new(format!("the file is not a sound workbook: {cause}"))
        .with_help("open it in a spreadsheet program and save it again")
}

/// How many bytes may come of `size`, by unpacking, repeating or sharing.
pub(super) fn allowance(size: u64) -> u64 {
    // A small workbook may be all repeats, and is harmless.
    const ALWAYS: u64 = 1 << 24;
    size.saturating_mul(limits::WORKBOOK_EXPANSION).clamp(ALWAYS, limits::FILE_BYTES)
}

/// A cell that is not empty.
#[derive(Clone)]
struct Entry {
    row: u32,
    column: u32,
    text: Range<u32>,
    kind: Kind,
}

/// What a sheet says about its cells, besides their content. Rows and columns count from 0.
#[derive(Default)]
pub(super) struct Layout {
    pub(super) hidden_rows: Vec<Range<u32>>,
    pub(super) hidden_columns: Vec<Range<u32>>,
    /// The rows and the columns of each block of merged cells.
    pub(super) merges: Vec<(Range<u32>, Range<u32>)>,
}

/// Collects the cells of one sheet after another.
pub(super) struct Sheets<'a> {
    /// Whether a sheet of this name is to be read.
    pub(super) wants: &'a dyn Fn(&str) -> bool,
    pub(super) done: Vec<Sheet>,
    pub(super) layout: Layout,
    entries: Vec<Entry>,
    text: String,
    /// Bytes that the cells of all sheets take so far, and the most that they may.
    spent: u64,
    allowance: u64,
}

impl<'a> Sheets<'a> {
    pub(super) fn new(wants: &'a dyn Fn(&str) -> bool, packed: u64) -> Self {
        let (done, layout, entries, text) = Default::default();
        Self { wants, done, layout, entries, text, spent: 0, allowance: allowance(packed) }
    }

    /// Counts `bytes` towards the workbook's unpacked size.
    pub(super) fn spend(&mut self, bytes: u64) -> Result<()> {
        self.spent = self.spent.saturating_add(bytes);
        limits::check("bytes in the unpacked workbook", self.spent, self.allowance)
    }

    /// Puts the same content into each cell of a block. Rows and columns count from 0.
    pub(super) fn fill(
        &mut self,
        rows: Range<u32>,
        columns: Range<u32>,
        field: Field,
    ) -> Result<()> {
        let text = trim(field.text);
        if text.is_empty() {
            return Ok(());
        }
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.repeat(rows, columns, start..self.text.len() as u32, field.kind)
    }

    fn repeat(
        &mut self,
        rows: Range<u32>,
        columns: Range<u32>,
        text: Range<u32>,
        kind: Kind,
    ) -> Result<()> {
        let count = rows.len() as u64 * columns.len() as u64;
        self.spend(count.saturating_mul((text.len() + size_of::<Entry>()) as u64))?;
        for row in rows {
            let entry = |column| Entry { row, column, text: text.clone(), kind };
            self.entries.extend(columns.clone().map(entry));
        }
        Ok(())
    }

    /// The sheet's cells in reading order. A merged number stands in each cell of its block, while
    /// a merged title or heading stays in the first.
    fn take_entries(&mut self) -> Result<Vec<Entry>> {
        let place = |entry: &Entry| (entry.row, entry.column);
        let mut own = std::mem::take(&mut self.entries);
        own.sort_by_key(place);
        for (rows, columns) in std::mem::take(&mut self.layout.merges) {
            let Ok(at) = own.binary_search_by_key(&(rows.start, columns.start), place) else {
                continue;
            };
            let Entry { text, kind, .. } = own[at].clone();
            let shown = &self.text[text.start as usize..text.end as usize];
            if kind.is_number() || number::is_value(shown) || words::is_skip(shown) {
                self.repeat(rows, columns, text, kind)?;
            }
        }
        own.splice(..0, self.entries.drain(..));
        own.sort_by_key(place);
        own.dedup_by_key(|entry| place(entry));
        Ok(own)
    }

    /// Ends a sheet. Its empty rows and columns take no room, however many there are.
    pub(super) fn end_sheet(&mut self, name: String, is_hidden: bool) -> Result<()> {
        limits::check("sheets", self.done.len() + 1, limits::SHEETS)?;
        let mut entries = self.take_entries()?;
        let (text, layout) = (std::mem::take(&mut self.text), std::mem::take(&mut self.layout));
        let hidden_rows = hide(&mut entries, layout.hidden_rows, |entry| entry.row);
        let hidden_columns = hide(&mut entries, layout.hidden_columns, |entry| entry.column);
        let hidden = hidden_rows.iter().map(|&row| format!("row {}", u64::from(row) + 1));
        let hidden =
            hidden.chain(hidden_columns.iter().map(|&at| format!("column {}", letters(at))));
        let mut columns: Vec<u32> = entries.iter().map(|entry| entry.column).collect();
        columns.sort_unstable();
        columns.dedup();
        let rows = entries.chunk_by(|a, b| a.row == b.row);
        self.spend(rows.clone().count() as u64 * columns.len() as u64)?;

        let mut grid = Grid::new(Origin::Sheet { name: name.clone(), columns: columns.clone() });
        let mut next_row = 0;
        for row in rows {
            let hidden_above = |row| hidden_rows.partition_point(|&hidden| (hidden as usize) < row);
            let at = row[0].row as usize;
            if at - next_row > hidden_above(at) - hidden_above(next_row) {
                grid.end_row(next_row)?;
            }
            let mut cells = row.iter().peekable();
            for &column in &columns {
                let Some(cell) = cells.next_if(|cell| cell.column == column) else {
                    grid.push(Field::EMPTY)?;
                    continue;
                };
                let text = &text[cell.text.start as usize..cell.text.end as usize];
                match cell.kind {
                    Kind::Text => grid.push_text(text)?,
                    kind => grid.push(Field { text, kind })?,
                }
            }
            next_row = at + 1;
            grid.end_row(next_row)?;
        }
        self.done.push(Sheet { name, is_hidden, grid, hidden: hidden.collect() });
        Ok(())
    }
}

/// Drops the entries whose row or column, their `line`, is `hidden`. Returns those lines in order.
fn hide(
    entries: &mut Vec<Entry>,
    mut hidden: Vec<Range<u32>>,
    line: fn(&Entry) -> u32,
) -> Vec<u32> {
    hidden.sort_by_key(|run| run.start);
    let is_hidden = |entry: &mut Entry| {
        let after = hidden.partition_point(|run| run.start <= line(entry));
        hidden[..after].last().is_some_and(|run| run.contains(&line(entry)))
    };
    let mut lines: Vec<u32> = entries.extract_if(.., is_hidden).map(|entry| line(&entry)).collect();
    lines.sort_unstable();
    lines.dedup();
    lines
}
