//! The proof that a chain has no end, so that it can be refused at once.
//!
//! A [`Pump`] ignores priorities. In a chain, the tokens that it adds may enable an immediate
//! transition, which then goes first and breaks the repetition. They cannot if each place that gains
//! already holds, all the way round, as many tokens as any immediate transition tests it for.

use crate::analysis::Pump;
use crate::analysis::markings::{FiringRules, Store};
use crate::net::{Net, PlaceId};
use crate::{Error, ErrorKind, Result};

/// Markings are tried at each power of two up to this one.
const LAST_TRIED: usize = 1 << 16;

/// Fails if the way to this marking, which has these `tokens`, ends in firings that can go on for ever.
pub(super) fn check(
    net: &Net,
    rules: &FiringRules,
    store: &Store,
    marking: usize,
    tokens: &[u64],
) -> Result<()> {
    let is_tried = marking.is_power_of_two() && marking <= LAST_TRIED;
    let Some(pump) = is_tried.then(|| Pump::ending_at(marking, rules, store, &mut 0)).flatten()
    else {
        return Ok(());
    };
    let mut tested_for = vec![0; tokens.len()];
    for (id, _) in net.transitions().filter(|(_, it)| it.delay().is_instant()) {
        for (place, weight) in net.inputs(id).chain(net.inhibitors(id)) {
            tested_for[place.index()] = weight.max(tested_for[place.index()]);
        }
    }
    let (mut held, mut fewest) = (tokens.to_vec(), tokens.to_vec());
    for &(place, change) in pump.repeated().iter().rev().flat_map(|&id| rules.changes(id)) {
        let place = place as usize;
        held[place] = held[place].saturating_add_signed(-i64::from(change));
        fewest[place] = fewest[place].min(held[place]);
    }
    let may_divert = |place: &PlaceId| fewest[place.index()] < tested_for[place.index()];
    if pump.growing().iter().any(may_divert) {
        return Ok(());
    }
    let growing = net.name_places(pump.growing());
    Err(Error::new(format!("the Markov chain has no end: {growing} can gain tokens for ever"))
        .with_help(format!("bound {growing} with an inhibitor arc, or simulate the net"))
        .with_kind(ErrorKind::Limit))
}
