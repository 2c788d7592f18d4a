//! What random runs report: intervals that cover, and no figure where there is none.

use taktnet::cell::{Cell, Part};
use taktnet::command::{self, Answer, Subject};
use taktnet::engine::{Estimate, Outcome, Report, Simulation};
use taktnet::format::{self, ReadOptions};
use taktnet::net::Net;

use crate::support::net_of;

const SEEDS: u64 = 200;

type Figure<'a> = (&'a str, &'a dyn Fn(&Report) -> Estimate, f64);

/// Each figure's interval must hold its truth in at least 90% of the seeds. One that covers 95% of
/// the time fails that once in a thousand.
#[track_caller]
fn assert_covers(net: &Net, simulation: Simulation, figures: &[Figure]) {
    let reports: Vec<_> =
        (0..SEEDS).map(|seed| simulation.clone().seed(seed).run(net).unwrap()).collect();
    for (name, figure, truth) in figures {
        let covers =
            |it: &Estimate| (it.mean() - truth).abs() <= it.margin().unwrap() + 1e-12 * truth;
        let hits = reports.iter().map(figure).filter(covers).count() as u64;
        assert!(hits >= SEEDS * 9 / 10, "{name} is covered {hits} times in {SEEDS}");
    }
}

fn queue(arrival: f64) -> Net {
    let transitions = format!(
        r#"(name: "arrive", random: Exponential(mean: {arrival}), outputs: ["queue"]),
           (name: "serve", random: Exponential(mean: 1), servers: 1, inputs: ["queue"])"#
    );
    net_of(r#"(name: "queue")"#, &transitions)
}

#[test]
fn a_cell_that_varies_a_little_covers_with_every_figure() {
    // The robot waits for each step in turn, so the times just add up and variation averages out.
    let parts = [Part::new("A", [400, 550, 700]), Part::new("B", [30, 20, 90])];
    let cell = Cell::builder().parts(parts).build().unwrap();
    let cell = cell.into_builder().policy("forward".parse().unwrap()).build().unwrap();
    let net = cell.net(&cell.given_order()).unwrap();
    let exact = Simulation::new().run(&net).unwrap();
    let (machine, wait) = (net.find_transition("M2").unwrap(), net.find_place("RP2").unwrap());
    let figures: [Figure; 4] = [
        ("cycle time", &|it| it.mean_cycle_time().unwrap(), exact.cycle_time().unwrap().to_f64()),
        ("throughput", &|it| it.throughput(machine), exact.throughput(machine).mean()),
        ("utilisation", &|it| it.utilisation(machine), exact.utilisation(machine).mean()),
        ("tokens", &|it| it.mean_tokens(wait), exact.mean_tokens(wait).mean()),
    ];
    let shift = Simulation::new().vary(2.0).until(28_800);
    assert_covers(&net, shift.clone(), &figures);
    assert!(shift.run(&net).unwrap().mean_cycle_time().unwrap().margin().unwrap() < 4.0);
}

#[test]
fn the_parts_made_and_the_limits_broken_are_covered() {
    let file = r#"Cell(machines: ["acid", "rinse"], parts: [(name: "A", route: [
        (at: "acid", time: 100, longest: 101.99), (at: "rinse", time: 20)])])"#;
    let subject = Subject::from(format::read(file.as_bytes(), &ReadOptions::default()).unwrap());
    let run = |simulation: Simulation| {
        command::simulate(&subject, &simulation.vary(2.0).until(3000)).unwrap().to_json()
    };
    let truth = run(Simulation::new().seed(SEEDS).replications(4000));
    let runs: Vec<_> = (0..SEEDS).map(|seed| run(Simulation::new().seed(seed))).collect();
    for figure in ["parts_made", "limits_broken"] {
        let number = |json: &serde_json::Value| json[figure].as_f64().unwrap();
        let covers = |run: &&serde_json::Value| {
            (number(run) - number(&truth)).abs() <= number(&run["margins"])
        };
        assert!(
            number(&truth) > 0.0 && runs.iter().filter(covers).count() as u64 >= SEEDS * 9 / 10,
            "{figure}"
        );
    }
}

#[test]
fn few_long_cycles_in_many_runs_are_not_biased() {
    let net = net_of("", r#"(name: "t", random: Exponential(mean: 4))"#);
    let figure: Figure = ("cycle time", &|it| it.mean_cycle_time().unwrap(), 4.0);
    assert_covers(&net, Simulation::new().until(80).replications(150), &[figure]);
}

#[test]
fn cycles_that_alternate_in_length_are_covered() {
    let net = net_of(
        r#"(name: "free", tokens: 2), (name: "loaded")"#,
        r#"(name: "load", delay: 1, servers: 1, inputs: ["free"], outputs: ["loaded"]),
           (name: "lap", random: Uniform(min: 18.99, max: 19.01), inputs: ["loaded"], outputs: ["free"])"#,
    );
    let figure: Figure = ("cycle time", &|it| it.mean_cycle_time().unwrap(), 10.0);
    assert_covers(&net, Simulation::new().until(1000), &[figure]);
}

#[test]
fn a_regular_part_of_a_random_net_is_covered() {
    let net = net_of(
        r#"(name: "p", delay: 2)"#,
        r#"(name: "tick", delay: 7, outputs: ["p"]),
           (name: "a", weight: 3, delay: 1, inputs: ["p"]), (name: "b", weight: 1, inputs: ["p"])"#,
    );
    let ([tick, a], p) =
        (["tick", "a"].map(|it| net.find_transition(it).unwrap()), net.find_place("p").unwrap());
    let figures: [Figure; 4] = [
        ("regular throughput", &|it| it.throughput(tick), 1.0 / 7.0),
        ("regular tokens", &|it| it.mean_tokens(p), 2.0 / 7.0),
        ("throughput", &|it| it.throughput(a), 0.75 / 7.0),
        ("utilisation", &|it| it.utilisation(a), 0.75 / 7.0),
    ];
    assert_covers(&net, Simulation::new().until(2000), &figures);
}

#[test]
fn runs_that_stop_are_counted_and_timed() {
    let net = net_of(
        r#"(name: "start", tokens: 1), (name: "on"), (name: "ending")"#,
        r#"(name: "quit", weight: 3, inputs: ["start"], outputs: ["ending"]),
           (name: "begin", weight: 7, inputs: ["start"], outputs: ["on"]),
           (name: "end", random: Exponential(mean: 2), inputs: ["ending"]),
           (name: "work", delay: 1, inputs: ["on"], outputs: ["on"])"#,
    );
    let work = net.find_transition("work").unwrap();
    let figures: [Figure; 3] = [
        ("share", &|it| it.deadlock_share().unwrap(), 0.3),
        ("end time", &|it| it.mean_end_time().unwrap(), 2.0),
        ("throughput", &|it| it.throughput(work), 0.7),
    ];
    let simulation = Simulation::new().until(200).replications(50);
    assert_covers(&net, simulation.clone(), &figures);
    let report = simulation.run(&net).unwrap();
    assert_eq!((report.outcome(), report.end_time()), (&Outcome::Horizon, 200.into()));
}

#[test]
fn how_long_until_it_is_done_needs_no_settings() {
    let net = net_of(
        r#"(name: "p", tokens: 1)"#,
        r#"(name: "t", random: Exponential(mean: 4), inputs: ["p"])"#,
    );
    let report = Simulation::new().run(&net).unwrap();
    assert!(matches!(report.outcome(), Outcome::Deadlock { .. }) && report.warnings().is_empty());
    assert_eq!((report.replications(), report.deadlock_share().unwrap().mean()), (1000, 1.0));
    let end = report.mean_end_time().unwrap();
    assert!((end.mean() - 4.0).abs() < 0.4 && end.margin().unwrap() < 0.4, "{end:?}");
    let figure: Figure = ("end time", &|it| it.mean_end_time().unwrap(), 4.0);
    assert_covers(&net, Simulation::new().until(1000).replications(10), &[figure]);
}

#[test]
fn a_gamblers_ruin_is_covered_with_where_it_ends() {
    let bet = |name, winner| {
        format!(
            r#"(name: "{name}", random: Exponential(rate: 1), race: true, servers: 1,
                inputs: ["ours", "theirs"], outputs: [("{winner}", 2)]),"#
        )
    };
    let places = r#"(name: "ours", tokens: 1), (name: "theirs", tokens: 3)"#;
    let net = net_of(places, &(bet("win", "ours") + &bet("lose", "theirs")));
    let ours = net.find_place("ours").unwrap();
    let figures: [Figure; 2] = [
        ("end tokens", &|it| it.end_tokens(ours).unwrap(), 1.0),
        ("end time", &|it| it.mean_end_time().unwrap(), 1.5),
    ];
    assert_covers(&net, Simulation::new().until(1000).replications(100), &figures);
    assert_eq!(Simulation::new().until(1).run(&net).unwrap().end_tokens(ours), None);
}

#[test]
fn only_an_overloaded_queue_grows() {
    for (seed, runs) in (0..12).zip([1, 3, 10].into_iter().cycle()) {
        let run = |arrival, until: u32| {
            Simulation::new()
                .until(until)
                .seed(seed)
                .replications(runs)
                .run(&queue(arrival))
                .unwrap()
        };
        let (overloaded, place) = (run(0.8, 5000), queue(1.0).find_place("queue").unwrap());
        assert_eq!(
            (overloaded.growing(), overloaded.mean_tokens(place).margin()),
            (&[place][..], None)
        );
        assert!([100, 1000].iter().all(|&until| run(1.1, until).growing().is_empty()));
        let busy = run(1.1, 10_000);
        assert!(busy.growing().is_empty() && busy.warnings().is_empty(), "{:?}", busy.warnings());
    }
}

#[test]
fn what_only_drifts_gets_a_warning() {
    let stock = net_of(
        r#"(name: "stock", tokens: 1000000), (name: "made")"#,
        r#"(name: "t", random: Exponential(mean: 1), servers: 1, inputs: ["stock"], outputs: ["made"])"#,
    );
    let batch = net_of(
        r#"(name: "stock", tokens: 1000000), (name: "made")"#,
        r#"(name: "t", random: Exponential(mean: 1), servers: 1, inputs: ["stock"], outputs: ["made"]),
           (name: "ship", random: Exponential(mean: 2), servers: 1, inputs: ["made"])"#,
    );
    let both = "\"stock\", \"made\"";
    for (net, name) in [(queue(1.0), "\"queue\""), (stock, both), (batch, both)] {
        let report = Simulation::new().until(10_000).run(&net).unwrap();
        assert!(report.growing().is_empty());
        assert!(report.warnings()[0].contains(&format!("{name} have not settled")));
    }
}

#[test]
fn a_transition_too_rare_to_measure_is_named_and_covered() {
    let net = net_of(
        "",
        r#"(name: "tick", random: Exponential(mean: 1)), (name: "quake", random: Exponential(mean: 3000))"#,
    );
    let quake = net.find_transition("quake").unwrap();
    let report = Simulation::new().until(200).run(&net).unwrap();
    assert_eq!(report.seldom_fired(), [quake]);
    assert!(report.warnings().iter().any(|it| it.starts_with("\"quake\" fired too seldom")));
    assert_covers(
        &net,
        Simulation::new().until(200),
        &[("throughput", &|it| it.throughput(quake), 1.0 / 3000.0)],
    );
}

#[test]
fn a_run_of_too_few_cycles_says_so() {
    let net = net_of("", r#"(name: "t", random: Uniform(min: 99, max: 101))"#);
    let run = |until: u32| Simulation::new().until(until).run(&net).unwrap();
    assert!(
        run(90).mean_cycle_time().is_none() && run(90).warnings()[0].contains("no whole cycle")
    );
    assert!(run(400).mean_cycle_time().is_some() && run(400).warnings()[0].contains("too few"));
    assert!(run(2000).warnings().is_empty());
}
