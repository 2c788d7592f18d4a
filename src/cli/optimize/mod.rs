//! `taktnet optimize`.

mod swarm;

use std::path::PathBuf;
use std::time::Duration;

use crate::command::{self};
use crate::format::write_program;
use crate::search::{Method, Search};
use clap::Args;

use self::swarm::SwarmFlags;
use super::demand::DemandFlags;
use super::failure::{Done, refuse};
use super::host::Host;
use super::input::{Input, hide_if_for_nets};
use super::output::Files;
use super::plan::Plan;
use super::reply::{Kind, Reply, replay};
use super::values::{Sets, count, positive, seconds, sets};
use super::views::ViewFlags;

/// Find a cell's best order or robot program, and prove how good it is
#[derive(Args)]
#[command(mut_args = hide_if_for_nets)]
#[command(after_help = "Examples:
  taktnet optimize parts.xlsx --travel 2 --handling 1.5 --report cell.html
  taktnet optimize parts.csv --policy best
  taktnet optimize parts.csv --count mill=2 --save-program robot.csv
  taktnet optimize parts.csv --method pso")]
pub(super) struct Optimize {
    /// auto, pso (the paper's swarm), anneal or exact
    #[arg(long, default_value_t)]
    method: Method,
    /// The part sets in one cycle, or best [default: 1, or best with parallel machines]
    #[arg(long, value_name = "K", value_parser = sets)]
    sets: Option<Sets>,
    /// Today's order, or @FILE with a name a line; the result is never worse
    #[arg(long, alias = "order", value_name = "A,B,A")]
    start: Option<String>,
    /// Today's robot program, as CSV; the result is never worse
    #[arg(long, alias = "program", value_name = "FILE", conflicts_with = "start")]
    start_program: Option<PathBuf>,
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
    demand: DemandFlags,
    #[command(flatten)]
    views: ViewFlags,
    /// Write the order, a name a line, as --order @FILE reads it
    #[arg(long, value_name = "FILE")]
    save_order: Option<PathBuf>,
    /// Write the robot's moves with their times, as --program reads them
    #[arg(long, value_name = "FILE.csv")]
    save_program: Option<PathBuf>,
    #[command(flatten)]
    swarm: SwarmFlags,
}

impl Optimize {
    pub(super) fn run(mut self, host: &dyn Host) -> Done<Reply> {
        let chooses_policy = self.input.cell.take_best_policy();
        if self.method != Method::Pso && self.swarm != SwarmFlags::default() {
            host.warn("the swarm's parameters have no effect without `method=pso`");
        }
        let plan = Plan { order: self.start.take(), program: self.start_program.take() };
        let mut files = Files::new(self.input.paths(&plan), host);
        let views = self.views.claim(&mut files)?;
        let order_file = files.claim(self.save_order.as_deref())?;
        let program_file = files.claim_as("csv", self.save_program.as_deref())?;
        let subject =
            self.demand.apply(host, self.input.load_cell(host, &plan, self.demand.times())?)?;
        let mut parts = subject.cell().into_iter().flat_map(|cell| cell.parts());
        if order_file.is_some() && parts.any(|part| part.name().contains(['\n', '\r'])) {
            return refuse(
                "a part's name holds a line break, so `save_order` cannot write it",
                "take the order from the JSON",
            );
        }

        let search = self.search(chooses_policy);
        let found = command::optimize(&subject, &search, host.watch());
        let found = found.map_err(self.input.blame())?;
        host.warn_of(&found, subject.warnings().len());
        let write_files = || {
            views.draw(&self.input.title(), &found)?;
            let schedule = found.schedule();
            if let Some(file) = order_file {
                let mut names = schedule.order().names(schedule.cell());
                file.write(|out| names.try_for_each(|name| writeln!(out, "{name}")))?;
            }
            program_file.map_or(Ok(()), |file| file.write(|out| write_program(&schedule, out)))?;
            views.trace.as_ref().map_or(Ok(()), |file| file.write(host, &replay(&found)?))
        };
        let written = write_files();
        Reply::new(Kind::Optimized(found.into())).beside(&files, written)
    }

    fn search(&self, chooses_policy: bool) -> Search {
        let mut search =
            Search::new().method(self.method).seed(self.seed).swarm(self.swarm.swarm());
        search = self.threads.into_iter().fold(search, Search::threads);
        search = self.time_limit.into_iter().fold(search, Search::time_limit);
        search = self.iterations.into_iter().fold(search, Search::iterations);
        search = match self.sets {
            Some(Sets::Exactly(sets)) => search.sets(sets),
            Some(Sets::Best) => search.choose_sets(),
            None => search,
        };
        search = if self.swarm.tight_bound { search.tight_bound() } else { search };
        if chooses_policy { search.choose_policy() } else { search }
    }
}
