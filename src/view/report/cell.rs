//! The report on a cell.

use maud::{Markup, html};

use super::page::{self, Column, card, row, section};
use super::replay::{self, Run};
use super::{chart, comparison, convergence, limits, program};
use crate::Result;
use crate::cell::{Bottleneck, Cell, Handling, Policy, Schedule, Travel};

use crate::search::{Solution, Status};
use crate::view::gantt;
use crate::view::words::{self, count, decimal, duration, name, percent};

const MOST_IN_ORDER: usize = 120;
const MOST_PART_ROWS: usize = 100;
const MOST_MACHINE_COLUMNS: usize = 10;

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
/// As for [`Cell::bottleneck`].
pub fn cell_report_html(
    title: &str,
    schedule: &Schedule,
    search: Option<(&Schedule, &Solution)>,
) -> Result<String> {
    let cell = schedule.cell();
    let window = gantt::cell::window(schedule);
    let bottleneck = gantt::cell::bottleneck(schedule)?;
    let bottleneck = bottleneck.as_ref();
    let path = bottleneck.map(|found| gantt::cell::path(schedule, &window, found));
    let gantt = gantt::cell::chart(schedule, &window, path.as_deref());
    let part_of = |firing| Some(schedule.part_in(firing).name());
    let (net, firings) = (schedule.net(), schedule.firings());
    let run = Run { net, firings, origin: window.origin, part_of: &part_of };

    let body = html! {
        section #summary {
            (summary(schedule, search))
            @if let Some(bottleneck) = bottleneck { (limits::shares(cell, bottleneck)) }
        }
        (section("schedule", "The schedule", html! {
            (chart::zoomable(&gantt))
            (replay::player(run, &gantt, bottleneck.map(Bottleneck::circuit)))
        }))
        @if let Some((before, _)) = search {
            (comparison::section(before, schedule, path.as_deref())?)
        }
        div.pair {
            (limits::utilisation(schedule))
            (limits::what_would_help(schedule))
        }
        @if let Some((_, solution)) = search { (convergence::section(cell, solution)) }
        div.pair.wide {
            @if let Some(path) = &path { (limits::critical_path(schedule, &window, path)) }
            (program::section(schedule, &window))
        }
        (inputs(cell))
    };
    let subtitle = format!(
        "A robotic cell with {} and {}, under the {} policy",
        count(cell.machines().len(), "machine"),
        count(cell.parts().len(), "part type"),
        words::policy(cell),
    );
    Ok(page::document(title, &subtitle, body))
}

fn summary(schedule: &Schedule, search: Option<(&Schedule, &Solution)>) -> Markup {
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
            (card("Cycle time", &duration(cell, schedule.cycle_time()), &format!("for {}", count(order.size(), "part"))))
            @match words::hourly(schedule) {
                Some(rate) => (card("Parts an hour", &rate, &format!("one every {a_part}"))),
                None => (card("Time for a part", &a_part, "on average")),
            }
            @if let Some((before, solution)) = search {
                @let given = duration(cell, before.cycle_time());
                (card("Time saved", &percent(comparison::gain(before, schedule)), &format!("against {given} as given")))
                @if solution.status() == Status::Optimal {
                    (card("Proof", "Optimal", "no order is faster"))
                } @else {
                    @let bound = duration(cell, solution.lower_bound());
                    (card("Gap", &percent(solution.gap()), &format!("no order is faster than {bound}")))
                }
            } @else {
                (card("Busiest", &name(cell.resource_name(busiest)), &format!("{} of the time", percent(busy))))
            }
        }
        p { "The parts enter in this order, again and again:" }
        (page::chips(runs, MOST_IN_ORDER))
    }
}

/// The values that the results rest on.
fn inputs(cell: &Cell) -> Markup {
    let travel = match cell.travel() {
        Travel::Step(step) => {
            format!(
                "The layout is {}, and travel between neighbours takes {}.",
                cell.layout(),
                duration(cell, *step)
            )
        }
        Travel::Matrix(_) => "Travel times come from a matrix.".into(),
    };
    let handling = match cell.handling() {
        Handling::Uniform(time) => {
            format!("A pick-up or a put-down takes {}.", duration(cell, *time))
        }
        Handling::PerStation(_) => "Each station has its own handling time.".into(),
    };
    let machines: Vec<_> =
        cell.machines().iter().take(MOST_MACHINE_COLUMNS).map(|m| name(m)).collect();
    let mut columns = vec![Column::Text("Part"), Column::Number("In a set")];
    columns.extend(machines.iter().map(|machine| Column::Number(machine)));
    let rows = cell.parts().iter().zip(cell.shares()).map(|(part, share)| {
        let times = part.times()[..machines.len()].iter().flat_map(|&time| row![decimal(time)]);
        row![name(part.name()), share].into_iter().chain(times).collect()
    });
    let body = html! {
        p {
            (travel) " " (handling)
            @if *cell.policy() == Policy::Swap { " Switching grippers takes " (duration(cell, cell.switch())) "." }
            " The table gives the processing times" @if cell.in_seconds() { " in seconds" }
            @if machines.len() < cell.machines().len() { " on the first " (machines.len()) " machines" } "."
        }
        (page::table(&columns, rows, MOST_PART_ROWS))
    };
    section("inputs", "The cell as entered", body)
}
