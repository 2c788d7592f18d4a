//! Scoring orders, fast and exactly.

use rayon::prelude::*;

use super::compiled::Compiled;
use super::{Cell, Order};
use crate::engine::maxplus::{Lanes, Waits};
use crate::{Error, Ratio, Result};

/// Steps of the compiled net below which a thread costs more to wake than it saves.
const WORTH_A_THREAD: usize = 200_000;

/// A cell's net, compiled to score orders. It returns exactly what the event engine does.
///
/// ```
/// use taktnet::cell::{Cell, Oracle, Part};
/// let parts = [Part::new("A", [100, 10, 10]), Part::new("B", [10, 10, 100])];
/// let cell = Cell::builder().parts(parts).build()?;
/// assert_eq!(Oracle::new(&cell).score(&cell.given_order())?.to_string(), "128");
/// # Ok::<(), taktnet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Oracle {
    pub(crate) compiled: Compiled,
    /// Made for orders of one part set.
    lanes: Option<Lanes>,
    set_size: usize,
    part_types: usize,
}

impl Oracle {
    /// Compiles the cell's net.
    pub fn new(cell: &Cell) -> Self {
        let compiled = Compiled::new(cell);
        let set_size = cell.shares().sum();
        Self {
            lanes: Lanes::narrowest(&compiled.kernel, set_size),
            compiled,
            set_size,
            part_types: cell.parts.len(),
        }
    }

    /// The cycle time of one order.
    ///
    /// # Errors
    /// If the order holds a part that the cell does not have.
    pub fn score(&self, order: &Order) -> Result<Ratio> {
        self.check(order)?;
        Ok(self.compiled.cycle_time(&order.sequence))
    }

    /// The cycle times of many orders. Orders of one part set share vector lanes, and a large batch
    /// uses every core, so this is many times faster than scoring them one by one.
    ///
    /// # Errors
    /// If an order holds a part that the cell does not have.
    pub fn score_all(&self, orders: &[Order]) -> Result<Vec<Ratio>> {
        if orders.iter().any(|order| order.size() != self.set_size) {
            return orders.par_iter().map(|order| self.score(order)).collect();
        }
        let score_share = |share: &[Order]| {
            let mut scores = Vec::with_capacity(share.len());
            for batch in share.chunks(Lanes::WIDTH) {
                batch.iter().try_for_each(|order| self.check(order))?;
                let sets: Vec<&[u32]> = batch.iter().map(|order| &order.sequence[..]).collect();
                self.waits(&sets, |waits| scores.push(self.compiled.time(waits, self.set_size)));
            }
            Ok(scores)
        };
        let steps = self.set_size * self.compiled.machines.len();
        let share = (WORTH_A_THREAD / steps + 1).next_multiple_of(Lanes::WIDTH);
        if orders.len() < 2 * share || rayon::current_num_threads() == 1 {
            return score_share(orders);
        }
        Ok(orders.par_chunks(share).map(score_share).collect::<Result<Vec<_>>>()?.concat())
    }

    /// The instruction set and lane width that [`score_all`](Self::score_all) uses here, in words.
    pub fn vector_path(&self) -> String {
        self.lanes.as_ref().map_or("scalar, 128 bits".into(), Lanes::describe)
    }

    /// Scores up to [`Lanes::WIDTH`] orders of one part set, in turn.
    pub(crate) fn waits(&self, sets: &[&[u32]], report: impl FnMut(Waits)) {
        let kernel = &self.compiled.kernel;
        match &self.lanes {
            Some(lanes) if sets.len() > 2 => lanes.waits(kernel, sets, report),
            _ => sets.iter().map(|set| kernel.waits(set)).for_each(report),
        }
    }

    fn check(&self, order: &Order) -> Result<()> {
        if order.part_types != self.part_types {
            return Err(Error::new("the order is for another cell, with other parts"));
        }
        Ok(())
    }
}
