//! What a list of actions must keep to, whatever its timing: one part to a spot, and one to a gripper.

use rustc_hash::FxHashMap;

use super::{Fault, RawAction};
use crate::Error;
use crate::cell::{Cell, INPUT, SpotKind};

/// Each spot is loaded and unloaded in turn, and gives back the part that it was given.
pub(super) fn spots(cell: &Cell, actions: &[RawAction]) -> Result<(), Fault> {
    if actions.is_empty() {
        return Err(Error::new("the program has no actions").into());
    }
    let part = |each: &RawAction| cell.parts[each.part].name();
    let mut last: Vec<Option<usize>> = vec![None; cell.spots.len()];
    // The second lap sees how the end of the list leaves each spot for its start.
    for (at, each) in actions.iter().enumerate().chain(actions.iter().enumerate()) {
        let name = &cell.spots[each.spot].name;
        let refuse = |cause: String| Err(Fault::at(at, cause));
        match (cell.spots[each.spot].kind, each.is_put()) {
            (SpotKind::Input, true) => return refuse("nothing is put down at the input".into()),
            (SpotKind::Output, false) => {
                return refuse("nothing is picked up at the output".into());
            }
            _ => {}
        }
        let Some(holder) = cell.holder(each.spot) else { continue };
        let Some(before) = last[holder].replace(at) else { continue };
        let earlier = &actions[before];
        let cause = match (earlier.is_put(), each.is_put(), holder == INPUT) {
            (true, true, true) => {
                "the load station is full: no part was picked up there since the last put-down"
                    .into()
            }
            (false, false, true) => {
                "the load station is empty: no part was put down there since the last pick-up"
                    .into()
            }
            (true, true, false) if before == at => {
                format!("{name} is full in the next cycle: nothing is ever picked up there")
            }
            (false, false, false) if before == at => {
                format!("{name} is empty: nothing is ever put down there")
            }
            (true, true, false) => format!("{name} is full: it still holds {:?}", part(earlier)),
            (false, false, false) => {
                format!("{name} is empty: {:?} was taken from it", part(earlier))
            }
            (true, false, false) if earlier.part != each.part => {
                format!("{name} holds {:?}, not {:?}", part(earlier), part(each))
            }
            _ => continue,
        };
        let fault = Fault::at(at, cause);
        let help = "the list repeats, so this action finds what the end of the list left there";
        return Err(if before > at { fault.with_help(help) } else { fault });
    }
    Ok(())
}

/// The robot puts down what it picks up, and never holds more than it can. Gives the part types
/// that it must hold as the list begins.
pub(super) fn hand(cell: &Cell, actions: &[RawAction]) -> Result<Vec<usize>, Fault> {
    let name = |part: usize| cell.parts[part].name();
    // The action that picked each part up, or that shows it to be in hand from the lap before.
    let (mut in_hand, mut at_first): (Vec<usize>, Vec<usize>) = (Vec::new(), Vec::new());
    let too_many = |at: usize, held: &[usize]| {
        let held: Vec<_> = held.iter().map(|&at| format!("{:?}", name(actions[at].part))).collect();
        let grippers = ["its one gripper", "both its grippers"][cell.grippers() - 1];
        let fault =
            Fault::at(at, format!("the robot has {} in {grippers} already", held.join(" and ")));
        if cell.grippers() == 1 {
            fault.with_help("if it has two, give `grippers=2`")
        } else {
            fault
        }
    };
    let not_held = |at: usize| {
        Fault::at(at, format!("the robot does not hold {:?} here", name(actions[at].part)))
    };
    for is_first_lap in [true, false] {
        for (at, each) in actions.iter().enumerate() {
            let held = in_hand.iter().position(|&picked| actions[picked].part == each.part);
            match (each.is_put(), held) {
                (false, _) if in_hand.len() == cell.grippers() => {
                    return Err(too_many(at, &in_hand));
                }
                (false, _) => in_hand.push(at),
                (true, Some(held)) => _ = in_hand.remove(held),
                (true, None) if is_first_lap && in_hand.len() < cell.grippers() => {
                    at_first.push(at)
                }
                (true, None) => return Err(not_held(at)),
            }
        }
        if is_first_lap {
            let mut left = in_hand.clone();
            for &put in &at_first {
                let kept = left.iter().position(|&pick| actions[pick].part == actions[put].part);
                left.remove(kept.ok_or_else(|| not_held(put))?);
            }
            if let Some(&pick) = left.first() {
                let cause =
                    format!("the robot never puts this {:?} down", name(actions[pick].part));
                return Err(Fault::at(pick, cause));
            }
        }
    }
    Ok(in_hand.into_iter().map(|pick| actions[pick].part).collect())
}

/// A part waits on a shelf at most once between two steps.
pub(super) fn shelving(cell: &Cell, actions: &[RawAction]) -> Result<(), Fault> {
    let mut made = vec![0; cell.parts.len()];
    actions.iter().filter(|each| each.spot == INPUT).for_each(|each| made[each.part] += 1);
    let mut shelved = FxHashMap::default();
    for (at, each) in actions.iter().enumerate() {
        if each.is_put() && cell.spots[each.spot].kind == SpotKind::Shelf {
            let times = shelved.entry((each.part, each.step)).or_insert(0);
            *times += 1;
            if *times > made[each.part] {
                let (part, step) = (cell.parts[each.part].name(), each.step);
                let cause = format!("{part:?} goes to a shelf a second time after its step {step}");
                return Err(Fault::at(at, cause));
            }
        }
    }
    Ok(())
}
