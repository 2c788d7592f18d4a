//! Collects a cell's description, and checks it into a [`Cell`].

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_integer::Integer;
use rustc_hash::FxHasher;

use super::changeover::Changeovers;
use super::cycle::Cycle;
use super::route::find_machine;
use super::spots::{self, Equipment};
use super::{Cell, Changeover, Handling, Layout, Part, Policy, Robot, Travel, check_part};
use crate::net::check_unique;
use crate::{Error, Result, Time, limits};

/// A cell under construction. Only the parts are required.
#[derive(Clone, Debug)]
#[must_use]
pub struct CellBuilder {
    machines: Option<Vec<String>>,
    counts: Vec<(String, usize)>,
    shelves: Vec<(String, usize)>,
    parts: Vec<Part>,
    travel: Travel,
    handling: Handling,
    layout: Layout,
    policy: Option<Policy>,
    reopened: Option<Reopened>,
    grippers: Option<usize>,
    switch: Time,
    pub(super) changeovers: Vec<Changeover>,
    turnaround: Option<Time>,
    in_seconds: bool,
}

/// The policy of a cell that was reopened, which gives way if the cell changes its kind.
#[derive(Clone, Debug)]
struct Reopened {
    policy: Policy,
    was_plain: bool,
}

impl Default for CellBuilder {
    fn default() -> Self {
        Self {
            machines: None,
            counts: Vec::new(),
            shelves: Vec::new(),
            parts: Vec::new(),
            travel: 1.into(),
            handling: 1.into(),
            layout: Layout::default(),
            policy: None,
            reopened: None,
            grippers: None,
            switch: Time::ZERO,
            changeovers: Vec::new(),
            turnaround: None,
            in_seconds: false,
        }
    }
}

impl Cell {
    /// Reopens the cell, to change something about it. If that makes a plain cell richer, or a
    /// richer one plain, and no policy is set, it gets the default policy of its new kind.
    pub fn into_builder(self) -> CellBuilder {
        let was_plain = self.is_plain();
        let Robot { travel, handling, layout, policy, grippers, switch } = *self.robot;
        let above = |least, number: fn(&Equipment) -> usize| {
            let each = self.machines.iter().cloned().zip(self.equipment.iter().map(number));
            each.filter(|&(_, number)| number > least).collect()
        };
        CellBuilder {
            counts: above(1, |each| each.count),
            shelves: above(0, |each| each.shelves),
            machines: Some(self.machines),
            parts: Arc::unwrap_or_clone(self.parts),
            travel,
            handling,
            layout,
            policy: None,
            grippers: (grippers == 2 && policy != Policy::Swap).then_some(2),
            reopened: Some(Reopened { policy, was_plain }),
            switch,
            changeovers: Arc::unwrap_or_clone(self.changeovers).rules,
            turnaround: self.turnaround,
            in_seconds: self.in_seconds,
        }
    }
}

impl CellBuilder {
    /// Names the machines. The default is M1, M2 and so on.
    pub fn machines(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.machines = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Puts this many parallel machines at a machine's station.
    pub fn count(mut self, machine: impl Into<String>, count: usize) -> Self {
        self.counts.push((machine.into(), count));
        self
    }

    /// Puts this many shelves at a machine's station.
    pub fn shelves(mut self, machine: impl Into<String>, shelves: usize) -> Self {
        self.shelves.push((machine.into(), shelves));
        self
    }

    /// Adds a changeover rule. With any, the parts' quantities are lots, and are not reduced.
    pub fn changeover(mut self, rule: Changeover) -> Self {
        self.changeovers.push(rule);
        self
    }

    /// Makes input and output one fixture, which needs this long from a put-down to a pick-up.
    pub fn turnaround(mut self, time: impl Into<Time>) -> Self {
        self.turnaround = Some(time.into());
        self
    }

    /// Sets how many parts the robot can hold: 1 or 2. [`Policy::Swap`] implies 2.
    pub fn grippers(mut self, grippers: usize) -> Self {
        self.grippers = Some(grippers);
        self
    }

    /// Sets the part types.
    pub fn parts(mut self, parts: impl IntoIterator<Item = Part>) -> Self {
        self.parts = parts.into_iter().collect();
        self
    }

    /// Sets δ, or a matrix of travel times.
    pub fn travel(mut self, travel: impl Into<Travel>) -> Self {
        self.travel = travel.into();
        self
    }

    /// Sets ε, or a handling time for each station.
    pub fn handling(mut self, handling: impl Into<Handling>) -> Self {
        self.handling = handling.into();
        self
    }

    /// Sets how the stations stand.
    pub fn layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Sets the robot's cycle. The default is [`Policy::Reverse`] for a [plain](Cell::is_plain)
    /// cell, and [`Policy::Free`] for any other.
    pub fn policy(mut self, policy: Policy) -> Self {
        self.policy = Some(policy);
        self
    }

    /// Sets the time to switch grippers.
    pub fn switch(mut self, switch: impl Into<Time>) -> Self {
        self.switch = switch.into();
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
    pub fn build(mut self) -> Result<Cell> {
        let machines = self.machine_names()?;
        let equipment = self.equipment(&machines)?;
        let robot = self.robot(machines.len())?;
        let mut parts = self.parts;
        check_unique("parts", parts.iter().map(Part::name))?;
        parts.iter_mut().try_for_each(|part| check_part(part, &machines))?;
        let changeovers = Changeovers::new(self.changeovers, &machines, &parts)?;
        parts.retain(|part| part.quantity() > 0);
        let divisor = divisor(&parts, machines.len(), !changeovers.rules.is_empty())?;
        limits::check_time(self.turnaround.unwrap_or_default(), || "the turnaround".into())?;

        let mut mix = FxHasher::default();
        parts.iter().for_each(|part| (part.name(), part.quantity() / divisor).hash(&mut mix));
        let mut cell = Cell {
            spots: spots::list(&machines, &equipment)?,
            machines,
            equipment,
            divisor,
            mix: mix.finish(),
            has_routes: parts.iter().any(|p| !p.route().is_empty() || p.carry_out().is_some()),
            has_limits: parts.iter().flat_map(Part::route).any(|step| step.longest().is_some()),
            parts: Arc::new(parts),
            robot: Box::new(robot),
            changeovers: Arc::new(changeovers),
            turnaround: self.turnaround,
            in_seconds: self.in_seconds,
        };
        let was_plain = self.reopened.map(|cell| cell.was_plain);
        if self.policy.is_none() {
            if *cell.policy() == Policy::Swap && cell.grippers() == 1 {
                cell.robot.policy = Policy::default();
            }
            if !cell.is_plain() && (was_plain != Some(false) || cell.check_policy().is_err()) {
                cell.robot.policy = Policy::Free;
            } else if cell.is_plain() && was_plain == Some(false) {
                cell.robot.policy = Policy::default();
            }
        }
        if cell.is_compiled() {
            Cycle::of_policy(&cell, cell.policy()).check_moves(&cell)?;
        }
        Ok(cell)
    }

    fn machine_names(&mut self) -> Result<Vec<String>> {
        let first = self.parts.first().ok_or_else(|| Error::new("the cell has no parts"))?;
        let machines = self.machines.take().unwrap_or_else(|| default_machines(first, &self.parts));
        limits::check("machines", machines.len(), limits::MACHINES)?;
        if machines.is_empty() {
            return Err(Error::new("the cell has no machines"));
        }
        if machines.iter().any(String::is_empty) {
            return Err(Error::new("a machine has an empty name"));
        }
        check_unique("machines", machines.iter().map(String::as_str))?;
        Ok(machines)
    }

    fn equipment(&self, machines: &[String]) -> Result<Vec<Equipment>> {
        let mut equipment = vec![Equipment::default(); machines.len()];
        for (name, count) in &self.counts {
            equipment[find_machine(machines, name, || "`count`".into())?].count = *count;
        }
        for (name, shelves) in &self.shelves {
            equipment[find_machine(machines, name, || "`shelves`".into())?].shelves = *shelves;
        }
        Ok(equipment)
    }

    fn robot(&self, machines: usize) -> Result<Robot> {
        let earlier = self.reopened.as_ref().map(|cell| &cell.policy);
        let policy = self.policy.as_ref().or(earlier).cloned().unwrap_or_default();
        // A robot that ran `swap` keeps its second gripper when it is set free.
        let swaps =
            policy == Policy::Swap || (policy == Policy::Free && earlier == Some(&Policy::Swap));
        let grippers = self.grippers.unwrap_or(1 + usize::from(swaps));
        if !(1..=2).contains(&grippers) {
            return Err(Error::new(format!("a robot has 1 or 2 grippers, not {grippers}")));
        }
        self.travel.check(machines)?;
        self.handling.check(machines)?;
        policy.check(machines)?;
        limits::check_time(self.switch, || "the switch time".into())?;
        let (travel, handling) = (self.travel.clone(), self.handling.clone());
        Ok(Robot { travel, handling, layout: self.layout, policy, grippers, switch: self.switch })
    }
}

/// M1, M2 and so on for the first part's times, or else the routes' machines as they first appear.
fn default_machines(first: &Part, parts: &[Part]) -> Vec<String> {
    if first.route().is_empty() {
        return (1..=first.times().len()).map(|number| format!("M{number}")).collect();
    }
    let mut machines: Vec<String> = Vec::new();
    for name in parts.iter().flat_map(Part::route).flat_map(|step| step.machines()) {
        if machines.len() as u64 <= limits::MACHINES && !machines.contains(name) {
            machines.push(name.clone());
        }
    }
    machines
}

/// What the quantities are divided by to give the part set.
fn divisor(parts: &[Part], machines: usize, are_lots: bool) -> Result<u64> {
    let common = parts.iter().fold(0, |common, part| part.quantity().gcd(&common));
    if common == 0 {
        return Err(Error::new("every quantity is 0, so there is nothing to make"));
    }
    let divisor = if are_lots { 1 } else { common };
    let size: u128 = parts.iter().map(|part| u128::from(part.quantity() / divisor)).sum();
    limits::check_parts(size, machines).map_err(|error| {
        error.with_help(if are_lots {
            "with changeovers the quantities are lots; give those of a shorter period"
        } else {
            "the part set is the quantities divided by their greatest common divisor; \
             round them to a simpler ratio"
        })
    })?;
    Ok(divisor)
}
