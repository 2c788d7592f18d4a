//! The front's times in whole numbers, and where each window's values lie.
//!
//! A window is a *row*, which is all but its last part as a number whose digits are kinds, and a kind.
//! A row has blocks of [`LANES`] kinds, and a block has that many values for each stage.

use crate::engine::maxplus::{Kernel, Stage, Waits};

pub(super) const LANES: usize = 8;
/// In place of the value of a window that no order has.
pub(super) const UNUSED: i32 = i32::MAX;
/// Kinds times stages. In a sweep, a value's low bits say which of those it came from.
const MOST_SOURCES: usize = 1 << 13;

pub(super) struct Table {
    pub(super) stages: Vec<Stage>,
    pub(super) counts: Vec<u32>,
    /// The parts in a window.
    pub(super) length: usize,
    /// Laid out as a row, and shifted past the source bits.
    pub(super) excess: Vec<i32>,
    pub(super) source_bits: u32,
    /// What one of its units is worth. Excesses are rounded down to it, which shortens every path.
    pub(super) unit: Waits,
}

impl Table {
    pub(super) fn new(kernel: &Kernel, counts: &[u32]) -> Option<Self> {
        let stages = kernel.front().filter(|it| counts.len() * it.len() <= MOST_SOURCES)?;
        let longest = kernel.rows().flatten().copied().max().filter(|&longest| longest > 0)?;
        let source_bits = (counts.len() * stages.len()).next_power_of_two().ilog2();
        let excess = vec![0; counts.len().next_multiple_of(LANES) * stages.len()];
        let mut table = Self {
            stages,
            counts: counts.to_vec(),
            length: 1,
            excess,
            source_bits,
            unit: 1.into(),
        };
        let (longest, room) =
            (i128::from(longest), i128::from(table.highest()) / (4 * table.stages.len() as i128));
        table.unit = if longest <= room {
            Waits::new(1, room / longest)
        } else {
            ((longest - 1) / room + 1).into()
        };
        for (kind, row) in kernel.rows().enumerate() {
            for (at, stage) in table.stages.iter().enumerate() {
                let own = Waits::from(i128::from(stage.join.map_or(0, |join| row[join])));
                let index = table.index(0, kind) + at * LANES;
                table.excess[index] = ((own / table.unit).to_integer() as i32) << source_bits;
            }
        }
        Some(table)
    }

    /// No value is above this. It is half of what fits, so a whole part's excess can be added.
    pub(super) fn highest(&self) -> i32 {
        (1 << (30 - self.source_bits)) - 1
    }

    pub(super) fn rows(&self) -> usize {
        self.counts.len().pow(self.length as u32 - 1)
    }

    /// Where a window's first value is. Those of the other stages follow, [`LANES`] apart.
    #[inline]
    pub(super) fn index(&self, row: usize, kind: usize) -> usize {
        row * self.excess.len() + kind / LANES * self.stages.len() * LANES + kind % LANES
    }

    pub(super) fn index_of(&self, window: &[u32]) -> usize {
        let (last, others) = window.split_last().expect("a window has a part");
        let row = others.iter().fold(0, |row, &kind| row * self.counts.len() + kind as usize);
        self.index(row, *last as usize)
    }

    /// The kind of the window that has a value at this place in its row.
    #[inline]
    pub(super) fn kind_at(&self, within: usize) -> usize {
        within / (self.stages.len() * LANES) * LANES + within % LANES
    }

    #[inline]
    pub(super) fn excess_of(&self, kind: usize, stage: usize) -> i32 {
        self.excess[self.index(0, kind) + stage * LANES] >> self.source_bits
    }

    /// For each kind, the [`index`](Self::index) of the window that is it and then this row.
    pub(super) fn predecessors(&self, row: usize) -> impl Iterator<Item = usize> {
        let kinds = self.counts.len();
        let (first, step) =
            (self.index(row / kinds, row % kinds), self.rows() / kinds * self.excess.len());
        (0..kinds).map(
            move |kind| if self.length == 1 { self.index(0, kind) } else { first + kind * step },
        )
    }

    /// The parts of each kind that a row leaves, if an order can have it.
    pub(super) fn left_after(&self, mut row: usize) -> Option<Vec<u32>> {
        let mut left = self.counts.clone();
        for _ in 1..self.length {
            let kind = row % left.len();
            (left[kind], row) = (left[kind].checked_sub(1)?, row / left.len());
        }
        Some(left)
    }

    /// All windows' values, from their places.
    pub(super) fn filled(&self, value: impl Fn(usize) -> i32) -> Vec<i32> {
        let mut values = vec![UNUSED; self.rows() * self.excess.len()];
        for (row, left) in (0..self.rows()).filter_map(|row| Some((row, self.left_after(row)?))) {
            for kind in (0..left.len()).filter(|&kind| left[kind] > 0) {
                let places = (self.index(row, kind)..).step_by(LANES).take(self.stages.len());
                places.for_each(|at| values[at] = value(at));
            }
        }
        values
    }

    /// A number for each kind, laid out as a row.
    pub(super) fn as_row(&self, each: &[i32]) -> Vec<i32> {
        (0..self.excess.len()).map(|at| each.get(self.kind_at(at)).copied().unwrap_or(0)).collect()
    }

    /// The sum of a number for each kind over an order's parts.
    pub(super) fn total(&self, each: &[i32]) -> i128 {
        each.iter().zip(&self.counts).map(|(&it, &count)| i128::from(it) * i128::from(count)).sum()
    }
}
