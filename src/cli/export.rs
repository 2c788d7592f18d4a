//! `taktnet export`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use taktnet::{analysis, format, view};

use super::analyze::Timing;
use super::failure::{Done, refuse, warn};
use super::input::{Input, OrderFlag};
use super::output::Files;
use super::target::Target;

/// Write a net, or a cell's net or 0-1 program, in another format
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet export parts.csv --to svg -o net.svg
  taktnet export model.pnml --to ron
  taktnet export parts.csv --to lp -o cell.lp")]
pub(super) struct Export {
    /// The format [default: the output file's ending, or ron]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<Format>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    order: OrderFlag,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// taktnet's own Net(…) file
    Ron,
    /// PNML, with the timing in a tool-specific element
    Pnml,
    /// For Graphviz
    Dot,
    /// A drawing, with the critical circuit marked
    Svg,
    /// The 0-1 program for a cell's best order, in CPLEX LP format
    Lp,
}

impl Export {
    pub(super) fn run(self, json: bool) -> Done {
        let order = self.order.order.as_deref();
        let target =
            Target::claim(self.output.as_deref(), Files::new(self.input.paths(order), json))?;
        let ending =
            self.output.as_deref().and_then(Path::extension).map(|ending| ending.to_string_lossy());
        let format = match (self.to, ending) {
            (Some(format), _) => format,
            (None, None) => Format::Ron,
            (None, Some(ending)) => Format::from_str(&ending, true).or_else(|_| {
                refuse(
                    format!("the ending {ending:?} names no format"),
                    "add --to ron, pnml, dot, svg or lp",
                )
            })?,
        };
        if format == Format::Lp {
            let job = self.input.load_cell(order)?;
            if order.is_some() {
                warn("--order has no effect: the 0-1 program chooses the order");
            }
            let program = format::lp_program(&job.cell).map_err(self.input.blame())?;
            return target.write(Some(&job), |out| out.write_all(program.as_bytes()));
        }
        let (net, job) = self.input.load_net(order)?;
        let drawing =
            || view::net_svg(&net, Timing::of(&net, analysis::class(&net)).circuit.as_ref());
        let svg = (format == Format::Svg)
            .then(drawing)
            .transpose()
            .map_err(self.input.blame())?
            .unwrap_or_default();
        target.write(job.as_ref(), |out| match format {
            Format::Ron => format::write_ron(&net, out),
            Format::Pnml => format::write_pnml(&net, out),
            Format::Dot => format::write_dot(&net, out),
            Format::Svg | Format::Lp => out.write_all(svg.as_bytes()),
        })
    }
}
