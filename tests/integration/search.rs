//! Every method and bound against brute force, and the promises about running a search.

use std::ops::ControlFlow;
use std::time::Duration;

use rand::RngExt;
use taktnet::cell::{Cell, Oracle, Order, Part, Policy};
use taktnet::search::{Method, Search, Status, Swarm};
use taktnet::{Ratio, Time, limits};

use crate::draw::{any_cell, any_order, cell_of};
use crate::support::for_each_seed;

const METHODS: [Method; 4] = [Method::Auto, Method::Pso, Method::Anneal, Method::Exact];

/// Calls `visit` on every arrangement of positions `from..size`, which `swap` exchanges.
fn permute<T>(
    item: &mut T,
    from: usize,
    size: usize,
    swap: fn(&mut T, usize, usize),
    visit: &mut impl FnMut(&T),
) {
    if from + 1 >= size {
        return visit(item);
    }
    for other in from..size {
        swap(item, from, other);
        permute(item, from + 1, size, swap, visit);
        swap(item, from, other);
    }
}

fn brute_force(cell: &Cell) -> Ratio {
    let (mut order, mut orders) = (cell.given_order(), Vec::new());
    let size = order.size();
    permute(&mut order, 1, size, Order::swap, &mut |order| orders.push(order.clone()));
    Oracle::new(cell).score_all(&orders).unwrap().into_iter().min().unwrap()
}

fn with_policy(cell: &Cell, policy: Policy) -> Cell {
    cell.clone().into_builder().policy(policy).build().unwrap()
}

#[test]
fn no_bound_is_above_the_optimum() {
    for_each_seed(250, |random| {
        let cell = any_cell(random, 6, 7);
        // A swarm that does not fly leaves a poor order, so the bounds are driven as far as they go.
        let search =
            Search::new().method(Method::Pso).swarm(Swarm::default().particles(1)).iterations(0);
        let (solution, optimum) = (search.threads(1).run(&cell).unwrap(), brute_force(&cell));
        assert!(solution.history().iter().all(|step| step.bound <= optimum));
        assert_eq!(solution.cycle_time(), cell.schedule(solution.order()).unwrap().cycle_time());
    });
}

#[test]
fn exact_search_finds_and_proves_the_optimum() {
    for_each_seed(300, |random| {
        let cell = any_cell(random, 5, 8);
        let solution = Search::new().method(Method::Exact).threads(1).run(&cell).unwrap();
        assert_eq!(
            (solution.cycle_time(), solution.status()),
            (brute_force(&cell), Status::Optimal)
        );
        assert_eq!(solution.cycle_time(), cell.schedule(solution.order()).unwrap().cycle_time());
    });
}

#[test]
fn annealing_keeps_its_accounts_on_any_cell() {
    // In a debug build each accepted move is also checked against a full evaluation.
    for_each_seed(60, |random| {
        let cell = any_cell(random, 8, 40);
        let start = any_order(&cell, random);
        let search = Search::new()
            .method(Method::Anneal)
            .iterations(20_000)
            .quick_bound()
            .start(start.clone());
        let solution = search.run(&cell).unwrap();
        assert_eq!(solution.cycle_time(), cell.schedule(solution.order()).unwrap().cycle_time());
        assert!(solution.cycle_time() <= Oracle::new(&cell).score(&start).unwrap());
    });
}

#[test]
fn the_chosen_policy_is_the_best_of_all() {
    for_each_seed(40, |random| {
        let cell = any_cell(random, 4, 5);
        let m = cell.machines().len();
        let mut optima = Vec::new();
        permute(
            &mut (0..=m).collect::<Vec<_>>(),
            1,
            m + 1,
            |list, a, b| list.swap(a, b),
            &mut |activities| {
                optima
                    .push(brute_force(&with_policy(&cell, Policy::Activities(activities.clone()))));
            },
        );
        let (solution, optimum) =
            (Search::new().choose_policy().run(&cell).unwrap(), optima.iter().min());
        assert_eq!((Some(&solution.cycle_time()), solution.status()), (optimum, Status::Optimal));
        assert!(solution.history().iter().all(|step| Some(&step.bound) <= optimum));
        assert_eq!(solution.policies().len(), optima.len());
        let chosen = with_policy(&cell, solution.policy().clone());
        assert_eq!(chosen.schedule(solution.order()).unwrap().cycle_time(), solution.cycle_time());
    });
}

#[test]
fn above_five_machines_the_bound_holds_for_policies_that_were_not_tried() {
    for_each_seed(6, |random| {
        let robot = Cell::generate(1, 6, "free", random.random()).unwrap().into_builder();
        let cell = robot.travel(random.random_range(1..12)).build().unwrap();
        let solution = Search::new().choose_policy().run(&cell).unwrap();
        permute(
            &mut (0..=6).collect::<Vec<_>>(),
            1,
            7,
            |list, a, b| list.swap(a, b),
            &mut |activities| {
                assert!(
                    solution.lower_bound()
                        <= brute_force(&with_policy(&cell, Policy::Activities(activities.clone())))
                );
            },
        );
    });
}

#[test]
fn potentials_close_most_of_the_gap_on_a_free_problem() {
    let cell = Cell::generate(30, 3, "free", 1).unwrap();
    let search = Search::new().method(Method::Anneal).iterations(1_000_000);
    let (quick, tight) =
        (search.clone().quick_bound().run(&cell).unwrap(), search.run(&cell).unwrap());
    assert!(quick.gap() > 0.02 && tight.gap() < 0.01, "{} and {}", quick.gap(), tight.gap());
}

#[test]
fn results_do_not_depend_on_the_threads() {
    for (method, parts, iterations) in [(Method::Auto, 25, 100_000), (Method::Pso, 600, 3)] {
        let cell = Cell::generate(parts, 4, "free", 2).unwrap();
        let search = Search::new().method(method).iterations(iterations).quick_bound();
        let [one, three] =
            [1, 3].map(|threads| search.clone().threads(threads).run(&cell).unwrap());
        assert_eq!((one.order(), one.evaluations()), (three.order(), three.evaluations()));
        assert_ne!(one.order(), search.seed(1).run(&cell).unwrap().order());
    }
}

#[test]
fn the_swarm_has_the_papers_size() {
    for (parts, evaluations) in [(15, 50 * 51), (16, 100 * 101)] {
        let cell = Cell::generate(parts, 3, "free", 0).unwrap();
        assert_eq!(
            Search::new().method(Method::Pso).quick_bound().run(&cell).unwrap().evaluations(),
            evaluations
        );
    }
}

#[test]
fn a_callback_or_a_spent_limit_ends_any_method_with_an_honest_result() {
    let cell = Cell::generate(60, 3, "free", 3).unwrap();
    for method in METHODS {
        let mut calls = 0;
        let stopped = Search::new().method(method).run_with(&cell, |_| {
            calls += 1;
            if calls < 4 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        let late = Search::new().method(method).time_limit(Duration::ZERO).run(&cell).unwrap();
        let stopped = stopped.unwrap();
        assert!(stopped.was_stopped() && calls == 4 && late.evaluations() == 0);
        for solution in [stopped, late] {
            assert_eq!(solution.status(), Status::Feasible);
            assert_eq!(
                solution.cycle_time(),
                cell.schedule(solution.order()).unwrap().cycle_time()
            );
        }
    }
}

#[test]
fn a_start_of_two_part_sets_gives_a_result_of_two() {
    let cell = cell_of(&[[100, 10, 10], [10, 10, 100]]);
    let start = cell.order_by_name(["P1", "P1", "P2", "P2"]).unwrap();
    let solution = Search::new().start(start).run(&cell).unwrap();
    assert_eq!((solution.order().size(), solution.cycle_time().to_string()), (4, "256".into()));
}

/// Runs a search for a limited number of reports, and holds its result to the event engine.
fn run_briefly(search: &Search, cell: &Cell) {
    let mut reports = 0..150;
    let watch =
        |_: &_| reports.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()));
    let solution = search.run_with(cell, watch).unwrap();
    let cell = with_policy(cell, solution.policy().clone());
    assert_eq!(solution.cycle_time(), cell.schedule(solution.order()).unwrap().cycle_time());
    assert!(solution.lower_bound() <= solution.cycle_time() && !solution.gap().is_nan());
    assert!(solution.history().iter().all(|progress| (0.0..=1.0).contains(&progress.share)));
}

#[test]
fn the_least_and_the_largest_budgets_give_honest_results() {
    let time = |limit| Search::new().time_limit(limit);
    let searches = [
        time(Duration::MAX),
        time(Duration::MAX).iterations(u64::MAX).seed(u64::MAX),
        time(Duration::from_nanos(1)),
        Search::new().iterations(u64::MAX),
        Search::new().iterations(0),
    ];
    let cell = Cell::generate(7, 3, "free", 5).unwrap();
    for search in searches {
        for method in METHODS {
            run_briefly(&search.clone().method(method), &cell);
            run_briefly(&search.clone().method(method).choose_policy(), &cell);
        }
    }
    let endless = time(Duration::MAX).run(&cell).unwrap();
    assert_eq!((endless.cycle_time(), endless.status()), (brute_force(&cell), Status::Optimal));
}

#[test]
fn the_least_and_the_largest_times_give_honest_results() {
    let instant = cell_of(&[[0; 3]; 4]).into_builder().travel(0).handling(0).build().unwrap();
    for method in METHODS {
        let solution = Search::new().method(method).choose_policy().run(&instant).unwrap();
        assert_eq!((solution.cycle_time(), solution.gap()), (Time::ZERO.into(), 0.0));
    }
    let tick: Time = "0.000001".parse().unwrap();
    for times in [[Time::ZERO, tick, tick], [tick, limits::TIME - tick, limits::TIME]] {
        for_each_seed(6, |random| {
            let (parts, machines) = (random.random_range(1..16), random.random_range(1..7));
            let part = |number: usize| {
                Part::new(
                    number.to_string(),
                    (0..machines).map(|_| times[random.random_range(0..3)]),
                )
            };
            let cell = Cell::builder().parts((0..parts).map(part)).travel(times[0]);
            let cell = cell.handling(times[0]).build().unwrap();
            for method in METHODS {
                let search = Search::new().method(method).iterations(20_000);
                run_briefly(&search, &cell);
                run_briefly(&search.choose_policy(), &cell);
            }
        });
    }
}

#[test]
fn a_swarm_flies_with_any_parameter_in_range_and_names_one_that_is_not() {
    let cell = Cell::generate(20, 3, "free", 1).unwrap();
    let search = |swarm| Search::new().method(Method::Pso).quick_bound().swarm(swarm);
    let setters = [
        ("`c1`", Swarm::c1 as fn(Swarm, f32) -> Swarm),
        ("`c2`", Swarm::c2),
        ("`inertia_start`", Swarm::inertia_start),
        ("`inertia_end`", Swarm::inertia_end),
        ("`vmax`", Swarm::max_velocity),
        ("`xmax`", Swarm::max_key),
    ];
    for value in [0.0, -0.0, f32::MIN_POSITIVE, 1e6] {
        let mut all = Swarm::default().particles(3);
        for (_, set) in setters {
            all = set(all, value);
            run_briefly(&search(set(Swarm::default().particles(65), value)), &cell);
            run_briefly(&search(all), &cell);
        }
    }
    let refusal = |search: Search| search.run(&cell).unwrap_err().to_string();
    for value in [-1.0, 2e6, f32::NAN, f32::INFINITY] {
        for (option, set) in setters {
            assert!(refusal(search(set(Swarm::default(), value))).contains(option));
        }
    }
    for particles in [0, usize::MAX] {
        assert!(refusal(search(Swarm::default().particles(particles))).contains("`particles`"));
    }
    for threads in [0, usize::MAX] {
        assert!(refusal(Search::new().threads(threads)).contains("threads"));
    }
}
