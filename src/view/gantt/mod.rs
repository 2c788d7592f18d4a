//! Gantt charts.
//!
//! [`cell`], [`track`] and [`net`] say what a [`Chart`] holds. [`plot`] draws it in shares of its width, so that
//! one drawing serves both the fixed [`sheet`] and the report, where it stretches and zooms.

pub(super) mod cell;
pub(super) mod critical;
pub(super) mod legend;
pub(super) mod look;
pub(super) mod net;
pub(super) mod plot;
mod sheet;
pub(super) mod track;

use self::legend::Symbol;
use self::look::Look;
use crate::cell::Schedule;
use crate::engine::Report;
use crate::net::Net;
use crate::{Result, Time};

/// Draws one period of a cell's schedule, as an SVG document that needs nothing else.
///
/// Time starts when the robot picks up the first part of the order. A long period is folded into
/// bands, and of a very long one the chart shows the start and says so.
///
/// ```
/// use taktnet::cell::{Cell, Part};
/// let cell = Cell::builder().parts([Part::new("housing", [40, 55, 70])]).build()?;
/// let svg = taktnet::view::cell_gantt_svg(&cell.schedule(&cell.given_order())?)?;
/// assert!(svg.contains("Cycle time 78"));
/// # Ok::<(), taktnet::Error>(())
/// ```
///
/// # Errors
/// As for [`Cell::bottleneck`](crate::cell::Cell::bottleneck).
pub fn cell_gantt_svg(schedule: &Schedule) -> Result<String> {
    let window = cell::window(schedule);
    let critical = cell::Critical::of(schedule, &window)?;
    Ok(sheet::svg(&cell::chart(schedule, &window, critical.as_ref())))
}

/// Draws the stations against time, with the robot's path as a line that is solid when it is loaded.
/// It is an SVG document that needs nothing else, and shows as much as [`cell_gantt_svg`] does.
pub fn path_svg(schedule: &Schedule) -> String {
    sheet::svg(&track::chart(schedule, &cell::window(schedule)))
}

/// Draws a run with a row for each transition, as an SVG document that needs nothing else.
///
/// It shows one period of the steady state if `run` found one, and otherwise the start of the run.
/// `net` must be the net that was simulated.
pub fn net_gantt_svg(net: &Net, run: &Report) -> String {
    sheet::svg(&net::chart(net, run, net::critical_circuit(net).as_ref()))
}

/// All that a chart shows. Users' text in it is already legible.
pub(super) struct Chart {
    pub(super) title: String,
    /// Sentences on what is shown and what is not.
    pub(super) notes: Vec<String>,
    pub(super) legend: Vec<(Symbol, String)>,
    /// What the axis measures.
    unit: &'static str,
    rows: Vec<Row>,
    bars: Vec<Bar>,
    /// The critical path's steps from one bar to the next.
    links: Vec<[Spot; 2]>,
    /// How long each limited stay may last, as a bar of that length.
    limits: Vec<Bar>,
    /// The robot's path.
    track: Vec<Stroke>,
    pub(super) start: Time,
    /// Later than `start`. Bars are cut off here.
    pub(super) end: Time,
    /// Where the axis ends: at `end`, or later to share a scale with another chart.
    pub(super) axis_end: Time,
    /// The axis is folded into this many equal bands.
    pub(super) bands: usize,
}

struct Row {
    name: String,
    hover: String,
    /// Bars that overlap in time lie in different lanes.
    lanes: usize,
}

/// A moment in one lane of one row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Spot {
    row: usize,
    lane: usize,
    time: Time,
}

struct Bar {
    start: Spot,
    end: Time,
    look: Look,
    /// Written on it where there is room.
    label: Option<String>,
    hover: String,
    is_critical: bool,
}

/// A straight piece of the robot's path.
struct Stroke {
    from: Spot,
    to: Spot,
    is_loaded: bool,
    hover: String,
}
