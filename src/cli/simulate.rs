//! `taktnet simulate`.

use crate::command;
use crate::engine::Simulation;
use clap::Args;

use super::demand::DemandFlags;
use super::failure::Done;
use super::host::Host;
use super::input::Input;
use super::output::Files;
use super::plan::Plan;
use super::reply::{Kind, Reply};
use super::values::{Measured, percentage, positive, time};
use super::views::ViewFlags;

/// Play a cell or a net to its steady state, or to a horizon
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet simulate parts.csv --order housing,shaft,cover --gantt cycle.svg
  taktnet simulate cell.ron --program today.csv --path robot.svg
  taktnet simulate parts.csv --vary 10
  taktnet simulate net.ron --until 1000 --trace firings.csv")]
pub(super) struct Simulate {
    #[command(flatten)]
    plan: Plan,
    /// Start every firing before this time, and look for no steady state
    #[arg(long, value_name = "TIME", value_parser = time, allow_negative_numbers = true)]
    until: Option<Measured>,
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
    /// Independent runs, for the confidence intervals [default: 10, or up to 1000 if they stop early]
    #[arg(long, value_name = "N", value_parser = positive::<u64>, help_heading = "Random times")]
    replications: Option<u64>,
    /// Leave this much of each run out of the averages [default: a tenth of a random run]
    #[arg(long, value_name = "TIME", value_parser = time, allow_negative_numbers = true, help_heading = "Random times")]
    warm_up: Option<Measured>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    demand: DemandFlags,
    #[command(flatten)]
    views: ViewFlags,
}

impl Simulate {
    pub(super) fn run(self, host: &dyn Host) -> Done<Reply> {
        let mut files = Files::new(self.input.paths(&self.plan), host);
        let views = self.views.claim(&mut files)?;
        let times = self.until.into_iter().chain(self.warm_up).chain(self.demand.times());
        let subject = self.demand.apply(host, self.input.load(host, &self.plan, times)?)?;
        let run = command::simulate(&subject, &self.simulation().halted_by(host.halt()))
            .map_err(self.input.blame())?;
        host.warn_of(&run, subject.warnings().len());
        if run.report().is_some() {
            if self.vary.is_some() && views.has_pictures() {
                host.warn("the charts and the report show the cell without variation");
            }
            views.draw(&self.input.title(), &run)?;
            views.trace.map_or(Ok(()), |trace| trace.write(host, &run))?;
        } else if views.has_pictures() || views.trace.is_some() {
            host.warn("no timing keeps the limits, so no file is written");
        }
        Reply::new(Kind::Simulated(run)).beside(&files, Ok(()))
    }

    fn simulation(&self) -> Simulation {
        let mut simulation = Simulation::new().seed(self.seed);
        simulation = self.until.iter().fold(simulation, |simulation, it| simulation.until(it.time));
        simulation =
            self.warm_up.iter().fold(simulation, |simulation, it| simulation.warm_up(it.time));
        simulation = self.max_firings.into_iter().fold(simulation, Simulation::max_firings);
        simulation = self.replications.into_iter().fold(simulation, Simulation::replications);
        self.vary.into_iter().fold(simulation, Simulation::vary)
    }
}
