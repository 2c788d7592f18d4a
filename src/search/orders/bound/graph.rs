//! The graph of a cell's states, whose arcs add a part at a cost in waiting.
//!
//! Any order, repeated, is a walk in it. A part is added in two halves. The first needs only its
//! time on the first machine, so parts that are alike there can share it.

use rustc_hash::FxHashMap;

use crate::engine::maxplus::{Kernel, Waits};
use crate::search::budget::Budget;
use crate::search::monitor::Monitor;
use crate::search::orders::problem::Problem;

/// The most arcs, which bounds both the memory and the time of a sweep.
const MOST_ARCS: usize = 1_500_000;
/// Up to this many kinds a state remembers its last part, so that a single part cannot follow itself.
const REMEMBER_UP_TO: usize = 150;
/// Costs and potentials are whole numbers of this fraction of the graph's unit.
pub(super) const FINE: i64 = 1 << 12;
/// The longest excess, in the graph's unit, that keeps every sum of costs within 64 bits.
const LONGEST: i64 = 1 << 24;
pub(super) const NOWHERE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub(super) to: u32,
    pub(super) cost: i32,
}

#[derive(Debug)]
pub(super) struct Graph {
    /// Kinds that share their first half.
    pub(super) groups: Vec<Vec<u32>>,
    /// From each state, for each group, to a halfway node; or to [`NOWHERE`].
    pub(super) first: Vec<Arc>,
    /// Each halfway node's group, and where its arcs begin in `second`.
    pub(super) halfway: Vec<(u32, u32)>,
    /// From each halfway node, for each kind of its group, to a state.
    pub(super) second: Vec<Arc>,
    /// The problem's units in one of the graph's.
    pub(super) unit: i64,
    /// The joins that it covers, which may be fewer than the problem has.
    pub(super) joins: usize,
}

impl Graph {
    /// The problem's own graph if that fits. Otherwise that of an easier problem, with the times
    /// rounded down or with only three machines, whose bounds hold for the real one too.
    pub(super) fn that_fits(
        problem: &Problem,
        budget: &mut Budget,
        monitor: &mut Monitor,
    ) -> Option<Self> {
        let whole = &problem.kernel;
        // Each kind has an arc from dozens of halfway nodes.
        if problem.counts.len() > MOST_ARCS / 40 {
            return None;
        }
        let longest = whole.rows().flatten().copied().max().filter(|&longest| longest > 0)?;
        // Below about 30 levels, rounding loses more than the potentials gain.
        let mut factors = [LONGEST, 400, 200, 140, 100, 70, 50, 35]
            .map(|levels| (longest - 1) / levels + 1)
            .to_vec();
        factors.dedup();
        let m = whole.joins().len();
        let fewer = (m > 3).then(|| busiest_three(problem));
        let attempts = (m <= 5).then_some(whole).into_iter().chain(&fewer);
        for (kernel, &factor) in
            attempts.flat_map(|kernel| factors.iter().map(move |factor| (kernel, factor)))
        {
            if !monitor.go_on(problem, budget) {
                return None;
            }
            // Building an arc costs as much as dozens of sweeps over it.
            let most_arcs = MOST_ARCS.min((budget.left() / 200) as usize);
            let mut builder = Builder::new(kernel.coarsened(factor), &problem.counts, factor);
            let fits = builder.explore(most_arcs);
            monitor.charge(budget, 30 * (builder.graph.size() + kernel.rows().len() as u64 * 5), 0);
            if fits {
                return Some(builder.graph);
            }
        }
        None
    }

    pub(super) fn size(&self) -> u64 {
        (self.first.len() + self.second.len()) as u64
    }

    pub(super) fn states(&self) -> usize {
        self.first.len() / self.groups.len()
    }

    /// Each state's first halves, by group.
    pub(super) fn first_halves(&self) -> impl Iterator<Item = (usize, &[Arc])> {
        self.first.chunks_exact(self.groups.len()).enumerate()
    }

    /// Each second half as (halfway node, kind, arc), in the order of `second`.
    pub(super) fn second_halves(&self) -> impl Iterator<Item = (usize, usize, Arc)> {
        self.halfway.iter().enumerate().flat_map(|(node, &(group, start))| {
            let kinds = self.groups[group as usize].iter().zip(&self.second[start as usize..]);
            kinds.map(move |(&kind, &arc)| (node, kind as usize, arc))
        })
    }

    /// A sum of fine costs as the problem counts it.
    pub(super) fn waits(&self, fine: i64) -> Waits {
        Waits::new(i128::from(fine) * i128::from(self.unit), FINE.into())
    }
}

/// The kernel of the three neighbouring machines with the most work.
fn busiest_three(problem: &Problem) -> Kernel {
    let compiled = &problem.compiled;
    let (kernel, m) = (&problem.kernel, compiled.machines.len());
    // The problem's joins are the compiled ones, rotated to begin with the first machine's.
    let first = compiled.machines.iter().position(|&machine| machine == 0).unwrap_or(0);
    let machine = |join: usize| compiled.machines[(join + first) % m];
    let mut loads = vec![0; m];
    kernel
        .totals(&problem.counts)
        .into_iter()
        .enumerate()
        .for_each(|(join, total)| loads[machine(join)] = total);
    let from =
        (0..m - 2).max_by_key(|&from| loads[from..from + 3].iter().sum::<i128>()).unwrap_or(0);
    kernel.keeping(|join| (from..from + 3).contains(&machine(join)))
}

/// A node is a list of numbers. Each join has one for every lap to come whose part is known
/// already, and at least one. The number for the next lap has the join's source added, if that
/// lies in the past, counted from now. The last number is the group.
struct Builder<'a> {
    kernel: Kernel,
    counts: &'a [u32],
    remembers: bool,
    /// Where each join's numbers begin, and the least first number that can still matter.
    layout: Vec<(usize, i64)>,
    states: FxHashMap<Box<[i64]>, u32>,
    halfway: FxHashMap<Box<[i64]>, u32>,
    unexplored: std::collections::VecDeque<Box<[i64]>>,
    graph: Graph,
}

impl<'a> Builder<'a> {
    fn new(kernel: Kernel, counts: &'a [u32], unit: i64) -> Self {
        let remembers = counts.len() <= REMEMBER_UP_TO;
        let mut kinds: Vec<u32> = (0..counts.len() as u32).collect();
        kinds.sort_by_key(|&kind| kernel.excess(kind, 0));
        let is_alike =
            |a: &u32, b: &u32| !remembers && kernel.excess(*a, 0) == kernel.excess(*b, 0);
        let groups = kinds.chunk_by(is_alike).map(<[u32]>::to_vec).collect();
        let mut width = 0;
        let layout = kernel.joins().iter().enumerate().map(|(at, join)| {
            let unknown =
                if join.lag == 0 { kernel.rows().map(|row| row[at]).max().unwrap_or(0) } else { 0 };
            width += join.lag.max(1);
            (width - join.lag.max(1), -unknown)
        });
        let layout = layout.collect();
        let graph = Graph {
            groups,
            first: Vec::new(),
            halfway: Vec::new(),
            second: Vec::new(),
            unit,
            joins: kernel.joins().len(),
        };
        let (states, halfway, unexplored) = Default::default();
        let mut builder =
            Self { kernel, counts, remembers, layout, states, halfway, unexplored, graph };
        let mut empty = vec![0; width + 1];
        empty[width] = -1;
        builder.state(&empty);
        builder
    }

    fn state(&mut self, numbers: &[i64]) -> u32 {
        self.states.get(numbers).copied().unwrap_or_else(|| {
            self.unexplored.push_back(numbers.into());
            self.states.insert(numbers.into(), self.states.len() as u32);
            self.states.len() as u32 - 1
        })
    }

    /// Builds all that can be reached from an empty cell. False if that has too many arcs.
    fn explore(&mut self, most_arcs: usize) -> bool {
        let mut half = Vec::new();
        while let Some(state) = self.unexplored.pop_front() {
            for group in 0..self.graph.groups.len() {
                if self.states.len() * self.graph.groups.len().max(8) + self.graph.second.len()
                    > most_arcs
                {
                    return false;
                }
                let kind = self.graph.groups[group][0];
                if state.last() == Some(&(group as i64))
                    && self.counts[kind as usize] == 1
                    && self.counts.len() > 1
                {
                    self.graph.first.push(Arc { to: NOWHERE, cost: 0 });
                    continue;
                }
                let cost = self.first_half(&state, group, &mut half);
                let to = self
                    .halfway
                    .get(&half[..])
                    .copied()
                    .unwrap_or_else(|| self.add_halfway(&half, group));
                self.graph.first.push(Arc { to, cost: cost as i32 });
            }
        }
        true
    }

    /// Plays the first join, and counts the past from its end.
    fn first_half(&self, state: &[i64], group: usize, half: &mut Vec<i64>) -> i64 {
        let waited = (state[0] + self.kernel.excess(self.graph.groups[group][0], 0)).max(0);
        half.clear();
        half.extend_from_slice(state);
        for (at, (join, &(start, least))) in
            self.kernel.joins().iter().zip(&self.layout).enumerate()
        {
            if join.from >= at {
                half[start] = (half[start] - waited).max(least);
            }
        }
        half[0] = 0;
        half[state.len() - 1] = group as i64;
        waited
    }

    fn add_halfway(&mut self, half: &[i64], group: usize) -> u32 {
        let node = self.graph.halfway.len() as u32;
        self.halfway.insert(half.into(), node);
        self.graph.halfway.push((group as u32, self.graph.second.len() as u32));
        let mut state = vec![0; self.layout.len()];
        let mut next = half.to_vec();
        next[half.len() - 1] = if self.remembers { group as i64 } else { -1 };
        for member in 0..self.graph.groups[group].len() {
            let kind = self.graph.groups[group][member];
            // Every register is 0 here, since a source in the past is part of the join's number.
            state.fill(0);
            self.kernel.lap(&mut state, |join, lag| match (join, lag) {
                (0, _) => 0,
                (_, 0) => half[self.layout[join].0] + self.kernel.excess(kind, join),
                _ => half[self.layout[join].0],
            });
            let waited = state[state.len() - 1];
            for (at, (join, &(start, least))) in
                self.kernel.joins().iter().zip(&self.layout).enumerate()
            {
                next[start] = 0;
                if join.lag > 0 {
                    next[start..start + join.lag - 1]
                        .copy_from_slice(&half[start + 1..start + join.lag]);
                    next[start + join.lag - 1] = self.kernel.excess(kind, at);
                }
                if join.from >= at {
                    next[start] = (next[start] + state[join.from] - waited).max(least);
                }
            }
            let to = self.state(&next);
            self.graph.second.push(Arc { to, cost: waited as i32 });
        }
        node
    }
}
