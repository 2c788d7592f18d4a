//! What limits a cell: how busy each resource is, the critical path, and what would help.

use maud::{Markup, html};
use rayon::prelude::*;

use super::page::{self, Column, meter, row, section};
use crate::cell::cycle::WorkKind;
use crate::cell::spans::Window;
use crate::cell::{Bottleneck, Cell, Resource, Schedule};
use crate::engine::Firing;
use crate::view::gantt::cell::Critical;
use crate::view::words::{counted, decimal, duration, label, name, percent};
use crate::{Ratio, Result, Time};

/// Parts times machines times resources tried. More would take seconds.
const MOST_WHAT_IF_WORK: usize = 30_000_000;
/// How many times dearer a what-if is for a program than for a compiled net.
const PROGRAM_COST: usize = 50;
const MOST_SHARES: usize = 5;
const MOST_PATH_ROWS: usize = 300;
/// A longer stretch of the robot's moves is given by its ends.
const MOST_MOVES_SPELT_OUT: usize = 3;

pub(super) fn utilisation(schedule: &Schedule) -> Markup {
    let cell = schedule.cell();
    let resources: Vec<_> = cell.resources().collect();
    let rows = resources.iter().map(|&resource| {
        let wait = match resource {
            Resource::Robot => String::new(),
            _ => duration(cell, schedule.wait_at(resource)),
        };
        let busy = schedule.utilisation(resource);
        row![name(cell.resource_name(resource)), meter(busy, &percent(busy)), wait]
    });
    let columns = [Column::Text("Resource"), Column::Text("Busy"), Column::Number("Robot waits")];
    let body = html! {
        p { "The share of the time at work, and how long the robot waits at each machine in a cycle." }
        (page::table(&columns, rows, usize::MAX))
    };
    section("utilisation", "Utilisation", body)
}

pub(super) fn what_would_help(schedule: &Schedule) -> Markup {
    let (cell, order, now) = (schedule.cell(), schedule.order(), schedule.cycle_time());
    let mut resources: Vec<_> =
        cell.resources().map(|resource| (schedule.utilisation(resource), resource)).collect();
    resources.retain(|(_, resource)| !matches!(resource, Resource::Shelf(_)));
    let all = resources.len();
    resources.sort_by(|a, b| b.0.total_cmp(&a.0));
    let work =
        order.size() * cell.machines().len() * if cell.is_compiled() { 1 } else { PROGRAM_COST };
    resources.truncate((MOST_WHAT_IF_WORK / work).max(1));
    let faster = |&(_, resource): &_| Ok((schedule.cycle_time_if_faster(resource)?, resource));
    let body = match resources.par_iter().map(faster).collect::<Result<Vec<(Ratio, _)>>>() {
        Err(error) => html! { p { "This is not worked out: " (error.message()) "." } },
        Ok(mut results) => {
            results.sort_by_key(|&(time, _)| time);
            let saving = |time: Ratio| 1.0 - time.to_f64() / now.to_f64();
            let rows = results.iter().map(|&(time, resource)| {
                // A tenth off one resource saves at most a tenth, which fills the bar.
                let words = if time == now { "none".into() } else { percent(saving(time)) };
                let saved = meter(10.0 * saving(time), &words);
                row![name(cell.resource_name(resource)), saved, duration(cell, time)]
            });
            let columns =
                [Column::Text("10% faster"), Column::Text("Saving"), Column::Number("Cycle time")];
            html! {
                p {
                    "The cycle time of the same " (if schedule.is_free() { "program" } else { "order" }) ", if one machine or the robot took 10% less time."
                    @if results.iter().any(|&(time, _)| time == now) {
                        " Nothing is saved where a chain of other work takes just as long."
                    }
                    @if results.len() < all {
                        " The cell is large, so this is only for the " (counted(results.len(), "busiest resource")) "."
                    }
                }
                (page::table(&columns, rows, usize::MAX))
            }
        }
    };
    section("help", "What would help", body)
}

/// One sentence on whose work the cycle time is made of.
pub(super) fn shares(cell: &Cell, bottleneck: &Bottleneck) -> Markup {
    let mut shares: Vec<_> = cell.resources().map(|r| (bottleneck.share(r), r)).collect();
    shares.retain(|&(share, _)| share > Time::ZERO.into());
    shares.sort_by_key(|&(share, _)| std::cmp::Reverse(share));
    let whole: f64 = shares.iter().map(|(share, _)| share.to_f64()).sum();
    let others = shares.len().saturating_sub(MOST_SHARES);
    html! {
        p {
            "The critical path sets the cycle time. Its work falls to "
            @for (at, &(share, resource)) in shares.iter().take(MOST_SHARES).enumerate() {
                @if at > 0 { @if at + 1 == shares.len() { " and " } @else { ", " } }
                b { (name(cell.resource_name(resource))) }
                " (" (percent(share.to_f64() / whole)) ")"
            }
            @if others > 0 { " and " (counted(others, "other")) } "."
        }
    }
}

pub(super) fn critical_path(schedule: &Schedule, window: &Window, critical: &Critical) -> Markup {
    let (cell, net, path) = (schedule.cell(), &schedule.played.net, &critical.hops);
    if cell.has_limits() {
        return critical_rules(cell, &critical.bottleneck);
    }
    let machine = |firing: &Firing| net.work(firing.transition).map(|work| work.kind);
    let does =
        |firing: &Firing| label(schedule.net().transition(firing.transition).label().unwrap_or(""));
    let firings: Vec<_> =
        path.iter().map(|hop| hop.firing).filter(|f| f.finish > window.origin).collect();
    let stretches: Vec<_> = firings.chunk_by(|a, b| machine(a).or(machine(b)).is_none()).collect();
    let rows = stretches.iter().map(|&stretch| {
        let (first, last) = (&stretch[0], &stretch[stretch.len() - 1]);
        let work = match (machine(first), stretch.len()) {
            (Some(WorkKind::Process), _) => {
                format!("process {}", name(schedule.part_in(*first).name()))
            }
            (Some(_), _) => does(first),
            (None, ..=MOST_MOVES_SPELT_OUT) => {
                stretch.iter().map(does).collect::<Vec<_>>().join("; ")
            }
            (None, all) => {
                format!("{}; {}; {}", does(first), counted(all - 2, "more move"), does(last))
            }
        };
        let who = cell.resource_name(net.resource(cell, first.transition));
        let [from, to] = [first.start, last.finish]
            .map(|time| (time - window.origin).clamp(Time::ZERO, window.length));
        let cut = if to - from < last.finish - first.start { " (in part)" } else { "" };
        row![name(who), work + cut, decimal(from), decimal(to - from)]
    });
    let columns =
        [Column::Text("Who"), Column::Text("Does"), Column::Number("From"), Column::Number("For")];
    let body = html! {
        p {
            "The chain of work that is marked on the chart, from edge to edge. Each step waits for \
             the one before it, so a delay in any of them delays the whole cell."
        }
        (page::table(&columns, rows, MOST_PATH_ROWS))
    };
    section("critical", "The critical path", body)
}

fn critical_rules(cell: &Cell, bottleneck: &Bottleneck) -> Markup {
    let rows = bottleneck.stretches.iter().map(|stretch| {
        row![
            name(cell.resource_name(stretch.resource)),
            label(&stretch.does),
            decimal(stretch.time)
        ]
    });
    let columns = [Column::Text("Who"), Column::Text("What"), Column::Number("Takes")];
    let body = html! {
        p {
            "Each step here waits for the one before it, and a limit leads back in time. Together they \
             make up " (counted(bottleneck.cycles, "cycle")) ", so no timing of this program is faster."
        }
        (page::table(&columns, rows, MOST_PATH_ROWS))
    };
    section("critical", "The critical circuit", body)
}
