//! Playing nets: one firing at a time with [`Simulator`], or to a result with [`Simulation`].

pub(crate) mod maxplus;
mod play;
mod study;

#[cfg(feature = "cli")]
pub(crate) use play::Halt;
pub(crate) use play::stream;
pub use play::{Firing, Simulator, Stop};
pub use study::{Estimate, Outcome, Report, Simulation, Stuck};
