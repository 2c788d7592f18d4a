//! Part tables.

use super::{Document, ReadOptions};
use crate::{Error, Result};

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub(super) fn read_workbook(_: &[u8], _: &ReadOptions) -> Result<Document> {
    Err(Error::new("workbooks are not read yet"))
}

pub(super) fn read_text(_: &str, _: &ReadOptions) -> Result<Document> {
    Err(Error::new("tables are not read yet"))
}
