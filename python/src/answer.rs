//! A command's result, and its views.

use pyo3::prelude::*;
use taktnet::cli::Answered;

use crate::errors::refusal;

/// The result of any command. A view that it does not have raises `InputError`.
#[pyclass(frozen, module = "taktnet._native")]
pub(crate) struct Answer(pub(crate) Answered);

#[pymethods]
impl Answer {
    /// What `--json` prints.
    fn json(&self, py: Python) -> String {
        py.detach(|| self.0.json().to_string())
    }

    /// The same, with each exact time as `{"/": "77/2"}`.
    fn exact_json(&self, py: Python) -> String {
        py.detach(|| self.0.exact_json().to_string())
    }

    /// What the command line prints.
    fn text(&self, py: Python) -> String {
        py.detach(|| self.0.text(Default::default()))
    }

    /// The robot's timed actions, as exact JSON.
    fn actions_json(&self, py: Python) -> PyResult<String> {
        py.detach(|| self.0.actions_json().map(|json| json.to_string())).map_err(refusal)
    }

    /// The firings, as JSON Lines.
    fn trace(&self, py: Python) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.trace()).map_err(refusal)
    }

    /// The Gantt chart.
    fn gantt_svg(&self, py: Python) -> PyResult<String> {
        py.detach(|| self.0.pictures()?.gantt_svg()).map_err(refusal)
    }

    /// The robot's path.
    fn path_svg(&self, py: Python) -> PyResult<String> {
        py.detach(|| self.0.pictures()?.path_svg()).map_err(refusal)
    }

    /// The report.
    fn report_html(&self, py: Python, title: &str) -> PyResult<String> {
        py.detach(|| self.0.report_html(title)).map_err(refusal)
    }
}
