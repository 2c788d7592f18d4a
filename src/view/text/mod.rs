//! The commands' results as text for a terminal.

mod advise;
mod analyze;
mod cell;
mod figures;
mod invariants;
mod markov;
mod optimize;
mod page;
mod reach;
mod reproduce;
mod run;
mod simulate;
mod validate;
mod validate_net;

use std::fmt;

pub(super) use cell::basis;
pub use page::TextStyle;

use self::page::Page;
use crate::command::{Advised, Analyzed, Optimized, Reproduced, Simulated, Validated};

/// A result that reads as text. Printing it with `{}` gives the default style.
pub trait Text {
    /// The text, in lines of 80 columns. Nothing in it from a user's file can act on a terminal.
    fn text(&self, style: TextStyle) -> String;
}

macro_rules! written_by {
    ($($answer:ty => $write:path),* $(,)?) => {$(
        impl Text for $answer {
            fn text(&self, style: TextStyle) -> String {
                let mut page = Page::new(style);
                $write(&mut page, self);
                page.text().into()
            }
        }

        impl fmt::Display for $answer {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self.text(TextStyle::default()))
            }
        }
    )*};
}

written_by! {
    Advised => advise::write,
    Analyzed => analyze::write,
    Optimized => optimize::write,
    Reproduced => reproduce::write,
    Simulated => simulate::write,
    Validated => validate::write,
}
