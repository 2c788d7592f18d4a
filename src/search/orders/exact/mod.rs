//! Depth-first branch and bound over the prefixes of an order.
//!
//! # Why a complete search is a proof
//!
//! Call an order *better* if it waits less than the best one known, and than any rival policy's.
//! Waits have small denominators, so a better order waits at most `Problem::next_better`: the
//! *ceiling*. Every rotation of an order is the same cycle, so the first part is fixed. Parts of
//! one kind are alike, so the tree branches on kinds. Each whole order is scored exactly, and a
//! prefix is dropped only by one of three rules.
//!
//! 1. **A bound's allowance.** From no state does the prefix stay within the reduced cost that the
//!    ceiling allows, or its surplus is more than that allows. `bound::potentials` and
//!    `bound::windows` show that neither is so for a better order.
//! 2. **A circuit.** The laps that read only the prefix are a max-plus matrix. Take its path from a
//!    join back to that join, and go on by one such path in all the other laps. Those collect the
//!    whole excess that is left on their bypasses, whatever the rest of the order. That closes a
//!    circuit of one cycle, and no order waits less than a circuit is long. The rule applies when
//!    this one is longer than the ceiling.
//! 3. **Dominance.** An earlier prefix has the same parts, the same first and last
//!    `Kernel::memory` of them, and a matrix that is nowhere larger. The other laps read only those
//!    ends and the rest of the order, so with any rest the earlier prefix waits no longer. It is as
//!    deep in the tree, so its search is over, and it has no better order left.
//!
//! The ceiling only falls, so what was dropped stays dropped. No rule assumes that the state
//! repeats after one cycle. When the tree is exhausted no better order exists, and the bound rises
//! to the value that was to be beaten. A search that is cut short proves nothing.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::bound::{Frontier, Potentials, Surplus};
use super::problem::Problem;
use crate::engine::maxplus::{Kernel, Matrix};
use crate::limits;
use crate::search::budget::Budget;
use crate::search::monitor::Monitor;

/// Work between two reports.
const REPORT_EVERY: u64 = 2_000_000;
/// The most parts at each end of a prefix that a [`Key`] holds.
const LONGEST_END: usize = 8;
// A key has a bit for each part.
const _: () = assert!(limits::EXACT_PARTS <= u128::BITS as usize);

pub(super) fn run(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    if !monitor.go_on(problem, budget) {
        return;
    }
    let (kernel, potentials) = (problem.kernel.clone(), problem.potentials.take());
    let surplus = problem.surplus.take();
    let mut tree =
        Tree::new(&kernel, potentials.as_ref(), surplus.as_ref(), problem, budget, monitor);
    // Any rotation is the same cycle. A rare, heavy part goes first, as it settles the state most.
    let weight = |kind: u32| {
        (0..kernel.joins().len()).map(|join| i128::from(kernel.excess(kind, join))).sum::<i128>()
    };
    let first = (0..tree.left.len() as u32)
        .min_by_key(|&kind| (tree.left[kind as usize], Reverse(weight(kind))));
    let is_complete = first.is_some_and(|first| tree.descend(first));
    if is_complete {
        tree.charge();
        problem.raise_bound(problem.to_beat());
    }
    (problem.potentials, problem.surplus) = (potentials, surplus);
    monitor.go_on(problem, budget);
}

/// What is known after some parts.
#[derive(Clone)]
struct Level {
    matrix: Matrix,
    /// Each join's excess over the laps that are not in the matrix yet.
    to_come: Vec<i128>,
    frontier: Frontier,
    /// For the surplus.
    front: Vec<i64>,
    children: Vec<Child>,
}

/// A kind that may come next. The cheapest is tried first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Child {
    reduced_cost: i64,
    kind: u32,
}

/// The most that a better order can have.
#[derive(Default)]
struct Ceiling {
    /// Its waits, rounded down, since a circuit of one cycle has a whole length.
    circuit: i128,
    /// Its waits in the potentials' terms. Without potentials this and every reduced cost are 0.
    reduced_cost: i64,
    /// The same in the windows' terms.
    surplus: i64,
}

/// What was done since the last report.
#[derive(Default)]
struct Unreported {
    work: u64,
    prefixes: u64,
}

struct Tree<'a, 'm> {
    kernel: &'a Kernel,
    potentials: Option<&'a Potentials>,
    surplus: Option<&'a Surplus>,
    problem: &'a mut Problem,
    budget: &'a mut Budget,
    monitor: &'a mut Monitor<'m>,
    prefix: Vec<u32>,
    /// The parts of each kind that are not placed.
    left: Vec<u32>,
    /// A bit for each placed part; those of a kind begin at `first_bit`.
    placed: u128,
    first_bit: Vec<u32>,
    levels: Vec<Level>,
    memo: Memo,
    scratch_state: Vec<i128>,
    scratch_matrix: Matrix,
    ceiling: Ceiling,
    unreported: Unreported,
}

impl<'a, 'm> Tree<'a, 'm> {
    fn new(
        kernel: &'a Kernel,
        potentials: Option<&'a Potentials>,
        surplus: Option<&'a Surplus>,
        problem: &'a mut Problem,
        budget: &'a mut Budget,
        monitor: &'a mut Monitor<'m>,
    ) -> Self {
        let identity = Matrix::identity(kernel.live().len());
        let root = Level {
            matrix: identity.clone(),
            to_come: kernel.totals(&problem.counts),
            frontier: potentials.map(Potentials::anywhere).unwrap_or_default(),
            front: Vec::new(),
            children: Vec::new(),
        };
        let mut tree = Self {
            kernel,
            potentials,
            surplus,
            prefix: Vec::new(),
            left: problem.counts.clone(),
            placed: 0,
            first_bit: problem
                .counts
                .iter()
                .scan(0, |next, count| Some(std::mem::replace(next, *next + count)))
                .collect(),
            levels: vec![root; problem.size() + 1],
            memo: Memo::default(),
            scratch_state: vec![0; kernel.joins().len()],
            scratch_matrix: identity,
            ceiling: Ceiling::default(),
            unreported: Unreported::default(),
            problem,
            budget,
            monitor,
        };
        tree.lower_ceiling();
        tree
    }

    fn lower_ceiling(&mut self) {
        let most = self.problem.next_better();
        self.ceiling = Ceiling {
            circuit: most.floor().to_integer(),
            reduced_cost: self.potentials.map_or(0, |potentials| potentials.allowance(most)),
            surplus: self.surplus.map_or(0, |surplus| surplus.allowance(most)),
        };
    }

    fn charge(&mut self) {
        let Unreported { work, prefixes } = std::mem::take(&mut self.unreported);
        self.monitor.charge(self.budget, work, prefixes);
    }

    /// Whether the search may go on.
    fn report(&mut self) -> bool {
        self.charge();
        self.monitor.go_on(self.problem, self.budget)
    }

    /// Searches every order that goes on with `kind`. False if it was cut short.
    fn descend(&mut self, kind: u32) -> bool {
        let bit = 1u128 << (self.first_bit[kind as usize] + self.left[kind as usize] - 1);
        self.prefix.push(kind);
        self.left[kind as usize] -= 1;
        self.placed ^= bit;
        let is_complete = !self.extend(kind) || self.branch();
        self.placed ^= bit;
        self.left[kind as usize] += 1;
        self.prefix.pop();
        is_complete && (self.unreported.work < REPORT_EVERY || self.report())
    }

    /// Works out the level of the prefix that now ends in `kind`. False if a rule drops it.
    fn extend(&mut self, kind: u32) -> bool {
        let (kernel, depth) = (self.kernel, self.prefix.len());
        let (earlier, later) = self.levels.split_at_mut(depth);
        let (parent, level) = (&earlier[depth - 1], &mut later[0]);
        self.unreported.prefixes += 1;
        if let Some(surplus) = self.surplus {
            self.unreported.work += 20 + 5 * kernel.joins().len() as u64;
            if surplus.follow(&self.prefix, &parent.front, &mut level.front) > self.ceiling.surplus
            {
                return false;
            }
        }
        self.unreported.work += 40 + 5 * (kernel.live().len() * kernel.joins().len()) as u64;
        if let Some(potentials) = self.potentials {
            let allowance = self.ceiling.reduced_cost;
            potentials.follow(&parent.frontier, kind, allowance, &mut level.frontier);
            if level.frontier.is_empty() {
                return false;
            }
        }

        level.matrix.clone_from(&parent.matrix);
        level.to_come.clone_from(&parent.to_come);
        // The first laps also read the end of the order, so they stay among those to come.
        if depth <= kernel.memory() || depth == self.problem.size() {
            return true;
        }
        let excess = |join, lag| i128::from(kernel.excess(self.prefix[depth - 1 - lag], join));
        let scratch = &mut self.scratch_state;
        kernel.transform(&mut level.matrix, scratch, |state| kernel.lap(state, excess));
        for (at, join) in kernel.joins().iter().enumerate() {
            level.to_come[at] -= excess(at, join.lag);
        }
        !self.has_long_circuit() && !self.is_dominated()
    }

    /// The second rule.
    fn has_long_circuit(&mut self) -> bool {
        let (kernel, level) = (self.kernel, &self.levels[self.prefix.len()]);
        let rest = &mut self.scratch_matrix;
        rest.reset();
        kernel.transform(rest, &mut self.scratch_state, |state| {
            kernel.lap(state, |join, _| level.to_come[join])
        });
        let mut lengths = level.matrix.diagonal().zip(rest.diagonal());
        lengths.any(|(done, rest)| done + rest > self.ceiling.circuit)
    }

    /// The third rule. A prefix that passes it is remembered.
    fn is_dominated(&mut self) -> bool {
        let (depth, memory) = (self.prefix.len(), self.kernel.memory());
        // Only the parts between the two ends can have come in another order.
        if depth < 2 * memory + 3 || memory > LONGEST_END {
            return false;
        }
        let ends = self.prefix[..memory].iter().chain(&self.prefix[depth - memory..]);
        let ends = ends.fold(0, |ends, &kind| ends << 8 | u128::from(kind));
        let (key, matrix) = (Key { placed: self.placed, ends }, &self.levels[depth].matrix);
        !self.memo.admit(key, matrix.entries(), &mut self.unreported.work)
    }

    /// Scores a whole order, or searches each way to go on. False if it was cut short.
    fn branch(&mut self) -> bool {
        let depth = self.prefix.len();
        if depth == self.problem.size() {
            self.unreported.work += 100 + 8 * (depth * self.kernel.joins().len()) as u64;
            self.problem.offer(&self.prefix, self.kernel.waits(&self.prefix));
            self.lower_ceiling();
            return true;
        }
        let mut children = std::mem::take(&mut self.levels[depth].children);
        let frontier = &self.levels[depth].frontier;
        let kinds = (0..).zip(&self.left).filter(|&(_, &left)| left > 0).map(|(kind, _)| kind);
        children.clear();
        children.extend(kinds.map(|kind| Child {
            reduced_cost: self.potentials.map_or(0, |p| p.cheapest(frontier, kind)),
            kind,
        }));
        self.unreported.work += 4 * (children.len() * frontier.len()) as u64;
        children.retain(|child| child.reduced_cost <= self.ceiling.reduced_cost);
        children.sort_unstable();
        let is_complete = children.iter().all(|child| self.descend(child.kind));
        self.levels[depth].children = children;
        is_complete
    }
}

/// What two prefixes must share to be compared.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    placed: u128,
    /// The kinds at the two ends, a byte each.
    ends: u128,
}

/// The matrices of prefixes that were searched.
#[derive(Default)]
struct Memo {
    newest: FxHashMap<Key, u32>,
    /// For each matrix, the one before it with the same key.
    earlier: Vec<Option<u32>>,
    entries: Vec<i128>,
}

impl Memo {
    /// Whether `matrix` can beat all that is known under `key`. If so it is kept, memory allowing.
    fn admit(&mut self, key: Key, matrix: &[i128], work: &mut u64) -> bool {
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
mod tests;
