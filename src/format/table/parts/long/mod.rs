//! The long form: a record for each step of each part's route.

mod detect;
mod slips;

use ordered_float::OrderedFloat;
use rustc_hash::FxHashMap;

pub(super) use detect::Long;

use super::columns::{Columns, companions, is_longest};
use super::draft::{Draft, Visit, pick_machines};
use super::records;
use super::settings::Setting;
use super::steps::{Steps, no_visit};
use super::survey::Survey;
use super::table::Table;
use super::unused::{self, Choice};
use super::values::Values;
use crate::format::ReadOptions;
use crate::format::csv_text::without_guard;
use crate::format::table::report::{Report, brief};
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, limits};

const RELOADED: &str = "The robot reloads the part between such rows; if it stays, add them up";

/// A part and its records, each with the position of its machine.
struct Routing<'a> {
    name: &'a str,
    stops: Vec<(usize, usize)>,
}

impl Long {
    pub(super) fn read(
        &self,
        survey: &Survey,
        options: &ReadOptions,
        report: &mut Report,
    ) -> Result<Draft> {
        let table = survey.table;
        let mut used: Vec<usize> =
            [self.machine, self.time].into_iter().chain(self.part).chain(self.step).collect();
        let settings = self.settings(survey, &used, options);
        used.extend(settings.iter().map(|&(column, _)| column));
        let columns = self.columns(survey, &used, options, report)?;
        unused::list(survey, &columns, &used, Choice::Long, report);

        let (mut routings, mut machines) = self.gather(table, &columns, options, report)?;
        slips::warn(&routings, &machines, report);
        machines = self.arrange(table, &mut routings, machines, options, report)?;
        let mut draft = Draft::new(machines, routings.len())?;
        let mut steps = Steps::new(table, &columns, options)?;
        for routing in &routings {
            let quantity =
                columns.quantity.map(|column| routing.quantity(column, &mut steps.values));
            let quantity = quantity.transpose()?;
            if quantity == Some(0) {
                report.leave_out(format!("part {}", brief(routing.name)), "quantity 0");
                report.unwanted.push(routing.name.into());
                continue;
            }
            let visits = self.visits(routing, &draft.machines, &mut steps, report)?;
            draft.push(routing.name.to_owned(), quantity, &visits);
        }
        for (column, setting) in settings {
            for &(machine, record) in routings.iter().flat_map(|routing| &routing.stops) {
                let unit = steps.side_unit(record, column, 0)?;
                let station = (&mut draft.stations[machine + 1], draft.machines[machine].as_str());
                setting.read(&mut steps.values, (record, column), unit, station)?;
            }
        }
        draft.in_seconds = steps.values.finish(report);
        Ok(draft)
    }

    /// The columns that give a setting of each record's machine. Among parts, `count` is the quantity.
    fn settings(
        &self,
        survey: &Survey,
        used: &[usize],
        options: &ReadOptions,
    ) -> Vec<(usize, Setting)> {
        let setting = |column: usize| {
            let heading = survey.table.heading(column);
            let is_quantity = heading.meaning == Meaning::Count
                && (self.part.is_some() || options.quantity.is_some());
            // One part cannot have several quantities, so these count its machines.
            let varies = || !survey.table.cells(column).is_sorted_by(|a, b| a.text == b.text);
            if heading.meaning == Meaning::Quantity && self.part.is_none() && varies() {
                return Some(Setting::Count);
            }
            Setting::named(&heading.name)
                .filter(|&setting| setting != Setting::Changeover && !is_quantity)
        };
        survey
            .all()
            .filter(|column| !used.contains(column))
            .filter_map(|column| Some((column, setting(column)?)))
            .collect()
    }

    fn columns(
        &self,
        survey: &Survey,
        used: &[usize],
        options: &ReadOptions,
        report: &mut Report,
    ) -> Result<Columns> {
        let table = survey.table;
        let free = survey.all().filter(|c| !used.contains(c));
        // An export gives each time for a base quantity, which says nothing of the mix.
        let is_base = |word: &String| word == "base" || word == "basismenge";
        let base = free
            .clone()
            .find(|&c| words::split(&table.heading(c).name).first().is_some_and(is_base));
        let is_many = |&(record, column): &(usize, usize)| {
            table.size(record, column).is_some_and(|base| base != 1.0)
        };
        if let Some((record, column)) =
            base.and_then(|c| table.records.iter().map(|&record| (record, c)).find(is_many))
        {
            let error = Error::new("the base quantity is not 1, so this is not the time of one part")
                .with_help("divide the times by it, or head them as in \"time (min/100 pcs)\" and remove the column");
            return Err(table.point(error, record, column));
        }
        let is_free = |c| !used.contains(&c) && Some(c) != base;
        let mut numeric = free.filter(|&c| survey.is_numeric(c));
        let is_limit =
            |&c: &usize| survey.meaning(c) == Meaning::Total && is_longest(table.heading(c));
        let longest = numeric.clone().find(is_limit);
        Ok(Columns {
            name: self.part,
            quantity: survey.quantity(options.quantity.as_deref(), is_free, report)?,
            units: survey.units(is_free),
            times: vec![self.time],
            longest: vec![longest.or(companions(table, &[self.time], is_longest)[0])],
            setups: vec![numeric.find(|&c| survey.meaning(c) == Meaning::Setup)],
            ..Columns::default()
        })
    }

    /// The parts with their records in the order of their steps, and the machines as they first appear.
    fn gather<'a>(
        &self,
        table: &Table<'a>,
        columns: &Columns,
        options: &ReadOptions,
        report: &mut Report,
    ) -> Result<(Vec<Routing<'a>>, Vec<String>)> {
        let (mut routings, mut machines) = (Vec::<Routing>::new(), Vec::new());
        let (mut part_numbers, mut machine_numbers) = (FxHashMap::default(), FxHashMap::default());
        let mut part = None;
        for record in records::operations(table, columns, self.machine, options, report) {
            let text = |column| without_guard(table.get(record, column).text);
            let (name, machine) = (self.part.map_or("P1", text), text(self.machine));
            // A merged cell, or a pivot table, names a part only in its first row.
            if !name.is_empty() {
                part = Some(*part_numbers.entry(name.to_lowercase()).or_insert_with(|| {
                    routings.push(Routing { name, stops: Vec::new() });
                    routings.len() - 1
                }));
            }
            let Some(part) = part.filter(|_| !machine.is_empty()) else {
                let unnamed = self.part.filter(|_| part.is_none());
                let what = if unnamed.is_some() { "part" } else { "machine" };
                let error = Error::new(format!("this row names no {what}"));
                return Err(table.point(error, record, unnamed.unwrap_or(self.machine)));
            };
            let machine = *machine_numbers.entry(machine.to_lowercase()).or_insert_with(|| {
                machines.push(machine.to_owned());
                machines.len() - 1
            });
            limits::check("machines", machines.len(), limits::MACHINES)?;
            routings[part].stops.push((machine, record));
        }
        for routing in routings.iter_mut().filter(|_| self.step.is_some()) {
            // A row with no number stays after the one above it.
            let numbered = routing.stops.iter().scan(None, |above, &stop| {
                *above = self.step_number(table, stop.1).or(*above);
                Some((*above, stop))
            });
            let mut numbered: Vec<_> = numbered.collect();
            numbered.sort_by_key(|&(number, _)| number);
            routing.stops = numbered.into_iter().map(|(_, stop)| stop).collect();
        }
        Ok((routings, machines))
    }

    /// A record's step, or the first number in it, as in `OP20` and `20A`.
    fn step_number(&self, table: &Table, record: usize) -> Option<OrderedFloat<f64>> {
        let column = self.step?;
        let words = || words::split(table.get(record, column).text);
        let first = || words().iter().find_map(|word| word.parse::<u32>().ok()).map(f64::from);
        table.size(record, column).or_else(first).map(OrderedFloat)
    }

    /// Puts the machines in the order of their stations, and numbers them so in the `routings`.
    fn arrange(
        &self,
        table: &Table,
        routings: &mut [Routing],
        machines: Vec<String>,
        options: &ReadOptions,
        report: &mut Report,
    ) -> Result<Vec<String>> {
        let first = routings.first().map(Routing::route).unwrap_or_default();
        let is_shared = first.len() == machines.len()
            && routings.iter().all(|routing| routing.route() == first);
        let stations = match &options.machines {
            Some(wanted) => pick_machines(wanted, &machines, report)?,
            None if is_shared => first,
            None => (0..machines.len()).collect(),
        };
        let mut places = vec![None; machines.len()];
        stations.iter().enumerate().for_each(|(place, &machine)| places[machine] = Some(place));
        for routing in routings.iter_mut() {
            routing.stops = routing
                .stops
                .iter()
                .filter_map(|&(machine, record)| Some((places[machine]?, record)))
                .collect();
            if self.step.is_none() && options.machines.is_some() {
                routing.stops.sort_by_key(|stop| stop.0);
            }
        }
        let is_own = |routing: &&Routing| self.step.is_none() && !routing.route().is_sorted();
        if let Some(routing) = routings.iter().find(is_own) {
            report.warn(format!(
                "part {:?} takes the machines in an order of its own, from {}; if only the rows are out of order, give the order with `machines`",
                brief(routing.name),
                table.place(routing.stops[0].1)
            ));
        } else if stations.len() > 1 && routings.iter().all(|routing| routing.stops.len() == 1) {
            report.warn("each row was read as a part that visits one machine; if they are the steps of one part, give them all its name");
        }
        Ok(stations.iter().map(|&machine| machines[machine].clone()).collect())
    }

    /// A part's route. Rows with the same step are a choice of machines.
    fn visits(
        &self,
        routing: &Routing,
        machines: &[String],
        steps: &mut Steps,
        report: &mut Report,
    ) -> Result<Vec<Visit>> {
        let table = steps.values.table;
        let step = |stop: &(usize, usize)| {
            Some(table.get(stop.1, self.step?).text).filter(|text| !text.is_empty())
        };
        let is_stepped = routing.stops.first().map(step) != routing.stops.last().map(step);
        let (mut visits, mut last) = (Vec::<Visit>::new(), None);
        for stop @ &(machine, record) in &routing.stops {
            let name = &machines[machine];
            let Some(mut visit) = steps.visit(record, 0, routing.name, (machine, name))? else {
                continue;
            };
            if let Some((before, earlier)) = visits.last().zip(last.replace(stop)) {
                let cause = |fault: &str| {
                    format!(
                        "part {:?} has {fault}; the first is in {}",
                        brief(routing.name),
                        table.place(earlier.1)
                    )
                };
                let refuse = |cause, help| {
                    Err(table.point(Error::new(cause).with_help(help), record, self.time))
                };
                visit.is_choice = is_stepped && step(stop).is_some() && step(stop) == step(earlier);
                if before.machine == machine {
                    let cause = cause(&format!("two times in a row on machine {:?}", brief(name)));
                    let mut others = (0..table.columns.len())
                        .filter(|&c| ![Some(self.time), self.part].contains(&Some(c)));
                    if visit.is_choice
                        || others.all(|c| table.get(record, c).text == table.get(earlier.1, c).text)
                    {
                        return refuse(cause, "remove one, or add them up");
                    }
                    report.warn_once(RELOADED, cause);
                } else if visit.is_choice
                    && (before.time, before.longest) != (visit.time, visit.longest)
                {
                    let help =
                        "machines that share a step are a choice, and must take the same time";
                    return refuse(cause("two different times for one step"), help);
                }
            }
            visits.push(visit);
        }
        if visits.is_empty() { Err(no_visit(routing.name)) } else { Ok(visits) }
    }
}

impl Routing<'_> {
    fn route(&self) -> Vec<usize> {
        self.stops.iter().map(|stop| stop.0).collect()
    }

    /// The quantity, which one of the part's records gives, or several alike.
    fn quantity(&self, column: usize, values: &mut Values) -> Result<i128> {
        let table = values.table;
        let records = self.stops.iter().map(|&(_, record)| record);
        let mut given =
            records.clone().filter(|&record| !table.get(record, column).text.is_empty());
        let first = given.next().or(records.min()).ok_or_else(|| no_visit(self.name))?;
        let quantity = values.quantity(first, column, self.name)?;
        for record in given {
            if values.quantity(record, column, self.name)? != quantity {
                let cause = format!("part {:?} has two different quantities", brief(self.name));
                return Err(table.point(Error::new(cause), record, column));
            }
        }
        Ok(quantity)
    }
}
