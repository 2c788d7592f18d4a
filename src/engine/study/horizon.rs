//! Runs to a fixed time, replicated if the net is random.

use rayon::prelude::*;

use super::report::Chance;
use super::tally::{Reading, Tally};
use super::{Estimate, Outcome, Report, Simulation};
use crate::engine::{Simulator, Stop};
use crate::net::Net;
use crate::{Error, Result, Time};

const DEFAULT_FIRINGS: u64 = 1_000_000_000;
const DEFAULT_REPLICATIONS: u64 = 10;
/// The default horizon is the time that about this many firings take.
const PILOT_FIRINGS: u64 = 1_000_000;

struct Plan<'net> {
    net: &'net Net,
    fresh: Simulator<'net>,
    until: Time,
    warm_up: Time,
    most: u64,
    /// The firings of each transition in a cycle, if a cycle time is to be estimated.
    cycle: Option<u64>,
}

pub(super) fn run(net: &Net, settings: &Simulation, is_random: bool) -> Result<Report> {
    let fresh = Simulator::new(net);
    let until = match settings.until {
        Some(until) => until,
        None => default_horizon(net, settings.chance.apply(fresh.clone()))?,
    };
    let default_warm_up = Time::from_ticks(if is_random { until.ticks() / 10 } else { 0 });
    let warm_up = settings.warm_up.unwrap_or(default_warm_up);
    if warm_up < Time::ZERO || warm_up >= until {
        return Err(Error::new(format!(
            "the warm-up, {warm_up}, must be from 0 to below the horizon, {until}"
        )));
    }
    let most = settings.max_firings.unwrap_or(DEFAULT_FIRINGS);
    let cycle = net.firings_per_cycle().filter(|_| is_random && net.is_marked_graph());
    let plan = Plan { net, fresh, until, warm_up, most, cycle };
    let replications =
        if is_random { settings.replications.unwrap_or(DEFAULT_REPLICATIONS) } else { 1 };

    // A batch at a time, in order, so that neither memory nor the result depends on the threads.
    let numbers: Vec<u64> = (0..replications).collect();
    let mut total: Option<Report> = None;
    for batch in numbers.chunks(rayon::current_num_threads()) {
        let replicate =
            |&replication: &u64| plan.replicate(Chance { replication, ..settings.chance });
        for report in batch.par_iter().map(replicate).collect::<Vec<_>>() {
            let report = report?;
            match &mut total {
                _ if report.outcome != Outcome::Horizon => return Ok(report),
                Some(total) => total.add(&report),
                None => total = Some(report),
            }
        }
    }
    Ok(total.expect("there is at least one replication"))
}

/// The time that a pilot run needs for a whole number of tens of cycles, to three digits.
fn default_horizon(net: &Net, mut pilot: Simulator) -> Result<Time> {
    let ten_cycles = 10 * (net.transitions().len() * net.longest_list()).max(1) as u64;
    let firings = PILOT_FIRINGS.next_multiple_of(ten_cycles).min(DEFAULT_FIRINGS / 10);
    let stop = pilot.run_while(None, firings, |_| {}, |_| true)?;
    let reached = if pilot.now() == Time::ZERO { Time::from(1) } else { pilot.now() };
    // Another seed may last longer than a pilot that died.
    let ticks = (reached * if stop == Some(Stop::Deadlock) { 1000 } else { 1 }).ticks();
    let unit = 10i128.pow(ticks.ilog10().saturating_sub(2));
    Ok(Time::from_ticks((ticks + unit / 2) / unit * unit))
}

impl Plan<'_> {
    fn replicate(&self, chance: Chance) -> Result<Report> {
        let net = self.net;
        let mut simulator = chance.apply(self.fresh.clone());
        let mut tally = Tally::new(net);
        let mut readings = Vec::new();
        for until in [self.warm_up, self.until] {
            let stop = simulator.run_while(
                Some(until),
                self.most,
                |firing| tally.record(firing),
                |_| true,
            )?;
            if let Some(stop) = stop.filter(|&stop| stop != Stop::Horizon) {
                let whole_run = tally
                    .read(&simulator, simulator.now())
                    .averages_since(&Reading::at_start(net), net);
                let outcome = Outcome::of_stop(stop, net, &simulator);
                return Ok(Report { chance, ..Report::new(outcome, net, &simulator, whole_run) });
            }
            readings.push(tally.read(&simulator, until));
        }
        let (warm, end) = (&readings[0], &readings[1]);
        let fewest = end.fewest_firings_since(warm);
        let cycle_time =
            |cycle| (self.until - self.warm_up).to_f64() * cycle as f64 / fewest as f64;
        Ok(Report {
            end_time: self.until,
            mean_cycle_time: self.cycle.filter(|_| fewest > 0).map(cycle_time).map(Estimate::of),
            warm_up: self.warm_up,
            chance,
            ..Report::new(Outcome::Horizon, net, &simulator, end.averages_since(warm, net))
        })
    }
}

impl Report {
    fn add(&mut self, replication: &Self) {
        self.replications += 1;
        self.averages.add(&replication.averages);
        self.peaks
            .iter_mut()
            .zip(&replication.peaks)
            .for_each(|(peak, &other)| *peak = other.max(*peak));
        self.mean_cycle_time =
            self.mean_cycle_time.zip(replication.mean_cycle_time).map(|(mut total, sample)| {
                total.add(sample.mean());
                total
            });
    }
}
