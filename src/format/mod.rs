//! Files in and out: part tables, cells, programs, nets, traces and the 0-1 program.

mod csv_text;
mod document;
mod foreign;
mod lp;
mod model;
mod order;
mod program;
mod supplement;
mod table;
mod text;
mod trace;

pub use document::{Document, Model, ReadOptions};
pub use lp::lp_program;
pub use model::{write_cell, write_dot, write_pnml, write_ron};
pub use order::read_order;
pub use program::{read_program, write_program};
pub use supplement::{read_changeovers, read_travel};
pub use table::{read_time, write_table};
pub(crate) use trace::write_firings;
pub use trace::{TraceFormat, write_trace};

use crate::{Error, Result, limits};

/// Reads a net, a cell or a part table, telling the format by the content.
///
/// # Errors
/// If the bytes are none of these, are wrong or ambiguous, or are past a [limit](crate::limits).
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    limits::check("bytes in the file", bytes.len(), limits::FILE_BYTES)?;
    if table::is_workbook(bytes) {
        return table::read_workbook(bytes, options);
    }
    let text::Decoded { text, warning } = text::decode(bytes)?;
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty"));
    }
    let mut document = model::read(&text, options).unwrap_or_else(|| {
        foreign::refuse(&text)?;
        let mut document = table::read_text(&text, options)?;
        if warning.is_none() && text::looks_garbled(&text) {
            let doubt =
                "some letters look garbled, so a heading may be misread; save the file as UTF-8";
            document.warnings.push(doubt.into());
        }
        Ok(document)
    })?;
    document.warnings.extend(warning);
    Ok(document)
}
