//! What limits a cell, and what would help.

use super::route::Route;
use super::{Cell, Compiled, Order};
use crate::analysis::{Circuit, cycle_ratio};
use crate::net::TransitionId;
use crate::{Ratio, Result, Time};

/// The chain of work that makes up a cell's cycle time. It is found with no simulation.
#[derive(Clone, Debug)]
pub struct Bottleneck {
    cycle_time: Ratio,
    circuit: Circuit,
    links: Vec<Link>,
    /// The machines' shares of the cycle time, then the robot's.
    shares: Vec<Ratio>,
}

/// One firing on the critical circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The transition of the cell's net. Its label says what is done.
    pub transition: TransitionId,
    /// Who does it.
    pub resource: Resource,
    /// The part concerned, as an index into [`Cell::parts`].
    pub part: usize,
    /// How long it takes.
    pub time: Time,
}

/// Something in a cell that takes time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// The robot.
    Robot,
    /// A machine, counted from 0.
    Machine(usize),
}

impl Cell {
    /// The robot, then the machines.
    pub fn resources(&self) -> impl Iterator<Item = Resource> + use<> {
        [Resource::Robot].into_iter().chain((0..self.machines.len()).map(Resource::Machine))
    }

    /// What a resource is called: `robot`, or the machine's name.
    ///
    /// # Panics
    /// If the cell has no such machine.
    pub fn resource_name(&self, resource: Resource) -> &str {
        match resource {
            Resource::Robot => "robot",
            Resource::Machine(machine) => &self.machines[machine],
        }
    }

    /// Finds the critical circuit of the cell's net for `order`.
    ///
    /// # Errors
    /// If the order is not for this cell, or its net is too large to unroll.
    pub fn bottleneck(&self, order: &Order) -> Result<Bottleneck> {
        let net = self.net(order)?;
        let route = Route::new(self, self.policy());
        let analysis = cycle_ratio(&net)?;
        let (cycle_time, circuit) =
            analysis.cycle_time().zip(analysis.circuit()).expect("a cell's net is live");
        let mut totals = vec![Time::ZERO; self.machines.len() + 1];
        let links = circuit.steps().iter().map(|step| {
            let transition = step.transition();
            let delays = net.transition(transition).delay().times();
            let time = delays[step.firing() as usize % delays.len()];
            let machine = transition.index().checked_sub(route.moves.len());
            totals[machine.unwrap_or(self.machines.len())] += time;
            let part =
                order.sequence[route.position(transition, step.firing(), order.size())] as usize;
            Link {
                transition,
                resource: machine.map_or(Resource::Robot, Resource::Machine),
                part,
                time,
            }
        });
        let links: Vec<Link> = links.collect();
        // The circuit may go round the order several times before it closes.
        let length: Time = totals.iter().copied().sum();
        let (time, count) = cycle_time.terms();
        let passes = (length.ticks() * count).checked_div(time.ticks()).unwrap_or(1);
        let shares = totals.into_iter().map(|total| Ratio::new(total, passes)).collect();
        Ok(Bottleneck { cycle_time, circuit: circuit.clone(), links, shares })
    }

    /// The cycle time of `order` if one resource took 10% less time for everything it does.
    ///
    /// # Errors
    /// If the order is not for this cell, or a processing time is above 9e11.
    pub fn cycle_time_if_faster(&self, order: &Order, resource: Resource) -> Result<Ratio> {
        self.check_order(order)?;
        // Nine tenths of a time may need a seventh decimal place, so count in tenths of ticks.
        let tenths = |other| if other == resource { 9 } else { 10 };
        let scaled = Compiled::scaled(self, self.policy(), tenths(Resource::Robot), |at| {
            tenths(Resource::Machine(at))
        })?;
        Ok(scaled.cycle_time(&order.sequence).divided_by(10))
    }
}

impl Bottleneck {
    /// The cycle time.
    pub fn cycle_time(&self) -> Ratio {
        self.cycle_time
    }

    /// The critical circuit in [`Cell::net`].
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// The same circuit in the cell's terms, a link for each of its steps.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// How much of the cycle time one resource accounts for. The shares add up to the cycle time.
    ///
    /// # Panics
    /// If the cell has no such machine.
    pub fn share(&self, resource: Resource) -> Ratio {
        let (robot, machines) = self.shares.split_last().expect("the robot has a share");
        match resource {
            Resource::Robot => *robot,
            Resource::Machine(machine) => machines[machine],
        }
    }
}
