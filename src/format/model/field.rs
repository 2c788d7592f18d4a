//! Names and numbers as other tools write them.

use crate::{Error, Result};

/// A name as it is shown: editors break and pad long names to fit their drawings.
pub(super) fn tidy(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Reads a count. Some tools print every number as a float, such as `2.0`.
pub(super) fn whole_number(text: &str) -> Result<u64> {
    let (digits, fraction) = text.split_once('.').unwrap_or((text, ""));
    let number = digits.parse().ok().filter(|_| fraction.bytes().all(|digit| digit == b'0'));
    number.ok_or_else(|| {
        let shown = format!("{text:.40}");
        let is_huge = text.len() > 19 && text.bytes().all(|digit| digit.is_ascii_digit());
        let fault = if is_huge { "is too large" } else { "is not a whole number from 0 up" };
        Error::new(format!("{shown:?} {fault}"))
    })
}

/// Reads a priority.
pub(super) fn priority(text: &str) -> Result<i32> {
    let cause = "a priority must be a whole number that fits in 32 bits";
    text.parse().map_err(|_| Error::new(cause))
}

/// The error for an exponential delay that is given both ways, or neither.
pub(super) fn mean_or_rate() -> Error {
    Error::new("an exponential delay has either a `mean` or a `rate`")
}
