//! The command line itself: results to standard output, and all else to standard error.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::CommandFactory;

use super::commands::Arguments;
use super::failure::{Done, Failure};
use super::flags::{self, as_flags, json_as_flags};
use super::host::{Host, Watch};
use super::interrupt::{self, INTERRUPTED, Progress};
use super::output::Destination;
use super::reply::{Answered, Reply, TextGoes};
use super::source::{read_file, read_stdin};
use crate::engine::Halt;
use crate::view::TextStyle;
use crate::{ErrorKind, Result};

const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;

struct Terminal {
    json: bool,
}

/// Runs the command line, and gives its exit code. The first word is the program's name.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let (arguments, matches) = match Arguments::of(words) {
        Ok(parsed) => parsed,
        Err(usage) if usage.use_stderr() => {
            _ = usage.print();
            return BAD_INPUT;
        }
        // Help and the version are results, and writing them can fail as any other.
        Err(help) => {
            let failure = help.print().err().map(|it| Failure::Write("standard output".into(), it));
            return failure.map_or(0, report);
        }
    };
    interrupt::install();
    flags::learn(&Arguments::command());
    let terminal = Terminal { json: arguments.json };
    let reply = arguments.run(&matches, &terminal);
    reply.and_then(|reply| terminal.conclude(reply)).unwrap_or_else(report)
}

impl Terminal {
    /// Prints the result, and gives the exit code.
    fn conclude(&self, Reply { answer, text_goes, written }: Reply) -> Done<u8> {
        // A full disk should not cost the result of a long search.
        self.print(&answer, text_goes).and(written)?;
        Ok(if answer.disagrees() {
            FAILED
        } else if answer.was_stopped() {
            tell("note", "interrupted; that is the result so far");
            INTERRUPTED
        } else {
            0
        })
    }

    fn print(&self, answer: &Answered, text_goes: TextGoes) -> Done {
        let style = TextStyle::new().spelling(as_flags);
        match text_goes {
            _ if self.json => {
                let mut result = answer.json();
                json_as_flags(&mut result);
                Destination::Stdout.write(|out| {
                    if result.is_null() {
                        return Ok(());
                    }
                    serde_json::to_writer_pretty(&mut *out, &result)?;
                    writeln!(out)
                })
            }
            TextGoes::ToStdout => {
                let has_colour = io::stdout().is_terminal() && !wants_plain_text();
                Destination::Stdout.write_text(&answer.text(style.colour(has_colour)))
            }
            TextGoes::ToStderr => (io::stderr().write_all(answer.text(style).as_bytes()))
                .map_err(|error| Failure::Write("standard error".into(), error)),
            TextGoes::Nowhere => Ok(()),
        }
    }
}

impl Host for Terminal {
    fn wants_json(&self) -> bool {
        self.json
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>> {
        if path != "-" {
            return read_file(path);
        }
        if io::stdin().is_terminal() {
            tell("note", "reading from the terminal; Ctrl-D on an empty line ends the input");
        }
        read_stdin()
    }

    fn warn(&self, warning: &str) {
        tell("warning", warning);
    }

    fn note(&self, note: &str) {
        if !self.json {
            tell("note", note);
        }
    }

    fn watch(&self) -> Watch<'_> {
        let progress = Progress::new(!wants_plain_text());
        Box::new(move |share, words| progress.show(share, words))
    }

    /// Ctrl-C ends the whole program instead.
    fn halt(&self) -> Halt {
        Halt::default()
    }
}

/// Whether the user has asked for no escape codes, even on a terminal.
fn wants_plain_text() -> bool {
    std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

fn tell(kind: &str, message: &str) {
    let printable = |line: &str| line.replace(char::is_control, "\u{fffd}");
    let lines: Vec<_> = as_flags(message).lines().map(printable).collect();
    // With standard error gone there is nobody left to tell.
    _ = writeln!(io::stderr(), "{kind}: {}", lines.join("\n"));
}

/// Tells of the failure, and gives its exit code.
fn report(failure: Failure) -> u8 {
    match failure {
        Failure::Write(_, error) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        Failure::Write(what, error) => {
            tell("error", &format!("cannot write {what}: {error}"));
            FAILED
        }
        Failure::Input(error) => {
            tell("error", &error.to_string());
            if error.kind() == ErrorKind::Disagreement { FAILED } else { BAD_INPUT }
        }
    }
}
