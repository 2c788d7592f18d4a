//! `export`: a net, a cell or a cell's net in another format.

use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;
use std::sync::Arc;

use serde_json::{Value, json};

use super::net_svg;
use crate::command::analyze::timing::Timing;
use crate::command::subject::{Job, Kind};
use crate::command::{Answer, Subject, json, serialize_as_json};
use crate::net::Net;
use crate::{Error, Result, format};

/// What [`export`] can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// A `Net(…)` file.
    Ron,
    /// PNML, with the timing in a tool-specific element.
    Pnml,
    /// For Graphviz.
    Dot,
    /// A drawing, with the critical circuit marked.
    Svg,
    /// The 0-1 program for a plain cell's best order, in CPLEX LP format.
    Lp,
    /// A `Cell(…)` file.
    Cell,
}

const FORMATS: [(ExportFormat, &str); 6] = [
    (ExportFormat::Ron, "ron"),
    (ExportFormat::Pnml, "pnml"),
    (ExportFormat::Dot, "dot"),
    (ExportFormat::Svg, "svg"),
    (ExportFormat::Lp, "lp"),
    (ExportFormat::Cell, "cell"),
];

/// A file that is ready to be written. Its JSON holds the whole `text`.
#[derive(Clone, Debug)]
pub struct Exported {
    content: Content,
    job: Option<Job>,
    /// How many units of a cell's net make one of the cell's.
    fineness: u64,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
enum Content {
    Text(String),
    /// Written as it is needed, since a net's text may be very long.
    Net(Arc<Net>, ExportFormat),
    Cell(crate::cell::Cell),
}

/// Prepares the subject, or the net of its cell, in another format.
///
/// # Errors
/// If the format is for a cell and the subject is a net, if the cell has no net for its order or
/// program, or if the result would be past a [limit](crate::limits).
pub fn export(subject: &Subject, format: ExportFormat) -> Result<Exported> {
    let (mut warnings, mut fineness) = (subject.warnings.clone(), 1);
    let content = if matches!(format, ExportFormat::Lp | ExportFormat::Cell) {
        let Job { cell, has_order, program, .. } = subject.job()?;
        if *has_order || program.is_some() {
            let option = if program.is_some() { "program" } else { "order" };
            warnings.push(format!("`{option}` has no effect: this format leaves the order open"));
        }
        match format {
            ExportFormat::Lp => Content::Text(format::lp_program(cell)?),
            _ => Content::Cell(cell.clone()),
        }
    } else {
        let net = match &subject.kind {
            Kind::Net(net) => net.clone(),
            Kind::Cell(job) if job.cell.is_compiled() => job.cell.net(&job.order)?.into(),
            Kind::Cell(job) => {
                let (net, timetable) = job.cell.planned_net(&job.written_out()?)?;
                fineness = if job.cell.has_limits() { timetable.fineness } else { 1 };
                net.net.into()
            }
        };
        if format == ExportFormat::Svg {
            Content::Text(net_svg(&net, Timing::of(&net).circuit.as_ref())?)
        } else {
            Content::Net(net, format)
        }
    };
    if fineness > 1 {
        warnings.push(format!(
            "the planned waits need a finer unit: the net counts in 1/{fineness} of the cell's, \
             so divide its times by {fineness}"
        ));
    }
    Ok(Exported { content, job: subject.job().ok().cloned(), fineness, warnings })
}

impl Exported {
    /// Writes the file.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        match &self.content {
            Content::Text(text) => out.write_all(text.as_bytes()),
            Content::Cell(cell) => format::write_cell(cell, out),
            Content::Net(net, ExportFormat::Pnml) => format::write_pnml(net, out),
            Content::Net(net, ExportFormat::Dot) => format::write_dot(net, out),
            Content::Net(net, _) => format::write_ron(net, out),
        }
    }

    /// For a cell, what was read and which values were used, a sentence each.
    pub fn notes(&self) -> Vec<String> {
        self.job.iter().flat_map(super::text::basis).collect()
    }

    /// Its JSON without the `text`, for when that is written elsewhere.
    pub fn details(&self) -> Value {
        let unit =
            (self.fineness > 1).then(|| json!({ "net_unit": format!("1/{}", self.fineness) }));
        let cell = self.job.as_ref().map(json::cell);
        json::merged(cell.into_iter().chain(unit).chain([json::warnings(&self.warnings)]))
    }
}

impl Answer for Exported {
    fn to_json(&self) -> Value {
        json::merged([json!({ "text": self.to_string() }), self.details()])
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

serialize_as_json!(Exported);

impl fmt::Display for Exported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.write(&mut text).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

impl FromStr for ExportFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = FORMATS.into_iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        found.map(|(format, _)| format).ok_or_else(|| {
            Error::new(format!("{text:?} names no format: use ron, pnml, dot, svg, lp or cell"))
        })
    }
}
