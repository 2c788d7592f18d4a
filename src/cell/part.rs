//! One type of part.

use super::route::{Step, Visit};
use crate::{Error, Result, Time, limits};

/// A type of part: its name, its share of the mix, and its time on each machine or its route.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    name: String,
    quantity: u64,
    times: Vec<Time>,
    route: Option<Vec<Step>>,
    carry_out: Option<Time>,
}

impl Part {
    /// A part of quantity 1 that visits every machine in order. A time of 0 means it is loaded and
    /// can be unloaded at once.
    pub fn new(name: impl Into<String>, times: impl IntoIterator<Item = impl Into<Time>>) -> Self {
        let times = times.into_iter().map(Into::into).collect();
        Self { name: name.into(), quantity: 1, times, route: None, carry_out: None }
    }

    /// A part of quantity 1 that may skip machines, take them in its own order and come back.
    pub fn routed(name: impl Into<String>, route: impl IntoIterator<Item = Step>) -> Self {
        Self { route: Some(route.into_iter().collect()), ..Self::new(name, [Time::ZERO; 0]) }
    }

    /// Sets how many are wanted. 0 leaves the part out. Only the ratios between parts count, unless
    /// the cell has changeovers: then the quantities are lots.
    #[must_use]
    pub fn with_quantity(self, quantity: u64) -> Self {
        Self { quantity, ..self }
    }

    /// Sets the travel time for when the robot takes it straight from its last step to the output.
    #[must_use]
    pub fn with_carry_out(self, carry: impl Into<Time>) -> Self {
        Self { carry_out: Some(carry.into()), ..self }
    }

    /// Its name, which no other part of the cell has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many are wanted.
    pub fn quantity(&self) -> u64 {
        self.quantity
    }

    /// Its processing time on each machine. For a part with a route, these are the sums of its
    /// steps once the cell is built, and a step with a choice counts for the first of its stations.
    pub fn times(&self) -> &[Time] {
        &self.times
    }

    /// Its own steps. There are none if it just visits every machine in order, however it was made.
    pub fn route(&self) -> &[Step] {
        self.route.as_deref().unwrap_or_default()
    }

    /// The time to carry it to the output.
    pub fn carry_out(&self) -> Option<Time> {
        self.carry_out
    }

    /// The same part of a built cell, with the times that `change` gives each step.
    pub(super) fn adjusted(&self, change: impl Fn(Visit) -> Visit) -> Self {
        let on_line = |(&time, station)| {
            change(Visit { stations: &[station], time, longest: None, carry: None }).time
        };
        let route = self
            .route
            .as_ref()
            .map(|route| route.iter().map(|step| step.timed_as(change(step.visit()))).collect());
        Self { times: self.times.iter().zip(1..).map(on_line).collect(), route, ..self.clone() }
    }
}

/// Refuses a part that does not fit these machines, and ties a route to their stations.
pub(crate) fn check_part(part: &mut Part, machines: &[String]) -> Result<()> {
    let name = &part.name;
    if name.is_empty() {
        return Err(Error::new("a part has an empty name"));
    }
    let carry_out = part.carry_out.unwrap_or_default();
    limits::check_time(carry_out, || format!("the last carry of part {name:?}"))?;
    let Some(route) = &mut part.route else {
        if part.times.len() != machines.len() {
            let (times, machines) = (part.times.len(), machines.len());
            let cause = format!("part {name:?} has {times} times for {machines} machines");
            return Err(Error::new(cause)
                .with_help("give one time for each machine; 0 means no processing"));
        }
        return part.times.iter().zip(machines).try_for_each(|(&time, machine)| {
            limits::check_time(time, || format!("the time of part {name:?} on machine {machine:?}"))
        });
    };
    if route.is_empty() {
        return Err(Error::new(format!("part {name:?} visits no machine")));
    }
    limits::check("steps in a route", route.len(), limits::STEPS)?;
    part.times = vec![Time::ZERO; machines.len()];
    let mut is_line = route.len() == machines.len();
    for (step, number) in route.iter_mut().zip(1..) {
        step.settle(machines, || format!("step {number} of part {name:?}"))?;
        let visit = step.visit();
        part.times[visit.stations[0] - 1] += visit.time;
        is_line &= visit.stations == [number] && visit.longest.or(visit.carry).is_none();
    }
    part.route.take_if(|_| is_line);
    Ok(())
}
