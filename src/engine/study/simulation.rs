//! The settings of a simulation, and the choice of how to run it.

use super::report::Chance;
use super::{Report, horizon, starvation, steady};
use crate::engine::play::Halt;
use crate::net::Net;
use crate::{Error, Result, Time, limits};

/// Plays a net until there is an answer.
///
/// A net that draws nothing at random runs until its whole timed state repeats, in constant memory.
/// Any other runs several times to a horizon, in parallel, and gives estimates.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Simulation {
    pub(super) until: Option<Time>,
    pub(super) warm_up: Option<Time>,
    pub(super) max_firings: Option<u64>,
    pub(super) replications: Option<u64>,
    pub(super) chance: Chance,
    pub(super) halt: Halt,
}

impl Simulation {
    /// A simulation with every setting at its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts every firing before this time, and looks for no steady state.
    /// The default for a random net is the time that about a million firings take.
    pub fn until(mut self, time: impl Into<Time>) -> Self {
        self.until = Some(time.into());
        self
    }

    /// Leaves this much of a run to a horizon out of its averages.
    /// The default is a tenth of the horizon for a random net, and otherwise nothing.
    ///
    /// Each random run leaves out up to an eighth more at either end, by chance, so that the runs
    /// do not share an error. With a warm-up of 0 the averages cover exactly the whole run.
    pub fn warm_up(mut self, time: impl Into<Time>) -> Self {
        self.warm_up = Some(time.into());
        self
    }

    /// Ends a run after this many firings. The default is 10⁹ for a run to a horizon, and else 10⁸.
    /// A marked graph then turns to max-plus algebra; one with no weights does so sooner,
    /// after 2 × 10⁷ or eight cycles.
    pub fn max_firings(mut self, firings: u64) -> Self {
        self.max_firings = Some(firings);
        self
    }

    /// Sets how often a random net is run. The default is 10, or up to 1,000 if runs stop early.
    pub fn replications(mut self, replications: u64) -> Self {
        self.replications = Some(replications);
        self
    }

    /// Seeds the random draws. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.chance.seed = seed;
        self
    }

    /// Draws each entry of a delay list, such as a cell's processing times, evenly within ±`percent`.
    pub fn vary(mut self, percent: f64) -> Self {
        self.chance.spread = Some(percent / 100.0);
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn halted_by(self, halt: Halt) -> Self {
        Self { halt, ..self }
    }

    /// Runs it.
    ///
    /// # Errors
    /// If a setting is out of range, or the net's clock cannot advance.
    pub fn run(&self, net: &Net) -> Result<Report> {
        limits::check("firings", self.max_firings.unwrap_or(0), limits::FIRINGS)?;
        limits::check("replications", self.replications.unwrap_or(0), limits::REPLICATIONS)?;
        if self.replications == Some(0) {
            return Err(Error::new("a simulation needs at least one replication"));
        }
        if self.chance.spread.is_some_and(|share| !(0.0..=1.0).contains(&share)) {
            return Err(Error::new("times can vary by 0 to 100 percent"));
        }
        if self.until.is_some_and(|time| time <= Time::ZERO || time > limits::TIME * 1_000_000_000)
        {
            return Err(Error::new("the horizon must be above 0 and at most 1e21"));
        }
        let is_random = net.is_random() || self.chance.spread.is_some();
        let report = if is_random || self.until.is_some() {
            horizon::run(net, self, is_random)
        } else if self.warm_up.is_some() {
            Err(Error::new("a warm-up needs a horizon").with_help("add `until`, or drop `warm_up`"))
        } else {
            steady::run(net, self)
        };
        Ok(with_idle_transitions(net, report?))
    }
}

/// Warns of the transitions that have no throughput to speak of, each with its likeliest cause.
fn with_idle_transitions(net: &Net, mut report: Report) -> Report {
    let starved = starvation::starved(net, &report);
    report.warnings.extend(starvation::warning(net, &starved));
    report.seldom.retain(|id| !starved.contains_key(id));
    if !report.seldom.is_empty() {
        report.warnings.push(format!(
            "{} fired too seldom to be measured, if at all, so a throughput of 0 may only mean \
             rare; raise `until` or `replications`",
            net.name_transitions(&report.seldom)
        ));
    }
    report
}
