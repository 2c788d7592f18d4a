//! What a command ends with.

use std::io;

use serde_json::Value;

use super::failure::{Done, Failure};
use super::output::Files;
use crate::command::{self, Answer, Subject, json};
use crate::command::{Advised, Analyzed, Optimized, Reproduced, Simulated, Validated};
use crate::engine::Simulation;
use crate::format::TraceFormat;
use crate::view::{Pictures, Text, TextStyle, advice_report_html};
use crate::{Error, ErrorKind, Result, limits};

pub(super) struct Reply {
    pub(super) answer: Answered,
    pub(super) text_goes: TextGoes,
    /// How writing the files beside it went.
    pub(super) written: Done,
}

/// The text gives way if a file took its place.
#[derive(Clone, Copy)]
pub(super) enum TextGoes {
    ToStdout,
    ToStderr,
    Nowhere,
}

/// The result of any command.
pub struct Answered(Kind);

pub(super) enum Kind {
    Optimized(Box<Optimized>),
    Advised(Box<Advised>),
    Simulated(Simulated),
    Analyzed(Box<Analyzed>),
    Validated(Box<Validated>),
    Reproduced(Reproduced),
    /// The JSON of a command whose result is a file, if that is wanted.
    File(Value),
}

trait Printable: Answer + Text {}

impl<T: Answer + Text> Printable for T {}

impl Reply {
    pub(super) fn new(answer: Kind) -> Self {
        Self { answer: Answered(answer), text_goes: TextGoes::ToStdout, written: Ok(()) }
    }

    pub(super) fn of_file(json: Value) -> Self {
        Self::new(Kind::File(json))
    }

    /// With the outcome of writing `files`. If one was refused, there is no result.
    pub(super) fn beside(self, files: &Files, written: Done) -> Done<Self> {
        if let Err(refusal @ Failure::Input(_)) = written {
            return Err(refusal);
        }
        let text_goes =
            if files.include_stdout() { TextGoes::ToStderr } else { TextGoes::ToStdout };
        Ok(Self { text_goes, written, ..self })
    }
}

impl Answered {
    fn printable(&self) -> std::result::Result<&dyn Printable, &Value> {
        Ok(match &self.0 {
            Kind::Optimized(answer) => &**answer,
            Kind::Advised(answer) => &**answer,
            Kind::Simulated(answer) => answer,
            Kind::Analyzed(answer) => &**answer,
            Kind::Validated(answer) => &**answer,
            Kind::Reproduced(answer) => answer,
            Kind::File(json) => return Err(json),
        })
    }

    pub(super) fn was_stopped(&self) -> bool {
        self.printable().is_ok_and(|answer| answer.was_stopped())
    }

    pub(super) fn disagrees(&self) -> bool {
        matches!(&self.0, Kind::Validated(found) if !found.agrees())
    }

    /// What `--json` prints, with options named as the library names them.
    pub fn json(&self) -> Value {
        self.printable().map_or_else(Value::clone, |answer| answer.to_json())
    }

    /// The same, with each exact time as `{"/": "77/2"}`.
    pub fn exact_json(&self) -> Value {
        json::exactly(|| self.json())
    }

    /// The text. A file has none.
    pub fn text(&self, style: TextStyle) -> String {
        self.printable().map_or(String::new(), |answer| answer.text(style))
    }

    /// The robot's actions in one cycle, with exact times.
    pub fn actions_json(&self) -> Result<Value> {
        let schedule = match &self.0 {
            Kind::Optimized(found) => Some(found.schedule()),
            Kind::Simulated(run) => run.schedule(),
            _ => None,
        };
        let actions = schedule.ok_or_else(|| lacks("schedule"))?.actions()?;
        Ok(json::exactly(|| json::actions(&actions)))
    }

    /// The firings, as JSON Lines.
    pub fn trace(&self) -> Result<Vec<u8>> {
        let run = match &self.0 {
            Kind::Optimized(found) => &replay(found)?,
            Kind::Simulated(run) => run,
            _ => return Err(lacks("trace")),
        };
        limits::check("firings in a trace in memory", run.trace_length(), limits::TRACE_RECORDS)
            .map_err(|error| error.with_help("write it to a file with `trace`, or set `until`"))?;
        let mut lines = Vec::new();
        let unwritten = |error: io::Error| Error::new(error.to_string());
        run.write_trace(TraceFormat::JsonLines, &mut lines).map_err(unwritten)?;
        Ok(lines)
    }

    /// Its charts.
    pub fn pictures(&self) -> Result<&dyn Pictures> {
        match &self.0 {
            Kind::Optimized(found) => Ok(&**found),
            Kind::Simulated(run) => Ok(run),
            _ => Err(lacks("pictures")),
        }
    }

    /// Its report.
    pub fn report_html(&self, title: &str) -> Result<String> {
        match &self.0 {
            Kind::Advised(advised) => advice_report_html(title, advised),
            _ => self.pictures()?.report_html(title),
        }
    }
}

/// The run of what was found, from the initial marking to the first repeated state.
pub(super) fn replay(found: &Optimized) -> Result<Simulated> {
    command::simulate(&Subject::from(found), &Simulation::new())
}

fn lacks(view: &str) -> Error {
    Error::new(format!("this result has no {view}")).with_kind(ErrorKind::Unsupported)
}
