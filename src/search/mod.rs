//! Finding the order with the least cycle time, and proving how good it is.
//!
//! Every method scores orders through the cell's compiled net. Start at [`Search`].

mod anneal;
mod bound;
mod budget;
mod exact;
mod monitor;
mod plan;
mod policies;
mod problem;
mod routes;
mod settings;
mod solution;
mod swarm;

pub use settings::{Method, Search};
pub use solution::{PolicyResult, Progress, Solution, Status};
pub use swarm::Swarm;
