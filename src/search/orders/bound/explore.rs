//! Building the graph: every state that an empty cell can reach.
//!
//! A node holds all that later laps read of the past: the excesses of the parts that are in the
//! cell, and the W at which each open bypass began. W is counted from now, so a node does not say
//! how long the robot has waited in all, and an arc costs what its lap adds to that. A walk from
//! the empty cell is therefore a run of the kernel, and a run's waits do not depend on its start.
//!
//! Two things keep the graph small, and neither changes what an order's walk costs. A bypass that
//! began too long ago to make the robot wait is held at a floor. And a part that is the only one of
//! its kind, among other parts, has no arc to follow itself.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::graph::{Graph, Half, Halfway, NOWHERE};
use crate::engine::maxplus::Kernel;

/// The longest excess, in the graph's unit, that keeps every sum of costs within 64 bits.
pub(crate) const LONGEST_EXCESS: i64 = 1 << 24;
/// Up to this many kinds, each is a group of its own, and a state remembers its last part.
const REMEMBER_UP_TO: usize = 150;

/// The graph has too many arcs.
pub(crate) struct TooLarge {
    /// The halves that were built before that showed.
    pub(crate) built: u64,
}

/// The graph of `kernel`, in a unit `factor` times its own, for orders with `counts` of each kind.
/// The kernel's first join must be the first to read a part.
pub(crate) fn explore(
    kernel: &Kernel,
    factor: i64,
    counts: &[u32],
    most_arcs: usize,
) -> Result<Graph, TooLarge> {
    Explorer::new(kernel.coarsened(factor), counts, factor).run(most_arcs)
}

/// A state, or a halfway node.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    /// Every join's [`Queue`], end to end.
    pending: Box<[i64]>,
    /// The group of the part that was added last, unless that is forgotten.
    last_group: Option<u32>,
}

/// Where a node holds what one join will read.
///
/// That is the excess of each part that has entered and not yet reached the join, oldest first, or
/// a single 0 if the join reads the entering part. If the bypass is open, the head of the queue has
/// the W at its beginning added.
#[derive(Clone, Copy)]
struct Queue {
    /// The index of its head in [`Node::pending`].
    head: usize,
    /// The parts that it holds.
    lag: usize,
    /// If its bypass is open between two laps, the join after which that began.
    open_since: Option<usize>,
    /// With a head this low, no part makes the robot wait here.
    floor: i64,
}

struct Explorer<'a> {
    kernel: Kernel,
    counts: &'a [u32],
    queues: Vec<Queue>,
    states: FxHashMap<Node, u32>,
    halfway: FxHashMap<Node, u32>,
    /// By rising number, so that their first halves line up in the graph.
    unexplored: VecDeque<Node>,
    graph: Graph,
}

impl<'a> Explorer<'a> {
    fn new(kernel: Kernel, counts: &'a [u32], unit: i64) -> Self {
        let remembers = counts.len() <= REMEMBER_UP_TO;
        let mut kinds: Vec<u32> = (0..counts.len() as u32).collect();
        kinds.sort_by_key(|&kind| kernel.excess(kind, 0));
        let is_alike =
            |a: &u32, b: &u32| !remembers && kernel.excess(*a, 0) == kernel.excess(*b, 0);
        let graph = Graph {
            groups: kinds.chunk_by(is_alike).map(<[u32]>::to_vec).collect(),
            first: Vec::new(),
            halfway: Vec::new(),
            second: Vec::new(),
            unit,
            joins: kernel.joins().len(),
            remembers,
        };
        let (mut queues, mut width) = (Vec::new(), 0);
        for (at, join) in kernel.joins().iter().enumerate() {
            let longest = kernel.rows().map(|row| row[at]).max().unwrap_or(0);
            queues.push(Queue {
                head: width,
                lag: join.lag,
                open_since: (join.from >= at).then_some(join.from),
                floor: if join.lag == 0 { -longest } else { 0 },
            });
            width += join.lag.max(1);
        }
        let (states, halfway, unexplored) = Default::default();
        let mut explorer = Self { kernel, counts, queues, states, halfway, unexplored, graph };
        explorer.number_state(&Node { pending: vec![0; width].into(), last_group: None });
        explorer
    }

    fn run(mut self, most_arcs: usize) -> Result<Graph, TooLarge> {
        let groups = self.graph.groups.len();
        while let Some(state) = self.unexplored.pop_front() {
            let mut halfway = state.clone();
            for group in 0..groups as u32 {
                // A state weighs as much as a few arcs, however few it has.
                if self.states.len() * groups.max(8) + self.graph.second.len() > most_arcs {
                    return Err(TooLarge { built: self.graph.size() });
                }
                let kind = self.graph.groups[group as usize][0];
                let is_single = self.counts[kind as usize] == 1 && self.counts.len() > 1;
                if is_single && state.last_group == Some(group) {
                    self.graph.first.push(Half { to: NOWHERE, cost: 0 });
                    continue;
                }
                let cost = self.play_first_join(&state, kind, &mut halfway);
                halfway.last_group = Some(group);
                let known = self.halfway.get(&halfway).copied();
                let to = known.unwrap_or_else(|| self.add_halfway(&halfway, group));
                self.graph.first.push(Half { to, cost: cost as i32 });
            }
        }
        Ok(self.graph)
    }

    /// The number of a state. A new one is left to be explored.
    fn number_state(&mut self, state: &Node) -> u32 {
        self.states.get(state).copied().unwrap_or_else(|| {
            let number = self.states.len() as u32;
            self.unexplored.push_back(state.clone());
            self.states.insert(state.clone(), number);
            number
        })
    }

    /// Adds a halfway node with its second halves, and returns its number.
    fn add_halfway(&mut self, halfway: &Node, group: u32) -> u32 {
        let number = self.graph.halfway.len() as u32;
        self.halfway.insert(halfway.clone(), number);
        self.graph.halfway.push(Halfway { group, start: self.graph.second.len() as u32 });
        let mut scratch = vec![0; self.queues.len()];
        let mut next =
            Node { last_group: self.graph.remembers.then_some(group), ..halfway.clone() };
        for member in 0..self.graph.groups[group as usize].len() {
            let kind = self.graph.groups[group as usize][member];
            let cost = self.play_other_joins(halfway, kind, &mut scratch, &mut next);
            let to = self.number_state(&next);
            self.graph.second.push(Half { to, cost: cost as i32 });
        }
        number
    }

    /// Returns what the first join waits, and fills the queues of `halfway`, counted from then.
    fn play_first_join(&self, state: &Node, kind: u32, halfway: &mut Node) -> i64 {
        let waited = (state.pending[0] + self.kernel.excess(kind, 0)).max(0);
        halfway.pending.copy_from_slice(&state.pending);
        for queue in self.queues.iter().filter(|queue| queue.open_since.is_some()) {
            halfway.pending[queue.head] = (state.pending[queue.head] - waited).max(queue.floor);
        }
        halfway.pending[0] = 0;
        waited
    }

    /// Returns what the rest of the lap waits, and fills the queues of `next`, counted from then.
    fn play_other_joins(&self, halfway: &Node, kind: u32, w: &mut [i64], next: &mut Node) -> i64 {
        // The W of the lap before counts as 0, since an open bypass has it in its queue.
        w.fill(0);
        self.kernel.lap(w, |join, lag| {
            let is_entering = join > 0 && lag == 0;
            halfway.pending[self.queues[join].head]
                + if is_entering { self.kernel.excess(kind, join) } else { 0 }
        });
        let waited = w[w.len() - 1];
        for (join, &Queue { head, lag, open_since, floor }) in self.queues.iter().enumerate() {
            let queue = &mut next.pending[head..head + lag.max(1)];
            if lag == 0 {
                queue[0] = 0;
            } else {
                queue[..lag - 1].copy_from_slice(&halfway.pending[head + 1..head + lag]);
                queue[lag - 1] = self.kernel.excess(kind, join);
            }
            if let Some(from) = open_since {
                queue[0] = (queue[0] + w[from] - waited).max(floor);
            }
        }
        waited
    }
}
