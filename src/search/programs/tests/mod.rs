//! The provers and the bounds against brute force, and every way of timing a program against the others.

mod draw;
mod rules;

use rand::RngExt;

use super::bound::Needs;
use super::moves::Mover;
use super::pairs::Pairs;
use super::piece::{Cutter, Piece};
use super::problem::Problem;
use super::prover::Prover;
use super::shop::Shop;
use super::timer::{Period, Timer};
use super::whole;
use crate::analysis::cycle_ratio;
use crate::cell::{Action, Cell, Part, Policy};
use crate::engine::{Simulation, stream};
use crate::search::{Search, Status};
use crate::{ErrorKind, Ratio, Time};

/// The provers have no first guess here, which would hide pruning that drops the optimum.
#[test]
fn the_provers_alone_and_the_bounds_agree_with_brute_force() {
    let (mut compared, mut paired, mut tight) = (0, 0, 0);
    for seed in 0..4000 {
        let random = &mut stream(seed, 0);
        let types = random.random_range(1..=3);
        let cell = draw::cell(random, types, if types == 1 { 4 } else { 2 });
        let sets = if types == 1 { random.random_range(1..=2) } else { 1 };
        let order = cell.repeated(&cell.given_order(), sets).unwrap();
        let Some(truth) = draw::brute_force(&cell, &order, 6000) else { continue };

        let shop = Shop::new(&cell, &order);
        let needs = Needs::new(&shop);
        let mut problem = Problem::new(&shop, &needs, &order, None);
        let bound = shop.time(problem.floor.length, problem.floor.laps);
        assert!(
            truth.is_none_or(|truth| bound <= truth),
            "seed {seed}: {bound} is no bound of {truth:?}"
        );
        problem.floor = Period::ZERO;
        let mut tree = whole::tree(&problem);
        assert_eq!(optimum(&shop, &mut tree), truth, "seed {seed}");
        if let Some(mut pairs) = Pairs::new(&problem) {
            assert_eq!(optimum(&shop, &mut pairs), truth, "seed {seed}");
            paired += 1;
        }

        match Search::new().sets(sets).threads(1).run(&cell) {
            Ok(best) => assert_eq!(
                (Some(best.cycle_time()), best.status()),
                (truth, Status::Optimal),
                "seed {seed}"
            ),
            Err(error) => {
                assert_eq!((error.kind(), truth), (ErrorKind::Infeasible, None), "seed {seed}")
            }
        }
        (compared, tight) = (compared + 1, tight + u32::from(Some(bound) == truth));
    }
    assert!(compared > 2000 && tight > 400, "{compared} cells, and {tight} at their bound");
    assert!(paired > 400, "only {paired} cells could be searched by pairs");
}

/// Cycles too long for brute force, in which parts overtake each other and stay for several periods.
#[test]
fn the_search_by_pairs_agrees_with_the_tree() {
    let mut compared = 0;
    for seed in 0..1500 {
        let random = &mut stream(seed, 5);
        let (types, sets) = [(1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (3, 1)][seed as usize % 6];
        let cell = draw::cell(random, types, 10 / (types * sets));
        let order = cell.repeated(&cell.given_order(), sets).unwrap();
        let shop = Shop::new(&cell, &order);
        let needs = Needs::new(&shop);
        let problem = Problem::new(&shop, &needs, &order, None);
        if let Some(mut pairs) = Pairs::new(&problem) {
            let truth = optimum(&shop, &mut whole::tree(&problem));
            assert_eq!(optimum(&shop, &mut pairs), truth, "seed {seed}");
            compared += 1;
        }
    }
    assert!(compared > 200, "{compared}");
}

/// Runs it in short turns, and checks that each floor on the way was a bound.
fn optimum(shop: &Shop, prover: &mut dyn Prover) -> Option<Ratio> {
    let (mut best, mut floor) = (Period::ENDLESS, Period::ZERO);
    while floor < best {
        prover.run(Period::ENDLESS, 5_000);
        best = prover.take_found().map_or(best, |(_, period)| period);
        floor = floor.max(prover.floor());
    }
    assert_eq!(floor, best);
    (best < Period::ENDLESS).then(|| shop.time(best.length, best.laps))
}

#[test]
fn the_search_the_timetable_and_the_engine_time_a_program_alike() {
    let (mut timed, mut infeasible) = (0, 0);
    for seed in 0..250 {
        let random = &mut stream(seed, 1);
        let types = random.random_range(1..=3);
        let cell = draw::cell(random, types, 5);
        let order = cell.repeated(&cell.given_order(), random.random_range(1..=2)).unwrap();
        let (shop, mut timer) = (Shop::new(&cell, &order), Timer::default());
        let mut list = shop.acts(&cell.program(&order).unwrap().actions);
        let mut mover = Mover::new(&shop, None, stream(seed, 2));
        for step in 0..120 {
            let mut trial = list.clone();
            mover.turn(&mut trial);
            if mover.change(&mut trial, 100).is_none() || !timer.read(&shop, &trial, None, None) {
                continue;
            }
            let program = cell.program_from(shop.actions(&trial));
            let program = program.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            list = trial;
            if step % 10 != 0 {
                continue;
            }
            let truth = cell.cycle_time_of(&program).ok();
            let period = timer.time(&shop, &mut list, None);
            assert_eq!(period.map(|it| shop.time(it.length, it.laps)), truth, "seed {seed}");
            infeasible += u32::from(truth.is_none());
            let Some((truth, period)) =
                truth.zip(period).filter(|(truth, _)| *truth > Time::ZERO.into())
            else {
                continue;
            };
            if !cell.has_limits() {
                assert!(
                    timer.estimate(&mut list, false, f64::INFINITY).unwrap() >= period.to_f64(),
                    "seed {seed}"
                );
            }
            let schedule = cell.schedule_of(&program).unwrap();
            rules::assert_kept(&schedule);
            let played = Simulation::new().run(schedule.net()).unwrap().cycle_time();
            for time in [played, cycle_ratio(schedule.net()).unwrap().cycle_time()] {
                assert_eq!(
                    time.map(|fine| fine.divided_by(schedule.fineness())),
                    Some(truth),
                    "seed {seed}"
                );
            }
            assert_eq!(
                (schedule.cycle_time(), schedule.bottleneck().unwrap().cycle_time()),
                (truth, truth)
            );
            assert!(crate::view::cell_gantt_svg(&schedule).unwrap().contains("Cycle time"));
            timed += 1;

            // With one gripper, no step need be given.
            let unnumbered = schedule.actions().unwrap().into_iter().map(|it| Action {
                kind: it.kind,
                part: it.part,
                at: it.at,
                step: None,
            });
            match cell.program_of(unnumbered) {
                // A robot that picks and puts in turn is taken to put down what it has just picked up.
                Ok(_)
                    if cell.grippers() == 2
                        && list.windows(2).all(|two| two[0].is_put != two[1].is_put) => {}
                Ok(read) => assert_eq!(cell.cycle_time_of(&read), Ok(truth), "seed {seed}"),
                Err(error) => assert!(
                    cell.grippers() == 2 && error.to_string().contains("confused"),
                    "seed {seed}: {error}"
                ),
            }
        }
    }
    assert!(timed > 500 && infeasible > 100, "{timed} timed, {infeasible} infeasible");
}

/// With two alike in hand, a program does not say which of them is put down.
#[test]
fn a_part_that_is_followed_through_a_program_is_shelved_at_most_once() {
    let cell = Cell::builder().machines(["a", "b"]).parts([Part::new("p", [5, 5])]);
    let cell = cell.shelves("a", 2).grippers(2).policy(Policy::Free).build().unwrap();
    let order = cell.repeated(&cell.given_order(), 4).unwrap();
    let (shop, mut timer) = (Shop::new(&cell, &order), Timer::default());
    let mut list = shop.acts(&cell.program(&order).unwrap().actions);
    let (mut mover, mut shelvings) = (Mover::new(&shop, None, stream(0, 6)), 0);
    for _ in 0..20_000 {
        let mut trial = list.clone();
        mover.turn(&mut trial);
        if mover.change(&mut trial, 100).is_none() || !timer.read(&shop, &trial, None, None) {
            continue;
        }
        list = trial;
        let mut is_shelved = [false; 4];
        for act in shop.acts(&shop.actions(&list)) {
            if act.is_put && shop.shelves.contains(&act.spot.into()) {
                assert!(!std::mem::replace(&mut is_shelved[act.item as usize], true), "{list:?}");
                shelvings += 1;
            }
        }
    }
    assert!(shelvings > 1000, "{shelvings}");
}

#[test]
fn a_stretch_takes_as_long_as_it_does_in_its_cycle() {
    for seed in 0..60 {
        let cell = draw::cell(&mut stream(seed, 3), 3, 4);
        let order = cell.repeated(&cell.given_order(), 8).unwrap();
        let (shop, mut timer) = (Shop::new(&cell, &order), Timer::default());
        let list = shop.acts(&cell.program(&order).unwrap().actions);
        let Some(cycle) = Piece::cycle(&shop, list, &mut timer).filter(|it| it.period.laps == 1)
        else {
            continue;
        };
        let stretch = Cutter::new(&shop, &cycle).stretch(20..50, &mut timer).unwrap();
        let border = stretch.border.as_ref().unwrap();
        let around: i64 = border.before.iter().chain(&border.after).sum();
        assert!(
            stretch.period.length <= around + cycle.list[50].start - cycle.list[19].start,
            "seed {seed}"
        );
        assert_eq!(shop.actions(stretch.open()), shop.actions(&cycle.list[20..50]));
    }
}

#[test]
fn a_long_cycle_is_improved_and_keeps_every_rule() {
    let mut improved = 0;
    for seed in 0..12 {
        let cell = draw::cell(&mut stream(seed, 4), 3, 4);
        let order = cell.repeated(&cell.given_order(), 20).unwrap();
        let Ok(by_rule) = cell.schedule(&order) else { continue };
        let best = Search::new().sets(20).iterations(100_000).run(&cell).unwrap();
        rules::assert_kept(&best.schedule().unwrap());
        assert!(
            best.lower_bound() <= best.cycle_time() && best.cycle_time() <= by_rule.cycle_time()
        );
        improved += u32::from(best.cycle_time() < by_rule.cycle_time());
    }
    assert!(improved >= 8, "{improved}");
}
