//! Checks the layouts' geometry, which the SVG does not give away.

use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::geometry::{Point, RADIUS, Rect, along};
use super::{Diagram, Layout, lay_out, ring};
use crate::cell::{Cell, Part, Policy};
use crate::net::{Net, Place, Transition};

fn distance(a: Point, b: Point) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

/// No node or label overlaps another, and each arc joins its own two nodes and touches nothing else.
fn assert_tidy(diagram: &Diagram, Layout { spots, curves }: &Layout, case: &str) {
    let nodes = diagram.nodes.iter().zip(spots);
    let boxes: Vec<_> =
        nodes.flat_map(|(node, spot)| [spot.body(), spot.label_box(&node.label)]).collect();
    let name = |at: usize| &diagram.nodes[at / 2].label.name;
    for (a, b) in (0..boxes.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert!(!boxes[a].overlaps(boxes[b]), "{case}: {} overlaps {}", name(a), name(b));
    }
    for (arc, curve) in diagram.arcs.iter().zip(curves) {
        for (node, end) in [(arc.from, curve.0[0]), (arc.to, curve.end())] {
            assert!(
                distance(spots[node].centre, end) <= spots[node].half.x.max(RADIUS) + 1.0,
                "{case}"
            );
        }
        for at in curve
            .pieces()
            .flat_map(|piece| (0..20).map(move |step| along(piece, f64::from(step) / 20.0)))
        {
            let is_own = |other: usize| other == 2 * arc.from || other == 2 * arc.to;
            let hit = (0..boxes.len())
                .find(|&other| boxes[other].overlaps(Rect { min: at, max: at }) && !is_own(other));
            assert!(hit.is_none(), "{case}: an arc runs over {:?}", hit.map(name));
        }
    }
}

#[test]
fn every_cell_is_a_tidy_ring() {
    let mut random = Random::seed_from_u64(0);
    for machines in (1..=12).chain([30]) {
        let shuffled = |_| {
            let mut activities: Vec<_> = (0..=machines).collect();
            activities[1..].shuffle(&mut random);
            Policy::Activities(activities)
        };
        for policy in (0..5).map(shuffled).chain([Policy::Forward, Policy::Reverse, Policy::Swap]) {
            let case = format!("{machines} machines, {policy}");
            let parts = ["a", "b"].map(|name| Part::new(name, vec![12_345u32; machines]));
            let cell = Cell::builder().parts(parts).policy(policy).build().unwrap();
            let diagram = Diagram::new(&cell.net(&cell.given_order()).unwrap(), None);
            assert_tidy(&diagram, &ring::lay_out(&diagram).expect(&case), &case);
        }
    }
}

#[test]
fn a_ring_of_any_length_with_any_bypasses_is_tidy() {
    let mut rings = 0;
    for seed in 0..300 {
        let random = &mut Random::seed_from_u64(seed);
        let mut net = Net::builder();
        let (length, bypasses) = (random.random_range(1..14), random.random_range(0..5));
        let ids: Vec<_> =
            (0..length + bypasses).map(|at| net.transition(transition(at, random))).collect();
        let mut links: Vec<_> = (0..length).map(|at| (at, (at + 1) % length)).collect();
        for side in length..ids.len() {
            links.extend([
                (random.random_range(0..length), side),
                (side, random.random_range(0..length)),
            ]);
        }
        for (at, (from, to)) in links.into_iter().enumerate() {
            let place = net.place(place(at, random));
            net.output(ids[from], place, 1).input(place, ids[to], 1);
        }
        let diagram = Diagram::new(&net.build().unwrap(), None);
        rings += usize::from(bypasses > 0 && ring::lay_out(&diagram).is_some());
        assert_tidy(&diagram, &lay_out(&diagram), &format!("seed {seed}"));
    }
    assert!(rings > 20);
}

fn name(at: usize, random: &mut Random) -> String {
    format!("{at}{}", "n".repeat(random.random_range(0..30)))
}

fn place(at: usize, random: &mut Random) -> Place {
    Place::new(name(at, random)).with_tokens(random.random_range(0..1200))
}

fn transition(at: usize, random: &mut Random) -> Transition {
    Transition::new(name(at, random)).with_label("word ".repeat(random.random_range(0..15)))
}

fn random_net(random: &mut Random) -> Net {
    let mut net = Net::builder();
    let places: Vec<_> =
        (0..random.random_range(1..15)).map(|at| net.place(place(at, random))).collect();
    for at in 0..random.random_range(0..15) {
        let id = net.transition(transition(at, random));
        for _ in 0..random.random_range(0..6) {
            let place = places[random.random_range(0..places.len())];
            match random.random_range(0..5) {
                0 | 1 => net.input(place, id, 1),
                2 | 3 => net.output(id, place, 1),
                _ => net.inhibitor(place, id, 2),
            };
        }
    }
    net.build().unwrap()
}

#[test]
fn any_net_is_tidy() {
    for seed in 0..100 {
        let diagram = Diagram::new(&random_net(&mut Random::seed_from_u64(seed)), None);
        assert_tidy(&diagram, &lay_out(&diagram), &format!("seed {seed}"));
    }
}
