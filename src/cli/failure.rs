//! Every way that a command can end other than well, and its exit code.

use std::io::{self, Write};
use std::process::ExitCode;

use taktnet::command::Answer;

use super::flags::as_flags;

pub(super) const INTERRUPTED: u8 = 130;

pub(super) enum Failure {
    /// Bad input or usage.
    Input(taktnet::Error),
    /// What could not be written, and why.
    Write(String, io::Error),
    /// Two exact computations differ. What they gave has been printed.
    Disagreement,
    /// The best so far has been printed.
    Interrupted,
}

pub(super) type Done<T = ()> = Result<T, Failure>;

impl From<taktnet::Error> for Failure {
    fn from(error: taktnet::Error) -> Self {
        Self::Input(error)
    }
}

/// Refuses the input or the usage, with advice.
pub(super) fn refuse<T>(cause: impl Into<String>, help: &str) -> Done<T> {
    Err(taktnet::Error::new(cause).with_help(help).into())
}

pub(super) fn warn(warning: &str) {
    tell("warning", warning);
}

/// Gives a result's warnings, but for the first `told` of them.
pub(super) fn warn_of(answer: &impl Answer, told: usize) {
    answer.warnings().iter().skip(told).for_each(|warning| warn(warning));
}

/// How a command ends once its result is printed.
pub(super) fn conclude(answer: &impl Answer) -> Done {
    if answer.was_stopped() { Err(Failure::Interrupted) } else { Ok(()) }
}

pub(super) fn tell(kind: &str, message: &str) {
    let printable = |line: &str| line.replace(char::is_control, "\u{fffd}");
    let lines: Vec<_> = as_flags(message).lines().map(printable).collect();
    // With standard error gone there is nobody left to tell.
    _ = writeln!(io::stderr(), "{kind}: {}", lines.join("\n"));
}

pub(super) fn exit_code(done: Done) -> ExitCode {
    ExitCode::from(match done {
        Ok(()) => 0,
        Err(Failure::Write(_, error)) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(Failure::Write(what, error)) => {
            tell("error", &format!("cannot write {what}: {error}"));
            1
        }
        Err(Failure::Disagreement) => 1,
        Err(Failure::Input(error)) => {
            tell("error", &error.to_string());
            if error.kind() == taktnet::ErrorKind::Disagreement { 1 } else { 2 }
        }
        Err(Failure::Interrupted) => {
            tell("note", "interrupted; that is the result so far");
            INTERRUPTED
        }
    })
}
