//! Tells the kinds of workbook apart, and checks an archive before it is read.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::sheets::{Sheet, Sheets, allowance, damaged};
use super::{ods, xls, xlsx};
use crate::{Result, limits};

/// The start of an old `.xls` workbook, and of an xlsx with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(in crate::format) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(COMPOUND_FILE)
}

/// Reads the sheets that the caller `wants`. The others come back empty.
pub(in crate::format::table) fn read_sheets(
    bytes: &[u8],
    wants: &dyn Fn(&str) -> bool,
) -> Result<Vec<Sheet>> {
    let mut sheets = Sheets::new(wants, bytes.len() as u64);
    if bytes.starts_with(COMPOUND_FILE) {
        xls::read(bytes, &mut sheets)?;
        return Ok(sheets.done);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unpacked_size(&mut archive, bytes.len())?;
    if let Some(content) = archive.index_for_name("content.xml") {
        let mut xml = String::new();
        archive.by_index(content).map_err(damaged)?.read_to_string(&mut xml).map_err(damaged)?;
        ods::read(&xml, &mut sheets)?;
    } else {
        xlsx::read(bytes, archive, &mut sheets)?;
    }
    Ok(sheets.done)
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
