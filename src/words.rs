//! Numbers as people read them.

use crate::Ratio;

/// A measured number, to about four significant digits.
pub(crate) fn rounded(value: f64) -> String {
    let places = if value == 0.0 { 0.0 } else { 3.0 - value.abs().log10().floor() };
    let text = format!("{value:.*}", places.clamp(0.0, 15.0) as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// An exact value: a decimal if that holds it, else the fraction with its size.
pub(crate) fn exact(value: Ratio) -> String {
    value.to_time().map_or_else(
        || format!("{value} (about {})", rounded(value.to_f64())),
        |time| time.to_string(),
    )
}

/// A share, such as `23.8%` or `0.0042%`.
pub(crate) fn percent(share: f64) -> String {
    // A small share keeps two digits, so that a gap never reads as none.
    let places = if share == 0.0 {
        1
    } else {
        (-1.0 - share.abs().log10().floor()).clamp(1.0, 9.0) as usize
    };
    format!("{:.places$}%", 100.0 * share)
}

/// A count with its noun, such as `1 part` or `10,100 orders`.
pub(crate) fn counted(count: impl ToString, noun: &str) -> String {
    let digits = grouped(count);
    format!("{digits} {noun}{}", if digits == "1" { "" } else { "s" })
}

/// A whole number with its thousands apart.
pub(crate) fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_the_digits_that_matter() {
        let shown = [0.0, 100.0, 1234.5678, 0.000_123_456, 2.0 / 3.0].map(rounded);
        assert_eq!(shown, ["0", "100", "1235", "0.0001235", "0.6667"]);
        assert_eq!([0.238, 0.000_042].map(percent), ["23.8%", "0.0042%"]);
        assert_eq!([1, 1_000_020].map(|n| counted(n, "part")), ["1 part", "1,000,020 parts"]);
    }
}
