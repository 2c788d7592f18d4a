//! The steady state of a chain in which every state leads to every other.
//!
//! A small or narrow chain is solved directly. Any other is swept until nothing changes. Sweeps
//! alone would seem to settle long before they had, where a step is far less likely than its rivals.
//! Such a stiff chain, and one that is slow to settle, is also lumped level by level.

mod aggregation;
mod anderson;
mod chain;
mod elimination;

use std::ops::ControlFlow::{self, Continue};

use self::anderson::Anderson;
pub(super) use self::chain::MarkovChain;
use self::chain::normalise;
use self::elimination::eliminate;

/// Multiplications that the direct method may take at first, and when all else has failed.
const QUICK_WORK: u64 = 30_000_000;
const LAST_WORK: u64 = 2_000_000_000;
/// With more edges than this, it is first tried only on a chain that is not much more than a line.
const DIRECT_EDGES: usize = 200_000;
/// A chain is stiff if it has a step less likely than this.
const RARE: f64 = 1e-3;
/// Sweeps in a step without lumping.
const SWEEPS: usize = 4;
/// Steps without lumping, and then with each choice of lumps.
const PLAIN_STEPS: usize = 50;
const LUMPED_STEPS: [usize; 7] = [4, 12, 50, 100, 200, 400, 1200];
/// The shares are settled when a step moves this much of them in all. Sweeps alone see much less of
/// an error than a step with lumps does, so they are held to more.
const SETTLED_BY_SWEEPS: f64 = 2e-13;
const SETTLED_BY_LUMPS: f64 = 1e-11;
/// No share may then move by more than this part of itself,
const EACH_SETTLED: f64 = 1e-7;
/// unless it is smaller than this, and than that of the watched state.
const NEGLIGIBLE: f64 = 1e-30;

/// Each state's share of the time, or `None` if they do not settle. `progress` hears after each
/// step how near to settled they are, from 0 to 1. The share of the `watched` state is settled too,
/// however small it is.
pub(super) fn stationary(
    chain: &MarkovChain,
    watched: Option<usize>,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), Option<Vec<f64>>> {
    if chain.sources.len() <= DIRECT_EDGES.max(3 * chain.len())
        && let Some(shares) = eliminate(chain, QUICK_WORK)
    {
        return Continue(Some(shares));
    }
    Continue(iterate(chain, watched, progress)?.or_else(|| eliminate(chain, LAST_WORK)))
}

fn iterate(
    chain: &MarkovChain,
    watched: Option<usize>,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), Option<Vec<f64>>> {
    let mut shares = vec![1.0 / chain.len() as f64; chain.len()];
    let mut edges = chain.sources.iter().zip(&chain.rates);
    let is_stiff = edges.any(|(&from, &rate)| rate < RARE * chain.leaving[from as usize]);
    let mut sweeps =
        |shares: &mut [f64]| (0..SWEEPS).for_each(|_| chain.sweep(0..chain.len(), shares));
    if !is_stiff
        && settle(&mut shares, watched, PLAIN_STEPS, SETTLED_BY_SWEEPS, &mut sweeps, progress)?
    {
        return Continue(Some(shares));
    }
    for steps in LUMPED_STEPS {
        let mut levels = None;
        let mut cycle = |shares: &mut [f64]| aggregation::cycle(chain, shares, &mut levels);
        if settle(&mut shares, watched, steps, SETTLED_BY_LUMPS, &mut cycle, progress)? {
            return Continue(Some(shares));
        }
    }
    Continue(None)
}

/// Takes up to this many steps, and says whether the shares have settled.
fn settle(
    shares: &mut [f64],
    watched: Option<usize>,
    steps: usize,
    settled: f64,
    step: &mut dyn FnMut(&mut [f64]),
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> ControlFlow<(), bool> {
    let (mut anderson, mut before) = (Anderson::default(), Vec::new());
    for _ in 0..steps {
        shares.clone_into(&mut before);
        step(shares);
        normalise(shares);
        let mut changes =
            shares.iter().zip(&before).map(|(&after, before)| ((after - before).abs(), after));
        let moved: f64 = changes.clone().map(|(change, _)| change).sum();
        let negligible = watched.map_or(NEGLIGIBLE, |state| shares[state].min(NEGLIGIBLE));
        if moved <= settled
            && changes.all(|(change, share)| change <= EACH_SETTLED * share.max(negligible))
        {
            return Continue(true);
        }
        progress((moved.ln() / settled.ln()).clamp(0.0, 1.0))?;
        anderson.improve(&before, shares);
    }
    Continue(false)
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// Rings with chords inside them, joined in a ring by ties of up to this rate.
    fn blocks(random: &mut Xoshiro256PlusPlus, tie: f64) -> MarkovChain {
        let (count, size) = (random.random_range(1..8), random.random_range(2..90));
        let mut edges = Vec::new();
        for state in 0..count * size {
            let (first, mut rate) = (state / size * size, || random.random_range(0.1..1.0));
            edges.push((state, first + (state + 1) % size, rate()));
            edges.push((state, first + state * state % size, rate()));
            if state == first {
                edges.push((state, (first + size + 1) % (count * size), tie * rate()));
            }
        }
        MarkovChain::new((count * size) as usize, edges.into_iter())
    }

    #[test]
    fn iteration_gives_what_elimination_does_however_weak_the_ties() {
        for (seed, tie) in (0..120).zip([1.0, 1e-2, 1e-6, 1e-14].into_iter().cycle()) {
            let chain = blocks(&mut SeedableRng::seed_from_u64(seed), tie);
            let exact = eliminate(&chain, u64::MAX).unwrap();
            assert!(chain.residual(&exact) < 1e-14);
            let found =
                iterate(&chain, None, &mut |_| Continue(())).continue_value().flatten().unwrap();
            let error: f64 = found.iter().zip(&exact).map(|(a, b)| (a - b).abs()).sum();
            assert!(error < 1e-7, "seed {seed}: {error:e}");
        }
    }

    #[test]
    fn a_watched_share_settles_however_small() {
        let edges = (1..200).flat_map(|state| [(state - 1, state, 1.0), (state, state - 1, 3.0)]);
        let chain = MarkovChain::new(200, edges);
        let found = iterate(&chain, Some(199), &mut |_| Continue(())).continue_value().flatten();
        assert!((found.unwrap()[199] * 3f64.powi(200) / 2.0 - 1.0).abs() < 1e-5);
    }

    #[test]
    fn a_steep_line_overflows_from_neither_end() {
        for (up, down, peak) in [(1.0, 4.0, 0), (4.0, 1.0, 4999)] {
            let edges =
                (1..5000).flat_map(|state| [(state - 1, state, up), (state, state - 1, down)]);
            let shares = eliminate(&MarkovChain::new(5000, edges), u64::MAX).unwrap();
            assert!((shares[peak] - 0.75).abs() < 1e-14);
        }
    }
}
