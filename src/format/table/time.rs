//! One time on its own, read as a table's cell is.

use super::number::{self, Hint, TICK};
use super::report::brief;
use crate::{Error, Result, Time, limits};

/// Reads a time such as `2`, `2 s`, `2s`, `1.5 min` or `1:30`.
///
/// If the text has a unit, the time is in seconds and the flag is true.
///
/// ```
/// # use taktnet::{Time, format::read_time};
/// assert_eq!(read_time("1.5 min")?, (Time::from(90), true));
/// assert_eq!(read_time("2")?, (Time::from(2), false));
/// # Ok::<(), taktnet::Error>(())
/// ```
///
/// # Errors
/// If it is no time, is ambiguous as `1,500` is, is negative or past the
/// [limit](crate::limits::TIME), or has more than six decimal places.
pub fn read_time(text: &str) -> Result<(Time, bool)> {
    let subject = format!("{:?}", brief(text));
    let fault = |what: &str, help| Err(Error::new(format!("{subject} {what}")).with_help(help));
    let Some(value) = number::parse(text.trim(), '.', None) else {
        return fault("is not a time", "write a time such as 90, 2 s, 1.5 min or 1:30");
    };
    if value.hint == Hint::Open(',') {
        return fault("is ambiguous", "write it with a decimal point, or with no separator");
    }
    if value.amount > limits::TIME.ticks() * TICK {
        return Err(Error::new(format!("{subject} is too large: the limit is {}", limits::TIME)));
    }
    if value.amount % TICK != 0 {
        return fault("has more than six decimal places", "times are exact to six places");
    }
    let time = Time::from_ticks(value.amount / TICK);
    limits::check_time(time, || "the time".into()).map(|()| (time, value.is_duration))
}
