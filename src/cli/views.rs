//! The files that show a run: the chart, the report and the trace.

use std::path::{Path, PathBuf};

use clap::Args;
use taktnet::cell::{Cell, Order, Schedule};
use taktnet::engine::{Outcome, Report};
use taktnet::format::{TraceFormat, write_trace};
use taktnet::net::Net;
use taktnet::search::Solution;
use taktnet::view;

use super::failure::{Done, warn};
use super::numbers::counted;
use super::output::{Destination, Files};

/// A trace of more firings than this, some 50 MB, is announced before it is written.
const LONG_TRACE: u64 = 1_000_000;
/// The firings in the trace of a run that never repeats, unless two cycles take more.
const DRIFTING_TRACE: u64 = 100_000;

#[derive(Args)]
#[command(next_help_heading = "Output files")]
pub(super) struct ViewFlags {
    /// Draw one period as a Gantt chart
    #[arg(long, value_name = "FILE.svg")]
    gantt: Option<PathBuf>,
    /// Write a report that works offline, with the chart and the net's tokens moving
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Write every firing: JSON Lines if the name ends in .jsonl, .ndjson or .json, else CSV
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
}

pub(super) struct Views {
    gantt: Option<Destination>,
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
            gantt: files.claim(self.gantt.as_deref())?,
            report: files.claim(self.report.as_deref())?,
            trace: files.claim(self.trace.as_deref())?.map(|file| Trace { file, format }),
        })
    }
}

impl Views {
    pub(super) fn has_report(&self) -> bool {
        self.report.is_some()
    }

    pub(super) fn has_pictures(&self) -> bool {
        self.gantt.is_some() || self.has_report()
    }

    pub(super) fn draw_net(&self, title: &str, net: &Net, run: &Report) -> Done {
        self.draw(
            || Ok(view::net_gantt_svg(net, run)),
            || Ok(view::net_report_html(title, net, run)),
        )
    }

    /// `search` is the schedule that a search started from, and what it found.
    pub(super) fn draw_cell(
        &self,
        title: &str,
        schedule: &Schedule,
        search: Option<(&Schedule, &Solution)>,
    ) -> Done {
        self.draw(
            || view::cell_gantt_svg(schedule),
            || view::cell_report_html(title, schedule, search),
        )
    }

    /// Both are drawn before either is written, so that a refusal leaves nothing behind.
    fn draw(
        &self,
        gantt: impl FnOnce() -> taktnet::Result<String>,
        report: impl FnOnce() -> taktnet::Result<String>,
    ) -> Done {
        let gantt = self.gantt.as_ref().map(|file| gantt().map(|text| (file, text))).transpose()?;
        let report =
            self.report.as_ref().map(|file| report().map(|text| (file, text))).transpose()?;
        gantt.into_iter().chain(report).try_for_each(|(file, text)| file.write_text(&text))
    }
}

impl Trace {
    /// Writes the run's firings. If it drifted on to a limit that the user did not choose, their
    /// number means nothing, and only the first are written.
    pub(super) fn write(
        &self,
        run: &Report,
        net: &Net,
        cell: Option<(&Cell, &Order)>,
        has_chosen_limit: bool,
    ) -> Done {
        let mut firings = run.firings();
        if matches!(run.outcome(), Outcome::Steady { run_in: None, .. }) && !has_chosen_limit {
            let cycle =
                (cell.map_or(1, |(_, order)| order.size()) * net.transitions().len()) as u64;
            firings = firings.min(DRIFTING_TRACE.max(2 * cycle));
            warn(&format!(
                "the run does not repeat, so the trace ends after {}; `simulate --until` sets its length",
                counted(firings, "firing")
            ));
        } else if firings > LONG_TRACE {
            warn(&format!(
                "the trace has {}, a line each; `simulate --until` sets its length",
                counted(firings, "firing")
            ));
        }
        let firings = run.trace(net).take(usize::try_from(firings).unwrap_or(usize::MAX));
        self.file.write(|out| write_trace(firings, net, cell, self.format, out))
    }
}
