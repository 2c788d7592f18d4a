//! The flags that scale some of a cell's times.

use crate::cell::Cell;
use clap::Args;

use super::values::{named, percentage};

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "What if")]
pub(super) struct WhatIf {
    /// A machine takes this much less time
    #[arg(long, value_name = "MACHINE=PERCENT", value_parser = named(percentage))]
    faster: Vec<(String, f64)>,
    /// The robot takes this much less time
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    faster_robot: Vec<f64>,
    /// Changeovers take this much less time
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    shorten_changeovers: Vec<f64>,
    /// Longest times are this much longer
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    widen_limits: Vec<f64>,
}

impl WhatIf {
    /// For each flag, whether it has nothing to act on, and the warning for that.
    pub(super) fn idle(&self, cell: &Cell) -> [(bool, &'static str); 2] {
        [
            (
                !self.shorten_changeovers.is_empty() && cell.changeovers().is_empty(),
                "`shorten_changeovers` has no effect: the cell has no changeovers",
            ),
            (
                !self.widen_limits.is_empty() && !cell.has_limits(),
                "`widen_limits` has no effect: no step has a longest time",
            ),
        ]
    }

    /// A flag that is given twice applies twice.
    pub(super) fn apply(&self, mut cell: Cell) -> crate::Result<Cell> {
        cell = self
            .faster
            .iter()
            .try_fold(cell, |cell, (name, by)| cell.with_faster_machine(name, *by))?;
        cell = self.faster_robot.iter().try_fold(cell, |cell, &by| cell.with_faster_robot(by))?;
        cell = self
            .shorten_changeovers
            .iter()
            .try_fold(cell, |cell, &by| cell.with_shorter_changeovers(by))?;
        self.widen_limits.iter().try_fold(cell, |cell, &by| cell.with_wider_limits(by))
    }
}
