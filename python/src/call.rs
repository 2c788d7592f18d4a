//! Running the library off Python's thread, so that other threads go on and Ctrl-C is heard.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use taktnet::cli::Call;

use crate::answer::Answer;
use crate::errors::failure;
use crate::model::Model;

const LOOK_FOR_SIGNALS: Duration = Duration::from_millis(20);
/// How long work may take to hand in its best so far. After that it is left to end by itself.
const GRACE: Duration = Duration::from_secs(1);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

type Files = HashMap<PathBuf, PyBackedBytes>;

/// Reads a cell or a net as the commands do, and gives it with the warnings.
#[pyfunction]
pub(crate) fn load(
    py: Python,
    arguments: Vec<String>,
    files: Files,
) -> PyResult<(Model, Vec<String>)> {
    let call = prepared(arguments, &files);
    let (subject, warnings) = apart(py, call, Call::load, |_, _| Ok(()))?.map_err(failure)?;
    Ok((Model(subject), warnings))
}

/// Runs a command, and gives its result with the warnings. After Ctrl-C the result so far, if there
/// is one, is the exception's `answer`.
#[pyfunction]
pub(crate) fn call(
    py: Python,
    arguments: Vec<String>,
    files: Files,
) -> PyResult<(Answer, Vec<String>)> {
    let call = prepared(arguments, &files);
    let answered = apart(py, call, Call::run, |interrupt, so_far| match so_far {
        Ok((answer, _)) => interrupt.value(py).setattr("answer", Answer(answer)),
        Err(_) => Ok(()),
    });
    let (answer, warnings) = answered?.map_err(failure)?;
    Ok((Answer(answer), warnings))
}

fn prepared(arguments: Vec<String>, files: &Files) -> Call {
    Call::new(arguments, files.iter().map(|(name, bytes)| (name.clone(), bytes.to_vec())))
}

/// Does `work` on threads of its own, which a forked process can have too. If a signal's handler
/// raises, the call is stopped, and `salvage` gets the exception with what the work then gives.
fn apart<T: Send + 'static>(
    py: Python,
    call: Call,
    work: fn(Call) -> T,
    salvage: impl FnOnce(&PyErr, T) -> PyResult<()>,
) -> PyResult<T> {
    let (stopper, (sender, mut receiver)) = (call.stopper(), mpsc::channel());
    // A panic has been printed by then. Without a handler it would abort the interpreter.
    let threads = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).panic_handler(drop);
    let threads = threads.build().map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    threads.spawn(move || _ = sender.send(work(call)));
    let mut wait = |time| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match wait(LOOK_FOR_SIGNALS) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("taktnet failed; this is a bug"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(interrupt) = py.check_signals() {
            stopper();
            wait(GRACE).map_or(Ok(()), |so_far| salvage(&interrupt, so_far))?;
            return Err(interrupt);
        }
    }
}
