//! The measure of an order.

/// How long the ring waits in a cycle, on average in the steady state, in a kernel's unit. Its
/// denominator is at most the number of joins.
pub(crate) type Waits = num_rational::Ratio<i128>;
