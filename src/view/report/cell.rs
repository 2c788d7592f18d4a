//! The report on a cell.

use maud::{Markup, html};

use super::page::{self, card, section};
use super::replay::{self, Run};
use super::{bottleneck, chart, comparison, convergence, inputs, program, stays};
use crate::Result;
use crate::cell::{Bottleneck, Schedule};
use crate::search::{Solution, Status};
use crate::view::gantt;
use crate::view::words::{self, counted, duration, name, percent};

/// The transitions of a program's net, beyond which its drawing is a wall of arcs.
const MOST_DRAWN: usize = 80;
const MOST_IN_ORDER: usize = 120;

/// Reports on a schedule, as an HTML document that needs nothing else.
///
/// If a search found the schedule, `search` holds the schedule of the order as given and the
/// search's result. The report then compares the two, and shows how the search converged.
///
/// ```
/// use taktnet::cell::{Cell, Part};
/// let cell = Cell::builder().parts([Part::new("housing", [40, 55, 70])]).build()?;
/// let schedule = cell.schedule(&cell.given_order())?;
/// let page = taktnet::view::cell_report_html("Housings", &schedule, None)?;
/// assert!(page.contains("What would help"));
/// # Ok::<(), taktnet::Error>(())
/// ```
///
/// # Errors
/// As for [`Schedule::bottleneck`].
pub fn cell_report_html(
    title: &str,
    schedule: &Schedule,
    search: Option<(&Schedule, &Solution)>,
) -> Result<String> {
    let (before, solution) = search.unzip();
    cell_report(title, schedule, before, solution)
}

/// The same, for a search whose start may have had no timing at all.
pub(in crate::view) fn cell_report(
    title: &str,
    schedule: &Schedule,
    before: Option<&Schedule>,
    solution: Option<&Solution>,
) -> Result<String> {
    let cell = schedule.cell();
    let window = gantt::cell::window(schedule);
    let critical = gantt::cell::Critical::of(schedule, &window)?;
    let bottleneck = critical.as_ref().map(|critical| &critical.bottleneck);
    let gantt = gantt::cell::chart(schedule, &window, critical.as_ref());
    let part_of = |firing| Some(schedule.part_in(firing).name());
    let (net, firings) = (schedule.net(), schedule.firings());
    let run = Run { net, firings, origin: window.origin, part_of: &part_of };

    let body = html! {
        section #summary {
            (summary(schedule, before, solution))
            @if let Some(bottleneck) = bottleneck { (bottleneck::shares(cell, bottleneck)) }
        }
        (section("schedule", "The schedule", html! {
            (chart::zoomable(&gantt))
            @if net.transitions().len() <= MOST_DRAWN || cell.is_compiled() {
                @let circuit = bottleneck.filter(|_| !cell.has_limits()).map(Bottleneck::circuit);
                (replay::player(run, &gantt, circuit))
                @if schedule.fineness() > 1 {
                    p.quiet { "The delays in the net count in units of 1/" (schedule.fineness()) "." }
                }
            } @else {
                p.quiet {
                    "The program's net has " (counted(net.transitions().len(), "transition")) ", too many to \
                     follow, so it is not drawn or replayed here. The robot's path below shows the same run."
                }
            }
        }))
        (section("path", "The robot's path", chart::fixed(&gantt::track::chart(schedule, &gantt::track::first_band(schedule)))))
        @if cell.has_limits() { (stays::section(schedule)) }
        @if let Some(before) = before {
            (comparison::section(before, schedule, ["As\u{a0}given", "As\u{a0}found"])?)
        }
        div.pair {
            (bottleneck::utilisation(schedule))
            (bottleneck::what_would_help(schedule))
        }
        @if let Some(solution) = solution { (convergence::section(cell, solution)) }
        div.pair.wide {
            @if let Some(critical) = &critical { (bottleneck::critical_path(schedule, &window, critical)) }
            (program::section(schedule, &window))
        }
        (inputs::section(cell))
    };
    let subtitle = format!(
        "A robotic cell with {} and {}, under {}",
        counted(cell.shelf_spots().start - 1, "machine"),
        counted(cell.parts().len(), "part type"),
        words::regime(schedule),
    );
    Ok(page::document(title, &subtitle, body))
}

fn summary(schedule: &Schedule, before: Option<&Schedule>, solution: Option<&Solution>) -> Markup {
    let (cell, order) = (schedule.cell(), schedule.order());
    let a_part = words::time_a_part(schedule);
    let busiest = cell.resources().map(|resource| (schedule.utilisation(resource), resource));
    let (busy, busiest) = busiest.max_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a robot");
    let runs: Vec<_> = order.sequence.chunk_by(PartialEq::eq).collect();
    let runs = runs.iter().map(|run| {
        html! { @if run.len() > 1 { b { (run.len()) " × " } } (name(cell.parts()[run[0] as usize].name())) }
    });
    html! {
        dl.cards {
            (card("Cycle time", &duration(cell, schedule.cycle_time()), &format!("for {}", counted(order.size(), "part"))))
            @match words::hourly(schedule) {
                Some(rate) => (card("Parts an hour", &rate, &format!("one every {a_part}"))),
                None => (card("Time for a part", &a_part, "on average")),
            }
            @if let Some(before) = before {
                @let given = duration(cell, before.cycle_time());
                (card("Time saved", &percent(comparison::gain(before, schedule)), &format!("against {given} before the search")))
            }
            @if let Some(solution) = solution {
                @if solution.status() == Status::Optimal {
                    (card("Proof", "Optimal", &format!("no {} is faster", solution.scope())))
                } @else {
                    @let bound = duration(cell, solution.lower_bound());
                    (card("Gap", &percent(solution.gap()), &format!("no {} is faster than {bound}", solution.scope())))
                }
            } @else {
                (card("Busiest", &name(cell.resource_name(busiest)), &format!("{} of the time", percent(busy))))
            }
        }
        p { "The parts enter in this order, again and again:" }
        (page::chips(runs, MOST_IN_ORDER))
    }
}
