//! Running many short searches side by side, with one time limit and one watch.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::{Trial, Variant};
use crate::Result;
use crate::cell::Cell;
use crate::search::settings::Search;
use crate::search::solution::Solution;

/// What some searches may spend between them.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) work: u64,
    pub(super) most_each: u64,
    /// Under a time limit, the share of the time that is left.
    pub(super) share: f64,
}

pub(super) struct Crew<'a> {
    threads: usize,
    time_limit: Option<Duration>,
    began: Instant,
    watch: &'a mut dyn FnMut(f64, &str) -> ControlFlow<()>,
    is_stopped: AtomicBool,
}

impl<'a> Crew<'a> {
    pub(super) fn new(
        settings: &Search,
        watch: &'a mut dyn FnMut(f64, &str) -> ControlFlow<()>,
    ) -> Self {
        let threads = settings.threads.unwrap_or_else(rayon::current_num_threads);
        Self {
            threads,
            time_limit: settings.time_limit,
            began: Instant::now(),
            watch,
            is_stopped: false.into(),
        }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    /// Whether it was stopped or is out of time.
    pub(super) fn is_done(&self) -> bool {
        self.is_stopped() || self.time_limit.is_some_and(|limit| self.began.elapsed() >= limit)
    }

    /// `search` with its part of an effort that `count` searches share, `abreast` at a time.
    fn budgeted(&self, search: &Search, effort: Effort, count: usize, abreast: usize) -> Search {
        let left =
            self.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()).as_secs_f64());
        let time = left.map(|left| left * effort.share / count.div_ceil(abreast) as f64);
        Search {
            time_limit: time.map(|time| Duration::try_from_secs_f64(time).unwrap_or(Duration::MAX)),
            work: time.is_none().then(|| (effort.work / count as u64).min(effort.most_each)),
            ..search.clone()
        }
    }

    /// One search on all the threads. It is shown as this much of all the work, under this name.
    pub(super) fn search_alone(
        &mut self,
        search: &Search,
        cell: &Cell,
        effort: Effort,
        (shown, name): (Range<f64>, &str),
    ) -> Result<Solution> {
        let search = self.budgeted(search, effort, 1, 1);
        let solution = search.run_with(cell, |now| (self.watch)(along(&shown, now.share), name))?;
        self.is_stopped.store(solution.was_stopped(), Relaxed);
        Ok(solution)
    }

    /// Runs each job on a thread of its own, and gives the trials in the jobs' order. A variant with
    /// no program that keeps its limits has none, nor has one whose turn never came.
    pub(super) fn try_all(
        &mut self,
        jobs: Vec<(Variant, Search)>,
        effort: Effort,
        shown: Range<f64>,
    ) -> Vec<Trial> {
        let abreast = self.threads.min(jobs.len());
        let budgeted = |(variant, search): &(Variant, Search)| {
            (variant.clone(), self.budgeted(search, effort, jobs.len(), abreast).threads(1))
        };
        let jobs: Vec<_> = jobs.iter().map(budgeted).collect();
        let (next, is_stopped, (sender, results)) =
            (AtomicUsize::new(0), &self.is_stopped, mpsc::channel());
        let go_on = || {
            if is_stopped.load(Relaxed) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let mut solutions = vec![None; jobs.len()];
        std::thread::scope(|scope| {
            for sender in vec![sender; abreast] {
                let (jobs, next) = (&jobs, &next);
                scope.spawn(move || {
                    while go_on().is_continue()
                        && let at = next.fetch_add(1, Relaxed)
                        && let Some((variant, search)) = jobs.get(at)
                    {
                        _ = sender.send((at, search.run_with(&variant.cell, |_| go_on())));
                    }
                });
            }
            let mut done = 0;
            loop {
                match results.recv_timeout(Duration::from_millis(50)) {
                    Ok((at, solution)) => {
                        solutions[at] = solution.ok();
                        done += 1;
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                let share = along(&shown, f64::from(done) / jobs.len() as f64);
                if (self.watch)(share, &format!("{done} of {} searches", jobs.len())).is_break() {
                    is_stopped.store(true, Relaxed);
                }
            }
        });
        let trial =
            |((variant, _), solution): (_, Option<_>)| Some(Trial { variant, solution: solution? });
        jobs.into_iter().zip(solutions).filter_map(trial).collect()
    }
}

fn along(range: &Range<f64>, share: f64) -> f64 {
    range.start + (range.end - range.start) * share
}
