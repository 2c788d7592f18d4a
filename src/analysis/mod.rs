//! What can be said of a net without playing it.

mod circuit;
mod class;
mod cycle_ratio;
mod event_graph;
mod expansion;
mod invariants;
mod liveness;
mod markings;
mod markov;
mod reach;
mod repetition;
mod rows;
mod strong;
mod verdicts;

pub use circuit::{Circuit, CircuitStep};
pub use class::{Class, class};
pub use cycle_ratio::{CycleRatio, cycle_ratio, weighted_cycle_ratio};
pub(crate) use invariants::surely_bounded;
pub use invariants::{Invariants, place_invariants, transition_invariants};
pub(crate) use liveness::blocking_circuit;
pub use liveness::token_free_circuit;
pub use markov::{Markov, MarkovProgress, markov};
pub use reach::{Reach, ReachEnd, reach};
pub(crate) use repetition::repetitions;
pub use verdicts::{Pump, Verdicts, verdicts};
