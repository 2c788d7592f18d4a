//! The rules of a timetable, checked one by one from the public description of a cell.

use crate::cell::{ActionKind, Cell, Schedule, TimedAction};

/// Panics unless the schedule's timed actions keep every rule.
pub(super) fn assert_kept(schedule: &Schedule) {
    let (cell, actions, period) =
        (schedule.cell(), schedule.actions().unwrap(), schedule.cycle_time().to_f64());
    let since = |from: usize, to: usize| {
        actions[to].start.to_f64() - actions[from].start.to_f64()
            + if to <= from { period } else { 0.0 }
    };
    let is_put = |action: &TimedAction| action.kind == ActionKind::Put;
    let is_end = |action: &TimedAction| ["input", "output"].contains(&action.at);
    for (at, action) in actions.iter().enumerate() {
        let part = cell.parts().iter().position(|part| part.name() == action.part).unwrap();
        let (here, visit, is_shelf) =
            (station(cell, action), cell.visit(part, action.step), action.at.contains("shelf"));
        let back = |by: usize| (at + actions.len() - by) % actions.len();
        let before = &actions[back(1)];
        let (there, is_same_part) = (
            station(cell, before),
            (before.part, before.step + usize::from(!is_shelf)) == (action.part, action.step),
        );
        let is_carry = is_put(action) && !is_put(before) && is_same_part;
        let mut way =
            visit.carry.filter(|_| is_carry && !is_shelf).unwrap_or(cell.travel_time(there, here));
        if there == here && !is_carry && (is_put(action) || !is_put(before)) {
            way += cell.switch();
        }
        let pause = since(back(1), at) - (cell.handling_time(there) + way).to_f64();
        let may_pause =
            cell.grippers() == 2 || !is_put(action) || is_shelf || visit.longest.is_none();
        assert!(pause > -1e-9 && (may_pause || pause < 1e-9), "the move to action {at}");

        if is_end(action) && cell.turnaround().is_none() {
            continue;
        }
        let is_there = |&other: &usize| {
            actions[other].at == action.at || (is_end(action) && is_end(&actions[other]))
        };
        let earlier = (1..=actions.len()).map(back).find(is_there).unwrap();
        let stay =
            since(earlier, at) - cell.handling_time(station(cell, &actions[earlier])).to_f64();
        let other =
            cell.parts().iter().position(|part| part.name() == actions[earlier].part).unwrap();
        let (least, most) = match (is_put(action), is_end(action)) {
            (true, false) if !is_shelf => (cell.changeover_time(here, other, part), None),
            (false, false) if !is_shelf => (visit.time, visit.longest),
            (false, true) => (cell.turnaround().unwrap(), None),
            _ => (crate::Time::ZERO, None),
        };
        assert_ne!(is_put(action), is_put(&actions[earlier]));
        assert!(
            stay > least.to_f64() - 1e-9 && most.is_none_or(|most| stay < most.to_f64() + 1e-9),
            "the stay before action {at}"
        );
    }
}

fn station(cell: &Cell, action: &TimedAction) -> usize {
    cell.spots().iter().find(|spot| spot.name == action.at).unwrap().station
}
