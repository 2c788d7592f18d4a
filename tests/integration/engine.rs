//! The event engine against the semantics written out naively, and how its runs end.

use rand::RngExt;
use taktnet::Time;
use taktnet::analysis::cycle_ratio;
use taktnet::engine::{Outcome, Report, Simulation, Simulator, Stop};
use taktnet::format::ReadOptions;
use taktnet::net::{Delay, Net, Place, PlaceId, Transition, TransitionId};

use crate::support::{Random, for_each_seed, net_of};

fn any_delay(random: &mut Random) -> Delay {
    match random.random_range(0..5) {
        0 => (0..random.random_range(1..4))
            .map(|_| random.random_range(0..6).into())
            .collect::<Vec<Time>>()
            .into(),
        _ => random.random_range(0..6).into(),
    }
}

pub(crate) fn any_transition(random: &mut Random, number: usize) -> Transition {
    let delay = any_delay(random);
    let limited = matches!(delay, Delay::Fixed(_)) && random.random_bool(0.3);
    let transition = Transition::new(format!("t{number}")).with_delay(delay);
    if limited { transition.with_servers(random.random_range(1..3)) } else { transition }
}

pub(crate) fn any_place(random: &mut Random, number: usize) -> Place {
    let delay = if random.random_bool(0.3) { random.random_range(1..4) } else { 0 };
    Place::new(format!("p{number}")).with_tokens(random.random_range(0..4)).with_delay(delay)
}

/// Sometimes it has many transitions on few places, which takes the engine's path for crowds.
/// In half of the nets, some or all transitions are races.
fn any_net(random: &mut Random) -> Net {
    let mut net = Net::builder();
    let places: Vec<_> =
        (0..random.random_range(1..7)).map(|k| net.place(any_place(random, k))).collect();
    let most = if random.random_bool(0.4) { 90 } else { 7 };
    let racing = [0.0, 0.0, 0.5, 1.0][random.random_range(0..4)];
    for number in 0..random.random_range(1..most) {
        let transition = any_transition(random, number).with_race(random.random_bool(racing));
        let id = net.transition(transition.with_priority(random.random_range(-1..2)));
        let arc = |random: &mut Random| {
            (places[random.random_range(0..places.len())], random.random_range(1..3))
        };
        for _ in 0..random.random_range(1..3) {
            let ((from, weight), (to, _)) = (arc(random), arc(random));
            net.input(from, id, weight).output(
                id,
                to,
                weight + u64::from(random.random_bool(0.05)),
            );
        }
        if random.random_bool(0.2) {
            let own = net.place(any_place(random, 10 + number));
            net.input(own, id, 1).output(id, own, 1);
        }
        if random.random_bool(0.2) {
            let (place, weight) = arc(random);
            net.inhibitor(place, id, weight + 1);
        }
    }
    net.build().unwrap()
}

/// The first firings as (transition, start, finish), by scanning everything at every step.
fn naive_trace(net: &Net, length: usize) -> Vec<(usize, Time, Time)> {
    let mut trace: Vec<(usize, Time, Time)> = Vec::new();
    let mut usable: Vec<u64> = net.places().map(|(_, place)| place.tokens()).collect();
    let mut coming: Vec<(Time, PlaceId, u64)> = Vec::new();
    // When each race's timers run out, oldest first.
    let mut timers: Vec<Vec<Time>> = vec![Vec::new(); net.transitions().len()];
    let mut now = Time::ZERO;
    while trace.len() < length {
        coming
            .extract_if(.., |token| token.0 <= now)
            .for_each(|(_, place, n)| usable[place.index()] += n);
        let own = |id: TransitionId| trace.iter().filter(move |firing| firing.0 == id.index());
        let next_delay = |id| match net.transition(id).delay() {
            Delay::List(list) => list[own(id).count() % list.len()],
            Delay::Fixed(delay) => *delay,
            _ => unreachable!(),
        };
        // How many more firings, or how many timers, the marking and the servers allow.
        let degree = |id| {
            let is_list = matches!(net.transition(id).delay(), Delay::List(_));
            let servers =
                net.transition(id).servers().unwrap_or(if is_list { 1 } else { u64::MAX });
            let free = servers - own(id).filter(|firing| firing.2 > now).count() as u64;
            let inputs = net.inputs(id).map(|(place, weight)| usable[place.index()] / weight);
            let is_free = net.inhibitors(id).all(|(place, weight)| usable[place.index()] < weight);
            inputs.fold(if is_free { free } else { 0 }, u64::min)
        };
        for (id, _) in net.transitions().filter(|(_, transition)| transition.is_race()) {
            timers[id.index()].resize(degree(id) as usize, now + next_delay(id));
        }
        let ripe = |id: TransitionId| timers[id.index()].iter().position(|&due| due == now);
        let enabled = net.transitions().filter(|&(id, transition)| {
            if transition.is_race() { ripe(id).is_some() } else { degree(id) > 0 }
        });
        if let Some((id, transition)) = enabled.min_by_key(|(_, transition)| -transition.priority())
        {
            let finish = if transition.is_race() { now } else { now + next_delay(id) };
            ripe(id).map(|at| timers[id.index()].remove(at));
            net.inputs(id).for_each(|(place, weight)| usable[place.index()] -= weight);
            coming.extend(
                net.outputs(id).map(|(place, n)| (finish + net.place(place).delay(), place, n)),
            );
            trace.push((id.index(), now, finish));
        } else {
            let events =
                coming.iter().map(|token| token.0).chain(trace.iter().map(|firing| firing.2));
            let events = events.chain(timers.iter().flatten().copied());
            let Some(next) = events.filter(|&time| time > now).min() else { break };
            now = next;
        }
    }
    trace
}

#[test]
fn the_engine_fires_exactly_as_the_semantics_say() {
    for_each_seed(1200, |random| {
        let net = any_net(random);
        let mut simulator = Simulator::new(&net);
        let played = std::iter::from_fn(|| simulator.step()).take(120);
        let played: Vec<_> = played.map(|f| (f.transition.index(), f.start, f.finish)).collect();
        assert_eq!(played, naive_trace(&net, 120));
    });
}

#[test]
fn every_verdict_holds_when_the_run_is_carried_on() {
    for_each_seed(800, |random| {
        let net = any_net(random);
        let mut simulator = Simulator::new(&net);
        let Ok(report) = Simulation::new().max_firings(30_000).run(&net) else {
            let mut starts = std::iter::from_fn(|| simulator.step()).map(|firing| firing.start);
            return assert_eq!(starts.nth(60_000).unwrap(), starts.nth(60_000).unwrap());
        };
        if matches!(report.outcome(), Outcome::Limit { .. }) {
            return;
        }
        let tick = Time::from_ticks(1);
        simulator.run(report.end_time() + tick, |_| {}).unwrap();
        match report.outcome() {
            Outcome::Steady { run_in: Some(run_in), period: Some(period), .. } => {
                assert_eq!(
                    (*run_in + *period, simulator.firings()),
                    (report.end_time(), report.firings())
                );
                let later = Simulation::new()
                    .warm_up(*run_in + tick)
                    .until(*run_in + tick + *period * 3)
                    .run(&net)
                    .unwrap();
                let close = |a: f64, b: f64| (a - b).abs() < 1e-9;
                assert!(net.transitions().all(|(id, _)| close(
                    later.throughput(id).mean(),
                    report.throughput(id).mean()
                )));
                assert!(net.places().all(|(id, _)| close(
                    later.mean_tokens(id).mean(),
                    report.mean_tokens(id).mean()
                )));
                assert!(net.transitions().all(|(id, _)| close(
                    later.utilisation(id).mean(),
                    report.utilisation(id).mean()
                )));
                assert!(net.places().all(|(id, _)| later.max_tokens(id) == report.max_tokens(id)));
            }
            Outcome::Unbounded { growing, .. } => {
                let before: Vec<u64> =
                    growing.iter().map(|&place| simulator.tokens(place)).collect();
                simulator.run(report.end_time() * 4, |_| {}).unwrap();
                assert!(
                    growing
                        .iter()
                        .zip(before)
                        .all(|(&place, before)| simulator.tokens(place) > before)
                );
            }
            Outcome::Deadlock { .. } => assert_eq!(simulator.step(), None),
            _ => {}
        }
    });
}

#[test]
fn simulation_and_analysis_agree_on_marked_graphs() {
    for_each_seed(600, |random| {
        let mut net = Net::builder();
        let nodes: Vec<_> = (0..random.random_range(1..7))
            .map(|k| net.transition(any_transition(random, k).with_race(random.random_bool(0.2))))
            .collect();
        for number in 0..random.random_range(1..12) {
            let place = net.place(any_place(random, number));
            let [from, to] = [(); 2].map(|()| nodes[random.random_range(0..nodes.len())]);
            net.output(from, place, 1).input(place, to, 1);
        }
        let net = net.build().unwrap();
        let analysis = cycle_ratio(&net).unwrap();
        let Ok(played) = Simulation::new().run(&net) else {
            return assert!(
                net.transitions().any(|(id, _)| analysis.pace(id) == Some(Time::ZERO.into()))
            );
        };
        assert_eq!(played.cycle_time(), analysis.cycle_time());
        // Cut short, the run falls back on algebra, which must name the same places.
        let cut_short = Simulation::new().max_firings(1).run(&net).unwrap();
        if matches!(played.outcome(), Outcome::Unbounded { .. }) {
            assert_eq!(cut_short.outcome(), played.outcome());
        }
    });
}

fn run(places: &str, transitions: &str) -> taktnet::Result<Report> {
    Simulation::new().max_firings(300_000).run(&net_of(places, transitions))
}

#[test]
fn averages_of_a_small_net_are_what_a_person_works_out() {
    // Two tokens: each is cut for 3, rides the belt for 1, and is packed for 2 by a single server.
    let net = net_of(
        r#"(name: "idle", tokens: 2), (name: "belt", delay: 1)"#,
        r#"(name: "cut", delay: 3, inputs: ["idle"], outputs: ["belt"]),
           (name: "pack", delay: 2, servers: 1, inputs: ["belt"], outputs: ["idle"])"#,
    );
    let report = Simulation::new().run(&net).unwrap();
    let ([cut, pack], belt) = (
        ["cut", "pack"].map(|name| net.find_transition(name).unwrap()),
        net.find_place("belt").unwrap(),
    );
    assert_eq!(report.cycle_time().unwrap().to_string(), "3");
    assert_eq!([cut, pack].map(|id| report.utilisation(id).mean()), [1.0, 4.0 / 6.0]);
    assert_eq!((report.mean_tokens(belt).mean(), report.max_tokens(belt)), (2.0 / 6.0, 2));
}

#[test]
fn a_deadlock_names_what_each_transition_lacks() {
    let report =
        run(r#"(name: "p", tokens: 5)"#, r#"(name: "t", delay: 4, inputs: [("p", 2)])"#).unwrap();
    let Outcome::Deadlock { stuck, .. } = report.outcome() else {
        panic!("{:?}", report.outcome())
    };
    assert_eq!((report.end_time(), stuck[0].tokens, stuck[0].weight), (4.into(), 1, 2));
}

#[test]
fn only_a_clock_that_really_cannot_advance_is_refused() {
    let places = r#"(name: "p", tokens: 1), (name: "count")"#;
    let spin = r#"(name: "spin", inputs: ["p"], outputs: ["p", "count"])"#;
    assert!(run(places, spin).unwrap_err().message().contains(r#""spin" keeps firing"#));
    let stopper = r#"(name: "stop", priority: 1, inputs: ["p", ("count", 100000)])"#;
    assert!(matches!(
        run(places, &format!("{spin}, {stopper}")).unwrap().outcome(),
        Outcome::Deadlock { .. }
    ));

    let choice = |delay| {
        format!(
            r#"(name: "a", weight: 30000, inputs: ["p"], outputs: ["p"]),
        (name: "b", weight: 1, delay: {delay}, inputs: ["p"], outputs: ["p"])"#
        )
    };
    assert!(run(places, &choice(0)).unwrap_err().message().contains("cannot advance"));
    assert!(Simulation::new().until(5).run(&net_of(places, &choice(1))).is_ok());
}

#[test]
fn a_default_delay_is_advised_only_where_it_would_help() {
    let advice = |delay: &str, options: ReadOptions| {
        let file =
            format!(r#"Net(transitions: [(name: "source"{delay}), (name: "other", delay: 1)])"#);
        let net = crate::net_files::read_with(file, &options).0;
        Simulation::new().run(&net).unwrap_err().help().unwrap().contains("default_delay")
    };
    assert!(advice("", ReadOptions::default()));
    assert!(!advice(", delay: 0", ReadOptions::default()));
    assert!(!advice(", delay: 0", ReadOptions::default().default_delay(1)));
    assert!(!advice("", ReadOptions::default().default_delay(0)));
}

#[test]
fn a_run_ends_at_its_firing_limit() {
    let report = run(
        r#"(name: "p", tokens: 1000000)"#,
        r#"(name: "t", delay: 1, servers: 1, inputs: ["p"])"#,
    )
    .unwrap();
    assert!(matches!(report.outcome(), Outcome::Limit { stop: Stop::FiringLimit, .. }));
    assert_eq!(report.firings(), 300_000);
}

#[test]
fn the_clock_runs_past_64_bits() {
    let net = net_of(
        "",
        r#"(name: "slow", delay: 999999999999.999999), (name: "other", delay: 700000000000)"#,
    );
    let mut simulator = Simulator::new(&net);
    let slow = std::iter::from_fn(|| simulator.step())
        .find(|f| f.transition.index() == 0 && f.number == 1000);
    assert_eq!(slow.unwrap().start.to_string(), "999999999999999.999");
}
