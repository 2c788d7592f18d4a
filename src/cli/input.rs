//! The input file, and the flags that say how to read it or that override it.

use std::path::{Path, PathBuf};

use clap::Args;
use taktnet::cell::{Cell, Layout, Order, Policy, Travel};
use taktnet::format::{self, Model, ReadOptions};
use taktnet::net::Net;
use taktnet::{Error, Time};

use super::failure::{Done, refuse, warn};
use super::source::{name_of, read_bytes};

#[derive(Args)]
pub(super) struct Input {
    /// The cell or the net, or - for standard input
    file: PathBuf,

    /// The robot's cycle: forward, reverse, swap, S1 to S6, or activities such as 0,2,1,3; for optimize also best [default: reverse]
    #[arg(long, help_heading = "The cell")]
    policy: Option<String>,
    /// δ, the travel time between neighbouring stations [default: 1]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = "The cell")]
    travel: Option<Time>,
    /// ε, the time of a pick-up or a put-down [default: 1]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = "The cell")]
    handling: Option<Time>,
    /// circular or linear [default: circular]
    #[arg(long, help_heading = "The cell")]
    layout: Option<Layout>,
    /// The time to switch grippers under the swap policy [default: 0]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = "The cell")]
    switch: Option<Time>,

    /// The table's columns that are machines, in the order that parts visit them
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', help_heading = "Reading the file")]
    machines: Option<Vec<String>>,
    /// The table has a row for each machine and a column for each part
    #[arg(long, help_heading = "Reading the file")]
    machines_as_rows: bool,
    /// The table's decimal mark, . or ,
    #[arg(long, value_name = "MARK", help_heading = "Reading the file")]
    decimal: Option<char>,
    /// The workbook's sheet
    #[arg(long, value_name = "NAME", help_heading = "Reading the file")]
    sheet: Option<String>,
    /// Which of the file's problems or nets [default: 1]
    #[arg(long, value_name = "K", help_heading = "Reading the file")]
    instance: Option<usize>,
    /// The delay of each transition that a net file gives no timing
    #[arg(
        long,
        value_name = "TIME",
        allow_negative_numbers = true,
        help_heading = "Reading the file"
    )]
    default_delay: Option<Time>,
}

/// What the file describes, with the flags applied.
pub(super) enum Subject {
    Net(Net),
    Cell(Job),
}

/// A cell and an order for it.
pub(super) struct Job {
    pub(super) cell: Cell,
    pub(super) order: Order,
    /// The table's unused columns and rows, each with the reason.
    pub(super) left_out: Vec<(String, String)>,
}

#[derive(Args)]
pub(super) struct OrderFlag {
    /// The order of a cell's parts, or @FILE with a name a line [default: as listed]
    #[arg(long, value_name = "A,B,A")]
    pub(super) order: Option<String>,
}

impl Input {
    /// The file's name, as messages and reports give it.
    pub(super) fn name(&self) -> String {
        name_of(&self.file)
    }

    /// The file's name without its folder, which a report's readers need not see.
    pub(super) fn title(&self) -> String {
        name_of(self.file.file_name().map_or(&self.file, Path::new))
    }

    /// Names the file in an error that its content is the cause of.
    pub(super) fn blame(&self) -> impl Fn(Error) -> Error {
        |error| error.in_file(self.name())
    }

    /// The files that are read, with that of an order given as `@FILE`.
    pub(super) fn paths<'a>(&'a self, order: Option<&'a str>) -> impl Iterator<Item = &'a Path> {
        [self.file.as_path()]
            .into_iter()
            .chain(order.and_then(|order| order.strip_prefix('@')).map(Path::new))
    }

    /// Takes `--policy best` off the flags, and says whether it was there.
    pub(super) fn take_best_policy(&mut self) -> bool {
        self.policy.take_if(|policy| policy.eq_ignore_ascii_case("best")).is_some()
    }

    pub(super) fn load(&self, order: Option<&str>) -> Done<Subject> {
        if self.file.as_path() == "-" && order == Some("@-") {
            return refuse(
                "standard input cannot hold both the cell and the order",
                "put one of them in a file",
            );
        }
        let document =
            format::read(&read_bytes(&self.file)?, &self.options()).map_err(self.blame())?;
        document.warnings().iter().for_each(|warning| warn(&format!("{}: {warning}", self.name())));
        let left_out =
            document.left_out().map(|(name, reason)| (name.into(), reason.into())).collect();
        match document.into_model() {
            Model::Cell(cell) => {
                let cell = self.override_robot(cell)?;
                let order = order
                    .map_or_else(|| Ok(cell.given_order()), |order| read_order(&cell, order))?;
                Ok(Subject::Cell(Job { cell, order, left_out }))
            }
            Model::Net(net) => match self.first_cell_flag().or(order.map(|_| "an order")) {
                Some(flag) => refuse(
                    format!("{flag} is for a cell, but {} is a net", self.name()),
                    "leave it out",
                ),
                None => Ok(Subject::Net(net)),
            },
            _ => unreachable!("the library and this binary are one version"),
        }
    }

    pub(super) fn load_cell(&self, order: Option<&str>) -> Done<Job> {
        match self.load(order)? {
            Subject::Cell(job) => Ok(job),
            Subject::Net(_) => refuse(
                format!("{} is a net, and this needs a cell", self.name()),
                "give a part table or a Cell(…) file",
            ),
        }
    }

    /// The file's net, or a cell's net with that cell.
    pub(super) fn load_net(&self, order: Option<&str>) -> Done<(Net, Option<Job>)> {
        Ok(match self.load(order)? {
            Subject::Net(net) => (net, None),
            Subject::Cell(job) => (job.cell.net(&job.order).map_err(self.blame())?, Some(job)),
        })
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options = self
            .machines
            .iter()
            .fold(options, |options, names| options.machines(names.iter().map(|name| name.trim())));
        options = self.sheet.iter().fold(options, ReadOptions::sheet);
        options = self.instance.into_iter().fold(options, ReadOptions::instance);
        options = self.decimal.into_iter().fold(options, ReadOptions::decimal);
        options = self.default_delay.into_iter().fold(options, ReadOptions::default_delay);
        if self.machines_as_rows { options.machines_as_rows() } else { options }
    }

    fn first_cell_flag(&self) -> Option<&'static str> {
        let given = [
            ("--policy", self.policy.is_some()),
            ("--travel", self.travel.is_some()),
            ("--handling", self.handling.is_some()),
            ("--layout", self.layout.is_some()),
            ("--switch", self.switch.is_some()),
        ];
        given.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    fn override_robot(&self, cell: Cell) -> Done<Cell> {
        if self.first_cell_flag().is_none() {
            return Ok(cell);
        }
        let mut builder = cell.into_builder();
        if let Some(policy) = &self.policy {
            if policy.eq_ignore_ascii_case("best") {
                return refuse(
                    "only optimize can choose the policy",
                    "run `taktnet optimize --policy best`",
                );
            }
            builder = builder.policy(policy.parse()?);
        }
        builder = self.travel.into_iter().fold(builder, |builder, time| builder.travel(time));
        builder = self.handling.into_iter().fold(builder, |builder, time| builder.handling(time));
        builder = self.switch.into_iter().fold(builder, |builder, time| builder.switch(time));
        let cell = self
            .layout
            .into_iter()
            .fold(builder, |builder, layout| builder.layout(layout))
            .build()?;
        if self.layout.is_some() && matches!(cell.travel(), Travel::Matrix(_)) {
            warn(
                "--layout has no effect beside the file's travel matrix; add --travel to replace that",
            );
        }
        if self.switch.is_some_and(|time| time > Time::ZERO) && *cell.policy() != Policy::Swap {
            warn("--switch has no effect without --policy swap");
        }
        Ok(cell)
    }
}

fn read_order(cell: &Cell, order: &str) -> Result<Order, Error> {
    match order.strip_prefix('@').map(Path::new) {
        // A part's own name may start with an @.
        Some(path)
            if !cell.parts().iter().any(|part| order.split(',').next() == Some(part.name())) =>
        {
            format::read_order(&read_bytes(path)?, cell)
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
