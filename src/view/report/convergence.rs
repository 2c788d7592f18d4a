//! How a search's best cycle time came down, and its bound came up.

use maud::{Markup, html};

use super::page;
use crate::cell::Cell;
use crate::search::{Progress, Solution, Status};
use crate::view::axis;
use crate::view::gantt::plot::of_width;
use crate::view::markup::text_width;
use crate::view::words::{counted, duration, grouped, percent};
use crate::{Ratio, Time};

const TOP: f64 = 10.0;
const FLOOR: f64 = 200.0;
const MOST_POINTS: usize = 300;

pub(super) fn section(cell: &Cell, solution: &Solution) -> Markup {
    let (best, bound) = (solution.cycle_time(), solution.lower_bound());
    let body = html! {
        p {
            "The " (solution.method()) " method scored " (counted(solution.evaluations(), solution.candidate())) ", whole or in part. "
            @if solution.was_stopped() { "It was stopped early. " }
            @if solution.status() == Status::Optimal {
                "It proved that no " (solution.scope()) " is faster than " (duration(cell, best)) "."
            } @else {
                "Its best, " (duration(cell, best)) ", is " (percent(solution.gap()))
                " above the lower bound. No " (solution.scope()) " is faster than that bound, " (duration(cell, bound))
                ", and it may be that none reaches it."
            }
        }
        figure {
            (graph(solution))
            p.key {
                span { svg width="22" height="15" { line.best x2="22" y1="8" y2="8" {} } "best cycle time so far" }
                span { svg width="22" height="15" { line.bound x2="22" y1="8" y2="8" {} } "lower bound" }
            }
        }
    };
    page::section("search", "The search", body)
}

fn graph(solution: &Solution) -> Markup {
    let history = solution.history();
    let thinned = history.iter().step_by(history.len().div_ceil(MOST_POINTS).max(1));
    let point = |at: &Progress| (at.evaluations, [at.best, at.bound]);
    let points: Vec<_> = thinned.chain(history.last()).map(point).collect();

    let values = points.iter().flat_map(|(_, values)| *values);
    let (low, high) = (values.clone().min(), values.max());
    let [low, high] = [low, high].map(|value| value.map_or(0.0, Ratio::to_f64));
    let margin = ((high - low) * 0.08).max(high * 0.002).max(1e-5);
    let (low, high) = ((low - margin).max(0.0), high + margin);
    let time = |value: f64| Time::from_ticks((value * 1e6) as i128);
    let marks = axis::marks(time(low), time(high), axis::round_step(time(high - low), 6));
    let y = |value: f64| (FLOOR - (FLOOR - TOP) * (value - low) / (high - low)).round();
    let widest = marks.clone().map(|mark| text_width(&mark.to_string(), 11.0)).fold(0.0, f64::max);

    // Most of the gain comes early, so the orders scored are on a logarithmic scale.
    let decades = (solution.evaluations().max(10) as f64).log10() * 1.04;
    let x = |evaluations: u64| of_width((evaluations.max(1) as f64).log10() / decades);
    let powers =
        (0..=decades as u32).step_by(1 + decades as usize / 8).map_while(|p| 10u64.checked_pow(p));
    html! {
        div.graph style={ "padding-left:" (widest.ceil() + 10.0) "px" } {
            svg.gantt width="100%" height=(FLOOR + 40.0) role="img"
                aria-label="The best cycle time and the lower bound, against the candidates scored" {
                @for mark in marks {
                    line.gantt-grid x2="100%" y1=(y(mark.to_f64())) y2=(y(mark.to_f64())) {}
                    text.gantt-unit x="-8" y=(y(mark.to_f64()) + 4.0) { (mark) }
                }
                @for power in powers {
                    line.gantt-grid x1=(x(power)) x2=(x(power)) y1=(TOP) y2=(FLOOR + 4.0) {}
                    text.gantt-mark x=(x(power)) y=(FLOOR + 17.0) {
                        @if power < 10_000 { (grouped(power)) }
                        @else { "10" tspan dy="-4" font-size="9" { (power.ilog10()) } }
                    }
                }
                line.gantt-axis x2="100%" y1=(FLOOR) y2=(FLOOR) {}
                text.gantt-mark x="50%" y=(FLOOR + 35.0) { (solution.candidate()) "s scored" }
                @for (series, class) in ["best", "bound"].into_iter().enumerate() {
                    @let runs: Vec<_> = points.chunk_by(|a, b| a.1[series] == b.1[series]).collect();
                    @for (at, run) in runs.iter().enumerate() {
                        @let level = y(run[0].1[series].to_f64());
                        @let next = runs.get(at + 1).map(|next| next[0]);
                        @let end = next.map_or("100%".into(), |next| x(next.0));
                        line class=(class) x1=(x(run[0].0)) x2=(end) y1=(level) y2=(level) {}
                        @if let Some((_, next)) = next {
                            line class=(class) x1=(end) x2=(end) y1=(level) y2=(y(next[series].to_f64())) {}
                        }
                    }
                }
            }
        }
    }
}
