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
