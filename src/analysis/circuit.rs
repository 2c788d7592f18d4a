//! A circuit of a marked graph: the witness of a cycle time or of a deadlock.

use super::event_graph::PlaceLink;
use super::expansion::Expansion;
use crate::net::{PlaceId, TransitionId};

/// A closed path of firings, each of which waits for the one before it.
///
/// No firing is on it twice, but with delay lists or weights a transition may be, once for each of its firings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    steps: Vec<CircuitStep>,
    tokens: u64,
}

/// One firing on a [`Circuit`], and the way on to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CircuitStep {
    transition: TransitionId,
    firing: u32,
    place: Option<PlaceId>,
}

impl Circuit {
    /// Walks a closed path of `links` from firing `start` of their first transition, as many times
    /// as it takes to come back to that firing of a cycle of `firings`.
    pub(super) fn new(links: &[PlaceLink], start: u64, firings: u64) -> Self {
        let mut steps = Vec::with_capacity(links.len());
        let (mut firing, mut tokens) = (start, 0);
        while steps.is_empty() || firing != start {
            let mut from = links[links.len() - 1].to;
            for link in links {
                let transition = TransitionId::new(from as usize);
                steps.push(CircuitStep { transition, firing: firing as u32, place: link.place() });
                tokens += (firing + link.tokens) / firings;
                firing = (firing + link.tokens) % firings;
                from = link.to;
            }
        }
        Self::from_earliest(steps, tokens)
    }

    /// This circuit of an expansion's graph, as one of the net.
    pub(super) fn contracted(mut self, expansion: &Expansion) -> Self {
        for step in &mut self.steps {
            (step.transition, step.firing) = expansion.firing_at(step.transition.index() as u32);
        }
        Self::from_earliest(self.steps, self.tokens)
    }

    fn from_earliest(mut steps: Vec<CircuitStep>, tokens: u64) -> Self {
        let lowest = (0..steps.len()).min_by_key(|&at| (steps[at].firing, steps[at].transition));
        steps.rotate_left(lowest.unwrap_or(0));
        Self { steps, tokens }
    }

    /// Its firings in order, from the earliest of the cycle. The last leads back to the first.
    pub fn steps(&self) -> &[CircuitStep] {
        &self.steps
    }

    /// The tokens on it once lists and weights are unrolled, which is how many cycles one round spans.
    /// The time on the circuit, divided by this, is its ratio.
    pub fn tokens(&self) -> u64 {
        self.tokens
    }
}

impl CircuitStep {
    /// The transition that fires.
    pub fn transition(&self) -> TransitionId {
        self.transition
    }

    /// Which of the transition's firings in a cycle this is, from 0.
    pub fn firing(&self) -> u64 {
        self.firing.into()
    }

    /// The place that leads to the next step, or `None` if that step waits for this one's server.
    pub fn place(&self) -> Option<PlaceId> {
        self.place
    }
}
