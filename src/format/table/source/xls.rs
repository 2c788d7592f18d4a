//! Excel's old workbooks.
//!
//! calamine gives the values and the merges. The number formats, and what is hidden, are read from
//! the workbook's records, which \[MS-XLS\] describes.

use std::io::{Cursor, Read};

use calamine::{Reader, SheetType, SheetVisible, Xls, XlsOptions};
use rustc_hash::FxHashMap;

use super::excel::{self, Format, only};
use super::sheets::{Layout, Sheets, allowance, damaged};
use crate::{Error, Result};

const BEGIN: u16 = 0x0809;
const END: u16 = 0x000a;
const SHEET: u16 = 0x0085;
const FORMAT: u16 = 0x041e;
const STYLE: u16 = 0x00e0;
const ROW: u16 = 0x0208;
const COLUMNS: u16 = 0x007d;
const NUMBER: u16 = 0x0203;
const SHORT_NUMBER: u16 = 0x027e;
const SHORT_NUMBERS: u16 = 0x00bd;
const FORMULA: u16 = 0x0006;
const MERGES: u16 = 0x00e5;
const PASSWORD: u16 = 0x002f;
/// The version of Excel 97 and later, whose text is Unicode.
const BIFF8: u32 = 0x0600;

pub(super) fn read(bytes: &[u8], sheets: &mut Sheets) -> Result<()> {
    let stream = workbook_stream(bytes)?;
    check_records(&stream)?;
    let mut options = XlsOptions::default();
    options.max_cells = allowance(bytes.len() as u64) as usize / size_of::<calamine::Data>();
    // In case calamine trusts a record that was not checked.
    let opened = std::panic::catch_unwind(|| Xls::new_with_options(Cursor::new(bytes), options));
    let mut workbook = opened.map_err(|_| damaged("a record is faulty"))?.map_err(damaged)?;
    let (formats, starts) = globals(&stream);
    for (sheet, start) in workbook.sheets_metadata().to_vec().into_iter().zip(starts) {
        if sheet.typ == SheetType::WorkSheet && (sheets.wants)(&sheet.name) {
            let styles = scan(stream.get(start..).unwrap_or_default(), &mut sheets.layout);
            excel::merge(sheets, workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?);
            let cells = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
            let (top, left) = cells.start().unwrap_or_default();
            for (row, column, value) in cells.used_cells() {
                let at = (top + row as u32, left + column as u32);
                let format = styles.get(&at).and_then(|&style| formats.get(style as usize));
                excel::put(sheets, at, value, format)?;
            }
        }
        sheets.end_sheet(sheet.name, sheet.visible != SheetVisible::Visible)?;
    }
    Ok(())
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.is_stream("EncryptedPackage") {
        return Err(Error::new("the workbook has a password").with_help("save it without one"));
    }
    let stream = file.open_stream("Workbook").or_else(|_| file.open_stream("Book"));
    let mut content = Vec::new();
    stream.and_then(|s| s.take(bytes.len() as u64).read_to_end(&mut content)).map_err(damaged)?;
    Ok(content)
}

/// Refuses the records whose sizes calamine takes on trust. Those after a password are scrambled.
fn check_records(stream: &[u8]) -> Result<()> {
    let is_sound = |(kind, record): (u16, &[u8])| match (kind, record.len() as u32) {
        (MERGES, length) => length >= 2 + 8 * word(record, 0),
        (SHORT_NUMBERS, length @ 6..) => {
            word(record, 2) + (length - 6) / 6 == word(record, record.len() - 2) + 1
        }
        _ => true,
    };
    let mut plain = records(stream).take_while(|record| record.0 != PASSWORD);
    if plain.all(is_sound) { Ok(()) } else { Err(damaged("a record has the wrong size")) }
}

/// The type and the content of each record.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (head, rest) = stream.split_at_checked(4)?;
        let content;
        (content, stream) = rest.split_at_checked(word(head, 2) as usize)?;
        Some((word(head, 0) as u16, content))
    })
}

/// The 16-bit number at a byte of a record, or 0 past its end.
fn word(record: &[u8], at: usize) -> u32 {
    record.get(at..at + 2).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]).into())
}

/// The number format of each style, and where each sheet starts.
fn globals(stream: &[u8]) -> (Vec<Format>, Vec<usize>) {
    let (mut codes, mut styles, mut starts) = (FxHashMap::default(), Vec::new(), Vec::new());
    let mut is_unicode = true;
    for (kind, record) in records(stream) {
        match kind {
            END => break,
            BEGIN => is_unicode = word(record, 0) == BIFF8,
            SHEET => starts.push((word(record, 0) | word(record, 2) << 16) as usize),
            STYLE => styles.push(word(record, 2)),
            FORMAT => {
                // Excel allows a format 255 characters.
                let text = record.iter().skip(if is_unicode { 5 } else { 3 }).take(510).copied();
                let text: Vec<u8> = text.collect();
                let code: String = if is_unicode && word(record, 4) & 1 == 1 {
                    encoding_rs::UTF_16LE.decode_without_bom_handling(&text).0.into()
                } else {
                    text.into_iter().map(char::from).collect()
                };
                codes.insert(word(record, 0), code);
            }
            _ => {}
        }
    }
    let format = |id| Format::new(codes.get(&id).map_or(excel::built_in(id), String::as_str));
    (styles.into_iter().map(format).collect(), starts)
}

/// Notes a sheet's hidden rows and columns, and returns the style of each number's cell.
fn scan(sheet: &[u8], layout: &mut Layout) -> FxHashMap<(u32, u32), u32> {
    let mut styles = FxHashMap::default();
    for (kind, record) in records(sheet) {
        let (first, second) = (word(record, 0), word(record, 2));
        match kind {
            END => break,
            ROW if word(record, 12) & 0x20 != 0 => layout.hidden_rows.push(only(first)),
            COLUMNS if word(record, 8) & 1 != 0 => layout.hidden_columns.push(first..second + 1),
            NUMBER | SHORT_NUMBER | FORMULA => {
                styles.insert((first, second), word(record, 4));
            }
            SHORT_NUMBERS => {
                let cells = record.get(4..).unwrap_or_default().chunks_exact(6).zip(second..);
                styles.extend(cells.map(|(cell, column)| ((first, column), word(cell, 0))));
            }
            _ => {}
        }
    }
    styles
}
