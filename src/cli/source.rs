//! The bytes of a file, or of standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use taktnet::{Error, limits};

use super::failure::tell;

pub(super) fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let too_large =
        || io::Error::other(format!("it is larger than the limit of {} bytes", limits::FILE_BYTES));
    let read = || {
        let (source, size): (Box<dyn Read>, u64) = if path == "-" {
            if io::stdin().is_terminal() {
                tell("note", "reading from the terminal; Ctrl-D on an empty line ends the input");
            }
            (Box::new(io::stdin()), 0)
        } else {
            let file = File::open(path)?;
            let size = file.metadata()?.len();
            (Box::new(file), size)
        };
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
    };
    read().map_err(|error| Error::new(format!("cannot read it: {error}")).in_file(name_of(path)))
}
