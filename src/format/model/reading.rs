//! What every reader needs: the text, the options, and what the user must be told.

use std::collections::BTreeSet;

use crate::format::{Document, Model, ReadOptions};
use crate::{Error, Result, Time, limits};

/// How many different names one warning lists.
const NAMES_SHOWN: usize = 20;

/// What several formats can hold, and no net here.
pub(super) const CAPACITIES: &str = "place capacities";
pub(super) const COLOURS: &str = "colours";
pub(super) const MARKED_RATES: &str = "rates that depend on the marking";
pub(super) const MARKED_WEIGHTS: &str = "weights that depend on the marking";
pub(super) const EMPTY_ARCS: &str = "arcs of weight 0 do nothing, and are left out";

/// One file, being read.
pub(super) struct Reading<'a> {
    pub(super) text: &'a str,
    options: &'a ReadOptions,
    warnings: Vec<String>,
    /// What the file uses that no net here can express, each with the place of its first use.
    refused: Vec<(&'static str, &'a str)>,
    unread_timing: BTreeSet<String>,
    unread: BTreeSet<String>,
    /// How many nets or cells the file holds.
    instances: usize,
    used_default_delay: bool,
    used_parameter_values: bool,
}

impl<'a> Reading<'a> {
    pub(super) fn new(text: &'a str, options: &'a ReadOptions) -> Self {
        Self {
            text,
            options,
            warnings: Vec::new(),
            refused: Vec::new(),
            unread_timing: BTreeSet::new(),
            unread: BTreeSet::new(),
            instances: 1,
            used_default_delay: false,
            used_parameter_values: false,
        }
    }

    /// Points `error` at `part`: a slice of the text, or a name that was unescaped from it.
    pub(super) fn at(&self, part: &str, error: Error) -> Error {
        match offset_in(self.text, part).or_else(|| self.text.find(&format!("{part:?}"))) {
            Some(byte) => error.at_byte(self.text, byte),
            None => error,
        }
    }

    /// An error with this cause, pointing at `part`.
    pub(super) fn fail<T>(&self, part: &str, cause: impl Into<String>) -> Result<T> {
        Err(self.at(part, Error::new(cause)))
    }

    /// Adds a warning, once however often it is given.
    pub(super) fn warn(&mut self, warning: &str) {
        if !self.warnings.iter().any(|given| given == warning) {
            self.warnings.push(warning.into());
        }
    }

    /// Dooms the file for using `feature` (a plural). Reading goes on, so that one error names all.
    pub(super) fn refuse(&mut self, feature: &'static str, at: &'a str) {
        if self.refused.iter().all(|&(known, _)| known != feature) {
            self.refused.push((feature, at));
        }
    }

    /// Notes a field that holds another tool's timing.
    pub(super) fn skip_timing(&mut self, field: &str) {
        remember(&mut self.unread_timing, field);
    }

    /// Notes a field whose meaning is unknown.
    pub(super) fn skip(&mut self, field: &str) {
        remember(&mut self.unread, field);
    }

    /// Reads another tool's time, which may be a float printed in full.
    pub(super) fn rounded_time(&mut self, text: &str) -> Result<Time> {
        let (time, changed) = Time::parse_rounded(text).map_err(|error| self.at(text, error))?;
        limits::check_time(time, || "a time".into()).map_err(|error| self.at(text, error))?;
        if changed {
            self.warn("some times are rounded to six decimal places");
        }
        Ok(time)
    }

    /// The delay that the options give a transition that the file gives no timing.
    pub(super) fn default_delay(&mut self) -> Option<Time> {
        self.used_default_delay = true;
        self.options.default_delay
    }

    pub(super) fn has_default_delay(&self) -> bool {
        self.options.default_delay.is_some()
    }

    /// The values that the options give to parameters, for a file that has some.
    pub(super) fn parameter_values(&mut self) -> &'a [(String, f64)] {
        self.used_parameter_values = true;
        &self.options.parameters
    }

    /// Counts one of the file's nets, the `number`-th from 1, and says whether to read it.
    pub(super) fn wants_instance(&mut self, number: usize) -> bool {
        self.instances = number;
        number == self.options.instance.unwrap_or(1)
    }

    /// Finishes the document with everything that was noted.
    pub(super) fn finish(mut self, model: Result<Model>) -> Result<Document> {
        // Other faults often follow from a refused feature, so it comes first.
        if let Some(&(_, first_use)) = self.refused.first() {
            let features: Vec<_> = self.refused.iter().map(|&(feature, _)| feature).collect();
            let cause = format!("taktnet cannot represent this net's {}", features.join(", "));
            let help = "without them it would behave differently; \
                        remodel them with plain places, weights, inhibitors and delays";
            return Err(self.at(first_use, Error::new(cause).with_help(help)));
        }
        let model = model?;
        self.check_options(if matches!(model, Model::Net(_)) { "net" } else { "cell" })?;
        if !self.unread_timing.is_empty() {
            let advice = match self.options.default_delay {
                None => {
                    "give delays with `default_delay`, or export the net to RON and add them there"
                }
                Some(_) => {
                    "to give each transition its own, export the net to RON and add them there"
                }
            };
            let fields = listed(&self.unread_timing);
            self.warn(&format!("another tool's timing is not read: {fields}; {advice}"));
        }
        if !self.unread.is_empty() {
            self.warn(&format!("unknown fields are not read: {}", listed(&self.unread)));
        }
        Ok(Document::new(model, self.warnings))
    }

    /// An option that had no effect on this `kind` of file gets a warning or an error.
    fn check_options(&mut self, kind: &str) -> Result<()> {
        let (options, count) = (self.options, self.instances);
        match options.instance {
            Some(number) if !(1..=count).contains(&number) => {
                let plural = if count == 1 { "" } else { "s" };
                let cause =
                    format!("there is no instance {number}: the file holds {count} {kind}{plural}");
                return Err(Error::new(cause).with_help("`instance` counts from 1"));
            }
            None if count > 1 => self.warn(&format!(
                "the file holds {count} nets, and this is the first; `instance` picks another"
            )),
            _ => {}
        }
        if options.machines.is_some() {
            return Err(Error::new(format!(
                "`machines` picks the columns of a part table, but this is a {kind} file"
            )));
        }
        if let Some((name, _)) = options.parameters.first().filter(|_| !self.used_parameter_values)
        {
            return Err(Error::new(format!(
                "`set` gives {name:?} a value, but this {kind} has no parameters"
            )));
        }
        let for_tables = [
            ("sheet", options.sheet.is_some()),
            ("machines_as_rows", options.machines_as_rows),
            ("quantity", options.quantity.is_some()),
            ("blank_skips", options.blank_skips),
            ("decimal", options.decimal.is_some()),
        ];
        for (option, _) in for_tables.into_iter().filter(|&(_, given)| given) {
            self.warn(&format!(
                "`{option}` is for part tables, and has no effect on a {kind} file"
            ));
        }
        if options.default_delay.is_some() && !self.used_default_delay {
            self.warn("`default_delay` has no effect: no transition in the file lacks timing");
        }
        Ok(())
    }
}

/// The error for a word that is not one of those `known`.
pub(super) fn unknown(what: &str, found: &str, known: &[&str]) -> Error {
    Error::new(format!("unknown {what} {}", quoted(found)))
        .with_help(format!("use one of: {}", known.join(", ")))
        .suggest(found, known.iter().copied())
}

/// The error for brackets or tags nested past the limit.
pub(super) fn too_deep() -> Error {
    Error::new(format!("the nesting is past its limit of {} levels", limits::NESTING))
}

/// Where `part` starts in `text`, if it is a slice of it.
pub(super) fn offset_in(text: &str, part: &str) -> Option<usize> {
    part.as_ptr().addr().checked_sub(text.as_ptr().addr()).filter(|&offset| offset <= text.len())
}

fn remember(names: &mut BTreeSet<String>, name: &str) {
    if names.len() <= NAMES_SHOWN && !names.contains(name) {
        names.insert(name.into());
    }
}

fn listed(names: &BTreeSet<String>) -> String {
    let more = if names.len() > NAMES_SHOWN { " and more" } else { "" };
    names.iter().take(NAMES_SHOWN).map(|name| quoted(name)).collect::<Vec<_>>().join(", ") + more
}

/// A word from the file, safe to print.
pub(super) fn quoted(word: &str) -> String {
    format!("`{word:.40}`").replace(char::is_control, " ")
}
