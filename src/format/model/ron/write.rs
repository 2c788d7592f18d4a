//! Writes `Net(…)`.

use std::fmt::{self, Display, Write as _};
use std::io::{self, BufWriter, Write};

use crate::Time;
use crate::format::model::spelling::{Float, call};
use crate::net::{Delay, Net, PlaceId, TransitionId};

/// Writes a net as a `Net(…)` file: a line for each node, with defaults left out.
/// [`read`](crate::format::read) gives back an equal net.
///
/// # Errors
/// If `out` fails.
pub fn write_ron(net: &Net, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "Net(\n    places: [")?;
    for (_, place) in net.places() {
        write!(out, "        (name: {}", Quoted(place.name()))?;
        field(&mut out, "tokens", Some(place.tokens()).filter(|&tokens| tokens > 0))?;
        field(&mut out, "delay", Some(place.delay()).filter(|&delay| delay > Time::ZERO))?;
        writeln!(out, "),")?;
    }
    writeln!(out, "    ],\n    transitions: [")?;
    for (id, _) in net.transitions() {
        transition(&mut out, net, id)?;
    }
    writeln!(out, "    ],\n)")?;
    out.flush()
}

fn transition(out: &mut impl Write, net: &Net, id: TransitionId) -> io::Result<()> {
    let transition = net.transition(id);
    write!(out, "        (name: {}", Quoted(transition.name()))?;
    field(out, "label", transition.label().map(Quoted))?;
    match transition.delay() {
        Delay::Fixed(time) => field(out, "delay", Some(time).filter(|&&time| time > Time::ZERO))?,
        Delay::List(times) => list(out, "delay", times.iter())?,
        Delay::Random(distribution) => field(out, "random", Some(call(distribution)))?,
    }
    field(out, "race", transition.is_race().then_some(true))?;
    field(out, "servers", transition.servers())?;
    field(out, "priority", Some(transition.priority()).filter(|&priority| priority != 0))?;
    field(out, "weight", transition.weight().map(Float))?;
    let arc = |(place, weight): (PlaceId, u64)| WrittenArc(Quoted(net.place(place).name()), weight);
    list(out, "inputs", net.inputs(id).map(arc))?;
    list(out, "outputs", net.outputs(id).map(arc))?;
    list(out, "inhibitors", net.inhibitors(id).map(arc))?;
    writeln!(out, "),")
}

pub(super) fn field(
    out: &mut impl Write,
    name: &str,
    value: Option<impl Display>,
) -> io::Result<()> {
    value.map_or(Ok(()), |value| write!(out, ", {name}: {value}"))
}

pub(super) fn list(
    out: &mut impl Write,
    name: &str,
    mut entries: impl Iterator<Item = impl Display>,
) -> io::Result<()> {
    let Some(first) = entries.next() else { return Ok(()) };
    write!(out, ", {name}: [{first}")?;
    entries.try_for_each(|entry| write!(out, ", {entry}"))?;
    write!(out, "]")
}

struct WrittenArc<'a>(Quoted<'a>, u64);

impl Display for WrittenArc<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self(place, 1) => place.fmt(f),
            Self(place, weight) => write!(f, "({place}, {weight})"),
        }
    }
}

/// A RON string. `{:?}` would also escape the accents and vowel signs of many scripts.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            if c.is_control() || matches!(c, '"' | '\\') {
                c.escape_default().fmt(f)?;
            } else {
                f.write_char(c)?;
            }
        }
        f.write_char('"')
    }
}
