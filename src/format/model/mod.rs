//! Files that describe a whole net or cell.

use super::{Document, ReadOptions};
use crate::Result;

/// Reads `text` if it is in one of these formats.
pub(super) fn read(_: &str, _: &ReadOptions) -> Option<Result<Document>> {
    None
}
