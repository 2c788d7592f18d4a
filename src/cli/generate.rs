//! `taktnet generate`.

use std::path::PathBuf;

use crate::cell::Cell;
use crate::format::write_table;
use clap::Args;

use super::failure::Done;
use super::host::Host;
use super::output::{Files, check_ending};
use super::reply::Reply;
use super::target::Target;
use super::values::positive;

/// Write a part table by the paper's rules: whole times, 10 to 100
#[derive(Args)]
#[command(
    after_help = "Example:\n  taktnet generate --parts 50 --condition bca --seed 7 -o parts.csv"
)]
pub(super) struct Generate {
    /// The number of parts
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = positive::<usize>)]
    parts: usize,
    /// The number of machines
    #[arg(long, value_name = "M", default_value_t = 3, value_parser = positive::<usize>)]
    machines: usize,
    /// free, or the machines' letters from the longest time down: bca means b ≥ c ≥ a
    #[arg(long, default_value = "free")]
    condition: String,
    /// The seed of the draw
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Generate {
    pub(super) fn run(self, host: &dyn Host) -> Done<Reply> {
        self.output.as_deref().map_or(Ok(()), |path| check_ending(path, "csv"))?;
        let target = Target::claim(self.output.as_deref(), Files::new([], host))?;
        let cell = Cell::generate(self.parts, self.machines, &self.condition, self.seed)?;
        target.write(serde_json::Value::Null, |out| write_table(&cell, out))
    }
}
