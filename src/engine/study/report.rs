//! What a simulation found.

use super::Estimate;
use super::tally::Averages;
use crate::engine::{Firing, Simulator, Stop, stream};
use crate::net::{Net, PlaceId, TransitionId};
use crate::{Ratio, Time};

/// How a simulation ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// The whole timed state repeats.
    #[non_exhaustive]
    Steady {
        /// When the first state that comes back was reached. It is unknown for a marked graph that
        /// still drifted at the firing limit, whose cycle time then comes from max-plus algebra.
        run_in: Option<Time>,
        /// The time after which the state comes back. It is known whenever the run-in is.
        period: Option<Time>,
    },
    /// Nothing is enabled and nothing is pending. Of several runs, every one ended so.
    #[non_exhaustive]
    Deadlock {
        /// What each transition lacks, in the first run.
        stuck: Vec<Stuck>,
    },
    /// Some places gain tokens for ever.
    #[non_exhaustive]
    Unbounded {
        /// Those places.
        growing: Vec<PlaceId>,
    },
    /// The run reached its horizon. Of several runs, at least one did.
    Horizon,
    /// The run met a limit first.
    #[non_exhaustive]
    Limit {
        /// Which limit.
        stop: Stop,
    },
}

/// An arc that keeps a transition from starting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stuck {
    /// What cannot start.
    pub transition: TransitionId,
    /// The place at fault.
    pub place: PlaceId,
    /// The tokens in it.
    pub tokens: u64,
    /// The arc's weight. An input has more than `tokens`; an inhibitor does not.
    pub weight: u64,
}

/// The result of a [`Simulation`](super::Simulation).
///
/// Averages cover one period of a steady state, and otherwise the run after any warm-up.
/// If every run stopped they cover the whole runs; if only some did, those count as standing still.
///
/// A method that takes an id panics if the id comes from another, larger net.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) outcome: Outcome,
    pub(super) end_time: Time,
    pub(super) firings: u64,
    pub(super) cycle_time: Option<Ratio>,
    pub(super) mean_cycle_time: Option<Estimate>,
    pub(super) averages: Averages,
    pub(super) peaks: Vec<u64>,
    /// By place, if the outcome is a deadlock, and otherwise empty.
    pub(super) end_tokens: Vec<Estimate>,
    pub(super) replications: u64,
    pub(super) warm_up: Time,
    pub(super) chance: Chance,
    pub(super) deadlock_share: Option<Estimate>,
    pub(super) mean_end_time: Option<Estimate>,
    /// Those that random runs found; otherwise the outcome has them.
    pub(super) growing: Vec<PlaceId>,
    pub(super) seldom: Vec<TransitionId>,
    pub(super) warnings: Vec<String>,
    /// Whether the run met a limit, and its answer is that of the cycle ratio.
    pub(crate) is_from_algebra: bool,
}

/// All that decides a random run.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Chance {
    pub(super) seed: u64,
    pub(super) replication: u64,
    pub(super) spread: Option<f64>,
}

impl Chance {
    pub(super) fn apply(self, simulator: Simulator) -> Simulator {
        simulator.with_chance(stream(self.seed, self.replication), self.spread)
    }
}

impl Outcome {
    pub(super) fn of_stop(stop: Stop, net: &Net, simulator: &Simulator) -> Self {
        match stop {
            Stop::Horizon => Self::Horizon,
            Stop::FiringLimit | Stop::PendingLimit => Self::Limit { stop },
            Stop::Deadlock => {
                let stuck = net.transitions().flat_map(|(transition, _)| {
                    let arc = move |(place, weight)| Stuck {
                        transition,
                        place,
                        tokens: simulator.tokens(place),
                        weight,
                    };
                    let lacking =
                        net.inputs(transition).map(arc).filter(|arc| arc.tokens < arc.weight);
                    lacking.chain(
                        net.inhibitors(transition).map(arc).filter(|arc| arc.tokens >= arc.weight),
                    )
                });
                Self::Deadlock { stuck: stuck.collect() }
            }
        }
    }
}

impl Report {
    /// The report of one run that stands where `simulator` does.
    pub(super) fn new(
        outcome: Outcome,
        net: &Net,
        simulator: &Simulator,
        averages: Averages,
    ) -> Self {
        let end_tokens = match outcome {
            Outcome::Deadlock { .. } => {
                net.places().map(|(id, _)| Estimate::of(simulator.tokens(id) as f64)).collect()
            }
            _ => Vec::new(),
        };
        Self {
            outcome,
            end_tokens,
            end_time: simulator.now(),
            firings: simulator.firings(),
            cycle_time: None,
            mean_cycle_time: None,
            averages,
            peaks: net.places().map(|(id, _)| simulator.peak(id)).collect(),
            replications: 1,
            warm_up: Time::ZERO,
            chance: Chance::default(),
            deadlock_share: None,
            mean_end_time: None,
            growing: Vec::new(),
            seldom: Vec::new(),
            warnings: Vec::new(),
            is_from_algebra: false,
        }
    }

    /// How the run ended.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// When the run ended. If all of several runs stopped, when the first did.
    pub fn end_time(&self) -> Time {
        self.end_time
    }

    /// The firings that one run started: the first replication, or the one that met a limit.
    pub fn firings(&self) -> u64 {
        self.firings
    }

    /// The exact cycle time of a live marked graph, weighted or not, that was played to its steady state.
    pub fn cycle_time(&self) -> Option<Ratio> {
        self.cycle_time
    }

    /// The estimated cycle time of a marked graph with random times, measured over whole cycles.
    pub fn mean_cycle_time(&self) -> Option<Estimate> {
        self.mean_cycle_time
    }

    /// Of several runs, the share that stopped before the horizon.
    pub fn deadlock_share(&self) -> Option<Estimate> {
        self.deadlock_share
    }

    /// Of several runs, when those that stopped did so on average.
    pub fn mean_end_time(&self) -> Option<Estimate> {
        self.mean_end_time
    }

    /// The places that keep gaining tokens, in order. Without chance that is proven. In random runs
    /// it is seen: they gained more than chance explains, and still did at the end.
    pub fn growing(&self) -> &[PlaceId] {
        match &self.outcome {
            Outcome::Unbounded { growing } => growing,
            _ => &self.growing,
        }
    }

    /// The transitions that fired too seldom in random runs to be measured, in order.
    pub fn seldom_fired(&self) -> &[TransitionId] {
        &self.seldom
    }

    /// What should be known before the figures are trusted, a sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The runs that the averages are over.
    pub fn replications(&self) -> u64 {
        self.replications
    }

    /// The time at the start of each run that the averages leave out.
    pub fn warm_up(&self) -> Time {
        self.warm_up
    }

    /// A transition's firings per unit of time.
    pub fn throughput(&self, transition: TransitionId) -> Estimate {
        self.averages.throughput[transition.index()]
    }

    /// The share of a transition's servers in use. With no limit on servers it is the mean number
    /// of firings under way, and may exceed 1. For a race, timers count as firings under way.
    pub fn utilisation(&self, transition: TransitionId) -> Estimate {
        self.averages.utilisation[transition.index()]
    }

    /// The mean number of tokens in a place, with those that wait out its delay.
    /// A place that is [growing](Self::growing) has no long-run mean: this is then only what the
    /// run saw, and has no margin.
    pub fn mean_tokens(&self, place: PlaceId) -> Estimate {
        self.averages.tokens[place.index()]
    }

    /// The same, unless the place is growing.
    pub(crate) fn long_run_tokens(&self, place: PlaceId) -> Option<Estimate> {
        self.growing().binary_search(&place).is_err().then(|| self.mean_tokens(place))
    }

    /// If every run stopped, the tokens that were then left in a place, on average.
    pub fn end_tokens(&self, place: PlaceId) -> Option<Estimate> {
        self.end_tokens.get(place.index()).copied()
    }

    /// The most tokens that a place held at any moment of any run.
    pub fn max_tokens(&self, place: PlaceId) -> u64 {
        self.peaks[place.index()]
    }

    /// Plays the run that [`firings`](Self::firings) counts once more, in order of start.
    /// `net` must be the net that was simulated.
    pub fn trace<'net>(&self, net: &'net Net) -> impl Iterator<Item = Firing> + use<'net> {
        let mut simulator = self.chance.apply(Simulator::new(net));
        (0..self.firings).map_while(move |_| simulator.step())
    }
}
