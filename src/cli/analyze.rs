//! `taktnet analyze`.

use crate::command::{self, Analysis};
use clap::{ArgGroup, Args};

use super::failure::Done;
use super::host::Host;
use super::input::Input;
use super::plan::Plan;
use super::reply::{Kind, Reply};
use super::values::positive;

/// Find what limits a cell or a net, with no simulation
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet analyze parts.csv --order housing,shaft,cover
  taktnet analyze model.pnml --reach --invariants
  taktnet analyze model.PNPRO --markov --set N=4")]
#[command(group(ArgGroup::new("explores").multiple(true)))]
pub(super) struct Analyze {
    #[command(flatten)]
    plan: Plan,
    /// Also explore the untimed markings: is it bounded, live and reversible?
    #[arg(long, group = "explores")]
    reach: bool,
    /// Also give the minimal place and transition invariants
    #[arg(long)]
    invariants: bool,
    /// Also solve the Markov chain of a net of exponential races and immediate transitions
    #[arg(long, group = "explores")]
    markov: bool,
    /// The most markings to explore
    #[arg(long, value_name = "N", default_value = "5000000", value_parser = positive::<usize>, requires = "explores")]
    max_markings: usize,
    #[command(flatten)]
    input: Input,
}

impl Analyze {
    pub(super) fn run(self, host: &dyn Host) -> Done<Reply> {
        let subject = self.input.load(host, &self.plan, [])?;
        let mut analysis = Analysis::new().max_markings(self.max_markings);
        if self.reach {
            analysis = analysis.reach();
        }
        if self.invariants {
            analysis = analysis.invariants();
        }
        if self.markov {
            analysis = analysis.markov();
        }
        let found = command::analyze(&subject, &analysis, host.watch());
        let found = found.map_err(self.input.blame())?;
        host.warn_of(&found, subject.warnings().len());
        Ok(Reply::new(Kind::Analyzed(found.into())))
    }
}
