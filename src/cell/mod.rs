//! Robotic cells: parts, machines, the robot's policy or program, and the net that times them.

mod action;
mod adjust;
mod bottleneck;
mod builder;
mod changeover;
mod closed_form;
mod compiled;
pub(crate) mod cycle;
mod gates;
mod generate;
mod layout;
mod oracle;
mod order;
mod part;
mod policy;
mod program;
mod route;
mod schedule;
pub(crate) mod spans;
mod spots;
mod stays;
pub(crate) mod timetable;
pub(crate) mod to_net;

use std::sync::Arc;

pub(crate) use action::RawAction;
pub use action::{Action, ActionKind};
pub use bottleneck::{Bottleneck, Link};
pub use builder::CellBuilder;
pub use changeover::Changeover;
pub use closed_form::{ClosedForms, Overcount};
pub(crate) use compiled::Compiled;
pub(crate) use gates::greek_letter;
pub use layout::{Handling, Layout, Travel};
pub use oracle::Oracle;
pub use order::Order;
pub use part::Part;
pub(crate) use part::check_part;
pub use policy::Policy;
pub(crate) use program::Fault;
pub use program::Program;
pub use route::Step;
pub(crate) use schedule::Played;
pub use schedule::Schedule;
pub use spots::Resource;
pub(crate) use spots::{INPUT, SpotKind};
pub(crate) use stays::Clash;
pub use stays::Stay;
pub use timetable::TimedAction;

use self::changeover::Changeovers;
use self::spots::{Equipment, Spot};
use crate::Time;

/// A robot, the machines that it serves, and the mix of parts that repeats for ever.
///
/// Station 0 is the input, 1 to m are the machines, and m + 1 is the output. Parallel machines and
/// shelves stand at their machine's station.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    machines: Vec<String>,
    /// What stands at each machine's station.
    equipment: Vec<Equipment>,
    spots: Vec<Spot>,
    parts: Arc<Vec<Part>>,
    /// What the quantities are divided by to give the part set.
    divisor: u64,
    /// Stands for the parts' names and shares, which are all that an order depends on.
    mix: u64,
    /// Whether any part has a route of its own, and any step a longest time.
    has_routes: bool,
    has_limits: bool,
    robot: Box<Robot>,
    changeovers: Arc<Changeovers>,
    turnaround: Option<Time>,
    in_seconds: bool,
}

/// Everything about the robot.
#[derive(Clone, Debug, PartialEq)]
struct Robot {
    travel: Travel,
    handling: Handling,
    layout: Layout,
    policy: Policy,
    grippers: usize,
    switch: Time,
}

impl Cell {
    /// Starts a cell with the paper's robot: circular, δ = ε = 1, the reverse policy.
    pub fn builder() -> CellBuilder {
        CellBuilder::default()
    }

    /// The machines' names, in the order of their stations. Parallel machines share one entry.
    pub fn machines(&self) -> &[String] {
        &self.machines
    }

    /// The part types, without those of quantity 0. An [`Order`] holds positions in this list.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// How many of each part type one part set holds.
    pub fn shares(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.parts.iter().map(|part| (part.quantity() / self.divisor) as usize)
    }

    /// The robot's travel times.
    pub fn travel(&self) -> &Travel {
        &self.robot.travel
    }

    /// The times of a pick-up or a put-down.
    pub fn handling(&self) -> &Handling {
        &self.robot.handling
    }

    /// How the stations stand. A travel matrix replaces it.
    pub fn layout(&self) -> Layout {
        self.robot.layout
    }

    /// The robot's cycle.
    pub fn policy(&self) -> &Policy {
        &self.robot.policy
    }

    /// How many parts the robot can hold: 1 or 2.
    pub fn grippers(&self) -> usize {
        self.robot.grippers
    }

    /// The time to switch between two grippers.
    pub fn switch(&self) -> Time {
        self.robot.switch
    }

    /// With a single load station, the time from a put-down there to the next pick-up.
    pub fn turnaround(&self) -> Option<Time> {
        self.turnaround
    }

    /// Whether the times are known to be seconds.
    pub fn in_seconds(&self) -> bool {
        self.in_seconds
    }

    /// Whether it is one line of single machines, with no shelf, route, limit, changeover or single
    /// load station, and with a second gripper only under [`Policy::Swap`].
    pub fn is_plain(&self) -> bool {
        !self.has_routes
            && !self.has_extra_spots()
            && self.changeovers().is_empty()
            && self.turnaround.is_none()
            && (self.grippers() == 1 || *self.policy() == Policy::Swap)
    }

    /// Whether any step has a longest time.
    pub(crate) fn has_limits(&self) -> bool {
        self.has_limits
    }

    /// The number of parts in one part set.
    pub(crate) fn set_size(&self) -> usize {
        self.shares().sum()
    }

    /// The parts an hour at this time for a part, if the times are seconds.
    pub(crate) fn parts_per_hour(&self, time_per_part: f64) -> Option<f64> {
        (self.in_seconds && time_per_part > 0.0).then(|| 3600.0 / time_per_part)
    }

    /// A time with its unit, if that is known.
    pub(crate) fn with_unit(&self, time: impl std::fmt::Display) -> String {
        format!("{time}{}", if self.in_seconds { " s" } else { "" })
    }

    /// What a station is called: `input`, a machine's name or `output`.
    pub(crate) fn station_name(&self, station: usize) -> &str {
        match station.checked_sub(1) {
            None => "input",
            Some(machine) => self.machines.get(machine).map_or("output", String::as_str),
        }
    }
}
