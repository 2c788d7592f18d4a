//! Random cells with every feature mixed, and every program of a tiny one.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use crate::Ratio;
use crate::cell::{
    ActionKind, Cell, Changeover, Handling, INPUT, Order, Part, Policy, RawAction, SpotKind, Step,
    Travel,
};

/// A cell of so many part types, with up to so many machines and steps. Its travel breaks the
/// triangle inequality, and many times are 0.
pub(super) fn cell(random: &mut Xoshiro256PlusPlus, types: usize, size: usize) -> Cell {
    let machines: Vec<String> =
        (1..=random.random_range(1..=size)).map(|at| format!("M{at}")).collect();
    let stations = machines.len() + 2;
    let time = |random: &mut Xoshiro256PlusPlus, most: u32| {
        if random.random_bool(0.2) { 0 } else { random.random_range(1..=most) }
    };
    let (has_limits, has_carries) = (random.random_bool(0.5), random.random_bool(0.4));
    let machine =
        |random: &mut Xoshiro256PlusPlus| machines[random.random_range(0..machines.len())].clone();
    let step = |random: &mut Xoshiro256PlusPlus| {
        let at: Vec<_> =
            (0..1 + usize::from(random.random_bool(0.15))).map(|_| machine(random)).collect();
        let least = time(random, 60);
        let mut step = Step::any(at, least);
        if has_limits && random.random_bool(0.7) {
            step = step.with_longest(least + time(random, 40));
        }
        if has_carries && random.random_bool(0.5) {
            step.with_carry(time(random, 15))
        } else {
            step
        }
    };
    let part = |number: usize| {
        let route: Vec<_> = (0..random.random_range(1..=size)).map(|_| step(random)).collect();
        let part = Part::routed(format!("P{number}"), route);
        if has_carries && random.random_bool(0.5) {
            part.with_carry_out(time(random, 15))
        } else {
            part
        }
    };
    let mut cell =
        Cell::builder().parts((0..types).map(part).collect::<Vec<_>>()).machines(&machines);
    let row = |from| {
        (0..stations).map(|to| if to == from { 0 } else { time(random, 12) }.into()).collect()
    };
    cell = cell.travel(Travel::Matrix((0..stations).map(row).collect()));
    cell = cell
        .handling(Handling::PerStation((0..stations).map(|_| time(random, 4).into()).collect()));
    for name in &machines {
        cell = cell.count(name, 1 + usize::from(random.random_bool(0.25)));
        cell = cell.shelves(name, random.random_bool(0.15).into());
    }
    for _ in 0..if random.random_bool(0.4) { 4 } else { 0 } {
        let rule = Changeover::new(machine(random), time(random, 70));
        let [from, to] = [0; 2].map(|_| {
            random.random_bool(0.6).then(|| format!("P{}", random.random_range(0..types)))
        });
        cell = cell.changeover(
            to.into_iter().fold(from.into_iter().fold(rule, Changeover::from), Changeover::to),
        );
    }
    if random.random_bool(0.2) {
        cell = cell.turnaround(time(random, 40));
    }
    cell.grippers(1 + usize::from(random.random_bool(0.35)))
        .switch(time(random, 9))
        .policy(Policy::Free)
        .build()
        .unwrap()
}

/// Each way that one part can take: the spots of its pick-ups and put-downs.
fn ways(cell: &Cell, part: usize) -> Vec<Vec<RawAction>> {
    let action = |kind, spot, step| RawAction { kind, part, spot, step };
    let stay =
        |spot, step| [action(ActionKind::Put, spot, step), action(ActionKind::Pick, spot, step)];
    let mut ways = vec![vec![action(ActionKind::Pick, INPUT, 0)]];
    for step in 1..=cell.steps(part) {
        let is_fit = |&spot: &usize| {
            cell.spots()[spot].kind == SpotKind::Machine
                && cell.visit(part, step).stations.contains(&cell.spots()[spot].station)
        };
        let shelves =
            cell.shelf_spots().filter(|_| step > 1).map(|shelf| stay(shelf, step - 1).to_vec());
        let onwards: Vec<_> = shelves
            .chain([Vec::new()])
            .flat_map(|shelved| {
                (0..cell.output())
                    .filter(is_fit)
                    .map(move |spot| [&shelved[..], &stay(spot, step)].concat())
            })
            .collect();
        ways = ways
            .iter()
            .flat_map(|way| onwards.iter().map(move |on| [&way[..], on].concat()))
            .collect();
    }
    ways.iter_mut()
        .for_each(|way| way.push(action(ActionKind::Put, cell.output(), cell.steps(part) + 1)));
    ways
}

/// The least cycle time of all lists of these parts' actions, if any keeps the limits. The outer
/// `None` is for more than `most` lists.
pub(super) fn brute_force(cell: &Cell, order: &Order, most: u64) -> Option<Option<Ratio>> {
    let lists = order.parts().fold(vec![Vec::new()], |lists: Vec<Vec<RawAction>>, part| {
        let ways = ways(cell, part);
        lists
            .iter()
            .flat_map(|list| ways.iter().map(move |way| [&list[..], way].concat()))
            .take(most as usize + 1)
            .collect()
    });
    // With one gripper each put-down follows its pick-up.
    let unit = 3 - cell.grippers();
    let orders =
        |list: &Vec<RawAction>| (1..(list.len() / unit) as u64).fold(1, u64::saturating_mul);
    (lists.iter().map(orders).fold(0, u64::saturating_add) <= most).then(|| {
        let best =
            |list: &Vec<RawAction>| least(cell, &mut list.chunks(unit).collect::<Vec<_>>(), 1);
        lists.iter().filter_map(best).min()
    })
}

fn least(cell: &Cell, units: &mut [&[RawAction]], fixed: usize) -> Option<Ratio> {
    if fixed == units.len() {
        return cell.checked_cycle_time(&cell.program_from(units.concat()).ok()?).ok();
    }
    let arrangements = (fixed..units.len()).filter_map(|other| {
        units.swap(fixed, other);
        let time = least(cell, units, fixed + 1);
        units.swap(fixed, other);
        time
    });
    arrangements.min()
}
