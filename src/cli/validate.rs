//! `taktnet validate`.

use crate::command::{self, Validation};
use clap::Args;

use super::failure::Done;
use super::host::Host;
use super::input::Input;
use super::plan::Plan;
use super::reply::{Kind, Reply};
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
    pub(super) fn run(self, host: &dyn Host) -> Done<Reply> {
        let subject = self.input.load(host, &self.plan, [])?;
        let validation = Validation::new().random(self.random).seed(self.seed);
        let found = command::validate(&subject, &validation, host.watch());
        let found = found.map_err(self.input.blame())?;
        host.warn_of(&found, subject.warnings().len());
        Ok(Reply::new(Kind::Validated(found.into())))
    }
}
