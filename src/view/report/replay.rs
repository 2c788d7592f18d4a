//! The net in a page, with the engine's trace written out as frames that a script shows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use maud::{Markup, PreEscaped, html};
use serde::Serialize;

use crate::Time;
use crate::analysis::Circuit;
use crate::engine::Firing;
use crate::net::{Net, TransitionId};
use crate::view::gantt::Chart;
use crate::view::net_svg;
use crate::view::words::{counted, label, name};

/// These keep the recording near a megabyte.
const MOST_FRAMES: usize = 12_500;
const MOST_CHANGES: usize = 60_000;

/// The run that a chart shows a stretch of.
pub(super) struct Run<'a, I> {
    pub(super) net: &'a Net,
    /// Its firings from the first, in order of start.
    pub(super) firings: I,
    /// The time of the run that the chart calls 0.
    pub(super) origin: Time,
    /// The part that a firing concerns, in a cell.
    pub(super) part_of: &'a dyn Fn(Firing) -> Option<&'a str>,
}

/// The drawing of the net, below the controls that replay the stretch of `run` that `chart` shows.
pub(super) fn player(
    run: Run<impl Iterator<Item = Firing>>,
    chart: &Chart,
    circuit: Option<&Circuit>,
) -> Markup {
    let drawing = match net_svg(run.net, circuit) {
        Ok(drawing) => drawing,
        Err(error) => {
            return html! { p.quiet { "The net is not drawn or replayed. It has " (error.message()) "." } };
        }
    };
    let (recording, is_whole) = record(run, chart.start, chart.end);
    // Without `<`, no name can close the script's element.
    let json = serde_json::to_string(&recording).expect("plain data").replace('<', "\\u003c");
    html! {
        div #player hidden {
            div.controls role="group" aria-label="Replay" {
                button #play type="button" { "Play" }
                button #back type="button" { "Back" }
                button #step type="button" { "Step" }
                input #time type="range" min="0" max="1" step="0.0001" value="0" aria-label="Time" autocomplete="off";
                select #speed aria-label="Speed" {
                    option value="0.3" { "slow" }
                    option value="1" selected { "normal" }
                    option value="5" { "fast" }
                }
            }
            p #status { b #clock {} " " span #event {} }
            @if !is_whole {
                p.quiet { "The replay ends early, after " (counted(recording.frames.len(), "event")) "." }
            }
        }
        figure #net {
            div.drawing tabindex="0" { (PreEscaped(drawing)) }
            figcaption.quiet {
                "The Petri net that is played. A transition takes its tokens when it starts, and \
                 gives them when it finishes."
                span.if-replayed { " Meanwhile it is blue." }
            }
        }
        script #recording type="application/json" { (PreEscaped(json)) }
    }
}

/// What the script reads.
#[derive(Serialize)]
struct Recording {
    /// The chart's first time, as text.
    start: String,
    /// Each transition's name, and its label.
    transitions: Vec<(String, Option<String>)>,
    parts: Vec<String>,
    /// Before the first frame: the tokens in each place, and each transition's firings under way.
    tokens: Vec<i128>,
    busy: Vec<u64>,
    frames: Vec<Frame>,
}

/// A firing starts or finishes. In order: the share of the chart's time that has passed, the time,
/// the transition, 1 for a start or -1 for a finish, the part, and the places' new token counts.
type Frame = (f64, String, usize, i8, Option<usize>, Vec<(usize, i128)>);

/// The firings under way, by finishing time and then in order of start.
type UnderWay = BinaryHeap<Reverse<(Time, usize, TransitionId, Option<usize>)>>;

/// Records the chart's times from `start` to `end`. The flag says whether all of them fitted.
fn record(run: Run<impl Iterator<Item = Firing>>, start: Time, end: Time) -> (Recording, bool) {
    let Run { net, firings, origin, part_of } = run;
    let (first, last) = (origin + start, origin + end);
    let mut firings = firings.take_while(|firing| firing.start <= last).enumerate().peekable();
    let mut parts: Vec<&str> = Vec::new();
    let mut under_way = UnderWay::new();
    let mut begin = |under_way: &mut UnderWay, rank, firing: Firing| {
        let part = part_of(firing).map(|part| {
            parts.iter().position(|&known| known == part).unwrap_or_else(|| {
                parts.push(part);
                parts.len() - 1
            })
        });
        under_way.push(Reverse((firing.finish, rank, firing.transition, part)));
        part
    };

    let mut started = vec![0u64; net.transitions().len()];
    let mut busy = started.clone();
    while let Some((rank, firing)) = firings.next_if(|(_, firing)| firing.start < first) {
        started[firing.transition.index()] += 1;
        if firing.finish > first {
            busy[firing.transition.index()] += 1;
            begin(&mut under_way, rank, firing);
        }
    }
    let tokens = marking(net, &started, &busy);

    let (mut now, mut frames, mut changes) = (tokens.clone(), Vec::new(), 0);
    let is_whole = loop {
        // Everything due is applied before the next firing starts, as in the engine.
        let next_start = firings.peek().map_or(last, |(_, firing)| firing.start);
        let (time, id, sign, part) = match under_way.peek() {
            Some(&Reverse((finish, _, id, part))) if finish <= next_start => {
                under_way.pop();
                (finish, id, -1, part)
            }
            _ => match firings.next() {
                Some((rank, firing)) => {
                    (firing.start, firing.transition, 1, begin(&mut under_way, rank, firing))
                }
                None => break true,
            },
        };
        if frames.len() == MOST_FRAMES || changes > MOST_CHANGES {
            break false;
        }
        let arcs: Vec<_> =
            if sign == 1 { net.inputs(id).collect() } else { net.outputs(id).collect() };
        changes += arcs.len();
        let counts = arcs.into_iter().map(|(place, weight)| {
            now[place.index()] -= i128::from(sign) * i128::from(weight);
            (place.index(), now[place.index()])
        });
        let share = ((time - first).to_f64() / (end - start).to_f64() * 1e6).round() / 1e6;
        frames.push((share, (time - origin).to_string(), id.index(), sign, part, counts.collect()));
    };

    let transitions = net.transitions().map(|(_, t)| (name(t.name()), t.label().map(label)));
    let (transitions, parts) = (transitions.collect(), parts.into_iter().map(name).collect());
    (Recording { start: start.to_string(), transitions, parts, tokens, busy, frames }, is_whole)
}

/// The tokens once each transition has `started` so often, and finished all but its `busy` firings.
fn marking(net: &Net, started: &[u64], busy: &[u64]) -> Vec<i128> {
    let mut tokens: Vec<i128> = net.places().map(|(_, place)| place.tokens().into()).collect();
    for (id, _) in net.transitions() {
        let (started, busy) = (i128::from(started[id.index()]), i128::from(busy[id.index()]));
        for (place, weight) in net.inputs(id) {
            tokens[place.index()] -= started * i128::from(weight);
        }
        for (place, weight) in net.outputs(id) {
            tokens[place.index()] += (started - busy) * i128::from(weight);
        }
    }
    tokens
}
