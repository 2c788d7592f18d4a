//! `taktnet export`.

use std::path::{Path, PathBuf};

use crate::view::{self, ExportFormat};
use clap::Args;

use super::failure::{Done, refuse};
use super::host::Host;
use super::input::Input;
use super::output::{Files, check_ending};
use super::plan::Plan;
use super::reply::Reply;
use super::target::Target;

/// Write a net, a cell, or a cell's net or 0-1 program, in another format
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet export parts.csv --to svg -o net.svg
  taktnet export model.pnml --to ron
  taktnet export parts.xlsx --to cell -o cell.ron
  taktnet export parts.csv --to lp -o cell.lp")]
pub(super) struct Export {
    /// ron (a Net(…) file), pnml, dot, svg (a drawing), lp (the 0-1 program) or cell (a Cell(…) file) [default: the output file's ending, or ron]
    #[arg(long, value_name = "FORMAT")]
    to: Option<ExportFormat>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    plan: Plan,
    #[command(flatten)]
    input: Input,
}

impl Export {
    pub(super) fn run(self, host: &dyn Host) -> Done<Reply> {
        let output = self.output.as_deref();
        let target = Target::claim(output, Files::new(self.input.paths(&self.plan), host))?;
        let ending = output.and_then(Path::extension).map(|ending| ending.to_string_lossy());
        let format = match (self.to, ending) {
            (Some(format), _) => format,
            (None, None) => ExportFormat::Ron,
            (None, Some(ending)) => ending.parse().or_else(|_| {
                let cause = format!("the ending {ending:?} names no format");
                refuse(cause, "set `to` to ron, pnml, dot, svg, lp or cell")
            })?,
        };
        if let Some(path) = output.filter(|_| format == ExportFormat::Svg) {
            check_ending(path, "svg")?;
        }
        let subject = self.input.load(host, &self.plan, [])?;
        let file = view::export(&subject, format).map_err(self.input.blame())?;
        host.warn_of(&file, subject.warnings().len());
        let reply = target.write(file.details(), |out| file.write(out))?;
        file.notes().iter().for_each(|line| host.note(line));
        Ok(reply)
    }
}
