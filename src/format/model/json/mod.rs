//! TimedPetriNetEditor's `.json`.

mod entry;
mod syntax;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::FormatReader;
use super::checked_builder::TransitionFields;
use super::net_by_ids::{ArcByIds, NetByIds, NodeById, PlaceFields};
use super::reading::Reading;
use crate::format::Model;
use crate::{Error, Result, Time, limits};
use entry::{arc, place, transition};
use syntax::{Object, entries, unquoted};

/// Fields that do not bear on behaviour.
const HARMLESS: &[&str] =
    &["revision", "name", "description", "layout", "colors", "x", "y", "angle"];

/// The reader for `text`, if it opens as a JSON object or a list of objects does.
pub(super) fn recognise(text: &str) -> Option<FormatReader> {
    // JSON has no comments, but it is the parser that should say so.
    let text = super::ron::skip_blank(text);
    let inside = text.strip_prefix('[').map_or(text, str::trim_start).strip_prefix('{')?;
    let (line, below) = inside.split_once('\n').unwrap_or((inside, ""));
    // A table may open with `{part},…`.
    let is_json = line.trim().is_empty() || below.trim().is_empty() || line.contains(':');
    is_json.then_some(read)
}

fn read(reading: &mut Reading) -> Result<Model> {
    let foreign = || {
        Error::new("this JSON file holds no net")
            .with_help("the JSON that taktnet reads is TimedPetriNetEditor's, with a list `nets`")
    };
    syntax::check_nesting(reading)?;
    let text = reading.text.trim();
    if text.starts_with('[') {
        return Err(foreign());
    }
    let mut file = Object::parse(reading, text)?;
    let mut by_ids = NetByIds::default();
    if let Some(nets) = file.take("nets") {
        check_type(reading, &mut file);
        let nets = entries::<{ limits::PLACES }>(reading, Some(nets))?;
        if nets.len() == 0 {
            return Err(foreign());
        }
        for (number, net) in (1..).zip(nets) {
            if reading.wants_instance(number) {
                let net = Object::parse(reading, net)?;
                by_ids = read_net(reading, net)?.ok_or_else(foreign)?;
            }
        }
        file.finish(reading, HARMLESS);
    } else {
        by_ids = read_net(reading, file)?.ok_or_else(foreign)?;
    }
    by_ids.finish(reading)
}

/// The type stands beside the nets, or in some revisions inside each.
fn check_type<'a>(reading: &mut Reading<'a>, object: &mut Object<'a>) {
    if let Some(kind) = object.take("type").filter(|k| unquoted(k).eq_ignore_ascii_case("GRAFCET"))
    {
        reading.refuse("GRAFCET steps and receptivities", kind);
    }
}

fn read_net<'a>(reading: &mut Reading<'a>, mut net: Object<'a>) -> Result<Option<NetByIds<'a>>> {
    check_type(reading, &mut net);
    let Some(places) = net.take("places") else { return Ok(None) };
    let transitions = net.take("transitions").or_else(|| net.take("trans"));
    let arcs = entries::<{ limits::ARCS }>(reading, Some(net.require(reading, "arcs")?))?;
    let arcs: Vec<_> = arcs.map(|entry| arc(reading, entry)).collect::<Result<_>>()?;
    net.finish(reading, HARMLESS);

    let mut delays = FxHashMap::default();
    let mut timed = FxHashSet::default();
    for (arc, duration) in &arcs {
        let delay = delays.entry(arc.target.clone()).or_insert(*duration);
        *delay = *duration.min(delay);
        timed.extend((*duration > Time::ZERO).then(|| arc.source.clone()));
    }
    let mut by_ids = NetByIds::default();
    for entry in entries::<{ limits::PLACES }>(reading, Some(places))? {
        let mut place = place(reading, entry)?;
        place.details.delay = delays.get(&place.id).copied().unwrap_or_default();
        by_ids.place(place).map_err(|error| reading.at(entry, error))?;
    }
    for entry in entries::<{ limits::TRANSITIONS }>(reading, transitions)? {
        let mut transition = transition(reading, entry)?;
        transition.details.delay = timed.contains(&transition.id).then_some(Time::ZERO.into());
        by_ids.transition(transition).map_err(|error| reading.at(entry, error))?;
    }
    for (arc, duration) in arcs {
        let (extra, at) = (duration - delays[&arc.target], arc.at);
        let added = if extra > Time::ZERO {
            reading.warn(
                "arcs into one place differ in duration: the place takes the shortest, \
                 and each longer arc passes through an added place and transition",
            );
            add_detour(&mut by_ids, arc, extra)
        } else {
            by_ids.arc(arc)
        };
        added.map_err(|error| reading.at(at, error))?;
    }
    Ok(Some(by_ids))
}

/// Adds an arc whose tokens take `extra` longer than the delay of the place that it enters.
fn add_detour<'a>(by_ids: &mut NetByIds<'a>, arc: ArcByIds<'a>, extra: Time) -> Result<()> {
    let ArcByIds { source, target, weight, inhibits, at } = arc;
    let place = Cow::from(format!("{source}->{target}"));
    let transition = Cow::from(format!("{place} travel"));
    let details = PlaceFields::default();
    by_ids.place(NodeById { id: place.clone(), name: String::new(), at, details })?;
    let details = TransitionFields { delay: Some(extra.into()), ..TransitionFields::default() };
    by_ids.transition(NodeById { id: transition.clone(), name: String::new(), at, details })?;
    [(source, place.clone()), (place, transition.clone()), (transition, target)]
        .into_iter()
        .try_for_each(|(source, target)| {
            by_ids.arc(ArcByIds { source, target, weight, inhibits, at })
        })
}
