//! The bytes of a file, or of standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::{Error, Result, limits};

pub(super) fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

/// The bytes of a file that is within the limit.
pub fn read_file(path: &Path) -> Result<Vec<u8>> {
    let read = File::open(path).and_then(|file| read_all(&file, file.metadata()?.len()));
    read.map_err(|error| unreadable(&error).in_file(path.display().to_string()))
}

pub(super) fn read_stdin() -> Result<Vec<u8>> {
    read_all(io::stdin(), 0).map_err(|error| unreadable(&error).in_file(name_of("-".as_ref())))
}

fn unreadable(error: &io::Error) -> Error {
    Error::new(format!("cannot read it: {error}"))
}

/// The source has at least `size` bytes.
fn read_all(source: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let too_large =
        || io::Error::other(format!("it is larger than the limit of {} bytes", limits::FILE_BYTES));
    if size > limits::FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    let mut source = source.take(limits::FILE_BYTES);
    source.read_to_end(&mut bytes)?;
    if source.limit() == 0 && source.into_inner().read(&mut [0])? > 0 {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}
