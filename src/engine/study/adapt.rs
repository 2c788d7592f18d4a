//! What a caller needs to follow a run itself, or to play a net whose unit is finer than its own.

use super::report::Chance;
use super::{Outcome, Report, Simulation};
use crate::engine::{Firing, Simulator};
use crate::net::Net;
use crate::{Ratio, Time};

impl Simulation {
    /// The percentage by which listed delays vary.
    pub(crate) fn variation(&self) -> Option<f64> {
        // Rounded, so that 7 comes back as 7.
        self.chance.spread.map(|share| (share * 1e12).round() / 1e10)
    }

    pub(crate) fn has_horizon(&self) -> bool {
        self.until.is_some()
    }

    pub(crate) fn has_firing_limit(&self) -> bool {
        self.max_firings.is_some()
    }

    pub(crate) fn asks_for_several_runs(&self) -> bool {
        self.replications.is_some_and(|runs| runs > 1)
    }

    /// The same settings for a net in which `fineness` units make one.
    pub(crate) fn finer(&self, fineness: u64) -> Self {
        let finer = |time: Time| Time::from_ticks(time.ticks().saturating_mul(fineness.into()));
        Self { until: self.until.map(finer), warm_up: self.warm_up.map(finer), ..self.clone() }
    }
}

impl Report {
    /// The firings of one replication of `net` once more, without end.
    pub(crate) fn replay<'net>(
        &self,
        net: &'net Net,
        replication: u64,
    ) -> impl Iterator<Item = Firing> + use<'net> {
        let mut simulator = Chance { replication, ..self.chance }.apply(Simulator::new(net));
        std::iter::from_fn(move || simulator.step())
    }

    /// The same run in a unit that is `fineness` of the net's. Times are to the nearest tick.
    pub(crate) fn coarser(mut self, fineness: u64) -> Self {
        let coarser = |time: Time| Ratio::new(time, fineness.into()).nearest_time();
        (self.end_time, self.warm_up) = (coarser(self.end_time), coarser(self.warm_up));
        if let Outcome::Steady { run_in, period } = &mut self.outcome {
            (*run_in, *period) = (run_in.map(coarser), period.map(coarser));
        }
        self.cycle_time = self.cycle_time.map(|time| time.divided_by(fineness));
        self.mean_cycle_time = self.mean_cycle_time.map(|time| time.times(1.0 / fineness as f64));
        self.averages.throughput.iter_mut().for_each(|rate| *rate = rate.times(fineness as f64));
        self
    }
}
