//! Scoring orders, fast and exactly.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;

use super::compiled::Compiled;
use super::{Cell, Order};
use crate::engine::maxplus::Lanes;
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

    /// The cycle times of many orders. Orders of one length share vector lanes, and a large batch
    /// uses every core, so this is many times faster than scoring them one by one.
    ///
    /// # Errors
    /// As for [`score`](Self::score).
    pub fn score_all(&self, orders: &[Order]) -> Result<Vec<Ratio>> {
        let length = orders.first().map_or(self.set_size, Order::size);
        let are_alike = orders.iter().all(|order| order.size() == length);
        let Some(compiled) = self.compiled.as_ref().filter(|_| are_alike) else {
            return orders.par_iter().map(|order| self.score(order)).collect();
        };
        let lanes = self.lanes_for(compiled, length);
        in_shares(0..orders.len(), length * compiled.machines.len(), |share| {
            let mut scores = Vec::with_capacity(share.len());
            for batch in orders[share].chunks(Lanes::WIDTH) {
                batch.iter().try_for_each(|order| self.check(order))?;
                let rows: Vec<&[u32]> = batch.iter().map(|order| &order.sequence[..]).collect();
                compiled.kernel.waits_of_batch(lanes.as_deref(), &rows, |waits| {
                    scores.push(compiled.time(waits, length))
                });
            }
            Ok(scores)
        })
    }

    /// The same for the rows `wanted` of a table that holds one order of `length` parts after
    /// another, as positions in [`Cell::parts`]. Each cycle time is rounded to the nearest float.
    ///
    /// # Errors
    /// If the table lacks such a row, or the row is not a whole number of part sets.
    pub fn score_rows<T: Copy + Into<i64> + Sync>(
        &self,
        table: &[T],
        length: usize,
        wanted: Range<usize>,
    ) -> Result<Vec<f64>> {
        if wanted.end.checked_mul(length).is_none_or(|end| end > table.len()) {
            return Err(Error::new(format!("the table has fewer than {} rows", wanted.end)));
        }
        let row = |at: usize| &table[at * length..][..length];
        let in_row = |at: usize| move |error: Error| error.at_place(format!("row {at}"));
        let order = |at: usize| self.order_in(row(at)).map_err(in_row(at));
        let Some(compiled) = &self.compiled else {
            let score = |at| Ok(self.score(&order(at)?).map_err(in_row(at))?.to_f64());
            let scores: Vec<Result<f64>> = wanted.into_par_iter().map(score).collect();
            return scores.into_iter().collect();
        };
        if wanted.is_empty() {
            return Ok(Vec::new());
        }
        // The first row shows that the length is right. The others need only the same parts.
        let sets = order(wanted.start)?.size() / self.set_size;
        let mut counts: Vec<u32> = self.cell.shares().map(|share| (share * sets) as u32).collect();
        counts.resize(counts.len().next_power_of_two(), 0);
        let lanes = self.lanes_for(compiled, length);
        in_shares(wanted, length * compiled.machines.len(), |share| {
            let mut scores = Vec::with_capacity(share.len());
            let (mut parts, mut left) =
                (vec![0; share.len().min(Lanes::WIDTH) * length], Vec::new());
            for first in share.clone().step_by(Lanes::WIDTH) {
                let batch = first..share.end.min(first + Lanes::WIDTH);
                for (at, parts) in batch.clone().zip(parts.chunks_exact_mut(length)) {
                    left.clone_from(&counts);
                    if !copy_if_it_has(row(at), &mut left, parts) {
                        return Err(order(at).expect_err("it has other parts than an order has"));
                    }
                }
                let rows: Vec<&[u32]> = parts.chunks_exact(length).take(batch.len()).collect();
                compiled.kernel.waits_of_batch(lanes.as_deref(), &rows, |waits| {
                    scores.push(compiled.time(waits, length).to_f64())
                });
            }
            Ok(scores)
        })
    }

    /// The oracle on each instruction set that this processor has, for the benchmarks.
    #[doc(hidden)]
    pub fn on_every_instruction_set(&self) -> Vec<Self> {
        let kernel = self.compiled.iter().map(|compiled| &compiled.kernel);
        let lanes = kernel.flat_map(|kernel| Lanes::on_every_level(kernel, self.set_size));
        lanes.map(|lanes| Self { lanes: Some(lanes), ..self.clone() }).collect()
    }

    /// The instruction set and lane width that [`score_all`](Self::score_all) uses here, in words.
    pub fn vector_path(&self) -> String {
        self.lanes.as_ref().map_or("scalar, 128 bits".into(), Lanes::describe)
    }

    fn check(&self, order: &Order) -> Result<()> {
        order.check_for(self.cell.mix, self.cell.policy(), self.cell.machines.len())
    }

    fn lanes_for(&self, compiled: &Compiled, length: usize) -> Option<Cow<'_, Lanes>> {
        if length == self.set_size {
            self.lanes.as_ref().map(Cow::Borrowed)
        } else {
            Lanes::narrowest(&compiled.kernel, length).map(Cow::Owned)
        }
    }

    fn order_in<T: Copy + Into<i64>>(&self, row: &[T]) -> Result<Order> {
        let (parts, types) = (row.iter().map(|&part| part.into()), self.cell.parts().len() as i64);
        match parts.clone().find(|part| !(0..types).contains(part)) {
            Some(part) => Err(Error::new(format!(
                "the order holds part {part}, but the cell has 0 to {}",
                types - 1
            ))),
            None => self.cell.order_by_index(parts.map(|part| part as usize)),
        }
    }
}

/// Copies `row` to `parts`, and says whether it holds each part type as often as `left` says. That is
/// padded with zeros to a power of two, so that a mask can stand in for a check of each index.
fn copy_if_it_has<T: Copy + Into<i64>>(row: &[T], left: &mut [u32], parts: &mut [u32]) -> bool {
    let (mut bits, mask) = (0, left.len() - 1);
    for (part, &given) in parts.iter_mut().zip(row) {
        (*part, bits) = (given.into() as u32, bits | given.into() as u64);
    }
    let left = &mut left[..=mask];
    // An order is far shorter than 2³², so a count that wraps never comes back to 0.
    let mut count =
        |&part: &u32| left[part as usize & mask] = left[part as usize & mask].wrapping_sub(1);
    let (fours, rest) = parts.as_chunks::<4>();
    fours.iter().for_each(|four| four.iter().for_each(&mut count));
    rest.iter().for_each(count);
    bits <= mask as u64 && left.iter().fold(0, |any, left| any | left) == 0
}

/// Scores the orders `all`, of so many steps each, on every core if they are worth it.
fn in_shares<T: Send + Clone>(
    all: Range<usize>,
    steps: usize,
    score: impl Fn(Range<usize>) -> Result<Vec<T>> + Sync,
) -> Result<Vec<T>> {
    let share = (WORTH_A_THREAD / steps + 1).next_multiple_of(Lanes::WIDTH);
    if all.len() < 2 * share || rayon::current_num_threads() == 1 {
        return score(all);
    }
    let firsts = all.clone().into_par_iter().step_by(share);
    let shares: Vec<_> = firsts.map(|first| score(first..all.end.min(first + share))).collect();
    // In order, so that of several faults the first is named.
    Ok(shares.into_iter().collect::<Result<Vec<_>>>()?.concat())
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
            let n = if seed % 7 == 0 {
                random.random_range(60..300)
            } else {
                random.random_range(1..12)
            };
            // Times that fill each width in one cycle, or several times over.
            let laps = if seed % 3 == 0 { n } else { n.min(16) };
            let most =
                [32_767, 100, i32::MAX.into(), i64::MAX][seed as usize % 4] / (laps * m) as i64;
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

            let mut orders = vec![cell.given_order(); if seed % 11 == 1 { 43 } else { 5 }];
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

    #[test]
    fn rows_score_as_orders_do_and_any_wrong_entry_is_found() {
        for seed in 0..60 {
            let random = &mut stream(seed, 1);
            let drawn = Cell::generate(random.random_range(2..20), 3, "free", seed).unwrap();
            let parts =
                drawn.parts().iter().map(|it| it.clone().with_quantity(random.random_range(1..3)));
            let cell = Cell::builder()
                .parts(parts)
                .shelves("M1", usize::from(seed % 9 == 0))
                .build()
                .unwrap();
            let mut orders =
                vec![cell.repeated(&cell.given_order(), 1 + seed as usize % 3).unwrap(); 70];
            orders.iter_mut().for_each(|order| order.shuffle(random.random()));
            let (oracle, length) = (Oracle::new(&cell), orders[0].size());
            let truth: Vec<_> = orders.iter().map(|order| oracle.score(order).unwrap()).collect();
            assert_eq!(oracle.score_all(&orders).unwrap(), truth);
            let mut table: Vec<i64> =
                orders.iter().flat_map(Order::parts).map(|it| it as i64).collect();
            let scores = oracle.score_rows(&table, length, 1..70).unwrap();
            assert!(scores.into_iter().eq(truth[1..].iter().map(|it| it.to_f64())));
            assert!(oracle.score_rows(&table, length, 1..71).is_err());

            let at = random.random_range(0..table.len());
            table[at] += [1, -1, 32, 1 << 32, i64::MIN][seed as usize % 5];
            let error = oracle.score_rows(&table, length, 0..70).unwrap_err().to_string();
            assert!(error.starts_with(&format!("row {}: ", at / length)), "seed {seed}: {error}");
        }
    }
}
