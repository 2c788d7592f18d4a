//! Whether a place's tokens settle, from counts taken at even steps through each run.

/// The steps between a run's first count and its last.
pub(super) const STEPS: u32 = 16;
/// The step at which a run's last quarter begins.
const LATE: u32 = STEPS / 4 * 3;

/// One place's counts in one run.
#[derive(Clone, Copy, Default)]
pub(super) struct TokenCounts {
    first: f64,
    /// This and the rest are measured from the first.
    last: f64,
    late: f64,
    sum: f64,
    squares: f64,
    step_squares: f64,
}

impl TokenCounts {
    pub(super) fn record(&mut self, step: u32, tokens: u64) {
        if step == 0 {
            self.first = tokens as f64;
        }
        let level = tokens as f64 - self.first;
        if step == LATE {
            self.late = level;
        }
        self.sum += level;
        self.squares += level * level;
        self.step_squares += (level - self.last).powi(2);
        self.last = level;
    }
}

/// Sums over the runs.
#[derive(Clone, Copy, Default)]
pub(super) struct Trend {
    runs: f64,
    gain: f64,
    late_gain: f64,
    /// The squares of the steps.
    steps: f64,
    /// The squares of the steps, about their run's mean step.
    noise: f64,
    /// The squares of the counts, about their run's mean count.
    spread: f64,
}

impl Trend {
    pub(super) fn add(&mut self, run: &TokenCounts) {
        self.runs += 1.0;
        self.gain += run.last;
        self.late_gain += run.last - run.late;
        self.steps += run.step_squares;
        self.noise += (run.step_squares - run.last * run.last / f64::from(STEPS)).max(0.0);
        self.spread += run.squares - run.sum * run.sum / f64::from(STEPS + 1);
    }

    /// Whether it gains more than chance explains, and still does at the end.
    ///
    /// With no drift, steps of this noise would wander about `wander` in a run. Even a queue at full
    /// load, which cannot go below 0, gains less than that on average. The rest is four standard
    /// errors.
    pub(super) fn grows(&self) -> bool {
        const FEWEST_TOKENS: f64 = 4.0;
        let (gain, wander) = (self.gain / self.runs, (self.noise / self.runs).sqrt());
        gain >= FEWEST_TOKENS
            && gain > wander * (1.0 + 4.0 / self.runs.sqrt())
            && self.late_gain > self.gain / 12.0
    }

    /// Whether it moves by whole tokens, and so slowly that a run sees only a swing or two.
    ///
    /// Von Neumann's ratio is 1 for independent counts, give or take 0.24 in one run, and near 0
    /// for a random walk.
    pub(super) fn drifts(&self) -> bool {
        let ratio = self.steps / (2.0 * self.spread);
        self.spread >= self.runs * f64::from(STEPS)
            && ratio < (1.0 - 0.9 / self.runs.sqrt()).min(0.5)
    }
}
