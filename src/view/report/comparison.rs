//! Two schedules side by side: before and after a search, or a change to the cell.

use maud::{Markup, html};

use super::chart;
use super::page::{self, Column, row};
use crate::Result;
use crate::cell::{Resource, Schedule};
use crate::view::gantt;
use crate::view::gantt::cell::{Critical, PARTS_A_BAND, visits_a_part};
use crate::view::words::{self, counted, duration, percent};

/// Parts times stations in each of the two charts.
const MOST_VISITS: u64 = 200;

/// The share of the time for a part that `after` saves.
pub(super) fn gain(before: &Schedule, after: &Schedule) -> f64 {
    1.0 - after.time_per_part().to_f64() / before.time_per_part().to_f64()
}

/// The two schedules side by side, each under its title.
pub(super) fn section(before: &Schedule, after: &Schedule, titles: [&str; 2]) -> Result<Markup> {
    let heading = "Before and after";
    if before.time_per_part() == after.time_per_part() {
        let body = html! { p { "The search found nothing faster than what it started from." } };
        return Ok(page::section("comparison", heading, body));
    }
    let parts = PARTS_A_BAND.min(MOST_VISITS / visits_a_part(after.cell()));
    let (old, new) = (before.window(parts), after.window(parts));
    let (old_path, path) = (Critical::of(before, &old)?, Critical::of(after, &new)?);
    let sides =
        [(titles[0], before, &old, old_path.as_ref()), (titles[1], after, &new, path.as_ref())];
    let mut charts = sides
        .map(|(side, schedule, window, path)| (side, gantt::cell::chart(schedule, window, path)));
    // Whole periods hold the same parts, so their lengths compare. The starts of two orders do not.
    let is_whole = old.parts == new.parts
        && old.parts == before.parts_in_period()
        && new.parts == after.parts_in_period();
    let ends = (charts[0].1.end, charts[1].1.end);
    let axis_end = if is_whole { ends.0.max(ends.1) } else { ends.0.min(ends.1) };
    for (_, chart) in &mut charts {
        (chart.end, chart.axis_end) = (chart.end.min(axis_end), axis_end);
    }
    let captions = sides.map(|(_, schedule, window, _)| match is_whole {
        true => format!(
            "{}, in {}",
            words::extent(schedule, window),
            duration(schedule.cell(), window.length)
        ),
        false => "the start of the cycle".into(),
    });

    // Their cycles may make different numbers of parts, so only the time for a part compares.
    let slowest = before.time_per_part().max(after.time_per_part()).to_f64();
    let rows = sides.into_iter().map(|(side, schedule, ..)| {
        let (cell, parts) = (schedule.cell(), counted(schedule.order().size(), "part"));
        let machines = cell.resources().filter(|it| matches!(it, Resource::Machine(_)));
        let busiest = machines.map(|machine| schedule.utilisation(machine)).fold(0.0, f64::max);
        row![
            side,
            page::meter(schedule.time_per_part().to_f64() / slowest, &words::time_a_part(schedule)),
            format!("{} for {parts}", duration(cell, schedule.cycle_time())),
            percent(busiest),
            if schedule.is_free() { "free".into() } else { words::policy(cell) },
        ]
    });
    let columns = [
        Column::Text("Schedule"),
        Column::Text("Time for a part"),
        Column::Number("Cycle time"),
        Column::Number("Busiest machine"),
        Column::Text("Policy"),
    ];
    let body = html! {
        (page::table(&columns, rows, 2))
        @for ((side, gantt), caption) in charts.iter().zip(captions) {
            figure { figcaption { b { (side) } ": " (caption) } (chart::bands(gantt)) }
        }
    };
    Ok(page::section("comparison", heading, body))
}
