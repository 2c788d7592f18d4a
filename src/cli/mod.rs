//! The commands, a file each, and what they share.
//!
//! The binary and the Python package are both built on this module, so a flag and a keyword cannot
//! differ. It is for them alone, and may change with any release.

mod advise;
mod analyze;
mod call;
mod cell_flags;
mod commands;
mod demand;
mod export;
mod failure;
mod flags;
mod generate;
mod host;
mod input;
mod interrupt;
mod optimize;
mod output;
mod plan;
mod reply;
mod reproduce;
mod simulate;
mod source;
mod target;
mod terminal;
mod validate;
mod values;
mod views;
mod what_if;

pub use call::{Call, CallError};
pub use reply::Answered;
pub use source::read_file;
pub use terminal::main;
