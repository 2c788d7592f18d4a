//! PIPE's timing and capacities. They are applied when the whole net has been read, because a rate
//! may be defined after its use, and a capacity bears on every arc into its place.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::format::model::formula::{Arithmetic, Definition, Parameters};
use crate::format::model::net_by_ids::{ArcByIds, NetByIds};
use crate::format::model::reading::{CAPACITIES, MARKED_RATES, Reading};
use crate::format::model::xml::Element;
use crate::net::Distribution;
use crate::{Result, Time};

#[derive(Default)]
pub(super) struct Pipe<'a> {
    timings: Vec<PipeTiming<'a>>,
    /// Each place's id and capacity, and where that stands.
    capacities: Vec<(Cow<'a, str>, u64, &'a str)>,
    parameters: Parameters,
    /// The names of rate parameters, by their ids.
    names: FxHashMap<String, String>,
}

struct PipeTiming<'a> {
    transition: Cow<'a, str>,
    at: &'a str,
    is_timed: bool,
    has_any_servers: bool,
    has_priority: bool,
    /// A formula. That of an immediate transition is its weight.
    rate: String,
    /// The id of a parameter that takes its place.
    definition: Option<String>,
}

impl<'a> Pipe<'a> {
    /// Keeps a transition's timing, and says whether it has any in PIPE's form.
    pub(super) fn note_timing(&mut self, element: &Element<'a>) -> bool {
        let flag = |name| element.child(name)?.value().to_ascii_lowercase().parse::<bool>().ok();
        let (Some(is_timed), Ok(transition)) = (flag("timed"), element.required("id")) else {
            return false;
        };
        let rate = element.child("rate").filter(|rate| !rate.value().is_empty());
        let definition =
            element.children.iter().find_map(|child| child.attribute("rateDefinition"));
        self.timings.push(PipeTiming {
            transition,
            at: rate.map_or(element.name, |rate| rate.name),
            is_timed,
            has_any_servers: flag("infiniteServer") == Some(true),
            has_priority: element.child("priority").is_some(),
            rate: rate.map_or("1", Element::value).into(),
            definition: definition.map(|id| id.to_string()),
        });
        true
    }

    /// Keeps a rate parameter. Other definitions are of markings, which places repeat as numbers.
    pub(super) fn define(&mut self, element: &Element<'a>) {
        let attribute = |name| element.attribute(name).map(|value| value.to_string());
        if let (Some(id), Some(formula)) = (attribute("id"), attribute("expression"))
            && attribute("defType").is_none_or(|kind| kind == "real")
        {
            let name = attribute("name").unwrap_or_else(|| id.clone());
            self.parameters.define(&name, Definition::Formula(formula), Arithmetic::Real);
            self.names.insert(id, name);
        }
    }

    pub(super) fn limit(&mut self, place: Cow<'a, str>, capacity: u64, at: &'a str) {
        self.capacities.push((place, capacity, at));
    }

    pub(super) fn apply(mut self, net: &mut NetByIds<'a>, reading: &mut Reading<'a>) -> Result<()> {
        self.parameters.take_options(reading)?;
        // PIPE saves an untimed net as one of immediate transitions.
        let is_timed_net = self.timings.iter().any(|timing| timing.is_timed);
        for timing in &self.timings {
            let rate = match timing.definition.as_ref().and_then(|id| self.names.get(id)) {
                Some(name) => self.parameters.value_of(name),
                None if timing.rate.contains("#(") => {
                    reading.refuse(MARKED_RATES, timing.at);
                    continue;
                }
                None => self.parameters.evaluate(&timing.rate),
            };
            let rate = rate.map_err(|error| reading.at(timing.at, error))?;
            let fields = net.transition_fields(&timing.transition);
            let Some(fields) = fields.filter(|fields| fields.delay.is_none()) else { continue };
            if timing.is_timed {
                fields.delay = Some(Distribution::ExponentialRate { rate }.into());
                fields.servers = (!timing.has_any_servers).then_some(1);
                (fields.race, fields.priority) = (true, 0);
            } else {
                fields.delay = is_timed_net.then_some(Time::ZERO.into());
                fields.weight = Some(rate);
                fields.priority = if timing.has_priority { fields.priority } else { 1 };
            }
        }
        self.parameters.report(reading);
        let Some(&(_, _, at)) = self.capacities.first() else { return Ok(()) };
        if self.timings.len() < net.transition_count().max(1) {
            reading.refuse(CAPACITIES, at);
        } else if !is_timed_net && reading.has_default_delay() {
            reading.refuse("place capacities under a default delay", at);
        }
        self.add_inhibitors(net, reading)
    }

    /// In PIPE a transition fires only if no place is then over its capacity. A firing takes no
    /// time there, so that is an inhibitor on each transition that adds tokens to the place.
    fn add_inhibitors(&self, net: &mut NetByIds<'a>, reading: &mut Reading<'a>) -> Result<()> {
        let capacities =
            self.capacities.iter().map(|(place, capacity, at)| (place, (*capacity, *at)));
        let capacities: FxHashMap<_, _> = capacities.collect();
        for (place, capacity, at) in &self.capacities {
            if net.tokens(place) > *capacity {
                return reading.fail(
                    at,
                    format!("place {place:?} starts with more tokens than its capacity"),
                );
            }
        }
        let mut gains = BTreeMap::<_, i128>::new();
        for ArcByIds { source, target, weight, .. } in net.arcs().iter().filter(|arc| !arc.inhibits)
        {
            for (place, transition, sign) in [(target, source, 1), (source, target, -1)] {
                if capacities.contains_key(place) {
                    *gains.entry((place.clone(), transition.clone())).or_default() +=
                        sign * i128::from(*weight);
                }
            }
        }
        for ((source, target), gain) in gains.into_iter().filter(|&(_, gain)| gain > 0) {
            let (capacity, at) = capacities[&source];
            let Ok(room) = u64::try_from(i128::from(capacity) - gain) else {
                let cause = format!(
                    "transition {target:?} can never fire: it adds {gain} tokens to {source:?}, whose capacity is {capacity}"
                );
                return reading.fail(at, cause);
            };
            net.arc(ArcByIds { source, target, weight: room + 1, inhibits: true, at })?;
            reading.warn(
                "each capacity is read as inhibitor arcs to the transitions that fill its place",
            );
        }
        Ok(())
    }
}
