//! The one rule that turns any cell, under any policy, into a timed marked graph.

use super::gates::gate_name;
use super::route::{Job, Route};
use super::{Cell, Order};
use crate::Result;
use crate::net::{Net, Place, Transition};

impl Cell {
    /// The timed marked graph that runs this cell on `order`.
    ///
    /// Its first 4m transitions are the robot's, R1 onwards. The last m are the machines, M1
    /// onwards, whose delay lists are the parts' times. Each has a label that says what it does.
    ///
    /// # Errors
    /// If the order is not for this cell.
    pub fn net(&self, order: &Order) -> Result<Net> {
        self.check_order(order)?;
        self.net_of(&Route::new(self, self.policy()), &order.sequence)
    }

    /// The net of any route, on any sequence of part types.
    pub(crate) fn net_of(&self, route: &Route, parts: &[u32]) -> Result<Net> {
        let mut net = Net::builder();
        let before: Vec<_> = (route.moves.iter().zip(1..))
            .map(|(step, number)| {
                let name = match step.job {
                    Job::Unload(machine) => format!("RP{}", machine + 1),
                    Job::Load(_) | Job::Between => format!("p{number}"),
                };
                net.place(Place::new(name).with_tokens((number == 1).into()))
            })
            .collect();
        let (on, gates): (Vec<_>, Vec<_>) = (route.loaded.iter().zip(1..))
            .map(|(&loaded, number)| {
                let on = net.place(Place::new(format!("on_M{number}")).with_tokens(loaded.into()));
                (on, net.place(Place::new(gate_name(number - 1))))
            })
            .unzip();

        for (at, step) in route.moves.iter().enumerate() {
            let transition =
                Transition::new(format!("R{}", at + 1)).with_label(step.describe(self));
            let id = net.transition(transition.with_delay(step.time()));
            net.input(before[at], id, 1).output(id, before[(at + 1) % before.len()], 1);
            match step.job {
                Job::Load(machine) => net.output(id, on[machine], 1),
                Job::Unload(machine) => net.input(gates[machine], id, 1),
                Job::Between => continue,
            };
        }
        for (machine, name) in self.machines.iter().enumerate() {
            let mut times: Vec<_> =
                parts.iter().map(|&part| self.parts[part as usize].times()[machine]).collect();
            times.rotate_left(route.leads[machine] % parts.len());
            let transition = Transition::new(format!("M{}", machine + 1));
            let id = net
                .transition(transition.with_label(format!("process on {name}")).with_delay(times));
            net.input(on[machine], id, 1).output(id, gates[machine], 1);
        }
        net.build()
    }
}
