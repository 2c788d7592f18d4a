//! A cell or a net that has been read.

use pyo3::prelude::*;
use taktnet::cell::Cell;
use taktnet::command::Subject;

use crate::errors::InputError;

/// A cell or a net.
#[pyclass(frozen, module = "taktnet._native")]
pub(crate) struct Model(pub(crate) Subject);

#[pymethods]
impl Model {
    /// Whether it is a cell.
    fn is_cell(&self) -> bool {
        self.0.cell().is_some()
    }

    /// A cell's machines.
    fn machines(&self) -> PyResult<&[String]> {
        Ok(self.cell()?.machines())
    }

    /// A cell's part types.
    fn parts(&self) -> PyResult<Vec<&str>> {
        Ok(self.cell()?.parts().iter().map(|part| part.name()).collect())
    }

    /// A cell's part set, as positions among its part types.
    fn part_set(&self) -> PyResult<Vec<usize>> {
        Ok(self.cell()?.given_order().parts().collect())
    }

    /// A net's places.
    fn places(&self) -> Vec<&str> {
        self.0.net().iter().flat_map(|net| net.places()).map(|(_, it)| it.name()).collect()
    }

    /// A net's transitions.
    fn transitions(&self) -> Vec<&str> {
        self.0.net().iter().flat_map(|net| net.transitions()).map(|(_, it)| it.name()).collect()
    }
}

impl Model {
    pub(crate) fn cell(&self) -> PyResult<&Cell> {
        self.0.cell().ok_or_else(|| InputError::new_err("it is a net, and this needs a cell"))
    }
}
