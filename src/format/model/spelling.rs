//! How distributions and weights are spelt in files.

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

/// A distribution as RON has it, such as `Uniform(min: 1, max: 2)`.
pub(super) fn call(distribution: &Distribution) -> String {
    let (name, parameters) = parameters(distribution);
    let fields: Vec<_> = parameters.iter().map(|(name, time)| format!("{name}: {time}")).collect();
    format!("{name}({})", fields.join(", "))
}

/// A transition's weight, in the shortest text that reads back as the same float.
pub(super) struct Weight(pub(super) f64);

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = format!("{:?}", self.0);
        f.write_str(text.strip_suffix(".0").unwrap_or(&text))
    }
}
