//! The report on a run of a plain net.

use maud::{Markup, html};

use super::chart;
use super::page::{self, Column, card, meter, row, section};
use super::replay::{self, Run};
use crate::Time;
use crate::analysis::Circuit;
use crate::engine::{Estimate, Outcome, Report, Stuck};
use crate::net::Net;
use crate::view::gantt;
use crate::view::words::{counted, decimal, grouped, label, name, percent, rounded};

const MOST_ROWS: usize = 200;

/// Reports on a run, as an HTML document that needs nothing else.
///
/// `net` must be the net that was simulated.
pub fn net_report_html(title: &str, net: &Net, run: &Report) -> String {
    let circuit = gantt::net::critical_circuit(net);
    let gantt = gantt::net::chart(net, run, circuit.as_ref());
    let replayed = Run { net, firings: run.trace(net), origin: Time::ZERO, part_of: &|_| None };
    let body = html! {
        section #summary { dl.cards { (cards(run)) } (explanation(net, run)) }
        (section("schedule", "The firings", html! {
            (chart::zoomable(&gantt))
            (replay::player(replayed, &gantt, circuit.as_ref()))
        }))
        @if let Some(circuit) = &circuit { (critical(net, circuit)) }
        (transitions(net, run))
        (places(net, run))
    };
    let subtitle = format!(
        "A timed Petri net with {}, {} and {}",
        counted(net.places().len(), "place"),
        counted(net.transitions().len(), "transition"),
        counted(net.arc_count(), "arc"),
    );
    page::document(title, &subtitle, body)
}

fn cards(run: &Report) -> Markup {
    let (outcome, meaning) = match run.outcome() {
        Outcome::Steady { .. } => ("Steady", "the whole timed state repeats"),
        Outcome::Deadlock { .. } => ("Deadlock", "nothing can fire again"),
        Outcome::Unbounded { .. } => ("Unbounded", "tokens pile up for ever"),
        Outcome::Horizon => ("Horizon", "the run lasted its set time"),
        Outcome::Limit { .. } => ("Limit", "the run met a limit first"),
    };
    html! {
        @if let Some(time) = run.cycle_time() { (card("Cycle time", &decimal(time), "set by the critical circuit")) }
        @if let Some(time) = run.mean_cycle_time() { (card("Cycle time", &estimate(time), "an estimate")) }
        (card("Outcome", outcome, meaning))
        @if let Some((share, end)) = run.deadlock_share().zip(run.mean_end_time()) {
            (card("Runs that stop", &format!("{}%", estimate(share.times(100.0))), &format!("after a mean time of {}", estimate(end))))
        }
        @if let Outcome::Steady { run_in: Some(run_in), period: Some(period) } = run.outcome() {
            (card("Period", &period.to_string(), &format!("after a run-in of {run_in}")))
        }
        (card("Firings", &grouped(run.firings()), &format!("played to time {}", run.end_time())))
    }
}

fn explanation(net: &Net, run: &Report) -> Markup {
    html! {
        @match run.outcome() {
            Outcome::Deadlock { stuck } => {
                @let rows = stuck.iter().map(|&Stuck { transition, place, tokens, weight }| {
                    let needs = if tokens < weight { "at least" } else { "fewer than" };
                    let (transition, place) = (net.transition(transition), net.place(place));
                    row![name(transition.name()), name(place.name()), format!("{needs} {weight}"), tokens]
                });
                @let columns = [Column::Text("Stuck"), Column::Text("Place"), Column::Number("Needs"), Column::Number("Has")];
                (page::table(&columns, rows, MOST_ROWS))
            }
            _ if !run.growing().is_empty() => {
                p { "These places keep gaining tokens, so they have no mean:" }
                (page::chips(run.growing().iter().map(|&id| html! { (name(net.place(id).name())) }), MOST_ROWS))
            }
            Outcome::Steady { run_in: None, .. } => p {
                "The run still drifted when it ended, so the cycle time comes from max-plus algebra."
            },
            _ => {}
        }
        @if run.replications() > 1 {
            p {
                "Figures are means of " (counted(run.replications(), "random run")) ", each after a warm-up of "
                (run.warm_up()) ", with their 95% confidence intervals."
            }
        }
        @for warning in run.warnings() { p { "Warning: " (warning) "." } }
    }
}

fn critical(net: &Net, circuit: &Circuit) -> Markup {
    let steps = circuit.steps().iter().map(|step| {
        let wait = step.place().map(|id| net.place(id)).filter(|place| place.delay() > Time::ZERO);
        html! {
            (name(net.transition(step.transition()).name()))
            @if let Some(place) = wait { span.quiet { ", then " (place.delay()) " in " (name(place.name())) } }
        }
    });
    let body = html! {
        p {
            "Each of these firings waits for the one before it, and the last leads back to the first. \
             One round takes " (counted(circuit.tokens(), "cycle")) "."
        }
        (page::chips(steps, MOST_ROWS))
    };
    section("critical", "The critical circuit", body)
}

fn transitions(net: &Net, run: &Report) -> Markup {
    let rows = net.transitions().map(|(id, transition)| {
        let busy = run.utilisation(id);
        let busy = match (net.server_limit(id), busy.margin().filter(|&margin| margin > 1e-9)) {
            (None, _) => html! { (estimate(busy)) span.quiet { " under way" } },
            (Some(_), None) => meter(busy.mean(), &percent(busy.mean())),
            (Some(_), Some(margin)) => {
                meter(busy.mean(), &format!("{} ± {}", percent(busy.mean()), percent(margin)))
            }
        };
        let what = html! {
            (name(transition.name()))
            @if let Some(words) = transition.label() { " " span.quiet { (label(words)) } }
        };
        row![what, estimate(run.throughput(id)), busy]
    });
    let columns =
        [Column::Text("Transition"), Column::Number("Throughput"), Column::Text("Utilisation")];
    let body = html! {
        p {
            "Throughput is firings per unit of time. Utilisation is the share of a transition's \
             servers in use or, where they are unlimited, the mean number of firings under way. \
             For a race, a timer that runs counts as a firing under way."
        }
        (page::table(&columns, rows, MOST_ROWS))
    };
    section("transitions", "Transitions", body)
}

fn places(net: &Net, run: &Report) -> Markup {
    let rows = net.places().map(|(id, place)| {
        let mean = run.long_run_tokens(id).map_or("grows".into(), estimate);
        row![name(place.name()), place.tokens(), mean, run.max_tokens(id)]
    });
    let columns = [
        Column::Text("Place"),
        Column::Number("At the start"),
        Column::Number("Mean"),
        Column::Number("Most"),
    ];
    section("places", "Tokens in places", page::table(&columns, rows, MOST_ROWS))
}

/// A value, to as many places as give its margin two digits.
fn estimate(value: Estimate) -> String {
    match value.margin().filter(|&margin| margin > 1e-9 * value.mean()) {
        None => rounded(value.mean()),
        Some(margin) => {
            let places = (1.0 - margin.log10().floor()).clamp(0.0, 12.0) as usize;
            format!("{:.places$} ± {margin:.places$}", value.mean())
        }
    }
}
