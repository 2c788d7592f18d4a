//! The lines that every result for a cell has.

use super::figures::bar;
use super::page::{List, Page, WIDTH, row};
use crate::cell::{Cell, Clash, Handling, Schedule, Travel};
use crate::command::performance::Performance;
use crate::command::subject::Job;
use crate::words::{counted, exact, grouped, percent, rounded};
use crate::{Ratio, view};

/// Of more machines than this, the table shows the busiest, as the timeline does.
const MOST_ROWS: usize = 7;

/// Of more limited stays than this, the table shows the tightest.
const MOST_STAYS: usize = 4;

/// Parts times machines up to which there is a timeline. Drawing one replays a whole cycle.
const MOST_OPERATIONS: usize = 500_000;

/// Leads with the cycle time, which `shown` spells out.
pub(super) fn headline(page: &mut Page, job: &Job, shown: &str, cycle_time: f64) {
    let (cell, parts) = (&job.cell, job.order.size());
    let per_part = cycle_time / parts as f64;
    let hourly =
        cell.parts_per_hour(per_part).map(|rate| format!(", {} parts an hour", rounded(rate)));
    let hourly = hourly.unwrap_or_default();
    let (whole, each) = (cell.with_unit(shown), cell.with_unit(rounded(per_part)));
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

/// Whether the cell meets its takt, and what a shift makes. `it` opens each sentence.
pub(super) fn demand(page: &mut Page, job: &Job, time_per_part: Ratio, it: &str) {
    let (cell, demand) = (&job.cell, &job.demand);
    if let Some((takt, is_met)) = demand.takt.zip(demand.is_met_by(time_per_part)) {
        let apart = (takt.to_f64() - time_per_part.to_f64()).abs();
        let (by, share) = (cell.with_unit(rounded(apart)), percent(apart / takt.to_f64()));
        let takt = cell.with_unit(takt);
        page.line(&match is_met {
            true if apart == 0.0 => format!("{it} meets the takt of {takt} exactly."),
            true => format!("{it} meets the takt of {takt}, with {by} a part ({share}) to spare."),
            false => format!("{it} misses the takt of {takt} by {by} a part ({share})."),
        });
    }
    if let Some((shift, made)) = demand.shift.zip(demand.parts_per_shift(cell, time_per_part)) {
        let running =
            demand.availability.map(|percent| format!(" at {}% availability", rounded(percent)));
        let all = counted(made.iter().map(|&made| u128::from(made)).sum::<u128>(), "part");
        let each = cell
            .parts()
            .iter()
            .zip(made)
            .map(|(part, made)| format!("{} {}", grouped(made), part.name()));
        let (shift, running) = (cell.with_unit(shift), running.unwrap_or_default());
        let lead = format!("{it} makes {all} in a shift of {shift}{running}");
        match cell.parts() {
            [_] => page.line(&format!("{lead}.")),
            _ => page.list(&format!("{lead}:"), &List::of(each, ",", 2)),
        }
    }
}

pub(super) fn utilisation(page: &mut Page, cell: &Cell, performance: &Performance) {
    let loads = &performance.loads;
    let mut shown: Vec<usize> = (0..loads.len()).collect();
    shown.sort_by(|&a, &b| loads[b].utilisation.total_cmp(&loads[a].utilisation));
    shown.truncate(MOST_ROWS);
    shown.sort_unstable();
    let machines = shown.iter().map(|&at| &loads[at]).map(|load| {
        row![
            cell.resource_name(load.resource),
            bar(load.utilisation),
            cell.with_unit(rounded(load.wait.to_f64()))
        ]
    });
    let top = [row!["", "utilisation", "robot waits"], row!["robot", bar(performance.robot)]];
    page.table(2, top.into_iter().chain(machines));
    if shown.len() < loads.len() {
        page.footnote(&format!("These are the busiest {MOST_ROWS} machines; `json` has all."));
    }
}

/// The stays that come nearest to their limits, at the nominal times.
pub(super) fn limited_stays(page: &mut Page, schedule: &Schedule) {
    let (cell, mut stays) = (schedule.cell(), schedule.limited_stays());
    if stays.is_empty() {
        return;
    }
    stays.sort_by_key(|stay| stay.slack);
    let time = |time: Ratio| cell.with_unit(exact(time));
    let rows = stays.iter().take(MOST_STAYS).map(|stay| {
        row![stay.part, stay.at, time(stay.length), time(stay.longest.into()), time(stay.slack)]
    });
    page.table(
        2,
        [row!["part", "limited stay", "lasts", "limit", "slack"]].into_iter().chain(rows),
    );
    if stays.len() > MOST_STAYS {
        page.footnote(&format!(
            "These are the tightest {MOST_STAYS} of {}; `json` has all.",
            stays.len()
        ));
    }
    page.gap();
}

/// The whole result for a program whose limits clash.
pub(super) fn infeasible(page: &mut Page, job: &Job, clash: &Clash) {
    let moves = if job.program.is_some() { "this program" } else { "these moves" };
    page.headline(&format!("Infeasible: no timing of {moves} keeps the limits"));
    page.line(&format!("In any timing, {}.", clash.words));
    page.footnote("`optimize` looks for a program that keeps them.");
    page.gap();
    page.footnotes(basis(job));
}

pub(super) fn timeline(page: &mut Page, schedule: &Schedule) {
    if schedule.order().size() * schedule.cell().machines().len() <= MOST_OPERATIONS {
        page.block(&view::timeline(schedule, WIDTH));
    } else {
        page.footnote("A cycle this long has no timeline here; `gantt` draws its start.");
    }
    page.gap();
}

/// What was read and which values were used, so that a misreading cannot hide.
pub(in crate::view) fn basis(job: &Job) -> Vec<String> {
    let cell = &job.cell;
    let machines = cell.machines().iter().enumerate().map(|(at, name)| {
        let count =
            if cell.count(at) > 1 { format!(" ×{}", cell.count(at)) } else { String::new() };
        match cell.shelves(at) {
            0 => format!("{name}{count}"),
            1 => format!("{name}{count} with a shelf"),
            shelves => format!("{name}{count} with {shelves} shelves"),
        }
    });
    let mut read = format!("Machines: {}.", List::of(machines, ",", 4));
    if !cell.changeovers().is_empty() {
        read += &format!(
            " {}, so quantities are lots.",
            counted(cell.changeovers().len(), "changeover rule")
        );
    }
    if let Some(time) = cell.turnaround() {
        read += &format!(" One load station, turnaround {}.", cell.with_unit(time));
    }
    if !job.left_out.is_empty() {
        let left_out = job.left_out.iter().map(|(name, reason)| format!("{name} ({reason})"));
        read += &format!(" Left out: {}.", List::of(left_out, ",", 3));
    }
    let travel = match cell.travel() {
        Travel::Step(step) => format!("{} layout, travel {}", cell.layout(), cell.with_unit(step)),
        Travel::Matrix(_) => "measured travel".into(),
    };
    let handling = match cell.handling() {
        Handling::Uniform(time) => cell.with_unit(time),
        Handling::PerStation(_) => "by station".into(),
    };
    let grippers = match (cell.grippers(), cell.is_plain()) {
        (1, _) => String::new(),
        (_, true) => format!(", switch {}", cell.with_unit(cell.switch())),
        (_, false) => format!(", two grippers, switch {}", cell.with_unit(cell.switch())),
    };
    let follows = match &job.program {
        Some(program) => format!("a program of {}", counted(program.size(), "action")),
        None if job.follows_simple_rule() => "the simple rule".into(),
        None => format!("policy {}", cell.policy()),
    };
    let rule = job.follows_simple_rule().then(|| simple_rule(cell));
    [read, format!("Robot: {follows}, {travel}, handling {handling}{grippers}.")]
        .into_iter()
        .chain(rule)
        .collect()
}

/// As much of the simple rule as concerns this cell.
fn simple_rule(cell: &Cell) -> String {
    let (has_shelf, has_two_grippers) = (!cell.shelf_spots().is_empty(), cell.grippers() == 2);
    let pieces = [
        (true, "By that rule, the robot moves a part on when a later one needs its machine"),
        (cell.has_limits(), ", and stays with a part in a limited step"),
        (cell.has_parallel_machines(), ". Each cycle's parts take parallel machines in turn"),
        (has_shelf, ". Shelves are not used"),
        (has_two_grippers, ". The second gripper is not used"),
        (true, ". `optimize` looks for better moves."),
    ];
    pieces.into_iter().filter_map(|(applies, words)| applies.then_some(words)).collect()
}
