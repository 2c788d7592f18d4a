//! The time that a machine needs between two types of part.

use rustc_hash::FxHashMap;

use super::route::find_machine;
use super::{Cell, Part};
use crate::{Error, Result, Time, limits};

/// A rule for the time from unloading one part to loading the next. It does not need the robot.
///
/// Of a cell's rules, the last that fits counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Changeover {
    machine: String,
    before: Option<String>,
    after: Option<String>,
    pub(super) time: Time,
}

impl Changeover {
    /// A rule for any change of type on a machine.
    pub fn new(machine: impl Into<String>, time: impl Into<Time>) -> Self {
        Self { machine: machine.into(), before: None, after: None, time: time.into() }
    }

    /// Makes it hold only after this part.
    #[must_use]
    pub fn from(self, part: impl Into<String>) -> Self {
        Self { before: Some(part.into()), ..self }
    }

    /// Makes it hold only before this part. Only a rule that names both can hold within one type.
    #[must_use]
    pub fn to(self, part: impl Into<String>) -> Self {
        Self { after: Some(part.into()), ..self }
    }

    /// The machine's name.
    pub fn machine(&self) -> &str {
        &self.machine
    }

    /// The part that is unloaded, if it matters.
    pub fn before(&self) -> Option<&str> {
        self.before.as_deref()
    }

    /// The part that is loaded, if it matters.
    pub fn after(&self) -> Option<&str> {
        self.after.as_deref()
    }

    /// How long it takes.
    pub fn time(&self) -> Time {
        self.time
    }

    /// Refuses a rule for a machine or a part that is not there, and gives its machine's station.
    pub(crate) fn check(
        &self,
        machines: &[String],
        is_part: impl Fn(&str) -> bool,
    ) -> Result<usize> {
        let machine = find_machine(machines, &self.machine, || "a changeover".into())?;
        limits::check_time(self.time, || format!("a changeover of {:?}", self.machine))?;
        match self.before.iter().chain(&self.after).find(|name| !is_part(name)) {
            Some(name) => Err(Error::new(format!(
                "a changeover of {:?} names {name:?}, which is not a part of the cell",
                self.machine
            ))),
            None => Ok(machine + 1),
        }
    }
}

/// A cell's rules, and for each station and pair of parts (`None` is any) the last that names them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Changeovers {
    pub(super) rules: Vec<Changeover>,
    last: FxHashMap<(usize, Option<usize>, Option<usize>), usize>,
}

impl Changeovers {
    /// Rules for a part of quantity 0 go with it. The rest count the parts that are left.
    pub(super) fn new(rules: Vec<Changeover>, machines: &[String], parts: &[Part]) -> Result<Self> {
        let mut kept = Self::default();
        if rules.is_empty() {
            return Ok(kept);
        }
        limits::check("changeover rules", rules.len(), limits::CHANGEOVERS)?;
        let mut made = 0..;
        let numbers: FxHashMap<&str, Option<usize>> = (parts.iter())
            .map(|part| (part.name(), (part.quantity() > 0).then(|| made.next()).flatten()))
            .collect();
        for rule in rules {
            let station = rule.check(machines, |name| numbers.contains_key(name))?;
            let [before, after] =
                [rule.before(), rule.after()].map(|name| name.map(|n| numbers[n]));
            if before != Some(None) && after != Some(None) {
                kept.last.insert((station, before.flatten(), after.flatten()), kept.rules.len());
                kept.rules.push(rule);
            }
        }
        Ok(kept)
    }
}

impl Cell {
    /// The changeover rules, in the order given.
    pub fn changeovers(&self) -> &[Changeover] {
        &self.changeovers.rules
    }

    /// The time that a machine at `station` needs between two part types.
    pub(crate) fn changeover_time(&self, station: usize, before: usize, after: usize) -> Time {
        let Changeovers { rules, last } = &*self.changeovers;
        let (from, to) = (Some(before), Some(after));
        let keys = [(from, to), (from, None), (None, to), (None, None)];
        let fitting = keys[..if before == after { 1 } else { 4 }].iter();
        let rule = fitting.filter_map(|&(from, to)| last.get(&(station, from, to))).max();
        rule.map_or(Time::ZERO, |&rule| rules[rule].time)
    }
}
