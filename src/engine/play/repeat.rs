//! Recognising that a run has come back to where it was.

use super::simulator::Simulator;
use super::state::State;
use super::wiring::Duration;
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
        let timers =
            self.state.races.as_ref().map_or(0, |races| races.timers.signature(self.now()));
        self.state.agenda.signature(self.state.now).wrapping_add(timers)
    }

    /// Whether the races that `matter` have the same time left on their timers as in `other`.
    fn has_timers_of(&self, other: &Self, matters: impl Fn(usize) -> bool) -> bool {
        let (Some(ours), Some(theirs)) = (&self.state.races, &other.state.races) else {
            return true;
        };
        let mut races = (0..self.wiring.races.len()).filter(|&race| matters(race));
        races.all(|race| ours.timers.match_those_in(&theirs.timers, race, self.now() - other.now()))
    }

    /// Whether the marking, the time left on everything pending and the positions in delay lists
    /// are the same as in `other`.
    #[inline]
    pub(crate) fn is_level_with(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.state, &other.state);
        self.signature() == other.signature()
            && ours.dice.cursors == theirs.dice.cursors
            && ours.slots.iter().zip(&theirs.slots).all(|(a, b)| a.usable == b.usable)
            && pending(ours) == pending(theirs)
            && self.has_timers_of(other, |_| true)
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
        self.recurs_but_for_agenda(later, &|_, _| true)
            .filter(|_| pending(&self.earlier.state) == pending(&later.state))
    }

    /// The same while the clock stands still. Pending events then do not matter, and nor does a
    /// race that cannot win before it moves.
    pub(super) fn recurs_at_once(&mut self, later: &Simulator) -> bool {
        let wiring = &later.wiring;
        let can_win = |earlier: &State, race: usize| match wiring.races[race].timer {
            Duration::Fixed(_) => earlier.races.iter().any(|races| races.timers.has_ripe(race)),
            _ => {
                later.net.transition(wiring.nodes[wiring.races[race].rank].id).race_rate().is_none()
            }
        };
        self.recurs_but_for_agenda(later, &can_win).is_some()
    }

    fn recurs_but_for_agenda(
        &mut self,
        later: &Simulator,
        matters: &dyn Fn(&State, usize) -> bool,
    ) -> Option<Recurrence> {
        let (before, after) = (&self.earlier.state, &later.state);
        if before.dice.draws != after.dice.draws || before.dice.cursors != after.dice.cursors {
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
        let matters = |race| matters(before, race);
        if !later.has_timers_of(&self.earlier, matters) {
            return None;
        } else if grown.is_empty() {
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
        let races_ask = asked_by_races(later, matters);
        let had_enough = |&place: &usize| {
            before.slots[place].usable.saturating_sub(taken[place])
                >= largest_threshold(later, place).max(races_ask[place])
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

/// For each place, the tokens from which on it has never been what limits a race's timers.
fn asked_by_races(simulator: &Simulator, matters: impl Fn(usize) -> bool) -> Vec<u64> {
    let mut asked = vec![0; simulator.state.slots.len()];
    let Some(races) = &simulator.state.races else { return asked };
    for (number, race) in
        simulator.wiring.races.iter().enumerate().filter(|&(number, _)| matters(number))
    {
        let timers = race.servers.min(races.timers.peak(number) + 1);
        for condition in &race.conditions {
            let tokens =
                u64::from(condition.threshold) * if condition.inhibits { 1 } else { timers };
            asked[condition.place as usize] = tokens.max(asked[condition.place as usize]);
        }
    }
    asked
}

fn pending(state: &State) -> Vec<(u64, u64)> {
    let mut events: Vec<_> = state.agenda.events().map(|e| (e.due - state.now, e.what)).collect();
    events.sort_unstable();
    events
}
