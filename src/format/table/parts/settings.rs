//! Rows such as `count` and `handling`, which give a setting for each machine.

use super::heading::Heading;
use super::table::{Table, whole_number};
use super::values::Values;
use crate::format::table::grid::Field;
use crate::format::table::report::brief;
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, Time};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Setting {
    Count,
    Shelves,
    Handling,
    Changeover,
}

/// The settings that a table gives one station.
#[derive(Clone, Default)]
pub(super) struct Station {
    pub(super) count: Option<usize>,
    pub(super) shelves: Option<usize>,
    pub(super) handling: Option<Time>,
    pub(super) changeover: Option<Time>,
}

impl Setting {
    /// The setting that a label names.
    pub(super) fn named(label: &str) -> Option<Self> {
        // This is asked of every part, and most names are short or have a number.
        if !(5..=40).contains(&label.len()) || label.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let (mut of_machines, mut own) = (false, Vec::new());
        for word in words::split(label) {
            match words::meaning(&word) {
                _ if matches!(word.as_str(), "machines" | "stations" | "tanks" | "maschinen") => {
                    of_machines = true
                }
                Some(Meaning::Machine | Meaning::Index | Meaning::Time | Meaning::Filler)
                    if word.len() > 1 => {}
                _ if !own.is_empty() && Unit::named(&word).is_some() => {}
                _ => own.push(word),
            }
        }
        let own: Vec<&str> = own.iter().map(String::as_str).collect();
        match own[..] {
            ["count" | "parallel"] => Some(Self::Count),
            [] | ["qty" | "quantity" | "anzahl"] if of_machines => Some(Self::Count),
            ["shelves"] => Some(Self::Shelves),
            ["handling"] => Some(Self::Handling),
            [word] if words::meaning(word) == Some(Meaning::Setup) => Some(Self::Changeover),
            _ => None,
        }
    }

    /// Gives a station the setting in a cell, unless that is blank or a dash.
    pub(super) fn read(
        self,
        values: &mut Values,
        (record, column): (usize, usize),
        unit: Option<Unit>,
        (station, name): (&mut Station, &str),
    ) -> Result<()> {
        let table = values.table;
        let field @ Field { text, .. } = table.get(record, column);
        if field.is_omitted() {
            return Ok(());
        }
        let noun = match self {
            Self::Count => "count",
            Self::Shelves => "number of shelves",
            Self::Handling => "handling time",
            Self::Changeover => "changeover time",
        };
        let subject = || format!("the {noun} of {:?}", brief(name));
        let fault =
            |what: &str| table.point(Error::new(format!("{} {what}", subject())), record, column);
        let mut time = || values.time(record, column, unit, &subject);
        let whole = |least| {
            let number = whole_number(text).and_then(|number| usize::try_from(number).ok());
            number.filter(|&number| number >= least).ok_or_else(|| {
                fault(&format!("is {:?}, which is not a whole number from {least} up", brief(text)))
            })
        };
        let agrees = match self {
            Self::Count => set(&mut station.count, whole(1)?),
            Self::Shelves => set(&mut station.shelves, whole(0)?),
            Self::Handling => set(&mut station.handling, time()?),
            Self::Changeover => set(&mut station.changeover, time()?),
        };
        if agrees { Ok(()) } else { Err(fault("differs from the one given before")) }
    }
}

/// Fills an empty slot, and returns whether it holds `value`.
fn set<T: Copy + PartialEq>(slot: &mut Option<T>, value: T) -> bool {
    *slot.get_or_insert(value) == value
}

/// The records that are settings, each with the unit that its label gives. The labels are in `names`.
pub(super) fn find(table: &Table, names: usize) -> Vec<(usize, Setting, Option<Unit>)> {
    let setting = |&record: &usize| {
        let label = table.get(record, names).text;
        let counts_machines = table.is_turned && words::only(label, &[Meaning::Quantity]);
        let setting = if counts_machines { Setting::Count } else { Setting::named(label)? };
        let has_number = |column: usize| table.get(record, column).kind.is_number();
        let numbers = (0..table.columns.len()).filter(|&column| has_number(column)).count();
        // `handling,1` below a table is about the whole cell, and not about its first machine.
        let is_lone = setting == Setting::Handling
            && numbers == 1
            && table.columns.len() > names + 2
            && has_number(names + 1);
        (!is_lone).then(|| (record, setting, Heading::new(label).unit))
    };
    table.records.iter().filter_map(setting).collect()
}
