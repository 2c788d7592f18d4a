//! What is known of the time between each two carries, for every period in a range.
//!
//! Each entry says that one carry starts at least `length + laps × T` after another, for the period T.
//! It is the sum along some path of rules, and so holds whatever T is. Of two paths the one is kept
//! that is longer at a reference period. That choice affects only how much can be concluded.
//!
//! A path from a carry back to itself cannot be longer than 0, which narrows the range of T.

/// The low bits of a [`Lag`], and the most laps that one is kept with. Three such fit in those bits.
const LAP_BITS: u32 = 12;
const MOST_LAPS: i64 = 1 << (LAP_BITS - 3);
/// Lengths and periods must be below this, for their sums to fit.
pub(super) const LONGEST: i64 = 1 << 37;

/// A time of `length + laps × T`: its value at the reference, with the laps in the low bits, so that
/// one addition adds two and one comparison compares them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lag(i64);

/// That the carry `to` starts at least `length + laps × T` after `from`.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) length: i64,
    pub(super) laps: i64,
}

/// No period in the range keeps the rules.
pub(super) struct Clash;

#[derive(Default)]
pub(super) struct Spacing {
    carries: usize,
    /// From the row's carry to the column's.
    lags: Vec<Lag>,
    /// T is at least `low` and below `high`.
    low: i64,
    high: i64,
    reference: i64,
}

impl Lag {
    #[inline]
    fn new(value: i64, laps: i64) -> Self {
        Self((value << LAP_BITS) + laps)
    }

    #[inline]
    pub(super) fn value(self) -> i64 {
        (self.0 + (1 << (LAP_BITS - 1))) >> LAP_BITS
    }

    #[inline]
    fn laps(self) -> i64 {
        self.0 << (i64::BITS - LAP_BITS) >> (i64::BITS - LAP_BITS)
    }
}

impl std::ops::Add for Lag {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Spacing {
    /// All that it knows at first is that no two carries are more than `laps` periods apart.
    pub(super) fn new(carries: usize, laps: i64, low: i64, high: i64) -> Self {
        let mut spacing =
            Self { carries, lags: Vec::new(), low, high, reference: (low + high) / 2 };
        spacing.lags = vec![spacing.lag(0, -laps); carries * carries];
        spacing.lags.iter_mut().step_by(carries + 1).for_each(|own| *own = Lag(0));
        spacing
    }

    /// As `clone_from` would, with no allocation.
    pub(super) fn copy(&mut self, other: &Self) {
        let mut lags = std::mem::take(&mut self.lags);
        lags.clone_from(&other.lags);
        *self = Self { lags, ..*other };
    }

    #[inline]
    fn lag(&self, length: i64, laps: i64) -> Lag {
        Lag::new(length + laps * self.reference, laps)
    }

    #[inline]
    fn between(&self, from: usize, to: usize) -> Lag {
        self.lags[from * self.carries + to]
    }

    /// The path from a carry back to itself that this rule would close.
    #[inline]
    pub(super) fn circuit(&self, rule: Rule) -> Lag {
        self.lag(rule.length, rule.laps) + self.between(rule.to, rule.from)
    }

    /// How much more this rule asks than is known, at the reference.
    #[inline]
    pub(super) fn rise(&self, rule: Rule) -> i64 {
        self.lag(rule.length, rule.laps).value() - self.between(rule.from, rule.to).value()
    }

    /// Whether a path this long from a carry back to itself rules out every period in the range.
    #[inline]
    pub(super) fn rules_out(&self, circuit: Lag) -> bool {
        let laps = circuit.laps();
        let best = if laps < 0 { self.high } else { self.low };
        circuit.value() + laps * (best - self.reference) + i64::from(laps < 0) > 0
    }

    /// Keeps only the periods below `high`.
    pub(super) fn cap(&mut self, high: i64) -> Result<(), Clash> {
        self.high = self.high.min(high);
        if self.low >= self.high {
            return Err(Clash);
        }
        if !(self.low..self.high).contains(&self.reference) {
            let shift = (self.low + self.high) / 2 - self.reference;
            self.reference += shift;
            self.lags.iter_mut().for_each(|lag| *lag = *lag + Lag::new(lag.laps() * shift, 0));
        }
        Ok(())
    }

    /// Adds a rule, and gives the entries that it looked at. `scratch` is working space.
    pub(super) fn require(
        &mut self,
        rule: Rule,
        scratch: &mut Vec<(usize, Lag)>,
    ) -> Result<usize, Clash> {
        self.close(self.circuit(rule))?;
        let (Rule { from, to, length, laps }, size) = (rule, self.carries);
        let lag = self.lag(length, laps);
        if lag <= self.between(from, to) {
            return Ok(1);
        }
        // Only a path from a row whose way to `to` grows, to a column whose way from `from` does.
        scratch.clear();
        let columns = self.lags[to * size..][..size].iter().zip(&self.lags[from * size..][..size]);
        let columns = columns.enumerate().filter(|(_, (onward, known))| lag + **onward > **known);
        scratch.extend(columns.map(|(column, (&onward, _))| (column, lag + onward)));
        scratch.retain(|(_, onward)| onward.laps().abs() <= MOST_LAPS);
        let mut steps = 2 * size;
        for row in self.lags.chunks_exact_mut(size) {
            let lead = row[from];
            if lead + lag > row[to] && lead.laps().abs() <= MOST_LAPS {
                scratch.iter().for_each(|&(column, on)| row[column] = row[column].max(lead + on));
                steps += scratch.len();
            }
        }
        let mut longest = Lag(0);
        self.lags
            .iter_mut()
            .step_by(size + 1)
            .for_each(|own| longest = longest.max(std::mem::replace(own, Lag(0))));
        self.close(longest)?;
        Ok(steps)
    }

    /// Keeps only the periods at which a path from a carry back to itself is no longer than 0.
    #[inline]
    fn close(&mut self, circuit: Lag) -> Result<(), Clash> {
        if self.rules_out(circuit) {
            return Err(Clash);
        }
        let (value, laps) = (circuit.value(), circuit.laps());
        let worst = if laps < 0 { self.low } else { self.high };
        if value + laps * (worst - self.reference) <= 0 {
            return Ok(());
        }
        // Where it is 0, rounded down.
        let limit = self.reference + (-value * laps.signum()).div_euclid(laps.abs());
        if laps < 0 {
            self.low = limit;
        }
        self.cap(if laps < 0 { self.high } else { limit + 1 })
    }
}
