//! A marked graph compiled into max-plus form, and the ways to run it.
//!
//! [`Program`] holds what the net's structure says, [`Kernel`] adds the times of each kind of item
//! that passes through, and [`Lanes`] runs a kernel on many sequences at once.

mod kernel;
mod lanes;
mod matrix;
mod program;
mod reshape;

pub(crate) use kernel::{Kernel, Step, Waits};
pub(crate) use lanes::Lanes;
#[cfg(test)]
pub(crate) use lanes::every_level;
pub(crate) use matrix::Matrix;
pub(crate) use program::Program;
