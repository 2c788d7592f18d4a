//! The entry points: check the settings, and run a search with one budget and one monitor.

use std::ops::ControlFlow;

use super::budget::Budget;
use super::monitor::Monitor;
use super::settings::{Method, Search, Sets};
use super::solution::{Progress, Solution};
use super::{orders, sets};
use crate::cell::{Cell, Order, Policy, Program};
use crate::{Error, ErrorKind, Result, limits};

impl Search {
    /// Runs it.
    ///
    /// # Errors
    /// If a setting is out of range, the start is not for this cell, or the cell is not plain and
    /// its policy is not free. The kind is [`ErrorKind::Infeasible`] if no program that keeps the
    /// limits is found.
    pub fn run(&self, cell: &Cell) -> Result<Solution> {
        self.run_with(cell, |_| ControlFlow::Continue(()))
    }

    /// Runs it, and calls `watch` on this thread many times a second. If that breaks, the search
    /// returns the best that it has.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with(
        &self,
        cell: &Cell,
        mut watch: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Solution> {
        let cell = &self.searched(cell)?;
        let candidates = self.candidate_sets(cell)?;
        let (start, _) = self.start_for(cell, candidates[0])?;
        limits::check("threads", self.threads.unwrap_or(1), limits::THREADS)?;
        if self.method == Method::Pso {
            self.swarm.check(candidates[candidates.len() - 1] * cell.set_size())?;
        }
        let default = || orders::budget(self, &start, cell.machines().len());
        let mut budget = self.work.map_or_else(default, |work| Budget::new(Some(work), None));
        let mut monitor = Monitor::new(self, budget, &mut watch)?;
        let (found, tried) = sets::search(cell, &candidates, &mut budget, &mut monitor)?;
        Ok(monitor.finish(cell, found, &tried))
    }

    /// A search with this one's seed that goes on from `solution`, with its number of sets.
    pub(super) fn continuing(&self, solution: &Solution) -> Self {
        let search = Self::new().seed(self.seed).sets(solution.sets());
        match solution.program() {
            Some(program) => search.start_program(program.clone()),
            None => search.start(solution.order().clone()),
        }
    }

    /// Whether it was given an order or a program to start from.
    pub(crate) fn has_start(&self) -> bool {
        self.start.is_some()
    }

    /// What it starts from for this many part sets: its start, said over and over.
    pub(crate) fn start_for(&self, cell: &Cell, sets: usize) -> Result<(Order, Option<Program>)> {
        let start = self.start.clone().unwrap_or_else(|| cell.given_order());
        let times = sets / (start.size() / cell.set_size()).max(1);
        let program =
            self.start_program.as_ref().map(|program| cell.repeated_program(program, times));
        Ok((cell.repeated(&start, times)?, program.transpose()?))
    }

    /// The cell under the policy that is searched.
    fn searched(&self, cell: &Cell) -> Result<Cell> {
        let refuse = |cause: &str| {
            Err(Error::new(cause).with_help("use `policy=free`").with_kind(ErrorKind::Unsupported))
        };
        if self.choose_policy && (!cell.is_plain() || self.start_program.is_some()) {
            return refuse(
                "`policy=best` chooses among the policies of a plain line, from an order",
            );
        } else if self.start_program.is_some() {
            return Ok(cell.under(Policy::Free));
        } else if self.choose_policy && *cell.policy() == Policy::Free {
            return Ok(cell.under(Policy::Reverse));
        }
        cell.check_policy()?;
        if *cell.policy() != Policy::Free && !cell.is_plain() {
            return refuse("the orders under one policy are searched only for a plain line");
        }
        Ok(cell.clone())
    }

    /// The numbers of part sets to search, rising.
    fn candidate_sets(&self, cell: &Cell) -> Result<Vec<usize>> {
        let start = self.start.as_ref().map(|order| cell.repeated(order, 1)).transpose()?;
        let given = start.map_or(1, |order| order.size() / cell.set_size());
        match self.sets.unwrap_or(if cell.has_parallel_machines() {
            Sets::Best
        } else {
            Sets::Exactly(given)
        }) {
            Sets::Best => Ok(sets::worth_trying(cell, given, self.sets.is_some())),
            Sets::Exactly(0) => Err(Error::new("`sets` must be at least 1")),
            Sets::Exactly(sets) if sets % given == 0 => Ok(vec![sets]),
            Sets::Exactly(sets) => Err(Error::new(format!(
                "the start makes {given} part sets, so it cannot begin a cycle of {sets}"
            ))
            .with_help(format!("give `sets` a multiple of {given}"))),
        }
    }
}
