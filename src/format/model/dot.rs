//! Writes a net for Graphviz.

use std::io::{self, BufWriter, Write};

use super::spelling::{Float, call};
use crate::Time;
use crate::net::{Delay, Net, Place, Transition};

/// Entries of a delay list that a box shows.
const DELAYS_SHOWN: usize = 6;
/// Characters of a name or a label that a drawing shows. Graphviz refuses very long strings.
const CHARACTERS_SHOWN: usize = 200;

/// Writes a net as a Graphviz drawing: places are circles that show their tokens, transitions are
/// boxes that show their timing, and an inhibitor arc ends in a ring.
///
/// # Errors
/// If `out` fails.
pub fn write_dot(net: &Net, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "digraph net {{\n    rankdir=LR;\n    node [fontname=\"sans-serif\"];")?;
    for (id, place) in net.places() {
        let (index, beside) = (id.index(), label(&about_place(place)));
        let inside = if place.tokens() == 0 { String::new() } else { place.tokens().to_string() };
        writeln!(out, "    p{index} [shape=circle, label=\"{inside}\", xlabel=\"{beside}\"];")?;
    }
    for (id, transition) in net.transitions() {
        let inside = label(&about_transition(transition));
        writeln!(out, "    t{} [shape=box, label=\"{inside}\"];", id.index())?;
    }
    for (id, _) in net.transitions() {
        let t = id.index();
        for (place, weight) in net.inputs(id) {
            writeln!(out, "    p{} -> t{t}{};", place.index(), style(weight, false))?;
        }
        for (place, weight) in net.outputs(id) {
            writeln!(out, "    t{t} -> p{}{};", place.index(), style(weight, false))?;
        }
        for (place, weight) in net.inhibitors(id) {
            writeln!(out, "    p{} -> t{t}{};", place.index(), style(weight, true))?;
        }
    }
    writeln!(out, "}}")?;
    out.flush()
}

fn about_place(place: &Place) -> Vec<String> {
    let delay = (place.delay() > Time::ZERO).then(|| format!("delay {}", place.delay()));
    [place.name().into()].into_iter().chain(delay).collect()
}

fn about_transition(transition: &Transition) -> Vec<String> {
    let delay = match transition.delay() {
        Delay::Fixed(time) => (*time > Time::ZERO).then(|| format!("delay {time}")),
        Delay::List(times) => {
            let shown: Vec<_> = times.iter().take(DELAYS_SHOWN).map(Time::to_string).collect();
            let more = if times.len() > DELAYS_SHOWN { ", …" } else { "" };
            Some(format!("delay [{}{more}]", shown.join(", ")))
        }
        Delay::Random(distribution) => Some(call(distribution)),
    };
    let lines = [
        Some(transition.name().into()),
        transition.label().map(Into::into),
        delay,
        transition.is_race().then(|| "race".into()),
        transition.servers().map(|servers| format!("servers {servers}")),
        (transition.priority() != 0).then(|| format!("priority {}", transition.priority())),
        transition.weight().map(|weight| format!("weight {}", Float(weight))),
    ];
    lines.into_iter().flatten().collect()
}

fn style(weight: u64, inhibits: bool) -> String {
    match (weight, inhibits) {
        (1, false) => String::new(),
        (1, true) => " [arrowhead=odot]".into(),
        (_, false) => format!(" [label=\"{weight}\"]"),
        (_, true) => format!(" [arrowhead=odot, label=\"{weight}\"]"),
    }
}

/// Lines for a quoted label, in which Graphviz expands both backslashes and HTML entities.
fn label(lines: &[String]) -> String {
    let escape = |line: &String| {
        let line = format!("{line:.CHARACTERS_SHOWN$}").replace(char::is_control, " ");
        line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    lines.iter().map(escape).collect::<Vec<_>>().join("\\n")
}
