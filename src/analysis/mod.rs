//! What can be said of a net without playing it.

mod circuit;
mod cycle_ratio;
mod event_graph;
mod liveness;

pub use circuit::{Circuit, CircuitStep};
pub use cycle_ratio::{CycleRatio, cycle_ratio};
pub use liveness::token_free_circuit;
