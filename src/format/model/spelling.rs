//! How the writers spell distributions and weights.

use std::fmt;

use crate::Time;
use crate::net::Distribution;

/// A distribution's name, and its parameters with theirs.
pub(super) fn parameters(distribution: &Distribution) -> (&'static str, Vec<(&'static str, Time)>) {
    match *distribution {
        Distribution::Exponential { mean } => ("Exponential", vec![("mean", mean)]),
        Distribution::Uniform { min, max } => ("Uniform", vec![("min", min), ("max", max)]),
        Distribution::Triangular { min, mode, max } => {
            ("Triangular", vec![("min", min), ("mode", mode), ("max", max)])
        }
        Distribution::Normal { mean, sd } => ("Normal", vec![("mean", mean), ("sd", sd)]),
        Distribution::LogNormal { mean, sd } => ("LogNormal", vec![("mean", mean), ("sd", sd)]),
    }
}

/// A transition's weight, in the shortest text that reads back as the same float.
pub(super) struct Weight(pub(super) f64);

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = format!("{:?}", self.0);
        f.write_str(text.strip_suffix(".0").unwrap_or(&text))
    }
}
