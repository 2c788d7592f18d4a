//! A bound for many machines, whose states are too many to list: only the last few parts are told apart.
//!
//! Let T(p) take the [front](crate::engine::maxplus::Stage) past the part p. It is monotone, and adding
//! a constant commutes with it. Give each *window* w of k parts in a row any vector V(w), and each kind
//! any price. Suppose that wherever the part p turns the window w into w′, every entry has
//!
//! ```text
//! T(p)(V(w)) ≥ V(w′) + price(p) + gain
//! ```
//!
//! Then by induction any order's front stays above V of its window, plus the price and the gain of
//! each part so far. So in a cycle it waits at least the sum of those. A `sweep` finds the largest such
//! gain, in whole numbers. It need only look at windows that an order can have, which is where longer
//! ones win: no part can come again soon.
//!
//! Start a prefix's front at V of its first window, and take off those prices and gains. If it is then
//! above V of its last window by some *surplus* in every entry, it stays so however the order goes on.
//! So every order with that prefix waits at least the bound plus the surplus.
//!
//! Nothing else here bears on the proof. V moves towards the least that the left side is for any w,
//! and `prices` rise for the kinds that those least ways use too seldom.

mod prices;
mod sweep;
mod table;

use self::prices::Prices;
use self::table::{LANES, Table, UNUSED};
use crate::engine::maxplus::{Kernel, Waits};

pub(crate) struct Windows {
    table: Table,
    /// V, and the least left side with its source, as the table lays them out.
    values: Vec<i32>,
    least: Vec<i32>,
    prices: Prices,
}

/// Values with the bound that they prove.
pub(crate) struct Surplus {
    table: Table,
    values: Vec<i32>,
    /// For each kind, its price and the gain.
    charges: Vec<i32>,
}

impl Windows {
    /// With windows of one part. `None` if the kernel has no front, or it is too large.
    pub(crate) fn new(kernel: &Kernel, counts: &[u32]) -> Option<Self> {
        let table = Table::new(kernel, counts)?;
        let values = table.filled(|_| 0);
        Some(Self { prices: Prices::new(&table, &values), least: values.clone(), values, table })
    }

    /// The parts in a window.
    pub(crate) fn length(&self) -> usize {
        self.table.length
    }

    /// The work of a sweep, with windows of so many more parts. `None` if no order is that long, or
    /// they would have more than `most` values.
    pub(crate) fn work(&self, more: u32, most: usize) -> Option<u64> {
        let (kinds, parts) = (self.table.counts.len(), self.table.counts.iter().sum::<u32>());
        let values = self.values.len().checked_mul(kinds.checked_pow(more)?)?;
        let fits = values <= most && self.length() + (more as usize) < parts as usize;
        fits.then(|| (values * (kinds + 32) / 6) as u64)
    }

    /// Makes the windows one part longer. Each begins with the values of its end.
    pub(crate) fn lengthen(&mut self) {
        self.table.length += 1;
        self.values = self.table.filled(|at| self.values[at % self.values.len()]);
        self.least.clone_from(&self.values);
        self.prices.spread_flow(&self.values);
    }

    /// Sweeps once, and gives the bound that the values and the prices proved. `in_parallel` does its
    /// work on each strip. The prices then move by `step`, as a share of the longest excess.
    pub(crate) fn improve(&mut self, step: f32, in_parallel: impl sweep::InParallel) -> Waits {
        let charges = self.certify(in_parallel);
        sweep::move_values(&self.table, &mut self.values, &self.least, &self.prices.whole());
        if step > 0.0 {
            self.prices.follow_flow(&self.table, &self.least, step);
        }
        self.table.unit * self.table.total(&charges)
    }

    /// Sweeps once more, and keeps what that proves.
    pub(crate) fn finish(mut self, in_parallel: impl sweep::InParallel) -> Surplus {
        let charges = self.certify(in_parallel);
        Surplus { table: self.table, values: self.values, charges }
    }

    fn certify(&mut self, in_parallel: impl sweep::InParallel) -> Vec<i32> {
        sweep::find_least(&self.table, &self.values, &mut self.least, in_parallel);
        let prices = self.prices.whole();
        let gain = sweep::gain(&self.table, &self.values, &self.least, &prices);
        prices.iter().map(|price| price + gain).collect()
    }
}

impl Surplus {
    /// The surplus that an order may have and still wait no longer than `waits`.
    pub(crate) fn allowance(&self, waits: Waits) -> i64 {
        let surplus =
            (waits / self.table.unit).floor().to_integer() - self.table.total(&self.charges);
        surplus.clamp(-1, i128::from(i64::MAX / 2)) as i64
    }

    /// Sets `front` to that of `prefix`, from that of the prefix without its last part, and gives the surplus.
    pub(crate) fn follow(&self, prefix: &[u32], before: &[i64], front: &mut Vec<i64>) -> i64 {
        let Some(window) = prefix.len().checked_sub(self.table.length).map(|from| &prefix[from..])
        else {
            return 0;
        };
        let (kind, stages) = (window[window.len() - 1] as usize, &self.table.stages);
        let first = self.table.index_of(window);
        let values = (0..stages.len()).map(|stage| self.values[first + stage * LANES]);
        debug_assert!(values.clone().all(|value| value != UNUSED));
        front.clear();
        if window.len() == prefix.len() {
            front.extend(values.map(i64::from));
            return 0;
        }
        for (at, stage) in stages.iter().enumerate() {
            let entry = |from: usize| {
                before.get(from).copied().unwrap_or_else(|| front[from - before.len()])
            };
            let along = entry(stage.along) + i64::from(self.table.excess_of(kind, at));
            front.push(along.max(entry(stage.beside)));
        }
        front.iter_mut().for_each(|entry| *entry -= i64::from(self.charges[kind]));
        front.iter().zip(values).map(|(entry, value)| entry - i64::from(value)).min().unwrap_or(0)
    }
}
