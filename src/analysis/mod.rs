//! What can be said of a net without playing it.

mod circuit;
mod class;
mod cycle_ratio;
mod event_graph;
mod liveness;
mod reach;

pub use circuit::{Circuit, CircuitStep};
pub use class::{Class, class};
pub use cycle_ratio::{CycleRatio, cycle_ratio};
pub use liveness::token_free_circuit;
pub use reach::{Reach, ReachEnd, reach};
