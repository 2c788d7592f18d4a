//! Means over replications, with their confidence intervals.

/// A measured value. Over random replications it is their mean, and has an interval.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    mean: f64,
    /// The sum of squared deviations from the mean, as in Welford's method.
    squares: f64,
    samples: u64,
}

/// The 97.5% points of Student's t, from one degree of freedom up.
const STUDENT: [f64; 15] = [
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.160,
    2.145, 2.131,
];

impl Estimate {
    pub(super) fn of(value: f64) -> Self {
        Self { mean: value, squares: 0.0, samples: 1 }
    }

    pub(super) fn add(&mut self, sample: f64) {
        self.samples += 1;
        let deviation = sample - self.mean;
        self.mean += deviation / self.samples as f64;
        self.squares += deviation * (sample - self.mean);
    }

    /// The same samples, each multiplied by `factor`.
    pub(crate) fn times(self, factor: f64) -> Self {
        Self { mean: self.mean * factor, squares: self.squares * factor * factor, ..self }
    }

    /// The value.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// Half the width of the 95% confidence interval. It needs two replications or more.
    pub fn margin(&self) -> Option<f64> {
        let freedom = self.samples.checked_sub(1).filter(|&freedom| freedom > 0)?;
        let n = freedom as f64;
        // Past the table, the first terms of the series in 1/n are right to three places.
        let t = STUDENT
            .get(freedom as usize - 1)
            .map_or(1.959_96 + 2.372_27 / n + 2.822_5 / (n * n), |&t| t);
        Some(t * (self.squares / n / self.samples as f64).sqrt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn margins_follow_students_t() {
        // Samples of ±1 have a standard error of 1/√(n − 1).
        for (samples, t) in [(2, 12.706), (10, 2.262), (30, 2.045), (100, 1.984)] {
            let mut estimate = Estimate::default();
            (0..samples).for_each(|k| estimate.add(f64::from(k % 2 * 2 - 1)));
            let found = estimate.margin().unwrap() * f64::from(samples - 1).sqrt();
            assert!((found - t).abs() < 0.001, "{samples} samples: {found}");
        }
        assert_eq!(Estimate::of(1.0).margin(), None);
    }
}
