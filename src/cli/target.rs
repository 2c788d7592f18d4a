//! Where a command whose result is a file puts it.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::failure::{Done, Failure};
use super::output::{Destination, Files, is_stdout};
use super::reply::Reply;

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

    /// Writes the file. With `--json` its reply has the file's name, or else its text, and then
    /// the fields of `details`.
    pub(super) fn write(
        self,
        details: Value,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Done<Reply> {
        let mut text = Vec::new();
        match &self.file {
            Some((file, _)) => file.write(content)?,
            None if self.files.wants_json() => {
                content(&mut text).map_err(|error| Failure::Write("the text".into(), error))?
            }
            None => Destination::Stdout.write(content)?,
        }
        if !self.files.wants_json() {
            return Ok(Reply::of_file(Value::Null));
        }
        let mut result = match &self.file {
            Some((_, name)) => json!({ "file": name }),
            None => json!({ "text": String::from_utf8_lossy(&text) }),
        };
        details
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(name, value)| result[name] = value.clone());
        Ok(Reply::of_file(result))
    }
}
