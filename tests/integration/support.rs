//! What the tests share.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use taktnet::format::{self, Model, ReadOptions};
use taktnet::net::Net;

/// The random source of every test. Its stream is the same on every machine.
pub(crate) type Random = Xoshiro256PlusPlus;

/// Runs `property` once for each of `cases` seeds, and names the seed that fails.
pub(crate) fn for_each_seed(cases: u64, property: impl Fn(&mut Random)) {
    for seed in 0..cases {
        let run = std::panic::AssertUnwindSafe(|| property(&mut Random::seed_from_u64(seed)));
        assert!(std::panic::catch_unwind(run).is_ok(), "the property fails for seed {seed}");
    }
}

/// A net from the insides of its two RON lists.
pub(crate) fn net_of(places: &str, transitions: &str) -> Net {
    let text = format!("Net(places: [{places}], transitions: [{transitions}])");
    match format::read(text.as_bytes(), &ReadOptions::default()).unwrap().into_model() {
        Model::Net(net) => net,
        other => panic!("not a net: {other:?}"),
    }
}

/// Compares `text` with `snapshots/NAME.snap`.
pub(crate) fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}
