//! The kernel's state in every lane, and its joins as vector operations.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{SimdIntElement, i16x32, i32x16, i64x8};

use crate::engine::maxplus::kernel::{Kernel, SETTLING_CYCLES, WARM_UP};

/// Orders in flight: a byte each fills the widest vector.
pub(super) const WIDTH: usize = 64;

/// A lane's integer type.
pub(super) trait Word: SimdIntElement + Into<i64> {
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
    fn truncate(wide: i64) -> Self;
}

macro_rules! word {
    ($($integer:ty: $vector:ident),*) => {$(
        impl Word for $integer {
            type Vector<S: Simd> = $vector<S>;
            #[inline(always)]
            fn truncate(wide: i64) -> Self {
                wide as Self
            }
        }
    )*};
}
word!(i16: i16x32, i32: i32x16, i64: i64x8);

/// A row for each join.
pub(super) struct States<W>(Vec<[W; WIDTH]>);

impl<W: Word> States<W> {
    /// What each of the first `used` lanes waits in a cycle that ends as it began, if it has one
    /// soon. `play` plays a range of a cycle's `length` laps. The lanes hold the waits of a
    /// `stretch` of laps, so after each they are counted from 0 again.
    #[inline(always)]
    pub(super) fn settle(
        kernel: &Kernel,
        (length, stretch): (usize, usize),
        used: usize,
        mut play: impl FnMut(&mut Self, Range<usize>),
    ) -> [Option<i64>; WIDTH] {
        let mut states = Self(vec![[W::default(); WIDTH]; kernel.joins.len()]);
        let mut before = states.0.clone();
        let mut settled = [None; WIDTH];
        for cycle in 0..=SETTLING_CYCLES {
            let first =
                if cycle == 0 { length.saturating_sub(WARM_UP * kernel.live.len()) } else { 0 };
            let mut waited = [0i64; WIDTH];
            for start in (first..length).step_by(stretch) {
                play(&mut states, start..length.min(start + stretch));
                let gained = states.0[kernel.joins.len() - 1];
                for row in &mut states.0 {
                    row.iter_mut().zip(gained).for_each(|(value, gained)| *value -= gained);
                }
                waited.iter_mut().zip(gained).for_each(|(all, gained)| *all += gained.into());
            }
            if cycle > 0 {
                let mut repeats = [true; WIDTH];
                for &at in &kernel.live {
                    (0..WIDTH)
                        .for_each(|lane| repeats[lane] &= states.0[at][lane] == before[at][lane]);
                }
                (0..WIDTH).for_each(|lane| settled[lane] = repeats[lane].then_some(waited[lane]));
                // A straggler costs less alone than another cycle of every lane does.
                if repeats[..used].iter().filter(|&&repeats| !repeats).count() <= 2 {
                    break;
                }
            }
            before.copy_from_slice(&states.0);
        }
        settled
    }

    /// Plays `laps`, two vectors of lanes at a time. `excess(lap, join, lag, lane)` gives the two
    /// from that lane on.
    #[inline(always)]
    pub(super) fn play<S: Simd>(
        &mut self,
        simd: S,
        kernel: &Kernel,
        laps: Range<usize>,
        excess: impl Fn(usize, usize, usize, usize) -> [W::Vector<S>; 2],
    ) {
        let (states, joins, size) = (&mut self.0[..], &kernel.joins[..], W::Vector::<S>::LEN);
        for lane in (0..WIDTH).step_by(2 * size) {
            let [mut low, mut high] = pair::<S, W>(simd, &states[joins.len() - 1][lane..]);
            for lap in laps.clone() {
                for (at, join) in joins.iter().enumerate() {
                    let (from, excess) = (
                        pair::<S, W>(simd, &states[join.from][lane..]),
                        excess(lap, at, join.lag, lane),
                    );
                    (low, high) = (low.max(from[0] + excess[0]), high.max(from[1] + excess[1]));
                    low.store_slice(&mut states[at][lane..][..size]);
                    high.store_slice(&mut states[at][lane + size..][..size]);
                }
            }
        }
    }
}

/// The first two vectors of `words`.
#[inline(always)]
pub(super) fn pair<S: Simd, W: Word>(simd: S, words: &[W]) -> [W::Vector<S>; 2] {
    let size = W::Vector::<S>::LEN;
    [
        W::Vector::from_slice(simd, &words[..size]),
        W::Vector::from_slice(simd, &words[size..2 * size]),
    ]
}
