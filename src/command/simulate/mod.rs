//! `simulate`: a cell or a net, played to its steady state or to a horizon.

pub(crate) mod cell;
mod run_json;
mod trace;

use std::sync::Arc;

use serde_json::Value;

use self::cell::CellRun;
use self::run_json::run_json;
use super::subject::{Job, Kind};
use super::{Answer, Subject, json};
use crate::cell::{Clash, Schedule};
use crate::engine::{Outcome, Report, Simulation, Stop};
use crate::net::Net;
use crate::words::counted;
use crate::{Error, Ratio, Result, limits};

/// How a cell or a net ran.
#[derive(Clone, Debug)]
pub struct Simulated {
    pub(crate) run: Run,
    /// Whether the user set the firing limit, so that a trace should reach it.
    has_chosen_limit: bool,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Run {
    Net(Arc<Net>, Box<Report>),
    Cell(Box<CellRun>),
    Infeasible(Box<Job>, Clash),
}

/// Plays the subject's net. A program whose limits clash is a result, as a deadlock is.
///
/// # Errors
/// As for [`Simulation::run`] and [`Cell::schedule`](crate::cell::Cell::schedule).
pub fn simulate(subject: &Subject, simulation: &Simulation) -> Result<Simulated> {
    let mut warnings = subject.warnings.clone();
    let run = match &subject.kind {
        Kind::Net(_) if simulation.variation().is_some() => {
            let error = Error::new("`vary` is for a cell");
            return Err(error.with_help("give the net's transitions random delays"));
        }
        Kind::Net(net) => Run::Net(net.clone(), play(net, simulation, &mut warnings)?.into()),
        Kind::Cell(job) => match job.clash()? {
            Some(clash) => Run::Infeasible(job.clone(), clash),
            None => Run::Cell(CellRun::new(job, simulation, &mut warnings)?.into()),
        },
    };
    Ok(Simulated { run, has_chosen_limit: simulation.has_firing_limit(), warnings })
}

fn play(net: &Net, simulation: &Simulation, warnings: &mut Vec<String>) -> Result<Report> {
    if simulation.asks_for_several_runs() && !net.is_random() && simulation.variation().is_none() {
        warnings.push("nothing here is random, so one run stands for all `replications`".into());
    }
    let run = simulation.run(net)?;
    warnings.extend_from_slice(run.warnings());
    if let Outcome::Limit { stop } = run.outcome() {
        warnings.push(limit_advice(*stop));
    }
    Ok(run)
}

pub(crate) fn limit_advice(stop: Stop) -> String {
    match stop {
        Stop::FiringLimit => "the run met the firing limit; `max_firings` raises it".into(),
        _ => format!(
            "more than {} were pending at once; limit the transitions' servers",
            counted(limits::PENDING_EVENTS, "event")
        ),
    }
}

impl Simulated {
    /// The exact cycle time of a cell or a live marked graph, unless its times are random.
    pub fn cycle_time(&self) -> Option<Ratio> {
        match &self.run {
            Run::Net(_, report) => report.cycle_time(),
            Run::Cell(run) => run.vary.is_none().then(|| run.schedule().cycle_time()),
            Run::Infeasible(..) => None,
        }
    }

    /// The engine's report, unless no timing keeps a cell's limits.
    pub fn report(&self) -> Option<&Report> {
        match &self.run {
            Run::Net(_, report) => Some(report),
            Run::Cell(run) => Some(&run.report),
            Run::Infeasible(..) => None,
        }
    }

    /// A cell's steady state, without any variation.
    pub fn schedule(&self) -> Option<Schedule<'_>> {
        if let Run::Cell(run) = &self.run { Some(run.schedule()) } else { None }
    }
}

impl Answer for Simulated {
    fn to_json(&self) -> Value {
        let own = match &self.run {
            Run::Net(net, report) => run_json(net, report),
            Run::Cell(run) => run.json(),
            Run::Infeasible(job, clash) => json::infeasible(job, clash),
        };
        json::merged([own, json::warnings(&self.warnings)])
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
