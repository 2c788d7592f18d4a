//! How a cell performs, from an exact schedule or from a random run.

use serde_json::{Value, json};

use super::json::{self, by_name, number};
use super::subject::Job;
use crate::cell::cycle::WorkKind;
use crate::cell::to_net::PlaceRole;
use crate::cell::{Resource, Schedule};
use crate::engine::Report;
use crate::{Ratio, Time};

#[derive(Clone, Debug)]
pub(crate) struct Performance {
    pub(crate) cycle_time: f64,
    /// If not, the times here are means to six places.
    is_exact: bool,
    pub(crate) time_per_part: Ratio,
    /// The share of the time that the robot is not waiting.
    pub(crate) robot: f64,
    /// Every other resource.
    pub(crate) loads: Vec<Load>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    pub(crate) resource: Resource,
    pub(crate) utilisation: f64,
    /// How long the robot waits there in a cycle.
    pub(crate) wait: Ratio,
}

impl Performance {
    pub(crate) fn of(schedule: &Schedule) -> Self {
        let load = |resource| Load {
            resource,
            utilisation: schedule.utilisation(resource),
            wait: schedule.wait_at(resource),
        };
        Self {
            cycle_time: schedule.cycle_time().to_f64(),
            is_exact: true,
            time_per_part: schedule.cycle_time().divided_by(schedule.order().size() as u64),
            robot: schedule.utilisation(Resource::Robot),
            loads: schedule.cell().resources().skip(1).map(load).collect(),
        }
    }

    /// The means of a random `run` of the schedule's net, whose cycle took this long on average.
    pub(super) fn varied(schedule: &Schedule, run: &Report, cycle_time: f64) -> Self {
        let (cell, net) = (schedule.cell(), &schedule.played.net);
        let (stops, works) = (&net.cycle.stops, &net.cycle.works);
        let (mut busy, mut waits) = (vec![0.0; cell.spots().len()], vec![0.0; cell.spots().len()]);
        let holder = |stop: usize| cell.holder(stops[stop].spot).unwrap_or(stops[stop].spot);
        for (at, stop) in stops.iter().enumerate() {
            waits[holder(at)] += stop.wait.to_f64() / schedule.fineness() as f64;
        }
        for (place, role) in net.places() {
            let tokens = run.mean_tokens(place).mean();
            match role {
                PlaceRole::Arrived(stop) => waits[holder(stop)] += tokens * cycle_time,
                PlaceRole::Gate(at) if works[at].kind == WorkKind::Shelve => {
                    busy[works[at].spot] += tokens
                }
                _ => {}
            }
        }
        let mean = |time: f64| Time::try_from(time).unwrap_or_default().into();
        let load = |resource| {
            let spot = cell.spot_of(resource)?;
            let working = net.works_at(spot).filter(|(_, work)| work.kind != WorkKind::Changeover);
            let utilisation =
                working.fold(busy[spot], |sum, (id, _)| sum + run.utilisation(id).mean());
            Some(Load { resource, utilisation, wait: mean(waits[spot]) })
        };
        Self {
            cycle_time,
            is_exact: false,
            time_per_part: mean(cycle_time / schedule.order().size() as f64),
            robot: 1.0 - waits.iter().sum::<f64>() / cycle_time,
            loads: cell.resources().filter_map(load).collect(),
        }
    }

    pub(super) fn json(&self, job: &Job) -> Value {
        let (cell, per_part) = (&job.cell, self.cycle_time / job.order.size() as f64);
        let time =
            |time: Ratio| if self.is_exact { json::ratio(time) } else { number(time.to_f64()) };
        let each = |value: &dyn Fn(&Load) -> Value| {
            by_name(self.loads.iter().map(|load| (cell.resource_name(load.resource), value(load))))
        };
        let own = json!({
            "time_per_part": time(self.time_per_part),
            "parts_per_hour": cell.parts_per_hour(per_part).map(number),
            "robot_utilisation": number(self.robot),
            "machine_utilisation": each(&|load| number(load.utilisation)),
            "robot_waits": each(&|load| time(load.wait)),
        });
        json::merged([own, job.demand.json(cell, self.time_per_part)])
    }
}
