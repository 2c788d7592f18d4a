//! Finding the order or the robot program with the least cycle time, and proving how good it is.
//!
//! Under a policy, orders are scored through the cell's compiled net. Start at [`Search`].

mod advice;
mod budget;
mod hints;
mod monitor;
mod orders;
mod programs;
mod run;
mod sets;
mod settings;
mod solution;
mod swarm_settings;

pub(crate) use advice::{Advice, Trial, Variant};
pub(crate) use hints::Hint;
pub use settings::{Method, Search};
pub use solution::{PolicyResult, Progress, Solution, Status};
pub use swarm_settings::Swarm;
