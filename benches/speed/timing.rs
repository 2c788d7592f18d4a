//! Timing that a busy machine disturbs as little as possible.

use std::hint::black_box;
use std::time::Instant;

/// The seconds that the quickest of `runs` runs of `work` takes.
pub(crate) fn quickest<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(time).fold(f64::INFINITY, f64::min)
}

/// The quickest times of two pieces of work that take turns, so that both see the same machine.
pub(crate) fn side_by_side<A, B>(
    runs: usize,
    mut ours: impl FnMut() -> A,
    mut theirs: impl FnMut() -> B,
) -> (f64, f64) {
    let turns = (0..runs).map(|_| (quickest(2, &mut ours), quickest(2, &mut theirs)));
    turns.fold((f64::INFINITY, f64::INFINITY), |least, turn| {
        (least.0.min(turn.0), least.1.min(turn.1))
    })
}
