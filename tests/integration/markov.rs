//! The Markov chain against formulas, and against the engine.

use std::ops::ControlFlow::{Break, Continue};

use rand::RngExt;
use taktnet::analysis::{Markov, markov};
use taktnet::engine::{Estimate, Simulation};
use taktnet::net::{Distribution, Net, Place, Transition};
use taktnet::{ErrorKind, Result};

use crate::support::{Random, for_each_seed, net_of};

fn solve(net: &Net) -> Result<Markov> {
    Ok(markov(net, 100_000, |_| Continue(()))?.unwrap())
}

/// A race with one server, or with a negative rate an immediate transition of that weight.
fn step(name: &str, rate: f64, inputs: &str, outputs: &str) -> String {
    let list = |names: &str| format!("{:?}", names.split_whitespace().collect::<Vec<_>>());
    let timing = match rate > 0.0 {
        true => format!("random: Exponential(rate: {rate:?}), race: true, servers: 1"),
        false => format!("weight: {:?}", -rate),
    };
    format!(r#"(name: "{name}", {timing}, inputs: {}, outputs: {}),"#, list(inputs), list(outputs))
}

/// The first of the places holds the tokens.
fn net(places: &str, tokens: u64, steps: &[String]) -> Net {
    let place =
        |(at, name)| format!(r#"(name: "{name}", tokens: {}),"#, if at == 0 { tokens } else { 0 });
    net_of(&places.split(' ').enumerate().map(place).collect::<String>(), &steps.concat())
}

#[track_caller]
fn assert_close(found: f64, truth: f64) {
    assert!((found - truth).abs() <= 1e-8 * truth, "{found}, not {truth}");
}

#[test]
fn a_closed_line_of_queues_has_its_product_form_however_stiff() {
    for (jobs, rates) in
        [(3, [1.0, 2.0, 3.0, 4.0]), (25, [1.0, 1.1, 1.2, 1.3]), (25, [1e-6, 1e9, 1.1e-6, 1.0])]
    {
        let names = ["a", "b", "c", "d"];
        let steps =
            [0, 1, 2, 3].map(|at| step(names[at], rates[at], names[at], names[(at + 1) % 4]));
        let net = net("a b c d", jobs as u64, &steps);
        // Buzen's convolution.
        let mut sums = vec![0.0; jobs + 1];
        sums[0] = 1.0;
        rates.iter().for_each(|rate| (1..=jobs).for_each(|n| sums[n] += sums[n - 1] / rate));
        let found = solve(&net).unwrap();
        assert_eq!(found.tangible_markings(), (jobs + 1) * (jobs + 2) * (jobs + 3) / 6);
        assert!(found.residual() < 1e-9);
        net.transitions()
            .for_each(|(id, _)| assert_close(found.throughput(id), sums[jobs - 1] / sums[jobs]));
        for ((id, _), rate) in net.places().zip(rates) {
            let at_least = |n: usize| sums[jobs - n] / sums[jobs] / rate.powi(n as i32);
            assert_close(found.mean_tokens(id), (1..=jobs).map(at_least).sum());
        }
    }
}

#[test]
fn the_manuals_machine_makes_what_it_says() {
    let manual = include_str!("../../docs/nets.md");
    let net = crate::net_files::net(manual.split("```").nth(1).unwrap().trim_start_matches("ron"));
    let made = solve(&net).unwrap().throughput(net.find_transition("work").unwrap());
    assert_close(made, 200.0 / 230.0 / 4.0);
    assert!(manual.contains(&format!("{made:.6} parts a minute")));
}

#[test]
fn a_loop_of_immediate_transitions_is_left_in_the_end() {
    let steps = [
        step("start", 2.0, "rest", "try"),
        step("retry", -1e12, "try", "wait"),
        step("again", -1.0, "wait", "try"),
        step("win", -1.0, "try", "rest"),
    ];
    let net = net("rest try wait", 1, &steps);
    let found = solve(&net).unwrap();
    assert_eq!((found.tangible_markings(), found.vanishing_markings()), (1, 2));
    net.transitions()
        .zip([2.0, 2e12, 2e12, 2.0])
        .for_each(|((id, _), rate)| assert_close(found.throughput(id), rate));
}

#[test]
fn several_endings_count_by_their_chances() {
    let steps = [
        step("quit", -1.0, "start", ""),
        step("begin", -3.0, "start", "a"),
        step("on", 2.0, "a", "b"),
        step("fail", 1.0, "b", ""),
        step("slow", 1.0, "b", "c"),
        step("fast", 2.0, "b", "d"),
        step("tick", 1.0, "c", "c"),
        step("tock", 5.0, "d", "d"),
    ];
    let net = net("start a b c d", 1, &steps);
    let found = solve(&net).unwrap();
    assert_eq!(found.closed_classes(), 3);
    assert_close(found.deadlock_chance(), 0.25 + 0.75 / 4.0);
    assert_close(found.mean_end_time().unwrap(), (0.75 / 4.0) * (0.5 + 0.25) / (0.25 + 0.75 / 4.0));
    assert_close(found.throughput(net.find_transition("tock").unwrap()), 0.75 / 2.0 * 5.0);
    assert_close(found.mean_tokens(net.find_place("c").unwrap()), 0.75 / 4.0);
}

#[test]
fn a_rare_failure_has_its_mean_time() {
    let steps = [
        step("fail", 1e-9, "two", "one"),
        step("mend", 1e3, "one", "two"),
        step("die", 1e-9, "one", ""),
    ];
    let found = solve(&net("two one", 1, &steps)).unwrap();
    assert_eq!(found.deadlock_chance(), 1.0);
    assert_close(found.mean_end_time().unwrap(), (1e3 + 2e-9) / 1e-18);
    assert_eq!(solve(&net("p", 1, &[])).unwrap().mean_end_time(), Some(0.0));
}

#[test]
fn what_is_no_finite_chain_is_refused_by_name() {
    let refusal = |place: &str, timing: &str| {
        let transition = format!(r#"(name: "t", {timing} inputs: ["p"], outputs: [("p", 2)])"#);
        solve(&net_of(&format!(r#"(name: "p", tokens: 1, {place})"#), &transition)).unwrap_err()
    };
    let race = "random: Exponential(mean: 1), race: true,";
    assert!(refusal("", "delay: 1, race: true,").message().contains(r#""t" is not exponential"#));
    assert!(refusal("", "random: Exponential(mean: 1),").to_string().contains("race: true"));
    assert!(refusal("delay: 1", race).message().contains(r#""p" has a delay"#));
    let unbounded = refusal("", race);
    assert!(unbounded.kind() == ErrorKind::Limit && unbounded.help().unwrap().contains(r#""p""#));
    let trap = [step("in", 1.0, "p", "q"), step("spin", -1.0, "q", "q")];
    assert!(
        solve(&net("p q", 1, &trap)).unwrap_err().message().contains(r#""spin" firing in no time"#)
    );
    let long = net("p", 1_000_000_000, &[step("drain", 1.0, "p", "")]);
    assert!(markov(&long, usize::MAX, |_| Break(())).unwrap().is_none());
}

#[test]
fn an_open_queue_has_no_end_unless_an_immediate_transition_bounds_it() {
    let queue = vec![
        step("arrive", 1.0, "", "queue"),
        step("begin", -1.0, "queue idle", "busy"),
        step("end", 2.0, "busy", "idle"),
    ];
    let refusal = solve(&net("idle busy queue", 1, &queue)).unwrap_err();
    assert!(refusal.message().contains(r#"no end: "queue" can gain"#), "{refusal}");
    let balk = step("balk", -1.0, "queue queue queue", "queue queue");
    let net = net("idle busy queue", 1, &[queue, vec![balk]].concat());
    // Room for three, at half load: 8, 4, 2 and 1 parts in 15.
    assert_close(solve(&net).unwrap().mean_tokens(net.find_place("idle").unwrap()), 8.0 / 15.0);
}

#[test]
fn a_quick_end_keeps_its_time_beside_a_slow_way_on() {
    let steps = [
        step("die", 1e6, "start", ""),
        step("go", 1e6, "start", "a"),
        step("crawl", 1e-11, "a", "b"),
        step("spin", 1.0, "b", "b"),
    ];
    assert_close(solve(&net("start a b", 1, &steps)).unwrap().mean_end_time().unwrap(), 5e-7);
}

#[test]
fn a_time_too_long_for_a_float_is_refused() {
    let steps = [step("spread", 3.0, "ill well", "ill ill"), step("heal", 1.0, "ill", "well")];
    let epidemic = |people: i32| {
        let places = format!(r#"(name: "ill", tokens: 1), (name: "well", tokens: {})"#, people - 1);
        solve(&net_of(&places, &steps.concat()))
    };
    assert_close(epidemic(200).unwrap().mean_end_time().unwrap(), (3f64.powi(200) - 1.0) / 2.0);
    assert!(epidemic(1000).unwrap_err().message().contains("too small to compute with"));
}

/// Tokens move round a ring of races and across it by any means. Sometimes there are so many
/// transitions that the ring's places are crowded.
fn any_stochastic_net(random: &mut Random) -> Net {
    let mut net = Net::builder();
    let count = random.random_range(2..4);
    let places: Vec<_> =
        (0..count).map(|at| net.place(Place::new(format!("p{at}")).with_tokens(2))).collect();
    let tools = net.place(Place::new("tools").with_tokens(2));
    let lent = net.place(Place::new("lent"));
    let most = if random.random() { 70 } else { 8 };
    for number in 0..count + 2 + random.random_range(0..most) {
        let rate = Distribution::ExponentialRate { rate: random.random_range(0.5..2.0) };
        let mut transition = Transition::new(format!("t{number}")).with_delay(rate).with_race(true);
        if number < count + 2 {
            let ring = (0..count).map(|at| (places[at], places[(at + 1) % count]));
            let (from, to) = ring.chain([(tools, lent), (lent, tools)]).nth(number).unwrap();
            let id = net.transition(transition);
            net.input(from, id, 1).output(id, to, 1);
            continue;
        }
        let [mut from, mut to] = [(); 2].map(|()| random.random_range(0..count));
        let mut weight = random.random_range(1..3);
        if from != to && random.random_bool(0.3) {
            // Immediate transitions lead only upwards, so they cannot go on for ever.
            (from, to, weight) = (from.min(to), from.max(to), weight + 1);
            transition =
                Transition::new(transition.name()).with_priority(random.random_range(0..2));
            if random.random_bool(0.8) {
                transition = transition.with_weight(random.random_range(0.5..2.0));
            }
        } else if random.random() {
            transition = transition.with_servers(random.random_range(1..3));
        }
        let id = net.transition(transition);
        net.input(places[from], id, weight).output(id, places[to], weight);
        match random.random_range(0..5) {
            0 => net.input(tools, id, 1).output(id, tools, 1),
            1 => net.inhibitor(lent, id, 2),
            _ => &mut net,
        };
    }
    net.build().unwrap()
}

#[test]
fn the_engine_and_the_chain_agree() {
    for_each_seed(40, |random| {
        let net = any_stochastic_net(random);
        let exact = solve(&net).unwrap();
        let firings: f64 = net.transitions().map(|(id, _)| exact.throughput(id)).sum();
        let played = Simulation::new().until((6000.0 / firings) as u32).run(&net).unwrap();
        let check = |found: Estimate, truth: f64, name: &str| {
            let is_near = (found.mean() - truth).abs() <= 3.5 * found.margin().unwrap() + 1e-3;
            assert!(is_near, "{name}: {found:?}, not {truth}");
        };
        for (id, transition) in net.transitions() {
            check(played.throughput(id), exact.throughput(id), transition.name());
            check(played.utilisation(id), exact.utilisation(id), transition.name());
        }
        net.places()
            .for_each(|(id, it)| check(played.mean_tokens(id), exact.mean_tokens(id), it.name()));
    });
}
