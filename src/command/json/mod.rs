//! The fields that several commands' JSON results share.

pub(super) mod value;

use serde_json::{Value, json};

#[cfg(feature = "cli")]
pub(crate) use self::value::exactly;
pub(crate) use self::value::{by_name, merged, number, ratio};
use super::subject::Job;
use crate::cell::cycle::Cycle;
use crate::cell::timetable::Timetable;
use crate::cell::{Cell, Clash, Handling, Policy, Schedule, TimedAction, Travel};
use crate::net::{Net, PlaceId, TransitionId};
use crate::{Ratio, Time};

pub(crate) fn by_place(net: &Net, value: impl Fn(PlaceId) -> Value) -> Value {
    by_name(net.places().map(|(id, place)| (place.name(), value(id))))
}

pub(crate) fn by_transition(net: &Net, value: impl Fn(TransitionId) -> Value) -> Value {
    by_name(net.transitions().map(|(id, transition)| (transition.name(), value(id))))
}

pub(crate) fn cycle_time(value: Option<Ratio>) -> Value {
    json!({
        "cycle_time": value.map(ratio),
        "cycle_time_exact": value.map(|value| value.to_string()),
    })
}

/// What was read and which values were used.
pub(crate) fn cell(job: &Job) -> Value {
    let (cell, order) = (&job.cell, &job.order);
    let times = |times: &[Time]| times.iter().copied().map(ratio).collect::<Value>();
    let (travel, layout) = match cell.travel() {
        Travel::Step(step) => (ratio(*step), Some(cell.layout().to_string())),
        Travel::Matrix(rows) => (rows.iter().map(|row| times(row)).collect(), None),
    };
    let handling = match cell.handling() {
        Handling::Uniform(time) => ratio(*time),
        Handling::PerStation(each) => times(each),
    };
    let left_out = job.left_out.iter().map(|(name, why)| json!({ "name": name, "reason": why }));
    let all = json!({
        "parts": order.size(),
        "sets": job.sets(),
        "machines": cell.machines(),
        "left_out": left_out.collect::<Value>(),
        "policy": cell.policy().to_string(),
        "layout": layout,
        "travel": travel,
        "handling": handling,
        "switch": ratio(cell.switch()),
        "unit": cell.in_seconds().then_some("s"),
        "order": order.names(cell).collect::<Value>(),
    });
    let each = |number: fn(&Cell, usize) -> usize| {
        by_name(
            cell.machines()
                .iter()
                .enumerate()
                .map(|(at, name)| (&name[..], number(cell, at).into())),
        )
    };
    let richer = (!cell.is_plain()).then(|| {
        json!({
            "grippers": cell.grippers(),
            "count": each(Cell::count),
            "shelves": each(Cell::shelves),
            "turnaround": cell.turnaround().map(ratio),
        })
    });
    merged([all, richer.unwrap_or_default()])
}

/// The fields of a program's timetable, if the schedule has one.
pub(crate) fn program(schedule: &Schedule) -> Value {
    let played = &schedule.played;
    played
        .timetable
        .as_ref()
        .map_or(Value::Null, |it| timetable(schedule.cell(), &played.net.cycle, it))
}

pub(crate) fn actions(actions: &[TimedAction]) -> Value {
    let each = actions.iter().map(|action| {
        json!({
            "action": action.kind.to_string(),
            "part": action.part,
            "at": action.at,
            "step": action.step,
            "start": ratio(action.start),
        })
    });
    each.collect()
}

pub(crate) fn timetable(cell: &Cell, cycle: &Cycle, timetable: &Timetable) -> Value {
    let is_free = *cell.policy() == Policy::Free;
    let actions = is_free.then(|| ("program", actions(&timetable.actions(cell, cycle))));
    let stays = cell.has_limits().then(|| {
        let each = timetable.limited_stays(cell, cycle).into_iter().map(|stay| {
            json!({
                "part": stay.part,
                "at": stay.at,
                "step": stay.step,
                "stay": ratio(stay.length),
                "longest": ratio(stay.longest),
                "slack": ratio(stay.slack),
            })
        });
        ("limited_stays", each.collect::<Value>())
    });
    by_name(actions.into_iter().chain(stays))
}

/// The whole result for a program whose limits clash.
pub(crate) fn infeasible(job: &Job, clash: &Clash) -> Value {
    let limits = clash.limits.iter().map(|&(part, spot, step, longest)| {
        let (part, at) = (job.cell.parts()[part].name(), &job.cell.spots()[spot].name);
        json!({ "part": part, "at": at, "step": step, "longest": ratio(longest) })
    });
    let own = json!({ "clash": clash.words, "clashing_limits": limits.collect::<Value>() });
    merged([json!({ "outcome": "infeasible" }), cycle_time(None), own, cell(job)])
}

pub(crate) fn warnings(warnings: &[String]) -> Value {
    if warnings.is_empty() { Value::Null } else { json!({ "warnings": warnings }) }
}
