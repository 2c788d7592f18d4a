//! Collects a cell's description, and checks it into a [`Cell`].

use num_integer::Integer;

use super::route::Route;
use super::{Cell, Handling, Layout, Part, Policy, Robot, Travel};
use crate::net::check_unique;
use crate::{Error, Result, Time, limits};

/// A cell under construction. Only the parts are required.
#[derive(Clone, Debug)]
#[must_use]
pub struct CellBuilder {
    machines: Option<Vec<String>>,
    parts: Vec<Part>,
    robot: Robot,
    in_seconds: bool,
}

impl Default for CellBuilder {
    fn default() -> Self {
        let robot = Robot {
            travel: 1.into(),
            handling: 1.into(),
            layout: Layout::default(),
            policy: Policy::default(),
            switch: Time::ZERO,
        };
        Self { machines: None, parts: Vec::new(), robot, in_seconds: false }
    }
}

impl Cell {
    /// Reopens the cell, to change something about it.
    pub fn into_builder(self) -> CellBuilder {
        let Self { machines, parts, robot, in_seconds, .. } = self;
        CellBuilder { machines: Some(machines), parts, robot, in_seconds }
    }
}

impl CellBuilder {
    /// Names the machines. The default is M1, M2 and so on.
    pub fn machines(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.machines = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Sets the part types.
    pub fn parts(mut self, parts: impl IntoIterator<Item = Part>) -> Self {
        self.parts = parts.into_iter().collect();
        self
    }

    /// Sets δ, or a matrix of travel times.
    pub fn travel(mut self, travel: impl Into<Travel>) -> Self {
        self.robot.travel = travel.into();
        self
    }

    /// Sets ε, or a handling time for each station.
    pub fn handling(mut self, handling: impl Into<Handling>) -> Self {
        self.robot.handling = handling.into();
        self
    }

    /// Sets how the stations stand.
    pub fn layout(mut self, layout: Layout) -> Self {
        self.robot.layout = layout;
        self
    }

    /// Sets the robot's cycle.
    pub fn policy(mut self, policy: Policy) -> Self {
        self.robot.policy = policy;
        self
    }

    /// Sets the time to switch grippers.
    pub fn switch(mut self, switch: impl Into<Time>) -> Self {
        self.robot.switch = switch.into();
        self
    }

    /// Declares that the times are seconds, so that results can give parts an hour.
    pub fn in_seconds(mut self, in_seconds: bool) -> Self {
        self.in_seconds = in_seconds;
        self
    }

    /// Finishes the cell.
    ///
    /// # Errors
    /// If there is no part to make, a name is empty or repeated, a time is missing or negative, the
    /// policy or the robot's times do not fit the machines, or anything is past its
    /// [limit](crate::limits).
    pub fn build(self) -> Result<Cell> {
        let Self { machines, mut parts, robot, in_seconds } = self;
        let first = parts.first().ok_or_else(|| Error::new("the cell has no parts"))?;
        let count = machines.as_ref().map_or(first.times().len(), Vec::len);
        limits::check("machines", count, limits::MACHINES)?;
        let machines = machines.unwrap_or_else(|| (1..=count).map(|i| format!("M{i}")).collect());
        if machines.is_empty() {
            return Err(Error::new("the cell has no machines"));
        }
        if machines.iter().any(String::is_empty) {
            return Err(Error::new("a machine has an empty name"));
        }
        check_unique("machines", machines.iter().map(String::as_str))?;
        check_unique("parts", parts.iter().map(Part::name))?;
        parts.iter().try_for_each(|part| check_part(part, &machines))?;

        parts.retain(|part| part.quantity() > 0);
        let sets = parts.iter().fold(0, |common, part| part.quantity().gcd(&common));
        if sets == 0 {
            return Err(Error::new("every quantity is 0, so there is nothing to make"));
        }
        let size: u128 = parts.iter().map(|part| u128::from(part.quantity() / sets)).sum();
        check_size(size, count).map_err(|error| {
            error.with_help(
                "the part set is the quantities divided by their greatest common divisor; \
                 round them to a simpler ratio",
            )
        })?;

        robot.travel.check(count)?;
        robot.handling.check(count)?;
        robot.policy.check(count)?;
        limits::check_time(robot.switch, || "the switch time".into())?;
        let cell = Cell { machines, parts, sets, robot, in_seconds };
        for step in Route::new(&cell, cell.policy()).moves {
            limits::check_time(step.time(), || {
                format!("the robot's move {:?}", step.describe(&cell))
            })?;
        }
        Ok(cell)
    }
}

/// Refuses a part set or an order of too many parts.
pub(super) fn check_size(parts: u128, machines: usize) -> Result<()> {
    limits::check("parts in the part set", parts, limits::PARTS)?;
    limits::check("operations (parts × machines)", parts * machines as u128, limits::OPERATIONS)
}

/// Refuses a part that does not fit these machines.
pub(crate) fn check_part(part: &Part, machines: &[String]) -> Result<()> {
    let name = part.name();
    if name.is_empty() {
        return Err(Error::new("a part has an empty name"));
    }
    if part.times().len() != machines.len() {
        let (times, machines) = (part.times().len(), machines.len());
        return Err(Error::new(format!("part {name:?} has {times} times for {machines} machines"))
            .with_help("give one time for each machine; 0 means no processing"));
    }
    part.times().iter().zip(machines).try_for_each(|(&time, machine)| {
        limits::check_time(time, || format!("the time of part {name:?} on machine {machine:?}"))
    })
}
