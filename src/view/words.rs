//! Numbers and phrases that several views share.

use super::markup::{legible, shorten};
use crate::Ratio;
use crate::cell::spans::Window;
use crate::cell::{Cell, Schedule};
pub(super) use crate::words::{counted as count, grouped};

/// A user's name for something, fit for markup and of a length that keeps a page small.
pub(super) fn name(text: &str) -> String {
    legible(&shorten(text, 48)).into_owned()
}

/// The same for a transition's label, which may hold several names.
pub(super) fn label(text: &str) -> String {
    legible(&shorten(text, 120)).into_owned()
}

pub(super) fn policy(cell: &Cell) -> String {
    name(&cell.policy().to_string())
}

/// What the robot follows, such as `the reverse policy`.
pub(super) fn regime(schedule: &Schedule) -> String {
    if schedule.is_free() {
        format!("a program of {}", count(schedule.played.net.cycle.stops.len(), "action"))
    } else {
        format!("the {} policy", policy(schedule.cell()))
    }
}

/// A share in percent, to one decimal place, or two below 1%.
pub(super) fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0%".into(),
        0.0..0.005 => "<\u{a0}0.01%".into(),
        small @ 0.0..1.0 => format!("{small:.2}%"),
        percent => format!("{percent:.1}%"),
    }
}

/// A time as a decimal: exact if six places hold it, and otherwise rounded.
pub(super) fn decimal(time: impl Into<Ratio>) -> String {
    let time = time.into();
    time.to_time().map_or_else(|| rounded(time.to_f64()), |exact| exact.to_string())
}

/// A measured value, to two decimal places or four digits, whichever says more.
pub(super) fn rounded(value: f64) -> String {
    let places = (3.0 - value.abs().log10().floor()).clamp(2.0, 12.0) as usize;
    format!("{value:.places$}").trim_end_matches('0').trim_end_matches('.').into()
}

/// A time in a cell, with its unit if that is known.
pub(super) fn duration(cell: &Cell, time: impl Into<Ratio>) -> String {
    decimal(time) + unit(cell)
}

/// The mean time between two parts.
pub(super) fn time_a_part(schedule: &Schedule) -> String {
    rounded(schedule.cycle_time().to_f64() / schedule.order().size() as f64) + unit(schedule.cell())
}

fn unit(cell: &Cell) -> &'static str {
    if cell.in_seconds() { "\u{a0}s" } else { "" }
}

/// Whether the start of a name still points to it. That of a number or a code reads as another.
pub(super) fn bears_cutting(name: &str) -> bool {
    !name.contains(|c: char| c.is_ascii_digit())
}

/// Parts an hour, if the cell's times are seconds.
pub(super) fn hourly(schedule: &Schedule) -> Option<String> {
    let a_part = schedule.cycle_time().to_f64() / schedule.order().size() as f64;
    let rate = schedule.cell().parts_per_hour(a_part)?;
    Some(if rate < 1.0 { rounded(rate) } else { format!("{rate:.1}") })
}

/// How much of a schedule a window holds, such as `the first 6 of 12 parts`.
pub(super) fn extent(schedule: &Schedule, window: &Window) -> String {
    let all = schedule.parts_in_period();
    match (window.parts < all, schedule.played.cycles) {
        (true, 1) => format!("the first {} of {}", window.parts, count(all, "part")),
        (true, _) => format!("the first {} of a period's {}", window.parts, count(all, "part")),
        (false, 1) => "one cycle".into(),
        (false, cycles) => format!("one period of {cycles} cycles"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_the_digits_that_matter() {
        let shown = [0.0, 100.0, 1234.5678, 0.000_123_456, 2.0 / 3.0].map(rounded);
        assert_eq!(shown, ["0", "100", "1234.57", "0.0001235", "0.6667"]);
        assert_eq!([1, 1_000_020].map(|n| count(n, "part")), ["1 part", "1,000,020 parts"]);
    }
}
