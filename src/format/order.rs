//! Orders, a part's name a line.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::csv_text::unquoted;
use super::text::decode;
use crate::Result;
use crate::cell::{Cell, Order, Part};

/// Reads an order for `cell`, a name a line, plain or as a spreadsheet saves one column.
/// Empty lines are passed over.
///
/// # Errors
/// If a name is unknown, or the parts are not a whole number of part sets.
pub fn read_order(bytes: &[u8], cell: &Cell) -> Result<Order> {
    let text = decode(bytes)?.text;
    let mut last = None;
    let known: FxHashSet<&str> = cell.parts().iter().map(Part::name).collect();
    let name = |line| match known.contains(line) || known.contains(str::trim(line)) {
        true => Cow::from(line),
        false => unquoted(line.trim_end_matches([',', ';', '\t', ' '])),
    };
    let lines = text.lines().zip(1..).filter(|(line, _)| !name(line).trim().is_empty());
    // Reading stops at an unknown name, so that is the last line seen, unless the end was reached.
    let names = lines.map(Some).chain([None]).filter_map(|line| {
        last = line;
        line.map(|(line, _)| name(line))
    });
    cell.order_by_name(names).map_err(|error| match last {
        Some((line, number)) => error.at_line(number, line),
        None => error,
    })
}
