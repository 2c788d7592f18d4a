//! The Markov chain of the four-cell kanban system, against Storm.

use std::ops::ControlFlow::Continue;

use taktnet::analysis::markov;
use taktnet::net::{Distribution, Net, Place, PlaceId, Transition};

use crate::python::run_peer;
use crate::timing::quickest;

const CARDS: u64 = 4;
/// For each cell, the rates of passing a part and of rejecting it.
const RATES: [(f64, f64); 4] = [(0.84, 0.36), (0.98, 0.42), (0.91, 0.39), (0.77, 0.33)];

/// Ciardo and Tilgner's system: cell 1 feeds cells 2 and 3, which both feed cell 4.
fn kanban() -> Net {
    let mut net = Net::builder();
    let mut each_cell = |name: &str, tokens| {
        [1, 2, 3, 4].map(|cell| net.place(Place::new(format!("{name} {cell}")).with_tokens(tokens)))
    };
    let cards = each_cell("cards", CARDS);
    let [work, fix, done] = ["work", "fix", "done"].map(|name| each_cell(name, 0));
    let mut race = |name: &str, rate, inputs: &[PlaceId], outputs: &[PlaceId]| {
        let transition = Transition::new(name).with_delay(Distribution::ExponentialRate { rate });
        let id = net.transition(transition.with_race(true).with_servers(1));
        inputs.iter().for_each(|&place| _ = net.input(place, id, 1));
        outputs.iter().for_each(|&place| _ = net.output(id, place, 1));
    };
    race("enter", 1.0, &[cards[0]], &[work[0]]);
    race("fork", 0.4, &[done[0], cards[1], cards[2]], &[cards[0], work[1], work[2]]);
    race("join", 0.5, &[done[1], done[2], cards[3]], &[cards[1], cards[2], work[3]]);
    race("leave", 0.9, &[done[3]], &[cards[3]]);
    for (cell, (pass, reject)) in RATES.into_iter().enumerate() {
        race(&format!("pass {cell}"), pass, &[work[cell]], &[done[cell]]);
        race(&format!("reject {cell}"), reject, &[work[cell]], &[fix[cell]]);
        race(&format!("send back {cell}"), 0.3, &[fix[cell]], &[work[cell]]);
    }
    net.build().unwrap()
}

pub(crate) fn run() {
    let net = kanban();
    let solve = || markov(&net, usize::MAX, |_| Continue(())).unwrap().unwrap();
    let found = solve();
    let throughput = found.throughput(net.find_transition("leave").unwrap());
    let (markings, residual) = (found.tangible_markings(), found.residual());
    println!("{markings} markings, throughput {throughput:.6}, residual {residual:.0e}");
    // They take turns, so that both see the same machine.
    let turn = |_| {
        let numbers = run_peer("storm_kanban.py", &[&CARDS.to_string()], "")?;
        assert_eq!(numbers[0] as usize, markings);
        assert!((numbers[1] - throughput).abs() < 1e-6);
        Some((quickest(2, solve), numbers[2]))
    };
    match (0..3).map_while(turn).reduce(|a, b| (a.0.min(b.0), a.1.min(b.1))) {
        Some((ours, theirs)) => {
            println!("  taktnet {ours:.2} s, Storm {theirs:.2} s, ratio {:.1}", theirs / ours)
        }
        None => println!("  taktnet {:.2} s", quickest(2, solve)),
    }
}
