//! `taktnet optimize`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use serde_json::{Value, json};
use taktnet::cell::{Cell, Oracle, Schedule};
use taktnet::engine::Simulation;
use taktnet::search::{Method, Search, Solution, Status, Swarm};
use taktnet::{Ratio, view};

use super::cell_text::{self, with_unit};
use super::failure::{Done, Failure, refuse, tell};
use super::input::{Input, Job};
use super::interrupt::Watch;
use super::json::{self, Performance};
use super::output::{Files, ViewFlags};
use super::page::{Page, WIDTH, counted, exact, percent, rounded, row};

/// Find the order of a cell's parts with the least cycle time, and prove how good it is
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet optimize parts.xlsx --travel 2 --handling 1.5 --report cell.html
  taktnet optimize parts.csv --policy best
  taktnet optimize parts.csv --method pso")]
pub(super) struct Optimize {
    /// auto, pso (the paper's swarm), anneal or exact
    #[arg(long, default_value_t)]
    method: Method,
    /// Today's order, or @FILE with a name a line; the result is never worse
    #[arg(long, value_name = "A,B,A")]
    start: Option<String>,
    /// Search for this long, in place of the default budget of a few seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// The swarm's iterations; for other methods, a budget in annealing moves
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// The seed of the search
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Threads to use; they change the result only with --time-limit [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    views: ViewFlags,
    /// Write the order, a name a line, as --order @FILE reads it
    #[arg(long, value_name = "FILE")]
    save_order: Option<PathBuf>,
    #[command(flatten)]
    swarm: SwarmFlags,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "The swarm (--method pso)")]
struct SwarmFlags {
    /// The number of particles [default: 50 up to 15 parts, else 100]
    #[arg(long, value_name = "N")]
    particles: Option<usize>,
    /// The pull of a particle's own best position [default: 2]
    #[arg(long, value_name = "X")]
    c1: Option<f32>,
    /// The pull of the swarm's best position [default: 2]
    #[arg(long, value_name = "X")]
    c2: Option<f32>,
    /// The inertia of the first iteration [default: 1.4]
    #[arg(long, value_name = "X")]
    inertia_start: Option<f32>,
    /// The inertia of the last iteration [default: 0.5]
    #[arg(long, value_name = "X")]
    inertia_end: Option<f32>,
    /// The largest step of a key [default: 3]
    #[arg(long, value_name = "X")]
    vmax: Option<f32>,
    /// Keys start between 0 and this [default: 4]
    #[arg(long, value_name = "X")]
    xmax: Option<f32>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds from 0 to 1e9")
}

impl Optimize {
    pub(super) fn run(mut self, json: bool) -> Done {
        let chooses_policy = self.input.take_best_policy();
        if self.method != Method::Pso && self.swarm != SwarmFlags::default() {
            super::failure::warn("the swarm's parameters have no effect without --method pso");
        }
        let mut files = Files::new(self.input.paths(self.start.as_deref()), json);
        let views = self.views.claim(&mut files)?;
        let order_file = files.claim(self.save_order.as_deref())?;
        let given = self.input.load_cell(self.start.as_deref())?;
        if order_file.is_some()
            && given.cell.parts().iter().any(|part| part.name().contains(['\n', '\r']))
        {
            return refuse(
                "a part's name holds a line break, so --save-order cannot write it",
                "use --json",
            );
        }

        let watch = Watch::new();
        let solution = self.search(&given, chooses_policy).run_with(&given.cell, |now| {
            let (best, bound) = (rounded(now.best.to_f64()), rounded(now.bound.to_f64()));
            watch.show(now.share, || {
                format!("best {best}, bound {bound}, gap {}", percent(now.gap()))
            })
        })?;
        drop(watch);

        let before = Oracle::new(&given.cell).score(&given.order)?;
        let original: Option<Cell> = views.report.is_some().then(|| given.cell.clone());
        let cell = given.cell.into_builder().policy(solution.policy().clone()).build()?;
        let job = Job { cell, order: solution.order().clone(), left_out: given.left_out };
        let schedule = job.cell.schedule(&job.order)?;
        if schedule.cycle_time() != solution.cycle_time() {
            let (played, scored) = (schedule.cycle_time(), solution.cycle_time());
            tell(
                "error",
                &format!(
                    "the event engine gives {played} for the order that was scored {scored}; this is a bug"
                ),
            );
            return Err(Failure::Disagreement);
        }

        if let Some(file) = order_file {
            file.write(|out| {
                job.order.names(&job.cell).try_for_each(|name| writeln!(out, "{name}"))
            })?;
        }
        if let Some(file) = views.gantt {
            file.write_text(&view::cell_gantt_svg(&schedule)?)?;
        }
        if let Some((file, original)) = views.report.zip(original) {
            let search = (&original.schedule(&given.order)?, &solution);
            file.write_text(&view::cell_report_html(
                &self.input.title(),
                &schedule,
                Some(search),
            )?)?;
        }
        if let Some(trace) = views.trace {
            trace.write(
                &Simulation::new().run(schedule.net())?,
                schedule.net(),
                Some((&job.cell, &job.order)),
            )?;
        }
        let result = Found {
            job: &job,
            schedule: &schedule,
            solution: &solution,
            before,
            has_start: self.start.is_some(),
        };
        files.print(|| result.json(), |page| result.text(page))?;
        if solution.was_stopped() { Err(Failure::Interrupted) } else { Ok(()) }
    }

    fn search(&self, given: &Job, chooses_policy: bool) -> Search {
        let flags = &self.swarm;
        let mut swarm = Swarm::default();
        swarm = flags.particles.into_iter().fold(swarm, Swarm::particles);
        swarm = flags.c1.into_iter().fold(swarm, Swarm::c1);
        swarm = flags.c2.into_iter().fold(swarm, Swarm::c2);
        swarm = flags.inertia_start.into_iter().fold(swarm, Swarm::inertia_start);
        swarm = flags.inertia_end.into_iter().fold(swarm, Swarm::inertia_end);
        swarm = flags.vmax.into_iter().fold(swarm, Swarm::max_velocity);
        swarm = flags.xmax.into_iter().fold(swarm, Swarm::max_key);
        let mut search = Search::new()
            .method(self.method)
            .seed(self.seed)
            .swarm(swarm)
            .start(given.order.clone());
        search = self.threads.into_iter().fold(search, Search::threads);
        search = self.time_limit.into_iter().fold(search, Search::time_limit);
        search = self.iterations.into_iter().fold(search, Search::iterations);
        if chooses_policy { search.choose_policy() } else { search }
    }
}

struct Found<'a> {
    job: &'a Job,
    schedule: &'a Schedule<'a>,
    solution: &'a Solution,
    /// The cycle time of the starting order.
    before: Ratio,
    has_start: bool,
}

impl Found<'_> {
    fn gain(&self) -> f64 {
        (self.before.to_f64() - self.solution.cycle_time().to_f64()) / self.before.to_f64()
    }

    fn json(&self) -> Value {
        let solution = self.solution;
        let policies = solution.policies().iter().map(|result| {
            json!({
                "policy": result.policy.to_string(),
                "cycle_time": json::ratio(result.cycle_time),
                "lower_bound": json::ratio(result.lower_bound),
            })
        });
        json::merged([
            json::cycle_time(Some(solution.cycle_time())),
            json!({
                "status": solution.status().to_string(),
                "lower_bound": json::ratio(solution.lower_bound()),
                "gap": json::number(solution.gap()),
                "start_cycle_time": json::ratio(self.before),
                "gain": json::number(self.gain()),
                "method": solution.method().to_string(),
                "evaluations": solution.evaluations(),
                "seconds": solution.seconds(),
                "interrupted": solution.was_stopped(),
                "policies": (policies.len() > 0).then(|| policies.collect::<Value>()),
            }),
            Performance::of(self.schedule).json(self.job),
            json::cell(self.job),
        ])
    }

    fn text(&self, page: &mut Page) {
        let (solution, cell) = (self.solution, &self.job.cell);
        cell_text::headline(
            page,
            self.job,
            &exact(solution.cycle_time()),
            solution.cycle_time().to_f64(),
        );
        let start = if self.has_start { "the starting order" } else { "the order as given" };
        let before = with_unit(cell, exact(self.before));
        page.line(&match solution.cycle_time().cmp(&self.before) {
            std::cmp::Ordering::Less => format!(
                "That is {} shorter than {start}, which takes {before}.",
                percent(self.gain())
            ),
            std::cmp::Ordering::Equal => format!("That is the same as {start}."),
            std::cmp::Ordering::Greater => {
                format!("That is longer than {start} with two grippers, which takes {before}.")
            }
        });
        let scope =
            if solution.policies().is_empty() { "" } else { " under any single-gripper policy" };
        page.line(&if solution.status() == Status::Optimal {
            format!("It is optimal: no order does better{scope}.")
        } else {
            let bound = with_unit(cell, exact(solution.lower_bound()));
            format!(
                "It is at most {} above the optimum: no order beats {bound}{scope}.",
                percent(solution.gap())
            )
        });
        page.gap();
        cell_text::order(page, self.job, "--save-order FILE");
        page.gap();
        if !solution.policies().is_empty() {
            self.policies(page);
            page.gap();
        }
        cell_text::utilisation(page, cell, &Performance::of(self.schedule));
        page.gap();
        page.block(&view::timeline(self.schedule, WIDTH));
        page.gap();
        cell_text::basis(page, self.job);
        let how = match solution.method() {
            Method::Pso => format!("pso ({})", Oracle::new(cell).vector_path()),
            method => method.to_string(),
        };
        let stopped = if solution.was_stopped() { ", interrupted" } else { "" };
        page.footnote(&format!(
            "Search: {how}, {} scored in {:.2} s{stopped}.",
            counted(solution.evaluations(), "order"),
            solution.seconds()
        ));
    }

    fn policies(&self, page: &mut Page) {
        const SHOWN: usize = 6;
        let (all, best) = (self.solution.policies(), self.solution.cycle_time());
        let rows = all.iter().take(SHOWN).enumerate().map(|(rank, result)| {
            let verdict = match rank {
                0 => "chosen",
                _ if result.cycle_time == best => "as good",
                _ if result.lower_bound >= best => "ruled out",
                _ => "open",
            };
            row![result.policy, verdict, exact(result.cycle_time), exact(result.lower_bound)]
        });
        page.table(2, [row!["policy", "", "best found", "lower bound"]].into_iter().chain(rows));
        if all.len() > SHOWN {
            page.footnote(&format!(
                "These are the best {SHOWN} of {} policies tried; --json has all.",
                all.len()
            ));
        }
    }
}
