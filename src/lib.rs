//! An exact, fast timed Petri-net simulator, and a scheduler for robotic cells built on it.

mod error;
pub mod limits;
mod time;

pub mod net;

pub mod analysis;

pub mod engine;

pub mod cell;

pub mod search;

pub mod format;

pub mod view;

pub use error::{Error, Result};
pub use time::{Ratio, Time};
