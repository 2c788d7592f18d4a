//! A marked graph compiled into max-plus form, and the ways to run it.
//!
//! [`Ring`] holds what the net's structure says, [`Kernel`] adds the times of each kind of part,
//! and [`Lanes`] runs a kernel on many orders at once. docs/architecture.md explains the words.
//!
//! # Why the result is the net's cycle time
//!
//! 1. The net is a ring with one token, and bypasses. The token can be held up only at a *join*,
//!    where a bypass ends. So with W\[j\] for all that it has waited up to join j, one lap is
//!
//!    ```text
//!    W[j] = max(W[j − 1], W[from] + excess)    for each join j in turn
//!    ```
//!
//!    where the bypass began after join `from`. `ring` derives this. The vector W is the *state*.
//! 2. Read that as a graph: a node for each join in each lap, an arc of length 0 from the join
//!    before, and an arc as long as the excess from `from`. W is the longest path to each node.
//! 3. A cycle is one lap for each part of the order, and every cycle has the same arcs. So it is a
//!    max-plus matrix, and in the long run W grows in each cycle by the largest mean length of a
//!    circuit of that matrix, from whatever state it began. That growth is the order's [`Waits`].
//!    The cycle time is the waits, plus the ring's own time for each lap.
//! 4. If a cycle raises every entry of the state by the same amount, so does each later one, since
//!    adding a constant commutes with `max` and `+`. That amount is then the waits. This is the
//!    fast way, and the only one that the lanes take.
//! 5. Otherwise the steady state is far off or spans several cycles, and Karp's theorem gives the
//!    mean from the matrix. Both ways are exact, and use only whole numbers.
//!
//! The search's bounds rest on two consequences. Any one circuit's mean is at most the waits. And
//! no path grows when an excess shrinks, so the kernels of `reshape` never wait longer.

mod front;
mod kernel;
mod lanes;
mod matrix;
mod reshape;
mod ring;
mod waits;

pub(crate) use front::Stage;
pub(crate) use kernel::{Join, Kernel};
pub(crate) use lanes::Lanes;
#[cfg(test)]
pub(crate) use lanes::every_level;
pub(crate) use matrix::Matrix;
pub(crate) use ring::Ring;
pub(crate) use waits::Waits;
