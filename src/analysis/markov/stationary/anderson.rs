//! Anderson's acceleration: of the last few steps, take the mix whose changes cancel best.

use std::collections::VecDeque;

/// The steps that are remembered.
const DEPTH: usize = 8;
/// States are taken this many at a time, so that they stay in cache from one step to the next.
const BLOCK: usize = 1024;

#[derive(Default)]
pub(super) struct Anderson {
    /// Oldest first.
    steps: VecDeque<PastStep>,
}

struct PastStep {
    result: Vec<f64>,
    change: Vec<f64>,
    /// The products of its change with those of the steps up to it, newest first.
    products: Vec<f64>,
}

impl Anderson {
    /// A step has led from `before` to `shares`. Replaces these by a better place to go on from.
    pub(super) fn improve(&mut self, before: &[f64], shares: &mut [f64]) {
        let oldest = if self.steps.len() == DEPTH { self.steps.pop_front() } else { None };
        let (mut result, mut change) =
            oldest.map_or_else(Default::default, |it| (it.result, it.change));
        shares.clone_into(&mut result);
        change.clear();
        change.extend(shares.iter().zip(before).map(|(after, before)| after - before));
        let changes = [&change].into_iter().chain(self.steps.iter().rev().map(|step| &step.change));
        let products = changes.map(|other| dot(&change, other)).collect();
        self.steps.push_back(PastStep { result, change, products });

        let Some(weights) = self.weights() else { return self.steps.clear() };
        for (start, block) in (0..).step_by(BLOCK).zip(shares.chunks_mut(BLOCK)) {
            let mut mixed = [0.0; BLOCK];
            for (step, weight) in self.steps.iter().zip(&weights) {
                let results = &step.result[start..start + block.len()];
                mixed.iter_mut().zip(results).for_each(|(sum, result)| *sum += weight * result);
            }
            // The mix is chosen for the large shares, and must not wipe out a small one.
            block.iter_mut().zip(mixed).for_each(|(share, mixed)| *share = mixed.max(*share * 0.1));
        }
    }

    /// The weights that add up to 1 and make the mixed change least, by the normal equations.
    fn weights(&self) -> Option<Vec<f64>> {
        let count = self.steps.len();
        let product = |a: usize, b: usize| self.steps[a.max(b)].products[a.abs_diff(b)];
        // A little more on the diagonal keeps steps that are nearly alike from cancelling wildly.
        let entry = |a, b| {
            if b == count { 1.0 } else { product(a, b) * if a == b { 1.0 + 1e-12 } else { 1.0 } }
        };
        let mut rows: Vec<Vec<f64>> =
            (0..count).map(|a| (0..=count).map(|b| entry(a, b)).collect()).collect();
        for at in 0..count {
            let pivot = rows[at].clone();
            for row in (0..count).filter(|&row| row != at) {
                let factor = rows[row][at] / pivot[at];
                rows[row]
                    .iter_mut()
                    .zip(&pivot)
                    .for_each(|(entry, above)| *entry -= factor * above);
            }
        }
        let weights: Vec<f64> = (0..count).map(|at| rows[at][count] / rows[at][at]).collect();
        let sum: f64 = weights.iter().sum();
        sum.is_normal().then(|| weights.iter().map(|weight| weight / sum).collect())
    }
}

/// With several sums side by side, so that it runs in vector lanes.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    a.iter().zip(b).for_each(|(a, b)| (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]));
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
