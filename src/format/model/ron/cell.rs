//! Reads `Cell(…)`.

use std::borrow::Cow;
use std::str::FromStr;

use ron::value::RawValue;
use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::syntax;
use crate::cell::{Cell, Handling, Part, Policy, Travel, check_part};
use crate::format::Model;
use crate::format::model::list::{Each, List};
use crate::format::model::reading::Reading;
use crate::net::check_unique;
use crate::{Error, Result, limits};

pub(super) const FIELDS: &[&str] =
    &["machines", "travel", "handling", "layout", "policy", "switch", "seconds", "parts"];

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
    switch: Option<&'a RawValue>,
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
    times: List<&'a RawValue, { limits::MACHINES }>,
}

pub(super) fn read(reading: &mut Reading) -> Result<Model> {
    let file: CellFile = syntax::parse(reading, reading.text)?;
    let mut machines = file.machines.map(|list| machines(reading, list)).transpose()?;
    let parts = parts(reading, file.parts, &mut machines)?;
    let at = |value, error| reading.at(syntax::bare(value), error);
    let Some(machines) = machines else {
        return Err(at(file.parts, Error::new("the cell has no parts")));
    };
    let count = machines.len();
    let mut cell = Cell::builder().machines(machines).parts(parts).in_seconds(file.seconds);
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
    if let Some(value) = file.switch {
        let switch = syntax::time(reading, value)?;
        limits::check_time(switch, || "the switch time".into())
            .map_err(|error| at(value, error))?;
        cell = cell.switch(switch);
    }
    cell.build().map(Model::Cell)
}

fn machines(reading: &Reading, list: &RawValue) -> Result<Vec<String>> {
    let List::<String, { limits::MACHINES }>(names) = syntax::parse(reading, list.get_ron())?;
    check_unique("machines", names.iter().map(String::as_str))
        .map_err(|error| reading.at(syntax::bare(list), error))?;
    Ok(names)
}

/// Reads the parts. Where the file names no machines, the first part says how many there are.
fn parts(
    reading: &Reading,
    list: &RawValue,
    machines: &mut Option<Vec<String>>,
) -> Result<Vec<Part>> {
    let (mut parts, mut names) = (Vec::new(), FxHashSet::default());
    let add = |PartEntry { name, quantity, times: List(times) }| {
        let times = times.into_iter().map(|time| syntax::time(reading, time));
        let times: Vec<_> = times.collect::<Result<_>>()?;
        let numbered = || (1..=times.len()).map(|number| format!("M{number}")).collect();
        let machines = machines.get_or_insert_with(numbered);
        let part = Part::new(&*name, times).with_quantity(quantity.unwrap_or(1));
        let here = |error| reading.at(&name, error);
        check_part(&part, machines).map_err(here)?;
        if !names.insert(name.clone()) {
            return Err(here(Error::new(format!("two parts are named {name:?}"))));
        }
        parts.push(part);
        limits::check("parts", parts.len(), limits::PARTS)?;
        let operations = parts.len() * machines.len();
        limits::check("operations (parts × machines)", operations, limits::OPERATIONS)
    };
    let mut fault = None;
    match syntax::parse_with(list.get_ron(), Each::new(&mut fault, add)) {
        Ok(()) => Ok(parts),
        Err(error) => {
            Err(fault.unwrap_or_else(|| syntax::explain(reading, list.get_ron(), &error)))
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
