//! Following the parts along their routes, which tells each action's step.
//!
//! Each action starts with every step that its spot allows. Lap after lap, a pick-up keeps only
//! what was put down there, and a put-down only what the robot can hold, until nothing changes. An
//! action with no step left is off its route, and one with several needs to be told which.

use ethnum::U256;

use super::{Fault, RawAction};
use crate::cell::{Cell, INPUT, SpotKind};

/// A set of steps, a bit each.
type Steps = U256;

const NONE: Steps = U256::ZERO;
const ANY: Steps = U256::MAX;

/// Fills in the steps. `in_hand` are the part types that the robot must hold as the list begins.
pub(super) fn settle(
    cell: &Cell,
    actions: &mut [RawAction],
    given: &[Option<usize>],
    in_hand: &[usize],
) -> Result<(), Fault> {
    let allowed = actions.iter().zip(given).enumerate();
    let allowed = allowed.map(|(at, (each, &given))| allowed_steps(cell, at, each, given));
    let allowed: Vec<Steps> = allowed.collect::<Result<_, _>>()?;
    let steps = narrow(cell, actions, allowed.clone(), in_hand).or_else(|fault| {
        // With two grippers, one may never be empty of some type. Counting types cannot show that.
        let always = fault
            .action
            .map(|at| actions[at].part)
            .filter(|_| has_spare_gripper(cell, actions, in_hand));
        let Some(always) = always else { return Err(fault) };
        narrow(cell, actions, allowed, &[in_hand, &[always]].concat()).map_err(|_| fault)
    })?;
    for (at, (each, steps)) in actions.iter_mut().zip(steps).enumerate() {
        each.step = steps.trailing_zeros() as usize;
        if steps.count_ones() > 1 {
            let (part, other) = (cell.parts[each.part].name(), 255 - steps.leading_zeros());
            let cause = format!("this may be step {} or step {other} of {part:?}", each.step);
            return Err(Fault::at(at, cause)
                .with_help("two parts in hand could be confused, so give the actions a step"));
        }
    }
    Ok(())
}

/// Whether the robot has two grippers, and by the count of types never uses both.
fn has_spare_gripper(cell: &Cell, actions: &[RawAction], in_hand: &[usize]) -> bool {
    let takes_turns = actions.windows(2).all(|pair| pair[0].kind != pair[1].kind);
    cell.grippers() == 2 && takes_turns && in_hand.len() == usize::from(actions[0].is_put())
}

fn allowed_steps(
    cell: &Cell,
    at: usize,
    each: &RawAction,
    given: Option<usize>,
) -> Result<Steps, Fault> {
    let (spot, last) = (&cell.spots[each.spot], cell.steps(each.part));
    let fits = |step: usize| match spot.kind {
        SpotKind::Shelf => (1..last).contains(&step),
        _ => step <= last + 1 && cell.visit(each.part, step).stations.contains(&spot.station),
    };
    let candidates = given.map_or(0..=last + 1, |step| step..=step);
    let steps =
        candidates.filter(|&step| fits(step)).fold(NONE, |all, step| all | U256::ONE << step);
    if steps != NONE {
        return Ok(steps);
    }
    let (part, name) = (cell.parts[each.part].name(), &spot.name);
    Err(Fault::at(
        at,
        match (spot.kind, given) {
            (SpotKind::Shelf, _) => {
                format!("{part:?} may wait on a shelf only between two of its steps")
            }
            (_, Some(step)) => format!("step {step} of {part:?} is not at {name}"),
            (_, None) => format!("the route of {part:?} does not go to {name}"),
        },
    ))
}

fn narrow(
    cell: &Cell,
    actions: &[RawAction],
    mut steps: Vec<Steps>,
    in_hand: &[usize],
) -> Result<Vec<Steps>, Fault> {
    // Each part in hand, with the steps that may be the last one done.
    let mut hand: Vec<(usize, Steps)> = in_hand.iter().map(|&part| (part, ANY)).collect();
    let mut on_spot = vec![ANY; cell.spots.len()];
    // After two laps without a change, all that is carried from lap to lap has been seen.
    let mut quiet_laps = 0;
    while quiet_laps < 2 {
        quiet_laps += 1;
        for (at, each) in actions.iter().enumerate() {
            let before = steps[at];
            if each.is_put() {
                let advance = u32::from(cell.spots[each.spot].kind != SpotKind::Shelf);
                let done = put_down(&mut hand, each.part, before >> advance)
                    .map_err(|held| off_route(cell, at, each, held))?;
                steps[at] = done << advance;
                on_spot[each.spot] = steps[at];
            } else {
                steps[at] &= if each.spot == INPUT { ANY } else { on_spot[each.spot] };
                if steps[at] == NONE {
                    let (name, step) =
                        (&cell.spots[each.spot].name, on_spot[each.spot].trailing_zeros());
                    return Err(Fault::at(at, format!("the part on {name} is at its step {step}")));
                }
                hand.push((each.part, steps[at]));
            }
            if steps[at] != before {
                quiet_laps = 0;
            }
        }
    }
    Ok(steps)
}

/// Takes a `part` that has done one of the steps `wanted` out of the hand, and gives those that it
/// may have done. If there is none, it gives what the hand's parts of that type have done.
fn put_down(hand: &mut Vec<(usize, Steps)>, part: usize, wanted: Steps) -> Result<Steps, Steps> {
    let fits = |&(held, done): &(usize, Steps)| held == part && done & wanted != NONE;
    let Some(first) = hand.iter().position(fits) else {
        let of_type = hand.iter().filter(|(held, _)| *held == part);
        return Err(of_type.fold(NONE, |all, &(_, done)| all | done));
    };
    let (_, done) = hand.remove(first);
    Ok(wanted
        & match hand.iter_mut().find(|other| fits(other)) {
            // Either may have gone, so either may be left. One that is surely fit stands for the other.
            Some((_, other)) => {
                let either = done | *other;
                *other = match (done.count_ones(), other.count_ones(), wanted.count_ones()) {
                    (1, _, 1) => *other,
                    (_, 1, 1) => done,
                    _ => either,
                };
                either
            }
            None => done,
        })
}

fn off_route(cell: &Cell, at: usize, each: &RawAction, held: Steps) -> Fault {
    let (part, name) = (cell.parts[each.part].name(), &cell.spots[each.spot].name);
    let next = (held.trailing_zeros() as usize + 1).min(cell.steps(each.part) + 1);
    let stations = cell.visit(each.part, next).stations.iter();
    let due: Vec<_> = stations.map(|&station| cell.station_name(station)).collect();
    Fault::at(
        at,
        format!("{part:?} is due at {} for its step {next}, not at {name}", due.join(" or ")),
    )
}
