//! Dropping detours to a shelf that gain nothing, which a search that counts only time leaves in.

use super::piece::Piece;
use super::shop::{Act, Shop};
use super::timer::Timer;

/// Each trial times the whole list, so a longer one is left as it is.
const MOST_ACTS: usize = 2_000;

/// The cycle with each shelved part carried straight on instead, wherever that takes no longer.
/// The carry keeps the place of the first of the two, or of the second.
pub(super) fn without_detours(shop: &Shop, cycle: &Piece, timer: &mut Timer) -> Piece {
    let mut best = cycle.clone();
    let is_shelving = |act: &&Act| act.is_put && shop.shelves.contains(&act.spot.into());
    for shelving in cycle.list.iter().filter(is_shelving).filter(|_| cycle.list.len() <= MOST_ACTS)
    {
        let is_own = |act: &Act| (act.item, act.load) == (shelving.item, shelving.load);
        let find = |is_put, on_shelf| {
            let fits = |act: &Act| act.is_put == is_put && (act.spot == shelving.spot) == on_shelf;
            best.list.iter().position(|act| is_own(act) && fits(act))
        };
        let ends = [find(false, false), find(true, true), find(false, true), find(true, false)];
        let [Some(pick), Some(shelved), Some(fetched), Some(put)] = ends else { continue };
        let joined = [(shelved, put, fetched), (fetched, pick, shelved)].into_iter().find_map(
            |(kept, far, near)| {
                let mut list = best.list.clone();
                list[kept].spot = list[far].spot;
                list.remove(far.max(near));
                list.remove(far.min(near));
                Piece::cycle(shop, list, timer).filter(|it| it.period <= best.period)
            },
        );
        best = joined.unwrap_or(best);
    }
    best
}
