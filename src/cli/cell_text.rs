//! The lines that every result for a cell has.

use taktnet::cell::{Cell, Handling, Policy, Schedule, Travel};
use taktnet::view;

use super::input::Job;
use super::json::Performance;
use super::numbers::{bar, counted, rounded};
use super::page::{List, Page, WIDTH, row};

/// Of more machines than this, the table shows the busiest, as the timeline does.
const MOST_ROWS: usize = 7;

/// Parts times machines up to which there is a timeline. Drawing one replays a whole cycle.
const MOST_OPERATIONS: usize = 500_000;

/// A time with its unit, if that is known.
pub(super) fn with_unit(cell: &Cell, time: impl std::fmt::Display) -> String {
    format!("{time}{}", if cell.in_seconds() { " s" } else { "" })
}

/// Leads with the cycle time, which `shown` spells out.
pub(super) fn headline(page: &mut Page, job: &Job, shown: &str, cycle_time: f64) {
    let (cell, parts) = (&job.cell, job.order.size());
    let per_part = cycle_time / parts as f64;
    let hourly = if cell.in_seconds() && per_part > 0.0 {
        format!(", {} parts an hour", rounded(3600.0 / per_part))
    } else {
        String::new()
    };
    let (whole, each) = (with_unit(cell, shown), with_unit(cell, rounded(per_part)));
    page.headline(&format!(
        "Cycle time {whole} for {}: {each} a part{hourly}",
        counted(parts, "part")
    ));
}

/// The order, shortened if it is long. `whole` says how to get all of it.
pub(super) fn order(page: &mut Page, job: &Job, whole: &str) {
    let names = List::of(job.order.names(&job.cell), ",", 3);
    page.list("Order:", &names);
    if !names.is_whole {
        page.footnote(&format!("{whole} gives the whole order."));
    }
}

pub(super) fn utilisation(page: &mut Page, cell: &Cell, performance: &Performance) {
    let mut shown: Vec<usize> = (0..cell.machines().len()).collect();
    shown.sort_by(|&a, &b| performance.machines[b].0.total_cmp(&performance.machines[a].0));
    shown.truncate(MOST_ROWS);
    shown.sort_unstable();
    let machines = shown.iter().map(|&at| {
        let (busy, wait) = performance.machines[at];
        row![cell.machines()[at], bar(busy), with_unit(cell, rounded(wait))]
    });
    let top = [row!["", "utilisation", "robot waits"], row!["robot", bar(performance.robot)]];
    page.table(2, top.into_iter().chain(machines));
    if shown.len() < cell.machines().len() {
        page.footnote(&format!("These are the busiest {MOST_ROWS} machines; --json has all."));
    }
}

pub(super) fn timeline(page: &mut Page, schedule: &Schedule) {
    if schedule.order().size() * schedule.cell().machines().len() <= MOST_OPERATIONS {
        page.block(&view::timeline(schedule, WIDTH));
    } else {
        page.footnote("A cycle this long has no timeline here; --gantt draws its start.");
    }
    page.gap();
}

/// What was read and which values were used, so that a misreading cannot hide.
pub(super) fn basis(job: &Job) -> [String; 2] {
    let cell = &job.cell;
    let mut read = format!("Machines: {}.", List::of(cell.machines().iter(), ",", 4));
    if !job.left_out.is_empty() {
        let left_out = job.left_out.iter().map(|(name, reason)| format!("{name} ({reason})"));
        read += &format!(" Left out: {}.", List::of(left_out, ",", 3));
    }
    let travel = match cell.travel() {
        Travel::Step(step) => format!("{} layout, travel {}", cell.layout(), with_unit(cell, step)),
        _ => "measured travel".into(),
    };
    let handling = match cell.handling() {
        Handling::Uniform(time) => with_unit(cell, time),
        _ => "by station".into(),
    };
    let switch = if *cell.policy() == Policy::Swap {
        format!(", switch {}", with_unit(cell, cell.switch()))
    } else {
        String::new()
    };
    [read, format!("Robot: policy {}, {travel}, handling {handling}{switch}.", cell.policy())]
}
