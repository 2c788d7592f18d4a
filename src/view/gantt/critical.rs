//! Follows a critical circuit through a run.
//!
//! A circuit with several tokens stands for as many chains of firings, side by side. One of them is
//! followed, so that one thing is critical at any moment and the times add up to the period.

use crate::Time;
use crate::analysis::{Circuit, CircuitStep};
use crate::engine::Firing;
use crate::net::{Net, TransitionId};

/// A firing on the path, and the one that starts as soon as this lets it.
#[derive(Clone, Copy)]
pub(in crate::view) struct Hop {
    pub(in crate::view) firing: Firing,
    pub(super) next: (TransitionId, u64),
    /// When the next one starts: later than this one's finish by the delay of the place between.
    pub(super) due: Time,
}

pub(super) struct CriticalPath<'a> {
    net: &'a Net,
    steps: &'a [CircuitStep],
    /// The step that comes next, and the number of its firing.
    awaited: (usize, i128),
    /// Hops that are over before this time are not kept.
    from: Time,
    hops: Vec<Hop>,
}

impl<'a> CriticalPath<'a> {
    pub(super) fn new(net: &'a Net, circuit: &'a Circuit, from: Time) -> Self {
        let steps = circuit.steps();
        // Going back a round finds the earliest firing of the chain, wherever it is on the circuit.
        let round = i128::from(circuit.tokens()) * i128::from(net.firings_per_cycle().unwrap_or(1));
        let awaited = (0, i128::from(steps[0].firing()) - round);
        let mut path = Self { net, steps, awaited, from, hops: Vec::new() };
        while path.awaited.1 < 0 {
            path.advance();
        }
        path
    }

    /// Takes each firing of the run, in order of start.
    pub(super) fn see(&mut self, firing: Firing) {
        if (firing.transition, firing.number) != self.next() {
            return;
        }
        // Before the steady state a firing may wait for something else, and then the hop is slack.
        self.hops.pop_if(|last| {
            last.next == (firing.transition, firing.number) && last.due != firing.start
        });
        let place = self.steps[self.awaited.0].place();
        let due = firing.finish + place.map_or(Time::ZERO, |place| self.net.place(place).delay());
        self.advance();
        if due >= self.from {
            self.hops.push(Hop { firing, next: self.next(), due });
        }
    }

    pub(super) fn into_hops(self) -> Vec<Hop> {
        self.hops
    }

    fn next(&self) -> (TransitionId, u64) {
        let (step, number) = self.awaited;
        (self.steps[step].transition(), number.try_into().unwrap_or(u64::MAX))
    }

    fn advance(&mut self) {
        let (at, number) = self.awaited;
        let step = self.steps[at];
        let tokens = match step.place() {
            Some(place) => self.net.place(place).tokens(),
            None => self.net.server_limit(step.transition()).unwrap_or(1),
        };
        self.awaited = ((at + 1) % self.steps.len(), number + i128::from(tokens));
    }
}
