//! How long a firing takes.

use crate::{Error, Result, Time, limits};

/// How long a firing takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Delay {
    /// Always the same.
    Fixed(Time),
    /// Firing k takes entry k, round and round.
    List(Vec<Time>),
    /// Drawn anew for each firing, and rounded to six places.
    Random(Box<Distribution>),
}

/// The distribution of a random delay.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Distribution {
    /// Memoryless.
    Exponential {
        /// The mean, above 0.
        mean: Time,
    },
    /// Memoryless, given by its rate, which is not held to six decimal places as a mean is.
    ExponentialRate {
        /// One over the mean, within [`limits::RATES`].
        rate: f64,
    },
    /// Even between two times.
    Uniform {
        /// The shortest.
        min: Time,
        /// The longest.
        max: Time,
    },
    /// Rising to a peak, then falling.
    Triangular {
        /// The shortest.
        min: Time,
        /// The most likely.
        mode: Time,
        /// The longest.
        max: Time,
    },
    /// Normal, cut at 0: a negative draw counts as 0.
    Normal {
        /// The mean before the cut.
        mean: Time,
        /// The standard deviation before the cut.
        sd: Time,
    },
    /// Log-normal, given by the moments of the delay itself, not of its logarithm.
    LogNormal {
        /// The mean, above 0.
        mean: Time,
        /// The standard deviation.
        sd: Time,
    },
}

impl Delay {
    /// The times that firings take in turn; none for a random delay.
    pub(crate) fn times(&self) -> &[Time] {
        match self {
            Self::Fixed(time) => std::slice::from_ref(time),
            Self::List(times) => times,
            Self::Random(_) => &[],
        }
    }

    /// Whether no firing takes any time.
    pub(crate) fn is_instant(&self) -> bool {
        !matches!(self, Self::Random(_)) && self.times().iter().all(|&time| time == Time::ZERO)
    }

    /// One over the mean, if the delay is exponential.
    pub(crate) fn rate(&self) -> Option<f64> {
        let Self::Random(distribution) = self else { return None };
        match **distribution {
            Distribution::Exponential { mean } => Some(1.0 / mean.to_f64()),
            Distribution::ExponentialRate { rate } => Some(rate),
            _ => None,
        }
    }

    pub(super) fn check(&self, transition: &str) -> Result<()> {
        let what = || format!("the delay of transition {transition:?}");
        let check_all =
            |times: &[Time]| times.iter().try_for_each(|&t| limits::check_time(t, what));
        let require = |holds: bool, need: &str| {
            if holds { Ok(()) } else { Err(Error::new(format!("{} needs {need}", what()))) }
        };
        let Self::Random(distribution) = self else {
            require(!self.times().is_empty(), "at least one entry in its list")?;
            return check_all(self.times());
        };
        match **distribution {
            Distribution::Exponential { mean } => {
                check_all(&[mean]).and(require(mean > Time::ZERO, "a mean above 0"))
            }
            Distribution::ExponentialRate { rate } => {
                let (least, most) = limits::RATES.into_inner();
                let need = || format!("a rate from {least:e} to {most:e}, not {rate:?}");
                if limits::RATES.contains(&rate) { Ok(()) } else { require(false, &need()) }
            }
            Distribution::Uniform { min, max } => {
                check_all(&[min, max]).and(require(min <= max, "min ≤ max"))
            }
            Distribution::Triangular { min, mode, max } => check_all(&[min, mode, max])
                .and(require(min <= mode && mode <= max, "min ≤ mode ≤ max")),
            Distribution::Normal { mean, sd } => check_all(&[mean, sd]),
            Distribution::LogNormal { mean, sd } => {
                check_all(&[mean, sd]).and(require(mean > Time::ZERO, "a mean above 0"))
            }
        }
    }
}

impl From<Time> for Delay {
    fn from(time: Time) -> Self {
        Self::Fixed(time)
    }
}

impl From<u32> for Delay {
    fn from(units: u32) -> Self {
        Self::Fixed(units.into())
    }
}

impl From<Vec<Time>> for Delay {
    fn from(times: Vec<Time>) -> Self {
        Self::List(times)
    }
}

impl From<Distribution> for Delay {
    fn from(distribution: Distribution) -> Self {
        Self::Random(Box::new(distribution))
    }
}

/// A delay of a net in ticks. The limit on times keeps it below 2^60, so a few add up in 63 bits.
#[inline]
pub(crate) fn ticks(delay: Time) -> u64 {
    delay.ticks() as u64
}
