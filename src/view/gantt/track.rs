//! What the chart of the robot's path holds: stations against time.

use super::cell::{Colours, bar, describe, limit, title, visits_a_part};
use super::legend::Symbol;
use super::{Chart, Row, Spot, Stroke};
use crate::Time;
use crate::cell::cycle::Deed;
use crate::cell::spans::{Activity, Window};
use crate::cell::{INPUT, Resource, Schedule};
use crate::view::words::{self, duration, name};

/// The most parts that enter in one band. The line needs more room than a bar does.
const PARTS_A_BAND: u64 = 8;
/// Parts times stations in a report, which has the Gantt chart too.
const MOST_VISITS: u64 = 200;

/// As much of a schedule as one band shows.
pub(in crate::view) fn first_band(schedule: &Schedule) -> Window {
    schedule.window(PARTS_A_BAND.min(MOST_VISITS / visits_a_part(schedule.cell())))
}

pub(in crate::view) fn chart(schedule: &Schedule, window: &Window) -> Chart {
    let (cell, stops) = (schedule.cell(), &schedule.played.net.cycle.stops);
    let mut spots: Vec<usize> = (0..cell.spots().len()).collect();
    spots.sort_by_key(|&spot| cell.spots()[spot].station);
    let row_of = |spot| spots.iter().position(|&other| other == spot).unwrap_or_default();
    let colours = Colours::new(schedule, window);

    let (mut bars, mut limits, mut track) = (Vec::new(), Vec::new(), Vec::new());
    let (mut row, mut is_loaded) = (row_of(INPUT), true);
    for span in &window.spans {
        let here = row_of(stops[span.stop].spot);
        let (Resource::Robot, Activity::Act(deed)) = (span.resource, span.activity) else {
            bars.extend(
                (span.end > span.start).then(|| bar(schedule, span, here, &colours, false)),
            );
            limits.extend(limit(schedule, span, here));
            continue;
        };
        is_loaded = match deed {
            Deed::Travel { carrying, .. } => carrying,
            Deed::Wait(_) => is_loaded,
            Deed::Switch | Deed::Handle(..) => true,
        };
        if span.end > span.start || here != row {
            track.push(Stroke {
                from: Spot { row, lane: 0, time: span.start },
                to: Spot { row: here, lane: 0, time: span.end },
                is_loaded,
                hover: format!(
                    "{}: {}",
                    describe(schedule, span),
                    duration(cell, span.end - span.start)
                ),
            });
        }
        row = here;
    }
    // The line runs through the middle of each row, where a label would be.
    bars.iter_mut().for_each(|bar| bar.label = None);

    let mut legend = colours.legend(cell);
    let robot = [
        (Symbol::Heading, "robot"),
        (Symbol::Track(true), "loaded"),
        (Symbol::Track(false), "empty"),
    ];
    legend.extend(robot.map(|(symbol, words)| (symbol, words.into())));
    legend.extend(super::cell::machine_legend(cell));
    let rows = spots.iter().map(|&spot| name(&cell.spots()[spot].name));
    let end = window.length.max(Time::from_ticks(1));
    Chart {
        title: title(schedule),
        notes: vec![format!(
            "The robot's path for {} in the steady state, from when it picks up the first part.",
            words::extent(schedule, window)
        )],
        legend,
        unit: if cell.in_seconds() { "seconds" } else { "time" },
        rows: rows.map(|name| Row { hover: name.clone(), name, lanes: 1 }).collect(),
        bars,
        links: Vec::new(),
        limits,
        track,
        start: Time::ZERO,
        end,
        axis_end: end,
        bands: window.parts.div_ceil(PARTS_A_BAND) as usize,
    }
}
