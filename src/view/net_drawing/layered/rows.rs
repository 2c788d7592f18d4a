//! The order within each level, chosen so that few arcs cross.

use crate::view::net_drawing::diagram::Diagram;

const SWEEPS: usize = 16;

/// A node, or a point where a long arc passes a level. The nodes come first, in their own order.
#[derive(Clone, Default)]
pub(super) struct Item {
    pub(super) level: usize,
    pub(super) above: Vec<usize>,
    pub(super) below: Vec<usize>,
}

pub(super) struct Rows {
    pub(super) items: Vec<Item>,
    /// For each level, its items from left to right.
    pub(super) rows: Vec<Vec<usize>>,
    /// For each arc, its items from top to bottom.
    pub(super) chains: Vec<Vec<usize>>,
    pub(super) crossings: usize,
    columns: Vec<usize>,
}

impl Rows {
    pub(super) fn new(diagram: &Diagram, levels: &[usize]) -> Self {
        let item = |level| Item { level, ..Item::default() };
        let mut items: Vec<Item> = levels.iter().copied().map(item).collect();
        let mut chains = Vec::with_capacity(diagram.arcs.len());
        for arc in &diagram.arcs {
            let mut ends = [arc.from, arc.to];
            ends.sort_by_key(|&node| levels[node]);
            let first = items.len();
            items.extend((levels[ends[0]] + 1..levels[ends[1]]).map(item));
            let chain: Vec<_> =
                [ends[0]].into_iter().chain(first..items.len()).chain([ends[1]]).collect();
            for pair in chain.windows(2) {
                items[pair[0]].below.push(pair[1]);
                items[pair[1]].above.push(pair[0]);
            }
            chains.push(chain);
        }

        // Depth first, so that what hangs together starts together.
        let mut rows = vec![Vec::new(); levels.iter().max().map_or(0, |last| last + 1)];
        let mut columns = vec![usize::MAX; items.len()];
        let mut waiting: Vec<usize> = (0..levels.len()).rev().collect();
        while let Some(at) = waiting.pop() {
            if columns[at] == usize::MAX {
                columns[at] = rows[items[at].level].len();
                rows[items[at].level].push(at);
                waiting.extend(items[at].above.iter().chain(&items[at].below).rev());
            }
        }
        let mut rows = Self { items, rows, chains, crossings: 0, columns };
        rows.untangle();
        rows
    }

    /// Sweeps down and up in turn, and keeps the best order met.
    fn untangle(&mut self) {
        let mut best = (self.count_crossings(), self.rows.clone(), self.columns.clone());
        for sweep in 0..SWEEPS {
            if best.0 == 0 {
                break;
            }
            let (downwards, count) = (sweep % 2 == 0, self.rows.len());
            for step in 0..count {
                self.sort_row(if downwards { step } else { count - 1 - step }, downwards);
            }
            // Some sweeps also swap on a tie, to leave a dead end.
            for level in (0..count).cycle().take(3 * count) {
                self.swap_neighbours(level, sweep % 4 >= 2);
            }
            let crossings = self.count_crossings();
            if crossings < best.0 {
                best = (crossings, self.rows.clone(), self.columns.clone());
            }
        }
        (self.crossings, self.rows, self.columns) = best;
    }

    /// Sorts by the mean column of the neighbours on one side. An item with none there stays put.
    fn sort_row(&mut self, level: usize, by_above: bool) {
        let side = |at: usize| if by_above { &self.items[at].above } else { &self.items[at].below };
        let sum = |at| side(at).iter().map(|&other| self.columns[other]).sum::<usize>();
        let movable = self.rows[level].iter().filter(|&&at| !side(at).is_empty());
        let slots: Vec<_> = movable.clone().map(|&at| self.columns[at]).collect();
        let mut sorted: Vec<_> = movable.map(|&at| (at, sum(at), side(at).len())).collect();
        sorted.sort_by(|a, b| (a.1 * b.2).cmp(&(b.1 * a.2)));
        for (column, (at, ..)) in slots.into_iter().zip(sorted) {
            (self.rows[level][column], self.columns[at]) = (at, column);
        }
    }

    fn swap_neighbours(&mut self, level: usize, on_ties: bool) {
        for column in 1..self.rows[level].len() {
            let (left, right) = (self.rows[level][column - 1], self.rows[level][column]);
            let (now, swapped) = (self.crossings_of(left, right), self.crossings_of(right, left));
            if swapped < now || (on_ties && swapped == now && now > 0) {
                self.rows[level].swap(column - 1, column);
                self.columns.swap(left, right);
            }
        }
    }

    /// How often the arcs of two items of one level cross, with `left` on the left.
    fn crossings_of(&self, left: usize, right: usize) -> usize {
        let count = |lefts: &[usize], rights: &[usize]| -> usize {
            let passed =
                |&a: &usize| rights.iter().filter(|&&b| self.columns[b] < self.columns[a]).count();
            lefts.iter().map(passed).sum()
        };
        let (left, right) = (&self.items[left], &self.items[right]);
        count(&left.above, &right.above) + count(&left.below, &right.below)
    }

    fn count_crossings(&self) -> usize {
        let mut crossings = 0;
        for row in &self.rows {
            // Where the arcs of the items so far end, in rising order.
            let mut ends: Vec<usize> = Vec::new();
            for &at in row {
                let mut columns: Vec<_> =
                    self.items[at].below.iter().map(|&to| self.columns[to]).collect();
                columns.sort_unstable();
                for column in columns {
                    let slot = ends.partition_point(|&end| end <= column);
                    crossings += ends.len() - slot;
                    ends.insert(slot, column);
                }
            }
        }
        crossings
    }
}
