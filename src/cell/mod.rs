//! Robotic cells: parts, machines, the robot's policy, and the net that times them.

mod bottleneck;
mod builder;
mod closed_form;
mod compiled;
mod gates;
mod generate;
mod layout;
mod oracle;
mod order;
mod part;
mod policy;
pub(crate) mod route;
mod schedule;
pub(crate) mod spans;
mod to_net;

pub use bottleneck::{Bottleneck, Link, Resource};
pub use builder::CellBuilder;
pub(crate) use builder::check_part;
pub use closed_form::{ClosedForms, Overcount};
pub(crate) use compiled::Compiled;
pub(crate) use gates::greek_letter;
pub use layout::{Handling, Layout, Travel};
pub use oracle::Oracle;
pub use order::Order;
pub use part::Part;
pub use policy::Policy;
pub use schedule::Schedule;

use crate::Time;

/// A robot, a line of machines without buffers, and the mix of parts that repeats for ever.
///
/// Station 0 is the input, 1 to m are the machines, and m + 1 is the output.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    machines: Vec<String>,
    parts: Vec<Part>,
    /// The greatest common divisor of the quantities.
    sets: u64,
    robot: Robot,
    in_seconds: bool,
}

/// Everything about the robot.
#[derive(Clone, Debug, PartialEq)]
struct Robot {
    travel: Travel,
    handling: Handling,
    layout: Layout,
    policy: Policy,
    switch: Time,
}

impl Cell {
    /// Starts a cell with the paper's robot: circular, δ = ε = 1, the reverse policy.
    pub fn builder() -> CellBuilder {
        CellBuilder::default()
    }

    /// The machines' names, in the order that parts visit them.
    pub fn machines(&self) -> &[String] {
        &self.machines
    }

    /// The part types, without those of quantity 0. An [`Order`] holds positions in this list.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// How many of each part type one part set holds.
    pub fn shares(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.parts.iter().map(|part| (part.quantity() / self.sets) as usize)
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

    /// The time to switch grippers, under the `swap` policy.
    pub fn switch(&self) -> Time {
        self.robot.switch
    }

    /// Whether the times are known to be seconds.
    pub fn in_seconds(&self) -> bool {
        self.in_seconds
    }

    /// What a station is called: `input`, a machine's name or `output`.
    pub(crate) fn station_name(&self, station: usize) -> &str {
        match station.checked_sub(1) {
            None => "input",
            Some(machine) => self.machines.get(machine).map_or("output", String::as_str),
        }
    }
}
