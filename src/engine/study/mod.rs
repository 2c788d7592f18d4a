//! Runs that end in a result: a steady state, a deadlock, or estimates up to a horizon.

mod adapt;
mod estimate;
mod horizon;
mod report;
mod simulation;
mod steady;
mod tally;

pub use estimate::Estimate;
pub use report::{Outcome, Report, Stuck};
pub use simulation::Simulation;
