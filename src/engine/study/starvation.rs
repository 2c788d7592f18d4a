//! Transitions that do not fire only because a rival comes first in the net, or does not race.
//!
//! Whoever wrote such a net most likely meant the two to compete.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Report;
use crate::Time;
use crate::engine::Simulator;
use crate::net::{Delay, Net, PlaceId, TransitionId};

/// Firings played and rivals looked at, before the search settles for what it has seen.
const MOST_WORK: usize = 500_000;

/// Each starved transition, with the rival that last took its tokens. It plays the run once more,
/// but only if a transition that shares an input has no throughput.
///
/// Order is the usual way to rank immediate transitions, so one counts only where it would otherwise
/// be taken for rare.
pub(super) fn starved(net: &Net, report: &Report) -> BTreeMap<TransitionId, TransitionId> {
    let mut wanted: FxHashMap<PlaceId, Vec<(TransitionId, u64)>> = FxHashMap::default();
    for (id, transition) in net.transitions() {
        if report.throughput(id).mean() == 0.0
            && (!transition.delay().is_instant() || report.seldom.binary_search(&id).is_ok())
        {
            let shared = net.inputs(id).filter(|&(place, _)| net.consumers(place).nth(1).is_some());
            shared.for_each(|(place, weight)| wanted.entry(place).or_default().push((id, weight)));
        }
    }
    let mut starved = BTreeMap::new();
    if wanted.is_empty() {
        return starved;
    }
    let mut simulator = report.chance.apply(Simulator::new(net));
    let (mut busy_until, mut work) = (vec![Time::ZERO; net.transitions().len()], 0);
    while work < MOST_WORK && simulator.firings() < report.firings {
        let look = |before: &Simulator, winner| {
            for (place, taken) in net.inputs(winner) {
                let (left, rivals) = (before.usable_tokens(place) - taken, wanted.get(&place));
                for &(loser, needed) in rivals.into_iter().flatten() {
                    work += 1;
                    if needed > left
                        && busy_until[loser.index()] <= before.now()
                        && loses_unfairly(net, before, loser, winner)
                    {
                        starved.insert(loser, winner);
                    }
                }
            }
        };
        let Some(firing) = simulator.step_after(look) else { break };
        starved.remove(&firing.transition);
        busy_until[firing.transition.index()] = firing.finish;
        work += 1;
    }
    starved
}

/// Whether `loser` is enabled, and no priority, draw or quicker timer prefers `winner`.
fn loses_unfairly(net: &Net, state: &Simulator, loser: TransitionId, winner: TransitionId) -> bool {
    let (ours, theirs) = (net.transition(loser), net.transition(winner));
    let is_by_order =
        ours.priority() == theirs.priority() && ours.weight().and(theirs.weight()).is_none();
    let is_unfair = match (ours.is_race(), theirs.is_race()) {
        (false, _) => is_by_order,
        // An immediate transition is meant to go before any timer.
        (true, false) => !theirs.delay().is_instant(),
        (true, true) => {
            is_by_order && matches!(ours.delay(), Delay::Fixed(_)) && ours.delay() == theirs.delay()
        }
    };
    is_unfair
        && net.inputs(loser).all(|(place, weight)| state.usable_tokens(place) >= weight)
        && net.inhibitors(loser).all(|(place, weight)| state.usable_tokens(place) < weight)
}

/// The warning for what [`starved`] found.
pub(super) fn warning(net: &Net, starved: &BTreeMap<TransitionId, TransitionId>) -> Option<String> {
    let losers: Vec<_> = starved.keys().copied().collect();
    let mut winners: Vec<_> = starved.values().copied().collect();
    winners.sort_unstable();
    winners.dedup();
    (!losers.is_empty()).then(|| {
        format!(
            "the tokens always go to {} first, which starves {}: a transition that does not race \
             takes them at once, and a tie goes by the order in the file. Give all the rivals \
             `race: true` to let the quickest win, or each a `weight` to draw among them",
            net.name_transitions(&winners),
            net.name_transitions(&losers)
        )
    })
}
