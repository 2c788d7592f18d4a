//! Reads `Cell(…)`.

use std::borrow::Cow;
use std::str::FromStr;

use ron::value::RawValue;
use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::syntax;
use crate::cell::{
    Cell, CellBuilder, Changeover, Handling, Part, Policy, Step, Travel, check_part,
};
use crate::format::Model;
use crate::format::model::list::{Each, List};
use crate::format::model::reading::Reading;
use crate::net::check_unique;
use crate::{Error, Result, Time, limits};

pub(super) const FIELDS: &[&str] = &[
    "machines",
    "travel",
    "handling",
    "layout",
    "policy",
    "grippers",
    "switch",
    "changeovers",
    "turnaround",
    "seconds",
    "parts",
];

const STATIONS: u64 = limits::MACHINES + 2;

/// Values stay text until the number of machines is known, so that each error can show its line.
#[derive(Deserialize)]
#[serde(rename = "Cell", deny_unknown_fields)]
struct CellFile<'a> {
    machines: Option<&'a RawValue>,
    travel: Option<&'a RawValue>,
    handling: Option<&'a RawValue>,
    layout: Option<&'a RawValue>,
    policy: Option<&'a RawValue>,
    grippers: Option<&'a RawValue>,
    switch: Option<&'a RawValue>,
    changeovers: Option<&'a RawValue>,
    turnaround: Option<&'a RawValue>,
    #[serde(default)]
    seconds: bool,
    #[serde(borrow)]
    parts: &'a RawValue,
}

#[derive(Deserialize)]
#[serde(rename = "Part", deny_unknown_fields)]
struct PartEntry<'a> {
    #[serde(borrow)]
    name: Cow<'a, str>,
    quantity: Option<u64>,
    times: Option<List<&'a RawValue, { limits::MACHINES }>>,
    route: Option<List<StepEntry<'a>, { limits::STEPS }>>,
    carry_out: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(rename = "Step", deny_unknown_fields)]
struct StepEntry<'a> {
    #[serde(borrow)]
    at: &'a RawValue,
    time: &'a RawValue,
    longest: Option<&'a RawValue>,
    carry: Option<&'a RawValue>,
}

#[derive(Deserialize)]
#[serde(rename = "Machine", deny_unknown_fields)]
struct MachineEntry {
    name: String,
    count: Option<usize>,
    shelves: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename = "Changeover", deny_unknown_fields)]
struct ChangeoverEntry<'a> {
    at: String,
    from: Option<String>,
    to: Option<String>,
    #[serde(borrow)]
    time: &'a RawValue,
}

/// The machines' names so far. Where the file lists none, its parts say which there are.
#[derive(Default)]
struct Machines {
    names: Vec<String>,
    are_listed: bool,
}

pub(super) fn read(reading: &mut Reading) -> Result<Model> {
    let file: CellFile = syntax::parse(reading, reading.text)?;
    let (mut cell, mut machines) = (Cell::builder().in_seconds(file.seconds), Machines::default());
    if let Some(list) = file.machines {
        (cell, machines.names) = listed_machines(reading, list, cell)?;
        machines.are_listed = true;
    }
    let parts = parts(reading, file.parts, &mut machines)?;
    let at = |value, error| reading.at(syntax::bare(value), error);
    if parts.is_empty() {
        return Err(at(file.parts, Error::new("the cell has no parts")));
    }
    if let Some(list) = file.changeovers {
        let rules = changeovers(reading, list, &machines.names, &parts)?;
        cell = rules.into_iter().fold(cell, CellBuilder::changeover);
    }
    let count = machines.names.len();
    cell = cell.machines(machines.names).parts(parts);
    if let Some(value) = file.travel {
        let travel = travel(reading, value)?;
        travel.check(count).map_err(|error| at(value, error))?;
        cell = cell.travel(travel);
    }
    if let Some(value) = file.handling {
        let handling = handling(reading, value)?;
        handling.check(count).map_err(|error| at(value, error))?;
        cell = cell.handling(handling);
    }
    if let Some(value) = file.layout {
        cell = cell.layout(word(value).map_err(|error| at(value, error))?);
    }
    if let Some(value) = file.policy {
        let policy = word(value).and_then(|policy: Policy| policy.check(count).map(|()| policy));
        cell = cell.policy(policy.map_err(|error| at(value, error))?);
    }
    if let Some(value) = file.grippers {
        let grippers = syntax::parse(reading, value.get_ron())?;
        if !(1..=2).contains(&grippers) {
            return Err(at(value, Error::new("a robot has 1 or 2 grippers")));
        }
        cell = cell.grippers(grippers);
    }
    let setting = |value, what: &str| -> Result<Time> {
        let time = syntax::time(reading, value)?;
        limits::check_time(time, || what.into()).map_err(|error| at(value, error))?;
        Ok(time)
    };
    if let Some(value) = file.switch {
        cell = cell.switch(setting(value, "the switch time")?);
    }
    if let Some(value) = file.turnaround {
        cell = cell.turnaround(setting(value, "the turnaround")?);
    }
    cell.build().map(Model::Cell)
}

/// Reads each machine: a name, or a name with its count and its shelves.
fn listed_machines(
    reading: &Reading,
    list: &RawValue,
    mut cell: CellBuilder,
) -> Result<(CellBuilder, Vec<String>)> {
    let List::<&RawValue, { limits::MACHINES }>(entries) = syntax::parse(reading, list.get_ron())?;
    let mut names = Vec::new();
    for entry in entries {
        if !syntax::bare(entry).ends_with(')') {
            names.push(syntax::parse(reading, entry.get_ron())?);
            continue;
        }
        let MachineEntry { name, count, shelves } = syntax::parse(reading, entry.get_ron())?;
        if count == Some(0) {
            return reading
                .fail(syntax::bare(entry), format!("the count of machine {name:?} is 0"));
        }
        cell = cell.count(&name, count.unwrap_or(1)).shelves(&name, shelves.unwrap_or(0));
        names.push(name);
    }
    check_unique("machines", names.iter().map(String::as_str))
        .map_err(|error| reading.at(syntax::bare(list), error))?;
    Ok((cell, names))
}

fn parts(reading: &Reading, list: &RawValue, machines: &mut Machines) -> Result<Vec<Part>> {
    let (mut parts, mut names) = (Vec::new(), FxHashSet::default());
    each_entry(reading, list, |entry: PartEntry| {
        let name = entry.name.clone();
        let part = part(reading, entry)?;
        if !machines.are_listed {
            machines.learn_from(&part);
            limits::check("machines", machines.names.len(), limits::MACHINES)?;
        }
        let here = |error| reading.at(&name, error);
        // On a copy, since a route that is the whole line so far may not be once more is read.
        check_part(&mut part.clone(), &machines.names).map_err(here)?;
        if !names.insert(name.clone()) {
            return Err(here(Error::new(format!("two parts are named {name:?}"))));
        }
        parts.push(part);
        limits::check("parts", parts.len(), limits::PARTS)?;
        let operations = parts.len() * machines.names.len();
        limits::check("operations (parts × machines)", operations, limits::OPERATIONS)
    })?;
    Ok(parts)
}

fn part(reading: &Reading, entry: PartEntry) -> Result<Part> {
    let PartEntry { name, quantity, times, route, carry_out } = entry;
    let time = |value| syntax::time(reading, value);
    let part = match (times, route) {
        (Some(List(times)), None) => {
            Part::new(&*name, times.into_iter().map(time).collect::<Result<Vec<_>>>()?)
        }
        (None, Some(List(route))) => {
            let steps = route.into_iter().map(|entry| step(reading, entry));
            Part::routed(&*name, steps.collect::<Result<Vec<_>>>()?)
        }
        (None, None) => {
            return reading.fail(&name, "the field `times` is missing, or `route` in its place");
        }
        (Some(_), Some(_)) => {
            return reading.fail(&name, format!("part {name:?} has both `times` and `route`"));
        }
    };
    let part = part.with_quantity(quantity.unwrap_or(1));
    Ok(carry_out.map(time).transpose()?.into_iter().fold(part, Part::with_carry_out))
}

fn step(reading: &Reading, entry: StepEntry) -> Result<Step> {
    let time = |value| syntax::time(reading, value);
    let mut step = if syntax::is_list(entry.at) {
        let List::<String, { limits::MACHINES }>(any) = syntax::parse(reading, entry.at.get_ron())?;
        Step::any(any, time(entry.time)?)
    } else {
        Step::new(syntax::parse::<String>(reading, entry.at.get_ron())?, time(entry.time)?)
    };
    step = entry.longest.map(time).transpose()?.into_iter().fold(step, Step::with_longest);
    Ok(entry.carry.map(time).transpose()?.into_iter().fold(step, Step::with_carry))
}

fn changeovers(
    reading: &Reading,
    list: &RawValue,
    machines: &[String],
    parts: &[Part],
) -> Result<Vec<Changeover>> {
    let names: FxHashSet<&str> = parts.iter().map(Part::name).collect();
    let mut rules = Vec::new();
    each_entry(reading, list, |ChangeoverEntry { at, from, to, time }| {
        let rule = Changeover::new(at, syntax::time(reading, time)?);
        let rule =
            to.into_iter().fold(from.into_iter().fold(rule, Changeover::from), Changeover::to);
        let checked = rule.check(machines, |name| names.contains(name));
        checked.map_err(|error| reading.at(syntax::bare(time), error))?;
        rules.push(rule);
        limits::check("changeover rules", rules.len(), limits::CHANGEOVERS)
    })?;
    Ok(rules)
}

/// Hands each entry of a long list to `take` as soon as it is parsed.
fn each_entry<'a, T: Deserialize<'a>>(
    reading: &Reading,
    list: &'a RawValue,
    take: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let mut fault = None;
    let parsed = syntax::parse_with(list.get_ron(), Each::new(&mut fault, take));
    parsed
        .map_err(|error| fault.unwrap_or_else(|| syntax::explain(reading, list.get_ron(), &error)))
}

impl Machines {
    /// Takes M1, M2 and so on from the first list of times, and a route's machines as they appear.
    fn learn_from(&mut self, part: &Part) {
        if self.names.is_empty() {
            self.names.extend((1..=part.times().len()).map(|number| format!("M{number}")));
        }
        for name in part.route().iter().flat_map(Step::machines) {
            if !self.names.contains(name) {
                self.names.push(name.clone());
            }
        }
    }
}

fn travel(reading: &Reading, value: &RawValue) -> Result<Travel> {
    if !syntax::is_list(value) {
        return syntax::time(reading, value).map(Travel::Step);
    }
    let List::<_, STATIONS>(rows) = syntax::parse(reading, value.get_ron())?;
    let rows = rows.into_iter().map(|row| syntax::times::<STATIONS>(reading, row));
    rows.collect::<Result<_>>().map(Travel::Matrix)
}

fn handling(reading: &Reading, value: &RawValue) -> Result<Handling> {
    if syntax::is_list(value) {
        syntax::times::<STATIONS>(reading, value).map(Handling::PerStation)
    } else {
        syntax::time(reading, value).map(Handling::Uniform)
    }
}

/// Reads what the flag of the same name takes, written bare, in quotes or as a list.
fn word<T: FromStr<Err = Error>>(value: &RawValue) -> Result<T> {
    syntax::bare(value).trim_matches(['"', '[', ']', ',', ' ', '\n']).parse()
}
