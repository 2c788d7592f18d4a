//! An optimiser of one's own: steepest descent over exchanges of two parts, scored by the oracle.

use taktnet::cell::{Cell, Oracle, Order};

fn exchanges(order: &Order) -> Vec<Order> {
    let pairs = (0..order.size()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let exchanged = |(a, b)| {
        let mut neighbour = order.clone();
        neighbour.swap(a, b);
        neighbour
    };
    pairs.map(exchanged).collect()
}

fn main() -> taktnet::Result<()> {
    let cell = Cell::generate(50, 3, "free", 1)?;
    let oracle = Oracle::new(&cell);
    let mut best = (oracle.score(&cell.given_order())?, cell.given_order());
    loop {
        println!("cycle time {}", best.0);
        let neighbours = exchanges(&best.1);
        let scored = oracle.score_all(&neighbours)?.into_iter().zip(neighbours);
        match scored.min_by_key(|(cycle_time, _)| *cycle_time) {
            Some(better) if better.0 < best.0 => best = better,
            _ => return Ok(()),
        }
    }
}
