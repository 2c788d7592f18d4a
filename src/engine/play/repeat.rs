//! Recognising that a run has come back to where it was.

use super::simulator::{Simulator, State};
use crate::net::PlaceId;

/// How a state relates to an earlier one that it will follow for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Recurrence {
    /// It is the same.
    Exact,
    /// It is the same but for more tokens in these places, which had enough all along.
    Growing(Vec<PlaceId>),
}

/// A copy of a state, to compare later ones with.
#[derive(Clone, Debug)]
pub(crate) struct Mark<'net> {
    earlier: Simulator<'net>,
    signature: u64,
    /// The place that spoilt the last comparison. It usually spoils the next, so it goes first.
    suspect: usize,
}

impl<'net> Simulator<'net> {
    #[inline]
    fn signature(&self) -> u64 {
        self.state.agenda.signature(self.state.now)
    }

    /// Whether the marking, the time left on everything pending and the positions in delay lists
    /// are the same as in `other`.
    #[inline]
    pub(crate) fn is_level_with(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.state, &other.state);
        self.signature() == other.signature()
            && ours.cursors == theirs.cursors
            && ours.slots.iter().zip(&theirs.slots).all(|(a, b)| a.usable == b.usable)
            && pending(ours) == pending(theirs)
    }

    pub(crate) fn mark(&self) -> Mark<'net> {
        Mark { earlier: self.clone(), signature: self.signature(), suspect: 0 }
    }
}

impl Mark<'_> {
    /// Whether the run from this mark to `later` must go on repeating.
    #[inline]
    pub(crate) fn recurs_in(&mut self, later: &Simulator) -> Option<Recurrence> {
        if self.signature != later.signature() {
            return None;
        }
        self.recurs_but_for_agenda(later)
            .filter(|_| pending(&self.earlier.state) == pending(&later.state))
    }

    /// The same, without regard to pending events, which do not matter while the clock stands still.
    pub(super) fn recurs_but_for_agenda(&mut self, later: &Simulator) -> Option<Recurrence> {
        let (before, after) = (&self.earlier.state, &later.state);
        if before.draws != after.draws || before.cursors != after.cursors {
            return None;
        }
        let places = before.slots.len();
        let mut grown = Vec::new();
        for place in (self.suspect..places).chain(0..self.suspect) {
            let (then, now) = (before.slots[place].usable, after.slots[place].usable);
            if now < then || (now > then && then < largest_threshold(later, place)) {
                self.suspect = place;
                return None;
            } else if now > then {
                grown.push(place);
            }
        }
        if grown.is_empty() {
            return Some(Recurrence::Exact);
        }

        // More tokens change nothing if the place never fell below what any arc asks of it.
        let mut taken = vec![0u64; places];
        for (rank, node) in later.wiring.nodes.iter().enumerate() {
            let firings = after.starts[rank] - before.starts[rank];
            for flow in node.inputs.of(&later.wiring.inputs) {
                let total = &mut taken[flow.place as usize];
                *total = total.saturating_add(firings.saturating_mul(flow.weight.into()));
            }
        }
        let had_enough = |&place: &usize| {
            before.slots[place].usable.saturating_sub(taken[place])
                >= largest_threshold(later, place)
        };
        grown.sort_unstable();
        let listed = grown.iter().filter(|&&place| place < later.net.places().len());
        grown
            .iter()
            .all(had_enough)
            .then(|| Recurrence::Growing(listed.map(|&p| PlaceId::new(p)).collect()))
    }
}

fn largest_threshold(simulator: &Simulator, place: usize) -> u64 {
    // Watchers are sorted by threshold.
    let watchers = simulator.state.slots[place].watchers.of(&simulator.wiring.watchers);
    watchers.last().map_or(0, |watcher| watcher.threshold.into())
}

fn pending(state: &State) -> Vec<(u64, u64)> {
    let mut events: Vec<_> = state.agenda.events().map(|e| (e.due - state.now, e.what)).collect();
    events.sort_unstable();
    events
}
