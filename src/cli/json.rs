//! The fields that several commands' JSON results share.

use serde_json::{Map, Value, json};
use taktnet::Ratio;
use taktnet::cell::{Handling, Resource, Schedule, Travel};
use taktnet::net::{Net, PlaceId, TransitionId};

use super::input::Job;

/// A whole number prints without a decimal point.
pub(super) fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 9e15 { json!(value as i64) } else { json!(value) }
}

pub(super) fn ratio(value: impl Into<Ratio>) -> Value {
    number(value.into().to_f64())
}

/// The fields of several objects in one. A later value replaces an earlier one.
pub(super) fn merged(objects: impl IntoIterator<Item = Value>) -> Value {
    let fields = objects.into_iter().flat_map(|object| match object {
        Value::Object(fields) => fields,
        _ => Map::new(),
    });
    Value::Object(fields.collect())
}

fn by_name<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    Value::Object(fields.into_iter().map(|(name, value)| (name.into(), value)).collect())
}

pub(super) fn by_place(net: &Net, value: impl Fn(PlaceId) -> Value) -> Value {
    by_name(net.places().map(|(id, place)| (place.name(), value(id))))
}

pub(super) fn by_transition(net: &Net, value: impl Fn(TransitionId) -> Value) -> Value {
    by_name(net.transitions().map(|(id, transition)| (transition.name(), value(id))))
}

pub(super) fn cycle_time(value: Option<Ratio>) -> Value {
    json!({
        "cycle_time": value.map(ratio),
        "cycle_time_exact": value.map(|value| value.to_string()),
    })
}

/// What was read and which values were used.
pub(super) fn cell(job: &Job) -> Value {
    let (cell, order) = (&job.cell, &job.order);
    let times = |times: &[taktnet::Time]| times.iter().copied().map(ratio).collect::<Value>();
    let (travel, layout) = match cell.travel() {
        Travel::Step(step) => (ratio(*step), Some(cell.layout().to_string())),
        Travel::Matrix(rows) => (rows.iter().map(|row| times(row)).collect(), None),
        _ => (Value::Null, None),
    };
    let handling = match cell.handling() {
        Handling::Uniform(time) => ratio(*time),
        Handling::PerStation(each) => times(each),
        _ => Value::Null,
    };
    let left_out = job.left_out.iter().map(|(name, why)| json!({ "name": name, "reason": why }));
    json!({
        "parts": order.size(),
        "machines": cell.machines(),
        "left_out": left_out.collect::<Value>(),
        "policy": cell.policy().to_string(),
        "layout": layout,
        "travel": travel,
        "handling": handling,
        "switch": ratio(cell.switch()),
        "unit": cell.in_seconds().then_some("s"),
        "order": order.names(cell).collect::<Value>(),
    })
}

/// How a cell performs, from an exact schedule or from a random run.
pub(super) struct Performance {
    pub(super) cycle_time: f64,
    pub(super) robot: f64,
    /// Each machine's utilisation, and the robot's wait there in a cycle.
    pub(super) machines: Vec<(f64, f64)>,
}

impl Performance {
    pub(super) fn of(schedule: &Schedule) -> Self {
        let machine =
            |at| (schedule.utilisation(Resource::Machine(at)), schedule.wait(at).to_f64());
        Self {
            cycle_time: schedule.cycle_time().to_f64(),
            robot: schedule.utilisation(Resource::Robot),
            machines: (0..schedule.cell().machines().len()).map(machine).collect(),
        }
    }

    pub(super) fn json(&self, job: &Job) -> Value {
        let per_part = self.cycle_time / job.order.size() as f64;
        let machines = || job.cell.machines().iter().map(String::as_str).zip(&self.machines);
        json!({
            "time_per_part": number(per_part),
            "parts_per_hour": job.cell.in_seconds().then(|| number(3600.0 / per_part)),
            "robot_utilisation": number(self.robot),
            "machine_utilisation": by_name(machines().map(|(name, of)| (name, number(of.0)))),
            "robot_waits": by_name(machines().map(|(name, of)| (name, number(of.1)))),
        })
    }
}
