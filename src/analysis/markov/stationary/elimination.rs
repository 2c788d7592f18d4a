//! The direct method of Grassmann, Taksar and Heyman, on sparse rows.
//!
//! A state is taken out by sending whatever enters it straight on to where it would go next. The
//! states that remain keep their shares in proportion. When one is left, the others' shares follow
//! in reverse order. Nothing is ever subtracted, so rates of any sizes keep their precision.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::chain::{MarkovChain, normalise};

/// Shares are scaled down by this whenever one passes it, so that none overflows.
const LARGE: f64 = 1e50;

/// A state that was taken out, and the edges into it at that time, over its rate of leaving.
type Removed = (u32, Vec<(u32, f64)>);

struct Remaining {
    /// The edges out of each state, by rising target.
    rows: Vec<Vec<(u32, f64)>>,
    /// The states with an edge into each, and some that have been taken out.
    sources: Vec<Vec<u32>>,
    source_counts: Vec<u32>,
    is_out: Vec<bool>,
    spare_row: Vec<(u32, f64)>,
    work: u64,
}

/// The steady state, unless that would take more than `most_work` multiplications.
pub(super) fn eliminate(chain: &MarkovChain, most_work: u64) -> Option<Vec<f64>> {
    let mut remaining = Remaining::new(chain);
    let states = 0..chain.len() as u32;
    let mut queue: BinaryHeap<_> =
        states.map(|state| Reverse((remaining.cost(state), state))).collect();
    let mut removed: Vec<Removed> = Vec::with_capacity(chain.len());
    while removed.len() + 1 < chain.len() {
        let Reverse((cost, state)) = queue.pop()?;
        if remaining.is_out[state as usize] {
            continue;
        } else if cost < remaining.cost(state) {
            queue.push(Reverse((remaining.cost(state), state)));
            continue;
        }
        // The cheapest goes first, and costs mostly rise until the very end.
        if remaining.work + cost * (chain.len() - removed.len()) as u64 / 3 > most_work {
            return None;
        }
        let targets = std::mem::take(&mut remaining.rows[state as usize]);
        let sources = remaining.take_out(state, &targets);
        let touched = sources.iter().chain(&targets).map(|&(other, _)| other);
        queue.extend(touched.map(|other| Reverse((remaining.cost(other), other))));
        removed.push((state, sources));
    }
    Some(put_back(&removed))
}

impl Remaining {
    fn new(chain: &MarkovChain) -> Self {
        let mut rows = vec![Vec::<(u32, f64)>::new(); chain.len()];
        let mut sources = vec![Vec::new(); chain.len()];
        for (to, sources) in (0..).zip(&mut sources) {
            for (from, rate) in chain.edges_into(to as usize) {
                match rows[from].last_mut() {
                    Some(edge) if edge.0 == to => edge.1 += rate,
                    _ => {
                        rows[from].push((to, rate));
                        sources.push(from as u32);
                    }
                }
            }
        }
        let source_counts = sources.iter().map(|sources| sources.len() as u32).collect();
        Self {
            rows,
            sources,
            source_counts,
            is_out: vec![false; chain.len()],
            spare_row: Vec::new(),
            work: 0,
        }
    }

    /// The most edges that taking a state out adds.
    fn cost(&self, state: u32) -> u64 {
        u64::from(self.source_counts[state as usize]) * self.rows[state as usize].len() as u64
    }

    /// Returns the edges into it, over its rate of leaving.
    fn take_out(&mut self, state: u32, targets: &[(u32, f64)]) -> Vec<(u32, f64)> {
        self.is_out[state as usize] = true;
        targets.iter().for_each(|&(to, _)| self.source_counts[to as usize] -= 1);
        let leaving = targets.iter().map(|&(_, rate)| rate).sum::<f64>().max(LARGE.powi(-4));
        let mut sources = std::mem::take(&mut self.sources[state as usize]);
        sources.retain(|&from| !self.is_out[from as usize]);
        sources.into_iter().map(|from| (from, self.bypass(from, state, targets, leaving))).collect()
    }

    /// Replaces the edge from `from` to `state` by edges to that state's targets.
    fn bypass(&mut self, from: u32, state: u32, targets: &[(u32, f64)], leaving: f64) -> f64 {
        let mut row = std::mem::take(&mut self.rows[from as usize]);
        let edge = row.binary_search_by_key(&state, |&(to, _)| to).map(|at| row.remove(at));
        let factor = edge.map_or(0.0, |(_, rate)| rate / leaving);
        let (mut merged, mut next) = (std::mem::take(&mut self.spare_row), 0);
        merged.clear();
        for &(to, rate) in targets.iter().filter(|&&(to, _)| to != from) {
            while let Some(&edge) = row.get(next).filter(|edge| edge.0 < to) {
                merged.push(edge);
                next += 1;
            }
            if let Some(&(_, direct)) = row.get(next).filter(|edge| edge.0 == to) {
                merged.push((to, direct + factor * rate));
                next += 1;
            } else {
                merged.push((to, factor * rate));
                self.sources[to as usize].push(from);
                self.source_counts[to as usize] += 1;
            }
        }
        merged.extend_from_slice(&row[next..]);
        self.work += merged.len() as u64;
        (self.rows[from as usize], self.spare_row) = (merged, row);
        factor
    }
}

fn put_back(removed: &[Removed]) -> Vec<f64> {
    // Each share, and how often the scale had been changed when it was found.
    let mut shares = vec![(1.0, 0); removed.len() + 1];
    let mut scalings = 0;
    let at_scale = |(share, then): (f64, i32), now: i32| share * LARGE.powi(then - now);
    for (state, sources) in removed.iter().rev() {
        let flows = sources
            .iter()
            .map(|&(from, factor)| at_scale(shares[from as usize], scalings) * factor);
        let mut share: f64 = flows.sum();
        while share > LARGE && share.is_finite() {
            (share, scalings) = (share / LARGE, scalings + 1);
        }
        shares[*state as usize] = (share, scalings);
    }
    let mut shares: Vec<f64> = shares.into_iter().map(|share| at_scale(share, scalings)).collect();
    normalise(&mut shares);
    shares
}
