//! The tree and the bounds that prune it, against brute force.

use std::ops::ControlFlow;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::*;
use crate::Time;
use crate::cell::{Cell, Compiled, Part, Policy};
use crate::engine::stream;
use crate::search::Search;
use crate::search::budget::Share;
use crate::search::orders::bound::Windows;
use crate::search::orders::{lengthen, tighten};

fn least_waits(kernel: &Kernel, kinds: &mut [u32], from: usize) -> crate::engine::maxplus::Waits {
    let arrangements = (from..kinds.len()).map(|other| {
        kinds.swap(from, other);
        let waits = least_waits(kernel, kinds, from + 1);
        kinds.swap(from, other);
        waits
    });
    arrangements.min().unwrap_or_else(|| kernel.waits(kinds))
}

/// The methods anneal first, which would hide pruning that drops the optimum.
#[test]
fn the_tree_alone_finds_the_optimum() {
    let policies = ["S2", "S3", "S4", "S5", "S6", "swap", "reverse", "0,2,4,1,3", "0,3,1,4,2"];
    for seed in 0..54 {
        let policy: Policy = policies[seed % policies.len()].parse().unwrap();
        let machines = if seed % policies.len() < 6 { 3 } else { 4 };
        let cell = Cell::generate(9, machines, "free", seed as u64).unwrap();
        let cell = cell.into_builder().policy(policy).build().unwrap();
        let mut problem = Problem::new(Compiled::new(&cell), &cell.given_order().sequence);
        let optimum = least_waits(&problem.kernel, &mut problem.best.clone(), 1);

        let (settings, mut budget, mut watch) =
            (Search::new(), Budget::new(None, None), |_: &_| ControlFlow::Continue(()));
        let mut monitor = Monitor::new(&settings, budget, &mut watch).unwrap();
        if seed % 2 == 0 {
            budget.lend(Share::ALL, Some(30_000_000), |budget| {
                tighten::run(&mut problem, budget, &mut monitor)
            });
        } else if seed % 4 == 1 {
            budget.lend(Share::ALL, Some(3_000_000), |budget| {
                lengthen::run(&mut problem, budget, &mut monitor)
            });
        }
        run(&mut problem, &mut budget, &mut monitor);
        assert_eq!((problem.best_waits, problem.bound), (optimum, optimum), "seed {seed}");
    }
}

/// With no good order known, a bound that is too high is not caught on the way.
#[test]
fn windows_of_any_length_bound_and_keep_the_optimum() {
    let (mut bounded, mut above_busiest) = (0, 0);
    for seed in 0..150 {
        let random = &mut stream(seed, 0);
        let (machines, scale) = (random.random_range(2..7), [1, 1_000_003][seed as usize % 2]);
        let mut activities: Vec<usize> = (0..=machines).collect();
        activities[1..].shuffle(random);
        let policy = if seed % 3 == 0 { Policy::Reverse } else { Policy::Activities(activities) };
        let drawn = Cell::generate(random.random_range(3..8), machines, "free", seed).unwrap();
        let part = |(at, part): (usize, &Part)| {
            let times =
                part.times().iter().map(|&time| time * scale + Time::from_ticks(at as i128));
            let quantity = if at + drawn.parts().len() < 7 { 2 } else { 1 };
            Part::new(part.name(), times).with_quantity(quantity)
        };
        let cell = Cell::builder()
            .parts(drawn.parts().iter().enumerate().map(part))
            .policy(policy)
            .build()
            .unwrap();
        let new = || Problem::new(Compiled::new(&cell), &cell.given_order().sequence);
        let optimum = least_waits(&new().kernel, &mut new().best, 1);
        for length in 1..=3.min(new().size() - 1) {
            let mut problem = new();
            let Some(mut windows) = Windows::new(&problem.kernel, &problem.counts) else { break };
            (1..length).for_each(|_| windows.lengthen());
            let steps = (0..60).map(|sweep| if sweep < 40 { 0.02 } else { 0.0 });
            let bounds =
                steps.map(|step| windows.improve(step, |all, work| all.iter_mut().for_each(work)));
            let bound = bounds.max().unwrap();
            assert!(bound <= optimum, "seed {seed}, length {length}");
            (bounded, above_busiest) =
                (bounded + 1, above_busiest + u32::from(bound > problem.bound));

            problem.surplus = Some(windows.finish(|all, work| all.iter_mut().for_each(work)));
            let (settings, mut budget, mut watch) =
                (Search::new(), Budget::new(None, None), |_: &_| ControlFlow::Continue(()));
            let mut monitor = Monitor::new(&settings, budget, &mut watch).unwrap();
            run(&mut problem, &mut budget, &mut monitor);
            assert_eq!(problem.best_waits, optimum, "seed {seed}, length {length}");
        }
    }
    assert!(bounded > 300 && above_busiest > 80, "{bounded} bounds, {above_busiest} of use");
}
