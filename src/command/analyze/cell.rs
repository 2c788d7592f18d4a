//! What limits a cell, and what would help.

use rayon::prelude::*;
use serde_json::{Value, json};

use super::Timing;
use crate::cell::{Bottleneck, Oracle, Resource};
use crate::command::json;
use crate::command::subject::Job;
use crate::net::Net;
use crate::{Ratio, Result, Time};

#[derive(Clone, Debug)]
pub(crate) struct CellFindings {
    pub(crate) job: Job,
    pub(crate) cycle_time: Ratio,
    /// `None` if the cell's net is too large to unroll.
    pub(crate) bottleneck: Option<Bottleneck>,
    /// The cycle time if each resource in turn were faster, where that can be worked out.
    pub(crate) faster: Vec<(Resource, Option<Ratio>)>,
    /// The JSON of a written-out program's timetable.
    program: Value,
}

impl CellFindings {
    /// The job's net, and what limits it.
    pub(super) fn of(job: &Job, warnings: &mut Vec<String>) -> Result<(Net, Self)> {
        let (cell, order) = (&job.cell, &job.order);
        let program = (!cell.is_compiled()).then(|| job.written_out()).transpose()?;
        let (net, timetable) = match &program {
            Some(program) => cell.planned_net(program).map(|(net, times)| (net, Some(times)))?,
            None => (cell.net_on(order)?, None),
        };
        let bottleneck = Bottleneck::new(cell, &net, timetable.as_ref());
        let cycle_time = match (&bottleneck, &timetable) {
            (Ok(found), _) => found.cycle_time(),
            (Err(_), Some(timetable)) => timetable.cycle_time(),
            (Err(_), None) => Oracle::new(cell).score(order)?,
        };
        let note = |error: &crate::Error| {
            warnings.push(format!("the critical circuit is left out: {}", error.message()));
        };
        let bottleneck = bottleneck.inspect_err(note).ok();

        let faster = |&resource: &Resource| {
            // What is not on a critical circuit cannot shorten it.
            let share = bottleneck.as_ref().map(|found| found.share(resource));
            let time = match &program {
                _ if share == Some(Time::ZERO.into()) => Ok(cycle_time),
                Some(program) => cell.program_if_faster(program, resource),
                None => cell.cycle_time_if_faster(order, resource),
            };
            (resource, time.ok())
        };
        let resources: Vec<_> =
            cell.resources().filter(|it| !matches!(it, Resource::Shelf(_))).collect();
        let faster = resources.par_iter().map(faster).collect();
        let program = timetable
            .map_or(Value::Null, |timetable| json::timetable(cell, &net.cycle, &timetable));
        Ok((net.net, Self { job: job.clone(), cycle_time, bottleneck, faster, program }))
    }

    pub(super) fn timing(&self) -> Timing {
        Timing::of_cell(self.cycle_time, self.bottleneck.as_ref())
    }

    pub(crate) fn share(&self, resource: Resource) -> Option<Ratio> {
        self.bottleneck.as_ref().map(|found| found.share(resource))
    }

    pub(super) fn json(&self) -> Value {
        let cell = &self.job.cell;
        let resources = self.faster.iter().map(|&(resource, faster)| {
            json!({
                "name": cell.resource_name(resource),
                "is_robot": resource == Resource::Robot,
                "critical_time": self.share(resource).map(json::ratio),
                "cycle_time_if_faster": faster.map(json::ratio),
            })
        });
        let path = |found: &Bottleneck| {
            let each = found.stretches.iter().map(|stretch| {
                json!({
                    "resource": cell.resource_name(stretch.resource),
                    "does": stretch.does,
                    "time": json::ratio(stretch.time),
                })
            });
            each.collect::<Value>()
        };
        let path = self.bottleneck.as_ref().map_or(Value::Null, path);
        let own = json::by_name([("resources", resources.collect()), ("critical_path", path)]);
        json::merged([own, json::cell(&self.job), self.program.clone()])
    }
}
