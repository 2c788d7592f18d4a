//! Reads one place, transition or arc. Each label is read, refused, named in a warning or harmless.

use super::label::{NodeLabel, OWN_TOOL, labels};
use super::own;
use super::pipe::Pipe;
use crate::Result;
use crate::format::model::checked_builder::TransitionFields;
use crate::format::model::field::{priority, tidy, whole_number};
use crate::format::model::net_by_ids::{ArcByIds, NodeById, PlaceFields};
use crate::format::model::reading::{
    CAPACITIES, COLOURS, EMPTY_ARCS, MARKED_WEIGHTS, Reading, unknown,
};
use crate::format::model::xml::Element;

const INTERVALS: &str = "firing intervals";
const TRANSPORT_ARCS: &str = "transport arcs";

pub(super) struct NodeReader<'r, 'a> {
    pub(super) reading: &'r mut Reading<'a>,
    /// The one of PIPE's token classes that is in use. A second would be a colour.
    token_class: Option<String>,
    pub(super) pipe: Pipe<'a>,
}

/// What is said about an arc. TAPAAL gives all three counts, and there the first is the one to use.
#[derive(Default)]
struct ArcFields {
    weight: Option<u64>,
    plain_tokens: Option<u64>,
    inscription: Option<u64>,
    inhibits: bool,
}

impl<'r, 'a> NodeReader<'r, 'a> {
    pub(super) fn new(reading: &'r mut Reading<'a>) -> Self {
        Self { reading, token_class: None, pipe: Pipe::default() }
    }

    pub(super) fn place(&mut self, element: &Element<'a>) -> Result<NodeById<'a, PlaceFields>> {
        self.node(element, |reader, label, place: &mut PlaceFields| {
            match (&*label.key, label.tool) {
                _ if label.is_own() => own::read_place(label, place)?,
                ("initialmarking" | "marking", None) => {
                    place.tokens = reader.count(label)?.unwrap_or(place.tokens);
                }
                ("hlinitialmarking", None) => {
                    place.tokens = reader.plain_tokens(label).unwrap_or(place.tokens);
                }
                ("type", None) if label.value.eq_ignore_ascii_case("dot") => {}
                ("type", None) if label.element.is_some() => reader.refuse(COLOURS, label),
                ("colorinvariant", _) => reader.refuse(COLOURS, label),
                ("capacity", _) if is_zero(label.value) || is_unbounded(label.value) => {}
                ("capacity", None) => {
                    reader.pipe.limit(
                        element.required("id")?,
                        whole_number(label.value)?,
                        label.at,
                    );
                }
                ("capacity", _) => reader.refuse(CAPACITIES, label),
                ("invariant", _) if is_unbounded(label.value.trim_start_matches(['<', '='])) => {}
                ("invariant", _) => reader.refuse("age invariants", label),
                _ => reader.pass_over(label),
            }
            Ok(())
        })
    }

    pub(super) fn transition(
        &mut self,
        element: &Element<'a>,
    ) -> Result<NodeById<'a, TransitionFields>> {
        let is_pipes = self.pipe.note_timing(element);
        self.node(element, |reader, label, transition: &mut TransitionFields| {
            let interval = label.element.and_then(|element| element.child("interval"));
            match (&*label.key, interval) {
                _ if label.is_own() => own::read_transition(label, transition)?,
                ("priority", _) => match priority(label.value) {
                    Ok(priority) => transition.priority = priority,
                    Err(_) if label.value.is_empty() || label.tool.is_some() => {
                        reader.pass_over(label);
                    }
                    Err(error) => return Err(error),
                },
                ("timed" | "rate" | "ratedefinition", _) if is_pipes => {}
                ("condition" | "guard", _) if label.value == "true" || is_blank(label) => {}
                ("condition" | "guard", _) => reader.refuse("guards", label),
                ("interval", _) if is_any_time(label.value) => {}
                ("eft", _) if is_zero(label.value) => {}
                ("lft", _) if is_unbounded(label.value) => {}
                (_, Some(interval)) if has_no_bounds(interval) => {}
                ("interval" | "eft" | "lft", _) | (_, Some(_)) => reader.refuse(INTERVALS, label),
                _ => reader.pass_over(label),
            }
            Ok(())
        })
    }

    /// Reads a node's id and name, and hands each other label to `read`.
    fn node<T: Default>(
        &mut self,
        element: &Element<'a>,
        read: impl Fn(&mut Self, &NodeLabel<'_, 'a>, &mut T) -> Result<()>,
    ) -> Result<NodeById<'a, T>> {
        let (mut name, mut exact_name, mut details) = (String::new(), None, T::default());
        for label in labels(element) {
            let outcome = match (label.name, label.tool) {
                ("name", None) => {
                    name = tidy(label.value);
                    Ok(())
                }
                ("name", Some(OWN_TOOL)) => {
                    own::unescape(label.value).map(|name| exact_name = Some(name))
                }
                _ => read(self, &label, &mut details),
            };
            outcome.map_err(|error| self.reading.at(label.at, error))?;
        }
        let id = element.required("id")?;
        Ok(NodeById { id, name: exact_name.unwrap_or(name), at: element.name, details })
    }

    /// Reads an arc, unless it carries nothing.
    pub(super) fn arc(&mut self, element: &Element<'a>) -> Result<Option<ArcByIds<'a>>> {
        let mut arc =
            ArcFields { inhibits: element.name == "inhibitorArc", ..ArcFields::default() };
        if element.name == "transportArc" {
            self.reading.refuse(TRANSPORT_ARCS, element.name);
        }
        for label in labels(element) {
            self.arc_label(&label, &mut arc).map_err(|error| self.reading.at(label.at, error))?;
        }
        let inhibits = arc.inhibits;
        let (source, target) = (element.required("source")?, element.required("target")?);
        let weight = match arc.weight.or(arc.plain_tokens).or(arc.inscription) {
            Some(0) if !inhibits => {
                self.reading.warn(EMPTY_ARCS);
                return Ok(None);
            }
            // PIPE writes 0 on an inhibitor that waits for an empty place.
            None | Some(0) => 1,
            Some(weight) => weight,
        };
        Ok(Some(ArcByIds { source, target, weight, inhibits, at: element.name }))
    }

    fn arc_label(&mut self, label: &NodeLabel<'_, 'a>, arc: &mut ArcFields) -> Result<()> {
        match (&*label.key, label.tool) {
            ("type", None) | ("kind" | "arctype", _) => arc.inhibits |= self.inhibits(label)?,
            ("type", _) if is_inhibitor(label.value) => arc.inhibits = true,
            ("inscription", None) if label.value.starts_with(['[', '(']) => self.interval(label),
            ("inscription", None) => arc.inscription = self.count(label)?,
            ("weight", None) => arc.weight = self.count(label)?,
            ("hlinscription", None) => arc.plain_tokens = self.plain_tokens(label),
            ("colorinterval", _) | ("color", Some("TimedPetriNetEditor")) => {
                self.refuse(COLOURS, label);
            }
            ("transportid", _) => self.refuse(TRANSPORT_ARCS, label),
            _ => self.pass_over(label),
        }
        Ok(())
    }

    /// Reads an arc's type, and says whether it is an inhibitor.
    fn inhibits(&mut self, label: &NodeLabel<'_, 'a>) -> Result<bool> {
        match &*label.value.to_ascii_lowercase() {
            kind if is_inhibitor(kind) => return Ok(true),
            "" | "normal" | "regular" | "timed" | "input" | "output" => {}
            "transport" => self.refuse(TRANSPORT_ARCS, label),
            "reset" => self.refuse("reset arcs", label),
            "read" | "test" => self.refuse("read arcs", label),
            _ => return Err(unknown("type of arc", label.value, &["normal", "inhibitor"])),
        }
        Ok(false)
    }

    /// TAPAAL's `[0,inf)` takes a token of any age. A `:1` after it marks a transport arc.
    fn interval(&mut self, label: &NodeLabel<'_, 'a>) {
        let (interval, route) = label.value.split_once(':').unwrap_or((label.value, ""));
        if !is_any_time(interval) {
            self.refuse(INTERVALS, label);
        }
        if !route.is_empty() {
            self.refuse(TRANSPORT_ARCS, label);
        }
    }

    /// Reads `2`, or PIPE's `Default,2` or `Default,2,Red,0`.
    fn count(&mut self, label: &NodeLabel<'_, 'a>) -> Result<Option<u64>> {
        if label.value.contains("#(") {
            self.refuse(MARKED_WEIGHTS, label);
            return Ok(None);
        }
        if !label.value.contains(',') {
            return (!label.value.is_empty()).then(|| whole_number(label.value)).transpose();
        }
        let mut total = 0_u64;
        let mut fields = label.value.trim_end_matches(',').split(',').map(str::trim);
        while let Some(class) = fields.next() {
            // `1,500` is not 500 tokens of the class `1`.
            let count = fields.next().filter(|_| class.parse::<f64>().is_err());
            let count = whole_number(count.unwrap_or(label.value))?;
            if count > 0 && self.token_class.get_or_insert_with(|| class.into()) != class {
                self.refuse(COLOURS, label);
            }
            total = total.saturating_add(count);
        }
        Ok(Some(total))
    }

    /// Reads a high-level net's `2'dot`, the only tokens of such a net that have no colour.
    fn plain_tokens(&mut self, label: &NodeLabel<'_, 'a>) -> Option<u64> {
        let term = label.value.trim_matches(['(', ')']);
        let (count, sort) = term.split_once(['\'', '`']).unwrap_or(("1", term));
        let is_plain = matches!(sort.trim_matches(['(', ')', ' ']), "dot" | "dot.all");
        let count = count.trim().parse().ok().filter(|_| is_plain);
        if count.is_none() && !is_blank(label) {
            self.refuse(COLOURS, label);
        }
        count
    }

    fn refuse(&mut self, feature: &'static str, label: &NodeLabel<'_, 'a>) {
        self.reading.refuse(feature, label.at);
    }

    fn pass_over(&mut self, label: &NodeLabel) {
        if label.is_harmless() {
            return;
        }
        if label.is_timing() {
            self.reading.skip_timing(label.name);
        } else {
            self.reading.skip(label.name);
        }
    }
}

fn is_inhibitor(kind: &str) -> bool {
    let spellings = ["inhibitor", "inhibition", "inhibit", "tapnInhibitor"];
    spellings.iter().any(|spelling| kind.eq_ignore_ascii_case(spelling))
}

/// Whether a label says nothing, in words or as a high-level net's expression.
fn is_blank(label: &NodeLabel) -> bool {
    label.value.is_empty()
        && label.element.is_none_or(|element| element.child("structure").is_none())
}

fn is_zero(number: &str) -> bool {
    number.trim().parse() == Ok(0.0)
}

fn is_unbounded(bound: &str) -> bool {
    let spellings = ["", "inf", "infty", "infinity", "infinite", "unbounded", "∞", "w", "-1"];
    spellings.iter().any(|spelling| bound.trim().eq_ignore_ascii_case(spelling))
}

/// Whether an interval is `[0,inf)`.
fn is_any_time(interval: &str) -> bool {
    let bounds = interval.trim().strip_prefix('[').and_then(|rest| rest.split_once(','));
    bounds.is_some_and(|(low, high)| {
        is_zero(low) && is_unbounded(high.trim_end_matches([')', '[', ']']))
    })
}

/// Whether a MathML interval, as Tina writes them, is `[0,inf)`.
fn has_no_bounds(interval: &Element) -> bool {
    let [low, high] = &interval.children[..] else { return false };
    is_zero(low.value()) && is_unbounded(high.value())
}
