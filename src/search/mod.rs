//! Finding the order with the least cycle time, and proving how good it is.
//!
//! Every method scores orders through the cell's compiled net. Start at [`Search`].

mod budget;
mod monitor;
mod orders;
mod run;
mod settings;
mod solution;
mod swarm_settings;

pub use settings::{Method, Search};
pub use solution::{PolicyResult, Progress, Solution, Status};
pub use swarm_settings::Swarm;
