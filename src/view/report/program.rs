//! The robot's program: every stop that it makes, with its times.

use maud::{Markup, html};

use super::page::{self, Column, row};
use crate::Time;
use crate::cell::Schedule;
use crate::cell::route::Action;
use crate::cell::spans::{Activity, Window};
use crate::view::words::{self, name};

const MOST_ROWS: usize = 1_000;

pub(super) fn section(schedule: &Schedule, window: &Window) -> Markup {
    let cell = schedule.cell();
    let (mut rows, mut wait) = (Vec::new(), Time::ZERO);
    for span in &window.spans {
        let (verb, station) = match span.activity {
            Activity::Act(Action::Pick(station)) => ("pick\u{a0}up", station),
            Activity::Act(Action::Put(station)) => ("put\u{a0}down", station),
            Activity::Wait(_) => {
                wait = span.end - span.start;
                continue;
            }
            _ => continue,
        };
        let (station, part) = (cell.station_name(station), &cell.parts()[schedule.part_of(span)]);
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
            " as on the chart. It moves on at once, and waits only for a machine to finish."
        }
        (page::table(&columns, rows.into_iter(), MOST_ROWS))
    };
    page::section("program", "The robot's program", body)
}
