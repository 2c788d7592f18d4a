//! `taktnet reproduce`.

use crate::command::{self, Reproduction};
use clap::Args;

use super::failure::Done;
use super::host::Host;
use super::output::Destination;
use super::reply::{Kind, Reply, TextGoes};

/// Rerun the paper's Tables 2 and 3 on 42 problems drawn by its rules
#[derive(Args)]
#[command(after_help = "Example:\n  taktnet reproduce --csv > tables.csv")]
pub(super) struct Reproduce {
    /// Swarm runs on each problem
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u64).range(2..=100_000))]
    runs: u64,
    /// Leave out the problems with more parts than this
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(5..))]
    max_parts: u64,
    /// Problem K is drawn with this seed plus K
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

impl Reproduce {
    pub(super) fn run(self, host: &dyn Host) -> Done<Reply> {
        let size = Reproduction::new().runs(self.runs).max_parts(self.max_parts).seed(self.seed);
        let tables = command::reproduce(&size, host.watch())?;
        let mut text_goes = TextGoes::ToStdout;
        if self.csv {
            Destination::Stdout.write_text(&tables.to_csv())?;
            text_goes = TextGoes::Nowhere;
        }
        Ok(Reply { text_goes, ..Reply::new(Kind::Reproduced(tables)) })
    }
}
