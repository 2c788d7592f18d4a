//! The compiled oracle and the swarm, against hand-written loops on the recurrence.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use taktnet::Time;
use taktnet::cell::{Cell, Oracle, Order, Part};
use taktnet::search::{Method, Search};

use crate::python::run_peer;
use crate::timing::{quickest, side_by_side};

const PARTS: usize = 100;

/// Part types, and what their times are multiplied by. The larger factors need wider lanes.
const CASES: [(usize, u64); 4] = [(PARTS, 1), (PARTS, 1_000), (PARTS, 100_000_000), (1_000, 1)];

/// Each part's a′, b′ and c′.
fn reduced_times(cell: &Cell) -> Vec<[i64; 3]> {
    let reduced = |time: Time| (time.to_f64() as i64 - 12).max(0);
    cell.parts()
        .iter()
        .map(|part| [0, 1, 2].map(|machine| reduced(part.times()[machine])))
        .collect()
}

/// The recurrence. Like the oracle it warms up on the order's end, so it seldom needs a second pass.
fn recurrence<const BRANCHES: bool>(times: &[[i64; 3]], order: &[u32]) -> i64 {
    let (mut y, mut b, mut c, mut older_c) = (0, 0, 0, 0);
    // The compiler makes a branch of `max(0)`, and of a shift that it can see through.
    let sign_bit = std::hint::black_box(63);
    let mut pass = |parts: &[u32]| {
        let (before, mut waits) = (y, 0);
        for &part in parts {
            let [next_a, next_b, next_c] = times[part as usize];
            let x = b.max(older_c - y);
            y = if BRANCHES {
                (next_a - x).max(0)
            } else {
                (next_a - x) & !((next_a - x) >> sign_bit)
            };
            waits += x + y;
            (b, c, older_c) = (next_b, next_c, c);
        }
        (y == before).then_some(waits)
    };
    pass(&order[order.len() - 16..]);
    loop {
        if let Some(waits) = pass(order) {
            return waits + 20 * order.len() as i64;
        }
    }
}

/// The paper's swarm as one would first write it: it sorts its keys and calls the recurrence.
fn plain_swarm(times: &[[i64; 3]]) -> i64 {
    const SIZE: usize = 100;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut keys: Vec<Vec<f32>> =
        (0..SIZE).map(|_| (0..PARTS).map(|_| random.random::<f32>() * 4.0).collect()).collect();
    let (mut velocities, mut own_best) =
        (vec![vec![0f32; PARTS]; SIZE], vec![(i64::MAX, vec![0.0; PARTS]); SIZE]);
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
            let value = recurrence::<false>(times, &order);
            if value < own.0 {
                own.0 = value;
                own.1.copy_from_slice(x);
            }
        }
        best.clone_from(own_best.iter().min_by_key(|own| own.0).unwrap());
    }
    best.0
}

/// Nanoseconds an order for each oracle, then for the two scalar loops. Each round has fresh orders,
/// since a processor learns the branches of orders that repeat.
fn race(cell: &Cell, oracles: &[Oracle]) -> Vec<f64> {
    let (times, mut best) = (reduced_times(cell), vec![f64::INFINITY; oracles.len() + 2]);
    let mut orders: Vec<Order> = vec![cell.given_order(); (25_600 / times.len()).max(256)];
    let indices = |order: &Order| order.parts().map(|part| part as u32).collect::<Vec<_>>();
    for round in 0..200_000 / times.len() as u64 {
        (round << 20..).zip(&mut orders).for_each(|(seed, order)| order.shuffle(seed));
        let plain: Vec<Vec<u32>> = orders.iter().map(indices).collect();
        let scalar = |score: fn(&[[i64; 3]], &[u32]) -> i64| {
            plain.iter().map(|order| score(&times, order) as f64).collect::<Vec<_>>()
        };
        let ours = oracles.iter().map(|oracle| quickest(1, || oracle.score_all(&orders)));
        let theirs = [recurrence::<false>, recurrence::<true>].map(|it| quickest(1, || scalar(it)));
        for (best, seconds) in best.iter_mut().zip(ours.chain(theirs)) {
            *best = best.min(seconds * 1e9 / orders.len() as f64);
        }
        for oracle in oracles.iter().filter(|_| round == 0) {
            let scores = oracle.score_all(&orders).unwrap().into_iter().map(|it| it.to_f64());
            assert!(scores.eq(scalar(recurrence::<false>)));
        }
    }
    best
}

pub(crate) fn run() {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    println!("nanoseconds an order on one thread, and the speed against the faster scalar loop");
    for (types, factor) in CASES {
        let drawn = Cell::generate(types, 3, "free", 1).unwrap();
        let scaled =
            |it: &Part| Part::new(it.name(), it.times().iter().map(|&it| it * factor + 1.into()));
        let cell = Cell::builder().parts(drawn.parts().iter().map(scaled)).build().unwrap();
        let oracles = Oracle::new(&cell).on_every_instruction_set();
        let times = one_thread.install(|| race(&cell, &oracles));
        let [.., branch_free, branching] = times[..] else { unreachable!("two scalar loops") };
        println!(
            "{types} types, times × {factor}: branch-free {branch_free:.0}, branching {branching:.0}"
        );
        for (oracle, time) in oracles.iter().zip(times) {
            let ratio = branch_free.min(branching) / time;
            println!("  {:<26}{time:>7.0}{ratio:>7.1}", oracle.vector_path());
        }
    }

    let cell = Cell::generate(PARTS, 3, "free", 1).unwrap();
    let (times, search) = (reduced_times(&cell), Search::new().method(Method::Pso).threads(1));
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

/// The Python package's oracle, which must be installed, against the library's and a Numba loop.
pub(crate) fn python() {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let cell = Cell::generate(PARTS, 3, "free", 1).unwrap();
    let rust = one_thread.install(|| race(&cell, &[Oracle::new(&cell)]))[0];
    if let Some(&[python, numba]) =
        run_peer("python_oracle.py", &[&PARTS.to_string(), "1"], "").as_deref()
    {
        println!("nanoseconds an order: Rust {rust:.0}, Python {python:.0}, Numba {numba:.0}");
        println!(
            "  Python takes {:.2} times as long as Rust, and {:.2} times as long as Numba",
            python / rust,
            python / numba
        );
    }
}
