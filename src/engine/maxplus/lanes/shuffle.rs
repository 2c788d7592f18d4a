//! Fetching times with byte shuffles. The times of up to 128 kinds of part fit in two vectors, so one
//! instruction looks a byte up for every lane.

use fearless_simd::prelude::*;
use fearless_simd::{Level, i16x32, u8x64};

use super::states::{States, WIDTH};
use crate::engine::maxplus::Kernel;

const MOST_KINDS: usize = 2 * WIDTH;
/// The longest order whose transposed copy stays in the cache.
const LONGEST: usize = 4096;

/// Narrower instruction sets need a dozen instructions for each lookup.
pub(super) fn pays_on(level: Level) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let is_widest = |level: Level| level.as_avx512().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let is_widest = |_| false;
    is_widest(level)
}

/// For each join, the first bytes of its 16-bit times and the second.
#[derive(Clone, Debug)]
pub(super) struct Planes(Vec<[[u8; MOST_KINDS]; 2]>);

impl Planes {
    pub(super) fn new(kernel: &Kernel, length: usize) -> Option<Self> {
        if kernel.rows().len() > MOST_KINDS || length > LONGEST {
            return None;
        }
        let mut planes = vec![[[0; MOST_KINDS]; 2]; kernel.joins.len()];
        for (kind, row) in kernel.rows().enumerate() {
            for ([first, second], &excess) in planes.iter_mut().zip(row) {
                [first[kind], second[kind]] = (excess as i16).to_ne_bytes();
            }
        }
        Some(Self(planes))
    }

    #[inline(always)]
    pub(super) fn settle<S: Simd>(
        &self,
        simd: S,
        kernel: &Kernel,
        orders: &[&[u32]],
        stretch: usize,
    ) -> [Option<i64>; WIDTH] {
        let (length, memory, planes) = (orders[0].len(), kernel.memory(), &self.0[..]);
        // The kinds at each position, after those that come `memory` positions before the first.
        let mut columns = vec![[0; WIDTH]; memory + length.next_multiple_of(WIDTH)];
        for (block, columns) in columns[memory..].chunks_exact_mut(WIDTH).enumerate() {
            transpose(simd, orders, block * WIDTH, columns);
        }
        for at in (0..memory).rev() {
            columns[at] = columns[at + length];
        }
        let columns = &columns[..];
        States::<i16>::settle(
            kernel,
            (length, stretch),
            orders.len(),
            #[inline(always)]
            |states, laps| {
                states.play(
                    simd,
                    kernel,
                    laps,
                    #[inline(always)]
                    |lap, join, lag, _| {
                        let kinds = u8x64::from_slice(simd, &columns[memory + lap - lag]);
                        let (low, high) = look_up(simd, &planes[join][0], kinds)
                            .interleave(look_up(simd, &planes[join][1], kinds));
                        [i16x32::from_bytes(low), i16x32::from_bytes(high)]
                    },
                );
            },
        )
    }
}

#[inline(always)]
fn look_up<S: Simd>(simd: S, plane: &[u8; MOST_KINDS], kinds: u8x64<S>) -> u8x64<S> {
    u8x64::from_slice(simd, &plane[..WIDTH])
        .concat_swizzle_dyn(u8x64::from_slice(simd, &plane[WIDTH..]), kinds)
}

/// Fills a column for each of [`WIDTH`] positions from `start`, with a byte for each order.
#[inline(always)]
fn transpose<S: Simd>(simd: S, orders: &[&[u32]], start: usize, columns: &mut [[u8; WIDTH]]) {
    const RUN: usize = 16;
    for (row, order) in columns.iter_mut().zip(orders) {
        let kinds = &order[start..order.len().min(start + WIDTH)];
        let (runs, rest) = kinds.as_chunks::<RUN>();
        for (bytes, run) in row.as_chunks_mut::<RUN>().0.iter_mut().zip(runs) {
            *bytes = run.map(|kind| kind as u8);
        }
        match kinds.last_chunk::<RUN>() {
            _ if rest.is_empty() => {}
            Some(run) => {
                row[kinds.len() - RUN..kinds.len()].copy_from_slice(&run.map(|kind| kind as u8))
            }
            None => row.iter_mut().zip(rest).for_each(|(byte, &kind)| *byte = kind as u8),
        }
    }
    // Interleaving the first half of the rows with the second, six times, transposes 64 × 64.
    let mut other = [[0; WIDTH]; WIDTH];
    let (mut from, mut to) = (columns, &mut other[..]);
    for _ in 0..WIDTH.ilog2() {
        for at in 0..WIDTH / 2 {
            let (low, high) = u8x64::from_slice(simd, &from[at])
                .interleave(u8x64::from_slice(simd, &from[at + WIDTH / 2]));
            low.store_slice(&mut to[2 * at]);
            high.store_slice(&mut to[2 * at + 1]);
        }
        (from, to) = (to, from);
    }
}
