//! An exact search of all programs, which can be left and taken up again.

use super::shop::Act;
use super::timer::Period;

pub(super) trait Prover: Send {
    /// Does about this much more work, on periods below `cutoff`. Gives the nodes that it looked at.
    fn run(&mut self, cutoff: Period, work: u64) -> u64;

    /// The best list that it has found since it was last asked, with its period.
    fn take_found(&mut self) -> Option<(Vec<Act>, Period)>;

    /// No program that it has not found has a shorter period. It is the cutoff once it is done.
    fn floor(&self) -> Period;
}
