//! Tests through the public API and the command line.

mod analysis;
mod support;
