//! `taktnet._native`: the library's commands, results and oracle, for the Python modules beside it.

mod answer;
mod call;
mod errors;
mod model;
mod oracle;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::answer::Answer;
    #[pymodule_export]
    use crate::call::{call, load};
    #[pymodule_export]
    use crate::errors::InputError;
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::oracle::Oracle;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The bytes of a file that is within the limit.
    #[pyfunction]
    fn read_file(py: Python, path: PathBuf) -> PyResult<Vec<u8>> {
        py.detach(|| taktnet::cli::read_file(&path)).map_err(crate::errors::refusal)
    }

    /// Runs the command line, and gives its exit code.
    #[pyfunction]
    fn main(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| taktnet::cli::main(arguments))
    }
}
