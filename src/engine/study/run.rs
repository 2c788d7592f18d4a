//! Checks a simulation's settings, and chooses how to run it.

use super::{Report, Simulation, horizon, starvation, steady};
use crate::net::Net;
use crate::{Error, Result, Time, limits};

impl Simulation {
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
             rare, or only at the start; simulate for longer, with `until` or `replications`",
            net.name_transitions(&report.seldom)
        ));
    }
    report
}
