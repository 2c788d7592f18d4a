//! What every search through a net's markings needs: the firing rule, and a store of those seen.

mod hand;
mod packing;
mod rules;
mod store;

pub(super) use hand::Hand;
pub(super) use rules::FiringRules;
pub(super) use store::{Full, Store};
