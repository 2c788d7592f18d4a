//! What every reader needs: the text, the options, and the warnings so far.

use crate::format::{Document, Model, ReadOptions};
use crate::net::{Delay, Transition};
use crate::{Error, Result, Time, limits};

/// One file, being read.
pub(super) struct Reading<'a> {
    pub(super) text: &'a str,
    options: &'a ReadOptions,
    warnings: Vec<String>,
    /// How many nets or cells the file holds.
    instances: usize,
    used_default_delay: bool,
}

impl<'a> Reading<'a> {
    pub(super) fn new(text: &'a str, options: &'a ReadOptions) -> Self {
        Self { text, options, warnings: Vec::new(), instances: 1, used_default_delay: false }
    }

    /// Points `error` at `part`: a slice of the text, or a name that was unescaped from it.
    pub(super) fn at(&self, part: &str, error: Error) -> Error {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        let within = (offset <= self.text.len()).then_some(offset);
        match within.or_else(|| self.text.find(&format!("{part:?}"))) {
            Some(byte) => error.at_byte(self.text, byte),
            None => error,
        }
    }

    pub(super) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// Gives `transition` the delay from the file, or else the default.
    pub(super) fn timed(&mut self, transition: Transition, delay: Option<Delay>) -> Transition {
        let default = self.options.default_delay;
        self.used_default_delay |= delay.is_none() && default.is_some();
        transition.with_delay(delay.unwrap_or(default.unwrap_or(Time::ZERO).into()))
    }

    /// Finishes the document. An option that had no effect gets a warning or an error.
    pub(super) fn finish(mut self, model: Model) -> Result<Document> {
        let options = self.options;
        let kind = if matches!(model, Model::Net(_)) { "net" } else { "cell" };
        self.chosen_instance(kind)?;
        if options.machines.is_some() {
            return Err(Error::new(format!(
                "--machines picks the columns of a part table, but this is a {kind} file"
            )));
        }
        let for_tables = [
            ("--sheet", options.sheet.is_some()),
            ("--machines-as-rows", options.machines_as_rows),
            ("--decimal", options.decimal.is_some()),
        ];
        for (flag, _) in for_tables.into_iter().filter(|&(_, given)| given) {
            self.warn(format!("{flag} is for part tables, and has no effect on a {kind} file"));
        }
        if let Some(delay) = options.default_delay {
            limits::check_time(delay, || "--default-delay".into())?;
            if !self.used_default_delay {
                self.warn("--default-delay has no effect: no transition in the file lacks timing");
            }
        }
        Ok(Document::new(model, self.warnings))
    }

    /// The position, from 0, of the `kind` of thing that the options ask for.
    fn chosen_instance(&self, kind: &str) -> Result<usize> {
        let (number, count) = (self.options.instance.unwrap_or(1), self.instances);
        if (1..=count).contains(&number) {
            return Ok(number - 1);
        }
        let plural = if count == 1 { "" } else { "s" };
        Err(Error::new(format!(
            "there is no instance {number}: the file holds {count} {kind}{plural}"
        ))
        .with_help("--instance counts from 1"))
    }
}
