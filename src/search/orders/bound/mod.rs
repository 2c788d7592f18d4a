//! Lower bounds on how long the robot waits, in any order of given parts.
//!
//! An order is called optimal when it meets one of these, or when the exact search is complete.
//!
//! # Why they hold
//!
//! `simple` takes circuits that have the same length in every order. The stronger bound has four
//! links, each argued where it is made:
//!
//! 1. A kernel with its times rounded down, or with fewer joins, never waits longer than the real
//!    one (`engine::maxplus::reshape`). So it may be bounded in its place.
//! 2. Every order, repeated for ever, is a walk in a finite graph of that kernel's states, and in
//!    the long run the walk costs the order's waits in each cycle (`graph` and `explore`).
//! 3. For any potentials on those states, such a walk costs at least the sum, over the parts, of
//!    the cheapest reduced cost of adding the part (`potentials`). That sum is in whole numbers.
//! 4. Waits are fractions with a small denominator, so the sum may be rounded up to the next such
//!    fraction (`Kernel::largest_denominator`).
//!
//! `balance` looks for potentials that make the sum large. It uses floats, and nothing rests on it.
//!
//! With more than three machines that graph seldom fits. `windows` then takes the place of the second
//! and third links, on the kernel's front (`engine::maxplus::front`).

mod balance;
mod explore;
mod graph;
mod potentials;
mod simple;
mod sparse;
mod windows;

pub(super) use balance::{Balance, Cooling};
pub(super) use explore::{LONGEST_EXCESS, TooLarge, explore};
pub(super) use graph::{FINE, Graph};
pub(super) use potentials::{Frontier, Potentials, certify};
pub(super) use simple::{any_policy, busiest};
pub(super) use sparse::Sparse;
pub(super) use windows::{Surplus, Windows};
