//! The charts and the report of a command's result.

use super::report::cell_report;
use super::{cell_gantt_svg, cell_report_html, net_gantt_svg, net_report_html, path_svg};
use crate::command::simulate::Run;
use crate::command::{Optimized, Simulated};
use crate::{Error, ErrorKind, Result};

/// A result that can be drawn. Each picture is a document that needs nothing else.
///
/// A method fails if the schedule is too large to analyse, or if there is none to draw.
pub trait Pictures {
    /// One period as a Gantt chart, in SVG.
    fn gantt_svg(&self) -> Result<String>;

    /// A cell's stations against time, with the robot's path, in SVG.
    fn path_svg(&self) -> Result<String>;

    /// The report, in HTML.
    fn report_html(&self, title: &str) -> Result<String>;
}

impl Pictures for Optimized {
    fn gantt_svg(&self) -> Result<String> {
        cell_gantt_svg(&self.schedule())
    }

    fn path_svg(&self) -> Result<String> {
        Ok(path_svg(&self.schedule()))
    }

    fn report_html(&self, title: &str) -> Result<String> {
        let start = self.start_cycle_time.map(|_| self.start.schedule()).transpose()?;
        cell_report(title, &self.schedule(), start.as_ref(), Some(self.solution()))
    }
}

impl Pictures for Simulated {
    fn gantt_svg(&self) -> Result<String> {
        match &self.run {
            Run::Net(net, report) => Ok(net_gantt_svg(net, report)),
            _ => cell_gantt_svg(&self.schedule().ok_or_else(no_timing)?),
        }
    }

    fn path_svg(&self) -> Result<String> {
        if let Run::Net(..) = self.run {
            let error = Error::new("`path` draws a cell's robot, but this is a net");
            return Err(error.with_help("use `gantt`").with_kind(ErrorKind::Unsupported));
        }
        Ok(path_svg(&self.schedule().ok_or_else(no_timing)?))
    }

    fn report_html(&self, title: &str) -> Result<String> {
        match &self.run {
            Run::Net(net, report) => Ok(net_report_html(title, net, report)),
            _ => cell_report_html(title, &self.schedule().ok_or_else(no_timing)?, None),
        }
    }
}

fn no_timing() -> Error {
    Error::new("no timing keeps the limits, so there is nothing to draw")
        .with_kind(ErrorKind::Infeasible)
}
