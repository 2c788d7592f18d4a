//! A cell's parts as a clean CSV table.

use std::io::{self, Write};

use crate::cell::Cell;
use crate::format::csv_text::{csv_text, quoted};

/// Writes the cell's parts as CSV: `part`, `quantity` unless all are 1, and a column a machine.
///
/// # Errors
/// If `out` cannot be written, or a part has a route, which [`write_cell`](crate::format::write_cell)
/// can write.
pub fn write_table(cell: &Cell, out: impl io::Write) -> io::Result<()> {
    if let Some(part) = cell.parts().iter().find(|part| !part.route().is_empty()) {
        let cause = format!("part {:?} has a route, which this table cannot hold", part.name());
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    let mut out = io::BufWriter::new(out);
    let has_quantities = cell.parts().iter().any(|part| part.quantity() != 1);
    let unit = if cell.in_seconds() { " (s)" } else { "" };
    write!(out, "part{}", if has_quantities { ",quantity" } else { "" })?;
    for name in cell.machines() {
        write!(out, ",{}", quoted(&format!("{}{unit}", csv_text(name))))?;
    }
    for part in cell.parts() {
        write!(out, "\n{}", quoted(&csv_text(part.name())))?;
        if has_quantities {
            write!(out, ",{}", part.quantity())?;
        }
        part.times().iter().try_for_each(|time| write!(out, ",{time}"))?;
    }
    writeln!(out)?;
    out.flush()
}
