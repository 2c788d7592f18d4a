//! The steps that a part goes through.

use super::Cell;
use crate::{Error, Result, Time, limits};

/// One step of a part's route: a stay on a machine.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    machines: Vec<String>,
    /// Those machines' stations, once the cell is built.
    stations: Vec<usize>,
    time: Time,
    longest: Option<Time>,
    carry: Option<Time>,
}

/// A step of any part, whether it has a route of its own or follows the line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit<'a> {
    /// Where it may be done. The output, for the step past the last.
    pub(crate) stations: &'a [usize],
    pub(crate) time: Time,
    pub(crate) longest: Option<Time>,
    pub(crate) carry: Option<Time>,
}

/// Each station's number, to lend out as a list of one.
static STATIONS: [usize; limits::MACHINES as usize + 2] = {
    let (mut stations, mut at) = ([0; _], 0);
    while at < stations.len() {
        stations[at] = at;
        at += 1;
    }
    stations
};

impl Step {
    /// A stay of at least `time` on a machine, or on any of its parallel copies.
    pub fn new(machine: impl Into<String>, time: impl Into<Time>) -> Self {
        Self::any([machine], time)
    }

    /// The same on any one of several machines.
    pub fn any(
        machines: impl IntoIterator<Item = impl Into<String>>,
        time: impl Into<Time>,
    ) -> Self {
        let machines = machines.into_iter().map(Into::into).collect();
        Self { machines, stations: Vec::new(), time: time.into(), longest: None, carry: None }
    }

    /// Limits the stay, from the end of the put-down to the start of the pick-up.
    #[must_use]
    pub fn with_longest(self, longest: impl Into<Time>) -> Self {
        Self { longest: Some(longest.into()), ..self }
    }

    /// Sets the travel time for when the robot goes straight from picking the part up to this step.
    #[must_use]
    pub fn with_carry(self, carry: impl Into<Time>) -> Self {
        Self { carry: Some(carry.into()), ..self }
    }

    /// The machines that can do it.
    pub fn machines(&self) -> &[String] {
        &self.machines
    }

    /// The shortest stay.
    pub fn time(&self) -> Time {
        self.time
    }

    /// The longest stay.
    pub fn longest(&self) -> Option<Time> {
        self.longest
    }

    /// The time to carry the part here.
    pub fn carry(&self) -> Option<Time> {
        self.carry
    }

    /// Finds its machines among a cell's, and checks its times. `what` names it for a message.
    pub(super) fn settle(&mut self, machines: &[String], what: impl Fn() -> String) -> Result<()> {
        let station = |name: &String| find_machine(machines, name, &what).map(|at| at + 1);
        self.stations = self.machines.iter().map(station).collect::<Result<_>>()?;
        self.stations.sort_unstable();
        self.stations.dedup();
        if self.stations.is_empty() {
            return Err(Error::new(format!("{} names no machine", what())));
        }
        let times =
            [("time", Some(self.time)), ("longest time", self.longest), ("carry", self.carry)];
        for (name, time) in times {
            limits::check_time(time.unwrap_or_default(), || format!("the {name} of {}", what()))?;
        }
        match self.longest.filter(|&longest| longest < self.time) {
            Some(longest) => Err(Error::new(format!(
                "{} takes {}, but may last only {longest}",
                what(),
                self.time
            ))),
            None => Ok(()),
        }
    }

    /// The same step with the times of `visit`.
    pub(super) fn timed_as(&self, Visit { time, longest, carry, .. }: Visit) -> Self {
        Self { time, longest, carry, ..self.clone() }
    }

    pub(super) fn visit(&self) -> Visit<'_> {
        Visit {
            stations: &self.stations,
            time: self.time,
            longest: self.longest,
            carry: self.carry,
        }
    }
}

/// The position of `name` among `machines`. `what` says who asks, for the message.
pub(super) fn find_machine(
    machines: &[String],
    name: &str,
    what: impl FnOnce() -> String,
) -> Result<usize> {
    machines.iter().position(|machine| machine == name).ok_or_else(|| {
        Error::new(format!("{} names {name:?}, which is not a machine of the cell", what()))
            .with_help(format!("the machines are {:.200}", machines.join(", ")))
            .suggest(name, machines.iter().map(String::as_str))
    })
}

impl Cell {
    /// The number of steps of a part type.
    pub(crate) fn steps(&self, part: usize) -> usize {
        match self.parts[part].route() {
            [] => self.machines.len(),
            route => route.len(),
        }
    }

    /// A part type's step, from 1. Step 0 is at the input, and the one past the last at the output.
    pub(crate) fn visit(&self, part: usize, step: usize) -> Visit<'_> {
        let at = |station: usize, time, carry| Visit {
            stations: &STATIONS[station..=station],
            time,
            longest: None,
            carry,
        };
        let (steps, part) = (self.steps(part), &self.parts[part]);
        match step {
            0 => at(0, Time::ZERO, None),
            _ if step > steps => at(self.machines.len() + 1, Time::ZERO, part.carry_out()),
            _ if part.route().is_empty() => at(step, part.times()[step - 1], None),
            _ => part.route()[step - 1].visit(),
        }
    }

    /// Whether a part type visits each machine once, in the order of their stations.
    pub(super) fn follows_line(&self, part: usize) -> bool {
        self.steps(part) == self.machines.len()
            && (1..=self.machines.len()).all(|step| self.visit(part, step).stations == [step])
    }
}
