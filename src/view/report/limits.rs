//! What limits a cell: how busy each resource is, the critical path, and what would help.

use maud::{Markup, html};
use rayon::prelude::*;

use super::page::{self, Column, meter, row, section};
use crate::cell::spans::Window;
use crate::cell::{Bottleneck, Cell, Resource, Schedule};
use crate::engine::Firing;
use crate::view::gantt::critical::Hop;
use crate::view::words::{count, decimal, duration, label, name, percent};
use crate::{Ratio, Result, Time};

/// Parts times machines times resources tried. More would take seconds.
const MOST_WHAT_IF_WORK: usize = 30_000_000;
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
            Resource::Machine(machine) => duration(cell, schedule.wait(machine)),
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
    resources.sort_by(|a, b| b.0.total_cmp(&a.0));
    resources.truncate((MOST_WHAT_IF_WORK / (order.size() * cell.machines().len())).max(1));
    let faster = |&(_, resource): &_| Ok((cell.cycle_time_if_faster(order, resource)?, resource));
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
                    "The cycle time of the same order, if one machine or the robot took 10% less time."
                    @if results.iter().any(|&(time, _)| time == now) {
                        " Nothing is saved where a chain of other work takes just as long."
                    }
                    @if results.len() <= cell.machines().len() {
                        " The cell is large, so this is only for the " (count(results.len(), "busiest resource")) "."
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
    let others = shares.len().saturating_sub(MOST_SHARES);
    html! {
        p {
            "The critical path sets the cycle time. Its work falls to "
            @for (at, &(share, resource)) in shares.iter().take(MOST_SHARES).enumerate() {
                @if at > 0 { @if at + 1 == shares.len() { " and " } @else { ", " } }
                b { (name(cell.resource_name(resource))) }
                " (" (percent(share.to_f64() / bottleneck.cycle_time().to_f64())) ")"
            }
            @if others > 0 { " and " (count(others, "other")) } "."
        }
    }
}

pub(super) fn critical_path(schedule: &Schedule, window: &Window, path: &[Hop]) -> Markup {
    let (cell, moves) = (schedule.cell(), schedule.route.moves.len());
    let machine = |firing: &Firing| firing.transition.index().checked_sub(moves);
    let does =
        |firing: &Firing| label(schedule.net().transition(firing.transition).label().unwrap_or(""));
    let firings: Vec<_> =
        path.iter().map(|hop| hop.firing).filter(|f| f.finish > window.origin).collect();
    let stretches: Vec<_> = firings.chunk_by(|a, b| machine(a).or(machine(b)).is_none()).collect();
    let rows = stretches.iter().map(|&stretch| {
        let (first, last) = (&stretch[0], &stretch[stretch.len() - 1]);
        let work = match (machine(first), stretch.len()) {
            (Some(_), _) => format!("process {}", name(schedule.part_in(*first).name())),
            (None, ..=MOST_MOVES_SPELT_OUT) => {
                stretch.iter().map(does).collect::<Vec<_>>().join("; ")
            }
            (None, all) => {
                format!("{}; {}; {}", does(first), count(all - 2, "more move"), does(last))
            }
        };
        let who = cell.resource_name(machine(first).map_or(Resource::Robot, Resource::Machine));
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
