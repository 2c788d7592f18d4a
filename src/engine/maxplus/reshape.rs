//! Smaller kernels that never wait longer than the original, and facts about a kernel's shape.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Join, Kernel};

impl Kernel {
    /// The kernel with only the joins that `keep` accepts, at least one, and with its laps cut so
    /// that the first join is the first to read an kind. Keeping all of them changes no result.
    pub(crate) fn keeping(&self, keep: impl Fn(usize) -> bool) -> Self {
        let m = self.joins.len();
        let kept: Vec<usize> = (0..m).filter(|&at| keep(at)).collect();
        let count = kept.len();
        // When each kept join reads kind 0, counted in kept joins.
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

    /// The largest denominator that the waits of any sequence can have.
    ///
    /// A critical circuit that spans several cycles is several disjoint paths, one of which must
    /// overtake another. If no two can, the waits are whole.
    pub(crate) fn largest_denominator(&self) -> i128 {
        // Following the pairs takes cubic time, and a long line gains little by it.
        const MOST_JOINS: usize = 12;
        let m = self.joins.len();
        if m > MOST_JOINS {
            return self.live.len() as i128;
        }
        // A path is at the register of the last join that it went through. Follow pairs for a lap,
        // each as (the path that began earlier, the other).
        let live = self.live.iter().copied();
        let mut pairs: FxHashSet<(usize, usize)> = live
            .clone()
            .flat_map(|a| live.clone().filter(move |&b| a < b).map(move |b| (a, b)))
            .collect();
        for (at, join) in self.joins.iter().enumerate() {
            let can_enter = |register: usize| register == join.from || (register + 1) % m == at;
            let mut next = FxHashSet::default();
            for &(a, b) in &pairs {
                let moves = [(true, (a, b)), (can_enter(a), (at, b)), (can_enter(b), (a, at))];
                // This join overwrites its register, so a path that stayed there ends.
                let survives = |k: usize| [a != at && b != at, b != at, a != at][k];
                next.extend((0..3).filter(|&k| moves[k].0 && survives(k)).map(|k| moves[k].1));
            }
            pairs = next;
        }
        let overtakes =
            |&(a, b): &(usize, usize)| a > b && self.live.contains(&a) && self.live.contains(&b);
        if pairs.iter().any(overtakes) { self.live.len() as i128 } else { 1 }
    }
}
