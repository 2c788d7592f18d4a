//! The compiled oracle and the swarm, against hand-written loops on the recurrence.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use taktnet::cell::{Cell, Oracle, Order};
use taktnet::search::{Method, Search};

use crate::timing::side_by_side;

const PARTS: usize = 100;

/// Each part's a′, b′ and c′.
fn reduced_times(cell: &Cell) -> Vec<[i32; 3]> {
    let reduced = |time: taktnet::Time| (time.to_f64() as i32 - 12).max(0);
    cell.parts()
        .iter()
        .map(|part| [0, 1, 2].map(|machine| reduced(part.times()[machine])))
        .collect()
}

/// The recurrence. Like the oracle it warms up on the order's end, so it seldom needs a second pass.
fn recurrence(times: &[[i32; 3]], order: &[u32]) -> i32 {
    let (mut y, mut b, mut c, mut older_c) = (0, 0, 0, 0);
    // For `max(0)` the compiler branches, which is several times slower on orders not seen before.
    let sign_bit = std::hint::black_box(31);
    let mut pass = |parts: &[u32]| {
        let (before, mut waits) = (y, 0);
        for &part in parts {
            let [next_a, next_b, next_c] = times[part as usize];
            let x = b.max(older_c - y);
            y = (next_a - x) & !((next_a - x) >> sign_bit);
            waits += x + y;
            (b, c, older_c) = (next_b, next_c, c);
        }
        (y == before).then_some(waits)
    };
    pass(&order[order.len() - 16..]);
    loop {
        if let Some(waits) = pass(order) {
            return waits + 20 * order.len() as i32;
        }
    }
}

/// The paper's swarm as one would first write it: it sorts its keys and calls the recurrence.
fn plain_swarm(times: &[[i32; 3]]) -> i32 {
    const SIZE: usize = 100;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut keys: Vec<Vec<f32>> =
        (0..SIZE).map(|_| (0..PARTS).map(|_| random.random::<f32>() * 4.0).collect()).collect();
    let (mut velocities, mut own_best) =
        (vec![vec![0f32; PARTS]; SIZE], vec![(i32::MAX, vec![0.0; PARTS]); SIZE]);
    let mut best = own_best[0].clone();
    let (mut sorted, mut order): (Vec<usize>, _) = ((0..PARTS).collect(), vec![0; PARTS]);
    for iteration in 0..=SIZE {
        let inertia = 1.4 - 0.9 * (iteration as f32 - 1.0) / (SIZE - 1) as f32;
        for ((x, v), own) in keys.iter_mut().zip(&mut velocities).zip(&mut own_best) {
            for d in (0..PARTS).filter(|_| iteration > 0) {
                let pulls = 2.0 * random.random::<f32>() * (own.1[d] - x[d])
                    + 2.0 * random.random::<f32>() * (best.1[d] - x[d]);
                v[d] = (inertia * v[d] + pulls).clamp(-3.0, 3.0);
                x[d] += v[d];
            }
            sorted.sort_unstable_by(|&a, &b| x[a].total_cmp(&x[b]));
            (0..).zip(&sorted).for_each(|(rank, &position)| order[position] = rank);
            let value = recurrence(times, &order);
            if value < own.0 {
                own.0 = value;
                own.1.copy_from_slice(x);
            }
        }
        best.clone_from(own_best.iter().min_by_key(|own| own.0).unwrap());
    }
    best.0
}

pub(crate) fn run() {
    let cell = Cell::generate(PARTS, 3, "free", 1).unwrap();
    let (times, oracle) = (reduced_times(&cell), Oracle::new(&cell));
    let mut orders: Vec<Order> = vec![cell.given_order(); 512];
    (0..).zip(&mut orders).for_each(|(seed, order)| order.shuffle(seed));
    let plain: Vec<Vec<u32>> =
        orders.iter().map(|order| order.parts().map(|part| part as u32).collect()).collect();
    let score_plain = || plain.iter().map(|order| recurrence(&times, order)).collect::<Vec<_>>();
    let scores = oracle.score_all(&orders).unwrap();
    assert!(
        scores.iter().zip(score_plain()).all(|(ours, theirs)| ours.to_f64() == f64::from(theirs))
    );

    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let (ours, theirs) =
        one_thread.install(|| side_by_side(10_000, || oracle.score_all(&orders), score_plain));
    let (ours, theirs) = (ours / orders.len() as f64, theirs / orders.len() as f64);
    println!("{PARTS} parts, one thread, {}", oracle.vector_path());
    println!(
        "an order: oracle {:.0} ns, scalar recurrence {:.0} ns: {:.1} times as fast",
        ours * 1e9,
        theirs * 1e9,
        theirs / ours
    );

    let search = Search::new().method(Method::Pso).quick_bound().threads(1);
    let (ours, theirs) = side_by_side(40, || search.run(&cell), || plain_swarm(&times));
    println!(
        "a swarm: ours {:.1} ms, plain {:.1} ms: {:.1} times as fast",
        ours * 1e3,
        theirs * 1e3,
        theirs / ours
    );
    println!(
        "  (they reach {} and {})",
        search.run(&cell).unwrap().cycle_time(),
        plain_swarm(&times)
    );
}
