//! From a particle's keys to an order, as in the paper's Table 1: a key's rank is the part there.

use fearless_simd::{Level, dispatch};
use ordered_float::OrderedFloat;

/// Up to this many keys, counting the smaller ones in vector lanes beats sorting.
const COUNT_UP_TO: usize = 512;
/// Keys ranked side by side.
const BLOCK: usize = 16;

/// Fills `order` with `parts[rank]` for each key. Equal keys rank by position.
pub(super) fn decode(level: Level, keys: &[f32], parts: &[u32], order: &mut Vec<u32>) {
    let n = keys.len();
    order.resize(n, 0);
    if n <= COUNT_UP_TO {
        dispatch!(level, _ => count_smaller(keys, order));
        // Equal keys share a rank, and leave the sum short.
        if order.iter().sum::<u32>() as usize == n * (n - 1) / 2 {
            return order.iter_mut().for_each(|rank| *rank = parts[*rank as usize]);
        }
    }
    let mut sorted: Vec<(OrderedFloat<f32>, u32)> =
        keys.iter().copied().map(OrderedFloat).zip(0..).collect();
    sorted.sort_unstable();
    sorted.iter().zip(parts).for_each(|(&(_, position), &part)| order[position as usize] = part);
}

#[inline(always)]
fn count_smaller(keys: &[f32], ranks: &mut [u32]) {
    for (block, ranks) in keys.chunks(BLOCK).zip(ranks.chunks_mut(BLOCK)) {
        let mut ours = [0.0; BLOCK];
        ours[..block.len()].copy_from_slice(block);
        let mut smaller = [0u32; BLOCK];
        for &other in keys {
            for lane in 0..BLOCK {
                smaller[lane] += u32::from(other < ours[lane]);
            }
        }
        ranks.copy_from_slice(&smaller[..ranks.len()]);
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::engine::maxplus::every_level;

    #[test]
    fn table_1_of_the_paper() {
        let mut order = Vec::new();
        decode(Level::new(), &[2.45, 1.21, 0.36, 1.75, 0.59], &[1, 2, 3, 4, 5], &mut order);
        assert_eq!(order, [5, 3, 1, 4, 2]);
    }

    #[test]
    fn every_path_gives_the_rank_with_ties_by_position() {
        let mut random = crate::engine::stream(1, 0);
        for n in (1..140).chain([COUNT_UP_TO, COUNT_UP_TO + 1]) {
            let values = if n % 3 == 0 { 40 } else { 4_000_000 };
            let keys: Vec<f32> =
                (0..n).map(|_| random.random_range(-values..values) as f32 / 64.0).collect();
            let rank = |at: usize| {
                (0..n).filter(|&other| (keys[other], other) < (keys[at], at)).count() as u32
            };
            for level in every_level() {
                let mut order = Vec::new();
                decode(level, &keys, &(0..n as u32).collect::<Vec<_>>(), &mut order);
                assert_eq!(order, (0..n).map(rank).collect::<Vec<_>>());
            }
        }
    }
}
