//! The untimed firing rule of a net, in flat arrays.

use super::packing::Holding;
use crate::analysis::rows::FlatRows;
use crate::net::{Net, PlaceId, TransitionId};

pub(in crate::analysis) struct FiringRules {
    /// For each transition: a place, and the tokens that it needs or, negated, that inhibit it.
    guards: FlatRows<(u32, i32)>,
    /// For each transition, in the order of places: a place, and the change in its tokens.
    changes: FlatRows<(u32, i32)>,
    /// For each place, the transitions whose first input it is.
    watchers: FlatRows<TransitionId>,
    sources: Vec<TransitionId>,
}

impl FiringRules {
    pub(in crate::analysis) fn new(net: &Net) -> Self {
        // The limit on weights lets them fit.
        let plus = |(place, weight): (PlaceId, u64)| (place.index() as u32, weight as i32);
        let minus = |(place, weight): (PlaceId, u64)| (place.index() as u32, -(weight as i32));
        let (mut guards, mut changes, mut watchers) =
            (FlatRows::new(), FlatRows::new(), FlatRows::new());
        for (id, _) in net.transitions() {
            guards.push(net.inputs(id).map(plus).chain(net.inhibitors(id).map(minus)));
            changes.push(
                net.changes(id).into_iter().map(|(place, by)| (place.index() as u32, by as i32)),
            );
        }
        let first_input = |id| net.inputs(id).next().map(|(place, _)| place);
        for (place, _) in net.places() {
            let consumers = net.consumers(place).map(|(id, _)| id);
            watchers.push(consumers.filter(|&id| first_input(id) == Some(place)));
        }
        let ids = net.transitions().map(|(id, _)| id);
        Self {
            guards,
            changes,
            watchers,
            sources: ids.filter(|&id| first_input(id).is_none()).collect(),
        }
    }

    /// The memory that it takes.
    pub(in crate::analysis) fn bytes(&self) -> usize {
        let rows = self.guards.bytes() + self.changes.bytes() + self.watchers.bytes();
        rows + size_of_val(&self.sources[..])
    }

    /// Every transition that could be enabled while just these places hold tokens, once each.
    pub(super) fn candidates(&self, marked: &[Holding]) -> impl Iterator<Item = TransitionId> {
        let watchers = marked.iter().flat_map(|&(place, _)| self.watchers.get(place as usize));
        self.sources.iter().chain(watchers).copied()
    }

    #[inline]
    pub(super) fn enables(&self, transition: TransitionId, tokens: &[u64]) -> bool {
        self.guards.get(transition.index()).iter().all(|&(place, weight)| {
            (tokens[place as usize] >= weight.unsigned_abs().into()) == (weight > 0)
        })
    }

    /// How many times over the inputs of an enabled transition are there.
    pub(in crate::analysis) fn degree(&self, transition: TransitionId, tokens: &[u64]) -> u64 {
        let inputs = self.guards.get(transition.index()).iter().filter(|&&(_, weight)| weight > 0);
        inputs
            .map(|&(place, weight)| tokens[place as usize] / weight as u64)
            .min()
            .unwrap_or(u64::MAX)
    }

    /// The places that inhibit a transition.
    pub(in crate::analysis) fn inhibitors(
        &self,
        transition: TransitionId,
    ) -> impl Iterator<Item = u32> {
        let guards = self.guards.get(transition.index()).iter();
        guards.filter(|&&(_, weight)| weight < 0).map(|&(place, _)| place)
    }

    #[inline]
    pub(in crate::analysis) fn changes(&self, transition: TransitionId) -> &[(u32, i32)] {
        self.changes.get(transition.index())
    }
}
