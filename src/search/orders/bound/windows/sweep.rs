//! One pass over every way from a window to the next, in vector lanes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x8};

use super::table::{LANES, Table, UNUSED};

/// Strips have at least this many values, to be worth a thread.
const STRIP: usize = 8192;

/// Some rows of a sweep, for one thread.
pub(crate) struct Strip<'a> {
    first_row: usize,
    least: &'a mut [i32],
}

/// Does some work on each strip.
pub(crate) trait InParallel: FnOnce(&mut [Strip], &(dyn Fn(&mut Strip) + Sync)) {}

impl<T: FnOnce(&mut [Strip], &(dyn Fn(&mut Strip) + Sync))> InParallel for T {}

/// Sets each entry of `least` to the least that it is after any window that can come before. Its low
/// bits say which window's kind and stage it came from.
pub(super) fn find_least(
    table: &Table,
    values: &[i32],
    least: &mut [i32],
    in_parallel: impl InParallel,
) {
    let rows = STRIP.div_ceil(table.excess.len());
    let strips = least.chunks_mut(rows * table.excess.len()).zip((0..).step_by(rows));
    let mut strips: Vec<_> = strips.map(|(least, first_row)| Strip { first_row, least }).collect();
    in_parallel(
        &mut strips,
        &|strip| dispatch!(Level::new(), simd => fill(simd, table, values, strip)),
    );
}

#[inline(always)]
fn fill<S: Simd>(simd: S, table: &Table, values: &[i32], strip: &mut Strip) {
    let (size, excess) = (table.stages.len(), table.excess.as_chunks::<LANES>().0);
    let mut front = vec![i32x8::splat(simd, 0); 2 * size];
    let lanes = i32x8::from_slice(simd, &[0, 1, 2, 3, 4, 5, 6, 7]);
    for (least, row) in strip.least.chunks_exact_mut(table.excess.len()).zip(strip.first_row..) {
        let Some(left) = table.left_after(row) else { continue };
        least.fill(UNUSED);
        for (first, at) in table.predecessors(row).enumerate().filter(|&(first, _)| left[first] > 0)
        {
            for (stage, entry) in front[..size].iter_mut().enumerate() {
                let value = values[at + stage * LANES] << table.source_bits;
                *entry = i32x8::splat(simd, value | (first * size + stage) as i32);
            }
            // The part that leaves the window cannot also enter it, if it is the last of its kind.
            let mut barred_lane = if left[first] == 1 { first as i32 } else { -1 };
            let blocks = least.as_chunks_mut::<LANES>().0.chunks_exact_mut(size);
            for (least, excess) in blocks.zip(excess.chunks_exact(size)) {
                let barred = lanes
                    .simd_eq(barred_lane)
                    .select(i32x8::splat(simd, UNUSED), i32x8::splat(simd, 0));
                barred_lane -= LANES as i32;
                for (at, ((stage, least), excess)) in
                    table.stages.iter().zip(least).zip(excess).enumerate()
                {
                    let along = front[stage.along] + i32x8::from_slice(simd, excess);
                    let entry = along.max(front[stage.beside]);
                    front[size + at] = entry;
                    i32x8::from_slice(simd, least).min(entry.max(barred)).store_slice(least);
                }
            }
        }
    }
}

/// The least by which any value rises in a sweep, after its price.
pub(super) fn gain(table: &Table, values: &[i32], least: &[i32], prices: &[i32]) -> i32 {
    let (prices, mut gain) = (table.as_row(prices), i32::MAX);
    dispatch!(Level::new(), _simd => {
        for (values, least) in values.chunks_exact(prices.len()).zip(least.chunks_exact(prices.len())) {
            for ((&value, least), price) in values.iter().zip(least).zip(&prices) {
                let rise = ((least >> table.source_bits) - price).wrapping_sub(value);
                gain = gain.min(if value == UNUSED { i32::MAX } else { rise });
            }
        }
    });
    gain
}

/// Moves the values most of the way to the least after its price, and counts them from the lowest.
pub(super) fn move_values(table: &Table, values: &mut [i32], least: &[i32], prices: &[i32]) {
    let (prices, highest, mut lowest) = (table.as_row(prices), table.highest(), i32::MAX);
    dispatch!(Level::new(), _simd => {
        for (values, least) in values.chunks_exact_mut(prices.len()).zip(least.chunks_exact(prices.len())) {
            for ((value, least), price) in values.iter_mut().zip(least).zip(&prices) {
                let rise = ((least >> table.source_bits) - price).wrapping_sub(*value);
                // Going the whole way, they would swing for ever.
                *value = if *value == UNUSED { UNUSED } else { *value + rise - (rise >> 2) };
                lowest = lowest.min(*value);
            }
        }
        for value in values {
            *value = if *value == UNUSED { UNUSED } else { (*value - lowest).min(highest) };
        }
    });
}
