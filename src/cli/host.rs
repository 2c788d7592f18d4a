//! What a command needs from whoever runs it.

use std::ops::ControlFlow;
use std::path::Path;

use crate::Result;
use crate::command::Answer;
use crate::engine::Halt;

/// Shows how far some work is, from 0 to 1, and says whether it may go on.
pub(super) type Watch<'a> = Box<dyn Fn(f64, &str) -> ControlFlow<()> + 'a>;

/// A terminal, or a program that makes a call.
pub(super) trait Host {
    /// Whether the result is wanted as JSON, which then has standard output to itself.
    fn wants_json(&self) -> bool;

    fn read(&self, path: &Path) -> Result<Vec<u8>>;

    /// The warning names options as the library does.
    fn warn(&self, warning: &str);

    /// Says something beside a file that is written, unless the JSON holds it.
    fn note(&self, note: &str);

    /// For one piece of work, until it is dropped.
    fn watch(&self) -> Watch<'_>;

    /// For a simulation, which has no result before its end.
    fn halt(&self) -> Halt;

    /// Gives a result's warnings, but for the first `told` of them.
    fn warn_of(&self, answer: &dyn Answer, told: usize) {
        answer.warnings().iter().skip(told).for_each(|warning| self.warn(warning));
    }
}
