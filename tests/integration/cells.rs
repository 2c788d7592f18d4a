//! Cells: their nets, their known cycle times, and every evaluator against the event engine.

use rand::RngExt;
use taktnet::cell::{Cell, Layout, Oracle, Order, Part, Policy, Resource};
use taktnet::engine::{Outcome, Simulation};
use taktnet::format::{self, Model, ReadOptions};
use taktnet::{Ratio, Time};

use crate::draw::{any_cell, any_order, cell_of};
use crate::support::for_each_seed;

fn simulated(cell: &Cell, order: &Order) -> Ratio {
    let simulation = Simulation::new().max_firings(200_000);
    simulation.run(&cell.net(order).unwrap()).unwrap().cycle_time().unwrap()
}

#[test]
fn the_builder_makes_exactly_the_figure_3_net() {
    let file = format::read(include_bytes!("../../nets/figure3.ron"), &ReadOptions::default());
    let cell = cell_of(&[[100, 10, 10], [10, 10, 100]]);
    assert_eq!(file.unwrap().into_model(), Model::Net(cell.net(&cell.given_order()).unwrap()));
}

#[test]
fn one_part_cycle_times_are_the_published_ones() {
    // Sethi et al. (1992), for a linear cell.
    for_each_seed(200, |random| {
        let [a, b, c] = [(); 3].map(|()| random.random_range(0..60u32));
        let [d, e] = [(); 2].map(|()| random.random_range(1..5u32));
        let twice = [
            2 * (8 * e + 8 * d + a + b + c),
            (2 * (8 * e + 12 * d)
                .max(6 * e + 8 * d + a)
                .max(4 * e + 4 * d + b)
                .max(6 * e + 8 * d + c))
            .max(8 * e + 8 * d + a + b + c),
            2 * (8 * e + 10 * d + a).max(6 * e + 6 * d + a + b).max(4 * e + 4 * d + c),
            2 * (8 * e + 12 * d + b).max(6 * e + 6 * d + a + b).max(6 * e + 6 * d + b + c),
            2 * (8 * e + 10 * d + c).max(6 * e + 6 * d + b + c).max(4 * e + 4 * d + a),
            2 * (8 * e + 12 * d).max(a.max(b).max(c) + 4 * e + 4 * d),
        ];
        for (twice, number) in twice.into_iter().zip(1..) {
            let robot =
                cell_of(&[[a, b, c]]).into_builder().travel(d).handling(e).layout(Layout::Linear);
            let cell = robot.policy(format!("S{number}").parse().unwrap()).build().unwrap();
            let expected = Ratio::from(Time::from(twice)).divided_by(2);
            assert_eq!(
                simulated(&cell, &cell.given_order()),
                expected,
                "S{number} on {:?}",
                (a, b, c, d, e)
            );
        }
    });
}

#[test]
fn s2_can_have_a_period_of_two_cycles() {
    let cell = cell_of(&[[21, 22, 18]]).into_builder().layout(Layout::Linear);
    let cell = cell.policy("S2".parse().unwrap()).build().unwrap();
    let report = Simulation::new().run(&cell.net(&cell.given_order()).unwrap()).unwrap();
    assert_eq!(report.cycle_time().unwrap().to_string(), "77/2");
    assert!(
        matches!(report.outcome(), Outcome::Steady { period: Some(period), .. } if *period == 77.into())
    );
}

#[test]
fn a_cell_that_drifts_for_ages_gets_its_final_waits() {
    let times = ["600", "10", "600.000001"].map(|time| time.parse::<Time>().unwrap());
    let cell = Cell::builder().parts([Part::new("P", times)]).build().unwrap();
    let order = cell.given_order();
    let report = Simulation::new().max_firings(10_000).run(&cell.net(&order).unwrap()).unwrap();
    assert!(matches!(report.outcome(), Outcome::Steady { run_in: None, .. }));
    assert_eq!(report.cycle_time().unwrap().to_string(), "608000001/1000000");
    let schedule = cell.schedule(&order).unwrap();
    assert_eq!([0, 1, 2].map(|machine| schedule.wait(machine).to_f64()), [0.0, 0.0, 588.000_001]);
}

#[test]
fn every_evaluator_agrees_with_the_event_engine() {
    for_each_seed(600, |random| {
        let cell = any_cell(random, 7, 9);
        let orders: Vec<Order> = (0..4).map(|_| any_order(&cell, random)).collect();
        let oracle = Oracle::new(&cell);
        for (order, in_lanes) in orders.iter().zip(oracle.score_all(&orders).unwrap()) {
            let truth = simulated(&cell, order);
            assert_eq!(in_lanes, truth);
            assert_eq!(oracle.score(order).unwrap(), truth);
            assert_eq!(cell.schedule(order).unwrap().cycle_time(), truth);
            let bottleneck = cell.bottleneck(order).unwrap();
            assert_eq!(bottleneck.cycle_time(), truth);
            let shares: f64 =
                cell.resources().map(|resource| bottleneck.share(resource).to_f64()).sum();
            assert!((shares - truth.to_f64()).abs() < 1e-6);
        }
    });
}

#[test]
fn waits_are_those_of_a_run_from_the_initial_marking() {
    for_each_seed(400, |random| {
        let cell = any_cell(random, 5, 4);
        let schedule = cell.schedule(&any_order(&cell, random)).unwrap();
        let report = Simulation::new().max_firings(200_000).run(schedule.net()).unwrap();
        if let Outcome::Steady { period: Some(_), .. } = report.outcome() {
            for machine in 0..cell.machines().len() {
                let place = schedule.net().find_place(&format!("RP{}", machine + 1)).unwrap();
                let played = report.mean_tokens(place).mean() * schedule.cycle_time().to_f64();
                assert!((played - schedule.wait(machine).to_f64()).abs() < 1e-7);
            }
        }
    });
}

#[test]
fn the_recurrence_is_exact_and_lemma_1_is_an_upper_bound() {
    for_each_seed(500, |random| {
        let times: Vec<[u32; 3]> = (0..random.random_range(1..8))
            .map(|_| [(); 3].map(|()| random.random_range(0..100)))
            .collect();
        let cell = cell_of(&times);
        let order = cell.given_order();
        let forms = cell.closed_forms(&order).unwrap().unwrap();
        assert_eq!(Ratio::from(forms.recurrence), simulated(&cell, &order));
        let excess: Time = forms.overcounts.iter().map(|overcount| overcount.excess).sum();
        assert_eq!(forms.lemma1, forms.recurrence + excess);
    });
    let cell = cell_of(&[[100, 10, 10], [10, 10, 100]]);
    let forms = cell.closed_forms(&cell.given_order()).unwrap().unwrap();
    assert_eq!((forms.recurrence, forms.lemma1), (128.into(), 216.into()));
}

#[test]
fn fifty_machines_at_the_longest_times_stay_exact() {
    let longest = taktnet::limits::TIME.ticks();
    for policy in [Policy::Forward, Policy::Reverse, Policy::Swap] {
        let part = |k: i128| {
            Part::new(
                format!("P{k}"),
                (0..50).map(|i| Time::from_ticks(longest - (i * k * 7919) % 1000)),
            )
        };
        let cell = Cell::builder().parts((1..4).map(part)).policy(policy).build().unwrap();
        let order = cell.given_order();
        let truth = simulated(&cell, &order);
        assert_eq!(Oracle::new(&cell).score_all(&vec![order.clone(); 3]).unwrap(), [truth; 3]);
        assert_eq!(cell.schedule(&order).unwrap().cycle_time(), truth);
    }
}

#[test]
fn a_faster_resource_is_the_same_as_a_cell_with_shorter_times() {
    let cell = cell_of(&[[100, 10, 10], [10, 10, 90]]);
    let order = cell.given_order();
    let quicker = cell_of(&[[90, 10, 10], [9, 10, 90]]);
    assert_eq!(
        cell.cycle_time_if_faster(&order, Resource::Machine(0)).unwrap(),
        simulated(&quicker, &order)
    );
    let nine_tenths: Time = "0.9".parse().unwrap();
    let quicker =
        cell.clone().into_builder().travel(nine_tenths).handling(nine_tenths).build().unwrap();
    assert_eq!(
        cell.cycle_time_if_faster(&order, Resource::Robot).unwrap(),
        simulated(&quicker, &order)
    );
}

#[test]
fn variation_slows_a_balanced_cell_and_none_changes_nothing() {
    let cell = cell_of(&[[50, 50, 50]]);
    let net = cell.net(&cell.given_order()).unwrap();
    let mean = |percent| {
        Simulation::new().vary(percent).until(400_000).run(&net).unwrap().mean_cycle_time().unwrap()
    };
    assert_eq!((mean(0.0).mean(), mean(0.0).margin()), (58.0, Some(0.0)));
    // The robot waits for something like the longest of three draws: 52.5 on average, at most.
    assert!((59.0..60.5).contains(&mean(10.0).mean()) && mean(10.0).margin().unwrap() < 0.1);
}

#[test]
fn an_order_must_be_whole_part_sets_of_known_parts() {
    let cell = cell_of(&[[1], [2]]);
    assert_eq!(cell.order_by_name(["P2", "P1", "P1", "P2"]).unwrap().size(), 4);
    for names in [&["P1"][..], &["P1", "P1", "P2"], &[]] {
        assert!(
            cell.order_by_name(names).unwrap_err().message().contains("whole number of part sets")
        );
    }
    assert!(
        cell.order_by_name(["p1", "P2"]).unwrap_err().to_string().contains("did you mean \"P1\"")
    );
    assert!(Oracle::new(&cell_of(&[[1]])).score(&cell.given_order()).is_err());
}
