//! Stepping in bulk, with the guards that make every run end.

use std::ops::ControlFlow;

use super::event::NEVER;
use super::simulator::Simulator;
use super::stall;
use super::state::Firing;
use super::wiring::Wiring;
use crate::{Error, Result, Time, limits};

/// Why [`Simulator::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// Every firing that starts before the given time has started.
    Horizon,
    /// Nothing is enabled and nothing is pending.
    Deadlock,
    /// The run has started as many firings as it may.
    FiringLimit,
    /// More events or timers are pending than [`limits::PENDING_EVENTS`] allows.
    PendingLimit,
}

impl Simulator<'_> {
    /// Starts every firing before the time `until`, and shows each to `observer`.
    /// An observer that does nothing, `|_| {}`, compiles to nothing.
    ///
    /// # Errors
    /// If the clock cannot advance, because firings that take no time follow each other for ever.
    pub fn run(&mut self, until: Time, observer: impl FnMut(Firing)) -> Result<Stop> {
        self.run_while(Some(until), limits::FIRINGS, observer, |_| true)
            .map(|stop| stop.unwrap_or(Stop::Horizon))
    }

    /// Like [`run`](Self::run), but starts at most `most` firings since time 0, and asks `go_on`
    /// at the end of each instant. `None` means that `go_on` ended it.
    #[inline]
    pub(crate) fn run_while(
        &mut self,
        until: Option<Time>,
        most: u64,
        observer: impl FnMut(Firing),
        go_on: impl FnMut(&Self) -> bool,
    ) -> Result<Option<Stop>> {
        let until = until.unwrap_or(Time::from_ticks(i128::MAX));
        if self.now() >= until {
            Ok(Some(Stop::Horizon))
        } else if self.state.is_lean {
            self.play::<true>(&self.wiring.clone(), until, most, observer, go_on)
        } else {
            self.play::<false>(&self.wiring.clone(), until, most, observer, go_on)
        }
    }

    // A function of its own, so that the compiler knows that nothing else writes the state.
    #[inline(never)]
    fn play<const LEAN: bool>(
        &mut self,
        wiring: &Wiring,
        until: Time,
        most: u64,
        mut observer: impl FnMut(Firing),
        mut go_on: impl FnMut(&Self) -> bool,
    ) -> Result<Option<Stop>> {
        let most_pending = wiring.most_pending();
        let mut next_check = most.min(self.state.firings + patience(wiring));
        let mut clock_limit = self.state.clock_at(until);
        loop {
            let began = self.state.firings;
            while let Some(rank) = self.state.choose::<LEAN>(wiring) {
                if self.state.firings >= next_check {
                    match self.check(began, most)? {
                        ControlFlow::Continue(next) => next_check = next,
                        ControlFlow::Break(stop) => return Ok(Some(stop)),
                    }
                }
                observer(self.state.start::<LEAN>(wiring, rank));
            }
            if !go_on(self) {
                return Ok(None);
            }
            let mut due = self.state.next_due::<LEAN>();
            if due >= clock_limit || self.state.agenda.has_more_than(most_pending) {
                if let Some(stop) = self.stop_before(due, until) {
                    return Ok(Some(stop));
                }
                due = self.state.within_epoch(due);
                clock_limit = self.state.clock_at(until);
            }
            self.state.advance::<LEAN>(wiring, due);
        }
    }

    /// Why the clock may not move on to `due`, if it may not.
    #[cold]
    fn stop_before(&self, due: u64, until: Time) -> Option<Stop> {
        if due == NEVER {
            Some(if self.state.is_overrun() { Stop::PendingLimit } else { Stop::Deadlock })
        } else if self.state.time(due) >= until {
            Some(Stop::Horizon)
        } else {
            let is_full = self.state.agenda.has_more_than(self.wiring.most_pending());
            is_full.then_some(Stop::PendingLimit)
        }
    }

    /// What is looked at only now and then. This instant `began` after so many firings. Gives the
    /// firings after which to look again.
    #[cold]
    fn check(&self, began: u64, most: u64) -> Result<ControlFlow<Stop, u64>> {
        if self.halt.is_set() {
            return Err(Error::new("the run was interrupted"));
        }
        let (firings, most_pending) = (self.state.firings, self.wiring.most_pending());
        let this_instant = firings - began;
        if this_instant < patience(&self.wiring) && firings < most {
            return Ok(ControlFlow::Continue(most.min(began + patience(&self.wiring))));
        }
        stall::check(self, this_instant.min(most_pending) / 4)?;
        Ok(if firings >= most {
            ControlFlow::Break(Stop::FiringLimit)
        } else if self.state.agenda.has_more_than(most_pending) {
            ControlFlow::Break(Stop::PendingLimit)
        } else {
            ControlFlow::Continue(most.min(firings + this_instant.min(most_pending)))
        })
    }
}

/// The firings of one instant after which the clock is suspected of standing still.
fn patience(wiring: &Wiring) -> u64 {
    10_000 + 4 * wiring.size()
}
