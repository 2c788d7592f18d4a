//! `taktnet validate`.

use clap::Args;
use taktnet::command::{self, Validation};

use super::failure::{Done, Failure, conclude, warn_of};
use super::input::Input;
use super::interrupt::watched;
use super::output::Files;
use super::plan::Plan;
use super::values::count;

/// Set every way of computing a cell's cycle time or a net's long run side by side
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet validate parts.csv --random 1000
  taktnet validate net.ron")]
pub(super) struct Validate {
    #[command(flatten)]
    plan: Plan,
    /// Also try this many random orders
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, value_parser = count::<u64>)]
    random: u64,
    /// The seed of the random orders, or of a net's simulation
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    input: Input,
}

impl Validate {
    pub(super) fn run(self, json: bool) -> Done {
        let subject = self.input.load(&self.plan, [])?;
        let validation = Validation::new().random(self.random).seed(self.seed);
        let found = watched(|watch| command::validate(&subject, &validation, watch));
        let found = found.map_err(self.input.blame())?;
        warn_of(&found, subject.warnings().len());
        Files::new([], json).print(&found)?;
        if found.agrees() { conclude(&found) } else { Err(Failure::Disagreement) }
    }
}
