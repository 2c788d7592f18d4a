//! Tests through the public API and the command line.

mod analysis;
mod cell_files;
mod cells;
#[cfg(feature = "cli")]
mod cli;
mod commands;
mod draw;
mod engine;
mod invariants;
mod markov;
mod net_drawing;
mod net_files;
mod net_files_foreign;
mod net_files_stochastic;
mod programs;
mod queues;
mod races;
mod random_runs;
#[cfg(feature = "cli")]
mod readme;
mod search;
mod support;
mod tables;
mod tables_workbooks;
mod traces;
mod verdicts;
mod views;
mod weighted_graphs;
