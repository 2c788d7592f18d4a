//! Depth-first branch and bound over the beginnings of an order.
//!
//! A beginning is a max-plus matrix from the state before it to the state after. It is dropped when
//! a bound shows that no ending can help, or when an earlier beginning of the same parts has a
//! matrix that is nowhere larger. Both hold for orders that repeat, whatever their period.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::bound::{Frontier, Potentials};
use super::problem::Problem;
use crate::engine::maxplus::{Kernel, Matrix};
use crate::limits;
use crate::search::budget::Budget;
use crate::search::monitor::Monitor;

/// Work between two reports.
const REPORT_EVERY: u64 = 2_000_000;

pub(super) fn run(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    if !monitor.go_on(problem, budget) {
        return;
    }
    let (kernel, potentials) = (problem.kernel.clone(), problem.potentials.take());
    let mut tree = Tree::new(&kernel, potentials.as_ref(), problem, budget, monitor);
    // Any rotation is the same cycle. A rare, heavy part goes first, as it settles the state most.
    let weight = |kind: u32| {
        (0..kernel.joins().len()).map(|join| i128::from(kernel.excess(kind, join))).sum::<i128>()
    };
    let first = (0..tree.left.len() as u32)
        .min_by_key(|&kind| (tree.left[kind as usize], Reverse(weight(kind))));
    let is_complete = first.is_some_and(|first| tree.descend(first)) && tree.report(true);
    if is_complete {
        problem.raise_bound(problem.to_beat());
    }
    problem.potentials = potentials;
    monitor.go_on(problem, budget);
}

/// What is known after some parts.
#[derive(Clone)]
struct Level {
    matrix: Matrix,
    /// Each join's excess over the laps that are not in the matrix yet.
    to_come: Vec<i128>,
    frontier: Frontier,
    children: Vec<(i64, u32)>,
}

struct Tree<'a, 'm> {
    kernel: &'a Kernel,
    potentials: Option<&'a Potentials>,
    problem: &'a mut Problem,
    budget: &'a mut Budget,
    monitor: &'a mut Monitor<'m>,
    beginning: Vec<u32>,
    /// The parts of each kind that are not placed.
    left: Vec<u32>,
    /// A bit for each placed part; those of a kind begin at `first_bit`.
    placed: u128,
    first_bit: Vec<u32>,
    levels: Vec<Level>,
    memo: Memo,
    scratch: (Vec<i128>, Matrix),
    /// The most that a better order can wait, as a whole number and in the potentials' terms.
    ceilings: (i128, i64),
    unreported: (u64, u64),
}

impl<'a, 'm> Tree<'a, 'm> {
    fn new(
        kernel: &'a Kernel,
        potentials: Option<&'a Potentials>,
        problem: &'a mut Problem,
        budget: &'a mut Budget,
        monitor: &'a mut Monitor<'m>,
    ) -> Self {
        let identity = Matrix::identity(kernel.live().len());
        let root = Level {
            matrix: identity.clone(),
            to_come: kernel.totals(&problem.counts),
            frontier: potentials.map(Potentials::anywhere).unwrap_or_default(),
            children: Vec::new(),
        };
        let mut tree = Self {
            kernel,
            potentials,
            beginning: Vec::new(),
            left: problem.counts.clone(),
            placed: 0,
            first_bit: problem
                .counts
                .iter()
                .scan(0, |next, count| Some(std::mem::replace(next, *next + count)))
                .collect(),
            levels: vec![root; problem.size() + 1],
            memo: Memo::default(),
            scratch: (vec![0; kernel.joins().len()], identity),
            ceilings: (0, 0),
            unreported: (0, 0),
            problem,
            budget,
            monitor,
        };
        tree.lower_ceilings();
        tree
    }

    fn lower_ceilings(&mut self) {
        let most = self.problem.next_better();
        self.ceilings = (
            most.floor().to_integer(),
            self.potentials.map_or(0, |potentials| potentials.allowance(most)),
        );
    }

    /// Whether the search may go on. At its end it need not, so `last` only settles the accounts.
    fn report(&mut self, last: bool) -> bool {
        let (work, nodes) = std::mem::take(&mut self.unreported);
        self.monitor.charge(self.budget, work, nodes);
        last || self.monitor.go_on(self.problem, self.budget)
    }

    /// Searches every order that goes on with `kind`. False if it was cut short.
    fn descend(&mut self, kind: u32) -> bool {
        let bit = 1u128 << (self.first_bit[kind as usize] + self.left[kind as usize] - 1);
        self.beginning.push(kind);
        self.left[kind as usize] -= 1;
        self.placed ^= bit;
        let is_complete = !self.extend(kind) || self.branch();
        self.placed ^= bit;
        self.left[kind as usize] += 1;
        self.beginning.pop();
        is_complete && (self.unreported.0 < REPORT_EVERY || self.report(false))
    }

    /// Works out the level of the beginning that now ends in `kind`, and whether it is of use.
    fn extend(&mut self, kind: u32) -> bool {
        let (kernel, depth) = (self.kernel, self.beginning.len());
        let (earlier, later) = self.levels.split_at_mut(depth);
        let (parent, level) = (&earlier[depth - 1], &mut later[0]);
        let (state, rest) = &mut self.scratch;
        self.unreported.0 += 40 + 5 * (kernel.live().len() * kernel.joins().len()) as u64;
        self.unreported.1 += 1;
        if let Some(potentials) = self.potentials {
            potentials.follow(&parent.frontier, kind, self.ceilings.1, &mut level.frontier);
            if level.frontier.is_empty() {
                return false;
            }
        }

        level.matrix.clone_from(&parent.matrix);
        level.to_come.clone_from(&parent.to_come);
        // The first laps also read the end of the order, so they stay among those to come.
        let memory = kernel.memory();
        if depth <= memory || depth == self.problem.size() {
            return true;
        }
        let excess = |join, lag| i128::from(kernel.excess(self.beginning[depth - 1 - lag], join));
        kernel.transform(&mut level.matrix, state, |state| kernel.lap(state, excess));
        for (at, join) in kernel.joins().iter().enumerate() {
            level.to_come[at] -= excess(at, join.lag);
        }
        // A circuit that takes the same joins in each lap to come collects their whole excess.
        rest.reset();
        kernel.transform(rest, state, |state| kernel.lap(state, |join, _| level.to_come[join]));
        if level
            .matrix
            .diagonal()
            .zip(rest.diagonal())
            .any(|(done, rest)| done + rest > self.ceilings.0)
        {
            return false;
        }
        // Only the parts between the two ends can have come in another order.
        if depth < 2 * memory + 3 || memory > 8 {
            return true;
        }
        let ends = self.beginning[..memory].iter().chain(&self.beginning[depth - memory..]);
        let ends = ends.fold(0, |ends, &kind| ends << 8 | u128::from(kind));
        self.memo.admit((self.placed, ends), level.matrix.entries(), &mut self.unreported.0)
    }

    fn branch(&mut self) -> bool {
        let depth = self.beginning.len();
        if depth == self.problem.size() {
            self.unreported.0 += 100 + 8 * (depth * self.kernel.joins().len()) as u64;
            self.problem.offer(&self.beginning, self.kernel.waits(&self.beginning));
            self.lower_ceilings();
            return true;
        }
        let mut children = std::mem::take(&mut self.levels[depth].children);
        let frontier = &self.levels[depth].frontier;
        let kinds = (0..).zip(&self.left).filter(|&(_, &left)| left > 0).map(|(kind, _)| kind);
        children.clear();
        children.extend(
            kinds.map(|kind| (self.potentials.map_or(0, |p| p.cheapest(frontier, kind)), kind)),
        );
        self.unreported.0 += 4 * (children.len() * frontier.len()) as u64;
        children.retain(|&(cost, _)| cost <= self.ceilings.1);
        children.sort_unstable();
        let is_complete = children.iter().all(|&(_, kind)| self.descend(kind));
        self.levels[depth].children = children;
        is_complete
    }
}

/// The matrices of beginnings that were searched, by their parts and their two ends.
#[derive(Default)]
struct Memo {
    newest: FxHashMap<(u128, u128), u32>,
    /// For each matrix, the one before it with the same key.
    earlier: Vec<Option<u32>>,
    entries: Vec<i128>,
}

impl Memo {
    /// Whether `matrix` can beat all that is known under `key`. If so it is kept, memory allowing.
    fn admit(&mut self, key: (u128, u128), matrix: &[i128], work: &mut u64) -> bool {
        let newest = self.newest.get(&key).copied();
        *work += 150;
        for at in std::iter::successors(newest, |&at| self.earlier[at as usize]) {
            *work += 30;
            let known = &mut self.entries[at as usize * matrix.len()..][..matrix.len()];
            if known.iter().zip(matrix).all(|(known, new)| known <= new) {
                return false;
            } else if known.iter().zip(matrix).all(|(known, new)| new <= known) {
                known.copy_from_slice(matrix);
                return true;
            }
        }
        // A hash table that has just grown takes about 170 bytes an entry.
        if self.earlier.len() * 170 + size_of_val(&self.entries[..]) < limits::EXACT_BYTES {
            self.newest.insert(key, self.earlier.len() as u32);
            self.earlier.push(newest);
            self.entries.extend_from_slice(matrix);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::cell::{Cell, Compiled, Policy};
    use crate::search::Search;
    use crate::search::orders::bound;

    fn least_waits(
        kernel: &Kernel,
        kinds: &mut [u32],
        from: usize,
    ) -> crate::engine::maxplus::Waits {
        let arrangements = (from..kinds.len()).map(|other| {
            kinds.swap(from, other);
            let waits = least_waits(kernel, kinds, from + 1);
            kinds.swap(from, other);
            waits
        });
        arrangements.min().unwrap_or_else(|| kernel.waits(kinds))
    }

    /// The methods anneal first, which would hide pruning that drops the optimum.
    #[test]
    fn the_tree_alone_finds_the_optimum() {
        let policies = ["S2", "S3", "S4", "S5", "S6", "swap", "reverse", "0,2,4,1,3", "0,3,1,4,2"];
        for seed in 0..54 {
            let policy: Policy = policies[seed % policies.len()].parse().unwrap();
            let machines = if seed % policies.len() < 6 { 3 } else { 4 };
            let cell = Cell::generate(9, machines, "free", seed as u64).unwrap();
            let cell = cell.into_builder().policy(policy).build().unwrap();
            let mut problem = Problem::new(Compiled::new(&cell), &cell.given_order().sequence);
            let optimum = least_waits(&problem.kernel, &mut problem.best.clone(), 1);

            let (settings, mut budget, mut watch) =
                (Search::new(), Budget::new(None, None), |_: &_| ControlFlow::Continue(()));
            let mut monitor = Monitor::new(&settings, budget, &mut watch).unwrap();
            if seed % 2 == 0 {
                budget.lend(1.0, Some(30_000_000), |budget| {
                    bound::tighten(&mut problem, budget, &mut monitor)
                });
            }
            run(&mut problem, &mut budget, &mut monitor);
            assert_eq!((problem.best_waits, problem.bound), (optimum, optimum), "seed {seed}");
        }
    }
}
