//! The event engine against a bare binary-heap loop and SimPy, and its cost as nets grow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use taktnet::Time;
use taktnet::cell::{Cell, Part};
use taktnet::engine::{Simulation, Simulator};
use taktnet::net::{Delay, Distribution, Net, Place, Transition};

use crate::python::run_peer;
use crate::timing::{quickest, side_by_side};

/// All that a marked graph needs: no weights, servers, priorities, guards or statistics.
fn bare_loop(net: &Net, until: u64) -> u64 {
    let inputs: Vec<Vec<usize>> = net
        .transitions()
        .map(|(id, _)| net.inputs(id).map(|arc| arc.0.index()).collect())
        .collect();
    let outputs: Vec<Vec<usize>> = net
        .transitions()
        .map(|(id, _)| net.outputs(id).map(|arc| arc.0.index()).collect())
        .collect();
    let whole = |time: &Time| time.to_f64() as u64;
    let delays: Vec<Vec<u64>> = (net.transitions())
        .map(|(_, transition)| match transition.delay() {
            Delay::Fixed(time) => vec![whole(time)],
            Delay::List(times) => times.iter().map(whole).collect(),
            _ => unreachable!("the net has no random delay"),
        })
        .collect();
    let mut tokens: Vec<u64> = net.places().map(|(_, place)| place.tokens()).collect();
    let consumers: Vec<usize> = (0..tokens.len())
        .map(|place| inputs.iter().position(|of| of.contains(&place)).unwrap())
        .collect();
    let (mut cursors, mut heap, mut firings) = (vec![0; inputs.len()], BinaryHeap::new(), 0);

    let mut try_start = |at: usize, now: u64, tokens: &mut [u64], heap: &mut BinaryHeap<_>| {
        if inputs[at].iter().all(|&place| tokens[place] > 0) {
            inputs[at].iter().for_each(|&place| tokens[place] -= 1);
            heap.push(Reverse((now + delays[at][cursors[at]], at)));
            cursors[at] = if cursors[at] + 1 == delays[at].len() { 0 } else { cursors[at] + 1 };
            firings += 1;
        }
    };
    (0..inputs.len()).for_each(|at| try_start(at, 0, &mut tokens, &mut heap));
    while let Some(Reverse((now, at))) = heap.pop().filter(|event| event.0.0 < until) {
        for &place in &outputs[at] {
            tokens[place] += 1;
            try_start(consumers[place], now, &mut tokens, &mut heap);
        }
    }
    firings
}

/// A ring with a token in every other place. With `shared`, every firing also needs one of 8 tools.
fn ring(size: usize, shared: bool) -> Net {
    let mut net = Net::builder();
    let places: Vec<_> = (0..size)
        .map(|k| net.place(Place::new(format!("p{k}")).with_tokens(k as u64 % 2)))
        .collect();
    let tools = shared.then(|| net.place(Place::new("tools").with_tokens(8)));
    for k in 0..size {
        let delay = Time::from_ticks(1_000_000 + (k as i128 * 7_654_321) % 9_000_000);
        let id = net.transition(Transition::new(format!("t{k}")).with_delay(delay));
        net.input(places[k], id, 1).output(id, places[(k + 1) % size], 1);
        if let Some(tools) = tools {
            net.input(tools, id, 1).output(id, tools, 1);
        }
    }
    net.build().unwrap()
}

/// That many rivals for one token, which comes back after a while. They race, or are drawn by weight.
fn rivals(size: usize, races: bool) -> Net {
    let mut net = Net::builder();
    let token = net.place(Place::new("token").with_tokens(1).with_delay(1));
    for k in 0..size {
        let (rival, share) = (Transition::new(format!("t{k}")), 1.0 + (k % 7) as f64);
        let id = net.transition(match races {
            true => rival.with_delay(Distribution::ExponentialRate { rate: share }).with_race(true),
            false => rival.with_weight(share),
        });
        net.input(token, id, 1).output(id, token, 1);
    }
    net.build().unwrap()
}

pub(crate) fn run() {
    const UNTIL: u32 = 10_000_000;
    let cell = Cell::builder()
        .parts([Part::new("P1", [100, 10, 10]), Part::new("P2", [10, 10, 100])])
        .build()
        .unwrap();
    let net = cell.net(&cell.given_order()).unwrap();
    let simulation = Simulation::new().until(UNTIL);
    let firings = bare_loop(&net, UNTIL.into());
    assert_eq!(simulation.run(&net).unwrap().firings(), firings);
    println!("Figure 3: million firings a second, the bare loop's, and their ratio");
    let show = |name: &str, (ours, bare): (f64, f64)| {
        let [ours, bare] = [ours, bare].map(|seconds| firings as f64 / seconds / 1e6);
        println!("  {name:<34}{ours:>7.2}{bare:>7.2}{:>8.4}", ours / bare);
    };
    let bare = || bare_loop(&net, UNTIL.into());
    show(
        "Simulator::run",
        side_by_side(20, || Simulator::new(&net).run(UNTIL.into(), |_| {}), bare),
    );
    show("simulate --until, with statistics", side_by_side(20, || simulation.run(&net), bare));
    if let Some(numbers) = run_peer("simpy_figure3.py", &["200000"], "") {
        assert_eq!(numbers[0] as u64, bare_loop(&net, 200_000));
        show("SimPy", (numbers[1] * firings as f64 / numbers[0], quickest(10, bare)));
    }

    println!(
        "nanoseconds a firing\n  transitions    ring  with a shared place  weighted rivals  racing rivals"
    );
    for size in [10, 100, 1000, 10_000, 100_000] {
        let cost = |net: Net| {
            let mut simulator = Simulator::new(&net);
            quickest(4, || (0..500_000).filter_map(|_| simulator.step()).count()) / 500_000.0 * 1e9
        };
        let nets = [ring(size, false), ring(size, true), rivals(size, false), rivals(size, true)];
        let [ring, shared, weighted, racing] = nets.map(cost);
        println!("  {size:>11}{ring:>8.0}{shared:>21.0}{weighted:>17.0}{racing:>15.0}");
    }
}
