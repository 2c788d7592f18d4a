//! Writes PNML.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use quick_xml::escape::partial_escape;

use super::label::OWN_TOOL;
use super::own;
use crate::Time;
use crate::format::model::field::tidy;
use crate::format::model::spelling::{Float, parameters};
use crate::net::{Delay, Net, Place, Transition};

const GRAMMAR: &str = "http://www.pnml.org/version-2009/grammar";

/// Writes a net as a PNML place/transition net, with its timing in `<toolspecific>` sections that
/// other tools pass over. [`read`](crate::format::read) gives back an equal net.
///
/// # Errors
/// If `out` fails.
pub fn write_pnml(net: &Net, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<pnml xmlns="{GRAMMAR}/pnml">"#)?;
    writeln!(out, r#"  <net id="net" type="{GRAMMAR}/ptnet">"#)?;
    writeln!(out, r#"    <page id="page">"#)?;
    for (id, place) in net.places() {
        writeln!(out, r#"      <place id="p{}">"#, id.index())?;
        write_place(&mut out, place)?;
        writeln!(out, "      </place>")?;
    }
    for (id, transition) in net.transitions() {
        writeln!(out, r#"      <transition id="t{}">"#, id.index())?;
        write_transition(&mut out, transition)?;
        writeln!(out, "      </transition>")?;
    }
    write_arcs(&mut out, net)?;
    writeln!(out, "    </page>\n  </net>\n</pnml>")?;
    out.flush()
}

fn write_place(out: &mut impl Write, place: &Place) -> io::Result<()> {
    let exact_name = write_name(out, place.name())?;
    if place.tokens() > 0 {
        writeln!(out, "        {}", label("initialMarking", place.tokens()))?;
    }
    let delay = (place.delay() > Time::ZERO).then(|| element("delay", place.delay()));
    write_section(out, [exact_name, delay])
}

fn write_transition(out: &mut impl Write, transition: &Transition) -> io::Result<()> {
    let delay = match transition.delay() {
        Delay::Fixed(time) => (*time > Time::ZERO).then(|| element("delay", time)),
        Delay::List(times) => {
            Some(element("delays", times.iter().map(Time::to_string).collect::<Vec<_>>().join(" ")))
        }
        Delay::Random(distribution) => {
            let (name, parameters) = parameters(distribution);
            let attribute = |(name, value): &(&str, String)| format!(r#" {name}="{value}""#);
            let attributes: String = parameters.iter().map(attribute).collect();
            Some(format!(r#"<random distribution="{name}"{attributes}/>"#))
        }
    };
    let fields = [
        write_name(out, transition.name())?,
        transition.label().map(|label| exact("label", label)),
        delay,
        transition.is_race().then(|| element("race", true)),
        transition.servers().map(|servers| element("servers", servers)),
        (transition.priority() != 0).then(|| element("priority", transition.priority())),
        transition.weight().map(|weight| element("weight", Float(weight))),
    ];
    write_section(out, fields)
}

/// Writes a name as other tools can show it. If that differs, returns the exact one as a field.
fn write_name(out: &mut impl Write, name: &str) -> io::Result<Option<String>> {
    let shown = tidy(&name.replace(|c| !own::is_safe(c), " "));
    writeln!(out, "        {}", label("name", partial_escape(&shown)))?;
    Ok((shown != name).then(|| exact("name", name)))
}

fn write_section(
    out: &mut impl Write,
    fields: impl IntoIterator<Item = Option<String>>,
) -> io::Result<()> {
    let fields: String = fields.into_iter().flatten().collect();
    if fields.is_empty() {
        return Ok(());
    }
    writeln!(out, r#"        <toolspecific tool="{OWN_TOOL}" version="1">{fields}</toolspecific>"#)
}

fn write_arcs(out: &mut impl Write, net: &Net) -> io::Result<()> {
    let mut count = 0;
    let mut arc = |source: &str, target: &str, weight, kind: &str| {
        write!(out, r#"      <arc id="a{count}" source="{source}" target="{target}""#)?;
        count += 1;
        match (weight, kind) {
            (1, "") => writeln!(out, "/>"),
            (1, _) => writeln!(out, ">{kind}</arc>"),
            _ => writeln!(out, ">{}{kind}</arc>", label("inscription", weight)),
        }
    };
    for (id, _) in net.transitions() {
        let transition = format!("t{}", id.index());
        for (place, weight) in net.inputs(id) {
            arc(&format!("p{}", place.index()), &transition, weight, "")?;
        }
        for (place, weight) in net.outputs(id) {
            arc(&transition, &format!("p{}", place.index()), weight, "")?;
        }
        for (place, weight) in net.inhibitors(id) {
            // PIPE and TAPAAL read the first spelling, and ProM and pm4py the second.
            let kind = r#"<type value="inhibitor"/><arctype><text>inhibitor</text></arctype>"#;
            arc(&format!("p{}", place.index()), &transition, weight, kind)?;
        }
    }
    Ok(())
}

fn element(name: &str, content: impl Display) -> String {
    format!("<{name}>{content}</{name}>")
}

/// One of the standard's labels.
fn label(name: &str, content: impl Display) -> String {
    element(name, element("text", content))
}

/// A field that holds any text exactly.
fn exact(name: &str, text: &str) -> String {
    element(name, partial_escape(own::escape(text)))
}
