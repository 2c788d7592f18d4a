//! Shares and estimates, for a table in a terminal.

use crate::engine::Estimate;
use crate::words::rounded;

pub(super) fn bar(share: f64) -> String {
    const LENGTH: usize = 24;
    let full = ((share * LENGTH as f64).round() as usize).min(LENGTH);
    format!("{}{} {:>3.0}%", "█".repeat(full), "·".repeat(LENGTH - full), 100.0 * share)
}

/// A mean with its 95% interval, if it has one.
pub(super) fn estimate(estimate: Estimate) -> String {
    match estimate.margin().filter(|&margin| margin > 0.0) {
        None => rounded(estimate.mean()),
        Some(margin) if margin < 1e-10 => format!("{} ± {margin:.1e}", precise(estimate.mean())),
        Some(margin) => {
            // Two digits of the margin, and the mean to match.
            let places = (1.0 - margin.log10().floor()).max(0.0) as usize;
            format!("{:.places$} ± {margin:.places$}", estimate.mean())
        }
    }
}

/// A computed number, to six significant digits.
pub(super) fn precise(value: f64) -> String {
    let digits = format!("{value:.5e}").parse().unwrap_or(value);
    if digits == 0.0 || (1e-6..1e12).contains(&digits) {
        format!("{digits}")
    } else {
        format!("{digits:e}")
    }
}
