//! Where results go. A file is checked before the work starts, and written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use taktnet::cell::{Cell, Order};
use taktnet::engine::Report;
use taktnet::format::{TraceFormat, write_trace};
use taktnet::net::Net;
use tempfile::NamedTempFile;

use super::failure::{Done, Failure, refuse};
use super::interrupt;
use super::page::Page;

pub(super) enum Destination {
    Stdout,
    /// Something that cannot be replaced, such as a named pipe.
    Device(PathBuf),
    File(PathBuf),
}

/// The files that one command reads and writes.
pub(super) struct Files {
    taken: Vec<PathBuf>,
    stdout_is_taken: bool,
    json: bool,
}

impl Files {
    pub(super) fn new<'a>(inputs: impl IntoIterator<Item = &'a Path>, json: bool) -> Self {
        let real = |path: &Path| {
            fs::canonicalize(if path == "-" { Path::new("/dev/stdin") } else { path }).ok()
        };
        Self { taken: inputs.into_iter().filter_map(real).collect(), stdout_is_taken: false, json }
    }

    /// Checks that `path` can be written, and is no other input or output.
    pub(super) fn claim(&mut self, path: Option<&Path>) -> Done<Option<Destination>> {
        let Some(path) = path else { return Ok(None) };
        let refuse = |cause: String| {
            refuse(format!("cannot write {}: {cause}", path.display()), "name another file")
        };
        if path == "-" {
            if std::mem::replace(&mut self.stdout_is_taken, true) || self.json {
                return refuse("standard output already holds another result".into());
            }
            return Ok(Some(Destination::Stdout));
        }
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return refuse("it is a folder".into()),
            Ok(found) if !found.is_file() => return Ok(Some(Destination::Device(path.into()))),
            Ok(found) if found.permissions().readonly() => return refuse("it is read-only".into()),
            _ => {}
        }
        match resolve(path).and_then(|real| draft(&real).map(|_| real)) {
            Ok(real) if self.taken.contains(&real) => {
                refuse("it is an input, or another output".into())
            }
            Ok(real) => {
                self.taken.push(real.clone());
                Ok(Some(Destination::File(real)))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                refuse("its folder does not exist".into())
            }
            Err(error) => refuse(error.kind().to_string()),
        }
    }

    /// Prints the command's result, as JSON or as text. Text gives way if a file took its place.
    pub(super) fn print(
        &self,
        json: impl FnOnce() -> serde_json::Value,
        text: impl FnOnce(&mut Page),
    ) -> Done {
        if self.json {
            return Destination::Stdout.write(|out| writeln!(out, "{:#}", json()));
        }
        let mut page = Page::new(!self.stdout_is_taken);
        text(&mut page);
        if self.stdout_is_taken {
            return io::stderr()
                .write_all(page.text().as_bytes())
                .map_err(|error| Failure::Write("standard error".into(), error));
        }
        Destination::Stdout.write_text(page.text())
    }
}

/// The path with its links followed, whether or not the file exists yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|error| {
        let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        Ok(fs::canonicalize(folder)?.join(path.file_name().ok_or(error)?))
    })
}

/// An empty file beside `path`, which is removed unless it is persisted.
fn draft(path: &Path) -> io::Result<NamedTempFile> {
    // Created the plain way, so that it gets the user's usual permissions.
    let folder = path.parent().unwrap_or(Path::new("."));
    tempfile::Builder::new().prefix(".taktnet-").make_in(folder, |draft| File::create_new(draft))
}

impl Destination {
    pub(super) fn write_text(&self, text: &str) -> Done {
        self.write(|out| out.write_all(text.as_bytes()))
    }

    pub(super) fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Done {
        let fill = |sink: &mut dyn Write| {
            let mut buffered = BufWriter::with_capacity(1 << 16, sink);
            content(&mut buffered).and_then(|()| buffered.flush())
        };
        let (written, name) = match self {
            Self::Stdout => (fill(&mut io::stdout().lock()), "standard output".into()),
            Self::Device(path) => (
                File::create(path).and_then(|mut device| fill(&mut device)),
                path.display().to_string(),
            ),
            Self::File(path) => (replace(path, fill), path.display().to_string()),
        };
        written.map_err(|error| Failure::Write(name, error))
    }
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut draft = draft(path)?;
    interrupt::set_unfinished(Some(draft.path().into()));
    fill(draft.as_file_mut())?;
    if let Ok(old) = fs::metadata(path) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    interrupt::set_unfinished(None);
    Ok(())
}

/// The files that show a run.
#[derive(Args)]
#[command(next_help_heading = "Output files")]
pub(super) struct ViewFlags {
    /// Draw one period as a Gantt chart
    #[arg(long, value_name = "FILE.svg")]
    gantt: Option<PathBuf>,
    /// Write a report that works offline, with the chart and the net's tokens moving
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Write every firing: JSON Lines if the name ends in .jsonl, .ndjson or .json, else CSV
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
}

pub(super) struct Views {
    pub(super) gantt: Option<Destination>,
    pub(super) report: Option<Destination>,
    pub(super) trace: Option<Trace>,
}

pub(super) struct Trace(Destination, TraceFormat);

impl ViewFlags {
    pub(super) fn claim(&self, files: &mut Files) -> Done<Views> {
        let ending = self.trace.as_deref().and_then(Path::extension).unwrap_or_default();
        let is_json =
            ["jsonl", "ndjson", "json"].iter().any(|json| ending.eq_ignore_ascii_case(json));
        let format = if is_json { TraceFormat::JsonLines } else { TraceFormat::Csv };
        Ok(Views {
            gantt: files.claim(self.gantt.as_deref())?,
            report: files.claim(self.report.as_deref())?,
            trace: files
                .claim(self.trace.as_deref())?
                .map(|destination| Trace(destination, format)),
        })
    }
}

impl Trace {
    pub(super) fn write(&self, run: &Report, net: &Net, cell: Option<(&Cell, &Order)>) -> Done {
        self.0.write(|out| write_trace(run.trace(net), net, cell, self.1, out))
    }
}
