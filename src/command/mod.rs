//! The commands as library calls. Each takes a [`Subject`] and gives a result that serialises to
//! what `--json` prints. The text, the charts and the report in [`view`](crate::view) show the same.
//!
//! ```
//! use taktnet::command::{self, Answer, Subject};
//! use taktnet::search::Search;
//!
//! let table = b"part,lathe,mill,washer\nA,100,10,10\nB,10,10,100\n";
//! let subject = Subject::from(taktnet::format::read(table, &Default::default())?);
//! let best = command::optimize(&subject, &Search::new(), command::unwatched)?;
//! assert_eq!(best.to_json()["cycle_time"], 128);
//! assert!(best.to_string().starts_with("Cycle time 128"));
//! # Ok::<(), taktnet::Error>(())
//! ```
//!
//! A call that may take long has a `watch`. It is called on the caller's thread with the share of
//! the work that is done and a few words on it. If it breaks, the call returns what it has.

mod advise;
pub(crate) mod analyze;
pub(crate) mod demand;
pub(crate) mod json;
pub(crate) mod optimize;
pub(crate) mod performance;
pub(crate) mod reproduce;
pub(crate) mod simulate;
pub(crate) mod subject;
pub(crate) mod validate;

use std::ops::ControlFlow;

pub use advise::{Advised, advise};
pub use analyze::{Analysis, Analyzed, analyze};
pub use demand::Demand;
pub use optimize::{Optimized, optimize};
pub use reproduce::{Reproduced, Reproduction, reproduce};
pub use simulate::{Simulated, simulate};
pub use subject::Subject;
pub use validate::{Validated, Validation, validate};

/// The result of a command.
pub trait Answer {
    /// What `--json` prints, and what the result serialises to.
    fn to_json(&self) -> serde_json::Value;

    /// What the user should know beside it, a sentence each. The subject's own come first.
    fn warnings(&self) -> &[String];

    /// Whether `watch` ended the work early.
    fn was_stopped(&self) -> bool {
        false
    }
}

/// A `watch` that lets the work run to its end.
pub fn unwatched(_share: f64, _words: &str) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

macro_rules! serialize_as_json {
    ($($answer:ty),*) => {$(
        impl serde::Serialize for $answer {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.to_json().serialize(serializer)
            }
        }
    )*};
}
pub(crate) use serialize_as_json;

serialize_as_json!(Advised, Analyzed, Optimized, Reproduced, Simulated, Validated);
