//! Runs that end in a result: a steady state, a deadlock, or estimates up to a horizon.

mod adapt;
mod estimate;
mod horizon;
mod replication;
mod report;
mod run;
mod simulation;
mod starvation;
mod steady;
mod summary;
mod tally;
mod trend;

pub use estimate::Estimate;
pub use report::{Outcome, Report, Stuck};
pub use simulation::Simulation;
