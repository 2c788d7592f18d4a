//! What a command works on.

use std::sync::Arc;

use super::Demand;
use crate::cell::{Cell, Clash, Order, Policy, Program, Schedule};
use crate::format::{Document, Model};
use crate::net::Net;
use crate::search::Search;
use crate::{Error, ErrorKind, Result};

/// A net, or a cell with the order or the program to run, and what reading it gave to note.
#[derive(Clone, Debug)]
pub struct Subject {
    pub(crate) kind: Kind,
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Net(Arc<Net>),
    Cell(Box<Job>),
}

/// A cell and what it is to run.
#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub(crate) cell: Cell,
    pub(crate) order: Order,
    /// Whether the order is the user's own, and not just the parts as listed.
    pub(crate) has_order: bool,
    pub(crate) program: Option<Program>,
    pub(crate) demand: Demand,
    /// The table's unused columns and rows, each with the reason.
    pub(crate) left_out: Vec<(String, String)>,
}

impl Subject {
    /// The cell, if it is one.
    pub fn cell(&self) -> Option<&Cell> {
        self.job().ok().map(|job| &job.cell)
    }

    /// The net, if it is one.
    pub fn net(&self) -> Option<&Net> {
        if let Kind::Net(net) = &self.kind { Some(net) } else { None }
    }

    /// What was assumed, rounded or not read, a sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Adds something that the user should know about it.
    #[must_use]
    pub fn with_warning(mut self, warning: impl Into<String>) -> Self {
        self.warnings.push(warning.into());
        self
    }

    /// Puts a changed cell in the place of its own, with the parts as listed for its order.
    ///
    /// # Errors
    /// If it is a net. The same holds for the methods below.
    pub fn with_cell(self, cell: Cell) -> Result<Self> {
        self.with_job(|job| {
            Ok(Job { demand: job.demand, left_out: job.left_out, ..Job::new(cell) })
        })
    }

    /// Sets the order to run, or to start a search from.
    ///
    /// # Errors
    /// If the order is for another cell.
    pub fn with_order(self, order: Order) -> Result<Self> {
        self.with_job(|job| {
            job.cell.repeated(&order, 1)?;
            Ok(Job { order, has_order: true, program: None, ..job })
        })
    }

    /// Sets the program to run, or to start a search from. The policy is then free.
    ///
    /// # Errors
    /// If the program is for another cell.
    pub fn with_program(self, program: &Program) -> Result<Self> {
        self.with_job(|job| {
            let cell = job.cell.under(Policy::Free);
            let program = cell.adopt(program)?;
            Ok(Job { cell, order: program.order().clone(), program: Some(program), ..job })
        })
    }

    /// Sets what the cell's output is held against.
    ///
    /// # Errors
    /// If a value is out of range.
    pub fn with_demand(self, demand: Demand) -> Result<Self> {
        demand.check()?;
        self.with_job(|job| Ok(Job { demand, ..job }))
    }

    pub(crate) fn job(&self) -> Result<&Job> {
        if let Kind::Cell(job) = &self.kind { Ok(job) } else { Err(needs_a_cell()) }
    }

    fn with_job(self, change: impl FnOnce(Job) -> Result<Job>) -> Result<Self> {
        let Kind::Cell(job) = self.kind else { return Err(needs_a_cell()) };
        Ok(Self { kind: Kind::Cell(Box::new(change(*job)?)), ..self })
    }
}

fn needs_a_cell() -> Error {
    Error::new("it is a net, and this needs a cell")
        .with_help("give a part table or a Cell(…) file")
        .with_kind(ErrorKind::Unsupported)
}

impl Job {
    fn new(cell: Cell) -> Self {
        let (order, demand) = (cell.given_order(), Demand::default());
        Self { cell, order, has_order: false, program: None, demand, left_out: Vec::new() }
    }

    /// The number of part sets in its order.
    pub(crate) fn sets(&self) -> usize {
        self.order.size() / self.cell.set_size()
    }

    /// Whether the robot follows the simple rule, for want of a policy or a program.
    pub(crate) fn follows_simple_rule(&self) -> bool {
        self.program.is_none() && *self.cell.policy() == Policy::Free
    }

    /// The program that it runs, written out if it has none of its own.
    pub(crate) fn written_out(&self) -> Result<Program> {
        self.program.clone().map_or_else(|| self.cell.program(&self.order), Ok)
    }

    /// `search`, starting from its program or its own order.
    pub(super) fn starting(&self, search: &Search) -> Search {
        match &self.program {
            Some(program) => search.clone().start_program(program.clone()),
            None if self.has_order => search.clone().start(self.order.clone()),
            None => search.clone(),
        }
    }

    /// Why no timing keeps its limits, if none does.
    pub(crate) fn clash(&self) -> Result<Option<Clash>> {
        Ok(if self.cell.has_limits() { self.cell.clash(&self.written_out()?) } else { None })
    }

    pub(crate) fn schedule(&self) -> Result<Schedule<'_>> {
        match &self.program {
            Some(program) => self.cell.schedule_of(program),
            None => self.cell.schedule(&self.order),
        }
    }
}

impl From<Cell> for Subject {
    fn from(cell: Cell) -> Self {
        Self { kind: Kind::Cell(Box::new(Job::new(cell))), warnings: Vec::new() }
    }
}

impl From<Net> for Subject {
    fn from(net: Net) -> Self {
        Self { kind: Kind::Net(Arc::new(net)), warnings: Vec::new() }
    }
}

impl From<Document> for Subject {
    fn from(document: Document) -> Self {
        let warnings = document.warnings().to_vec();
        let left_out = document.left_out().map(|(name, why)| (name.into(), why.into())).collect();
        let kind = match document.into_model() {
            Model::Net(net) => Kind::Net(Arc::new(net)),
            Model::Cell(cell) => Kind::Cell(Box::new(Job { left_out, ..Job::new(cell) })),
        };
        Self { kind, warnings }
    }
}
