//! Smaller kernels that never wait longer than the original, and the values that waits can have.
//!
//! The search bounds a smaller kernel in place of a large one, and rounds each bound up to a
//! possible value. An error here would call an order optimal that is not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kernel::{Join, Kernel};

impl Kernel {
    /// The kernel with only the joins that `keep` accepts, at least one, and with its laps cut so
    /// that the first join is the first to read a part.
    ///
    /// It waits as if the other joins had no excess. Such a join repeats the entry before it, so a
    /// bypass that began there now begins at the last kept join before it. Where a lap is cut
    /// changes no circuit, so keeping every join changes no result.
    pub(crate) fn keeping(&self, keep: impl Fn(usize) -> bool) -> Self {
        let m = self.joins.len();
        let kept: Vec<usize> = (0..m).filter(|&at| keep(at)).collect();
        let count = kept.len();
        // When each kept join reads the first part, counted in kept joins.
        let when: Vec<usize> =
            kept.iter().enumerate().map(|(at, &old)| self.joins[old].lag * count + at).collect();
        let first = when.iter().copied().min().unwrap_or(0);
        let rotated = || (0..count).map(|at| (at + first) % count);
        let join = |(new, at): (usize, usize)| {
            let old = kept[at];
            let reach = (old + m - self.joins[old].from - 1) % m;
            let back = (0..=reach).filter(|&distance| keep((old + m - distance) % m)).count();
            Join { from: (new + count - back) % count, lag: (when[at] - first) / count }
        };
        let columns: Vec<usize> = rotated().map(|at| kept[at]).collect();
        let excess = self.rows().flat_map(|row| columns.iter().map(|&old| row[old])).collect();
        Self::in_units(rotated().enumerate().map(join).collect(), excess, self.unit)
    }

    /// The kernel with every excess rounded down to a multiple of `factor`, which becomes its unit.
    /// No path grows by that.
    pub(crate) fn coarsened(&self, factor: i64) -> Self {
        let excess = self.excess.iter().map(|excess| excess / factor).collect();
        Self::in_units(self.joins.clone(), excess, self.unit * factor)
    }

    /// The kernel in which kinds with equal rows are one, and each old kind's new number.
    pub(crate) fn merged(&self) -> (Self, Vec<u32>) {
        let mut numbers =
            FxHashMap::with_capacity_and_hasher(self.rows().len(), Default::default());
        let mut excess = Vec::new();
        let number = |row| {
            let next = numbers.len() as u32;
            *numbers.entry(row).or_insert_with(|| {
                excess.extend_from_slice(row);
                next
            })
        };
        let renumbered = self.rows().map(number).collect();
        (Self::in_units(self.joins.clone(), excess, self.unit), renumbered)
    }

    /// The same kernel, counting in ticks.
    pub(crate) fn in_ticks(&self) -> Self {
        Self::in_units(
            self.joins.clone(),
            self.excess.iter().map(|excess| excess * self.unit).collect(),
            1,
        )
    }

    /// No order's waits have a larger denominator than this.
    ///
    /// The waits are the whole length of a circuit, divided by the cycles that it spans. If it
    /// spans p, it is p paths side by side that share no node, so p is at most the number of live
    /// joins. For p > 1 each path ends a cycle where another began. They cannot all keep their
    /// rank then, so in some lap one overtakes another. If no two paths can, the waits are whole.
    pub(crate) fn largest_denominator(&self) -> i128 {
        // Following the pairs takes cubic time, and a long line gains little by it.
        const MOST_JOINS: usize = 12;
        if self.joins.len() > MOST_JOINS || self.can_overtake() {
            self.live.len() as i128
        } else {
            1
        }
    }

    /// Whether two paths that share no node can end a lap in the other rank than they began it.
    fn can_overtake(&self) -> bool {
        // A path is at the last join that it went through. In a pair (a, b), a began at the lower.
        let live = self.live.iter().copied();
        let mut pairs: FxHashSet<(usize, usize)> = live
            .clone()
            .flat_map(|a| live.clone().filter(move |&b| a < b).map(move |b| (a, b)))
            .collect();
        for (at, join) in self.joins.iter().enumerate() {
            let can_enter = |path: usize| path == join.from || (path + 1) % self.joins.len() == at;
            // This join's entry of the lap before is overwritten, so a path cannot stay there.
            let can_stay = |path: usize| path != at;
            let onward = |(a, b)| {
                [
                    (can_stay(a) && can_stay(b)).then_some((a, b)),
                    (can_enter(a) && can_stay(b)).then_some((at, b)),
                    (can_stay(a) && can_enter(b)).then_some((a, at)),
                ]
            };
            pairs = pairs.into_iter().flat_map(onward).flatten().collect();
        }
        pairs.iter().any(|(a, b)| a > b && self.live.contains(a) && self.live.contains(b))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::engine::stream;

    const KINDS: u32 = 4;

    /// Kernels of any shape, also those that no cell has, each with some orders.
    fn cases() -> impl Iterator<Item = (Kernel, Vec<Vec<u32>>)> {
        (0..1500).map(|seed| {
            let mut random = stream(seed, 0);
            let m = random.random_range(1..8);
            let join = |_| Join { from: random.random_range(0..m), lag: random.random_range(0..3) };
            let joins = (0..m).map(join).collect();
            let most = [2, 30][seed as usize % 2];
            let excess = (0..m * KINDS as usize).map(|_| random.random_range(0..most)).collect();
            let order = |parts| (0..parts).map(|_| random.random_range(0..KINDS)).collect();
            (Kernel::in_units(joins, excess, 3), [1, 1, 2, 3, 5, 8].map(order).into())
        })
    }

    #[test]
    fn leaving_joins_out_is_giving_them_no_excess() {
        let mut random = stream(0, 1);
        for (kernel, orders) in cases() {
            let m = kernel.joins.len();
            let kept: usize = random.random_range(1..1 << m);
            let keep = |join: usize| kept >> join & 1 == 1;
            let mut idle = kernel.clone();
            for (at, excess) in idle.excess.iter_mut().enumerate() {
                *excess *= i64::from(keep(at % m));
            }
            let (smaller, whole) = (kernel.keeping(keep), kernel.keeping(|_| true));
            assert_eq!((smaller.joins[0].lag, whole.joins[0].lag), (0, 0));
            for order in &orders {
                assert_eq!(smaller.waits(order), idle.waits(order), "{kernel:?}, {kept:b}");
                assert!(smaller.waits(order) <= kernel.waits(order));
                assert_eq!(whole.waits(order), kernel.waits(order));
            }
        }
    }

    #[test]
    fn a_coarser_kernel_waits_no_longer_and_loses_only_its_rounding() {
        for ((kernel, orders), factor) in cases().zip((1..9).cycle()) {
            let coarse = kernel.coarsened(factor);
            assert_eq!(coarse.unit, kernel.unit * factor);
            for order in &orders {
                let lost = kernel.waits(order) - coarse.waits(order) * i128::from(factor);
                let most = i128::from(factor - 1) * (order.len() * kernel.joins.len()) as i128;
                assert!(lost >= 0.into() && lost <= most.into(), "{kernel:?}");
            }
        }
    }

    #[test]
    fn merging_kinds_and_counting_in_ticks_change_no_result() {
        for (kernel, orders) in cases() {
            let (merged, kind_of) = kernel.merged();
            assert_eq!(merged.rows().len(), kernel.rows().collect::<FxHashSet<_>>().len());
            for order in &orders {
                let kinds: Vec<u32> = order.iter().map(|&kind| kind_of[kind as usize]).collect();
                assert_eq!(merged.waits(&kinds), kernel.waits(order));
                assert_eq!(kernel.in_ticks().waits(order), kernel.waits(order) * 3);
            }
        }
    }

    #[test]
    fn no_order_has_a_larger_denominator() {
        let mut fractions = 0;
        for (kernel, orders) in cases() {
            for order in &orders {
                let denominator = *kernel.waits(order).denom();
                assert!(denominator <= kernel.largest_denominator(), "{kernel:?}, {order:?}");
                fractions += usize::from(denominator > 1);
            }
        }
        assert!(fractions > 30, "only {fractions} cases could have failed");
    }

    #[test]
    fn only_paths_that_can_overtake_give_fractions() {
        let kernel = |from: [usize; 3]| {
            Kernel::new(from.map(|from| Join { from, lag: 0 }).into(), vec![1; 3])
        };
        // The shape of S6: two joins are live, but their paths cannot change places.
        let s6 = kernel([0, 2, 0]);
        assert_eq!((s6.live.len(), s6.largest_denominator()), (2, 1));
        // Each bypass spans two joins, so one circuit takes all three in two laps.
        let crossing = kernel([1, 2, 0]);
        assert_eq!(crossing.largest_denominator(), 2);
        assert_eq!(crossing.waits(&[0]), (3, 2).into());
    }
}
