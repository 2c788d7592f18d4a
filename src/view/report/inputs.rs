//! The cell as it was entered.

use maud::{Markup, html};

use super::page::{self, Column, row};
use crate::cell::{Cell, Handling, Step, Travel};
use crate::view::words::{counted, decimal, duration, name};

const MOST_ROWS: usize = 100;
const MOST_MACHINE_COLUMNS: usize = 10;

/// The values that the results rest on.
pub(super) fn section(cell: &Cell) -> Markup {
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
    let has_routes = cell.parts().iter().any(|part| !part.route().is_empty());
    let body = html! {
        p {
            (travel) " " (handling)
            @if cell.grippers() == 2 { " Switching grippers takes " (duration(cell, cell.switch())) "." }
            @if let Some(time) = cell.turnaround() {
                " Input and output are one load station, which turns round in " (duration(cell, time)) "."
            }
            @for (at, machine) in cell.machines().iter().enumerate() {
                @if cell.count(at) > 1 { " " (name(machine)) " is " (counted(cell.count(at), "parallel machine")) "." }
                @match cell.shelves(at) {
                    0 => {}
                    1 => { " " (name(machine)) " has a shelf." }
                    shelves => { " " (name(machine)) " has " (shelves) " shelves." }
                }
            }
            @if cell.in_seconds() { " The times below are in seconds." }
        }
        @if has_routes { (routes(cell)) } @else { (times(cell)) }
        @if !cell.changeovers().is_empty() { (changeovers(cell)) }
    };
    page::section("inputs", "The cell as entered", body)
}

fn times(cell: &Cell) -> Markup {
    let machines: Vec<_> =
        cell.machines().iter().take(MOST_MACHINE_COLUMNS).map(|m| name(m)).collect();
    let mut columns = vec![Column::Text("Part"), Column::Number("In a set")];
    columns.extend(machines.iter().map(|machine| Column::Number(machine)));
    let rows = cell.parts().iter().zip(cell.shares()).map(|(part, share)| {
        let times = part.times()[..machines.len()].iter().flat_map(|&time| row![decimal(time)]);
        row![name(part.name()), share].into_iter().chain(times).collect()
    });
    html! {
        (page::table(&columns, rows, MOST_ROWS))
        @if machines.len() < cell.machines().len() {
            p.quiet { "The table has the first " (machines.len()) " machines." }
        }
    }
}

fn routes(cell: &Cell) -> Markup {
    let words = |step: &Step| {
        let at: Vec<_> = step.machines().iter().map(|machine| name(machine)).collect();
        let limit = step.longest().map_or(String::new(), |longest| format!(" to {longest}"));
        let carry = step.carry().map_or(String::new(), |carry| format!(" (carried for {carry})"));
        format!("{} {}{limit}{carry}", at.join(" or "), step.time())
    };
    let rows = cell.parts().iter().zip(cell.shares()).map(|(part, share)| {
        let line = cell.machines().iter().zip(part.times()).map(|(at, &time)| Step::new(at, time));
        let mut steps: Vec<_> = match part.route() {
            [] => line.map(|step| words(&step)).collect(),
            route => route.iter().map(words).collect(),
        };
        steps.extend(part.carry_out().map(|carry| format!("output (carried for {carry})")));
        row![name(part.name()), share, steps.join(" → ")]
    });
    page::table(
        &[Column::Text("Part"), Column::Number("In a set"), Column::Text("Route")],
        rows,
        MOST_ROWS,
    )
}

fn changeovers(cell: &Cell) -> Markup {
    let rows = cell.changeovers().iter().map(|rule| {
        let any = if rule.after().is_some() { "any other" } else { "any" };
        let before = rule.before().map_or(any.into(), name);
        let after = rule.after().map_or("any other".into(), name);
        row![name(rule.machine()), before, after, decimal(rule.time())]
    });
    let columns = [
        Column::Text("Changeover of"),
        Column::Text("From"),
        Column::Text("To"),
        Column::Number("Takes"),
    ];
    html! {
        p { "Of these changeover rules, the last that fits counts." }
        (page::table(&columns, rows, MOST_ROWS))
    }
}
