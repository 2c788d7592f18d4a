//! The minimal non-negative weightings of a matrix's rows that add up to zero, by Farkas' method.
//!
//! The weightings that clear some of the columns form a cone, and the rays in hand are its edges.
//! To clear one more column, keep the rays that are 0 there, and join each pair of a positive and a
//! negative ray that are neighbours. Two rays are neighbours exactly when no third uses only rows
//! that they use. When every column is cleared, the edges are the minimal weightings.
//!
//! There can be exponentially many. When they grow too many, one row is banned: every ray that uses
//! it is dropped. What is left are the edges of a face of the cone, so all of the above still
//! holds, and what comes out is minimal, though no longer all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_integer::Integer;

use crate::limits;

/// The entries that are not 0, by rising index.
pub(super) type Vector = Vec<(u32, i64)>;

/// Pairs that are tried for one column.
const MOST_PAIRS: usize = 250_000;

struct Ray {
    weights: Vector,
    /// The weighted sum of the rows.
    sums: Vector,
    /// A bit for each row that it uses, modulo 64.
    mask: u64,
}

#[derive(Clone, Default)]
struct ConeColumn {
    /// The rays that are not 0 here, and some that have been dropped.
    rays: Vec<usize>,
    positive: usize,
    negative: usize,
    /// The rows that those rays use, added up.
    size: usize,
}

impl ConeColumn {
    /// The most rays that clearing it adds, and then how long they are. The least goes first.
    fn cost(&self) -> (i64, usize) {
        let (positive, negative) = (self.positive as i64, self.negative as i64);
        (positive * negative - positive - negative, self.size)
    }
}

struct Cone {
    rays: Vec<Option<Ray>>,
    count: usize,
    columns: Vec<ConeColumn>,
    /// Columns by cost. An entry whose cost is out of date is passed over.
    queue: BinaryHeap<Reverse<((i64, usize), u32)>>,
    /// Columns whose cost has changed since they were queued.
    changed: Vec<u32>,
    /// For each row, the rays whose first row it is, and some that have been dropped.
    by_first_row: Vec<Vec<usize>>,
    /// Marks the rows of the pair in hand.
    is_used: Vec<bool>,
    work_left: u64,
    is_complete: bool,
}

/// The minimal weightings in order, and whether they are all.
pub(super) fn semiflows(rows: Vec<Vector>, columns: usize, most_work: u64) -> (Vec<Vector>, bool) {
    let most_rays = rows.len() + limits::INVARIANTS;
    let mut cone = Cone {
        rays: Vec::new(),
        count: 0,
        columns: vec![ConeColumn::default(); columns],
        queue: BinaryHeap::new(),
        changed: Vec::new(),
        by_first_row: vec![Vec::new(); rows.len()],
        is_used: vec![false; rows.len()],
        work_left: most_work,
        is_complete: true,
    };
    (0..).zip(rows).for_each(|(row, sums)| cone.add(vec![(row, 1)], sums));
    while let Some(column) = cone.cheapest_column() {
        if cone.clear(column, most_rays).is_none() {
            cone.is_complete = false;
            break;
        }
    }
    let finished = cone.rays.into_iter().flatten().filter(|ray| ray.sums.is_empty());
    let mut found: Vec<Vector> = finished.map(|ray| ray.weights).collect();
    found.sort_unstable();
    (found, cone.is_complete)
}

impl Cone {
    fn add(&mut self, weights: Vector, sums: Vector) {
        for &(at, sum) in &sums {
            let column = &mut self.columns[at as usize];
            column.rays.push(self.rays.len());
            *(if sum > 0 { &mut column.positive } else { &mut column.negative }) += 1;
            column.size += weights.len();
            self.changed.push(at);
        }
        self.by_first_row[weights[0].0 as usize].push(self.rays.len());
        let mask = weights.iter().fold(0, |mask, &(row, _)| mask | 1 << (row % 64));
        self.rays.push(Some(Ray { weights, sums, mask }));
        self.count += 1;
    }

    fn drop_ray(&mut self, number: usize) {
        let Some(ray) = self.rays[number].take() else { return };
        for &(at, sum) in &ray.sums {
            let column = &mut self.columns[at as usize];
            *(if sum > 0 { &mut column.positive } else { &mut column.negative }) -= 1;
            column.size -= ray.weights.len();
            self.changed.push(at);
        }
        self.count -= 1;
    }

    fn cheapest_column(&mut self) -> Option<u32> {
        self.changed.sort_unstable();
        self.changed.dedup();
        let costs =
            self.changed.drain(..).map(|at| Reverse((self.columns[at as usize].cost(), at)));
        self.queue.extend(costs);
        std::iter::from_fn(|| self.queue.pop()).find_map(|Reverse((cost, at))| {
            let column = &self.columns[at as usize];
            (column.size > 0 && column.cost() == cost).then_some(at)
        })
    }

    /// Clears a column, or bans a row to make that possible. `None` if work or integers run out.
    fn clear(&mut self, column: u32, most_rays: usize) -> Option<()> {
        self.columns[column as usize].rays.retain(|&number| self.rays[number].is_some());
        let involved = self.columns[column as usize].rays.clone();
        let with_sum = |&number: &usize| {
            let sums = &self.rays[number].as_ref()?.sums;
            Some((number, sums[sums.binary_search_by_key(&column, |&(at, _)| at).ok()?].1))
        };
        let (above, below): (Vec<_>, Vec<_>) =
            involved.iter().filter_map(with_sum).partition(|&(_, sum)| sum > 0);
        let larger_side = if above.len() > below.len() { &above } else { &below };
        if above.len() * below.len() > MOST_PAIRS {
            return self.ban_a_row(larger_side);
        }
        let mut joined = Vec::new();
        for (&first, &second) in above.iter().flat_map(|a| below.iter().map(move |b| (a, b))) {
            if self.are_neighbours(first.0, second.0)? {
                joined.push(self.join(first, second)?);
            }
            if self.count + joined.len() > most_rays + involved.len() {
                return self.ban_a_row(larger_side);
            }
        }
        involved.into_iter().for_each(|number| self.drop_ray(number));
        joined.into_iter().for_each(|(weights, sums)| self.add(weights, sums));
        Some(())
    }

    fn are_neighbours(&mut self, first: usize, second: usize) -> Option<bool> {
        let (a, b) = (self.rays[first].as_ref()?, self.rays[second].as_ref()?);
        let rows = || a.weights.iter().chain(&b.weights).map(|&(row, _)| row as usize);
        let mut work = 20 * (a.weights.len() + b.weights.len() + a.sums.len() + b.sums.len());
        rows().for_each(|row| self.is_used[row] = true);
        let has_third = rows().any(|row| {
            let others = &mut self.by_first_row[row];
            others.retain(|&other| self.rays[other].is_some());
            work += others.len();
            let thirds = others.iter().filter(|&&other| other != first && other != second);
            thirds.filter_map(|&other| self.rays[other].as_ref()).any(|ray| {
                ray.mask & !(a.mask | b.mask) == 0
                    && ray
                        .weights
                        .iter()
                        .inspect(|_| work += 1)
                        .all(|&(row, _)| self.is_used[row as usize])
            })
        });
        rows().for_each(|row| self.is_used[row] = false);
        self.work_left = self.work_left.checked_sub(work as u64)?;
        Some(!has_third)
    }

    /// The least sum of multiples of two rays in which their entries in one column cancel.
    fn join(
        &self,
        (first, above): (usize, i64),
        (second, below): (usize, i64),
    ) -> Option<(Vector, Vector)> {
        let (a, b) = (self.rays[first].as_ref()?, self.rays[second].as_ref()?);
        let factors = (-i128::from(below), i128::from(above));
        let (weights, sums) =
            (mix(&a.weights, &b.weights, factors), mix(&a.sums, &b.sums, factors));
        let common = weights.iter().fold(0, |common, (_, weight)| weight.gcd(&common));
        let reduced = |entries: Vec<(u32, i128)>| -> Option<Vector> {
            entries
                .into_iter()
                .map(|(at, value)| Some((at, (value / common).try_into().ok()?)))
                .collect()
        };
        reduced(weights).zip(reduced(sums))
    }

    /// Bans the row that comes nearest to halving these rays.
    fn ban_a_row(&mut self, among: &[(usize, i64)]) -> Option<()> {
        let mut uses = vec![0; self.is_used.len()];
        let rays = among.iter().filter_map(|&(number, _)| self.rays[number].as_ref());
        rays.flat_map(|ray| &ray.weights).for_each(|&(row, _)| uses[row as usize] += 1);
        let used = (0u32..).zip(&uses).filter(|&(_, &count)| count > 0);
        let (banned, _) = used.min_by_key(|&(_, &count)| among.len().abs_diff(2 * count))?;
        for number in 0..self.rays.len() {
            let has_it =
                |ray: &Ray| ray.weights.binary_search_by_key(&banned, |&(row, _)| row).is_ok();
            if self.rays[number].as_ref().is_some_and(has_it) {
                self.drop_ray(number);
            }
        }
        self.is_complete = false;
        self.work_left = self.work_left.checked_sub(5 * (uses.len() + self.rays.len()) as u64)?;
        Some(())
    }
}

/// x·a + y·b, without its zeros.
fn mix(a: &Vector, b: &Vector, (x, y): (i128, i128)) -> Vec<(u32, i128)> {
    let times = |factor: i128| move |&(at, value): &(u32, i64)| (at, factor * i128::from(value));
    let mut terms: Vec<_> = a.iter().map(times(x)).chain(b.iter().map(times(y))).collect();
    // This sort sees the two runs, and merges them in linear time.
    terms.sort_by_key(|&(at, _)| at);
    let sums =
        terms.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|it| it.1).sum()));
    sums.filter(|&(_, sum)| sum != 0).collect()
}
