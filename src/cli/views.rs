//! The files that show a run: the charts, the report and the trace.

use std::path::{Path, PathBuf};

use crate::command::Simulated;
use crate::format::TraceFormat;
use crate::view::Pictures;
use clap::Args;

use super::failure::Done;
use super::host::Host;
use super::output::{Destination, Files};

#[derive(Args)]
#[command(next_help_heading = "Output files")]
pub(super) struct ViewFlags {
    /// Draw one period as a Gantt chart
    #[arg(long, value_name = "FILE.svg")]
    gantt: Option<PathBuf>,
    /// Draw the stations against time, with the robot's path
    #[arg(long, value_name = "FILE.svg")]
    path: Option<PathBuf>,
    /// Write a report that works offline, with the chart and the net's tokens moving
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Write every firing: JSON Lines if the name ends in .jsonl, .ndjson or .json, else CSV
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
}

pub(super) struct Views {
    gantt: Option<Destination>,
    path: Option<Destination>,
    report: Option<Destination>,
    pub(super) trace: Option<Trace>,
}

pub(super) struct Trace {
    file: Destination,
    format: TraceFormat,
}

impl ViewFlags {
    pub(super) fn claim(&self, files: &mut Files) -> Done<Views> {
        let ending = self.trace.as_deref().and_then(Path::extension).unwrap_or_default();
        let is_json =
            ["jsonl", "ndjson", "json"].iter().any(|json| ending.eq_ignore_ascii_case(json));
        let format = if is_json { TraceFormat::JsonLines } else { TraceFormat::Csv };
        Ok(Views {
            gantt: files.claim_as("svg", self.gantt.as_deref())?,
            path: files.claim_as("svg", self.path.as_deref())?,
            report: files.claim_as("html", self.report.as_deref())?,
            trace: files
                .claim_as(if is_json { "json" } else { "csv" }, self.trace.as_deref())?
                .map(|file| Trace { file, format }),
        })
    }
}

impl Views {
    pub(super) fn has_pictures(&self) -> bool {
        self.gantt.is_some() || self.path.is_some() || self.report.is_some()
    }

    /// All are drawn before any is written, so that a refusal leaves nothing behind.
    pub(super) fn draw(&self, title: &str, result: &impl Pictures) -> Done {
        let drawn = [
            self.gantt.as_ref().map(|file| result.gantt_svg().map(|text| (file, text))),
            self.path.as_ref().map(|file| result.path_svg().map(|text| (file, text))),
            self.report.as_ref().map(|file| result.report_html(title).map(|text| (file, text))),
        ];
        let drawn: Vec<_> = drawn.into_iter().flatten().collect::<Result<_, _>>()?;
        drawn.iter().try_for_each(|(file, text)| file.write_text(text))
    }
}

impl Trace {
    pub(super) fn write(&self, host: &dyn Host, run: &Simulated) -> Done {
        run.trace_warning().inspect(|warning| host.warn(warning));
        self.file.write(|out| run.write_trace(self.format, out))
    }
}
