//! The order in which parts enter the cell.

use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use super::{Cell, Part, Policy};
use crate::engine::stream;
use crate::{Error, ErrorKind, Result, limits};

/// The order in which parts enter one cell, for ever: one or more whole part sets.
///
/// Each entry is a position in [`Cell::parts`]. Its methods only rearrange it, so it stays valid.
/// It also fits a cell with other times or another robot, if the parts' names and shares are the same.
#[derive(Clone, Debug)]
pub struct Order {
    pub(crate) sequence: Vec<u32>,
    /// That of its cell.
    pub(super) mix: u64,
    /// The policy that a search chose with it, if that was not the cell's own. Under
    /// [`Policy::Free`] it is the order of a program, and says too little alone.
    pub(crate) found_under: Option<Policy>,
}

impl PartialEq for Order {
    fn eq(&self, other: &Self) -> bool {
        (self.mix, &self.sequence) == (other.mix, &other.sequence)
    }
}

impl Eq for Order {}

impl std::hash::Hash for Order {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.sequence.hash(state);
    }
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
        self.found_under = None;
    }

    /// Rearranges the parts at random. The same seed gives the same result on every machine.
    pub fn shuffle(&mut self, seed: u64) {
        self.sequence.shuffle(&mut stream(seed, 0));
        self.found_under = None;
    }

    /// The number of parts.
    pub fn size(&self) -> usize {
        self.sequence.len()
    }

    /// Refuses to be timed in a cell of other parts, or without the robot's moves that came with it.
    pub(super) fn check_for(&self, mix: u64, policy: &Policy, machines: usize) -> Result<()> {
        check_mix(self, mix)?;
        let is_same = |found: &Policy| {
            found == policy
                || found
                    .activities(machines)
                    .is_some_and(|it| Some(it) == policy.activities(machines))
        };
        let cause = match &self.found_under {
            Some(Policy::Free) => {
                "the order was found with a program, which it does not hold".into()
            }
            Some(found) if !is_same(found) => {
                format!("the order was found under the policy {found}, but the cell runs {policy}")
            }
            _ => return Ok(()),
        };
        Err(Error::new(cause)
            .with_help(
                "take the schedule from the search's result, or copy the order by its indices",
            )
            .with_kind(ErrorKind::Mismatch))
    }
}

fn check_mix(order: &Order, mix: u64) -> Result<()> {
    if order.mix == mix {
        return Ok(());
    }
    let cause = "the order is for another cell, with other parts or other quantities";
    Err(Error::new(cause).with_kind(ErrorKind::Mismatch))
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
        self.check_sets(&order, "order")?;
        Ok(order)
    }

    /// Wraps a sequence that is known to be whole part sets.
    pub(crate) fn order_of(&self, sequence: Vec<u32>) -> Order {
        Order { sequence, mix: self.mix, found_under: None }
    }

    /// Refuses an order that cannot be timed in this cell.
    pub(crate) fn check_order(&self, order: &Order) -> Result<()> {
        order.check_for(self.mix, self.policy(), self.machines.len())?;
        self.check_policy()?;
        limits::check_parts(order.size() as u128, self.machines.len())
    }

    /// `order`, said `times` times over, to start a search from.
    pub(crate) fn repeated(&self, order: &Order, times: usize) -> Result<Order> {
        check_mix(order, self.mix)?;
        limits::check_parts(order.size() as u128 * times as u128, self.machines.len())?;
        Ok(self.order_of(order.sequence.repeat(times)))
    }

    /// Refuses a sequence that is not whole part sets.
    pub(super) fn check_sets(&self, order: &Order, noun: &str) -> Result<()> {
        limits::check_parts(order.size() as u128, self.machines.len())?;
        let mut counts = vec![0; self.parts.len()];
        for part in order.parts() {
            *counts.get_mut(part).ok_or_else(|| {
                Error::new(format!(
                    "the order holds part {part}, but the cell has {}",
                    self.parts.len()
                ))
            })? += 1;
        }
        let set = self.set_size();
        let sets = (order.size() / set).max(1);
        let mut parts = self.parts.iter().zip(self.shares()).zip(counts);
        match parts.find(|&((_, share), count)| count != share * sets) {
            None => Ok(()),
            Some(((part, share), count)) => Err(Error::new(format!(
                "the {noun} is not a whole number of part sets: it has {count} of {:?} among its {}",
                part.name(),
                order.size()
            ))
            .with_help(format!("each set of {set} holds {share} of {:?}", part.name()))),
        }
    }
}
