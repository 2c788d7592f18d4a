//! `taktnet simulate`.

mod run_json;
mod run_text;

use clap::Args;
use serde_json::json;
use taktnet::Time;
use taktnet::cell::Schedule;
use taktnet::engine::{Outcome, Report, Simulation};
use taktnet::net::Net;

use self::run_json::run_json;
use super::cell_text::{self, with_unit};
use super::failure::{Done, refuse, warn};
use super::input::{Input, Job, OrderFlag, Subject};
use super::json::{self, Performance};
use super::numbers::{estimate, exact, percent, rounded};
use super::output::Files;
use super::page::Page;
use super::values::{percentage, positive};
use super::views::{ViewFlags, Views};

/// Play a cell or a net to its steady state, or to a horizon
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet simulate parts.csv --order housing,shaft,cover --gantt cycle.svg
  taktnet simulate parts.csv --vary 10
  taktnet simulate net.ron --until 1000 --trace firings.csv")]
pub(super) struct Simulate {
    #[command(flatten)]
    order: OrderFlag,
    /// Start every firing before this time, and look for no steady state
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    until: Option<Time>,
    /// End a run after this many firings [default: 1e8, or 1e9 to a horizon]
    #[arg(long, value_name = "N", value_parser = positive::<u64>)]
    max_firings: Option<u64>,
    /// Draw each of a cell's processing times evenly within ± this much
    #[arg(
        long,
        value_name = "PERCENT", value_parser = percentage,
        allow_negative_numbers = true,
        help_heading = "Random times"
    )]
    vary: Option<f64>,
    /// The seed of the random draws
    #[arg(long, default_value_t = 0, help_heading = "Random times")]
    seed: u64,
    /// Independent runs, for the confidence intervals [default: 10]
    #[arg(long, value_name = "N", value_parser = positive::<u64>, help_heading = "Random times")]
    replications: Option<u64>,
    /// Leave this much of each run out of the averages [default: a tenth of a random run]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = "Random times")]
    warm_up: Option<Time>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    views: ViewFlags,
}

impl Simulate {
    pub(super) fn run(self, json: bool) -> Done {
        let order = self.order.order.as_deref();
        let mut files = Files::new(self.input.paths(order), json);
        let views = self.views.claim(&mut files)?;
        match self.input.load(order)? {
            Subject::Net(_) if self.vary.is_some() => {
                refuse("--vary is for a cell", "give the net's transitions random delays")
            }
            Subject::Net(net) => self.net(&net, views, &files),
            Subject::Cell(job) => self.cell(&job, views, &files),
        }
    }

    fn play(&self, net: &Net) -> Done<Report> {
        if self.replications.is_some_and(|runs| runs > 1) && !net.is_random() && self.vary.is_none()
        {
            warn("nothing here is random, so one run stands for all --replications");
        }
        let mut simulation = Simulation::new().seed(self.seed);
        simulation = self.until.into_iter().fold(simulation, Simulation::until);
        simulation = self.warm_up.into_iter().fold(simulation, Simulation::warm_up);
        simulation = self.max_firings.into_iter().fold(simulation, Simulation::max_firings);
        simulation = self.replications.into_iter().fold(simulation, Simulation::replications);
        simulation = self.vary.into_iter().fold(simulation, Simulation::vary);
        let run = simulation.run(net).map_err(self.input.blame())?;
        if let Outcome::Limit { stop, .. } = run.outcome() {
            warn(&run_text::limit_advice(*stop));
        }
        Ok(run)
    }

    fn net(&self, net: &Net, views: Views, files: &Files) -> Done {
        let run = self.play(net)?;
        views.draw_net(&self.input.title(), net, &run)?;
        if let Some(trace) = views.trace {
            trace.write(&run, net, None, self.max_firings.is_some())?;
        }
        files.print(|| run_json(net, &run), |page| run_text::net(page, net, &run))
    }

    fn cell(&self, job: &Job, views: Views, files: &Files) -> Done {
        let schedule = job.cell.schedule(&job.order).map_err(self.input.blame())?;
        let (net, run) = (schedule.net(), self.play(schedule.net())?);
        let performance = match (self.vary, run.mean_cycle_time()) {
            (None, _) => Performance::of(&schedule),
            (Some(_), Some(cycle_time)) => varied_performance(&schedule, &run, cycle_time.mean()),
            (Some(_), None) => {
                return refuse(
                    "the run is too short to measure a cycle time",
                    "raise --until or --max-firings",
                );
            }
        };
        if self.vary.is_some() && views.has_pictures() {
            warn("the chart and the report show the cell without variation");
        }
        views.draw_cell(&self.input.title(), &schedule, None)?;
        if let Some(trace) = views.trace {
            trace.write(&run, net, Some((&job.cell, &job.order)), self.max_firings.is_some())?;
        }
        let own = match self.vary {
            None => json::cycle_time(Some(schedule.cycle_time())),
            Some(percent) => {
                json!({
                    "vary": json::number(percent),
                    "nominal_cycle_time": json::ratio(schedule.cycle_time()),
                })
            }
        };
        files.print(
            || json::merged([run_json(net, &run), own, performance.json(job), json::cell(job)]),
            |page| self.cell_text(page, job, &schedule, &run, &performance),
        )
    }

    fn cell_text(
        &self,
        page: &mut Page,
        job: &Job,
        schedule: &Schedule,
        run: &Report,
        performance: &Performance,
    ) {
        let nominal = schedule.cycle_time();
        let shown = run.mean_cycle_time().map_or_else(|| exact(nominal), estimate);
        cell_text::headline(page, job, &shown, performance.cycle_time);
        if let Some(vary) = self.vary {
            let change = performance.cycle_time / nominal.to_f64() - 1.0;
            let (size, nominal) = (percent(change.abs()), with_unit(&job.cell, exact(nominal)));
            let side = if change < 0.0 { "below" } else { "above" };
            page.line(&format!(
                "With times that vary by ±{}%, the mean is {size} {side} the nominal {nominal}.",
                rounded(vary)
            ));
        }
        run_text::ending(page, schedule.net(), run);
        if self.until.is_some() && self.vary.is_none() {
            page.line("The other figures here are those of the steady state.");
        }
        page.gap();
        cell_text::order(page, job, "--json");
        page.gap();
        cell_text::utilisation(page, &job.cell, performance);
        page.gap();
        if self.vary.is_none() {
            cell_text::timeline(page, schedule);
        }
        page.footnotes(cell_text::basis(job));
    }
}

fn varied_performance(schedule: &Schedule, run: &Report, cycle_time: f64) -> Performance {
    let net = schedule.net();
    let machine = |number: usize| {
        let ids =
            net.find_transition(&format!("M{number}")).zip(net.find_place(&format!("RP{number}")));
        let (work, wait) = ids.expect("a cell's net has these for each machine");
        (run.utilisation(work).mean(), run.mean_tokens(wait).mean() * cycle_time)
    };
    let machines: Vec<_> = (1..=schedule.cell().machines().len()).map(machine).collect();
    let waiting: f64 = machines.iter().map(|&(_, wait)| wait).sum();
    Performance { cycle_time, robot: 1.0 - waiting / cycle_time, machines }
}
