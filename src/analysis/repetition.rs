//! How often each transition of a marked graph fires in one cycle.

use num_integer::Integer;

use crate::net::{Net, PlaceId, TransitionId};
use crate::{Error, ErrorKind, Result};

/// The firings of each transition in a cycle of a marked graph, weighted or not.
///
/// With no weights they are all the same. With weights they are, for each connected part, the least
/// numbers that restore its marking and its delay lists.
pub(crate) fn repetitions(net: &Net) -> Result<Vec<u64>> {
    let too_many = || {
        Error::new("a cycle of this net has too many firings to count").with_kind(ErrorKind::Limit)
    };
    if net.is_marked_graph() {
        return Ok(vec![net.firings_per_cycle().ok_or_else(too_many)?; net.transitions().len()]);
    } else if !net.is_weighted_marked_graph() {
        return Err(not_a_marked_graph());
    }
    // Each transition's firings for one of the first in its part, as a reduced fraction.
    let mut shares: Vec<Option<(u64, u64)>> = vec![None; net.transitions().len()];
    let mut firings = vec![0; shares.len()];
    for (first, _) in net.transitions() {
        if shares[first.index()].is_some() {
            continue;
        }
        shares[first.index()] = Some((1, 1));
        let (mut part, mut next) = (vec![(first, (1, 1))], 0);
        while let Some(&(id, share)) = part.get(next) {
            for (place, ours, (other, theirs)) in neighbours(net, id) {
                let share = scaled(share, ours, theirs).ok_or_else(too_many)?;
                match shares[other.index()].replace(share) {
                    None => part.push((other, share)),
                    Some(known) if known != share => return Err(unbalanced(net, place)),
                    Some(_) => {}
                }
            }
            next += 1;
        }
        // The first fires so often that each other fires a whole number of rounds of its list.
        let least = part.iter().try_fold(1, |least: u64, &(id, share)| {
            let length = net.transition(id).delay().times().len().max(1) as u64;
            let (_, needed) = scaled(share, 1, length)?;
            least.checked_mul(needed / needed.gcd(&least))
        });
        for (id, share) in part {
            firings[id.index()] =
                least.and_then(|least| scaled(share, least, 1)).ok_or_else(too_many)?.0;
        }
    }
    Ok(firings)
}

/// Each place at a transition, the weight of that arc, and the other end with its weight.
fn neighbours(
    net: &Net,
    id: TransitionId,
) -> impl Iterator<Item = (PlaceId, u64, (TransitionId, u64))> {
    let after = net
        .outputs(id)
        .filter_map(|(place, ours)| Some((place, ours, net.consumers(place).next()?)));
    let before = net
        .inputs(id)
        .filter_map(|(place, ours)| Some((place, ours, net.producers(place).next()?)));
    after.chain(before)
}

/// A fraction × `times` / `over`, reduced, unless that overflows.
fn scaled((top, bottom): (u64, u64), times: u64, over: u64) -> Option<(u64, u64)> {
    let (top, bottom) =
        (u128::from(top) * u128::from(times), u128::from(bottom) * u128::from(over));
    let common = top.gcd(&bottom);
    Some(((top / common).try_into().ok()?, (bottom / common).try_into().ok()?))
}

fn unbalanced(net: &Net, place: PlaceId) -> Error {
    Error::new(format!(
        "the weights round {:?} do not balance, so no firings bring the marking back",
        net.place(place).name()
    ))
    .with_help("such a net runs dry or piles up tokens; simulate it to see which")
    .with_kind(ErrorKind::Unsupported)
}

pub(super) fn not_a_marked_graph() -> Error {
    Error::new("the net is not a marked graph, so it has no cycle ratio")
        .with_help("a marked graph has one producer and one consumer for each place, and no inhibitors; simulate any other net")
        .with_kind(ErrorKind::Unsupported)
}
