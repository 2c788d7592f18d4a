//! One run to a horizon, and the part of it that is measured.
//!
//! A net that is nearly regular would be cut at the same point of its rhythm in every run. All runs
//! would then share one error, which no interval can see. So each random run draws where its window
//! opens and closes, and in a marked graph both ends then wait for a cycle to be complete.
//!
//! Each end depends only on what came before it. By Wald's identity, all the time measured over all
//! the cycles counted is then the mean cycle time, with no bias towards short or long cycles.

use std::cell::Cell;

use rand::RngExt;

use super::report::Chance;
use super::tally::{Averages, FiringTally, TallyReading};
use super::trend::{STEPS, TokenCounts};
use super::{Outcome, Report};
use crate::engine::{Firing, Simulator, Stop, stream};
use crate::net::Net;
use crate::{Result, Time};

/// Each end of a random run's window moves inwards by up to one part in this many.
const SLACK: i128 = 8;

/// What all the replications have in common.
pub(super) struct RunPlan<'net> {
    pub(super) net: &'net Net,
    pub(super) fresh: Simulator<'net>,
    pub(super) until: Time,
    pub(super) warm_up: Time,
    pub(super) most_firings: u64,
    pub(super) is_random: bool,
    /// The firings of each transition in a cycle, if a cycle time is to be estimated.
    pub(super) cycle: Option<Vec<u64>>,
}

pub(super) struct Replication {
    /// If the run ended early, its averages are those of the whole run.
    pub(super) report: Report,
    pub(super) window: Measurement,
}

/// What was measured. A net that has stopped counts as standing still.
pub(super) struct Measurement {
    pub(super) averages: Averages,
    pub(super) span: Time,
    /// By transition.
    pub(super) firings: Vec<u64>,
    /// How many whole cycles there were, and how long they took.
    pub(super) cycles: Option<(u64, Time)>,
    /// By place, for a random run.
    pub(super) counts: Vec<TokenCounts>,
}

impl RunPlan<'_> {
    pub(super) fn replicate(&self, chance: Chance) -> Result<Replication> {
        let net = self.net;
        let simulator = chance.apply(self.fresh.clone());
        let mut run = TalliedRun {
            simulator,
            tally: FiringTally::new(net),
            most: self.most_firings,
            ended: None,
        };
        let window = self.measure(&mut run, self.ends(chance))?;
        run.play_to(self.until)?;
        let simulator = &run.simulator;
        let report = match run.ended {
            Some(stop) => {
                let end = run.tally.read(simulator, simulator.now());
                let whole_run = end.averages_since(&TallyReading::at_start(net), net);
                Report::new(Outcome::of_stop(stop, net, simulator), net, simulator, whole_run)
            }
            None => Report {
                end_time: self.until,
                warm_up: self.warm_up,
                ..Report::new(Outcome::Horizon, net, simulator, window.averages.clone())
            },
        };
        Ok(Replication { report: Report { chance, ..report }, window })
    }

    /// With no warm-up the question is what happens from 0 to the horizon, so nothing moves.
    fn seeks_long_run(&self) -> bool {
        self.is_random && self.warm_up > Time::ZERO
    }

    fn ends(&self, chance: Chance) -> (Time, Time) {
        let most =
            if self.seeks_long_run() { (self.until - self.warm_up).ticks() / SLACK } else { 0 };
        let mut random = stream(chance.seed, !chance.replication);
        let mut slack = || Time::from_ticks(random.random_range(0..=most));
        (self.warm_up + slack(), self.until - slack())
    }

    fn measure(&self, run: &mut TalliedRun, (opens, closes): (Time, Time)) -> Result<Measurement> {
        run.play_to(opens)?;
        let opening = run.tally.read(&run.simulator, opens);
        let cycle = self.cycle.as_deref();
        let first = cycle.map(|cycle| run.complete_cycle(cycle, closes)).transpose()?.flatten();
        let counts =
            if self.is_random { run.count_tokens(self.net, opens, closes)? } else { Vec::new() };
        run.play_to(closes)?;
        let closing = run.tally.read(&run.simulator, closes);
        // The last cycle may end after the horizon, so a copy plays it.
        let last = (cycle.filter(|_| first.is_some()))
            .map(|cycle| run.clone().complete_cycle(cycle, self.until * 2));
        let whole_cycles = first.zip(last.transpose()?.flatten());

        let (from, to) = match &whole_cycles {
            Some(((_, first), (_, last))) if self.seeks_long_run() => (first, last),
            _ => (&opening, &closing),
        };
        Ok(Measurement {
            averages: to.averages_since(from, self.net),
            span: to.time() - from.time(),
            firings: to.firings_since(from).collect(),
            cycles: (whole_cycles.as_ref()).map(|((before, first), (after, last))| {
                (after - before, last.time() - first.time())
            }),
            counts,
        })
    }
}

#[derive(Clone)]
struct TalliedRun<'net> {
    simulator: Simulator<'net>,
    tally: FiringTally,
    most: u64,
    /// A deadlock or a limit.
    ended: Option<Stop>,
}

impl TalliedRun<'_> {
    fn play_to(&mut self, until: Time) -> Result<()> {
        if self.ended.is_none() {
            let record = |firing| self.tally.record(firing);
            let stop = self.simulator.run_while(Some(until), self.most, record, |_| true)?;
            self.ended = stop.filter(|&stop| stop != Stop::Horizon);
        }
        Ok(())
    }

    /// Plays until every transition has started its firings of one more cycle, if that is before
    /// `until`. Returns the cycles that are then complete, and the reading.
    fn complete_cycle(
        &mut self,
        cycle: &[u64],
        until: Time,
    ) -> Result<Option<(u64, TallyReading)>> {
        if self.ended.is_some() {
            return Ok(None);
        }
        let complete = |tally: &FiringTally| {
            tally.firings().zip(cycle).map(|(all, each)| all / each).min().unwrap_or(0)
        };
        let goal = complete(&self.tally) + 1;
        let is_short = |&(all, each): &(u64, &u64)| all / each < goal;
        let behind = Cell::new(self.tally.firings().zip(cycle).filter(is_short).count());
        let record = |firing: Firing| {
            self.tally.record(firing);
            if firing.number + 1 == goal * cycle[firing.transition.index()] {
                behind.set(behind.get() - 1);
            }
        };
        let stop =
            self.simulator.run_while(Some(until), self.most, record, |_| behind.get() > 0)?;
        self.ended = stop.filter(|&stop| stop != Stop::Horizon);
        let reading = || self.tally.read(&self.simulator, self.simulator.now());
        Ok(stop.is_none().then(|| (complete(&self.tally), reading())))
    }

    /// Plays on to `closes`, and counts each place's tokens at even steps on the way.
    fn count_tokens(&mut self, net: &Net, opens: Time, closes: Time) -> Result<Vec<TokenCounts>> {
        let mut counts = vec![TokenCounts::default(); net.places().len()];
        for step in 0..=STEPS {
            let ticks = (closes - opens).ticks() * i128::from(step) / i128::from(STEPS);
            self.play_to(opens + Time::from_ticks(ticks))?;
            for (counts, (place, _)) in counts.iter_mut().zip(net.places()) {
                counts.record(step, self.simulator.tokens(place));
            }
        }
        Ok(counts)
    }
}
