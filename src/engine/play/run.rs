//! Stepping in bulk, with the guards that make every run end.

use super::simulator::{Firing, Simulator};
use super::stall;
use crate::{Result, Time, limits};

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
        mut observer: impl FnMut(Firing),
        mut go_on: impl FnMut(&Self) -> bool,
    ) -> Result<Option<Stop>> {
        let until = until.unwrap_or(Time::from_ticks(i128::MAX));
        if self.now() >= until {
            return Ok(Some(Stop::Horizon));
        }
        let wiring = self.wiring.clone();
        let most_pending = wiring.most_pending();
        let patience = 10_000 + 4 * wiring.size();
        loop {
            let began = self.state.firings;
            let mut next_check = most.min(began + patience);
            while let Some(rank) = self.state.choose(&wiring) {
                if self.state.firings >= next_check {
                    let this_instant = self.state.firings - began;
                    stall::check(self, this_instant.min(most_pending) / 4)?;
                    if self.state.firings >= most {
                        return Ok(Some(Stop::FiringLimit));
                    } else if self.state.agenda.len() as u64 > most_pending {
                        return Ok(Some(Stop::PendingLimit));
                    }
                    next_check = most.min(self.state.firings + this_instant.min(most_pending));
                }
                observer(self.state.start(&wiring, rank));
            }
            if !go_on(self) {
                return Ok(None);
            }
            match self.state.next_due() {
                None if self.state.is_overrun() => return Ok(Some(Stop::PendingLimit)),
                None => return Ok(Some(Stop::Deadlock)),
                Some(due) if self.state.time(due) >= until => return Ok(Some(Stop::Horizon)),
                _ if self.state.agenda.len() as u64 > most_pending => {
                    return Ok(Some(Stop::PendingLimit));
                }
                Some(due) => self.state.advance(&wiring, due),
            }
        }
    }
}
