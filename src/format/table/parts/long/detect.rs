//! Tells a table in the long form, and finds its main columns.

use rustc_hash::FxHashSet;

use crate::format::table::parts::columns::{SAMPLE, is_longest};
use crate::format::table::parts::settings::Setting;
use crate::format::table::parts::survey::Survey;
use crate::format::table::words::{self, Meaning};

/// The columns that make a table long.
pub(in crate::format::table::parts) struct Long {
    /// A list of one part's operations has none.
    pub(super) part: Option<usize>,
    pub(super) machine: usize,
    pub(super) time: usize,
    /// The column that orders a part's operations.
    pub(super) step: Option<usize>,
}

impl Long {
    /// Finds the columns, if the table is in the long form.
    pub(in crate::format::table::parts) fn detect(survey: &Survey) -> Option<Self> {
        let table = survey.table;
        let with = |meaning| survey.all().filter(move |&c| survey.meaning(c) == meaning);
        let is_numeric = |&c: &usize| survey.is_numeric(c) && !survey.is_text(c);
        let has_unit = |&c: &usize| table.heading(c).unit.is_some();
        let is_aside = |c: usize| {
            [Meaning::Chore, Meaning::Property]
                .iter()
                .any(|&m| words::any(&table.heading(c).name, m))
        };
        // Whatever its heading, what rises just before the machines numbers the steps.
        let mut numbering = with(Meaning::Machine).filter_map(|c| c.checked_sub(1));
        let numbering =
            numbering.find(|&c| survey.meaning(c) == Meaning::Unknown && table.is_rising(c));
        let others = survey.candidates(|c| {
            survey.meaning(c) != Meaning::Machine
                && Some(c) != numbering
                && !is_longest(table.heading(c))
                && !is_aside(c)
                && Setting::named(&table.heading(c).name).is_none()
        });
        let mut generic: Vec<usize> = with(Meaning::Time)
            .chain(with(Meaning::Machine).filter(has_unit))
            .filter(is_numeric)
            .collect();
        if generic.len() > 1 {
            generic.retain(|&c| !table.heading(c).name.to_lowercase().starts_with("takt"));
        }
        if generic.is_empty() && others.is_empty() {
            generic.extend(with(Meaning::LooseCount).filter(has_unit));
        }
        let ((&[time], _) | (_, &[time])) = (&generic[..], &others[..]) else { return None };

        // `Operation` numbers the steps where `Machine` stands beside it.
        let is_called = |c: usize, starts: &[&str]| {
            starts.iter().any(|start| table.heading(c).name.to_lowercase().starts_with(start))
        };
        let is_operation = |c: usize| is_called(c, &["op", "process", "vorgang", "arbeitsgang"]);
        let units = survey.units(|c| survey.meaning(c) != Meaning::Part);
        let texts = survey.all().filter(|&c| {
            survey.is_text(c) && !units.contains(&c) && survey.meaning(c) != Meaning::Note
        });
        let headed = with(Meaning::Machine).chain(with(Meaning::Step)).filter(|&c| c != time);
        let headed =
            headed.min_by_key(|&c| (survey.meaning(c), is_operation(c), !survey.is_text(c)));
        let names_machines =
            |&c: &usize| table.cells(c).take(10).all(|cell| words::names_machine(cell.text));
        let machine = headed
            .or_else(|| texts.clone().find(names_machines))
            .or_else(|| texts.clone().nth(1))?;
        let steps = with(Meaning::Step).chain(with(Meaning::Machine).filter(|&c| is_operation(c)));
        let is_numbered = |&c: &usize| table.cells(c).all(|cell| words::numbers_machine(cell.text));
        let step = (steps.chain(numbering))
            .filter(|c| survey.is_numeric(*c) || survey.is_text(*c) && is_numbered(c))
            .filter(|c| ![machine, time].contains(c))
            .min_by_key(|&c| is_called(c, &["order"]));

        // A part is named in each of its rows or in the first, while a step has a name of its own.
        let groups = |&c: &usize| {
            c != machine
                && (!survey.is_distinct(c) || (1..survey.records).contains(&survey.filled(c)))
        };
        let named = with(Meaning::Part).filter(|c| groups(c) || !is_called(*c, &["name", "task"]));
        let materials = with(Meaning::Note).filter(|&c| is_called(c, &["material"]));
        let mut unnamed = texts.filter(|&c| !is_operation(c)).chain(with(Meaning::Index));
        let repeats_a_step = |part: usize| {
            let columns = [part, step.unwrap_or(machine), machine];
            let keys = table.records.iter().map(|&at| columns.map(|c| table.get(at, c).text));
            let mut seen = FxHashSet::default();
            keys.filter(|key| !key[0].is_empty()).take(SAMPLE).any(|key| !seen.insert(key))
        };
        let part = (named.chain(materials.filter(groups)))
            .min_by_key(|&c| {
                let is_named = survey.meaning(c) == Meaning::Part;
                (repeats_a_step(c), !is_named, is_named && !survey.is_text(c))
            })
            .or_else(|| unnamed.find(groups));

        let is_headed = survey.meaning(machine) == Meaning::Machine;
        let is_alone = others.iter().all(|&c| c == time);
        let is_long = match part {
            Some(part) => {
                let repeats =
                    !survey.is_distinct(part) && (headed.is_some() || !survey.is_distinct(machine));
                part != machine
                    && (repeats
                        || is_headed && is_alone && (generic == [time] || survey.is_text(machine)))
            }
            None => {
                let lists_machines = is_headed
                    || survey.is_text(machine) && survey.meaning(machine) != Meaning::Part;
                // Beside numbered steps, one column with a unit is their time and not a part's.
                let is_numbered = step.is_some() || is_headed && !survey.is_text(machine);
                lists_machines
                    && (generic == [time] || generic.is_empty() && is_numbered && has_unit(&time))
                    && (step.is_some() || others.iter().all(|&c| c >= time))
            }
        };
        (is_long && time != machine).then_some(Self { part, machine, time, step })
    }

    pub(in crate::format::table::parts) fn has_parts(&self) -> bool {
        self.part.is_some()
    }
}
