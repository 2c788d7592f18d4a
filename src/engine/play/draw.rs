//! Random delays, and the streams that everything random is drawn from.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};

use crate::net::{Distribution, ticks};
use crate::{Time, limits};

/// A generator whose output is the same on every machine and in every version of `rand`.
pub(super) type Random = Xoshiro256PlusPlus;

/// Stream number `index` of a seed. Work that is split by stream does not depend on threads.
pub(crate) fn stream(seed: u64, index: u64) -> Random {
    Random::seed_from_u64(Random::seed_from_u64(seed).next_u64() ^ index)
}

/// A distribution over ticks, ready to draw from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Sampler {
    Exponential {
        mean: f64,
    },
    /// Its mean may be less than a tick, so it rounds up or down by chance, which keeps the mean.
    FineExponential {
        mean: f64,
    },
    Uniform {
        min: u64,
        max: u64,
    },
    Triangular {
        min: f64,
        mode: f64,
        max: f64,
    },
    Normal {
        mean: f64,
        sd: f64,
    },
    LogNormal {
        mu: f64,
        sigma: f64,
    },
}

impl Sampler {
    pub(super) fn new(distribution: &Distribution) -> Self {
        let float = |time: Time| ticks(time) as f64;
        match *distribution {
            Distribution::Exponential { mean } => Self::Exponential { mean: float(mean) },
            Distribution::ExponentialRate { rate } => {
                Self::FineExponential { mean: float(1.into()) / rate }
            }
            Distribution::Uniform { min, max } => {
                Self::Uniform { min: ticks(min), max: ticks(max) }
            }
            Distribution::Triangular { min, mode, max } => {
                Self::Triangular { min: float(min), mode: float(mode), max: float(max) }
            }
            Distribution::Normal { mean, sd } => Self::Normal { mean: float(mean), sd: float(sd) },
            Distribution::LogNormal { mean, sd } => {
                let variance = (float(sd) / float(mean)).powi(2).ln_1p();
                Self::LogNormal { mu: float(mean).ln() - variance / 2.0, sigma: variance.sqrt() }
            }
        }
    }

    /// Even within `share` of `middle` on each side, for a share from 0 to 1.
    pub(super) fn around(middle: u64, share: f64) -> Self {
        let reach = ((middle as f64 * share) as u64).min(middle);
        Self::Uniform { min: middle - reach, max: middle + reach }
    }

    pub(super) fn draw(&self, random: &mut Random) -> u64 {
        let drawn = match *self {
            Self::Uniform { min, max } => return random.random_range(min..=max),
            Self::Exponential { mean } => mean * random.sample::<f64, _>(Exp1),
            Self::FineExponential { mean } => {
                mean * random.sample::<f64, _>(Exp1) + random.random::<f64>() - 0.5
            }
            Self::Triangular { min, mode, max } => rand_distr::Triangular::new(min, max, mode)
                .map_or(mode, |shape| random.sample(shape)),
            Self::Normal { mean, sd } => mean + sd * random.sample::<f64, _>(StandardNormal),
            Self::LogNormal { mu, sigma } => {
                (mu + sigma * random.sample::<f64, _>(StandardNormal)).exp()
            }
        };
        // The cast cuts a negative draw at 0.
        ((drawn + 0.5) as u64).min(ticks(limits::TIME))
    }
}
