//! A ring with its times filled in, and its exact evaluation on one order.

use std::ops::{Add, Range};

use num_integer::Integer;

use super::matrix::Matrix;
use super::waits::Waits;
use crate::{Ratio, Time};

/// Laps played before the first cycle. The state has usually forgotten its start by then.
pub(super) const WARM_UP: usize = 8;
/// Cycles after which a state that has not repeated is left to the matrix.
pub(super) const SETTLING_CYCLES: usize = 3;

/// Where a bypass ends: `W[j] = max(W[j − 1], W[from] + excess)`, in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Join {
    /// The last join before its bypass begins. Unless it is an earlier one, it is of the lap before.
    pub(crate) from: usize,
    /// In lap k its excess is that of the part at position k − `lag` of the order.
    pub(crate) lag: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Kernel {
    pub(super) joins: Vec<Join>,
    /// A row for each kind of part, a column for each join. None is negative.
    pub(super) excess: Vec<i64>,
    /// The ticks in one unit of `excess`.
    pub(super) unit: i64,
    /// The joins whose entries of the state the next lap reads, sorted. The last join is one.
    pub(super) live: Vec<usize>,
}

impl Kernel {
    /// A kernel from rows of excesses in ticks. It counts in their greatest common divisor.
    pub(crate) fn new(joins: Vec<Join>, mut excess: Vec<i64>) -> Self {
        let mut unit = 0;
        for &ticks in &excess {
            if unit != 1 && (unit == 0 || ticks % unit != 0) {
                unit = ticks.gcd(&unit);
            }
        }
        if unit > 1 {
            excess.iter_mut().for_each(|ticks| *ticks /= unit);
        }
        Self::in_units(joins, excess, unit.max(1))
    }

    pub(super) fn in_units(joins: Vec<Join>, excess: Vec<i64>, unit: i64) -> Self {
        let is_read_later =
            |&at: &usize| joins[..=at].iter().any(|join| join.from == at) || at + 1 == joins.len();
        let live = (0..joins.len()).filter(is_read_later).collect();
        Self { joins, excess, unit, live }
    }

    pub(crate) fn joins(&self) -> &[Join] {
        &self.joins
    }

    pub(crate) fn live(&self) -> &[usize] {
        &self.live
    }

    pub(crate) fn unit(&self) -> Time {
        Time::from_ticks(self.unit.into())
    }

    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, i64> {
        self.excess.chunks_exact(self.joins.len())
    }

    #[inline]
    pub(crate) fn excess(&self, kind: u32, join: usize) -> i64 {
        self.excess[kind as usize * self.joins.len() + join]
    }

    /// Each join's excess over an order that holds this many of each kind.
    pub(crate) fn totals(&self, counts: &[u32]) -> Vec<i128> {
        let mut totals = vec![0; self.joins.len()];
        for (row, &count) in self.rows().zip(counts) {
            totals
                .iter_mut()
                .zip(row)
                .for_each(|(total, &excess)| *total += i128::from(excess) * i128::from(count));
        }
        totals
    }

    /// How many earlier parts a lap reads.
    pub(crate) fn memory(&self) -> usize {
        self.joins.iter().map(|join| join.lag).max().unwrap_or(0)
    }

    /// No order of `length` parts waits longer than this in a cycle.
    pub(crate) fn longest_wait(&self, length: usize) -> i128 {
        let worst_row = self.rows().map(|row| row.iter().map(|&e| i128::from(e)).sum()).max();
        worst_row.unwrap_or(0i128) * length as i128
    }

    /// The time of a cycle of `laps` laps, each of `lap` without its waits.
    #[inline]
    pub(crate) fn time(&self, waits: Waits, lap: Time, laps: usize) -> Ratio {
        let ticks =
            waits.numer() * i128::from(self.unit) + (lap * laps as u64).ticks() * waits.denom();
        Ratio::new(Time::from_ticks(ticks), *waits.denom())
    }

    /// Plays one lap, in which join j has the excess `excess(j, lag)`.
    #[inline(always)]
    pub(crate) fn lap<W: Copy + Ord + Add<Output = W>>(
        &self,
        state: &mut [W],
        excess: impl Fn(usize, usize) -> W,
    ) {
        let mut waited = state[state.len() - 1];
        // Where the caller's state has a fixed length, this slice lets the loop be unrolled.
        for (at, join) in self.joins[..state.len()].iter().enumerate() {
            waited = waited.max(state[join.from] + excess(at, join.lag));
            state[at] = waited;
        }
    }

    /// Plays these laps of an order that repeats for ever.
    pub(crate) fn play(&self, state: &mut [i128], order: &[u32], laps: Range<usize>) {
        let n = order.len();
        for lap in laps {
            self.lap(state, |join, lag| {
                let position =
                    if lag <= lap && lap < n { lap - lag } else { (lap + n - lag % n) % n };
                self.excess(order[position], join).into()
            });
        }
    }

    /// Plays cycles until one ends as it began, and returns what that one waited. The state is
    /// left at the end of the last cycle played, counted from the last join.
    pub(crate) fn settle(&self, state: &mut [i128], order: &[u32]) -> Option<i128> {
        rebase(state);
        let mut before = state.to_vec();
        for _ in 0..SETTLING_CYCLES {
            self.play(state, order, 0..order.len());
            let waited = rebase(state);
            if self.live.iter().all(|&at| state[at] == before[at]) {
                return Some(waited);
            }
            before.copy_from_slice(state);
        }
        None
    }

    /// The state after the end of the order, ready for [`settle`](Self::settle).
    pub(crate) fn warmed_up(&self, order: &[u32]) -> Vec<i128> {
        let mut state = vec![0; self.joins.len()];
        let n = order.len();
        self.play(&mut state, order, n.saturating_sub(WARM_UP * self.live.len())..n);
        state
    }

    /// The exact waiting per cycle in the steady state.
    pub(crate) fn waits(&self, order: &[u32]) -> Waits {
        match self.settle(&mut self.warmed_up(order), order) {
            Some(waited) => waited.into(),
            None => self.cycle_matrix(order).max_cycle_mean(),
        }
    }

    /// Moves a state at the end of a cycle on to the steady state that it leads to.
    pub(crate) fn skip_run_in(&self, state: &mut [i128], order: &[u32]) {
        if self.settle(state, order).is_none() {
            let live: Vec<i128> = self.live.iter().map(|&at| state[at]).collect();
            let steady = self.cycle_matrix(order).far_future(&live);
            self.live.iter().zip(steady).for_each(|(&at, value)| state[at] = value);
        }
    }

    fn cycle_matrix(&self, order: &[u32]) -> Matrix {
        let mut matrix = Matrix::identity(self.live.len());
        self.transform(&mut matrix, &mut vec![0; self.joins.len()], |state| {
            self.play(state, order, 0..order.len());
        });
        matrix
    }

    /// Follows each row of a matrix over the live joins with `play`.
    #[inline]
    pub(crate) fn transform(
        &self,
        matrix: &mut Matrix,
        scratch: &mut [i128],
        play: impl Fn(&mut [i128]),
    ) {
        for row in matrix.rows_mut() {
            self.live.iter().zip(&*row).for_each(|(&at, &value)| scratch[at] = value);
            play(scratch);
            self.live.iter().zip(row).for_each(|(&at, value)| *value = scratch[at]);
        }
    }
}

/// Counts the state from its last entry, and returns what that held.
fn rebase(state: &mut [i128]) -> i128 {
    let last = state[state.len() - 1];
    state.iter_mut().for_each(|value| *value -= last);
    last
}
