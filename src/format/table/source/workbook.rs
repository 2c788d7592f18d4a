//! What xlsx and ods share: a zip archive of sheets whose cells may lie anywhere.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::ops::Range;

use zip::ZipArchive;

use super::{ods, xlsx};
use crate::format::table::grid::{Field, Grid, Kind, Origin, trim};
use crate::{Error, Result, limits};

/// The start of an old `.xls` workbook, and of an xlsx with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// One sheet of a workbook.
pub(in crate::format::table) struct Sheet {
    pub(in crate::format::table) name: String,
    pub(in crate::format::table) is_hidden: bool,
    pub(in crate::format::table) grid: Grid,
}

pub(in crate::format) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(COMPOUND_FILE)
}

/// Reads every sheet. If one is `wanted`, the others come back empty.
pub(in crate::format::table) fn read_sheets(
    bytes: &[u8],
    wanted: Option<&str>,
) -> Result<Vec<Sheet>> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Err(Error::new("this is an old .xls workbook, or one with a password")
            .with_help("save it as xlsx, ods or CSV, with no password"));
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unpacked_size(&mut archive, bytes.len())?;
    let mut sheets = Sheets::new(wanted, bytes.len() as u64);
    if let Some(content) = archive.index_for_name("content.xml") {
        let mut xml = String::new();
        archive.by_index(content).map_err(damaged)?.read_to_string(&mut xml).map_err(damaged)?;
        ods::read(&xml, &mut sheets)?;
    } else {
        xlsx::read(bytes, &mut sheets)?;
    }
    Ok(sheets.done)
}

pub(super) fn damaged(cause: impl Display) -> Error {
    let cause: String =
        cause.to_string().replace(char::is_control, " ").chars().take(200).collect();
    Error::new(format!("the file is not a sound xlsx or ods workbook: {cause}"))
        .with_help("open it in a spreadsheet program and save it again")
}

/// How many bytes may come of `size`, by unpacking, repeating or sharing.
fn allowance(size: u64) -> u64 {
    // A small workbook may be all repeats, and is harmless.
    const ALWAYS: u64 = 1 << 24;
    size.saturating_mul(limits::WORKBOOK_EXPANSION).clamp(ALWAYS, limits::FILE_BYTES)
}

/// Unpacks everything once without keeping it, since the sizes in the archive may lie.
fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>, packed: usize) -> Result<()> {
    let (limit, mut total) = (allowance(packed as u64), 0u64);
    for at in 0..archive.len() {
        let entry = archive.by_index(at).map_err(damaged)?;
        let stated = entry.size();
        total = total.saturating_add(stated);
        limits::check("bytes in the unpacked workbook", total, limit)?;
        if io::copy(&mut entry.take(stated + 1), &mut io::sink()).map_err(damaged)? > stated {
            return Err(damaged("it unpacks to more than it states"));
        }
    }
    Ok(())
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
    done: Vec<Sheet>,
    entries: Vec<Entry>,
    text: String,
    /// Bytes that the cells of all sheets take so far, and the most that they may.
    spent: u64,
    allowance: u64,
}

impl Sheets {
    fn new(wanted: Option<&str>, packed: u64) -> Self {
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
