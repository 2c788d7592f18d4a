//! The long form: a record for each part on each machine.

use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::survey::Survey;
use super::table::Table;
use super::values::{Operation, Values, amount};
use super::{Draft, job_shop, pick_machines, records, unused};
use crate::format::ReadOptions;
use crate::format::csv_text::without_guard;
use crate::format::table::report::{Report, brief};
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, limits};

/// The columns that make a table long.
pub(super) struct Long {
    part: usize,
    machine: usize,
    time: usize,
    /// The column that orders a part's operations.
    step: Option<usize>,
}

/// A part and its records, each with the number of its machine.
struct Job<'a> {
    name: &'a str,
    visits: Vec<(usize, usize)>,
}

impl Long {
    /// Finds the columns, if the table is in the long form.
    pub(super) fn detect(survey: &Survey) -> Option<Self> {
        let table = survey.table;
        let with_meaning = |meaning| survey.all().filter(move |&c| survey.meaning(c) == meaning);
        let numeric = |&c: &usize| survey.tallies[c].numbers > 0 && !survey.is_text(c);
        let times = survey.times(|c| survey.meaning(c) != Meaning::Machine);
        let generic: Vec<usize> = with_meaning(Meaning::Time).filter(numeric).collect();
        let ((&[time], _) | (_, &[time])) = (&generic[..], &times[..]) else { return None };

        // `Operation` numbers the steps where `Machine` stands beside it.
        let is_operation = |c: usize| table.heading(c).name.to_lowercase().starts_with("op");
        let unit = survey.unit(|c| survey.meaning(c) != Meaning::Part);
        let texts = survey.all().filter(|&c| {
            survey.is_text(c) && Some(c) != unit && survey.meaning(c) != Meaning::Note
        });
        let headed = with_meaning(Meaning::Machine).chain(with_meaning(Meaning::Step));
        let headed =
            headed.min_by_key(|&c| (survey.meaning(c), is_operation(c), !survey.is_text(c)));
        let names_machines =
            |&c: &usize| table.cells(c).take(10).all(|cell| words::names_machine(cell.text));
        let machine = headed
            .or_else(|| texts.clone().find(names_machines))
            .or_else(|| texts.clone().nth(1))?;
        let part = with_meaning(Meaning::Part).min_by_key(|&c| !survey.is_text(c));
        let part =
            part.or_else(|| texts.chain(with_meaning(Meaning::Index)).find(|&c| c != machine))?;

        let is_plain =
            survey.meaning(machine) == Meaning::Machine && times.iter().all(|&c| c == time);
        let repeats =
            !survey.is_distinct(part) && (headed.is_some() || !survey.is_distinct(machine));
        let is_headed = survey.meaning(time) == Meaning::Time || survey.is_text(machine);
        let step = with_meaning(Meaning::Step)
            .chain(with_meaning(Meaning::Machine).filter(|&c| is_operation(c)));
        let step = step.filter(numeric).find(|&c| c != machine);
        (part != machine && time != machine && (repeats || is_plain && is_headed)).then_some(Self {
            part,
            machine,
            time,
            step,
        })
    }

    pub(super) fn read(
        &self,
        survey: &Survey,
        options: &ReadOptions,
        report: &mut Report,
    ) -> Result<Draft> {
        let table = survey.table;
        let is_key = |c| [self.part, self.machine, self.time].contains(&c) || Some(c) == self.step;
        let quantity = survey.quantity(|c| !is_key(c), report)?;
        let unit = survey.unit(|c| !is_key(c));
        let columns = Columns { name: Some(self.part), quantity, unit, times: vec![self.time] };
        unused::list(survey, |c| is_key(c) || columns.has(c), false, report);

        let (jobs, all_machines) = self.gather(table, &columns, report)?;
        let route = match &options.machines {
            Some(wanted) => pick_machines(wanted, &all_machines, report)?,
            None => Self::first_route(&jobs, &all_machines),
        };
        let mut places = vec![None; all_machines.len()];
        route.iter().enumerate().for_each(|(place, &machine)| places[machine] = Some(place));
        let mut draft =
            Draft::new(route.iter().map(|&m| all_machines[m].clone()).collect(), jobs.len())?;
        let mut values = Values::new(table, &columns.times, options.decimal);
        for job in &jobs {
            let quantity =
                quantity.map(|column| job.quantity(table, column, &mut values)).transpose()?;
            if quantity == Some(0) {
                report.leave_out(format!("part {}", brief(job.name)), "quantity 0");
                draft.has_unwanted = true;
                continue;
            }
            let records = self.records_by_machine(table, job, &places, &draft.machines)?;
            let visited = job.visits.iter().filter_map(|&(machine, _)| places[machine]);
            if !visited.clone().is_sorted() && (options.machines.is_none() || self.step.is_some()) {
                let own: Vec<&str> = visited.map(|place| draft.machines[place].as_str()).collect();
                let mut error =
                    job_shop(job.name, &own.join(", "), jobs[0].name, &draft.machines.join(", "));
                if self.step.is_none() {
                    error = error.with_help("if only the rows are out of order, give the machines' order with `machines`");
                }
                return Err(table.point(error, job.visits[0].1, self.machine));
            }
            let times = records.into_iter().zip(&draft.machines).map(|(record, machine)| {
                let unit = unit.and_then(|column| Unit::stated(table.get(record, column).text));
                values.time(record, self.time, unit, Operation { part: job.name, machine })
            });
            let times = times.collect::<Result<_>>()?;
            draft.push(job.name.to_owned(), quantity, times);
        }
        draft.in_seconds = values.finish(report);
        Ok(draft)
    }

    /// The parts with their records in the order of their steps, and the machines' names.
    fn gather<'a>(
        &self,
        table: &Table<'a>,
        columns: &Columns,
        report: &mut Report,
    ) -> Result<(Vec<Job<'a>>, Vec<String>)> {
        let (mut jobs, mut machines) = (Vec::<Job>::new(), Vec::new());
        let (mut job_numbers, mut machine_numbers) = (FxHashMap::default(), FxHashMap::default());
        let mut job = None;
        for record in records::operations(table, columns, self.machine, report) {
            let text = |column| without_guard(table.get(record, column).text);
            let (name, machine) = (text(self.part), text(self.machine));
            // A merged cell, or a pivot table, names a part only in its first row.
            if !name.is_empty() {
                job = Some(*job_numbers.entry(name.to_lowercase()).or_insert_with(|| {
                    jobs.push(Job { name, visits: Vec::new() });
                    jobs.len() - 1
                }));
            }
            let Some(job) = job.filter(|_| !machine.is_empty()) else {
                let (what, column) =
                    if job.is_none() { ("part", self.part) } else { ("machine", self.machine) };
                return Err(table.point(
                    Error::new(format!("this row names no {what}")),
                    record,
                    column,
                ));
            };
            let machine = *machine_numbers.entry(machine.to_lowercase()).or_insert_with(|| {
                machines.push(machine.to_owned());
                machines.len() - 1
            });
            limits::check("machines", machines.len(), limits::MACHINES)?;
            jobs[job].visits.push((machine, record));
        }
        if let Some(step) = self.step {
            for job in &mut jobs {
                job.visits.sort_by_cached_key(|&(_, record)| amount(table.get(record, step)));
            }
        }
        Ok((jobs, machines))
    }

    /// The machines in the order of the first part that visits them all.
    fn first_route(jobs: &[Job], machines: &[String]) -> Vec<usize> {
        let mut route: Vec<usize> = (0..machines.len()).collect();
        if let Some(job) = jobs.iter().find(|job| job.visits.len() == machines.len()) {
            route.sort_by_key(|&machine| job.visits.iter().position(|visit| visit.0 == machine));
        }
        route
    }

    /// A part's one record for each of the `machines`, whose `places` in that list are given.
    fn records_by_machine(
        &self,
        table: &Table,
        job: &Job,
        places: &[Option<usize>],
        machines: &[String],
    ) -> Result<Vec<usize>> {
        let part = brief(job.name);
        let mut records = vec![None; machines.len()];
        for &(machine, record) in &job.visits {
            let Some(place) = places[machine] else { continue };
            if let Some(first) = records[place].replace(record) {
                let (machine, first) = (brief(&machines[place]), table.place(first));
                let cause = format!(
                    "part {part:?} has two times on machine {machine:?}; the first is in {first}"
                );
                let error = Error::new(cause).with_help("a part visits each machine once");
                return Err(table.point(error, record, self.time));
            }
        }
        let found = |(record, machine): (Option<usize>, &String)| {
            record.ok_or_else(|| {
                let error = Error::new(format!(
                    "part {part:?} has no time on machine {:?}",
                    brief(machine)
                ))
                .with_help("add a row for it; 0 means no processing");
                table.point(error, job.visits[0].1, self.part)
            })
        };
        records.into_iter().zip(machines).map(found).collect()
    }
}

impl Job<'_> {
    /// The quantity, which one of the part's records gives, or several alike.
    fn quantity(&self, table: &Table, column: usize, values: &mut Values) -> Result<i128> {
        let records = self.visits.iter().map(|&(_, record)| record);
        let mut given = records.filter(|&record| !table.get(record, column).text.is_empty());
        let quantity =
            values.quantity(given.next().unwrap_or(self.visits[0].1), column, self.name)?;
        for record in given {
            if values.quantity(record, column, self.name)? != quantity {
                let cause = format!("part {:?} has two different quantities", brief(self.name));
                return Err(table.point(Error::new(cause), record, column));
            }
        }
        Ok(quantity)
    }
}
