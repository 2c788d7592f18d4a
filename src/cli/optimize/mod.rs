//! `taktnet optimize`.

mod found;
mod swarm;

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use taktnet::cell::{Oracle, Schedule};
use taktnet::engine::Simulation;
use taktnet::search::{Method, Search, Solution};

use self::found::Found;
use self::swarm::SwarmFlags;
use super::failure::{Done, Failure, refuse, tell, warn};
use super::input::{Input, Job};
use super::interrupt::Watch;
use super::numbers::{percent, rounded};
use super::output::Files;
use super::values::{count, positive, seconds};
use super::views::ViewFlags;

/// Find the best order of a cell's parts, and prove how good it is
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
    #[arg(long, alias = "order", value_name = "A,B,A")]
    start: Option<String>,
    /// Search for this long, in place of the default budget of a few seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// The swarm's iterations; for other methods, a budget in annealing moves
    #[arg(long, value_name = "N", value_parser = count::<u64>)]
    iterations: Option<u64>,
    /// The seed of the search
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Threads to use; they change the result only with --time-limit [default: all cores]
    #[arg(long, value_name = "N", value_parser = positive::<usize>)]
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

impl Optimize {
    pub(super) fn run(mut self, json: bool) -> Done {
        let chooses_policy = self.input.take_best_policy();
        if self.method != Method::Pso && self.swarm != SwarmFlags::default() {
            warn("the swarm's parameters have no effect without --method pso");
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

        let solution = self.solve(&given, chooses_policy)?;
        let before = match solution.history().first() {
            // A choice of policy need not start from the cell's own.
            Some(start) if !chooses_policy => start.best,
            _ => Oracle::new(&given.cell).score(&given.order)?,
        };
        let original = views.has_report().then(|| given.cell.clone());
        let mut job = Job { order: solution.order().clone(), ..given };
        if job.cell.policy() != solution.policy() {
            job.cell = job.cell.into_builder().policy(solution.policy().clone()).build()?;
        }
        let schedule = job.cell.schedule(&job.order).map_err(self.input.blame())?;
        confirm(&schedule, &solution)?;

        let write_files = || {
            let start = original.as_ref().map(|cell| cell.schedule(&given.order)).transpose()?;
            views.draw_cell(&self.input.title(), &schedule, start.as_ref().zip(Some(&solution)))?;
            if let Some(file) = order_file {
                file.write(|out| {
                    job.order.names(&job.cell).try_for_each(|name| writeln!(out, "{name}"))
                })?;
            }
            let Some(trace) = &views.trace else { return Ok(()) };
            let run = Simulation::new().run(schedule.net())?;
            trace.write(&run, schedule.net(), Some((&job.cell, &job.order)), false)
        };
        let written = write_files();
        // A full disk should not cost the result of a long search.
        if !matches!(written, Err(Failure::Input(_))) {
            let has_start = self.start.is_some();
            let found =
                Found { job: &job, schedule: &schedule, solution: &solution, before, has_start };
            files.print(|| found.json(), |page| found.text(page))?;
        }
        written?;
        if solution.was_stopped() { Err(Failure::Interrupted) } else { Ok(()) }
    }

    fn solve(&self, given: &Job, chooses_policy: bool) -> Done<Solution> {
        let mut search = Search::new()
            .method(self.method)
            .seed(self.seed)
            .swarm(self.swarm.swarm())
            .start(given.order.clone());
        search = self.threads.into_iter().fold(search, Search::threads);
        search = self.time_limit.into_iter().fold(search, Search::time_limit);
        search = self.iterations.into_iter().fold(search, Search::iterations);
        if chooses_policy {
            search = search.choose_policy();
        }
        let watch = Watch::new();
        Ok(search.run_with(&given.cell, |now| {
            watch.show(now.share, || {
                let (best, bound) = (rounded(now.best.to_f64()), rounded(now.bound.to_f64()));
                format!("best {best}, bound {bound}, gap {}", percent(now.gap()))
            })
        })?)
    }
}

/// Holds the search's score to what the event engine played.
fn confirm(schedule: &Schedule, solution: &Solution) -> Done {
    let (played, scored) = (schedule.cycle_time(), solution.cycle_time());
    if played == scored {
        return Ok(());
    }
    tell(
        "error",
        &format!("the engine gives {played} for an order scored {scored}; this is a bug"),
    );
    Err(Failure::Disagreement)
}
