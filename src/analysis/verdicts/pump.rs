//! The proof that a net is unbounded: firings that can be repeated, and gain tokens each time.
//!
//! Suppose that some firings lead from a reachable marking to one with at least as many tokens in
//! every place, and more in some. Their inputs are then all there again. If no place that gained
//! inhibits any of them, they can all fire again, and so on for ever.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::markings::{FiringRules, Store};
use crate::net::{PlaceId, TransitionId};

/// Firings that can be repeated for ever, and leave more tokens each time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pump {
    firings: Vec<TransitionId>,
    repeated_from: usize,
    growing: Vec<PlaceId>,
}

impl Pump {
    /// The firings that lead from the initial marking to where the repetition starts.
    pub fn lead_in(&self) -> &[TransitionId] {
        &self.firings[..self.repeated_from]
    }

    /// The firings that can be repeated.
    pub fn repeated(&self) -> &[TransitionId] {
        &self.firings[self.repeated_from..]
    }

    /// The places that gain tokens each time, in order.
    pub fn growing(&self) -> &[PlaceId] {
        &self.growing
    }

    /// Looks for one at the end of the way to a marking. `work` grows by the arcs looked at.
    pub(in crate::analysis) fn ending_at(
        marking: usize,
        rules: &FiringRules,
        store: &Store,
        work: &mut usize,
    ) -> Option<Self> {
        let (mut gains, mut inhibiting) = (FxHashMap::<u32, i64>::default(), FxHashSet::default());
        // The places that have lost tokens, or have gained some and inhibit.
        let mut spoilers = 0;
        for (before, transition) in store.way_back(marking).enumerate() {
            for place in rules.inhibitors(transition) {
                spoilers += usize::from(inhibiting.insert(place) && gains.get(&place) > Some(&0));
            }
            for &(place, change) in rules.changes(transition) {
                let spoils =
                    |gain: i64| usize::from(gain < 0 || (gain > 0 && inhibiting.contains(&place)));
                let gain = gains.entry(place).or_default();
                spoilers -= spoils(*gain);
                *gain += i64::from(change);
                spoilers += spoils(*gain);
                *work += 1;
            }
            // The markings on the way all differ, so with no loss there is a gain.
            if spoilers == 0 {
                let gained = gains.into_iter().filter(|&(_, gain)| gain > 0);
                let mut growing: Vec<_> =
                    gained.map(|(place, _)| PlaceId::new(place as usize)).collect();
                growing.sort_unstable();
                let firings = store.firings_to(marking);
                return Some(Self { repeated_from: firings.len() - before - 1, firings, growing });
            }
        }
        None
    }
}
