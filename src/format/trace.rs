//! Firing traces, streamed as CSV or JSON Lines.

use std::io::{self, Write};

use super::csv_text::{csv_text, quoted};
use crate::cell::to_net::CellNet;
use crate::cell::{Cell, Order};
use crate::engine::Firing;
use crate::net::Net;

/// How a trace is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceFormat {
    /// A header, then a row a firing.
    Csv,
    /// A JSON object a line.
    JsonLines,
}

/// Writes each firing's `start`, `finish` and `transition`, and its `label` if the net has any.
/// If `net` is the net of a cell and an order, pass those to get the `part` concerned too.
///
/// # Errors
/// If writing fails. If the order is not for the cell, `net` is not theirs, or a firing is not of
/// `net`, the error has the kind [`InvalidInput`](io::ErrorKind::InvalidInput).
pub fn write_trace(
    firings: impl Iterator<Item = Firing>,
    net: &Net,
    cell: Option<(&Cell, &Order)>,
    format: TraceFormat,
    out: impl Write,
) -> io::Result<()> {
    let Some((cell, order)) = cell else { return write_firings(firings, net, None, format, out) };
    let own = cell.net_on(order).map_err(invalid)?;
    if own.net.transitions().len() != net.transitions().len() {
        return Err(invalid("the net is not that of this cell and order"));
    }
    write_firings(firings, net, Some((cell, &own)), format, out)
}

fn invalid(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause)
}

/// The same, where a cell's net is at hand with its roles.
pub(crate) fn write_firings(
    firings: impl Iterator<Item = Firing>,
    net: &Net,
    cell: Option<(&Cell, &CellNet)>,
    format: TraceFormat,
    mut out: impl Write,
) -> io::Result<()> {
    // Each name is escaped once, however often it fires.
    let field = |key: &str, text: &str| match format {
        TraceFormat::Csv => format!(",{}", quoted(&csv_text(text))),
        TraceFormat::JsonLines => format!(",\"{key}\":{}", serde_json::Value::from(text)),
    };
    let has_labels = net.transitions().any(|(_, transition)| transition.label().is_some());
    let transitions: Vec<(String, String)> = (net.transitions())
        .map(|(_, transition)| {
            let label = has_labels.then(|| field("label", transition.label().unwrap_or_default()));
            (field("transition", transition.name()), label.unwrap_or_default())
        })
        .collect();
    let parts = cell.map(|(cell, roles)| {
        (roles, cell.parts().iter().map(|part| field("part", part.name())).collect::<Vec<_>>())
    });

    if format == TraceFormat::Csv {
        let part = if parts.is_some() { ",part" } else { "" };
        writeln!(out, "start,finish,transition{part}{}", if has_labels { ",label" } else { "" })?;
    }
    for Firing { transition, number, start, finish } in firings {
        let known = transitions.get(transition.index());
        let (name, label) = known.ok_or_else(|| invalid("a firing is of another net"))?;
        let part =
            parts.as_ref().map_or("", |(roles, names)| &names[roles.part(transition, number)]);
        match format {
            TraceFormat::Csv => writeln!(out, "{start},{finish}{name}{part}{label}")?,
            TraceFormat::JsonLines => {
                writeln!(out, "{{\"start\":{start},\"finish\":{finish}{name}{part}{label}}}")?
            }
        }
    }
    Ok(())
}
