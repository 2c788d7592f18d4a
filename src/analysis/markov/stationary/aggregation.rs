//! Multilevel aggregation, after Horton and Leutenegger.
//!
//! A sweep soon gets the shares of closely tied states right in proportion, but moves next to
//! nothing across a weak tie. So closely tied states are lumped, in the proportions found so far.
//! The smaller chain says how much each lump should hold, and is itself solved in the same way.

use super::chain::{LEAST_SHARE, MarkovChain, normalise};
use super::elimination::eliminate;

/// A chain of this many states is solved directly.
const SMALL: usize = 40;
/// A tie is close if it brings at least this part of what a state's largest supplier does.
const CLOSE: f64 = 0.3;
const NONE: u32 = u32::MAX;

/// The lumps of one chain.
pub(super) struct Lumping {
    lump_of: Vec<u32>,
    /// For each edge, the edge between lumps that it is part of, or `NONE` if it stays in one.
    edge_of: Vec<u32>,
    lumped: MarkovChain,
    below: Option<Box<Lumping>>,
}

/// Improves the shares once at every level. Where `level` is empty, the lumps are chosen anew.
pub(super) fn cycle(chain: &MarkovChain, shares: &mut [f64], level: &mut Option<Box<Lumping>>) {
    if chain.len() <= SMALL
        && let Some(exact) = eliminate(chain, u64::MAX)
    {
        return shares.copy_from_slice(&exact);
    }
    chain.sweep(0..chain.len(), shares);
    normalise(shares);
    let Lumping { lump_of, edge_of, lumped, below } =
        &mut **level.get_or_insert_with(|| Box::new(Lumping::new(chain, shares)));

    let mut held = vec![0.0; lumped.len()];
    lump_of.iter().zip(&*shares).for_each(|(&lump, share)| held[lump as usize] += share);
    lump_of.iter().zip(&mut *shares).for_each(|(&lump, share)| *share /= held[lump as usize]);
    lumped.rates.fill(LEAST_SHARE);
    for ((&from, rate), &edge) in chain.sources.iter().zip(&chain.rates).zip(&*edge_of) {
        if edge != NONE {
            lumped.rates[edge as usize] += shares[from as usize] * rate;
        }
    }
    lumped.add_up_leaving();
    cycle(lumped, &mut held, below);
    lump_of.iter().zip(&mut *shares).for_each(|(&lump, share)| *share *= held[lump as usize]);
    chain.sweep((0..chain.len()).rev(), shares);
}

impl Lumping {
    fn new(chain: &MarkovChain, shares: &[f64]) -> Self {
        let (lump_of, lumps) = choose_lumps(chain, shares);
        let mut states: Vec<u32> = (0..chain.len() as u32).collect();
        states.sort_by_key(|&state| lump_of[state as usize]);
        // The edges come by target, which is the order that a chain keeps them in.
        let (mut edges, mut edge_of) = (Vec::new(), vec![NONE; chain.sources.len()]);
        let mut last_edge_from = vec![(NONE, NONE); lumps];
        for state in states {
            let to = lump_of[state as usize];
            for edge in chain.span(state as usize) {
                let from = lump_of[chain.sources[edge] as usize];
                let last = &mut last_edge_from[from as usize];
                if from != to {
                    if last.0 != to {
                        *last = (to, edges.len() as u32);
                        edges.push((from, to));
                    }
                    edge_of[edge] = last.1;
                }
            }
        }
        let lumped = MarkovChain::new(lumps, edges.iter().map(|&(from, to)| (from, to, 0.0)));
        Self { lump_of, edge_of, lumped, below: None }
    }
}

/// A state pairs off with a close supplier that is still free, or else joins its largest one. Its
/// error follows theirs, so they can share a correction.
fn choose_lumps(chain: &MarkovChain, shares: &[f64]) -> (Vec<u32>, usize) {
    let (mut lump_of, mut lumps) = (vec![NONE; chain.len()], 0);
    for state in 0..chain.len() {
        let largest = |is_wanted: &dyn Fn(usize) -> bool| {
            let flows = chain.edges_into(state).map(|(from, rate)| (shares[from] * rate, from));
            flows.filter(|&(_, from)| is_wanted(from)).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        if lump_of[state] != NONE {
            continue;
        }
        let Some((most, supplier)) = largest(&|_| true) else { continue };
        match largest(&|from| lump_of[from] == NONE) {
            Some((flow, free)) if flow >= CLOSE * most => {
                (lump_of[state], lump_of[free]) = (lumps, lumps);
                lumps += 1;
            }
            _ => lump_of[state] = lump_of[supplier],
        }
    }
    (lump_of, lumps as usize)
}
