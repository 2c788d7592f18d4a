//! A Markov chain in continuous time, kept by the edges into each state.

/// No share falls below this, so no state's flows ever vanish.
pub(super) const LEAST_SHARE: f64 = 1e-200;

pub(in crate::analysis::markov) struct MarkovChain {
    /// Where the edges into each state begin, and where the last end.
    starts: Vec<u32>,
    pub(super) sources: Vec<u32>,
    pub(super) rates: Vec<f64>,
    /// For each state, the sum of the rates out of it.
    pub(super) leaving: Vec<f64>,
}

impl MarkovChain {
    /// From edges as (from, to, rate). One that leads back to its own state is left out.
    pub(in crate::analysis::markov) fn new(
        states: usize,
        edges: impl Iterator<Item = (u32, u32, f64)> + Clone,
    ) -> Self {
        let edges = edges.filter(|&(from, to, _)| from != to);
        // Counted two places on, each entry ends up as its state's start once its edges are in.
        let mut starts = vec![0; states + 2];
        edges.clone().for_each(|(_, to, _)| starts[to as usize + 2] += 1);
        (1..starts.len()).for_each(|state| starts[state] += starts[state - 1]);
        let count = starts.pop().unwrap_or(0) as usize;
        let (mut sources, mut rates) = (vec![0; count], vec![0.0; count]);
        edges.for_each(|(from, to, rate)| {
            let next = &mut starts[to as usize + 1];
            (sources[*next as usize], rates[*next as usize]) = (from, rate);
            *next += 1;
        });
        let mut chain = Self { starts, sources, rates, leaving: vec![0.0; states] };
        chain.add_up_leaving();
        chain
    }

    pub(super) fn add_up_leaving(&mut self) {
        self.leaving.fill(0.0);
        self.sources
            .iter()
            .zip(&self.rates)
            .for_each(|(&from, rate)| self.leaving[from as usize] += rate);
    }

    pub(super) fn len(&self) -> usize {
        self.leaving.len()
    }

    /// Where the edges into a state are.
    #[inline]
    pub(super) fn span(&self, state: usize) -> std::ops::Range<usize> {
        self.starts[state] as usize..self.starts[state + 1] as usize
    }

    /// The sources and rates of the edges into a state.
    #[inline]
    pub(super) fn edges_into(&self, state: usize) -> impl Iterator<Item = (usize, f64)> {
        let span = self.span(state);
        let edges = self.sources[span.clone()].iter().zip(&self.rates[span]);
        edges.map(|(&from, &rate)| (from as usize, rate))
    }

    #[inline]
    fn inflow(&self, state: usize, shares: &[f64]) -> f64 {
        self.edges_into(state).map(|(from, rate)| shares[from] * rate).sum()
    }

    /// One pass of Gauss and Seidel's method: each of these states in turn balances its flows.
    pub(super) fn sweep(&self, states: impl Iterator<Item = usize>, shares: &mut [f64]) {
        for state in states {
            // The next state often waits for this one, so the division is kept out of its way.
            let stay = 1.0 / self.leaving[state];
            shares[state] = self.inflow(state, shares) * stay + LEAST_SHARE;
        }
    }

    /// The part of all flow that these shares leave out of balance.
    pub(in crate::analysis::markov) fn residual(&self, shares: &[f64]) -> f64 {
        let outflow = |state: usize| shares[state] * self.leaving[state];
        let gaps = (0..self.len()).map(|state| (self.inflow(state, shares) - outflow(state)).abs());
        gaps.sum::<f64>() / (0..self.len()).map(outflow).sum::<f64>().max(f64::MIN_POSITIVE)
    }
}

/// Scales the shares to add up to 1.
pub(super) fn normalise(shares: &mut [f64]) {
    // In blocks, so that rounding does not build up over millions of shares.
    let scale = 1.0 / shares.chunks(1024).map(|block| block.iter().sum::<f64>()).sum::<f64>();
    shares.iter_mut().for_each(|share| *share = (*share * scale).max(LEAST_SHARE));
}
