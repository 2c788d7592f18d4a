//! One place, transition or arc.
//!
//! Each is an object, or in the oldest files a string such as `"P0,stock,40,80,2"`.

use std::borrow::Cow;

use super::HARMLESS;
use super::syntax::{Object, unquoted};
use crate::format::model::checked_builder::TransitionFields;
use crate::format::model::field::{priority, tidy, whole_number};
use crate::format::model::net_by_ids::{ArcByIds, NodeById, PlaceFields};
use crate::format::model::reading::{CAPACITIES, COLOURS, Reading, unknown};
use crate::{Result, Time};

pub(super) fn place<'a>(
    reading: &mut Reading<'a>,
    at: &'a str,
) -> Result<NodeById<'a, PlaceFields>> {
    let (id, name, tokens) = if let Some(fields) = packed(at) {
        let (([id, name, _, _, tokens], _) | ([id, _, _, tokens], name)) = (&fields[..], &"")
        else {
            return reading.fail(at, "expected a place: \"id,caption,x,y,tokens\"");
        };
        let tokens = whole_number(tokens).map_err(|error| reading.at(tokens, error))?;
        (Cow::from(*id), tidy(name), tokens)
    } else {
        let mut place = Object::parse(reading, at)?;
        let (id, name) = identity(reading, &mut place, 'P')?;
        let tokens = place.number(reading, "tokens", whole_number)?.unwrap_or(0);
        if place.number(reading, "capacity", whole_number)?.is_some_and(|capacity| capacity > 0) {
            reading.refuse(CAPACITIES, at);
        }
        place.finish(reading, HARMLESS);
        (id, name, tokens)
    };
    Ok(NodeById { id, name, at, details: PlaceFields { tokens, delay: Time::ZERO } })
}

pub(super) fn transition<'a>(
    reading: &mut Reading<'a>,
    at: &'a str,
) -> Result<NodeById<'a, TransitionFields>> {
    let mut details = TransitionFields::default();
    if let Some(fields) = packed(at) {
        let caption =
            fields.get(1).filter(|field| fields.len() > 4 || field.parse::<f64>().is_err());
        let id = fields.first().copied().unwrap_or_default().into();
        return Ok(NodeById { id, name: tidy(caption.unwrap_or(&"")), at, details });
    }
    let mut transition = Object::parse(reading, at)?;
    let (id, name) = identity(reading, &mut transition, 'T')?;
    details.priority = transition.number(reading, "priority", priority)?.unwrap_or(0);
    // This is how long it must stay enabled, and a rival may take its tokens meanwhile.
    if transition.take("delay").is_some_and(is_some_time) {
        reading.skip_timing("delay");
    }
    transition.finish(reading, HARMLESS);
    Ok(NodeById { id, name, at, details })
}

/// An arc, and how long its tokens travel.
pub(super) fn arc<'a>(reading: &mut Reading<'a>, at: &'a str) -> Result<(ArcByIds<'a>, Time)> {
    let (mut weight, mut inhibits) = (1, false);
    let (source, target, duration) = match packed(at).as_deref() {
        Some(&[source, target]) => (source, target, None),
        Some(&[source, target, duration]) => (source, target, Some(duration)),
        Some(_) => return reading.fail(at, "expected an arc: \"from,to,duration\""),
        None => {
            let mut arc = Object::parse(reading, at)?;
            let (source, target) = (arc.require(reading, "from")?, arc.require(reading, "to")?);
            weight = arc.number(reading, "weight", whole_number)?.unwrap_or(1);
            match arc.string(reading, "kind")?.to_lowercase().trim() {
                "" | "normal" => {}
                "inhibitor" => inhibits = true,
                "reset" => reading.refuse("reset arcs", at),
                other => {
                    return Err(
                        reading.at(at, unknown("kind of arc", other, &["normal", "inhibitor"]))
                    );
                }
            }
            if !arc.string(reading, "color")?.is_empty() {
                reading.refuse(COLOURS, at);
            }
            let duration = arc.take("duration").map(unquoted);
            arc.finish(reading, HARMLESS);
            (unquoted(source), unquoted(target), duration)
        }
    };
    let duration = match duration.filter(|duration| is_some_time(duration)) {
        Some(duration) if target.starts_with('P') => reading.rounded_time(duration)?,
        Some(_) => {
            reading.warn("durations on arcs into transitions are ignored, as the editor does");
            Time::ZERO
        }
        None => Time::ZERO,
    };
    Ok((ArcByIds { source: source.into(), target: target.into(), weight, inhibits, at }, duration))
}

/// A node's id as arcs spell it, and its name.
fn identity<'a>(
    reading: &Reading,
    node: &mut Object,
    kind: char,
) -> Result<(Cow<'a, str>, String)> {
    let id = unquoted(node.require(reading, "id")?).trim_start_matches(kind);
    let id = whole_number(id).map_err(|error| reading.at(id, error))?;
    Ok((format!("{kind}{id}").into(), tidy(&node.string(reading, "caption")?)))
}

/// The first few fields of an entry that is a string.
fn packed(entry: &str) -> Option<Vec<&str>> {
    let separator = if entry.contains(',') { ',' } else { ' ' };
    entry
        .starts_with('"')
        .then(|| unquoted(entry).split(separator).map(str::trim).take(6).collect())
}

/// The editor writes 0 or `nan` for no time.
fn is_some_time(text: &str) -> bool {
    !text.ends_with("nan") && text.parse() != Ok(Time::ZERO)
}
