//! Fetching times one lane at a time. Several joins share a `u64`, so that one load serves them all.

use fearless_simd::Simd;

use super::states::{States, WIDTH, Word, pair};
use crate::engine::maxplus::Kernel;

/// Laps whose times are fetched together: few enough to stay in the first-level cache.
const CHUNK: usize = 32;
/// A row of fetched words is longer than it need be, or all rows would meet in a few cache sets.
const ROW: usize = WIDTH + 8;

/// For each group of joins that shares a word, that word for each kind of part.
#[derive(Clone, Debug)]
pub(super) struct Packed(Vec<Vec<u64>>);

impl Packed {
    pub(super) fn new(kernel: &Kernel, bits: usize) -> Self {
        let pack = |fields: &[i64]| {
            fields
                .iter()
                .zip((0..64).step_by(bits))
                .map(|(&excess, shift)| (excess as u64) << shift)
                .sum()
        };
        let group = |first| kernel.rows().map(|row| pack(&row[first..])).collect();
        Self((0..kernel.joins.len()).step_by(64 / bits).map(group).collect())
    }

    #[inline(always)]
    pub(super) fn settle<S: Simd, W: Word>(
        &self,
        simd: S,
        kernel: &Kernel,
        orders: &[&[u32]],
    ) -> [Option<i64>; WIDTH] {
        let (length, memory) = (orders[0].len(), kernel.memory());
        let (bits, chunk) = (8 * size_of::<W>(), length.min(CHUNK + memory));
        let mut fetched = vec![[0; ROW]; chunk + memory];
        let mut unpacked = vec![[W::default(); ROW]; kernel.joins.len() * chunk];
        States::<W>::settle(
            kernel,
            length,
            orders.len(),
            #[inline(always)]
            |states, laps| {
                for start in laps.step_by(chunk) {
                    let count = chunk.min(length - start);
                    let mut joins = kernel.joins.iter().zip(unpacked.chunks_exact_mut(chunk));
                    for table in &self.0 {
                        fetch(
                            table,
                            orders,
                            (start + length - memory % length) % length,
                            &mut fetched[..count + memory],
                        );
                        for (shift, (join, rows)) in (0..64).step_by(bits).zip(&mut joins) {
                            let words = fetched[memory - join.lag..].as_flattened();
                            for (excess, word) in
                                rows[..count].as_flattened_mut().iter_mut().zip(words)
                            {
                                *excess = W::truncate(word >> shift);
                            }
                        }
                    }
                    let unpacked = &unpacked[..];
                    states.play(
                        simd,
                        kernel,
                        0..count,
                        #[inline(always)]
                        |lap, join, _, lane| {
                            pair::<S, W>(simd, &unpacked[join * chunk + lap][lane..])
                        },
                    );
                }
            },
        )
    }
}

/// Fills a row for each position from `position` on, round and round.
// Vector gathers and scatters are slower than this, so it stays out of the vector code's reach.
#[inline(never)]
fn fetch(table: &[u64], orders: &[&[u32]], mut position: usize, mut rows: &mut [[u64; ROW]]) {
    while !rows.is_empty() {
        let run;
        (run, rows) = rows.split_at_mut(rows.len().min(orders[0].len() - position));
        for (lane, order) in (0..WIDTH).zip(orders) {
            for (row, &kind) in run.iter_mut().zip(&order[position..]) {
                row[lane] = table[kind as usize];
            }
        }
        position = 0;
    }
}
