//! Where results go. A file is checked before the work starts, and written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{self, Path, PathBuf};

use tempfile::NamedTempFile;

use super::failure::{Done, Failure, refuse};
use super::host::Host;
use super::interrupt;

pub(super) enum Destination {
    Stdout,
    /// Something that cannot be replaced, such as a named pipe.
    Device(PathBuf),
    File(PathBuf),
}

/// The files that one command reads and writes.
pub(super) struct Files {
    inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
    stdout_is_taken: bool,
    json: bool,
}

impl Files {
    pub(super) fn new<'a>(inputs: impl IntoIterator<Item = &'a Path>, host: &dyn Host) -> Self {
        let real = |path: &Path| {
            fs::canonicalize(if path == "-" { Path::new("/dev/stdin") } else { path }).ok()
        };
        Self {
            inputs: inputs.into_iter().filter_map(real).collect(),
            outputs: Vec::new(),
            stdout_is_taken: false,
            json: host.wants_json(),
        }
    }

    /// Checks that `path` can be written, and is no other input or output.
    pub(super) fn claim(&mut self, path: Option<&Path>) -> Done<Option<Destination>> {
        let Some(path) = path else { return Ok(None) };
        let refuse = |cause: String| {
            refuse(format!("cannot write {}: {cause}", path.display()), "name another file")
        };
        if is_stdout(path) {
            if std::mem::replace(&mut self.stdout_is_taken, true) || self.json {
                return refuse("standard output already holds another result".into());
            }
            return Ok(Some(Destination::Stdout));
        }
        match fs::metadata(path) {
            _ if path.to_string_lossy().ends_with(path::is_separator) => {
                return refuse("it is a folder".into());
            }
            Ok(found) if found.is_dir() => return refuse("it is a folder".into()),
            Ok(found) if !found.is_file() => return Ok(Some(Destination::Device(path.into()))),
            Ok(found) if found.permissions().readonly() => return refuse("it is read-only".into()),
            _ => {}
        }
        match resolve(path).and_then(|real| draft(&real).map(|_| real)) {
            Ok(real) if self.inputs.contains(&real) => refuse("it is an input".into()),
            Ok(real) if self.outputs.contains(&real) => {
                refuse("it is named for two outputs".into())
            }
            Ok(real) => {
                self.outputs.push(real.clone());
                Ok(Some(Destination::File(real)))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                refuse("its folder does not exist".into())
            }
            Err(error) => refuse(error.kind().to_string()),
        }
    }

    /// The same for a file of one format, whose name must not promise another.
    pub(super) fn claim_as(
        &mut self,
        ending: &str,
        path: Option<&Path>,
    ) -> Done<Option<Destination>> {
        path.map_or(Ok(()), |path| check_ending(path, ending))?;
        self.claim(path)
    }

    pub(super) fn wants_json(&self) -> bool {
        self.json
    }

    /// Whether one of the outputs is standard output.
    pub(super) fn include_stdout(&self) -> bool {
        self.stdout_is_taken
    }
}

pub(super) fn is_stdout(path: &Path) -> bool {
    path == "-" || path == "/dev/stdout"
}

/// Refuses a name that promises a well-known format other than the one that `ending` stands for.
pub(super) fn check_ending(path: &Path, ending: &str) -> Done {
    const KNOWN: [&str; 19] = [
        "png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "eps", "emf", "pdf", "svg",
        "html", "xlsx", "xls", "ods", "docx", "pptx", "csv",
    ];
    let given = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if given == ending || !KNOWN.contains(&given.as_str()) {
        return Ok(());
    }
    refuse(
        format!(
            "cannot write {}: it would hold {}, not {}",
            path.display(),
            ending.to_uppercase(),
            given.to_uppercase()
        ),
        &format!("name it {}", path.with_extension(ending).display()),
    )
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
