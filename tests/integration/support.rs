//! What the tests share.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// The random source of every test. Its stream is the same on every machine.
pub(crate) type Random = Xoshiro256PlusPlus;

/// Runs `property` once for each of `cases` seeds, and names the seed that fails.
pub(crate) fn for_each_seed(cases: u64, property: impl Fn(&mut Random)) {
    for seed in 0..cases {
        let run = std::panic::AssertUnwindSafe(|| property(&mut Random::seed_from_u64(seed)));
        assert!(std::panic::catch_unwind(run).is_ok(), "the property fails for seed {seed}");
    }
}
