//! The event loop and its parts.

mod agenda;
mod crowds;
mod dice;
mod draw;
mod enabled;
mod lottery;
mod races;
mod repeat;
mod run;
mod simulator;
mod stall;
mod sum_tree;
mod wiring;

pub(crate) use draw::stream;
pub(crate) use repeat::Recurrence;
pub use run::Stop;
pub use simulator::{Firing, Simulator};
pub(crate) use stall::stalled;
