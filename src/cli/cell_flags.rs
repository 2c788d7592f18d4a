//! The flags that override what a file says of a cell.

use std::path::{Path, PathBuf};

use crate::Time;
use crate::cell::{Changeover, Handling, Layout, Policy, Travel};
use crate::command::Subject;
use crate::format::{self, Document, ReadOptions};
use clap::Args;

use super::failure::{Done, refuse};
use super::values::{Measured, count, named, time};
use super::what_if::WhatIf;

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "The cell")]
pub(super) struct CellFlags {
    /// The robot's cycle: forward, reverse, swap, S1 to S6, activities such as 0,2,1,3, or free; for optimize also best [default: reverse for a plain line, else free]
    #[arg(long)]
    policy: Option<String>,
    /// δ, the travel time between neighbouring stations, or @FILE with a square of travel times [default: 1]
    #[arg(long, value_name = "TIME", value_parser = travel, allow_negative_numbers = true)]
    travel: Option<TravelFlag>,
    /// ε, the time of a pick-up or a put-down, or a list with one for each station [default: 1]
    #[arg(long, value_name = "TIME", value_parser = handling, allow_negative_numbers = true)]
    handling: Option<HandlingFlag>,
    /// circular or linear [default: circular]
    #[arg(long)]
    layout: Option<Layout>,
    /// How many parts the robot holds, 1 or 2 [default: 1]
    #[arg(long, value_name = "N")]
    grippers: Option<usize>,
    /// The time to switch between two grippers [default: 0]
    #[arg(long, value_name = "TIME", value_parser = time, allow_negative_numbers = true)]
    switch: Option<Measured>,
    /// Parallel machines at a station
    #[arg(long, value_name = "MACHINE=N", value_parser = named(count::<usize>))]
    count: Vec<(String, usize)>,
    /// Shelves at a station
    #[arg(long, value_name = "MACHINE=N", value_parser = named(count::<usize>))]
    shelves: Vec<(String, usize)>,
    /// The time to change a machine to another type; quantities are then lots
    #[arg(long, value_name = "MACHINE=TIME", value_parser = named(time))]
    changeover: Vec<(String, Measured)>,
    /// A table of changeovers: machine,from,to,time, or a square of part names
    #[arg(long, value_name = "FILE")]
    changeovers: Option<PathBuf>,
    /// Make input and output one fixture, which needs this long
    #[arg(long, value_name = "TIME", value_parser = time, allow_negative_numbers = true)]
    turnaround: Option<Measured>,
    #[command(flatten)]
    what_if: WhatIf,
}

#[derive(Clone, PartialEq)]
enum TravelFlag {
    Step(Measured),
    File(PathBuf),
}

fn travel(text: &str) -> Result<TravelFlag, crate::Error> {
    match text.strip_prefix('@') {
        Some(path) => Ok(TravelFlag::File(path.into())),
        None => time(text).map(TravelFlag::Step),
    }
}

#[derive(Clone, PartialEq)]
struct HandlingFlag(Vec<Measured>);

fn handling(text: &str) -> Result<HandlingFlag, crate::Error> {
    // A cell has at least three stations, so a single comma is a decimal mark.
    let separator: &[char] = if text.matches(',').count() > 1 { &[','] } else { &[] };
    text.split(separator).map(time).collect::<Result<_, _>>().map(HandlingFlag)
}

impl From<&HandlingFlag> for Handling {
    fn from(flag: &HandlingFlag) -> Self {
        match &flag.0[..] {
            [uniform] => Self::Uniform(uniform.time),
            each => Self::PerStation(each.iter().map(|it| it.time).collect()),
        }
    }
}

/// Adds what a file holds to a cell.
type Reader = fn(&[u8], Document, &ReadOptions) -> crate::Result<Document>;

impl CellFlags {
    /// The files that the flags name, each with its reader.
    pub(super) fn files(&self) -> impl Iterator<Item = (&Path, Reader)> {
        let travel = match &self.travel {
            Some(TravelFlag::File(path)) => Some((path.as_path(), format::read_travel as Reader)),
            _ => None,
        };
        self.changeovers
            .as_deref()
            .map(|path| (path, format::read_changeovers as Reader))
            .into_iter()
            .chain(travel)
    }

    fn travel_step(&self) -> Option<Measured> {
        match self.travel {
            Some(TravelFlag::Step(step)) => Some(step),
            _ => None,
        }
    }

    /// Takes `--policy best` off the flags, and says whether it was there.
    pub(super) fn take_best_policy(&mut self) -> bool {
        self.policy.take_if(|policy| policy.eq_ignore_ascii_case("best")).is_some()
    }

    /// Whether `--policy` asks for anything but a free robot.
    pub(super) fn fixes_policy(&self) -> bool {
        self.policy.as_ref().is_some_and(|policy| policy.parse() != Ok(Policy::Free))
    }

    pub(super) fn first_given(&self) -> Option<&'static str> {
        let given = [
            ("`policy`", self.policy.is_some()),
            ("`travel`", self.travel.is_some()),
            ("`handling`", self.handling.is_some()),
            ("`layout`", self.layout.is_some()),
            ("`grippers`", self.grippers.is_some()),
            ("`switch`", self.switch.is_some()),
            ("`count`", !self.count.is_empty()),
            ("`shelves`", !self.shelves.is_empty()),
            ("`changeover`", !self.changeover.is_empty()),
            ("`changeovers`", self.changeovers.is_some()),
            ("`turnaround`", self.turnaround.is_some()),
            ("a what-if", self.what_if != WhatIf::default()),
        ];
        given.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    /// The times among the flags.
    pub(super) fn times(&self) -> impl Iterator<Item = Measured> {
        let single = [self.travel_step(), self.switch, self.turnaround].into_iter().flatten();
        let handling = self.handling.iter().flat_map(|it| it.0.iter().copied());
        single.chain(handling).chain(self.changeover.iter().map(|&(_, time)| time))
    }

    pub(super) fn apply(&self, subject: Subject) -> Done<Subject> {
        let Some(cell) = subject.cell().filter(|_| *self != Self::default()) else {
            return Ok(subject);
        };
        let mut builder = cell.clone().into_builder();
        if let Some(policy) = &self.policy {
            if policy.eq_ignore_ascii_case("best") {
                return refuse(
                    "only optimize can choose the policy",
                    "give `policy=best` to optimize",
                );
            }
            builder = builder.policy(policy.parse()?);
        }
        builder = self.travel_step().iter().fold(builder, |builder, it| builder.travel(it.time));
        builder = self.handling.iter().fold(builder, |builder, it| builder.handling(it));
        builder = self.switch.iter().fold(builder, |builder, it| builder.switch(it.time));
        builder = self.turnaround.iter().fold(builder, |builder, it| builder.turnaround(it.time));
        builder = self.layout.iter().fold(builder, |builder, &layout| builder.layout(layout));
        builder = self.grippers.iter().fold(builder, |builder, &n| builder.grippers(n));
        builder = self.count.iter().fold(builder, |builder, (name, n)| builder.count(name, *n));
        builder = self.shelves.iter().fold(builder, |builder, (name, n)| builder.shelves(name, *n));
        let rules = self.changeover.iter().map(|(name, it)| Changeover::new(name, it.time));
        let cell = rules.fold(builder, |builder, rule| builder.changeover(rule)).build()?;
        let idle_what_ifs = self.what_if.idle(&cell);
        let cell = self.what_if.apply(cell)?;

        let idle = [
            (
                self.layout.is_some() && matches!(cell.travel(), Travel::Matrix(_)),
                "`layout` has no effect beside the file's travel matrix; add `travel` to replace that",
            ),
            (
                self.switch.is_some_and(|it| it.time > Time::ZERO) && cell.grippers() == 1,
                "`switch` has no effect without `policy=swap` or `grippers=2`",
            ),
        ];
        let warnings = idle
            .into_iter()
            .chain(idle_what_ifs)
            .filter_map(|(is_idle, warning)| is_idle.then_some(warning));
        Ok(warnings.fold(subject.with_cell(cell)?, Subject::with_warning))
    }
}
