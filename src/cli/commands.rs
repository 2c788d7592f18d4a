//! The list of commands.

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};
use serde_json::Value;

use super::failure::Done;
use super::host::Host;
use super::output::Destination;
use super::reply::Reply;
use super::{advise, analyze, export, generate, optimize, reproduce, simulate, validate};

/// An exact, fast timed Petri-net simulator, and a scheduler for robotic cells.
#[derive(Parser)]
#[command(
    version,
    args_override_self = true,
    after_help = "\
A cell is a part table (CSV, TSV, text, a workbook, a flow-shop benchmark) or a
Cell(…) file. A net is a Net(…) file, PNML, TimedPetriNetEditor's .json or .teg,
or a DIMACS arc list. The plainest part table is:

  part,quantity,lathe,mill,washer
  housing,2,40,55,70

Example:
  taktnet generate --parts 12 | taktnet optimize -"
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print the result as one JSON object
    #[arg(long, global = true, display_order = 900)]
    pub(super) json: bool,
}

#[derive(Subcommand)]
enum Command {
    Optimize(optimize::Optimize),
    Advise(advise::Advise),
    Simulate(simulate::Simulate),
    Analyze(analyze::Analyze),
    Validate(validate::Validate),
    Export(export::Export),
    Generate(generate::Generate),
    Reproduce(reproduce::Reproduce),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  taktnet completions bash > ~/.local/share/bash-completion/completions/taktnet"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Arguments {
    /// Parses `words`, the first of which is the program's name.
    pub(super) fn of(
        words: impl IntoIterator<Item = impl Into<std::ffi::OsString> + Clone>,
    ) -> Result<(Self, ArgMatches), clap::Error> {
        let matches = Self::command().try_get_matches_from(words)?;
        Ok((Self::from_arg_matches(&matches)?, matches))
    }

    /// `matches` are those that it was parsed from.
    pub(super) fn run(self, matches: &ArgMatches, host: &dyn Host) -> Done<Reply> {
        match self.command {
            Command::Optimize(command) => command.run(host),
            Command::Advise(command) => {
                command.run(host, matches.subcommand().map_or(matches, |(_, own)| own))
            }
            Command::Simulate(command) => command.run(host),
            Command::Analyze(command) => command.run(host),
            Command::Validate(command) => command.run(host),
            Command::Export(command) => command.run(host),
            Command::Generate(command) => command.run(host),
            Command::Reproduce(command) => command.run(host),
            Command::Completions { shell } => completions(shell),
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Done<Reply> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "taktnet", &mut script);
    Destination::Stdout.write(|out| out.write_all(&script))?;
    Ok(Reply::of_file(Value::Null))
}
