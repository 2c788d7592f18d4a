//! The values that flags take, where the plain parsers are too strict or too lax.

use std::time::Duration;

use crate::{Ratio, Time};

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

pub(super) fn number(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or("give a number, such as 4 or 0.25")
}

/// A percentage, with or without its sign.
pub(super) fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).trim().parse().ok();
    number
        .filter(|percent| (0.0..=100.0).contains(percent))
        .ok_or("give a percentage from 0 to 100")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().or_else(|| Some(time(text).ok()?.time.to_f64()));
    let seconds = seconds.filter(|seconds| (0.0..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds from 0 to 1e9")
}

/// A time as it was typed.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Measured {
    /// In seconds, if it had a unit.
    pub(super) time: Time,
    pub(super) has_unit: bool,
}

/// A time, which may have a unit as in a table. Whoever takes it refuses one out of range.
pub(super) fn time(text: &str) -> Result<Measured, crate::Error> {
    let plain = text.parse().map(|time| (time, false));
    let (time, has_unit) = plain.or_else(|_| crate::format::read_time(text))?;
    Ok(Measured { time, has_unit })
}

/// `NAME=VALUE`. The name may hold an `=` of its own.
pub(super) fn named<T, E: ToString>(
    value: fn(&str) -> Result<T, E>,
) -> impl Fn(&str) -> Result<(String, T), String> + Clone {
    move |text| {
        let (name, rest) =
            text.rsplit_once('=').ok_or("give a name, an = and a value, such as mill=2")?;
        Ok((name.trim().into(), value(rest.trim()).map_err(|error| error.to_string())?))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Sets {
    Exactly(usize),
    Best,
}

pub(super) fn sets(text: &str) -> Result<Sets, &'static str> {
    if text.eq_ignore_ascii_case("best") {
        return Ok(Sets::Best);
    }
    positive(text).map(Sets::Exactly).map_err(|_| "give a whole number from 1, or best")
}
