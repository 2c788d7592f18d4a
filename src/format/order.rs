//! Orders, a part's name a line.

use super::text::decode;
use crate::Result;
use crate::cell::{Cell, Order};

/// Reads an order for `cell`, a name a line. Empty lines are passed over.
///
/// # Errors
/// If a name is unknown, or the parts are not a whole number of part sets.
pub fn read_order(bytes: &[u8], cell: &Cell) -> Result<Order> {
    let text = decode(bytes)?.text;
    let mut last = None;
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
    // Reading stops at an unknown name, so that is the last line seen, unless the end was reached.
    let names = lines.map(Some).chain([None]).filter_map(|line| {
        last = line;
        line.map(|(name, _)| name)
    });
    cell.order_by_name(names).map_err(|error| match last {
        Some((line, number)) => error.at_line(number, line),
        None => error,
    })
}
