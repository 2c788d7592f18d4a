//! A program with its times filled in, and its exact evaluation on one sequence.

use std::ops::{Add, Range};

use num_integer::Integer;

use super::Matrix;
use crate::{Ratio, Time};

/// Waiting per pass of a sequence, in the kernel's unit. Its denominator is at most the number of
/// steps.
pub(crate) type Waits = num_rational::Ratio<i128>;

/// Laps played before the first pass. The state has usually forgotten its start by then.
pub(super) const WARM_UP: usize = 8;
/// Passes after which a state that has not repeated is left to the matrix.
pub(super) const PASSES: usize = 3;

/// In lap k: `W[j] = max(W[j − 1], W[from] + excess[item k − lag][j])`, in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) from: usize,
    pub(crate) lag: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Kernel {
    pub(super) steps: Vec<Step>,
    /// A row for each kind of item, a column for each step. None is negative.
    pub(super) excess: Vec<i64>,
    /// The ticks in one unit of `excess`.
    pub(super) unit: i64,
    /// The registers that one lap hands to the next, in rising order. The last step's is one.
    pub(super) live: Vec<usize>,
}

impl Kernel {
    /// A kernel from rows of excesses in ticks. It counts in their greatest common divisor.
    pub(crate) fn new(steps: Vec<Step>, mut excess: Vec<i64>) -> Self {
        let mut unit = 0;
        for &ticks in &excess {
            if unit != 1 && (unit == 0 || ticks % unit != 0) {
                unit = ticks.gcd(&unit);
            }
        }
        if unit > 1 {
            excess.iter_mut().for_each(|ticks| *ticks /= unit);
        }
        Self::in_units(steps, excess, unit.max(1))
    }

    pub(super) fn in_units(steps: Vec<Step>, excess: Vec<i64>, unit: i64) -> Self {
        let is_read_later =
            |&at: &usize| steps[..=at].iter().any(|step| step.from == at) || at + 1 == steps.len();
        let live = (0..steps.len()).filter(is_read_later).collect();
        Self { steps, excess, unit, live }
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub(crate) fn live(&self) -> &[usize] {
        &self.live
    }

    pub(crate) fn unit(&self) -> Time {
        Time::from_ticks(self.unit.into())
    }

    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, i64> {
        self.excess.chunks_exact(self.steps.len())
    }

    #[inline]
    pub(crate) fn excess(&self, item: u32, step: usize) -> i64 {
        self.excess[item as usize * self.steps.len() + step]
    }

    /// Each step's excess over a sequence that holds this many of each item.
    pub(crate) fn totals(&self, counts: &[u32]) -> Vec<i128> {
        let mut totals = vec![0; self.steps.len()];
        for (row, &count) in self.rows().zip(counts) {
            totals
                .iter_mut()
                .zip(row)
                .for_each(|(total, &excess)| *total += i128::from(excess) * i128::from(count));
        }
        totals
    }

    /// How many earlier items a lap reads.
    pub(crate) fn memory(&self) -> usize {
        self.steps.iter().map(|step| step.lag).max().unwrap_or(0)
    }

    /// No sequence of `length` items waits longer than this in a pass.
    pub(crate) fn longest_wait(&self, length: usize) -> i128 {
        let worst_row = self.rows().map(|row| row.iter().map(|&e| i128::from(e)).sum()).max();
        worst_row.unwrap_or(0i128) * length as i128
    }

    /// The time of a pass of `laps` laps, each of `lap` without its waits.
    #[inline]
    pub(crate) fn time(&self, waits: Waits, lap: Time, laps: usize) -> Ratio {
        let ticks =
            waits.numer() * i128::from(self.unit) + (lap * laps as u64).ticks() * waits.denom();
        Ratio::new(Time::from_ticks(ticks), *waits.denom())
    }

    /// Plays one lap, in which step j has the excess `excess(j, lag)`.
    #[inline(always)]
    pub(crate) fn lap<W: Copy + Ord + Add<Output = W>>(
        &self,
        registers: &mut [W],
        excess: impl Fn(usize, usize) -> W,
    ) {
        let mut waited = registers[registers.len() - 1];
        // Where the caller's registers have a fixed length, this slice lets the loop be unrolled.
        for (at, step) in self.steps[..registers.len()].iter().enumerate() {
            waited = waited.max(registers[step.from] + excess(at, step.lag));
            registers[at] = waited;
        }
    }

    /// Plays these laps of a sequence that repeats for ever.
    pub(crate) fn play(&self, registers: &mut [i128], sequence: &[u32], laps: Range<usize>) {
        let n = sequence.len();
        for lap in laps {
            self.lap(registers, |step, lag| {
                let position =
                    if lag <= lap && lap < n { lap - lag } else { (lap + n - lag % n) % n };
                self.excess(sequence[position], step).into()
            });
        }
    }

    /// Plays passes until one ends as it began, and returns what that one waited. The registers are
    /// left at the end of the last pass played, counted from the last step.
    pub(crate) fn settle(&self, registers: &mut [i128], sequence: &[u32]) -> Option<i128> {
        rebase(registers);
        let mut before = registers.to_vec();
        for _ in 0..PASSES {
            self.play(registers, sequence, 0..sequence.len());
            let waited = rebase(registers);
            if self.live.iter().all(|&at| registers[at] == before[at]) {
                return Some(waited);
            }
            before.copy_from_slice(registers);
        }
        None
    }

    /// Registers that have played the end of the sequence, ready for [`settle`](Self::settle).
    pub(crate) fn warmed_up(&self, sequence: &[u32]) -> Vec<i128> {
        let mut registers = vec![0; self.steps.len()];
        let n = sequence.len();
        self.play(&mut registers, sequence, n.saturating_sub(WARM_UP * self.live.len())..n);
        registers
    }

    /// The exact waiting per pass in the steady state.
    pub(crate) fn waits(&self, sequence: &[u32]) -> Waits {
        match self.settle(&mut self.warmed_up(sequence), sequence) {
            Some(waited) => waited.into(),
            None => self.pass_matrix(sequence).max_cycle_mean(),
        }
    }

    /// Moves registers at the end of a pass on to the steady state that they lead to.
    pub(crate) fn skip_run_in(&self, registers: &mut [i128], sequence: &[u32]) {
        if self.settle(registers, sequence).is_none() {
            let state: Vec<i128> = self.live.iter().map(|&at| registers[at]).collect();
            let steady = self.pass_matrix(sequence).far_future(&state);
            self.live.iter().zip(steady).for_each(|(&at, value)| registers[at] = value);
        }
    }

    fn pass_matrix(&self, sequence: &[u32]) -> Matrix {
        let mut matrix = Matrix::identity(self.live.len());
        self.transform(&mut matrix, &mut vec![0; self.steps.len()], |registers| {
            self.play(registers, sequence, 0..sequence.len());
        });
        matrix
    }

    /// Follows each row of a matrix over the live registers with `play`.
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

/// Counts the registers from the last one, and returns what that held.
fn rebase(registers: &mut [i128]) -> i128 {
    let last = registers[registers.len() - 1];
    registers.iter_mut().for_each(|value| *value -= last);
    last
}
