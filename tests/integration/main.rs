//! Tests through the public API and the command line.

mod analysis;
mod cells;
mod draw;
mod engine;
mod queues;
mod support;
mod traces;
