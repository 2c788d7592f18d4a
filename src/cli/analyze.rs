//! `taktnet analyze`.

use clap::Args;
use taktnet::command::{self, Analysis};

use super::failure::{Done, conclude, warn_of};
use super::input::Input;
use super::interrupt::watched;
use super::output::Files;
use super::plan::Plan;
use super::values::positive;

/// Find what limits a cell or a net, with no simulation
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet analyze parts.csv --order housing,shaft,cover
  taktnet analyze model.pnml --reach")]
pub(super) struct Analyze {
    #[command(flatten)]
    plan: Plan,
    /// Also explore the untimed markings, with priorities ignored
    #[arg(long)]
    reach: bool,
    /// The most markings to explore
    #[arg(long, value_name = "N", default_value = "5000000", value_parser = positive::<usize>, requires = "reach")]
    max_markings: usize,
    #[command(flatten)]
    input: Input,
}

impl Analyze {
    pub(super) fn run(self, json: bool) -> Done {
        let subject = self.input.load(&self.plan, [])?;
        let mut analysis = Analysis::new().max_markings(self.max_markings);
        if self.reach {
            analysis = analysis.reach();
        }
        let found = watched(|watch| command::analyze(&subject, &analysis, watch));
        let found = found.map_err(self.input.blame())?;
        warn_of(&found, subject.warnings().len());
        Files::new([], json).print(&found)?;
        conclude(&found)
    }
}
