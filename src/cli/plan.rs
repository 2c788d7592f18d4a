//! The order or the program that a cell is to run.

use std::path::{Path, PathBuf};

use crate::cell::{Cell, Order};
use crate::command::Subject;
use crate::{Error, format};
use clap::Args;

use super::host::Host;
use super::source::name_of;

#[derive(Args, Default)]
pub(super) struct Plan {
    /// The order of a cell's parts, or @FILE with a name a line [default: as listed]
    #[arg(long, value_name = "A,B,A")]
    pub(super) order: Option<String>,
    /// The robot's pick-ups and put-downs, as CSV with the columns action,part,at
    #[arg(long, value_name = "FILE", conflicts_with = "order")]
    pub(super) program: Option<PathBuf>,
}

impl Plan {
    /// The files that it reads.
    pub(super) fn paths(&self) -> impl Iterator<Item = &Path> {
        let order = self.order.as_deref().and_then(|order| order.strip_prefix('@'));
        order.map(Path::new).into_iter().chain(self.program.as_deref())
    }

    /// What it gives, in words.
    pub(super) fn given(&self) -> Option<&'static str> {
        self.order.as_ref().map(|_| "the order").or(self.program.as_ref().map(|_| "the program"))
    }

    pub(super) fn apply(&self, host: &dyn Host, subject: Subject) -> Result<Subject, Error> {
        match (subject.cell(), &self.order, &self.program) {
            (Some(cell), Some(order), _) => {
                let order = read_order(host, cell, order)?;
                subject.with_order(order)
            }
            (Some(cell), _, Some(path)) => {
                let program = format::read_program(&host.read(path)?, cell);
                subject.with_program(&program.map_err(|error| error.in_file(name_of(path)))?)
            }
            _ => Ok(subject),
        }
    }
}

fn read_order(host: &dyn Host, cell: &Cell, order: &str) -> Result<Order, Error> {
    match order.strip_prefix('@').map(Path::new) {
        // A part's own name may start with an @.
        Some(path)
            if !cell.parts().iter().any(|part| order.split(',').next() == Some(part.name())) =>
        {
            format::read_order(&host.read(path)?, cell)
                .map_err(|error| error.in_file(name_of(path)))
        }
        _ => cell.order_by_name(order.split(',')).map_err(|error| {
            let is_split = |name: &str| name.contains(',') && order.contains(name);
            if cell.parts().iter().any(|part| is_split(part.name())) {
                error.with_help("a name holds a comma, so give the order as @FILE, a name a line")
            } else {
                error
            }
        }),
    }
}
