//! Fetching times one lane at a time. One load brings those of four joins, and shuffles sort them.

use fearless_simd::prelude::*;

use super::states::{States, WIDTH, Word, pair};
use crate::engine::maxplus::Kernel;

/// Laps whose times are fetched together: few enough to stay in the first-level cache.
const CHUNK: usize = 32;
const GROUP: usize = 4;

/// For each group of joins, their excesses for each kind of part. The kinds are padded to a power of two.
#[derive(Clone, Debug)]
pub(super) struct Packed<W>(Vec<Vec<[W; GROUP]>>);

impl<W: Word> Packed<W> {
    pub(super) fn new(kernel: &Kernel) -> Self {
        let group = |first: usize| {
            let pack = |row: &[i64]| {
                std::array::from_fn(|at| W::truncate(row.get(first + at).copied().unwrap_or(0)))
            };
            let mut table: Vec<_> = kernel.rows().map(pack).collect();
            table.resize(table.len().next_power_of_two(), [W::default(); GROUP]);
            table
        };
        Self((0..kernel.joins.len()).step_by(GROUP).map(group).collect())
    }

    #[inline(always)]
    pub(super) fn settle<S: Simd>(
        &self,
        simd: S,
        kernel: &Kernel,
        orders: &[&[u32]],
        stretch: usize,
    ) -> [Option<i64>; WIDTH] {
        let (length, memory, size) = (orders[0].len(), kernel.memory(), W::Vector::<S>::LEN);
        let chunk = length.min(CHUNK + memory);
        // In the order that `by_join` undoes. Spare lanes repeat the last order.
        let lanes: [&[u32]; WIDTH] = std::array::from_fn(|at| {
            let (vector, group) = (at % size / (size / GROUP), at % (size / GROUP));
            orders[(at / size * size + group * GROUP + vector).min(orders.len() - 1)]
        });
        // By position: a vector's width of lanes, and then each join's in all lanes.
        let mut fetched = vec![[W::default(); GROUP]; (chunk + memory) * size];
        let columns = GROUP * self.0.len();
        let mut sorted = vec![[W::default(); WIDTH]; (chunk + memory) * columns];
        States::<W>::settle(
            kernel,
            (length, stretch),
            orders.len(),
            #[inline(always)]
            |states, laps| {
                for start in laps.clone().step_by(chunk) {
                    let count = chunk.min(laps.end - start);
                    let fetched = &mut fetched[..(count + memory) * size];
                    let first = (start + length - memory % length) % length;
                    for (table, join) in self.0.iter().zip((0..).step_by(GROUP)) {
                        for lane in (0..orders.len()).step_by(size) {
                            fetch(table, &lanes[lane..][..size], first, fetched);
                            let rows = sorted.chunks_exact_mut(columns);
                            for (words, row) in fetched.chunks_exact(size).zip(rows) {
                                let row = &mut row[join..join + GROUP];
                                for (vector, all) in by_join::<S, W>(simd, words).iter().zip(row) {
                                    vector.store_slice(&mut all[lane..][..size]);
                                }
                            }
                        }
                    }
                    let sorted = &sorted[..];
                    states.play(
                        simd,
                        kernel,
                        0..count,
                        #[inline(always)]
                        |lap, join, lag, lane| {
                            let row = &sorted[(memory + lap - lag) * columns + join];
                            pair::<S, W>(simd, &row[lane..])
                        },
                    );
                }
            },
        )
    }
}

/// A vector for each join, from four vectors of groups. The g-th groups of the four are transposed, so
/// that of vector v goes to lane 4g + v. Nothing moves far, which makes the shuffles cheap.
#[inline(always)]
fn by_join<S: Simd, W: Word>(simd: S, groups: &[[W; GROUP]]) -> [W::Vector<S>; GROUP] {
    let words = groups.as_flattened();
    let [a, b] = pair::<S, W>(simd, words);
    let [c, d] = pair::<S, W>(simd, &words[2 * W::Vector::<S>::LEN..]);
    let ([a, c], [b, d]) = (exchange::<S, W, 2>(simd, a, c), exchange::<S, W, 2>(simd, b, d));
    let ([a, b], [c, d]) = (exchange::<S, W, 1>(simd, a, b), exchange::<S, W, 1>(simd, c, d));
    [a, b, c, d]
}

/// Exchanges each odd run of lanes in `a` with the even one before it in `b`.
#[inline(always)]
fn exchange<S: Simd, W: Word, const RUN: usize>(
    simd: S,
    a: W::Vector<S>,
    b: W::Vector<S>,
) -> [W::Vector<S>; 2] {
    let parity = W::Vector::<S>::from_fn(
        simd,
        #[inline(always)]
        |lane| W::truncate((lane / RUN % 2) as i64),
    );
    let is_even = parity.simd_eq(W::Vector::<S>::splat(simd, W::default()));
    [
        is_even.select(a, b.rotate_elements_right::<RUN>()),
        is_even.select(a.rotate_elements_left::<RUN>(), b),
    ]
}

/// Fills `rows` with an entry for each order, at each position from `position` on, round and round.
// Vector gathers and scatters are slower than this, so it stays out of the vector code's reach.
#[inline(never)]
fn fetch<T: Copy>(table: &[T], orders: &[&[u32]], mut position: usize, mut rows: &mut [T]) {
    /// Orders that share one loop.
    const ABREAST: usize = 8;
    // A mask costs less than a check of each index.
    let (mask, size) = (table.len() - 1, orders.len() / ABREAST);
    let table = &table[..=mask];
    while !rows.is_empty() {
        let count = (rows.len() / orders.len()).min(orders[0].len() - position);
        let run;
        (run, rows) = rows.split_at_mut(count * orders.len());
        let run = run.as_chunks_mut::<ABREAST>().0;
        for (first, orders) in orders.as_chunks::<ABREAST>().0.iter().enumerate() {
            let kinds: [&[u32]; ABREAST] =
                std::array::from_fn(|at| &orders[at][position..][..count]);
            for at in 0..count {
                for (entry, kinds) in run[at * size + first].iter_mut().zip(kinds) {
                    *entry = table[kinds[at] as usize & mask];
                }
            }
        }
        position = 0;
    }
}
