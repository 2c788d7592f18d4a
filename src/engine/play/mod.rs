//! The event loop and its parts.

mod agenda;
mod crowds;
mod dice;
mod draw;
mod enabled;
mod event;
mod halt;
mod lottery;
mod races;
mod repeat;
mod run;
mod simulator;
mod stall;
mod state;
mod sum_tree;
mod wheel;
mod wiring;

pub(crate) use draw::stream;
pub(crate) use halt::Halt;
pub(crate) use repeat::Recurrence;
pub use run::Stop;
pub use simulator::Simulator;
pub(crate) use stall::stalled;
pub use state::Firing;
