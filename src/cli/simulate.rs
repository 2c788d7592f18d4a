//! `taktnet simulate`.

use clap::Args;
use serde_json::{Value, json};
use taktnet::cell::Schedule;
use taktnet::engine::{Estimate, Outcome, Report, Simulation};
use taktnet::net::Net;
use taktnet::{Time, view};

use super::cell_text::{self, with_unit};
use super::failure::{Done, refuse, warn};
use super::input::{Input, Job, OrderFlag, Subject};
use super::json::{self, Performance};
use super::output::{Files, ViewFlags, Views};
use super::page::{Page, WIDTH, exact, percent, rounded};
use super::run_text;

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
    #[arg(long, value_name = "N", value_parser = whole_number)]
    max_firings: Option<u64>,
    /// Draw each of a cell's processing times evenly within ± this much
    #[arg(
        long,
        value_name = "PERCENT",
        allow_negative_numbers = true,
        help_heading = "Random times"
    )]
    vary: Option<f64>,
    /// The seed of the random draws
    #[arg(long, default_value_t = 0, help_heading = "Random times")]
    seed: u64,
    /// Independent runs, for the confidence intervals [default: 10]
    #[arg(long, value_name = "N", help_heading = "Random times")]
    replications: Option<u64>,
    /// Leave this much of each run out of the averages [default: a tenth of a random run]
    #[arg(long, value_name = "TIME", help_heading = "Random times")]
    warm_up: Option<Time>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    views: ViewFlags,
}

/// A count, which may be written as `1e9`.
pub(super) fn whole_number(text: &str) -> Result<u64, &'static str> {
    let units = text.parse::<Time>().ok().map(|time| taktnet::Ratio::from(time).fraction());
    units
        .filter(|&(_, per)| per == 1)
        .and_then(|(whole, _)| whole.try_into().ok())
        .ok_or("give a whole number")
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
        let run = simulation.run(net).map_err(|error| error.in_file(self.input.name()))?;
        if let Outcome::Limit { stop, .. } = run.outcome() {
            warn(&run_text::limit_advice(*stop));
        }
        Ok(run)
    }

    fn net(&self, net: &Net, views: Views, files: &Files) -> Done {
        let run = self.play(net)?;
        if let Some(file) = views.gantt {
            file.write_text(&view::net_gantt_svg(net, &run))?;
        }
        if let Some(file) = views.report {
            file.write_text(&view::net_report_html(&self.input.title(), net, &run))?;
        }
        if let Some(trace) = views.trace {
            trace.write(&run, net, None)?;
        }
        files.print(|| run_json(net, &run), |page| run_text::net(page, net, &run))
    }

    fn cell(&self, job: &Job, views: Views, files: &Files) -> Done {
        let schedule = job.cell.schedule(&job.order)?;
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
        if self.vary.is_some() && (views.gantt.is_some() || views.report.is_some()) {
            warn("the chart and the report show the cell without variation");
        }
        if let Some(file) = views.gantt {
            file.write_text(&view::cell_gantt_svg(&schedule)?)?;
        }
        if let Some(file) = views.report {
            file.write_text(&view::cell_report_html(&self.input.title(), &schedule, None)?)?;
        }
        if let Some(trace) = views.trace {
            trace.write(&run, net, Some((&job.cell, &job.order)))?;
        }
        let own = match self.vary {
            None => json::cycle_time(Some(schedule.cycle_time())),
            Some(percent) => {
                json!({ "vary": json::number(percent), "nominal_cycle_time": json::ratio(schedule.cycle_time()) })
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
        let shown = run.mean_cycle_time().map_or_else(|| exact(nominal), run_text::estimate);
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
        page.gap();
        cell_text::order(page, job, "--json");
        page.gap();
        cell_text::utilisation(page, &job.cell, performance);
        page.gap();
        if self.vary.is_none() {
            page.block(&view::timeline(schedule, WIDTH));
            page.gap();
        }
        cell_text::basis(page, job);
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

fn run_json(net: &Net, run: &Report) -> Value {
    let averages = |value: fn(Estimate) -> Value| {
        json!({
            "throughput": json::by_name(net.transitions().map(|(id, t)| (t.name(), value(run.throughput(id))))),
            "utilisation": json::by_name(net.transitions().map(|(id, t)| (t.name(), value(run.utilisation(id))))),
            "mean_tokens": json::by_name(net.places().map(|(id, p)| (p.name(), value(run.mean_tokens(id))))),
        })
    };
    let (outcome, details) = match run.outcome() {
        Outcome::Steady { run_in, period, .. } => (
            "steady",
            json!({ "run_in": run_in.map(json::ratio), "period": period.map(json::ratio) }),
        ),
        Outcome::Deadlock { stuck, .. } => {
            let arcs = stuck.iter().map(|arc| {
                let (transition, place) = (net.transition(arc.transition).name(), net.place(arc.place).name());
                json!({ "transition": transition, "place": place, "tokens": arc.tokens, "weight": arc.weight, "inhibitor": arc.tokens >= arc.weight })
            });
            ("deadlock", json!({ "stuck": arcs.collect::<Value>() }))
        }
        Outcome::Unbounded { growing, .. } => (
            "unbounded",
            json!({ "growing": growing.iter().map(|&id| net.place(id).name()).collect::<Value>() }),
        ),
        Outcome::Horizon => (
            "horizon",
            json!({ "replications": run.replications(), "warm_up": json::ratio(run.warm_up()) }),
        ),
        _ => ("limit", Value::Null),
    };
    let margins = (run.replications() > 1).then(|| {
        let cycle_time = json!({ "cycle_time": run.mean_cycle_time().and_then(|estimate| estimate.margin()) });
        json!({ "margins": json::merged([cycle_time, averages(|estimate| json!(estimate.margin()))]) })
    });
    json::merged([
        json!({ "outcome": outcome }),
        json::cycle_time(run.cycle_time()),
        run.mean_cycle_time()
            .map_or(Value::Null, |estimate| json!({ "cycle_time": estimate.mean() })),
        json!({ "end_time": json::ratio(run.end_time()), "firings": run.firings() }),
        details,
        averages(|estimate| json::number(estimate.mean())),
        json!({ "max_tokens": json::by_name(net.places().map(|(id, place)| (place.name(), run.max_tokens(id).into()))) }),
        margins.unwrap_or_default(),
    ])
}
