//! A command that another program runs: files may be in memory, and nothing is printed.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Parser;
use clap::error::{ContextKind, ErrorKind};

use super::commands::Arguments;
use super::failure::Failure;
use super::flags::as_options;
use super::host::{Host, Watch};
use super::input::Input;
use super::plan::Plan;
use super::reply::Answered;
use super::source::read_file;
use crate::Error;
use crate::command::Subject;
use crate::engine::Halt;

/// Arguments, with the contents of some of the files that they name.
pub struct Call {
    words: Vec<String>,
    files: HashMap<PathBuf, Vec<u8>>,
    warnings: RefCell<Vec<String>>,
    halt: Halt,
}

/// Why a call has no result. Its words name options as the library does.
#[derive(Debug)]
pub enum CallError {
    /// The command has no such flag.
    UnknownOption(String),
    /// Any other bad input.
    Input(Error),
    /// What could not be written, and why.
    Write(String, io::Error),
}

#[derive(Parser)]
#[command(args_override_self = true)]
struct Load {
    #[command(flatten)]
    input: Input,
}

impl Call {
    /// The words are those after the program's name.
    pub fn new(words: Vec<String>, files: impl IntoIterator<Item = (PathBuf, Vec<u8>)>) -> Self {
        let (words, files) =
            ([vec!["taktnet".into()], words].concat(), files.into_iter().collect());
        Self { words, files, warnings: RefCell::default(), halt: Halt::default() }
    }

    /// What stops it from another thread, as Ctrl-C would.
    pub fn stopper(&self) -> impl Fn() + Send + use<> {
        let halt = self.halt.clone();
        move || halt.set()
    }

    /// Runs the command that the first word names, and gives its result and warnings.
    pub fn run(self) -> Result<(Answered, Vec<String>), CallError> {
        let (arguments, matches) = Arguments::of(&self.words)?;
        let reply = arguments.run(&matches, &self)?;
        reply.written?;
        Ok((reply.answer, self.warnings.into_inner()))
    }

    /// Only reads the input, for words that name no command.
    pub fn load(self) -> Result<(Subject, Vec<String>), CallError> {
        let subject = Load::try_parse_from(&self.words)?.input.load(&self, &Plan::default(), [])?;
        Ok((subject, self.warnings.into_inner()))
    }
}

impl Host for Call {
    fn wants_json(&self) -> bool {
        true
    }

    fn read(&self, path: &Path) -> crate::Result<Vec<u8>> {
        self.files.get(path).map_or_else(|| read_file(path), |bytes| Ok(bytes.clone()))
    }

    fn warn(&self, warning: &str) {
        self.warnings.borrow_mut().push(warning.into());
    }

    fn note(&self, _: &str) {}

    fn watch(&self) -> Watch<'_> {
        Box::new(|_, _| {
            if self.halt.is_set() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }

    fn halt(&self) -> Halt {
        self.halt.clone()
    }
}

impl From<Failure> for CallError {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Input(error) => Self::Input(error),
            Failure::Write(what, error) => Self::Write(what, error),
        }
    }
}

impl From<clap::Error> for CallError {
    fn from(usage: clap::Error) -> Self {
        let quoted = |kind| usage.get(kind).map(|flag| as_options(&format!("'{flag}'")));
        if let (ErrorKind::UnknownArgument, Some(unknown)) =
            (usage.kind(), quoted(ContextKind::InvalidArg))
        {
            let nearest =
                quoted(ContextKind::SuggestedArg).map(|it| format!("; did you mean {it}?"));
            return Self::UnknownOption(format!(
                "{unknown} is not an option here{}",
                nearest.unwrap_or_default()
            ));
        }
        // What follows the first paragraph is about the command line.
        let text = usage.to_string();
        let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        Self::Input(Error::new(as_options(cause.trim_end())))
    }
}
