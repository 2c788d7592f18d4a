//! Numbers and phrases that several views share.

use super::markup::{legible, shorten};
use crate::Ratio;
use crate::cell::spans::Window;
use crate::cell::{Cell, Schedule};
pub(super) use crate::words::{counted, grouped, percent, rounded};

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
        format!("a program of {}", counted(schedule.played.net.cycle.stops.len(), "action"))
    } else {
        format!("the {} policy", policy(schedule.cell()))
    }
}

/// A time as a decimal: exact if six places hold it, and otherwise to at least two.
pub(super) fn decimal(time: impl Into<Ratio>) -> String {
    let time = time.into();
    match (time.to_time(), time.to_f64()) {
        (Some(exact), _) => exact.to_string(),
        (None, large @ 100.0..) => format!("{large:.2}"),
        (None, small) => rounded(small),
    }
}

/// A time in a cell, with its unit if that is known.
pub(super) fn duration(cell: &Cell, time: impl Into<Ratio>) -> String {
    decimal(time) + unit(cell)
}

/// The mean time between two parts.
pub(super) fn time_a_part(schedule: &Schedule) -> String {
    rounded(schedule.time_per_part().to_f64()) + unit(schedule.cell())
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
    schedule.cell().parts_per_hour(schedule.time_per_part().to_f64()).map(rounded)
}

/// How much of a schedule a window holds, such as `the first 6 of 12 parts`.
pub(super) fn extent(schedule: &Schedule, window: &Window) -> String {
    let all = schedule.parts_in_period();
    match (window.parts < all, schedule.played.cycles) {
        (true, 1) => format!("the first {} of {}", window.parts, counted(all, "part")),
        (true, _) => format!("the first {} of a period's {}", window.parts, counted(all, "part")),
        (false, 1) => "one cycle".into(),
        (false, cycles) => format!("one period of {cycles} cycles"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_that_does_not_end_keeps_two_places() {
        let thirds = |time: u32| decimal(Ratio::from(crate::Time::from(time)).divided_by(3));
        assert_eq!([3, 2, 3704].map(thirds), ["1", "0.6667", "1234.67"]);
    }
}
