//! The commands, a file each, and what they share.

mod advise;
mod analyze;
mod cell_flags;
mod demand;
mod export;
mod failure;
mod flags;
mod generate;
mod input;
mod interrupt;
mod optimize;
mod output;
mod plan;
mod reproduce;
mod simulate;
mod source;
mod target;
mod validate;
mod values;
mod views;
mod what_if;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use failure::{Done, Failure};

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
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print the result as one JSON object
    #[arg(long, global = true, display_order = 900)]
    json: bool,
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

pub(crate) fn main() -> ExitCode {
    let parsed = Arguments::command().try_get_matches();
    let parsed = parsed.and_then(|matches| Ok((Arguments::from_arg_matches(&matches)?, matches)));
    let (Arguments { command, json }, matches) = match parsed {
        Ok(parsed) => parsed,
        Err(usage) if usage.use_stderr() => usage.exit(),
        // Help and the version are results, and writing them can fail as any other.
        Err(help) => {
            let printed =
                help.print().map_err(|error| Failure::Write("standard output".into(), error));
            return failure::exit_code(printed);
        }
    };
    interrupt::install();
    flags::learn(&Arguments::command());
    failure::exit_code(match command {
        Command::Optimize(command) => command.run(json),
        Command::Advise(command) => {
            command.run(json, matches.subcommand().map_or(&matches, |(_, own)| own))
        }
        Command::Simulate(command) => command.run(json),
        Command::Analyze(command) => command.run(json),
        Command::Validate(command) => command.run(json),
        Command::Export(command) => command.run(json),
        Command::Generate(command) => command.run(json),
        Command::Reproduce(command) => command.run(json),
        Command::Completions { shell } => completions(shell),
    })
}

fn completions(shell: clap_complete::Shell) -> Done {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "taktnet", &mut script);
    output::Destination::Stdout.write(|out| out.write_all(&script))
}
