//! Firing traces, streamed as CSV or JSON Lines.

use std::io::{self, Write};

use super::csv_text;
use crate::cell::route::Route;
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
/// If writing fails.
pub fn write_trace(
    firings: impl Iterator<Item = Firing>,
    net: &Net,
    cell: Option<(&Cell, &Order)>,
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
    let parts = cell.map(|(cell, order)| {
        (
            Route::new(cell, cell.policy()),
            order.names(cell).map(|name| field("part", name)).collect::<Vec<_>>(),
        )
    });

    if format == TraceFormat::Csv {
        let part = if parts.is_some() { ",part" } else { "" };
        writeln!(out, "start,finish,transition{part}{}", if has_labels { ",label" } else { "" })?;
    }
    for Firing { transition, number, start, finish } in firings {
        let (name, label) = &transitions[transition.index()];
        let part = parts
            .as_ref()
            .map_or("", |(route, names)| &names[route.position(transition, number, names.len())]);
        match format {
            TraceFormat::Csv => writeln!(out, "{start},{finish}{name}{part}{label}")?,
            TraceFormat::JsonLines => {
                writeln!(out, "{{\"start\":{start},\"finish\":{finish}{name}{part}{label}}}")?
            }
        }
    }
    Ok(())
}

fn quoted(text: &str) -> String {
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into()
    }
}
