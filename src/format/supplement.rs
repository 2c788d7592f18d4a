//! Second files that add to a cell: its changeovers and its travel times.

use super::table::{self, Report, Supplement};
use super::{Document, Model, ReadOptions, text};
use crate::{Error, Result, limits};

/// Adds the changeovers in a table to the document's cell, after those that it has.
///
/// The table is text or a workbook. It has the columns `machine,from,to,time`, or is a square of
/// part names, from the row's to the column's, with a machine's name in its corner.
///
/// ```
/// use taktnet::format::{self, ReadOptions};
///
/// let options = ReadOptions::default();
/// let parts = format::read(b"part,lathe,mill\nA,48,95\nB,22,41", &options)?;
/// let cell = format::read_changeovers(b"lathe,A,B\nA,0,200\nB,90,0", parts, &options)?;
/// assert!(cell.warnings().is_empty());
/// # Ok::<(), taktnet::Error>(())
/// ```
///
/// # Errors
/// If the document is a net, or the table is in neither form or does not fit the cell.
pub fn read_changeovers(
    bytes: &[u8],
    document: Document,
    options: &ReadOptions,
) -> Result<Document> {
    read(bytes, Supplement::Changeovers, document, options)
}

/// Gives the document's cell the travel times in a table.
///
/// The table is text or a workbook. It is a square, from the row's station to the column's. Where
/// it does not name them, they are the input, the machines in order, and the output.
///
/// # Errors
/// If the document is a net, or the table is no square or does not fit the cell.
pub fn read_travel(bytes: &[u8], document: Document, options: &ReadOptions) -> Result<Document> {
    read(bytes, Supplement::Travel, document, options)
}

fn read(
    bytes: &[u8],
    kind: Supplement,
    document: Document,
    options: &ReadOptions,
) -> Result<Document> {
    limits::check("bytes in the file", bytes.len(), limits::FILE_BYTES)?;
    let (Model::Cell(cell), mut report) = Report::resume(document) else {
        return Err(Error::new("changeovers and travel times are for a cell, and not for a net"));
    };
    let cell = if table::is_workbook(bytes) {
        table::supplement_from_workbook(bytes, kind, &cell, options, &mut report)?
    } else {
        let text::Decoded { text, warning } = text::decode(bytes)?;
        warning.into_iter().for_each(|warning| report.warn(warning));
        table::supplement_from_text(&text, kind, &cell, options, &mut report)?
    };
    Ok(report.into_document(cell))
}
