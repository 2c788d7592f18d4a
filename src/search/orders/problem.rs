//! One policy's ordering problem, with the best order and bound known so far.
//!
//! The robot's moves take the same time in any order, so a search counts only its waits. Parts that
//! make it wait alike are one kind.

use super::bound::{Potentials, Surplus, busiest};
use crate::Ratio;
use crate::cell::Compiled;
use crate::engine::maxplus::{Kernel, Waits};
use crate::search::monitor::Standing;

pub(super) struct Problem {
    pub(super) compiled: Compiled,
    /// No two of its kinds are alike, and its first join is the first to read a part.
    pub(super) kernel: Kernel,
    /// How many of each kind an order holds.
    pub(super) counts: Vec<u32>,
    /// The starting order, as part types and as kinds.
    pub(super) start: Vec<u32>,
    pub(super) start_kinds: Vec<u32>,
    pub(super) best: Vec<u32>,
    pub(super) best_waits: Waits,
    pub(super) bound: Waits,
    /// What another policy achieves. Orders that wait this long are of no interest.
    pub(super) rival: Option<Waits>,
    pub(super) potentials: Option<Potentials>,
    pub(super) surplus: Option<Surplus>,
    /// No order's waits have a larger denominator.
    denominator: i128,
}

impl Problem {
    pub(super) fn new(compiled: Compiled, start: &[u32]) -> Self {
        let (kernel, kind_of) = compiled.kernel.keeping(|_| true).merged();
        let best: Vec<u32> = start.iter().map(|&part| kind_of[part as usize]).collect();
        let mut counts = vec![0; kernel.rows().len()];
        best.iter().for_each(|&kind| counts[kind as usize] += 1);
        let mut problem = Self {
            start: start.to_vec(),
            start_kinds: best.clone(),
            best_waits: kernel.waits(&best),
            best,
            bound: Waits::default(),
            rival: None,
            potentials: None,
            surplus: None,
            denominator: kernel.largest_denominator(),
            compiled,
            kernel,
            counts,
        };
        problem.raise_bound(busiest(&problem.kernel, &problem.counts));
        problem
    }

    pub(super) fn size(&self) -> usize {
        self.best.len()
    }

    pub(super) fn time(&self, waits: Waits) -> Ratio {
        self.compiled.time(waits, self.size())
    }

    /// The waits that an order must stay below to be of use.
    pub(super) fn to_beat(&self) -> Waits {
        self.rival.map_or(self.best_waits, |rival| rival.min(self.best_waits))
    }

    /// The largest possible waits below [`to_beat`](Self::to_beat).
    pub(super) fn next_better(&self) -> Waits {
        let below = |per: i128| Waits::new((self.to_beat() * per).ceil().to_integer() - 1, per);
        (1..=self.denominator).map(below).max().unwrap_or_default()
    }

    /// Takes an order of kinds, with its exact waits, if it is the best so far.
    pub(super) fn offer(&mut self, kinds: &[u32], waits: Waits) {
        if waits < self.best_waits {
            debug_assert_eq!(waits, self.kernel.waits(kinds));
            self.best.copy_from_slice(kinds);
            self.best_waits = waits;
        }
    }

    /// Takes a proven bound, rounded up to the next value that an order can have.
    pub(super) fn raise_bound(&mut self, bound: Waits) {
        let above = |per: i128| Waits::new((bound * per).ceil().to_integer(), per);
        self.bound = self.bound.max((1..=self.denominator).map(above).min().unwrap_or(bound));
        debug_assert!(self.bound <= self.best_waits, "a bound must be a bound");
    }

    /// The best order, as part types. Parts of one kind keep their order from the start.
    pub(super) fn best_parts(&self) -> Vec<u32> {
        let mut of_kind = vec![Vec::new(); self.counts.len()];
        for (&part, &kind) in self.start.iter().zip(&self.start_kinds).rev() {
            of_kind[kind as usize].push(part);
        }
        // Any rotation is the same cycle, so begin where the start does.
        let first = self.best.iter().position(|&kind| kind == self.start_kinds[0]).unwrap_or(0);
        let rotated = self.best[first..].iter().chain(&self.best[..first]);
        rotated.filter_map(|&kind| of_kind[kind as usize].pop()).collect()
    }
}

impl Standing for Problem {
    fn best_time(&self) -> Option<Ratio> {
        Some(self.time(self.best_waits))
    }

    fn lower_bound(&self) -> Ratio {
        self.time(self.bound)
    }

    fn is_solved(&self) -> bool {
        self.bound >= self.to_beat()
    }
}
