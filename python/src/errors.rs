//! The library's errors as Python's exceptions.

use std::io;

use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};
use taktnet::cli::CallError;
use taktnet::{Error, ErrorKind};

pyo3::create_exception!(
    taktnet,
    InputError,
    PyValueError,
    "A file, a table, an option or an order is wrong or ambiguous, or is past a limit."
);

pub(crate) fn refusal(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::Disagreement => PyRuntimeError::new_err(error.to_string()),
        _ => InputError::new_err(error.to_string()),
    }
}

pub(crate) fn failure(error: CallError) -> PyErr {
    match error {
        CallError::UnknownOption(cause) => PyTypeError::new_err(cause),
        CallError::Input(error) => refusal(error),
        CallError::Write(what, error) => {
            io::Error::new(error.kind(), format!("cannot write {what}: {error}")).into()
        }
    }
}
