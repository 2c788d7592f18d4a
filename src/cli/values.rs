//! The values that flags take, where the plain parsers are too strict or too lax.

use std::time::Duration;

use taktnet::{Ratio, Time};

/// A count, which may be written as `1e9`.
pub(super) fn count<Count: TryFrom<i128>>(text: &str) -> Result<Count, &'static str> {
    let units = text.parse::<Time>().ok().map(|time| Ratio::from(time).fraction());
    match units {
        Some((whole @ 0.., 1)) => whole.try_into().map_err(|_| "that is too many"),
        _ => Err("give a whole number, such as 5000 or 1e6"),
    }
}

/// A [`count`] that is not 0.
pub(super) fn positive<Count: TryFrom<i128>>(text: &str) -> Result<Count, &'static str> {
    if count(text) == Ok(0) { Err("give at least 1") } else { count(text) }
}

/// A percentage, with or without its sign.
pub(super) fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).trim().parse().ok();
    number
        .filter(|percent| (0.0..=100.0).contains(percent))
        .ok_or("give a percentage from 0 to 100")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds from 0 to 1e9")
}
