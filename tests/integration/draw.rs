//! Random cells for the property tests.

use rand::RngExt;
use rand::seq::SliceRandom;
use taktnet::Time;
use taktnet::cell::{Cell, Handling, Layout, Order, Part, Policy, Travel};

use crate::support::Random;

/// A cell with the paper's robot and one of each of these parts, named P1 onwards.
pub(crate) fn cell_of<const M: usize>(times: &[[u32; M]]) -> Cell {
    let parts =
        times.iter().zip(1..).map(|(&times, number)| Part::new(format!("P{number}"), times));
    Cell::builder().parts(parts).build().unwrap()
}

/// A cell of any policy and layout, with up to this many machines and parts in its set.
pub(crate) fn any_cell(random: &mut Random, machines: usize, parts: u64) -> Cell {
    let m = random.random_range(1..=machines);
    // Whole numbers tie often; tenths and single ticks need wider lanes.
    let grain = [1_000_000, 1_000_000, 100_000, 1][random.random_range(0..4)];
    let time = |random: &mut Random, most: i128| {
        Time::from_ticks(random.random_range(0..=most * 1_000_000 / grain) * grain)
    };

    let mut left = random.random_range(1..=parts);
    let mut types = Vec::new();
    while left > 0 {
        let quantity = if random.random_bool(0.8) { 1 } else { random.random_range(1..=left) };
        let times: Vec<Time> = (0..m).map(|_| time(random, 100)).collect();
        types.push(Part::new(format!("P{}", types.len() + 1), times).with_quantity(quantity));
        left -= quantity;
    }
    let mut activities: Vec<usize> = (0..=m).collect();
    activities[1..].shuffle(random);
    let policy = match random.random_range(0..5) {
        0 => Policy::Swap,
        1 => Policy::Reverse,
        _ => Policy::Activities(activities),
    };
    let cell = Cell::builder().parts(types).policy(policy).switch(time(random, 2));
    let cell = match random.random_range(0..3) {
        0 => cell.travel(time(random, 4)).layout(Layout::Linear),
        1 => cell.travel(time(random, 4)).handling(time(random, 3) + 1.into()),
        _ => {
            let row = |from| (0..m + 2).map(|to| time(random, 6) * u64::from(from != to)).collect();
            let travel = Travel::Matrix((0..m + 2).map(row).collect());
            cell.travel(travel).handling(Handling::PerStation(
                (0..m + 2).map(|_| time(random, 3) + 1.into()).collect(),
            ))
        }
    };
    cell.build().unwrap()
}

pub(crate) fn any_order(cell: &Cell, random: &mut Random) -> Order {
    let mut order = cell.given_order();
    order.shuffle(random.random());
    order
}
