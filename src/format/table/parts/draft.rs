//! The cell as it is read.

use rustc_hash::FxHashSet;

use super::mix::whole_quantities;
use super::settings::Station;
use super::siblings::{may_be_twins, warn_of_twins};
use crate::cell::{Cell, CellBuilder, Changeover, Handling, Part, Step};
use crate::format::table::report::{Report, brief, position_of, unknown};
use crate::{Error, Result, Time, limits};

pub(super) const ROUTE_HELP: &str =
    "parts take routes of their own only in the long form, with the columns part, machine and time";

/// One step of a part's route.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub(super) machine: usize,
    pub(super) time: Time,
    pub(super) longest: Option<Time>,
    /// The time to change the machine over to this part.
    pub(super) setup: Option<Time>,
    /// Whether its machine is another choice for the visit before.
    pub(super) is_choice: bool,
}

pub(super) struct Draft {
    pub(super) machines: Vec<String>,
    pub(super) parts: Vec<Part>,
    /// Each part's quantity as an amount, if the table has quantities.
    quantities: Vec<i128>,
    /// The positions of a machine and a part, and the time to change the one over to the other.
    setups: Vec<(usize, usize, Time)>,
    /// The settings of the input, each machine and the output.
    pub(super) stations: Vec<Station>,
    pub(super) in_seconds: bool,
    /// Each machine that is named like the next, and has had its times so far.
    twins: Vec<usize>,
}

impl Draft {
    pub(super) fn new(machines: Vec<String>, parts: usize) -> Result<Self> {
        limits::check("parts", parts, limits::PARTS)?;
        let operations = parts.saturating_mul(machines.len());
        limits::check("operations (parts × machines)", operations, limits::OPERATIONS)?;
        let (quantities, setups) = Default::default();
        let (parts, stations) =
            (Vec::with_capacity(parts), vec![Station::default(); machines.len() + 2]);
        let is_named_alike = |&at: &usize| may_be_twins(&machines[at], &machines[at + 1]);
        let twins = (0..machines.len().saturating_sub(1)).filter(is_named_alike).collect();
        Ok(Self { machines, parts, quantities, setups, stations, in_seconds: false, twins })
    }

    pub(super) fn push(&mut self, name: String, quantity: Option<i128>, visits: &[Visit]) {
        let setups =
            visits.iter().filter_map(|visit| Some((visit.machine, self.parts.len(), visit.setup?)));
        self.setups.extend(setups);
        self.quantities.extend(quantity);
        let time = |machine| {
            let own = visits.iter().find(|visit| visit.machine == machine && !visit.is_choice);
            own.map(|visit| visit.time)
        };
        self.twins.retain(|&at| time(at) == time(at + 1));
        let is_plain = |(at, visit): (usize, &Visit)| {
            visit.machine == at && visit.longest.is_none() && !visit.is_choice
        };
        if visits.len() == self.machines.len() && visits.iter().enumerate().all(is_plain) {
            return self.parts.push(Part::new(name, visits.iter().map(|visit| visit.time)));
        }
        let route = visits.chunk_by(|_, next| next.is_choice).map(|choices| {
            let step = Step::any(
                choices.iter().map(|visit| &self.machines[visit.machine]),
                choices[0].time,
            );
            choices[0].longest.into_iter().fold(step, Step::with_longest)
        });
        self.parts.push(Part::routed(name, route));
    }

    pub(super) fn build(self, report: &mut Report) -> Result<Cell> {
        if self.parts.is_empty() && !report.unwanted.is_empty() {
            return Err(Error::new("every quantity is 0, so there is nothing to make"));
        }
        for &at in &self.twins {
            warn_of_twins(&self.machines[at], &self.machines[at + 1], report);
        }
        let builder = self.changeovers().into_iter().fold(self.equipped(), CellBuilder::changeover);
        let mut quantities = whole_quantities(&self.quantities, report)?.into_iter();
        let parts =
            self.parts.into_iter().map(|part| part.with_quantity(quantities.next().unwrap_or(1)));
        builder.machines(self.machines).parts(parts).in_seconds(self.in_seconds).build()
    }

    /// A cell with the counts, the shelves and the handling times.
    fn equipped(&self) -> CellBuilder {
        let mut builder = Cell::builder();
        for (name, station) in self.machines.iter().zip(&self.stations[1..]) {
            builder = builder
                .count(name, station.count.unwrap_or(1))
                .shelves(name, station.shelves.unwrap_or(0));
        }
        let handling = self.stations.iter().map(|station| station.handling);
        if handling.clone().any(|time| time.is_some()) {
            builder = builder.handling(Handling::PerStation(
                handling.map(|time| time.unwrap_or(1.into())).collect(),
            ));
        }
        builder
    }

    /// The machines' rules, and then the parts', which count first. There are none if all take no
    /// time, or if there is no other part to change over to.
    fn changeovers(&self) -> Vec<Changeover> {
        let machines = self.machines.iter().zip(&self.stations[1..]);
        let general =
            machines.filter_map(|(name, station)| Some(Changeover::new(name, station.changeover?)));
        let own = self.setups.iter().map(|&(machine, part, time)| {
            Changeover::new(&self.machines[machine], time).to(self.parts[part].name())
        });
        let mut rules: Vec<Changeover> = general.chain(own).collect();
        let is_slow = rules.iter().filter(|rule| rule.time() > Time::ZERO);
        let slow: FxHashSet<String> = is_slow.map(|rule| rule.machine().into()).collect();
        rules.retain(|rule| self.parts.len() > 1 && slow.contains(rule.machine()));
        rules
    }
}

/// The position of the one that the user wants of a file's `count` tables or problems.
pub(super) fn pick(
    instance: Option<usize>,
    count: usize,
    noun: &str,
    report: &mut Report,
) -> Result<usize> {
    match instance {
        Some(number) if (1..=count).contains(&number) => Ok(number - 1),
        Some(number) => {
            let plural = if count == 1 { "" } else { "s" };
            Err(Error::new(format!(
                "`instance` is {number}, but the file has {count} {noun}{plural}"
            ))
            .with_help("the first is number 1"))
        }
        None => {
            if count > 1 {
                report.warn(format!(
                    "read the first of the file's {count} {noun}s; `instance` picks another"
                ));
            }
            Ok(0)
        }
    }
}

/// The positions among `known` of the machines that the user wants.
pub(super) fn pick_machines(
    wanted: &[String],
    known: &[String],
    report: &mut Report,
) -> Result<Vec<usize>> {
    limits::check("machines", wanted.len(), limits::MACHINES)?;
    let names = known.iter().map(String::as_str);
    let mut picked = Vec::new();
    for name in wanted {
        let at = position_of(name, names.clone())
            .ok_or_else(|| unknown("machines", name, names.clone()))?;
        if picked.contains(&at) {
            return Err(Error::new(format!("`machines` names {name:?} twice")));
        }
        picked.push(at);
    }
    for at in (0..known.len()).filter(|at| !picked.contains(at)) {
        report.leave_out(brief(&known[at]), "not picked");
    }
    Ok(picked)
}

/// Refuses a part whose route is not that of another.
pub(super) fn job_shop(part: &str, route: &str, other: &str, other_route: &str) -> Error {
    let [part, route, other, other_route] = [part, route, other, other_route].map(brief);
    Error::new(format!("part {part:?} visits machines {route}, and part {other:?} visits {other_route}: this is a job-shop route"))
        .with_help(ROUTE_HELP)
}

/// The note for a bare matrix that may be the wrong way up.
pub(super) fn fewer_parts(parts: usize, machines: usize) -> String {
    format!(
        "there are fewer parts ({parts}) than machines ({machines}); if the rows are machines, say so with `machines_as_rows`"
    )
}
