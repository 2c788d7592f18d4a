//! How much a phase of the search may do.

use std::time::{Duration, Instant};

/// A part of what is left of a budget.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share(f64);

impl Share {
    pub(super) const ALL: Self = Self(1.0);

    pub(super) const fn percent(percent: u8) -> Self {
        assert!(percent <= 100);
        Self(percent as f64 / 100.0)
    }

    /// One of `count` equal shares.
    pub(super) fn one_of(count: usize) -> Self {
        Self(1.0 / count.max(1) as f64)
    }

    fn of_work(self, work: u64) -> u64 {
        (work as f64 * self.0) as u64
    }

    fn of_time(self, time: Duration) -> Duration {
        // As a float, the longest duration rounds up to one that does not fit.
        Duration::try_from_secs_f64(time.as_secs_f64() * self.0).unwrap_or(time)
    }
}

/// A limit on work, on time, or on both.
///
/// Work is counted, not timed, so a search that has no time limit is repeatable. Each phase weighs
/// what it does so that a unit takes about a nanosecond on two cores.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    work: Option<u64>,
    spent: u64,
    began: Instant,
    time: Option<Duration>,
}

impl Budget {
    pub(super) fn new(work: Option<u64>, time: Option<Duration>) -> Self {
        Self { work, spent: 0, began: Instant::now(), time }
    }

    pub(super) fn spend(&mut self, work: u64) {
        self.spent = self.spent.saturating_add(work);
    }

    /// The share that is used up, from 0 to 1.
    pub(super) fn used(&self) -> f64 {
        let share = |spent: f64, all: f64| if spent < all { spent / all } else { 1.0 };
        let work = self.work.map_or(0.0, |work| share(self.spent as f64, work as f64));
        work.max(
            self.time
                .map_or(0.0, |time| share(self.began.elapsed().as_secs_f64(), time.as_secs_f64())),
        )
    }

    pub(super) fn is_spent(&self) -> bool {
        self.used() >= 1.0
    }

    pub(super) fn is_timed(&self) -> bool {
        self.time.is_some()
    }

    /// The work that is left, or that the time left should allow.
    pub(super) fn left(&self) -> u64 {
        let time = self.time.map(|time| time.saturating_sub(self.began.elapsed()).as_nanos());
        let work = self.work.map_or(u64::MAX, |work| work.saturating_sub(self.spent));
        time.and_then(|nanos| u64::try_from(nanos).ok()).map_or(work, |nanos| nanos.min(work))
    }

    /// Runs `phase` on a share of what is left, and on no more work than `most`.
    pub(super) fn lend<T>(
        &mut self,
        share: Share,
        most: Option<u64>,
        phase: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let work = self.work.map(|work| share.of_work(work.saturating_sub(self.spent)));
        let time = self.time.map(|time| share.of_time(time.saturating_sub(self.began.elapsed())));
        let mut part = Self::new(work.into_iter().chain(most).min(), time);
        let result = phase(&mut part);
        self.spend(part.spent);
        result
    }
}
