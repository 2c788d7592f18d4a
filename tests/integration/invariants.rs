//! Invariants against a search through all small weightings.

use rand::RngExt;
use taktnet::analysis::{place_invariants, transition_invariants};
use taktnet::net::{Net, Place, Transition};

use crate::support::for_each_seed;

const MOST_WEIGHT: i64 = 4;

fn support(weights: &[i64]) -> u32 {
    weights.iter().fold(0, |bits, &weight| bits * 2 + u32::from(weight > 0))
}

/// `found` must be the minimal weightings of `rows` that add up to zero.
fn check(rows: &[Vec<i64>], found: Vec<Vec<(usize, u64)>>) {
    let cancels = |weights: &[i64]| {
        (0..rows[0].len())
            .all(|at| rows.iter().zip(weights).map(|(row, w)| row[at] * w).sum::<i64>() == 0)
    };
    let dense = |terms: &Vec<(usize, u64)>| -> Vec<i64> {
        let weight = |row| terms.iter().find(|term| term.0 == row).map_or(0, |term| term.1 as i64);
        (0..rows.len()).map(weight).collect()
    };
    let found: Vec<_> = found.iter().map(dense).collect();
    for (at, weights) in found.iter().enumerate() {
        assert!(cancels(weights) && weights.iter().copied().reduce(num_integer::gcd) == Some(1));
        assert!(
            found
                .iter()
                .enumerate()
                .all(|(other, it)| other == at || support(it) & !support(weights) != 0)
        );
    }
    let base = MOST_WEIGHT + 1;
    for code in 1..base.pow(rows.len() as u32) {
        let weights: Vec<_> = (0..rows.len() as u32).map(|at| code / base.pow(at) % base).collect();
        if cancels(&weights) {
            // Any invariant is a sum of minimal ones, so theirs make up its nodes.
            let within =
                found.iter().map(|it| support(it)).filter(|it| it & !support(&weights) == 0);
            assert_eq!(within.fold(0, |all, it| all | it), support(&weights));
        }
    }
}

#[test]
fn the_invariants_are_minimal_and_make_up_all_others() {
    for_each_seed(400, |random| {
        let mut net = Net::builder();
        let places: Vec<_> = (0..random.random_range(1..7))
            .map(|at| net.place(Place::new(format!("p{at}"))))
            .collect();
        let mut changes = vec![vec![0; places.len()]; random.random_range(1..7)];
        for (at, row) in changes.iter_mut().enumerate() {
            let id = net.transition(Transition::new(format!("t{at}")));
            for _ in 0..random.random_range(1..3) {
                let [from, to] = [(); 2].map(|()| random.random_range(0..places.len()));
                let [taken, given] = [(); 2].map(|()| 1 + u64::from(random.random_bool(0.15)));
                net.input(places[from], id, taken).output(id, places[to], given);
                row[from] -= taken as i64;
                row[to] += given as i64;
            }
        }
        let net = net.build().unwrap();
        let (of_places, of_transitions) = (place_invariants(&net), transition_invariants(&net));
        assert!(of_places.is_complete() && of_transitions.is_complete());
        let by_place: Vec<Vec<_>> =
            (0..places.len()).map(|at| changes.iter().map(|row| row[at]).collect()).collect();
        check(
            &by_place,
            of_places
                .iter()
                .map(|it| it.iter().map(|&(id, w)| (id.index(), w)).collect())
                .collect(),
        );
        check(
            &changes,
            of_transitions
                .iter()
                .map(|it| it.iter().map(|&(id, w)| (id.index(), w)).collect())
                .collect(),
        );
    });
}

/// A ring of transitions with `width` places side by side between neighbours.
fn ring(length: usize, width: usize) -> Net {
    let mut net = Net::builder();
    let nodes: Vec<_> =
        (0..length).map(|at| net.transition(Transition::new(format!("t{at}")))).collect();
    for at in 0..length * width {
        let place = net.place(Place::new(format!("p{at}")));
        net.output(nodes[at / width], place, 1).input(place, nodes[(at / width + 1) % length], 1);
    }
    net.build().unwrap()
}

#[test]
fn a_long_ring_has_one_and_a_wide_one_gives_some_of_too_many() {
    let long = place_invariants(&ring(20_000, 1));
    assert!(long.is_complete() && long.iter().map(<[_]>::len).eq([20_000]));
    assert_eq!(place_invariants(&ring(8, 2)).iter().len(), 256);

    let wide = place_invariants(&ring(40, 2));
    assert!(!wide.is_complete() && wide.iter().len() > 100);
    assert!(wide.iter().all(|terms| terms.iter().map(|(place, _)| place.index() / 2).eq(0..40)));
}
