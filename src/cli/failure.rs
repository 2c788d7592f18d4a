//! How a command can end without a result.

use std::io;

use crate::Error;

pub(super) enum Failure {
    /// Bad input or usage.
    Input(Error),
    /// What could not be written, and why.
    Write(String, io::Error),
}

pub(super) type Done<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

/// Refuses the input or the usage, with advice.
pub(super) fn refuse<T>(cause: impl Into<String>, help: &str) -> Done<T> {
    Err(Error::new(cause).with_help(help).into())
}
