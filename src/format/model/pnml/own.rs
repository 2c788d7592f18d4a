//! Reads what taktnet keeps in `<toolspecific>`: all that PNML has no label for.

use super::label::NodeLabel;
use crate::format::model::checked_builder::TransitionFields;
use crate::format::model::field::{mean_or_rate, priority, whole_number};
use crate::format::model::net_by_ids::PlaceFields;
use crate::format::model::reading::unknown;
use crate::net::Distribution;
use crate::{Error, Result, Time, limits};

pub(super) fn read_place(label: &NodeLabel, place: &mut PlaceFields) -> Result<()> {
    match label.name {
        "delay" => place.delay = label.value.parse()?,
        other => return Err(unknown("field", other, &["name", "delay"])),
    }
    Ok(())
}

pub(super) fn read_transition(label: &NodeLabel, transition: &mut TransitionFields) -> Result<()> {
    let value = label.value;
    if transition.delay.is_some() && matches!(label.name, "delay" | "delays" | "random") {
        return Err(Error::new("a transition has only one of `delay`, `delays` and `random`"));
    }
    match label.name {
        "label" => transition.label = Some(unescape(value)?),
        "delay" => transition.delay = Some(value.parse::<Time>()?.into()),
        "delays" => {
            let times = value.split_whitespace();
            limits::check("delays in one list", times.clone().count(), limits::OPERATIONS)?;
            transition.delay = Some(times.map(str::parse).collect::<Result<Vec<Time>>>()?.into());
        }
        "random" => transition.delay = Some(distribution(label)?.into()),
        "race" => {
            transition.race =
                value.parse().map_err(|_| Error::new("`race` is `true` or `false`"))?;
        }
        "servers" => transition.servers = Some(whole_number(value)?),
        "priority" => transition.priority = priority(value)?,
        "weight" => {
            let weight = value.parse().map_err(|_| Error::new("a weight must be a number"))?;
            transition.weight = Some(weight);
        }
        other => {
            let known = [
                "name", "label", "delay", "delays", "random", "race", "servers", "priority",
                "weight",
            ];
            return Err(unknown("field", other, &known));
        }
    }
    Ok(())
}

/// Reads `<random distribution="Uniform" min="1" max="2"/>`.
fn distribution(label: &NodeLabel) -> Result<Distribution> {
    let attribute = |name| {
        let value = label.element.and_then(|element| element.attribute(name));
        value.ok_or_else(|| Error::new(format!("this <random> has no `{name}`")))
    };
    let time = |name| attribute(name)?.parse::<Time>();
    Ok(match &**attribute("distribution")? {
        "Exponential" => match (attribute("rate"), attribute("mean")) {
            (Ok(_), Ok(_)) => return Err(mean_or_rate()),
            (Ok(rate), Err(_)) => Distribution::ExponentialRate {
                rate: rate.parse().map_err(|_| Error::new("a rate must be a number"))?,
            },
            (Err(_), _) => Distribution::Exponential { mean: time("mean")? },
        },
        "Uniform" => Distribution::Uniform { min: time("min")?, max: time("max")? },
        "Triangular" => {
            Distribution::Triangular { min: time("min")?, mode: time("mode")?, max: time("max")? }
        }
        "Normal" => Distribution::Normal { mean: time("mean")?, sd: time("sd")? },
        "LogNormal" => Distribution::LogNormal { mean: time("mean")?, sd: time("sd")? },
        other => {
            let known = ["Exponential", "Uniform", "Triangular", "Normal", "LogNormal"];
            return Err(unknown("distribution", other, &known));
        }
    })
}

/// Whether XML may hold this character and no parser will change it.
pub(super) fn is_safe(c: char) -> bool {
    !c.is_control() && !matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

/// Spells as `\u{1f}` each character that would not come back from XML as it went in.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in text.char_indices() {
        let at_edge = at == 0 || at + c.len_utf8() == text.len();
        if c == '\\' || !is_safe(c) || (at_edge && c.is_whitespace()) {
            escaped.extend(c.escape_unicode());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// Undoes [`escape`].
pub(super) fn unescape(text: &str) -> Result<String> {
    let mut pieces = text.split("\\u{");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let decoded = piece.split_once('}').and_then(|(digits, rest)| {
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        });
        let (c, rest) = decoded.ok_or_else(|| Error::new("a `\\u{…}` here names no character"))?;
        plain.push(c);
        plain.push_str(rest);
    }
    Ok(plain)
}
