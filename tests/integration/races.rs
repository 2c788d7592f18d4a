//! Races against formulas. `engine.rs` holds them to the naive semantics, and `markov.rs` to the chain.

use taktnet::engine::{Estimate, Outcome, Report, Simulation, Stop};
use taktnet::net::Net;

use crate::support::net_of;

#[track_caller]
fn assert_near(found: Estimate, truth: f64) {
    let margin = found.margin().unwrap();
    assert!(
        (found.mean() - truth).abs() <= 2.0 * margin && margin < 0.05 * truth,
        "{found:?}, not {truth}"
    );
}

fn throughput(net: &Net, report: &Report, name: &str) -> Estimate {
    report.throughput(net.find_transition(name).unwrap())
}

/// One job that is done or late, with these fields added to both, and then starts again.
fn job(done: &str, late: &str) -> Net {
    let arcs = r#"inputs: ["job"], outputs: ["idle"]"#;
    net_of(
        r#"(name: "job", tokens: 1), (name: "idle")"#,
        &format!(
            r#"(name: "done", {done}, {arcs}), (name: "late", {late}, {arcs}),
               (name: "next", inputs: ["idle"], outputs: ["job"])"#
        ),
    )
}

#[test]
fn a_fixed_race_is_a_time_out() {
    let net = job(
        "random: Exponential(mean: 3), race: true, servers: 1",
        "delay: 4, race: true, servers: 1",
    );
    let report = Simulation::new().until(20_000).run(&net).unwrap();
    let late = (-4.0f64 / 3.0).exp();
    assert_near(throughput(&net, &report, "late"), late / (3.0 * (1.0 - late)));
    assert_near(throughput(&net, &report, "done"), 1.0 / 3.0);
    // Both always have a timer running.
    for name in ["done", "late"] {
        assert_eq!(report.utilisation(net.find_transition(name).unwrap()).mean(), 1.0);
    }
    assert!(report.warnings().is_empty());
}

#[test]
fn the_sooner_of_two_even_draws_wins() {
    let net = job(
        "random: Uniform(min: 0, max: 1), race: true",
        "random: Uniform(min: 0, max: 2), race: true",
    );
    let report = Simulation::new().until(3_000).run(&net).unwrap();
    // A round takes 5/12 on average, and the longer draw wins one in four.
    assert_near(throughput(&net, &report, "late"), 0.25 * 12.0 / 5.0);
}

#[test]
fn rates_far_above_one_a_tick_keep_their_precision() {
    let race = |rate| format!("random: Exponential(rate: {rate}), race: true");
    let net = job(&race("3e7"), &race("1e7"));
    let report =
        Simulation::new().until("0.001".parse::<taktnet::Time>().unwrap()).run(&net).unwrap();
    assert_near(throughput(&net, &report, "done"), 3e7);
    assert_near(throughput(&net, &report, "late"), 1e7);

    let net = net_of("", r#"(name: "t", random: Exponential(rate: 3e6))"#);
    let report =
        Simulation::new().until("0.01".parse::<taktnet::Time>().unwrap()).run(&net).unwrap();
    assert_near(throughput(&net, &report, "t"), 3e6);
}

#[test]
fn the_slowest_rate_keeps_its_mean() {
    let net = net_of("", r#"(name: "t", random: Exponential(rate: 1e-12), race: true)"#);
    let until: taktnet::Time = taktnet::limits::TIME * 2000;
    assert_near(throughput(&net, &Simulation::new().until(until).run(&net).unwrap(), "t"), 1e-12);
}

#[test]
fn a_run_too_quick_for_the_clock_ends_and_says_so() {
    let net = net_of("", r#"(name: "t", random: Exponential(rate: 2e12), race: true)"#);
    let report = Simulation::new().replications(1).run(&net).unwrap();
    assert!((throughput(&net, &report, "t").mean() / 2e12 - 1.0).abs() < 0.01);
    assert!(report.warnings().iter().any(|it| it.contains("smaller unit of time")));
}

#[test]
fn a_trillion_tokens_race_at_once_only_if_they_need_no_timers() {
    let run = |delay: &str| {
        let net = net_of(
            r#"(name: "p", tokens: 1000000000000)"#,
            &format!(r#"(name: "t", {delay}, race: true, inputs: ["p"], outputs: ["p"])"#),
        );
        (Simulation::new().until(10).run(&net).unwrap(), net)
    };
    let (report, net) = run("random: Exponential(rate: 1e-9)");
    assert_near(throughput(&net, &report, "t"), 1000.0);
    assert!(matches!(run("delay: 1").0.outcome(), Outcome::Limit { stop: Stop::PendingLimit, .. }));
}

#[test]
fn many_timers_that_run_out_together_are_no_stalled_clock() {
    let net = net_of(
        r#"(name: "p", tokens: 30000)"#,
        r#"(name: "t", delay: 1, race: true, inputs: ["p"], outputs: ["p"])"#,
    );
    assert_eq!(Simulation::new().until(2).run(&net).unwrap().firings(), 30_000);
}

#[test]
fn a_race_does_not_rescue_a_token_that_never_rests() {
    let spin = |name| format!(r#"(name: "{name}", weight: 1, inputs: ["p"], outputs: ["p"]),"#);
    let race = r#"(name: "leave", random: Exponential(mean: 1), race: true, inputs: ["p"])"#;
    let net = net_of(r#"(name: "p", tokens: 1)"#, &(spin("a") + &spin("b") + race));
    assert!(Simulation::new().run(&net).unwrap_err().message().contains("cannot advance"));

    let flood =
        r#"(name: "source", outputs: ["p"]), (name: "t", delay: 1, race: true, inputs: ["p"])"#;
    let error = Simulation::new().run(&net_of(r#"(name: "p")"#, flood)).unwrap_err();
    assert!(error.message().contains(r#""source" keeps firing"#));
}

#[test]
fn starving_by_the_order_in_the_file_alone_gets_a_warning() {
    let warnings = |done, late| {
        Simulation::new().until(1000).run(&job(done, late)).unwrap().warnings().join("\n")
    };
    for done in ["delay: 3", "random: Exponential(mean: 3)", "delay: 3, weight: 1"] {
        let warned = warnings(done, "delay: 4");
        assert!(
            ["starves \"late\"", "\"done\"", "race", "weight"].iter().all(|it| warned.contains(it))
        );
        assert_eq!(warned.lines().count(), 1);
    }
    for done in ["delay: 5", "delay: 4, race: true"] {
        assert!(warnings(done, "delay: 4, race: true").contains("starves \"late\""), "{done}");
    }
    assert_eq!(warnings("delay: 3, priority: 1", "delay: 4"), "");
    assert_eq!(warnings("delay: 3, race: true", "delay: 4, race: true"), "");
    assert_eq!(warnings("delay: 3, weight: 1", "delay: 4, weight: 1"), "");
    assert_eq!(warnings("delay: 3", r#"delay: 4, inhibitors: ["job"]"#), "");
    // An immediate transition is named only in place of being called rare.
    let coin = |toss: &str| {
        let side = |name| format!(r#"(name: "{name}", inputs: ["coin"]),"#);
        let transitions = format!(
            r#"{}{}(name: "toss", {toss}, outputs: ["coin"])"#,
            side("heads"),
            side("tails")
        );
        let net = net_of(r#"(name: "coin")"#, &transitions);
        Simulation::new().until(1000).run(&net).unwrap().warnings().to_vec()
    };
    assert!(coin("delay: 1").is_empty());
    assert!(
        matches!(&coin("random: Exponential(mean: 1)")[..], [only] if only.contains("starves \"tails\""))
    );
}
