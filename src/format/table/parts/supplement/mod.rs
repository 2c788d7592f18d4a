//! Tables that add to a cell: its changeovers and its travel times.

mod changeovers;
mod times;
mod travel;

use crate::cell::Cell;
use crate::format::ReadOptions;
use crate::format::table::grid::Grid;
use crate::format::table::report::{Report, position_of};
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::format) enum Supplement {
    Changeovers,
    Travel,
}

impl Supplement {
    /// What a sheet of this name holds.
    pub(in crate::format::table) fn named(name: &str) -> Option<Self> {
        let is_travel =
            words::split(name).iter().any(|word| word == "travel" || word.starts_with("fahrzeit"));
        is_travel
            .then_some(Self::Travel)
            .or(words::any(name, Meaning::Setup).then_some(Self::Changeovers))
    }

    /// What a grid holds by its form: a list of changeovers, or the same names across and down,
    /// which are stations if one of the `machines` is among them.
    pub(in crate::format::table) fn formed(grid: &Grid, machines: &[String]) -> Option<Self> {
        const TITLES: usize = 10;
        (0..grid.height().min(TITLES)).find_map(|row| {
            let names = grid.cells(row).skip_while(|cell| cell.0 == 0).map(|(_, field)| field.text);
            let below = (row + 1..grid.height()).map(|row| grid.get(row, 0).text);
            let size = names.clone().count();
            let is_square =
                size > 1 && grid.numbers(row) == 0 && names.clone().eq(below.take(size));
            let is_station =
                |name| position_of(name, machines.iter().map(String::as_str)).is_some();
            match is_square {
                true if names.clone().any(is_station) => Some(Self::Travel),
                _ => (is_square || changeovers::heads_full_list(grid, row))
                    .then_some(Self::Changeovers),
            }
        })
    }

    /// The cell with what the grid adds to it, or `None` if the grid has no such table.
    pub(in crate::format::table) fn read(
        self,
        grid: &Grid,
        cell: &Cell,
        options: &ReadOptions,
        report: &mut Report,
    ) -> Option<Result<Cell>> {
        match self {
            Self::Changeovers => changeovers::read(grid, cell, options.decimal, report),
            Self::Travel => travel::read(grid, cell, options.decimal, report),
        }
    }

    /// The error for a file that has no such table.
    pub(in crate::format::table) fn missing(self) -> Error {
        Error::new(match self {
            Self::Changeovers => {
                "it has neither the columns machine, from, to and time, nor a square of the parts' names"
            }
            Self::Travel => "it has no square of travel times",
        })
    }
}
