//! One type of part.

use crate::Time;

/// A type of part: its name, its share of the mix and its time on each machine.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    name: String,
    quantity: u64,
    times: Vec<Time>,
}

impl Part {
    /// A part of quantity 1. A time of 0 means it is loaded and can be unloaded at once.
    pub fn new(name: impl Into<String>, times: impl IntoIterator<Item = impl Into<Time>>) -> Self {
        Self { name: name.into(), quantity: 1, times: times.into_iter().map(Into::into).collect() }
    }

    /// Sets how many are wanted. Only the ratios between parts count, and 0 leaves the part out.
    #[must_use]
    pub fn with_quantity(self, quantity: u64) -> Self {
        Self { quantity, ..self }
    }

    /// Its name, which no other part of the cell has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many are wanted.
    pub fn quantity(&self) -> u64 {
        self.quantity
    }

    /// Its processing time on each machine.
    pub fn times(&self) -> &[Time] {
        &self.times
    }
}
