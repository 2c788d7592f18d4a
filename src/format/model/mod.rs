//! Files that describe a whole net or cell.

mod arc_list;
mod dot;
mod draft;
mod field;
mod json;
mod list;
mod pnml;
mod reading;
mod ron;
mod sketch;
mod spelling;

pub use self::ron::write_ron;
pub use dot::write_dot;
pub use pnml::write_pnml;

use super::{Document, Model, ReadOptions};
use crate::Result;
use reading::Reading;

/// Reads one format.
type Reader = fn(&mut Reading) -> Result<Model>;

/// Reads `text` if it is in one of these formats, or is a broken attempt at one.
pub(super) fn read(text: &str, options: &ReadOptions) -> Option<Result<Document>> {
    let formats = [pnml::recognise, json::recognise, arc_list::recognise, ron::recognise];
    let reader = formats.into_iter().find_map(|recognise| recognise(text))?;
    let mut reading = Reading::new(text, options);
    let model = reader(&mut reading);
    Some(reading.finish(model))
}
