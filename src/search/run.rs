//! The entry points: check the settings, and run a search with one budget and one monitor.

use std::ops::ControlFlow;

use super::monitor::Monitor;
use super::orders;
use super::settings::{Method, Search};
use super::solution::{Progress, Solution};
use crate::cell::Cell;
use crate::{Result, limits};

impl Search {
    /// Runs it.
    ///
    /// # Errors
    /// If a setting is out of range, or the start is not an order for this cell.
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
        let start = self.start.clone().unwrap_or_else(|| cell.given_order());
        cell.check_order(&start)?;
        limits::check("threads", self.threads.unwrap_or(1), limits::THREADS)?;
        if self.method == Method::Pso {
            self.swarm.check(start.size())?;
        }
        let mut budget = orders::budget(self, &start, cell.machines().len());
        let mut monitor = Monitor::new(self, budget, &mut watch)?;
        let (sequence, policy, policies) = orders::search(cell, &start, &mut budget, &mut monitor)?;
        Ok(monitor.finish(cell.order_of(sequence), policy, policies))
    }
}
