//! Reads `Net(…)`.

use std::borrow::Cow;
use std::fmt;

use ron::value::RawValue;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::syntax;
use crate::format::Model;
use crate::format::model::checked_builder::{CheckedBuilder, TransitionFields};
use crate::format::model::field::mean_or_rate;
use crate::format::model::list::{Each, List};
use crate::format::model::reading::Reading;
use crate::net::{ArcKind, Delay, Distribution, Place, PlaceId, TransitionId};
use crate::{Error, Result, limits};

pub(super) const FIELDS: &[&str] = &["places", "transitions"];

#[derive(Clone, Copy, Deserialize)]
#[serde(field_identifier, rename_all = "lowercase")]
enum NetField {
    Places,
    Transitions,
}

#[derive(Deserialize)]
#[serde(rename = "Place", deny_unknown_fields)]
struct PlaceEntry<'a> {
    #[serde(borrow)]
    name: Cow<'a, str>,
    #[serde(default)]
    tokens: u64,
    delay: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(rename = "Transition", deny_unknown_fields)]
struct TransitionEntry<'a> {
    #[serde(borrow)]
    name: Cow<'a, str>,
    label: Option<String>,
    delay: Option<&'a RawValue>,
    random: Option<RandomEntry<'a>>,
    #[serde(default)]
    race: bool,
    servers: Option<u64>,
    #[serde(default)]
    priority: i32,
    weight: Option<f64>,
    #[serde(default)]
    inputs: List<ArcEntry<'a>, { limits::ARCS }>,
    #[serde(default)]
    outputs: List<ArcEntry<'a>, { limits::ARCS }>,
    #[serde(default)]
    inhibitors: List<ArcEntry<'a>, { limits::ARCS }>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'a")]
enum RandomEntry<'a> {
    Exponential {
        mean: Option<&'a RawValue>,
        rate: Option<f64>,
    },
    Uniform {
        #[serde(alias = "low", alias = "lo")]
        min: &'a RawValue,
        #[serde(alias = "high", alias = "hi")]
        max: &'a RawValue,
    },
    Triangular {
        #[serde(alias = "low", alias = "lo")]
        min: &'a RawValue,
        #[serde(alias = "peak")]
        mode: &'a RawValue,
        #[serde(alias = "high", alias = "hi")]
        max: &'a RawValue,
    },
    Normal {
        #[serde(alias = "mu")]
        mean: &'a RawValue,
        #[serde(alias = "std_dev", alias = "stddev", alias = "std", alias = "sigma")]
        sd: &'a RawValue,
    },
    // Not `mu` and `sigma`: by custom those describe the logarithm.
    #[serde(alias = "Lognormal")]
    LogNormal {
        mean: &'a RawValue,
        #[serde(alias = "std_dev", alias = "stddev", alias = "std")]
        sd: &'a RawValue,
    },
}

/// `"belt"` or `("belt", 2)`.
struct ArcEntry<'a> {
    place: Cow<'a, str>,
    weight: u64,
}

pub(super) fn read(reading: &mut Reading) -> Result<Model> {
    let text = reading.text;
    let mut reader = NetReader {
        reading,
        builder: CheckedBuilder::default(),
        places: FxHashMap::default(),
        transitions: FxHashSet::default(),
        early_arcs: Vec::new(),
    };
    let mut fault = None;
    if let Err(error) = syntax::parse_with(text, Fields { reader: &mut reader, fault: &mut fault })
    {
        return Err(fault.unwrap_or_else(|| syntax::explain(reader.reading, text, &error)));
    }
    reader.finish()
}

/// Builds the net as its entries are parsed, so that they are never all in memory.
struct NetReader<'r, 'a> {
    reading: &'r mut Reading<'a>,
    builder: CheckedBuilder,
    places: FxHashMap<Cow<'a, str>, PlaceId>,
    transitions: FxHashSet<Cow<'a, str>>,
    /// Arcs to places that the file has not yet listed.
    early_arcs: Vec<(ArcKind, TransitionId, ArcEntry<'a>)>,
}

impl<'a> NetReader<'_, 'a> {
    fn place(&mut self, entry: PlaceEntry<'a>) -> Result<()> {
        let PlaceEntry { name, tokens, delay } = entry;
        let delay = delay.map(|delay| syntax::time(self.reading, delay)).transpose()?;
        let place = Place::new(&*name).with_tokens(tokens).with_delay(delay.unwrap_or_default());
        let here = |error| self.reading.at(&name, error);
        let id = self.builder.place(place).map_err(here)?;
        match self.places.insert(name.clone(), id) {
            Some(_) => Err(here(Error::new(format!("two places are named {name:?}")))),
            None => Ok(()),
        }
    }

    fn transition(&mut self, entry: TransitionEntry<'a>) -> Result<()> {
        let delay = self.delay(&entry)?;
        let TransitionEntry { name, label, servers, priority, weight, race, .. } = entry;
        let settings = TransitionFields { label, delay, servers, priority, weight, race };
        let transition = settings.into_transition(&name, self.reading);
        let here = |error| self.reading.at(&name, error);
        let id = self.builder.transition(transition).map_err(here)?;
        if !self.transitions.insert(name.clone()) {
            return Err(here(Error::new(format!("two transitions are named {name:?}"))));
        }
        let arcs = [
            (ArcKind::Input, entry.inputs),
            (ArcKind::Output, entry.outputs),
            (ArcKind::Inhibitor, entry.inhibitors),
        ];
        for (kind, List(arcs)) in arcs {
            if self.places.is_empty() {
                limits::check("arcs", self.early_arcs.len() + arcs.len(), limits::ARCS)?;
                self.early_arcs.extend(arcs.into_iter().map(|arc| (kind, id, arc)));
            } else {
                arcs.iter().try_for_each(|arc| self.arc(kind, id, arc))?;
            }
        }
        Ok(())
    }

    fn delay(&self, entry: &TransitionEntry) -> Result<Option<Delay>> {
        let time = |value| syntax::time(self.reading, value);
        Ok(Some(match (entry.delay, entry.random) {
            (None, None) => return Ok(None),
            (Some(_), Some(_)) => {
                let cause = format!("transition {:?} has both `delay` and `random`", entry.name);
                let error = Error::new(cause).with_help("`random` takes the place of `delay`");
                return Err(self.reading.at(&entry.name, error));
            }
            (Some(list), None) if syntax::is_list(list) => {
                syntax::times::<{ limits::OPERATIONS }>(self.reading, list)?.into()
            }
            (Some(value), None) if syntax::bare(value).ends_with(')') => {
                let error = Error::new("`delay` is a time, or a list of times in square brackets")
                    .with_help("a distribution is written `random: Exponential(mean: 2)`");
                return Err(self.reading.at(syntax::bare(value), error));
            }
            (Some(value), None) => time(value)?.into(),
            (None, Some(random)) => Delay::from(match random {
                RandomEntry::Exponential { mean: Some(mean), rate: None } => {
                    Distribution::Exponential { mean: time(mean)? }
                }
                RandomEntry::Exponential { mean: None, rate: Some(rate) } => {
                    Distribution::ExponentialRate { rate }
                }
                RandomEntry::Exponential { .. } => {
                    return Err(self.reading.at(&entry.name, mean_or_rate()));
                }
                RandomEntry::Uniform { min, max } => {
                    Distribution::Uniform { min: time(min)?, max: time(max)? }
                }
                RandomEntry::Triangular { min, mode, max } => {
                    Distribution::Triangular { min: time(min)?, mode: time(mode)?, max: time(max)? }
                }
                RandomEntry::Normal { mean, sd } => {
                    Distribution::Normal { mean: time(mean)?, sd: time(sd)? }
                }
                RandomEntry::LogNormal { mean, sd } => {
                    Distribution::LogNormal { mean: time(mean)?, sd: time(sd)? }
                }
            }),
        }))
    }

    fn arc(&mut self, kind: ArcKind, transition: TransitionId, arc: &ArcEntry) -> Result<()> {
        let name = &*arc.place;
        let added = match self.places.get(name) {
            Some(&place) => self.builder.arc(kind, place, transition, arc.weight),
            None => Err(Error::new(format!("there is no place named {name:?}"))
                .with_help("list it under `places`")
                .suggest(name, self.places.keys().map(AsRef::as_ref))),
        };
        added.map_err(|error| self.reading.at(name, error))
    }

    fn finish(mut self) -> Result<Model> {
        for (kind, transition, arc) in std::mem::take(&mut self.early_arcs) {
            self.arc(kind, transition, &arc)?;
        }
        drop((self.places, self.transitions));
        self.builder.finish()
    }
}

/// Feeds the fields of `Net(…)` to a reader.
struct Fields<'f, 'r, 'a> {
    reader: &'f mut NetReader<'r, 'a>,
    fault: &'f mut Option<Error>,
}

impl<'a> DeserializeSeed<'a> for Fields<'_, '_, 'a> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_struct("Net", FIELDS, self)
    }
}

impl<'a> Visitor<'a> for Fields<'_, '_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a net")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut fields: A) -> Result<(), A::Error> {
        let Self { reader, fault } = self;
        let mut seen = [false; FIELDS.len()];
        while let Some(field) = fields.next_key::<NetField>()? {
            if std::mem::replace(&mut seen[field as usize], true) {
                return Err(de::Error::duplicate_field(FIELDS[field as usize]));
            }
            match field {
                NetField::Places => fields.next_value_seed(Each::new(fault, |p| reader.place(p))),
                NetField::Transitions => {
                    fields.next_value_seed(Each::new(fault, |t| reader.transition(t)))
                }
            }?;
        }
        Ok(())
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for ArcEntry<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ArcVisitor)
    }
}

struct ArcVisitor;

impl<'a> Visitor<'a> for ArcVisitor {
    type Value = ArcEntry<'a>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a place's name in quotes, or (\"name\", weight)")
    }

    fn visit_borrowed_str<E>(self, name: &'a str) -> Result<Self::Value, E> {
        Ok(ArcEntry { place: name.into(), weight: 1 })
    }

    fn visit_str<E>(self, name: &str) -> Result<Self::Value, E> {
        Ok(ArcEntry { place: name.to_owned().into(), weight: 1 })
    }

    fn visit_unit<E: de::Error>(self) -> Result<Self::Value, E> {
        Err(E::custom("a place's name needs double quotes"))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut pair: A) -> Result<Self::Value, A::Error> {
        #[derive(Deserialize)]
        #[serde(transparent)]
        struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

        let Name(place) =
            pair.next_element()?.ok_or_else(|| de::Error::invalid_length(0, &self))?;
        Ok(ArcEntry { place, weight: pair.next_element()?.unwrap_or(1) })
    }
}
