//! Collects a workbook's cells, which may lie anywhere, into a grid for each sheet.

use std::fmt::Display;
use std::ops::Range;

use crate::format::table::grid::{Field, Grid, Kind, Origin, trim};
use crate::{Error, Result, limits};

/// One sheet of a workbook.
pub(in crate::format::table) struct Sheet {
    pub(in crate::format::table) name: String,
    pub(in crate::format::table) is_hidden: bool,
    pub(in crate::format::table) grid: Grid,
}

pub(super) fn damaged(cause: impl Display) -> Error {
    let cause: String =
        cause.to_string().replace(char::is_control, " ").chars().take(200).collect();
    Error::new(format!("the file is not a sound xlsx or ods workbook: {cause}"))
        .with_help("open it in a spreadsheet program and save it again")
}

/// How many bytes may come of `size`, by unpacking, repeating or sharing.
pub(super) fn allowance(size: u64) -> u64 {
    // A small workbook may be all repeats, and is harmless.
    const ALWAYS: u64 = 1 << 24;
    size.saturating_mul(limits::WORKBOOK_EXPANSION).clamp(ALWAYS, limits::FILE_BYTES)
}

/// A cell that is not empty.
struct Entry {
    row: u32,
    column: u32,
    text: Range<u32>,
    kind: Kind,
}

/// Collects the cells of one sheet after another.
pub(super) struct Sheets {
    wanted: Option<String>,
    pub(super) done: Vec<Sheet>,
    entries: Vec<Entry>,
    text: String,
    /// Bytes that the cells of all sheets take so far, and the most that they may.
    spent: u64,
    allowance: u64,
}

impl Sheets {
    pub(super) fn new(wanted: Option<&str>, packed: u64) -> Self {
        let wanted = wanted.map(|name| name.trim().to_lowercase());
        let (done, entries, text) = Default::default();
        Self { wanted, done, entries, text, spent: 0, allowance: allowance(packed) }
    }

    pub(super) fn wants(&self, name: &str) -> bool {
        self.wanted.as_ref().is_none_or(|wanted| *wanted == name.trim().to_lowercase())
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
        let count = rows.len() as u64 * columns.len() as u64;
        self.spend(count.saturating_mul((text.len() + size_of::<Entry>()) as u64))?;
        let start = self.text.len() as u32;
        self.text.push_str(text);
        let (text, kind) = (start..self.text.len() as u32, field.kind);
        for row in rows {
            let entry = |column| Entry { row, column, text: text.clone(), kind };
            self.entries.extend(columns.clone().map(entry));
        }
        Ok(())
    }

    /// Ends a sheet. Its empty rows and columns take no room, however many there are.
    pub(super) fn end_sheet(&mut self, name: String, is_hidden: bool) -> Result<()> {
        limits::check("sheets", self.done.len() + 1, limits::SHEETS)?;
        let (mut entries, text) =
            (std::mem::take(&mut self.entries), std::mem::take(&mut self.text));
        entries.sort_by_key(|entry| (entry.row, entry.column));
        entries.dedup_by_key(|entry| (entry.row, entry.column));
        let mut columns: Vec<u32> = entries.iter().map(|entry| entry.column).collect();
        columns.sort_unstable();
        columns.dedup();
        let rows = entries.chunk_by(|a, b| a.row == b.row);
        self.spend(rows.clone().count() as u64 * columns.len() as u64)?;

        let mut grid = Grid::new(Origin::Sheet { name: name.clone(), columns: columns.clone() });
        let mut next_row = 0;
        for row in rows {
            if row[0].row as usize > next_row {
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
            next_row = row[0].row as usize + 1;
            grid.end_row(next_row)?;
        }
        self.done.push(Sheet { name, is_hidden, grid });
        Ok(())
    }
}
