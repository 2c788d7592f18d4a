//! Proposing prices. A flow runs back along the least ways, and shows which kinds they use.

use super::table::{LANES, Table, UNUSED};

/// The share of the flow that stays where it is at a step, and the flow that is not worth moving.
const STAYING: f32 = 0.2;
const TRICKLE: f32 = 1e-3;

pub(super) struct Prices {
    /// For each kind, in the table's units.
    each: Vec<f32>,
    /// At each value.
    flow: Vec<f32>,
}

impl Prices {
    /// Each kind begins at its mean excess.
    pub(super) fn new(table: &Table, values: &[i32]) -> Self {
        let stages = 0..table.stages.len();
        let sum =
            |kind| stages.clone().map(|stage| table.excess_of(kind, stage) as f32).sum::<f32>();
        let each = (0..table.counts.len()).map(|kind| sum(kind) / stages.len() as f32).collect();
        let mut prices = Self { each, flow: Vec::new() };
        prices.spread_flow(values);
        prices
    }

    pub(super) fn spread_flow(&mut self, values: &[i32]) {
        self.flow = values.iter().map(|&value| f32::from(value != UNUSED)).collect();
    }

    pub(super) fn whole(&self) -> Vec<i32> {
        self.each.iter().map(|&price| price as i32).collect()
    }

    /// Moves the flow on, and each price by `step` times the longest excess for a kind that is not used at all.
    pub(super) fn follow_flow(&mut self, table: &Table, least: &[i32], step: f32) {
        self.move_flow(table, least);
        let used = self.move_flow(table, least);
        let a_part = used.iter().sum::<f32>() / table.counts.iter().sum::<u32>() as f32;
        let longest = table.excess.iter().max().map_or(0, |it| it >> table.source_bits) as f32;
        let most = table.highest() as f32;
        for ((price, used), &count) in self.each.iter_mut().zip(used).zip(&table.counts) {
            let lack = 1.0 - used / (a_part * count as f32);
            *price = (*price + step * longest * lack).clamp(-most, most);
        }
    }

    /// Gives the flow through each kind.
    fn move_flow(&mut self, table: &Table, least: &[i32]) -> Vec<f32> {
        let (size, mask) = (table.stages.len(), (1 << table.source_bits) - 1);
        let (mut next, mut used) = (vec![0.0; self.flow.len()], vec![0.0; self.each.len()]);
        let mut sources = Vec::new();
        for (row, flows) in self.flow.chunks_exact(table.excess.len()).enumerate() {
            if !flows.iter().fold(false, |any, &flow| any | (flow > TRICKLE)) {
                continue;
            }
            sources.clear();
            sources.extend(table.predecessors(row));
            for (within, &flow) in flows.iter().enumerate().filter(|(_, flow)| **flow > TRICKLE) {
                let at = row * flows.len() + within;
                let source = (least[at] & mask) as usize;
                next[sources[source / size] + source % size * LANES] += (1.0 - STAYING) * flow;
                next[at] += STAYING * flow;
                used[table.kind_at(within)] += flow;
            }
        }
        self.flow = next;
        used
    }
}
