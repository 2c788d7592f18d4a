//! Weights that can be changed, and drawn from, in logarithmic time.

/// A binary tree of sums, rooted at 1. Each is added up anew, so rounding errors never build up.
#[derive(Clone, Debug)]
pub(super) struct SumTree(Vec<f64>);

impl SumTree {
    /// That many weights of 0.
    pub(super) fn new(leaves: usize) -> Self {
        Self(vec![0.0; 2 * leaves.max(1)])
    }

    #[inline]
    pub(super) fn total(&self) -> f64 {
        self.0[1]
    }

    #[inline]
    pub(super) fn set(&mut self, leaf: usize, weight: f64) {
        let mut at = self.0.len() / 2 + leaf;
        self.0[at] = weight;
        while at > 1 {
            at /= 2;
            self.0[at] = self.0[2 * at] + self.0[2 * at + 1];
        }
    }

    /// With the weights laid end to end, the leaf that `point` falls in, and how far into it.
    #[inline]
    pub(super) fn find(&self, mut point: f64) -> (usize, f64) {
        let (mut at, leaves) = (1, self.0.len() / 2);
        while at < leaves {
            at *= 2;
            // Rounding must never lead into an empty branch.
            if point >= self.0[at] && self.0[at + 1] > 0.0 {
                point -= self.0[at];
                at += 1;
            }
        }
        (at - leaves, point)
    }
}
