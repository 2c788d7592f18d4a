//! A marked graph compiled into max-plus form, and the ways to run it.
//!
//! [`Ring`] holds what the net's structure says, [`Kernel`] adds the times of each kind of part, and [`Lanes`] runs a kernel on many sequences at once.

mod kernel;
mod lanes;
mod matrix;
mod reshape;
mod ring;

pub(crate) use kernel::{Join, Kernel, Waits};
pub(crate) use lanes::Lanes;
#[cfg(test)]
pub(crate) use lanes::every_level;
pub(crate) use matrix::Matrix;
pub(crate) use ring::Ring;
