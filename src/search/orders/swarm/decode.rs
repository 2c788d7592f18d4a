//! From a particle's keys to an order, as in the paper's Table 1: a key's rank is the part there.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, u32x16};
use ordered_float::OrderedFloat;

/// Up to this many keys, counting the smaller ones in vector lanes beats sorting.
const COUNT_UP_TO: usize = 512;
/// Keys ranked side by side.
const BLOCK: usize = 16;

/// Fills `order` with `parts[rank]` for each key. Equal keys rank by position.
pub(super) fn decode(level: Level, keys: &[f32], parts: &[u32], order: &mut Vec<u32>) {
    let n = keys.len();
    order.resize(n, 0);
    if (BLOCK..=COUNT_UP_TO).contains(&n) {
        dispatch!(level, simd => count_smaller(simd, keys, order));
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
fn count_smaller<S: Simd>(simd: S, keys: &[f32], ranks: &mut [u32]) {
    // Two blocks share each load. The last ones overlap, so that none is partly empty.
    let last = keys.len() - BLOCK;
    // Hidden from the optimiser, which would trade one masked addition for two instructions.
    let one = u32x16::splat(simd, std::hint::black_box(1));
    for start in (0..keys.len()).step_by(2 * BLOCK) {
        let (a, b) = (start.min(last), (start + BLOCK).min(last));
        let (keys_a, keys_b) = (
            f32x16::from_slice(simd, &keys[a..a + BLOCK]),
            f32x16::from_slice(simd, &keys[b..b + BLOCK]),
        );
        let (mut below_a, mut below_b) = (u32x16::splat(simd, 0), u32x16::splat(simd, 0));
        for &other in keys {
            below_a = keys_a.simd_gt(other).select(below_a + one, below_a);
            below_b = keys_b.simd_gt(other).select(below_b + one, below_b);
        }
        below_a.store_slice(&mut ranks[a..a + BLOCK]);
        below_b.store_slice(&mut ranks[b..b + BLOCK]);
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
