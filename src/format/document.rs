//! What goes into reading a file, and what comes out.

use crate::Time;
use crate::cell::Cell;
use crate::net::Net;

/// What a file describes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Model {
    /// A timed net.
    Net(Net),
    /// A robotic cell.
    Cell(Cell),
}

/// A file that has been read: its model, and what the user should know about the reading.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) model: Model,
    pub(super) warnings: Vec<String>,
    pub(super) left_out: Vec<(String, String)>,
    /// The parts of a table whose quantity is 0, which its changeovers may still name.
    pub(super) unwanted: Vec<String>,
}

impl Document {
    pub(super) fn new(model: Model, warnings: Vec<String>) -> Self {
        Self { model, warnings, left_out: Vec::new(), unwanted: Vec::new() }
    }

    /// The net or the cell.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// What was assumed, rounded or not read, a sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Each column or row of a table that was not used, with the reason in a few words.
    pub fn left_out(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.left_out.iter().map(|(name, reason)| (name.as_str(), reason.as_str()))
    }
}

/// Choices that a file cannot make for itself. Each has a command-line flag of the same name.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) machines: Option<Vec<String>>,
    pub(super) quantity: Option<String>,
    pub(super) blank_skips: bool,
    pub(super) sheet: Option<String>,
    pub(super) instance: Option<usize>,
    pub(super) machines_as_rows: bool,
    pub(super) decimal: Option<char>,
    pub(super) default_delay: Option<Time>,
    pub(super) parameters: Vec<(String, f64)>,
}

impl ReadOptions {
    /// Picks a table's machines by name, in the order that parts visit them.
    pub fn machines(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.machines = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Picks the column of a table that holds the quantities, by its heading.
    pub fn quantity(mut self, heading: impl Into<String>) -> Self {
        self.quantity = Some(heading.into());
        self
    }

    /// Reads a blank time in a table as a machine that the part skips.
    pub fn blank_skips(mut self) -> Self {
        self.blank_skips = true;
        self
    }

    /// Picks a workbook's sheet by name.
    pub fn sheet(mut self, name: impl Into<String>) -> Self {
        self.sheet = Some(name.into());
        self
    }

    /// Picks one of a file's several problems or nets, counted from 1.
    pub fn instance(mut self, number: usize) -> Self {
        self.instance = Some(number);
        self
    }

    /// Reads a table's rows as machines and its columns as parts, whatever its labels say.
    pub fn machines_as_rows(mut self) -> Self {
        self.machines_as_rows = true;
        self
    }

    /// Says whether a table's decimal mark is `.` or `,`, where its numbers leave that open.
    pub fn decimal(mut self, mark: char) -> Self {
        self.decimal = Some(mark);
        self
    }

    /// Gives a value to one of a net's parameters or constants, in place of the file's.
    pub fn set(mut self, name: impl Into<String>, value: f64) -> Self {
        self.parameters.push((name.into(), value));
        self
    }

    /// Gives this delay to each transition that the file gives no timing.
    pub fn default_delay(mut self, delay: impl Into<Time>) -> Self {
        self.default_delay = Some(delay.into());
        self
    }
}
