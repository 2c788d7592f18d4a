//! A few of a graph's arcs, from which smaller graphs are quickly made.

use super::graph::{Graph, Half, Halfway, NOWHERE};

/// A whole arc, between the states that two kinds lead to.
#[derive(Clone, Copy)]
struct Step {
    states: [usize; 2],
    kinds: [usize; 2],
    cost: i32,
}

pub(crate) struct Sparse {
    steps: Vec<Step>,
    states: usize,
    kinds: usize,
}

impl Sparse {
    /// The arcs that cost at most `most`, of a graph that remembers.
    pub(super) fn new(graph: &Graph, most: i32) -> Self {
        let (last_kinds, mut steps) = (graph.last_kinds(), Vec::new());
        for (from, halves) in graph.first_halves() {
            let Some(before) = last_kinds[from] else { continue };
            for (first, group) in
                halves.iter().zip(&graph.groups).filter(|(it, _)| it.to != NOWHERE)
            {
                let second = graph.second[graph.halfway[first.to as usize].start as usize];
                let (states, cost) =
                    ([from, second.to as usize], first.cost.saturating_add(second.cost));
                steps.extend((cost <= most).then_some(Step {
                    states,
                    kinds: [before, group[0] as usize],
                    cost,
                }));
            }
        }
        Self { steps, states: graph.states(), kinds: graph.groups.len() }
    }

    pub(crate) fn arcs(&self) -> usize {
        self.steps.len()
    }

    /// The graph of the arcs on which `may_follow(before, after)` holds, and
    /// that a walk can come to and leave for ever. `None` if some kind has none.
    pub(crate) fn graph(&self, may_follow: impl Fn(usize, usize) -> bool) -> Option<Graph> {
        let is_kept = |it: &&Step| may_follow(it.kinds[0], it.kinds[1]);
        let mut steps: Vec<Step> = self.steps.iter().filter(is_kept).copied().collect();
        let mut before = usize::MAX;
        while std::mem::replace(&mut before, steps.len()) > steps.len() {
            let mut is_end = vec![[false; 2]; self.states];
            steps
                .iter()
                .for_each(|it| (is_end[it.states[0]][0], is_end[it.states[1]][1]) = (true, true));
            steps.retain(|it| is_end[it.states[0]][1] && is_end[it.states[1]][0]);
        }
        // Each state has one halfway node before it, of the same number.
        let (mut numbers, mut halfway) = (vec![NOWHERE; self.states], Vec::new());
        for step in &steps {
            if numbers[step.states[1]] == NOWHERE {
                numbers[step.states[1]] = halfway.len() as u32;
                halfway.push(Halfway { group: step.kinds[1] as u32, start: halfway.len() as u32 });
            }
        }
        let mut first = vec![Half { to: NOWHERE, cost: 0 }; halfway.len() * self.kinds];
        for &Step { states: [from, to], kinds, cost } in &steps {
            first[numbers[from] as usize * self.kinds + kinds[1]] = Half { to: numbers[to], cost };
        }
        let kinds = 0..self.kinds as u32;
        kinds.clone().all(|kind| halfway.iter().any(|node| node.group == kind)).then(|| Graph {
            groups: kinds.map(|kind| vec![kind]).collect(),
            first,
            second: (0..halfway.len() as u32).map(|to| Half { to, cost: 0 }).collect(),
            halfway,
            unit: 1,
            joins: 0,
            remembers: true,
        })
    }
}
