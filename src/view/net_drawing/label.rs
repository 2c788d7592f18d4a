//! The text beside a node and on hovering over it, and the room that it needs.

use crate::Time;
use crate::cell::greek_letter;
use crate::net::{Delay, Distribution, Place, Transition};
use crate::view::markup::{legible, shorten, text_width};

/// The distance between lines. This and the font sizes match `style.css`.
pub(super) const LINE: f64 = 14.0;
const NAME_SIZE: f64 = 13.0;
pub(super) const NOTE_SIZE: f64 = 11.0;

/// The largest count that fits in a place's circle.
pub(super) const MOST_TOKENS_INSIDE: u64 = 999;

const NAME_CHARS: usize = 24;
const NOTE_CHARS: usize = 28;
const NOTE_LINES: usize = 2;
const HOVER_CHARS: usize = 300;

/// A line with the letter, name and delay, and a few lines of notes below it.
pub(super) struct Label {
    /// The Greek letter that the name spells.
    pub(super) letter: Option<&'static str>,
    pub(super) name: String,
    pub(super) delay: Option<String>,
    pub(super) notes: Vec<String>,
    pub(super) hover: String,
}

impl Label {
    pub(super) fn of_place(place: &Place) -> Self {
        let delay = (place.delay() > Time::ZERO).then(|| place.delay().to_string());
        let mut hover = vec![tidy(place.name(), HOVER_CHARS)];
        hover.push(format!("initial tokens: {}", place.tokens()));
        hover.extend(delay.iter().map(|delay| format!("delay: {delay}")));
        let letter = greek_letter(place.name());
        let name = tidy(place.name(), NAME_CHARS);
        let many =
            (place.tokens() > MOST_TOKENS_INSIDE).then(|| format!("{} tokens", place.tokens()));
        Self { letter, name, delay, notes: many.into_iter().collect(), hover: hover.join("\n") }
    }

    pub(super) fn of_transition(transition: &Transition) -> Self {
        let servers = |count| format!("{count} server{}", if count == 1 { "" } else { "s" });
        let priority = Some(transition.priority()).filter(|&priority| priority != 0);
        let facts: Vec<String> = (transition.label().map(|label| tidy(label, HOVER_CHARS)))
            .into_iter()
            .chain(transition.is_race().then(|| "race".into()))
            .chain(transition.servers().map(servers))
            .chain(priority.map(|priority| format!("priority {priority}")))
            .chain(transition.weight().map(|weight| format!("weight {weight}")))
            .collect();
        let name = tidy(transition.name(), HOVER_CHARS);
        let delay = format!("delay: {}", describe(transition.delay(), 20));
        let is_instant = *transition.delay() == Delay::Fixed(Time::ZERO);
        Self {
            letter: None,
            name: tidy(&name, NAME_CHARS),
            delay: (!is_instant).then(|| tidy(&describe(transition.delay(), 3), NOTE_CHARS)),
            notes: wrap(&facts.join("; ")),
            hover: [&[name, delay], &facts[..]].concat().join("\n"),
        }
    }

    pub(super) fn width(&self) -> f64 {
        let words =
            self.letter.into_iter().chain([self.name.as_str()]).chain(self.delay.as_deref());
        let first = words.map(|word| text_width(word, NAME_SIZE) + 7.0).sum();
        self.notes.iter().map(|note| text_width(note, NOTE_SIZE)).fold(first, f64::max)
    }

    pub(super) fn height(&self) -> f64 {
        LINE * (1 + self.notes.len()) as f64
    }
}

/// `text` on one line that XML allows.
pub(super) fn tidy(text: &str, most_chars: usize) -> String {
    legible(&shorten(text, most_chars)).replace(char::is_whitespace, " ")
}

fn describe(delay: &Delay, most_entries: usize) -> String {
    match delay {
        Delay::Fixed(time) => time.to_string(),
        Delay::List(times) => {
            let shown: Vec<_> = times.iter().take(most_entries).map(Time::to_string).collect();
            format!("[{}{}]", shown.join(", "), if times.len() > most_entries { ", …" } else { "" })
        }
        Delay::Random(distribution) => match **distribution {
            Distribution::Exponential { mean } => format!("exp(mean {mean})"),
            Distribution::ExponentialRate { rate } => format!("exp(rate {rate})"),
            Distribution::Uniform { min, max } => format!("uniform({min}, {max})"),
            Distribution::Triangular { min, mode, max } => {
                format!("triangular({min}, {mode}, {max})")
            }
            Distribution::Normal { mean, sd } => format!("normal({mean}, sd {sd})"),
            Distribution::LogNormal { mean, sd } => format!("log-normal({mean}, sd {sd})"),
        },
    }
}

/// Breaks `text` into lines, after a comma if one is near, and cuts what does not fit.
fn wrap(text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut rest = text.trim();
    while let Some((end, _)) = rest.char_indices().nth(NOTE_CHARS + 1)
        && lines.len() + 1 < NOTE_LINES
    {
        let head = &rest[..end];
        let clause = head.rfind([',', ';']).map(|at| at + 1).filter(|&at| at > end / 2);
        let (line, tail) = rest.split_at(clause.or(head.rfind(' ')).unwrap_or(end));
        lines.push(line.to_owned());
        rest = tail.trim_start();
    }
    lines.extend((!rest.is_empty()).then(|| tidy(rest, NOTE_CHARS + 6)));
    lines
}
