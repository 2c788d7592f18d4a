//! A cell's run: its steady state, and what a run from the start or with varied times adds to that.

use std::sync::Arc;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::play;
use super::run_json::run_json;
use crate::cell::cycle::Deed;
use crate::cell::to_net::Role;
use crate::cell::{Played, Schedule};
use crate::command::json;
use crate::command::performance::Performance;
use crate::command::subject::Job;
use crate::engine::{Estimate, Outcome, Report, Simulation};
use crate::{Error, Result, Time};

#[derive(Clone, Debug)]
pub(crate) struct CellRun {
    pub(crate) job: Job,
    played: Arc<Played>,
    pub(crate) report: Report,
    pub(crate) performance: Performance,
    /// The percentage by which processing times vary.
    pub(crate) vary: Option<f64>,
    /// The parts put down at the output by the horizon that the user set.
    pub(crate) parts_made: Option<Estimate>,
    /// With varied times, the share of the limited stays that last too long.
    pub(crate) limits_broken: Option<Estimate>,
}

/// What is counted in one replication.
#[derive(Default)]
struct Counts {
    parts_made: u64,
    limited_stays: u64,
    overstays: u64,
}

impl CellRun {
    pub(super) fn new(
        job: &Job,
        simulation: &Simulation,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let schedule = job.schedule()?;
        let fineness = schedule.fineness();
        let fine = play(schedule.net(), &simulation.finer(fineness), warnings)?;
        let (vary, has_horizon) = (simulation.variation(), simulation.has_horizon());
        let has_ended = *fine.outcome() == Outcome::Horizon;
        let checks_limits = vary.is_some() && job.cell.has_limits();
        let runs =
            if has_ended && (has_horizon || checks_limits) { fine.replications() } else { 0 };
        let counts: Vec<_> =
            (0..runs).into_par_iter().map(|run| count(&schedule, &fine, run)).collect();
        let made = counts.iter().map(|each| each.parts_made);
        let broken = counts.iter().map(|each| (each.overstays, each.limited_stays));

        let report = fine.coarser(fineness);
        let performance = match (vary, report.mean_cycle_time()) {
            (None, _) => Performance::of(&schedule),
            (Some(_), Some(cycle_time)) => {
                Performance::varied(&schedule, &report, cycle_time.mean())
            }
            (Some(_), None) => {
                return Err(Error::new("the run is too short to measure a cycle time")
                    .with_help("raise `until` or `max_firings`"));
            }
        };
        Ok(Self {
            job: job.clone(),
            played: schedule.played,
            report,
            performance,
            vary,
            parts_made: Estimate::of_counts(made).filter(|_| has_horizon),
            limits_broken: Estimate::of_trials(broken).filter(|_| checks_limits),
        })
    }

    pub(crate) fn schedule(&self) -> Schedule<'_> {
        Schedule::new(&self.job.cell, self.played.clone())
    }

    pub(super) fn json(&self) -> Value {
        let schedule = self.schedule();
        let mut run = run_json(schedule.net(), &self.report);
        for (name, counted) in
            [("parts_made", self.parts_made), ("limits_broken", self.limits_broken)]
        {
            let Some(counted) = counted else { continue };
            run[name] = json::number(counted.mean());
            counted.margin().into_iter().for_each(|margin| run["margins"][name] = margin.into());
        }
        let own = match self.vary {
            None => json::cycle_time(Some(schedule.cycle_time())),
            Some(percent) => json!({
                "vary": json::number(percent),
                "nominal_cycle_time": json::ratio(schedule.cycle_time()),
            }),
        };
        let performance = self.performance.json(&self.job);
        json::merged([run, own, performance, json::cell(&self.job), json::program(&schedule)])
    }
}

/// Plays one replication again, to follow its parts.
fn count(schedule: &Schedule, report: &Report, replication: u64) -> Counts {
    let (cell, net, end) = (schedule.cell(), &schedule.played.net, report.end_time());
    let mut counts = Counts::default();
    // When the part on each spot must be picked up, if its stay is limited and is measured.
    let mut deadlines: Vec<Option<Time>> = vec![None; cell.spots().len()];
    for firing in
        report.replay(schedule.net(), replication).take_while(|firing| firing.start <= end)
    {
        if let Some(work) = net.work(firing.transition) {
            let limit = work.longest.filter(|_| firing.start >= report.warm_up());
            deadlines[work.spot] = limit.map(|longest| firing.start + longest);
        } else if let Role::Handle(stop) = *net.role(firing.transition)
            && let Some(deadline) = deadlines[net.cycle.stops[stop].spot].take()
        {
            counts.limited_stays += 1;
            counts.overstays += u64::from(firing.start > deadline);
        }
        let mut clock = firing.start;
        for (_, leg) in net.legs(firing.transition) {
            clock += leg.time;
            let is_out = matches!(leg.deed, Deed::Handle(_, spot) if spot == cell.output());
            counts.parts_made += u64::from(is_out && clock <= end);
        }
    }
    counts
}
