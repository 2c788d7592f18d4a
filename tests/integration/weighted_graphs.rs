//! Weighted marked graphs: the analysis against the engine.

use num_integer::Integer;
use rand::RngExt;
use taktnet::analysis::{cycle_ratio, weighted_cycle_ratio};
use taktnet::engine::Simulation;
use taktnet::net::{Delay, Net};
use taktnet::{ErrorKind, Time};

use crate::engine::{any_place, any_transition};
use crate::support::{Random, for_each_seed, net_of};

/// Its weights balance, because they are made from a number of firings for each transition.
fn any_weighted_graph(random: &mut Random) -> Net {
    let mut net = Net::builder();
    let nodes: Vec<_> = (0..random.random_range(1..6))
        .map(|k| (net.transition(any_transition(random, k)), random.random_range(1..5u64)))
        .collect();
    for number in 0..random.random_range(1..9) {
        let place = net.place(any_place(random, number).with_tokens(random.random_range(0..12)));
        let [(from, a), (to, b)] = [(); 2].map(|()| nodes[random.random_range(0..nodes.len())]);
        let moved = a.lcm(&b) * random.random_range(1..3);
        net.output(from, place, moved / a).input(place, to, moved / b);
    }
    net.build().unwrap()
}

#[test]
fn the_cycle_time_and_every_pace_are_the_engines() {
    for_each_seed(1500, |random| {
        let net = any_weighted_graph(random);
        let analysis = weighted_cycle_ratio(&net).unwrap();
        let Ok(played) = Simulation::new().run(&net) else {
            return assert!(
                net.transitions().any(|(id, _)| analysis.pace(id) == Some(Time::ZERO.into()))
            );
        };
        assert_eq!(played.cycle_time(), analysis.cycle_time());
        for (id, _) in net.transitions() {
            let rate = analysis
                .pace(id)
                .map_or(0.0, |pace| analysis.firings_of(id) as f64 / pace.to_f64());
            assert!(
                (played.throughput(id).mean() - rate).abs() < 1e-9 || played.cycle_time().is_none()
            );
        }

        // The circuit's own time and tokens give the cycle time.
        let circuit = analysis.circuit().unwrap();
        let (steps, mut time) = (circuit.steps(), Time::ZERO);
        for (step, next) in steps.iter().zip(steps.iter().cycle().skip(1)) {
            time += match net.transition(step.transition()).delay() {
                Delay::List(times) => times[step.firing() as usize % times.len()],
                Delay::Fixed(time) => *time,
                _ => unreachable!(),
            };
            if let Some(place) = step.place() {
                time += net.place(place).delay();
                assert_eq!(net.producers(place).next().unwrap().0, step.transition());
                assert_eq!(net.consumers(place).next().unwrap().0, next.transition());
            }
        }
        let ratio =
            (circuit.tokens() > 0).then(|| taktnet::Ratio::from(time).divided_by(circuit.tokens()));
        assert_eq!(ratio, analysis.cycle_time());
    });
}

#[test]
fn the_kanban_sample_makes_six_parts_in_62() {
    let net = crate::net_files::net(include_str!("../../nets/kanban.ron"));
    let analysis = weighted_cycle_ratio(&net).unwrap();
    let firings: Vec<_> = net.transitions().map(|(id, _)| analysis.firings_of(id)).collect();
    assert_eq!(
        (analysis.cycle_time().unwrap().to_string(), firings),
        ("62".into(), vec![6, 6, 6, 3])
    );
    assert!(cycle_ratio(&net).unwrap_err().help().unwrap().contains("weighted_cycle_ratio"));
}

#[test]
fn weights_that_do_not_balance_or_make_too_long_a_cycle_are_refused() {
    let refusal = |given: u64, back: u64| {
        let transitions = format!(
            r#"(name: "a", inputs: [("q", {back})], outputs: [("p", {given})]), (name: "b", inputs: ["p"], outputs: ["q"])"#
        );
        weighted_cycle_ratio(&net_of(r#"(name: "p"), (name: "q")"#, &transitions)).unwrap_err()
    };
    assert!(refusal(2, 3).message().contains("do not balance"));
    assert_eq!(refusal(1_000_000_000, 1_000_000_000).kind(), ErrorKind::Limit);
}
