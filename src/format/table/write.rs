//! A cell's parts as a clean CSV table.

use std::io;

use crate::cell::Cell;
use crate::format::csv_text;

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
    // The csv crate's own conversion would hide the kind of the error, such as a closed pipe.
    write_records(cell, csv::Writer::from_writer(out)).map_err(|error| match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    })
}

fn write_records(cell: &Cell, mut csv: csv::Writer<impl io::Write>) -> csv::Result<()> {
    let has_quantities = cell.parts().iter().any(|part| part.quantity() != 1);
    let unit = if cell.in_seconds() { " (s)" } else { "" };
    csv.write_field("part")?;
    if has_quantities {
        csv.write_field("quantity")?;
    }
    csv.write_record(cell.machines().iter().map(|name| format!("{}{unit}", csv_text(name))))?;
    for part in cell.parts() {
        csv.write_field(&*csv_text(part.name()))?;
        if has_quantities {
            csv.write_field(part.quantity().to_string())?;
        }
        csv.write_record(part.times().iter().map(ToString::to_string))?;
    }
    Ok(csv.flush()?)
}
