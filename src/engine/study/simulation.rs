//! The settings of a simulation.

use super::report::Chance;
use crate::Time;
use crate::engine::play::Halt;

/// Plays a net until there is an answer.
///
/// A net that draws nothing at random runs until its whole timed state repeats, in constant memory.
/// Any other runs several times to a horizon, in parallel, and gives estimates.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Simulation {
    pub(super) until: Option<Time>,
    pub(super) warm_up: Option<Time>,
    pub(super) max_firings: Option<u64>,
    pub(super) replications: Option<u64>,
    pub(super) chance: Chance,
    pub(super) halt: Halt,
}

impl Simulation {
    /// A simulation with every setting at its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts every firing before this time, and looks for no steady state.
    /// The default for a random net is the time that about a million firings take.
    pub fn until(mut self, time: impl Into<Time>) -> Self {
        self.until = Some(time.into());
        self
    }

    /// Leaves this much of a run to a horizon out of its averages.
    /// The default is a tenth of the horizon for a random net, and otherwise nothing.
    ///
    /// Each random run leaves out up to an eighth more at either end, by chance, so that the runs
    /// do not share an error. With a warm-up of 0 the averages cover exactly the whole run.
    pub fn warm_up(mut self, time: impl Into<Time>) -> Self {
        self.warm_up = Some(time.into());
        self
    }

    /// Ends a run after this many firings. The default is 10⁹ for a run to a horizon, and else 10⁸.
    /// A marked graph then turns to max-plus algebra; one with no weights does so sooner,
    /// after 2 × 10⁷ or eight cycles.
    pub fn max_firings(mut self, firings: u64) -> Self {
        self.max_firings = Some(firings);
        self
    }

    /// Sets how often a random net is run. The default is 10, or up to 1,000 if runs stop early.
    pub fn replications(mut self, replications: u64) -> Self {
        self.replications = Some(replications);
        self
    }

    /// Seeds the random draws. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.chance.seed = seed;
        self
    }

    /// Draws each entry of a delay list, such as a cell's processing times, evenly within ±`percent`.
    pub fn vary(mut self, percent: f64) -> Self {
        self.chance.spread = Some(percent / 100.0);
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn halted_by(self, halt: Halt) -> Self {
        Self { halt, ..self }
    }
}
