//! Where a command whose result is a file puts it.

use std::io::{self, Write};
use std::path::Path;

use serde_json::json;

use super::failure::{Done, Failure, tell};
use super::input::Job;
use super::output::{Destination, Files, is_stdout};
use super::{cell_text, json};

pub(super) struct Target {
    file: Option<(Destination, String)>,
    files: Files,
}

impl Target {
    pub(super) fn claim(path: Option<&Path>, mut files: Files) -> Done<Self> {
        let path = path.filter(|path| !is_stdout(path));
        let file = files.claim(path)?.zip(path.map(|path| path.display().to_string()));
        Ok(Self { file, files })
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
            None if self.files.wants_json() => {
                content(&mut text).map_err(|error| Failure::Write("the text".into(), error))?
            }
            None => Destination::Stdout.write(content)?,
        }
        if let Some(job) = job.filter(|_| !self.files.wants_json()) {
            cell_text::basis(job).iter().for_each(|line| tell("note", line));
        }
        let own = || match &self.file {
            Some((_, name)) => json!({ "file": name }),
            None => json!({ "text": String::from_utf8_lossy(&text) }),
        };
        self.files.print(|| json::merged([own(), job.map(json::cell).unwrap_or_default()]), |_| {})
    }
}
