//! Scoring orders, fast and exactly.

use rayon::prelude::*;

use super::compiled::Compiled;
use super::{Cell, Order};
use crate::engine::maxplus::Lanes;
use crate::{Ratio, Result};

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
    cell: Cell,
    /// `None` unless the cell is plain and has a policy. Any other is timed an order at a time.
    compiled: Option<Compiled>,
    /// Made for orders of one part set.
    lanes: Option<Lanes>,
    set_size: usize,
}

impl Oracle {
    /// Compiles the cell's net.
    pub fn new(cell: &Cell) -> Self {
        let compiled = cell.is_compiled().then(|| Compiled::new(cell));
        let set_size = cell.set_size();
        let lanes = compiled.as_ref().and_then(|net| Lanes::narrowest(&net.kernel, set_size));
        Self { cell: cell.clone(), compiled, lanes, set_size }
    }

    /// The cycle time of one order.
    ///
    /// # Errors
    /// If the order is not for this cell, or [`Cell::program`] cannot run it.
    pub fn score(&self, order: &Order) -> Result<Ratio> {
        let Some(compiled) = &self.compiled else {
            return self.cell.checked_cycle_time(&self.cell.program(order)?);
        };
        self.check(order)?;
        Ok(compiled.cycle_time(&order.sequence))
    }

    /// The cycle times of many orders. Orders of one part set share vector lanes, and a large batch
    /// uses every core, so this is many times faster than scoring them one by one.
    ///
    /// # Errors
    /// As for [`score`](Self::score).
    pub fn score_all(&self, orders: &[Order]) -> Result<Vec<Ratio>> {
        let are_sets = orders.iter().all(|order| order.size() == self.set_size);
        let Some(compiled) = self.compiled.as_ref().filter(|_| are_sets) else {
            return orders.par_iter().map(|order| self.score(order)).collect();
        };
        let score_share = |share: &[Order]| {
            let mut scores = Vec::with_capacity(share.len());
            for batch in share.chunks(Lanes::WIDTH) {
                batch.iter().try_for_each(|order| self.check(order))?;
                let sets: Vec<&[u32]> = batch.iter().map(|order| &order.sequence[..]).collect();
                compiled.kernel.waits_of_batch(self.lanes.as_ref(), &sets, |waits| {
                    scores.push(compiled.time(waits, self.set_size))
                });
            }
            Ok(scores)
        };
        let steps = self.set_size * compiled.machines.len();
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

    fn check(&self, order: &Order) -> Result<()> {
        order.check_for(self.cell.mix, self.cell.policy(), self.cell.machines.len())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::SliceRandom;

    use super::*;
    use crate::Time;
    use crate::cell::{Part, Policy};
    use crate::engine::{Simulation, stream};

    #[test]
    fn every_lane_width_and_instruction_set_equals_the_event_engine() {
        let mut widths_seen = std::collections::BTreeSet::new();
        for seed in 0..120 {
            let mut random = stream(seed, 0);
            let m = random.random_range(1..8);
            let n = if seed % 10 == 0 {
                random.random_range(60..300)
            } else {
                random.random_range(1..12)
            };
            // Times whose sum comes close to the top of each width.
            let most = [32_767, 100, i32::MAX.into(), i64::MAX][seed as usize % 4] / (n * m) as i64;
            let (most, grain) =
                (most.clamp(3, 10i64.pow(17)), if most < 40_000 { 1_000_000 } else { 1 });
            let mut time =
                || Time::from_ticks(i128::from(random.random_range(most / 2..=most)) * grain);
            let parts: Vec<_> =
                (0..n).map(|k| Part::new(k.to_string(), (0..m).map(|_| time()))).collect();
            let mut activities: Vec<usize> = (0..=m).collect();
            activities[1..].shuffle(&mut random);
            let policy = if seed % 5 == 0 { Policy::Swap } else { Policy::Activities(activities) };
            let cell = Cell::builder().parts(parts).policy(policy).build().unwrap();

            let mut orders = vec![cell.given_order(); 5];
            orders.iter_mut().for_each(|order| order.shuffle(random.random()));
            let play = |order| Simulation::new().max_firings(50_000).run(&cell.net(order).unwrap());
            let truth: Vec<_> =
                orders.iter().map(|order| play(order).unwrap().cycle_time().unwrap()).collect();
            let sets: Vec<&[u32]> = orders.iter().map(|order| &order.sequence[..]).collect();
            let compiled = Compiled::new(&cell);
            for lanes in Lanes::every_variant(&compiled.kernel, n) {
                let mut scores = Vec::new();
                compiled.kernel.waits_of_batch(Some(&lanes), &sets, |waits| {
                    scores.push(compiled.time(waits, n))
                });
                assert_eq!(scores, truth, "seed {seed}, {}", lanes.describe());
                widths_seen.insert(lanes.describe());
            }
        }
        assert!(
            widths_seen.contains("portable, 16-bit lanes")
                && widths_seen.contains("portable, 64-bit lanes")
        );
    }
}
