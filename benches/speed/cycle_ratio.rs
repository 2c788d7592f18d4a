//! The cycle ratio beside Boost's `maximum_cycle_ratio`, and on shapes that are hard in other ways.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use taktnet::analysis::cycle_ratio;
use taktnet::cell::{Cell, Part};
use taktnet::net::{Net, Place, Transition};

use crate::timing::quickest;

const NODES: usize = 100_000;
const GRAPHS: u64 = 5;
const RUNS: usize = 3;

/// Makes a net of this size.
type Make = fn(usize, &mut Random) -> Net;

struct Arc {
    from: usize,
    to: usize,
    time: u32,
    tokens: u64,
}

pub(crate) fn run() {
    match compile_peer() {
        Some(peer) => race(&peer),
        None => println!("Boost is left out. On Debian: apt-get install g++ libboost-graph-dev"),
    }
    println!("\n{:<34} {:>10} {:>10}", "seconds at size", NODES, 10 * NODES);
    let shapes: [(_, Make); 5] = [
        ("random graph, nodes", |n, random| net_of(n, &random_graph(n, random))),
        ("ring, nodes", |n, random| net_of(n, &ring(n, random))),
        ("line with buffers, nodes", |n, random| net_of(n, &line(n, random))),
        ("chain of loops, nodes", |n, random| net_of(n, &loops(n, random))),
        ("three-machine cell, parts", cell),
    ];
    for (name, make) in shapes {
        let [small, large] = [NODES, 10 * NODES].map(|size| {
            let net = make(size, &mut Random::seed_from_u64(0));
            quickest(RUNS, || cycle_ratio(&net).expect("it is a marked graph"))
        });
        println!("{name:<34} {small:>10.3} {large:>10.3}");
    }
}

fn race(peer: &Path) {
    println!("random strongly connected graphs of {NODES} nodes and {} arcs", 3 * NODES);
    println!("seed  taktnet ms  Boost ms  speed-up  cycle time    Boost's");
    let (mut our_total, mut their_total) = (0.0, 0.0);
    for seed in 0..GRAPHS {
        let arcs = random_graph(NODES, &mut Random::seed_from_u64(seed));
        let net = net_of(NODES, &arcs);
        let solve = || cycle_ratio(&net).ok().and_then(|answer| answer.cycle_time());
        let (ours, answer) = (quickest(RUNS, solve), solve().expect("it is live"));
        let (theirs, time, tokens) = run_peer(peer, &arcs);
        let (numerator, denominator) = answer.fraction();
        assert!(time * denominator <= numerator * tokens, "Boost found a slower circuit");
        let verdict = if time * denominator == numerator * tokens { "same" } else { "too low" };
        let (our_ms, their_ms, gain) = (1e3 * ours, 1e3 * theirs, theirs / ours);
        println!("{seed:>4} {our_ms:>11.1} {their_ms:>9.1} {gain:>9.1}  {answer:<13} {verdict}");
        (our_total, their_total) = (our_total + ours, their_total + theirs);
    }
    println!("in all, {:.1} times as fast as Boost", their_total / our_total);
}

fn compile_peer() -> Option<PathBuf> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/cycle_ratio.cpp");
    let peer = Path::new(env!("CARGO_TARGET_TMPDIR")).join("boost_cycle_ratio");
    let mut compiler = Command::new("g++");
    compiler.args(["-O3", "-DNDEBUG", "-o"]).arg(&peer).arg(source);
    compiler.status().ok()?.success().then_some(peer)
}

/// Boost's seconds, and the time and tokens of its critical cycle.
fn run_peer(peer: &Path, arcs: &[Arc]) -> (f64, i128, i128) {
    let mut text = format!("{NODES} {RUNS}\n");
    for Arc { from, to, time, tokens } in arcs {
        writeln!(text, "{from} {to} {time} {tokens}").expect("a string takes any text");
    }
    let path = peer.with_extension("txt");
    let graph =
        fs::write(&path, text).and_then(|()| File::open(&path)).expect("target is writable");
    let output = Command::new(peer).stdin(graph).output().expect("the peer runs");
    let words = String::from_utf8_lossy(&output.stdout);
    let numbers: Vec<f64> = words.split_whitespace().flat_map(str::parse).collect();
    (numbers[0], numbers[1] as i128, numbers[2] as i128)
}

fn arc(from: usize, to: usize, random: &mut Random) -> Arc {
    Arc { from, to, time: random.random_range(1..=300), tokens: random.random_range(1..=3) }
}

/// A ring through all nodes, in random order.
fn ring(nodes: usize, random: &mut Random) -> Vec<Arc> {
    let mut order: Vec<_> = (0..nodes).collect();
    order.shuffle(random);
    (0..nodes).map(|at| arc(order[at], order[(at + 1) % nodes], random)).collect()
}

/// A ring, and twice as many arcs again between random nodes.
fn random_graph(nodes: usize, random: &mut Random) -> Vec<Arc> {
    let mut arcs = ring(nodes, random);
    for _ in 0..2 * nodes {
        arcs.push(arc(random.random_range(0..nodes), random.random_range(0..nodes), random));
    }
    arcs
}

/// Stations in a row, with an empty place forwards and one of free slots back.
fn line(nodes: usize, random: &mut Random) -> Vec<Arc> {
    let pair = |at| [Arc { tokens: 0, ..arc(at - 1, at, random) }, arc(at, at - 1, random)];
    (1..nodes).flat_map(pair).collect()
}

/// Stations in a row, each a component of its own.
fn loops(nodes: usize, random: &mut Random) -> Vec<Arc> {
    (1..nodes).flat_map(|at| [arc(at - 1, at, random), arc(at, at, random)]).collect()
}

fn cell(parts: usize, random: &mut Random) -> Net {
    let part = |at| Part::new(format!("{at}"), [(); 3].map(|()| random.random_range(10..=100u32)));
    let cell = Cell::builder().parts((0..parts).map(part)).build().expect("it is within limits");
    cell.net(&cell.given_order()).expect("it is the cell's own order")
}

fn net_of(nodes: usize, arcs: &[Arc]) -> Net {
    let mut net = Net::builder();
    let ids: Vec<_> =
        (0..nodes).map(|at| net.transition(Transition::new(at.to_string()))).collect();
    for (at, arc) in arcs.iter().enumerate() {
        let place = Place::new(at.to_string()).with_delay(arc.time).with_tokens(arc.tokens);
        let place = net.place(place);
        net.output(ids[arc.from], place, 1).input(place, ids[arc.to], 1);
    }
    net.build().expect("it is within limits")
}
