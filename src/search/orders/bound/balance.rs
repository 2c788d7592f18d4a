//! Proposing good potentials, by matrix balancing.
//!
//! Each arc carries a flow of exp(−reduced cost / τ). Potentials and part prices are rescaled in
//! turn, until each node's inflow meets its outflow and each part is entered as often as the order
//! holds it. As τ falls, that flow tends to the optimum of the linear program, and the potentials to
//! its dual. Arcs with next to no flow are left out until the next pricing.

use super::graph::{Graph, NOWHERE};
use crate::search::budget::Budget;

/// How τ falls: in so many stages of at most so many sweeps, down to this share of the longest cost.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub(crate) stages: f64,
    pub(crate) sweeps: u64,
    pub(crate) cold: f64,
}

/// The share at which it begins.
const HOT: f64 = 0.1;
/// An arc is left out when its reduced cost is this many times τ.
const REACH: f64 = 14.0;
/// The work of the sweeps in one stage, if the budget allows it.
const STAGE_WORK: f64 = 12e6;

/// An arc between nodes of the active part of the graph.
#[derive(Clone, Copy)]
struct Flow {
    from: u32,
    to: u32,
    kind: u32,
    weight: f32,
}

pub(crate) struct Balance<'a> {
    graph: &'a Graph,
    counts: &'a [u32],
    /// For the states, then for the halfway nodes.
    potentials: Vec<f64>,
    prices: Vec<f64>,
    /// The longest cost, to which τ is relative.
    scale: f64,
    /// How far τ has come down, from 0 to 1.
    cooled: f64,
    cooling: Cooling,
    /// That of the last stage.
    tau: f64,
}

impl<'a> Balance<'a> {
    pub(crate) fn new(graph: &'a Graph, counts: &'a [u32], cooling: Cooling) -> Self {
        let scale = graph
            .first
            .iter()
            .chain(&graph.second)
            .map(|arc| arc.cost)
            .max()
            .unwrap_or(1)
            .max(1)
            .into();
        let potentials = vec![0.0; graph.states() + graph.halfway.len()];
        let prices = vec![0.0; counts.len()];
        Self { graph, counts, potentials, prices, scale, cooled: 0.0, cooling, tau: scale }
    }

    pub(crate) fn potentials(&self) -> &[f64] {
        &self.potentials
    }

    /// The flow from each kind to each that follows it, if the graph [remembers](Graph::last_kinds) that.
    pub(crate) fn successions(&self) -> Vec<Vec<f32>> {
        let (first, _, nodes) = self.active_arcs(self.tau, REACH);
        let (last_kinds, graph) = (self.graph.last_kinds(), self.graph);
        let mut flows = vec![vec![0.0; self.counts.len()]; self.counts.len()];
        for Flow { from, to, weight, .. } in first {
            let group = graph.halfway[nodes[to as usize] as usize - graph.states()].group;
            if let Some(before) = last_kinds[nodes[from as usize] as usize] {
                flows[before][graph.groups[group as usize][0] as usize] += weight;
            }
        }
        flows
    }

    /// Prices the arcs and sweeps at the next τ. If the budget runs short, τ falls faster.
    /// Returns the work done, or `None` when τ is at its lowest.
    pub(crate) fn improve(&mut self, budget: &Budget) -> Option<u64> {
        if self.cooled > 1.0 {
            return None;
        }
        let reach = if self.cooled == 0.0 { f64::INFINITY } else { REACH };
        self.cooled = self.cooled.max(budget.used().powi(2));
        let Cooling { stages, sweeps: most_sweeps, cold } = self.cooling;
        let tau = self.scale * HOT * (cold / HOT).powf(self.cooled);
        self.tau = tau;
        let work = STAGE_WORK.min(budget.left() as f64 / (1.0 + (1.0 - self.cooled) * stages));
        self.cooled += 1.0 / stages;
        let (first, second, nodes) = self.active_arcs(tau, reach);
        let sweep_work = 3 * (first.len() + second.len() + 4 * nodes.len()) as u64;
        let sweeps = (work as u64 / sweep_work.max(1)).clamp(4, most_sweeps);
        let (scales, entries) =
            sweep(&first, &second, &nodes, self.graph.states(), self.counts, sweeps);
        for (&node, scale) in nodes.iter().zip(scales) {
            self.potentials[node as usize] -= tau * scale.ln();
        }
        self.prices.iter_mut().zip(entries).for_each(|(price, scale)| *price += tau * scale.ln());
        Some(3 * self.graph.size() + sweeps * sweep_work)
    }

    /// The first and second halves whose reduced cost is below `reach` × τ, and their nodes.
    fn active_arcs(&self, tau: f64, reach: f64) -> (Vec<Flow>, Vec<Flow>, Vec<u32>) {
        let states = self.graph.states();
        let mut numbers = vec![NOWHERE; self.potentials.len()];
        let mut nodes = Vec::new();
        let mut flow = |from: usize, to: usize, kind: usize, cost: f64| {
            let reduced = (cost + self.potentials[from] - self.potentials[to]) / tau;
            (reduced < reach).then(|| {
                let [from, to] = [from, to].map(|node| {
                    if numbers[node] == NOWHERE {
                        numbers[node] = nodes.len() as u32;
                        nodes.push(node as u32);
                    }
                    numbers[node]
                });
                Flow { from, to, kind: kind as u32, weight: (-reduced.max(-60.0) as f32).exp() }
            })
        };
        let mut first = Vec::new();
        for (from, arcs) in self.graph.first_halves() {
            let real = arcs.iter().filter(|arc| arc.to != NOWHERE);
            first.extend(
                real.filter_map(|arc| flow(from, states + arc.to as usize, 0, arc.cost.into())),
            );
        }
        let second = (self.graph.second_halves())
            .filter_map(|(from, kind, arc)| {
                flow(states + from, arc.to as usize, kind, f64::from(arc.cost) - self.prices[kind])
            })
            .collect();
        (first, second, nodes)
    }
}

/// The factors for nodes and for kinds that balance the flow `weight × from / to × kind` better.
fn sweep(
    first: &[Flow],
    second: &[Flow],
    nodes: &[u32],
    states: usize,
    counts: &[u32],
    sweeps: u64,
) -> (Vec<f64>, Vec<f64>) {
    // Stands for the arcs that are left out, so that no flow is ever 0.
    let trickle = (-REACH).exp();
    let sides = [false, true].map(|is_state| {
        (0..nodes.len())
            .filter(|&at| ((nodes[at] as usize) < states) == is_state)
            .collect::<Vec<_>>()
    });
    let (mut scale, mut inverse) = (vec![1.0; nodes.len()], vec![1.0; nodes.len()]);
    let (mut inflow, mut outflow) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
    let (mut entry, mut entered) = (vec![1.0; counts.len()], vec![0.0; counts.len()]);
    for _ in 0..sweeps {
        entered.fill(0.0);
        for arc in second {
            entered[arc.kind as usize] +=
                f64::from(arc.weight) * scale[arc.from as usize] * inverse[arc.to as usize];
        }
        for ((entry, entered), &count) in entry.iter_mut().zip(&entered).zip(counts) {
            *entry = (*entry * f64::from(count) / (*entry * entered + trickle)).clamp(1e-50, 1e50);
        }
        for (is_state, side) in sides.iter().enumerate() {
            let weight = |arc: &Flow, is_second: bool| {
                f64::from(arc.weight) * if is_second { entry[arc.kind as usize] } else { 1.0 }
            };
            let is_state = is_state == 1;
            let (into, out_of) = if is_state { (second, first) } else { (first, second) };
            for arc in into {
                inflow[arc.to as usize] += weight(arc, is_state) * scale[arc.from as usize];
            }
            for arc in out_of {
                outflow[arc.from as usize] += weight(arc, !is_state) * inverse[arc.to as usize];
            }
            for &node in side {
                let ratio: f64 = (std::mem::take(&mut inflow[node]) * inverse[node] + trickle)
                    / (std::mem::take(&mut outflow[node]) * scale[node] + trickle);
                let half = ratio.sqrt();
                // The square root would balance the node. Going half as far again converges faster.
                let step = half * half.sqrt();
                scale[node] = (scale[node] * step).clamp(1e-50, 1e50);
                inverse[node] = 1.0 / scale[node];
            }
        }
    }
    (scale, entry)
}
