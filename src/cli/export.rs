//! `taktnet export`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use serde_json::json;
use taktnet::{analysis, format, view};

use super::analyze::Timing;
use super::failure::{Done, Failure, refuse, tell, warn};
use super::input::{Input, Job, OrderFlag, Subject};
use super::output::{Destination, Files};
use super::page::Page;
use super::{cell_text, json};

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
            Target::claim(self.output.as_deref(), Files::new(self.input.paths(order), json), json)?;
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
            order
                .iter()
                .for_each(|_| warn("--order has no effect: the 0-1 program chooses the order"));
            let program = format::lp_program(&job.cell)?;
            return target.write(Some(&job), |out| out.write_all(program.as_bytes()));
        }
        let (net, job) = match self.input.load(order)? {
            Subject::Net(net) => (net, None),
            Subject::Cell(job) => (job.cell.net(&job.order)?, Some(job)),
        };
        let drawing =
            || view::net_svg(&net, Timing::of(&net, analysis::class(&net))?.circuit.as_ref());
        let svg = (format == Format::Svg).then(drawing).transpose()?.unwrap_or_default();
        target.write(job.as_ref(), |out| match format {
            Format::Ron => format::write_ron(&net, out),
            Format::Pnml => format::write_pnml(&net, out),
            Format::Dot => format::write_dot(&net, out),
            Format::Svg | Format::Lp => out.write_all(svg.as_bytes()),
        })
    }
}

/// Where a command whose result is a file puts it.
pub(super) struct Target {
    file: Option<(Destination, String)>,
    files: Files,
    json: bool,
}

impl Target {
    pub(super) fn claim(path: Option<&Path>, mut files: Files, json: bool) -> Done<Self> {
        let path = path.filter(|path| *path != "-");
        let file = files.claim(path)?.zip(path.map(|path| path.display().to_string()));
        Ok(Self { file, files, json })
    }

    /// Writes the file. With `--json` it prints the file's name, or else its text, as an object.
    pub(super) fn write(
        self,
        job: Option<&Job>,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Done {
        let mut text = Vec::new();
        match &self.file {
            Some((file, _)) => file.write(content)?,
            None if self.json => {
                content(&mut text).map_err(|error| Failure::Write("the text".into(), error))?
            }
            None => Destination::Stdout.write(content)?,
        }
        if let Some(job) = job.filter(|_| !self.json) {
            let mut page = Page::new(false);
            cell_text::basis(&mut page, job);
            tell("note", page.text());
        }
        let own = || match &self.file {
            Some((_, name)) => json!({ "file": name }),
            None => json!({ "text": String::from_utf8_lossy(&text) }),
        };
        self.files.print(|| json::merged([own(), job.map(json::cell).unwrap_or_default()]), |_| {})
    }
}
