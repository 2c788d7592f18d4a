//! Random nets against queueing formulas.

use taktnet::engine::Simulation;

use crate::support::net_of;

#[test]
fn every_distribution_meets_the_pollaczek_khinchine_formula() {
    // Each with its mean and variance. A standard normal cut at 0 has the mean 1/√(2π).
    let cut_mean = 0.398_942_28;
    let services = [
        ("Exponential(mean: 1)", 1.0, 1.0),
        ("Uniform(min: 0.5, max: 1.5)", 1.0, 1.0 / 12.0),
        ("Triangular(min: 0, mode: 0.5, max: 2.5)", 1.0, 5.25 / 18.0),
        ("Normal(mean: 1, sd: 0.2)", 1.0, 0.04),
        ("Normal(mean: 0, sd: 1)", cut_mean, 0.5 - cut_mean * cut_mean),
        ("LogNormal(mean: 1, sd: 0.7)", 1.0, 0.49),
    ];
    for (service, mean, variance) in services {
        let transitions = format!(
            r#"(name: "arrive", random: Exponential(mean: 2), outputs: ["queue"]),
               (name: "serve", random: {service}, servers: 1, inputs: ["queue"])"#
        );
        let net = net_of(r#"(name: "queue")"#, &transitions);
        let report = Simulation::new().until(20_000).replications(40).run(&net).unwrap();
        let load: f64 = mean / 2.0;
        let waiting = (variance / 4.0 + load * load) / (2.0 * (1.0 - load));
        let queue = report.mean_tokens(net.find_place("queue").unwrap());
        let margin = queue.margin().unwrap();
        assert!(
            (queue.mean() - waiting).abs() < 2.0 * margin && margin < 0.05 * waiting,
            "{service}: {queue:?}"
        );
        assert!(
            (report.utilisation(net.find_transition("serve").unwrap()).mean() - load).abs() < 0.005,
            "{service}"
        );
    }
}

#[test]
fn intervals_hold_the_truth_about_19_times_in_20() {
    let net = net_of("", r#"(name: "t", random: Exponential(mean: 4))"#);
    let id = net.find_transition("t").unwrap();
    let holds = |&seed: &u64| {
        let rate = Simulation::new()
            .until(1000)
            .replications(5)
            .seed(seed)
            .run(&net)
            .unwrap()
            .throughput(id);
        (rate.mean() - 0.25).abs() <= rate.margin().unwrap()
    };
    assert!((368..=392).contains(&(0..400).filter(holds).count()));
}

#[test]
fn choices_follow_their_weights_among_few_or_many() {
    for rivals in [3u32, 40] {
        let rival =
            |k| format!(r#"(name: "t{k}", delay: 1, weight: {k}, inputs: ["p"], outputs: ["p"]),"#);
        let low = r#"(name: "low", priority: -1, weight: 99, inputs: ["p"])"#;
        let net = net_of(
            r#"(name: "p", tokens: 1)"#,
            &((1..=rivals).map(rival).collect::<String>() + low),
        );
        let report = Simulation::new().until(20_000).replications(2).run(&net).unwrap();
        for (id, transition) in net.transitions().take(rivals as usize) {
            let share = transition.weight().unwrap() / f64::from(rivals * (rivals + 1) / 2);
            assert!(
                (report.throughput(id).mean() - share).abs() < 0.02 * share.sqrt(),
                "{}",
                transition.name()
            );
        }
    }
}

#[test]
fn rivals_at_different_gates_still_follow_their_weights() {
    // Odd rivals also need the crowded `key`, which is there for one time unit in two.
    let rival = |k: u32| {
        let arcs = if k % 2 == 1 { r#"["p", "key"]"# } else { r#"["p"]"# };
        let back = if k % 2 == 1 { r#"["key"]"# } else { "[]" };
        format!(r#"(name: "t{k}", weight: {k}, inputs: {arcs}, outputs: {back}),"#)
    };
    let clock = r#"(name: "tick", delay: 1, outputs: ["p"]),
        (name: "hide", delay: 1, priority: 1, inputs: ["key", "turn"], outputs: ["key", "pause"]),
        (name: "rest", delay: 1, inputs: ["pause"], outputs: ["turn"])"#;
    let net = net_of(
        r#"(name: "p"), (name: "key", tokens: 1), (name: "turn", tokens: 1), (name: "pause")"#,
        &((1..=40).map(rival).collect::<String>() + clock),
    );
    let report = Simulation::new().until(40_000).replications(2).run(&net).unwrap();
    for (k, (id, _)) in (1..=40).zip(net.transitions()) {
        let share = f64::from(k) * (0.5 / 820.0 + if k % 2 == 0 { 0.5 / 420.0 } else { 0.0 });
        assert!((report.throughput(id).mean() - share).abs() < 0.016 * share.sqrt(), "t{k}");
    }
}
