//! The order in which parts enter the cell.

use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use super::builder::check_size;
use super::{Cell, Part};
use crate::engine::stream;
use crate::{Error, Result};

/// The order in which parts enter one cell, for ever: one or more whole part sets.
///
/// Each entry is a position in [`Cell::parts`]. Its methods only rearrange it, so it stays valid.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Order {
    pub(crate) sequence: Vec<u32>,
    /// The number of part types in its cell. Every entry is below it.
    pub(super) part_types: usize,
}

impl Order {
    /// The part type at each position, as an index into [`Cell::parts`].
    pub fn parts(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone {
        self.sequence.iter().map(|&part| part as usize)
    }

    /// The parts' names, in this order.
    ///
    /// # Panics
    /// If the order is for another cell, with more part types.
    pub fn names<'a>(&self, cell: &'a Cell) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.parts().map(|part| cell.parts[part].name())
    }

    /// Exchanges the parts at two positions.
    ///
    /// # Panics
    /// If a position is past the end.
    pub fn swap(&mut self, a: usize, b: usize) {
        self.sequence.swap(a, b);
    }

    /// Rearranges the parts at random. The same seed gives the same result on every machine.
    pub fn shuffle(&mut self, seed: u64) {
        self.sequence.shuffle(&mut stream(seed, 0));
    }

    /// The number of parts.
    pub fn size(&self) -> usize {
        self.sequence.len()
    }
}

impl Cell {
    /// The parts as listed, each repeated by its share of the part set.
    pub fn given_order(&self) -> Order {
        let repeats = (0..).zip(self.shares()).flat_map(|(part, n)| std::iter::repeat_n(part, n));
        self.order_of(repeats.collect())
    }

    /// An order from the parts' names. Spaces around a name do not matter.
    ///
    /// # Errors
    /// If a name is unknown, or the parts are not a whole number of part sets.
    pub fn order_by_name(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Order> {
        let known: FxHashMap<&str, usize> = self.parts.iter().map(Part::name).zip(0..).collect();
        let find = |name: &str| {
            known.get(name).or_else(|| known.get(name.trim())).copied().ok_or_else(|| {
                Error::new(format!("the order names {name:?}, which is not in the part set"))
                    .suggest(name, self.parts.iter().map(Part::name))
            })
        };
        let parts: Result<Vec<usize>> = names.into_iter().map(|name| find(name.as_ref())).collect();
        self.order_by_index(parts?)
    }

    /// An order from positions in [`Cell::parts`].
    ///
    /// # Errors
    /// If a position is past the end, or the parts are not a whole number of part sets.
    pub fn order_by_index(&self, parts: impl IntoIterator<Item = usize>) -> Result<Order> {
        let order = self
            .order_of(parts.into_iter().map(|p| u32::try_from(p).unwrap_or(u32::MAX)).collect());
        self.check_order(&order)?;
        Ok(order)
    }

    /// Wraps a sequence that is known to be whole part sets.
    pub(crate) fn order_of(&self, sequence: Vec<u32>) -> Order {
        Order { sequence, part_types: self.parts.len() }
    }

    /// Refuses an order that is not whole part sets of this cell.
    pub(crate) fn check_order(&self, order: &Order) -> Result<()> {
        check_size(order.size() as u128, self.machines.len())?;
        let mut counts = vec![0; self.parts.len()];
        for part in order.parts() {
            *counts.get_mut(part).ok_or_else(|| {
                Error::new(format!(
                    "the order holds part {part}, but the cell has {}",
                    self.parts.len()
                ))
            })? += 1;
        }
        let set: usize = self.shares().sum();
        let sets = (order.size() / set).max(1);
        let mut parts = self.parts.iter().zip(self.shares()).zip(counts);
        match parts.find(|&((_, share), count)| count != share * sets) {
            None => Ok(()),
            Some(((part, share), count)) => Err(Error::new(format!(
                "the order is not a whole number of part sets: it has {count} of {:?} among its {}",
                part.name(),
                order.size()
            ))
            .with_help(format!("each set of {set} holds {share} of {:?}", part.name()))),
        }
    }
}
