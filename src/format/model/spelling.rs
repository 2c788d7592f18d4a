//! How distributions and weights are spelt in files.

use std::fmt;

use crate::Time;
use crate::net::Distribution;

/// A distribution's name, and its parameters with theirs.
pub(super) fn parameters(
    distribution: &Distribution,
) -> (&'static str, Vec<(&'static str, String)>) {
    let (name, times): (_, &[(_, Time)]) = match *distribution {
        Distribution::ExponentialRate { rate } => {
            return ("Exponential", vec![("rate", Float(rate).to_string())]);
        }
        Distribution::Exponential { mean } => ("Exponential", &[("mean", mean)]),
        Distribution::Uniform { min, max } => ("Uniform", &[("min", min), ("max", max)]),
        Distribution::Triangular { min, mode, max } => {
            ("Triangular", &[("min", min), ("mode", mode), ("max", max)])
        }
        Distribution::Normal { mean, sd } => ("Normal", &[("mean", mean), ("sd", sd)]),
        Distribution::LogNormal { mean, sd } => ("LogNormal", &[("mean", mean), ("sd", sd)]),
    };
    (name, times.iter().map(|&(name, time)| (name, time.to_string())).collect())
}

/// A distribution as RON has it, such as `Uniform(min: 1, max: 2)`.
pub(super) fn call(distribution: &Distribution) -> String {
    let (name, parameters) = parameters(distribution);
    let fields: Vec<_> =
        parameters.iter().map(|(name, value)| format!("{name}: {value}")).collect();
    format!("{name}({})", fields.join(", "))
}

/// A weight or a rate, in the shortest text that reads back as the same float.
pub(super) struct Float(pub(super) f64);

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = format!("{:?}", self.0);
        f.write_str(text.strip_suffix(".0").unwrap_or(&text))
    }
}
