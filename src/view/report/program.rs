//! The robot's program: every stop that it makes, with its times.

use maud::{Markup, html};

use super::page::{self, Column, row};
use crate::Time;
use crate::cell::cycle::Deed;
use crate::cell::spans::{Activity, Window};
use crate::cell::{ActionKind, Schedule};
use crate::view::words::{self, name};

const MOST_ROWS: usize = 1_000;

pub(super) fn section(schedule: &Schedule, window: &Window) -> Markup {
    let cell = schedule.cell();
    let (mut rows, mut wait) = (Vec::new(), Time::ZERO);
    for span in &window.spans {
        let (verb, spot) = match span.activity {
            Activity::Act(Deed::Handle(ActionKind::Pick, spot)) => ("pick\u{a0}up", spot),
            Activity::Act(Deed::Handle(ActionKind::Put, spot)) => ("put\u{a0}down", spot),
            Activity::Act(Deed::Wait(_)) => {
                wait += span.end - span.start;
                continue;
            }
            _ => continue,
        };
        let (station, part) = (&cell.spots()[spot].name, &cell.parts()[span.part]);
        let waits = if wait > Time::ZERO { wait.to_string() } else { String::new() };
        let (arrives, done) = ((span.start - wait).to_string(), span.end.to_string());
        rows.push(row![
            rows.len() + 1,
            name(station),
            verb,
            name(part.name()),
            arrives,
            waits,
            done
        ]);
        wait = Time::ZERO;
    }
    let columns = [
        Column::Number("Stop"),
        Column::Text("At"),
        Column::Text("Does"),
        Column::Text("Part"),
        Column::Number("Arrives"),
        Column::Number("Waits"),
        Column::Number("Done"),
    ];
    let body = html! {
        p {
            "The robot's stops for " (words::extent(schedule, window)) ", with times"
            @if cell.in_seconds() { " in seconds" }
            " as on the chart. "
            @if cell.has_limits() { "Its waits are planned, so that every part leaves in time." }
            @else if cell.is_plain() { "It moves on at once, and waits only for a machine to finish." }
            @else { "It moves on at once, and waits only for a station to be ready." }
        }
        (page::table(&columns, rows.into_iter(), MOST_ROWS))
    };
    page::section("program", "The robot's program", body)
}
