//! Means over replications, with their confidence intervals.

/// A measured value. Over random replications it is their mean, and has an interval.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    mean: f64,
    margin: Option<f64>,
}

/// The 97.5% point of the normal distribution.
const NORMAL: f64 = 1.959_96;
/// The 97.5% points of Student's t, from one degree of freedom up.
const STUDENT: [f64; 15] = [
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.160,
    2.145, 2.131,
];

fn student(freedom: u64) -> f64 {
    let n = freedom as f64;
    // Past the table, the first terms of the series in 1/n are right to three places.
    STUDENT.get(freedom as usize - 1).map_or(NORMAL + 2.372_27 / n + 2.822_5 / (n * n), |&t| t)
}

impl Estimate {
    pub(crate) fn of(value: f64) -> Self {
        Self { mean: value, margin: None }
    }

    /// The share of `runs` that were `hits`. The margin reaches the far end of Wilson's interval,
    /// so it is not 0 when all runs are alike.
    pub(super) fn of_share(hits: u64, runs: u64) -> Self {
        let (share, z2) = (hits as f64 / runs as f64, NORMAL * NORMAL / runs as f64);
        let middle = (share + z2 / 2.0) / (1.0 + z2);
        let half = (z2 * share * (1.0 - share) + z2 * z2 / 4.0).sqrt() / (1.0 + z2);
        Self { mean: share, margin: Some((middle - share).abs() + half) }
    }

    /// The mean of each run's count of something, if there were any runs.
    pub(crate) fn of_counts(counts: impl Iterator<Item = u64>) -> Option<Self> {
        let mut samples = Samples::default();
        counts.for_each(|count| samples.add(count as f64, 1.0));
        (samples.count > 0).then(|| samples.estimate_of_counts())
    }

    /// The share of hits among the trials of all runs, if there were any trials.
    pub(crate) fn of_trials(runs: impl Iterator<Item = (u64, u64)>) -> Option<Self> {
        let (mut samples, mut all_hits) = (Samples::default(), 0);
        for (hits, trials) in runs.filter(|&(_, trials)| trials > 0) {
            samples.add(hits as f64 / trials as f64, trials as f64);
            all_hits += hits;
        }
        let least = Self::of_share(all_hits, samples.w as u64).margin?;
        (samples.count > 0).then(|| samples.estimate().with_margin_from(least))
    }

    /// The mean of times until something ends. They are skewed, which makes Student's interval too
    /// short on one side, so the margin grows by the first term of the Edgeworth expansion.
    pub(super) fn of_durations(values: &[f64]) -> Self {
        let mut samples = Samples::default();
        values.iter().for_each(|&value| samples.add(value, 1.0));
        let Self { mean, margin } = samples.estimate();
        let n = values.len() as f64;
        let moment = |power| values.iter().map(|value| (value - mean).powi(power)).sum::<f64>() / n;
        let widened = |margin: f64| {
            // Few samples seldom show their skew, so it is taken to be an exponential's at least.
            let skew = (moment(3).abs() / moment(2).powf(1.5)).max(2.0);
            let t = student(samples.count - 1);
            margin * (1.0 + skew * (2.0 * t * t + 1.0) / (6.0 * t * n.sqrt()))
        };
        Self { mean, margin: margin.map(widened) }
    }

    /// The same for a rate that rests on only `count` events in `time`, which may all have been
    /// missed. Its margin then reaches at least the top of a Poisson count's interval.
    pub(super) fn of_few_events(self, count: u64, time: f64) -> Self {
        self.with_margin_from((2.0 + NORMAL * (count as f64 + 1.0).sqrt()) / time)
    }

    fn with_margin_from(self, least: f64) -> Self {
        Self { margin: self.margin.map(|margin| margin.max(least)), ..self }
    }

    /// The same samples, each multiplied by `factor`.
    pub(crate) fn times(self, factor: f64) -> Self {
        Self { mean: self.mean * factor, margin: self.margin.map(|margin| margin * factor) }
    }

    /// The value.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// Half the width of the 95% confidence interval. It needs two replications or more.
    pub fn margin(&self) -> Option<f64> {
        self.margin
    }
}

/// One figure from each replication, weighted by how much of the run it was measured over.
///
/// Their mean is a ratio of two sums, such as all firings over all time. A plain mean of the runs'
/// own ratios would be biased, by an amount that more runs do not shrink.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Samples {
    count: u64,
    /// The first value. The sums are of differences d from it, so that they do not cancel.
    origin: f64,
    w: f64,
    wd: f64,
    ww: f64,
    wwd: f64,
    wwdd: f64,
}

impl Samples {
    pub(super) fn add(&mut self, value: f64, weight: f64) {
        if self.w == 0.0 {
            self.origin = value;
        }
        let wd = weight * (value - self.origin);
        self.count += 1;
        self.w += weight;
        self.wd += wd;
        self.ww += weight * weight;
        self.wwd += weight * wd;
        self.wwdd += wd * wd;
    }

    pub(super) fn estimate(&self) -> Estimate {
        if self.w == 0.0 {
            return Estimate::of(self.origin);
        }
        let (shift, n) = (self.wd / self.w, self.count as f64);
        let squares = (self.wwdd - 2.0 * shift * self.wwd + shift * shift * self.ww).max(0.0);
        let margin = || student(self.count - 1) * (squares * n / (n - 1.0)).sqrt() / self.w;
        Estimate { mean: self.origin + shift, margin: (self.count > 1).then(margin) }
    }

    /// Runs that all count the same may yet have missed by one, so the margin is at least that of a
    /// share that none of them showed.
    pub(super) fn estimate_of_counts(&self) -> Estimate {
        self.estimate().with_margin_from(Estimate::of_share(0, self.count).margin.unwrap_or(0.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn margins_follow_students_t() {
        // Samples of ±1 have a standard error of 1/√(n − 1).
        for (count, t) in [(2, 12.706), (10, 2.262), (30, 2.045), (100, 1.984)] {
            let mut samples = Samples::default();
            (0..count).for_each(|k| samples.add(f64::from(k % 2 * 2 - 1), 3.0));
            let found = samples.estimate().margin().unwrap() * f64::from(count - 1).sqrt();
            assert!((found - t).abs() < 0.001, "{count} samples: {found}");
        }
        assert_eq!(Estimate::of(1.0).margin(), None);
    }

    #[test]
    fn a_share_of_none_in_ten_may_still_be_28_percent() {
        assert!((Estimate::of_share(0, 10).margin().unwrap() - 0.2775).abs() < 1e-4);
    }
}
