//! The input file, and the flags that say how to read it or that override it.

use std::path::{Path, PathBuf};

use crate::command::Subject;
use crate::format::{self, Document, ReadOptions};
use crate::{Error, Time};
use clap::Args;

use super::cell_flags::CellFlags;
use super::failure::{Done, refuse};
use super::host::Host;
use super::plan::Plan;
use super::source::name_of;
use super::values::{Measured, named, number};

#[derive(Args)]
pub(super) struct Input {
    /// The cell or the net, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    pub(super) cell: CellFlags,

    /// The table's columns that are machines, in the order that parts visit them
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', help_heading = "Reading the file")]
    machines: Option<Vec<String>>,
    /// The table's column of quantities
    #[arg(long, value_name = "COLUMN", help_heading = "Reading the file")]
    quantity: Option<String>,
    /// A blank time means that the part skips that machine
    #[arg(long, help_heading = "Reading the file")]
    blank_skips: bool,
    /// The table has a row for each machine and a column for each part
    #[arg(long, help_heading = "Reading the file")]
    machines_as_rows: bool,
    /// The table's decimal mark, . or ,
    #[arg(long, value_name = "MARK", help_heading = "Reading the file")]
    decimal: Option<char>,
    /// The workbook's sheet
    #[arg(long, value_name = "NAME", help_heading = "Reading the file")]
    sheet: Option<String>,
    /// Which of the file's problems or nets [default: 1]
    #[arg(long, value_name = "K", help_heading = "Reading the file")]
    instance: Option<usize>,
    /// The delay of each transition that a net file gives no timing
    #[arg(
        long,
        value_name = "TIME",
        allow_negative_numbers = true,
        help_heading = "Reading the file"
    )]
    default_delay: Option<Time>,
    /// A value for a parameter or constant of a GreatSPN or PIPE net; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = named(number), help_heading = "Reading the file")]
    set: Vec<(String, f64)>,
}

impl Input {
    /// The file's name, as messages and reports give it.
    pub(super) fn name(&self) -> String {
        name_of(&self.file)
    }

    /// The file's name without its folder, which a report's readers need not see.
    pub(super) fn title(&self) -> String {
        name_of(self.file.file_name().map_or(&self.file, Path::new))
    }

    /// Names the file in an error that its content is the cause of.
    pub(super) fn blame(&self) -> impl Fn(Error) -> Error {
        |error| error.in_file(self.name())
    }

    /// The files that are read.
    pub(super) fn paths<'a>(&'a self, plan: &'a Plan) -> impl Iterator<Item = &'a Path> {
        [self.file.as_path()]
            .into_iter()
            .chain(self.cell.files().map(|(path, _)| path))
            .chain(plan.paths())
    }

    /// Reads the file, applies the flags and gives the warnings. `times` are those of other flags.
    pub(super) fn load(
        &self,
        host: &dyn Host,
        plan: &Plan,
        times: impl IntoIterator<Item = Measured>,
    ) -> Done<Subject> {
        if self.paths(plan).filter(|&path| path == "-").count() > 1 {
            return refuse(
                format!(
                    "standard input cannot hold both the cell and {}",
                    plan.given().unwrap_or("another file")
                ),
                "put one of them in a file",
            );
        }
        if plan.program.is_some() && self.cell.fixes_policy() {
            return refuse(
                "a program fixes every move, so it takes no `policy`",
                "leave one of them out",
            );
        }
        let mut subject = Subject::from(self.read(host)?);
        let read = subject.warnings().len();
        if let Some(flag) =
            self.cell.first_given().or(plan.given()).filter(|_| subject.cell().is_none())
        {
            return refuse(
                format!("{flag} is for a cell, but {} is a net", self.name()),
                "leave it out",
            );
        }
        if self.cell.times().chain(times).any(|time| time.has_unit) {
            subject = in_seconds(subject)?;
        }
        subject = plan.apply(host, self.cell.apply(subject)?)?;
        subject.warnings()[read..].iter().for_each(|warning| host.warn(warning));
        Ok(subject)
    }

    /// The same for a command that needs a cell.
    pub(super) fn load_cell(
        &self,
        host: &dyn Host,
        plan: &Plan,
        times: impl IntoIterator<Item = Measured>,
    ) -> Done<Subject> {
        let subject = self.load(host, plan, times)?;
        if subject.cell().is_none() {
            let cause = format!("{} is a net, and this needs a cell", self.name());
            return refuse(cause, "give a part table or a Cell(…) file");
        }
        Ok(subject)
    }

    /// Reads the file and those that add to it, and gives the warnings about each.
    fn read(&self, host: &dyn Host) -> Done<Document> {
        let options = self.options();
        let warn_of = |path: &Path, warnings: &[String]| {
            warnings.iter().for_each(|warning| host.warn(&format!("{}: {warning}", name_of(path))));
        };
        let mut document = format::read(&host.read(&self.file)?, &options).map_err(self.blame())?;
        warn_of(&self.file, document.warnings());
        for (path, read) in self.cell.files() {
            let given = document.warnings().len();
            document = read(&host.read(path)?, document, &options)
                .map_err(|error| error.in_file(name_of(path)))?;
            warn_of(path, &document.warnings()[given..]);
        }
        Ok(document)
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options = self
            .machines
            .iter()
            .fold(options, |options, names| options.machines(names.iter().map(|name| name.trim())));
        options = self.quantity.iter().fold(options, ReadOptions::quantity);
        options = if self.blank_skips { options.blank_skips() } else { options };
        options = self.sheet.iter().fold(options, ReadOptions::sheet);
        options = self.instance.into_iter().fold(options, ReadOptions::instance);
        options = self.decimal.into_iter().fold(options, ReadOptions::decimal);
        options = self.set.iter().fold(options, |options, (name, value)| options.set(name, *value));
        options = self.default_delay.into_iter().fold(options, ReadOptions::default_delay);
        if self.machines_as_rows { options.machines_as_rows() } else { options }
    }
}

/// A flag's time has a unit, so the file's times must have one too.
fn in_seconds(subject: Subject) -> Done<Subject> {
    let doubt =
        "a flag's time has a unit and the file's times have none, so they are taken as seconds";
    Ok(match subject.cell() {
        Some(cell) if cell.in_seconds() => subject,
        Some(cell) => {
            let cell = cell.clone().into_builder().in_seconds(true).build()?;
            subject.with_cell(cell)?.with_warning(doubt)
        }
        None => subject.with_warning(doubt),
    })
}

/// Leaves the flags that only a net takes out of the help of a command that needs a cell.
pub(super) fn hide_if_for_nets(flag: clap::Arg) -> clap::Arg {
    let is_for_nets = ["default_delay", "set"].contains(&flag.get_id().as_str());
    flag.hide(is_for_nets)
}
