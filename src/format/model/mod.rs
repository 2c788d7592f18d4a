//! Files that describe a whole net or cell.

mod draft;
mod list;
mod reading;
mod ron;
mod spelling;

pub use self::ron::write_ron;

use super::{Document, Model, ReadOptions};
use crate::Result;
use reading::Reading;

/// Reads one format.
type Reader = fn(&mut Reading) -> Result<Model>;

/// Reads `text` if it is in one of these formats, or is a broken attempt at one.
pub(super) fn read(text: &str, options: &ReadOptions) -> Option<Result<Document>> {
    let reader = ron::recognise(text)?;
    let mut reading = Reading::new(text, options);
    Some(reader(&mut reading).and_then(|model| reading.finish(model)))
}
