//! GreatSPN's `.PNPRO` projects: their place/transition nets, with timing.

use super::FormatReader;
use super::checked_builder::TransitionFields;
use super::field::tidy;
use super::formula::{Arithmetic, Definition, Parameters};
use super::net_by_ids::{ArcByIds, NetByIds, NodeById, PlaceFields};
use super::reading::{COLOURS, EMPTY_ARCS, MARKED_RATES, MARKED_WEIGHTS, Reading, unknown};
use super::xml::{Element, Xml};
use crate::format::Model;
use crate::net::{Delay, Distribution};
use crate::{Error, Result, Time, limits};

const FLUIDS: &str = "continuous places and transitions";

/// The reader for `text`, if it is XML that opens with `<project>`.
pub(super) fn recognise(text: &str) -> Option<FormatReader> {
    text.trim_start().strip_prefix('<')?;
    let root = Xml::new(text).open().ok()??;
    (root.name == "project" && (!root.attributes.is_empty() || text.contains("</"))).then_some(read)
}

/// What a project says of the net that is wanted.
#[derive(Default)]
struct NetPage<'a> {
    name: String,
    /// Its nodes and arcs.
    elements: Vec<Element<'a>>,
    /// The values last given to parameters for a solver, each after the name of its net.
    assignments: Vec<[String; 3]>,
}

fn read(reading: &mut Reading) -> Result<Model> {
    let page = wanted_page(reading)?;
    let mut reader = ProjectReader {
        parameters: parameters(&page, reading)?,
        net: NetByIds::default(),
        reading,
    };
    reader.parameters.take_options(reader.reading)?;
    // What cannot be represented is named in full, before a formula in it can fail.
    page.elements.iter().for_each(|element| reader.refuse_what_is_foreign(element));
    for element in &page.elements {
        reader.add(element).map_err(|error| reader.reading.at(element.name, error))?;
    }
    reader.parameters.report(reader.reading);
    reader.net.finish(reading)
}

fn wanted_page<'a>(reading: &mut Reading<'a>) -> Result<NetPage<'a>> {
    let (mut xml, mut page, mut nets) = (Xml::new(reading.text), NetPage::default(), 0);
    let root = xml.open()?.map_or("", |root| root.name);
    while let Some(child) = xml.open()? {
        nets += usize::from(child.name == "gspn");
        if child.name == "gspn" && reading.wants_instance(nets) {
            page.name = attribute(&child, "name").unwrap_or_default().into();
            // Its children are `<nodes>` and `<edges>`.
            while xml.open()?.is_some() {
                while let Some(element) = xml.open()? {
                    xml.skip()?;
                    page.elements.push(element);
                    limits::check("nodes and arcs", page.elements.len(), limits::ARCS)?;
                }
            }
        } else if child.name == "measures" {
            let measures = xml.fill(child)?;
            let single_values = |assignment: &Element| {
                let [name, value] = ["varname", "single-val"].map(|key| attribute(assignment, key));
                Some([attribute(&measures, "gspn-name")?, name?, value?].map(String::from))
            };
            let assignments = measures.child("assignments").into_iter().flat_map(|it| &it.children);
            page.assignments.extend(assignments.filter_map(single_values));
        } else {
            xml.skip()?;
        }
    }
    xml.end()?;
    if nets == 0 {
        return reading.fail(root, "this <project> holds no <gspn>, so it is not a GreatSPN net");
    }
    Ok(page)
}

fn parameters(page: &NetPage, reading: &Reading) -> Result<Parameters> {
    let mut parameters = Parameters::default();
    for element in &page.elements {
        let value = |key| attribute(element, key).map(String::from);
        let definition = match element.name {
            "constant" => value("value").map_or(Definition::Open, Definition::Formula),
            "template" => value("last-binding").map_or(Definition::Open, Definition::Saved),
            _ => continue,
        };
        let is_whole =
            ["consttype", "type"].into_iter().any(|key| attribute(element, key) == Some("INTEGER"));
        let name = element.required("name").map_err(|error| reading.at(element.name, error))?;
        parameters.define(
            &name,
            definition,
            if is_whole { Arithmetic::Whole } else { Arithmetic::Real },
        );
    }
    for [_, name, value] in page.assignments.iter().filter(|[net, ..]| *net == page.name) {
        parameters.save_if_open(name, value);
    }
    Ok(parameters)
}

/// The editor leaves out an attribute that has its default, or leaves it empty.
fn attribute<'e>(element: &'e Element, name: &str) -> Option<&'e str> {
    element.attribute(name).map(|value| value.trim()).filter(|value| !value.is_empty())
}

struct ProjectReader<'r, 'a> {
    reading: &'r mut Reading<'a>,
    parameters: Parameters,
    net: NetByIds<'a>,
}

impl<'a> ProjectReader<'_, 'a> {
    fn refuse_what_is_foreign(&mut self, element: &Element<'a>) {
        let has = |key, mark| attribute(element, key).is_some_and(|value| value.contains(mark));
        let features = [
            (COLOURS, attribute(element, "domain").is_some() && element.name == "place"),
            (FLUIDS, has("type", "CONT")),
            ("guards", attribute(element, "guard").is_some_and(|guard| guard != "True")),
            (
                MARKED_RATES,
                ["delay", "weight", "nservers", "priority"].into_iter().any(|key| has(key, "#")),
            ),
            (MARKED_WEIGHTS, has("mult", "#")),
        ];
        for (feature, _) in features.into_iter().filter(|&(_, is_used)| is_used) {
            self.reading.refuse(feature, element.name);
        }
    }

    fn add(&mut self, element: &Element<'a>) -> Result<()> {
        match element.name {
            "place" => {
                let tokens = self.count(element, "marking")?.unwrap_or(0);
                self.net.place(node(element, PlaceFields { tokens, delay: Time::ZERO })?)
            }
            "transition" => {
                let fields = self.transition(element)?;
                self.net.transition(node(element, fields)?)
            }
            "arc" => self.arc(element),
            "constant" | "template" | "color-class" | "color-var" | "text-box" => Ok(()),
            other => {
                self.reading.skip(other);
                Ok(())
            }
        }
    }

    fn count(&mut self, element: &Element, key: &str) -> Result<Option<u64>> {
        attribute(element, key).map(|formula| self.parameters.whole_number(formula)).transpose()
    }

    fn transition(&mut self, element: &Element<'a>) -> Result<TransitionFields> {
        let formula = |key| attribute(element, key).unwrap_or("1");
        let race = |delay, servers| TransitionFields {
            delay: Some(delay),
            servers,
            race: true,
            ..Default::default()
        };
        Ok(match &*element.required("type")? {
            "EXP" => {
                let rate = self.parameters.evaluate(formula("delay"))?;
                let is_infinite = formula("nservers").eq_ignore_ascii_case("Infinite");
                let servers = if is_infinite { None } else { self.count(element, "nservers")? };
                race(Distribution::ExponentialRate { rate }.into(), servers)
            }
            "GEN" => race(self.general_delay(formula("delay"), element.name)?, Some(1)),
            "IMM" => {
                let priority = self.count(element, "priority")?.unwrap_or(1).try_into();
                TransitionFields {
                    delay: Some(Time::ZERO.into()),
                    priority: priority.map_err(|_| Error::new("a priority must fit in 32 bits"))?,
                    weight: Some(self.parameters.evaluate(formula("weight"))?),
                    ..Default::default()
                }
            }
            other => return Err(unknown("type of transition", other, &["EXP", "IMM", "GEN"])),
        })
    }

    /// A general transition gives the density of its delay, such as `I[2]` for an impulse at 2.
    fn general_delay(&mut self, density: &str, at: &'a str) -> Result<Delay> {
        let (shape, arguments) = as_one_call(density).unwrap_or_default();
        let mut time = |formula| {
            let value = self.parameters.evaluate(formula)?;
            self.reading.rounded_time(&value.to_string())
        };
        Ok(match (shape, &arguments[..]) {
            ("I", &[moment]) => time(moment)?.into(),
            ("Uniform", &[min, max]) => {
                Distribution::Uniform { min: time(min)?, max: time(max)? }.into()
            }
            _ => {
                self.reading.refuse("general delays other than I[t] and Uniform[a, b]", at);
                Time::ZERO.into()
            }
        })
    }

    fn arc(&mut self, element: &Element<'a>) -> Result<()> {
        let inhibits = match &*element.required("kind")? {
            "INPUT" | "OUTPUT" => false,
            "INHIBITOR" => true,
            other => return Err(unknown("kind of arc", other, &["INPUT", "OUTPUT", "INHIBITOR"])),
        };
        let (source, target) = (element.required("tail")?, element.required("head")?);
        match self.count(element, "mult")?.unwrap_or(1) {
            0 if !inhibits => self.reading.warn(EMPTY_ARCS),
            weight => {
                self.net.arc(ArcByIds { source, target, weight, inhibits, at: element.name })?
            }
        }
        Ok(())
    }
}

/// The name and arguments of a formula such as `Uniform[1, Max[a, b]]`, if it is no more than that.
fn as_one_call(formula: &str) -> Option<(&str, Vec<&str>)> {
    let (name, inside) = formula.strip_suffix(']')?.split_once('[')?;
    let (mut arguments, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, mark) in inside.char_indices() {
        match mark {
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.checked_sub(1)?,
            ',' if depth == 0 => arguments.push(&inside[std::mem::replace(&mut start, at + 1)..at]),
            _ => {}
        }
    }
    arguments.push(&inside[start..]);
    Some((name.trim(), arguments))
}

/// Arcs name their ends, so a node's name is its id.
fn node<'a, T>(element: &Element<'a>, details: T) -> Result<NodeById<'a, T>> {
    let id = element.required("name")?;
    Ok(NodeById { name: tidy(&id), id, at: element.name, details })
}
