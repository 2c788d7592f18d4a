//! Files that describe a whole net or cell.

mod arc_list;
mod checked_builder;
mod dot;
mod field;
mod formula;
mod greatspn;
mod json;
mod list;
mod net_by_ids;
mod pnml;
mod reading;
mod ron;
mod spelling;
mod xml;

pub use self::ron::{write_cell, write_ron};
pub use dot::write_dot;
pub use pnml::write_pnml;

use super::{Document, Model, ReadOptions};
use crate::Result;
use reading::Reading;

/// Reads one format.
type FormatReader = fn(&mut Reading) -> Result<Model>;

/// Reads `text` if it is in one of these formats, or is a broken attempt at one.
pub(super) fn read(text: &str, options: &ReadOptions) -> Option<Result<Document>> {
    let formats = [
        greatspn::recognise,
        pnml::recognise,
        json::recognise,
        arc_list::recognise,
        ron::recognise,
    ];
    let reader = formats.into_iter().find_map(|recognise| recognise(text))?;
    let mut reading = Reading::new(text, options);
    let model = reader(&mut reading);
    Some(reading.finish(model))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_that_looks_like_one_of_these_is_left_alone() {
        let titles = [
            "Cell 4 times",
            "Net times (s)",
            "Net (s)",
            "Cell (line 2)",
            "Cell (machines: 2), times in [s]",
            "Cell(B),,",
            "<draft>",
            "{draft}",
        ];
        let titled = titles.map(|title| format!("{title}\npart,lathe,mill\nhousing,40,55\n"));
        let bare = [
            "a 1 2 3 4",
            "a 1 2 3 4\nb 5 6 7 8",
            "p 1 2 3\na 4 5 6",
            "c 1 2 3 4\na 1 2 3 4",
            "1 1:30 45\n2 2:00 50",
            "p 1:30 2:00\na 1:30 2:00",
            "p 1:30 20\na 1:30 2:00",
        ];
        for table in titled.iter().map(String::as_str).chain(bare) {
            assert!(read(table, &ReadOptions::default()).is_none(), "{table}");
        }
    }
}
