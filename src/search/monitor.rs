//! What every phase of a search shares: its threads, its record, and the caller's callback.

use std::ops::ControlFlow;
use std::time::Instant;

use rand::Rng;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::budget::Budget;
use super::settings::Search;
use super::solution::{Found, Progress, Solution, Tried};
use crate::cell::Cell;
use crate::engine::stream;
use crate::{Error, Ratio, Result};

/// How a problem stands: all that the monitor knows of what is searched.
pub(super) trait Standing {
    /// The least cycle time found.
    fn best_time(&self) -> Option<Ratio>;
    /// The best lower bound proven.
    fn lower_bound(&self) -> Ratio;
    /// Whether nothing of use is left to find.
    fn is_solved(&self) -> bool;
}

pub(super) struct Monitor<'a> {
    pub(super) settings: &'a Search,
    /// While one policy of several is searched: the least lower bound of the others.
    pub(super) other_bound: Option<Ratio>,
    watch: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>,
    pool: Option<ThreadPool>,
    began: Instant,
    /// The whole search's budget, kept only to tell how far along it is.
    overall: Budget,
    evaluations: u64,
    seeds_taken: u64,
    history: Vec<Progress>,
    stopped: bool,
}

impl<'a> Monitor<'a> {
    pub(super) fn new(
        settings: &'a Search,
        overall: Budget,
        watch: &'a mut dyn FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Self> {
        let pool = match settings.threads {
            Some(0) => return Err(Error::new("`threads` must be at least 1")),
            None | Some(1) => None,
            Some(threads) => {
                Some((ThreadPoolBuilder::new().num_threads(threads).build()).map_err(|error| {
                    Error::new(format!("cannot start {threads} threads: {error}"))
                })?)
            }
        };
        let (began, history) = (Instant::now(), Vec::new());
        Ok(Self {
            settings,
            other_bound: None,
            watch,
            pool,
            began,
            overall,
            evaluations: 0,
            seeds_taken: 0,
            history,
            stopped: false,
        })
    }

    pub(super) fn threads(&self) -> usize {
        self.settings.threads.unwrap_or_else(rayon::current_num_threads)
    }

    /// Runs `work` on every task, on the search's threads.
    pub(super) fn in_parallel<T: Send>(&self, tasks: &mut [T], work: impl Fn(&mut T) + Sync) {
        match &self.pool {
            _ if self.settings.threads == Some(1) => tasks.iter_mut().for_each(work),
            Some(pool) => pool.install(|| tasks.par_iter_mut().for_each(&work)),
            None => tasks.par_iter_mut().for_each(&work),
        }
    }

    /// A new seed for each phase that asks.
    pub(super) fn next_seed(&mut self) -> u64 {
        self.seeds_taken += 1;
        stream(self.settings.seed, self.seeds_taken).next_u64()
    }

    /// Counts what a phase has just done.
    pub(super) fn charge(&mut self, budget: &mut Budget, work: u64, evaluations: u64) {
        budget.spend(work);
        self.overall.spend(work);
        self.evaluations += evaluations;
    }

    /// Reports on `problem`, and says whether there is still something to do, and budget for it.
    pub(super) fn go_on(&mut self, problem: &impl Standing, budget: &Budget) -> bool {
        problem.best_time().inspect(|&best| self.report(best, problem.lower_bound()));
        !self.stopped && !problem.is_solved() && !budget.is_spent()
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stopped
    }

    pub(super) fn report(&mut self, best: Ratio, bound: Ratio) {
        let bound = self.other_bound.map_or(bound, |other| other.min(bound));
        let mut now = self.progress(best, bound);
        if let Some(last) = self.history.last() {
            (now.best, now.bound) = (best.min(last.best), bound.max(last.bound));
        }
        if self.history.last().is_none_or(|last| (last.best, last.bound) != (now.best, now.bound)) {
            self.history.push(now);
        }
        self.stopped = self.stopped || (self.watch)(&now).is_break();
    }

    fn progress(&self, best: Ratio, bound: Ratio) -> Progress {
        let seconds = self.began.elapsed().as_secs_f64();
        Progress { seconds, evaluations: self.evaluations, best, bound, share: self.overall.used() }
    }

    /// Runs `phase` on a problem that only serves this one, under other settings. The caller sees
    /// this problem's standing meanwhile, and can stop both.
    pub(super) fn aside<T>(
        &mut self,
        settings: &Search,
        phase: impl FnOnce(&mut Monitor) -> T,
    ) -> T {
        let (standing, watch) = (self.history.last().copied(), &mut self.watch);
        let mut relay = |now: &Progress| {
            standing.map_or(ControlFlow::Continue(()), |it| {
                watch(&Progress { best: it.best, bound: it.bound, ..*now })
            })
        };
        let mut inner = Monitor {
            settings,
            other_bound: None,
            watch: &mut relay,
            pool: self.pool.take(),
            history: Vec::new(),
            began: self.began,
            overall: self.overall,
            evaluations: self.evaluations,
            seeds_taken: self.seeds_taken,
            stopped: self.stopped,
        };
        let result = phase(&mut inner);
        let Monitor { pool, overall, evaluations, seeds_taken, stopped, .. } = inner;
        (self.pool, self.overall, self.evaluations) = (pool, overall, evaluations);
        (self.seeds_taken, self.stopped) = (seeds_taken, stopped);
        result
    }

    /// The bound that was last reported, or else 0.
    pub(super) fn bound(&self) -> Ratio {
        self.history.last().map_or(crate::Time::ZERO.into(), |last| last.bound)
    }

    /// Puts another problem's record in the place of the one so far, and gives that back.
    pub(super) fn swap_history(&mut self, history: Vec<Progress>) -> Vec<Progress> {
        self.other_bound = None;
        std::mem::replace(&mut self.history, history)
    }

    pub(super) fn finish(mut self, cell: &Cell, mut found: Found, tried: &[Tried]) -> Solution {
        let known = self.history.last().expect("every search reports its start");
        let last = self.progress(known.best, known.bound);
        self.history.push(last);
        let a_part = |it: &Tried| it.bound.divided_by((it.sets * cell.set_size()) as u64);
        let is_own = found.program.is_none() && found.policy == *cell.policy();
        found.order.found_under = (!is_own).then(|| found.policy.clone());
        Solution {
            cell: cell.under(found.policy.clone()),
            sets_tried: tried.iter().map(|it| it.sets).collect(),
            least_time_per_part: tried
                .iter()
                .map(a_part)
                .min()
                .expect("some number of sets is tried"),
            found,
            method: self.settings.method,
            last,
            history: self.history,
            was_stopped: self.stopped,
        }
    }
}
