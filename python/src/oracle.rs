//! The oracle, on NumPy arrays.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use numpy::{Element, PyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::refusal;
use crate::model::Model;

/// A large array is scored in pieces, to hear Ctrl-C between them. They grow until one takes this long.
const PIECE: Duration = Duration::from_millis(20);
const FIRST_PIECE_ENTRIES: usize = 1 << 16;

/// A cell's net, compiled to score orders.
#[pyclass(frozen, module = "taktnet._native")]
pub(crate) struct Oracle(taktnet::cell::Oracle);

#[derive(FromPyObject)]
enum Orders<'py> {
    Wide(PyReadonlyArray2<'py, i64>),
    Narrow(PyReadonlyArray2<'py, i32>),
}

#[pymethods]
impl Oracle {
    #[new]
    fn new(model: &Model) -> PyResult<Self> {
        Ok(Self(taktnet::cell::Oracle::new(model.cell()?)))
    }

    /// The cycle time of each row of a C-contiguous array.
    fn score<'py>(&self, py: Python<'py>, orders: Orders) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let scores = match orders {
            Orders::Wide(orders) => self.score_rows(py, &orders),
            Orders::Narrow(orders) => self.score_rows(py, &orders),
        };
        Ok(PyArray1::from_vec(py, scores?))
    }

    /// The instruction set and the lane width, in words.
    fn vector_path(&self) -> String {
        self.0.vector_path()
    }
}

impl Oracle {
    fn score_rows<T: Element + Copy + Into<i64>>(
        &self,
        py: Python,
        orders: &PyReadonlyArray2<T>,
    ) -> PyResult<Vec<f64>> {
        let (entries, rows, length) = (orders.as_slice()?, orders.shape()[0], orders.shape()[1]);
        let (mut scores, threads) = (Vec::new(), threads_after_fork()?);
        let mut piece = FIRST_PIECE_ENTRIES / length.max(1) + 1;
        while scores.len() < rows {
            let (began, next) = (Instant::now(), scores.len()..rows.min(scores.len() + piece));
            let score = || self.0.score_rows(entries, length, next);
            scores.extend(
                py.detach(|| match &threads {
                    Some(threads) => threads.install(score),
                    None => score(),
                })
                .map_err(refusal)?,
            );
            py.check_signals()?;
            piece *= if began.elapsed() < PIECE { 4 } else { 1 };
        }
        Ok(scores)
    }
}

/// A forked process has rayon's global pool without its threads, so it gets a pool of its own.
fn threads_after_fork() -> PyResult<Option<Arc<ThreadPool>>> {
    static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();
    static POOLS: Mutex<Vec<(u32, Arc<ThreadPool>)>> = Mutex::new(Vec::new());
    let process = std::process::id();
    if *FIRST_PROCESS.get_or_init(|| process) == process {
        return Ok(None);
    }
    let mut pools = POOLS.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if pools.last().is_none_or(|(owner, _)| *owner != process) {
        let threads = ThreadPoolBuilder::new().build();
        pools
            .push((process, threads.map_err(|it| PyRuntimeError::new_err(it.to_string()))?.into()));
    }
    Ok(pools.last().map(|(_, threads)| threads.clone()))
}
