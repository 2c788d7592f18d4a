//! The phase that raises the bound by state potentials.

use super::bound::{
    Balance, Cooling, Graph, LONGEST_EXCESS, Potentials, TooLarge, certify, explore,
};
use super::problem::Problem;
use crate::engine::maxplus::Kernel;
use crate::search::budget::Budget;
use crate::search::monitor::{Monitor, Standing};

/// The most arcs in a graph, which bounds both the memory and the time of a sweep.
const MOST_ARCS: usize = 1_500_000;
/// The graph of more joins than this seldom fits, and that of more than the second is not tried.
pub(super) const JOINS_THAT_FIT: usize = 3;
const MOST_JOINS: usize = 5;
/// What the longest excess is rounded down to, in turn, until the graph fits. Below about 30,
/// rounding loses more than the potentials gain.
const LEVELS: [i64; 8] = [LONGEST_EXCESS, 400, 200, 140, 100, 70, 50, 35];
/// What the last τ costs the bound adds up over the parts, so it is tiny.
const COOLING: Cooling = Cooling { stages: 60.0, sweeps: 400, cold: 5e-6 };

/// Raises the problem's bound, and leaves the potentials there to guide later phases.
pub(super) fn run(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    let Some(graph) = graph_that_fits(problem, budget, monitor) else { return };
    let counts = problem.counts.clone();
    let mut balance = Balance::new(&graph, &counts, COOLING);
    let mut best: Option<(i64, Vec<f64>)> = None;
    while monitor.go_on(problem, budget) {
        let Some(work) = balance.improve(budget) else { break };
        let bound = certify(&graph, &counts, balance.potentials());
        monitor.charge(budget, work + graph.size(), 0);
        if best.as_ref().is_none_or(|(known, _)| bound > *known) {
            problem.raise_bound(graph.waits(bound));
            best = Some((bound, balance.potentials().to_vec()));
        }
    }
    if let Some((_, values)) = best.filter(|_| !problem.is_solved()) {
        problem.potentials = Some(Potentials::new(graph, &counts, &values));
    }
}

/// The problem's own graph if that fits. Otherwise that of a relaxation, with the times rounded
/// down or with fewer machines, whose bounds hold for the real problem too.
fn graph_that_fits(problem: &Problem, budget: &mut Budget, monitor: &mut Monitor) -> Option<Graph> {
    let whole = &problem.kernel;
    // Each kind has an arc from dozens of halfway nodes.
    if problem.counts.len() > MOST_ARCS / 40 {
        return None;
    }
    let longest = whole.rows().flatten().copied().max().filter(|&longest| longest > 0)?;
    let mut factors = LEVELS.map(|levels| (longest - 1) / levels + 1).to_vec();
    factors.dedup();
    let m = whole.joins().len();
    let fewer = (m > JOINS_THAT_FIT).then(|| busiest_machines(problem));
    for kernel in (m <= MOST_JOINS).then_some(whole).into_iter().chain(&fewer) {
        for &factor in &factors {
            if !monitor.go_on(problem, budget) {
                return None;
            }
            // Building an arc costs as much as dozens of sweeps over it.
            let most_arcs = (budget.left() / 200).min(MOST_ARCS as u64) as usize;
            let graph = explore(kernel, factor, &problem.counts, most_arcs);
            let built = graph.as_ref().map_or_else(|&TooLarge { built }| built, Graph::size);
            monitor.charge(budget, 30 * (built + kernel.rows().len() as u64 * 5), 0);
            if let Ok(graph) = graph {
                return Some(graph);
            }
        }
    }
    None
}

/// The kernel of the [`JOINS_THAT_FIT`] neighbouring machines with the most work.
fn busiest_machines(problem: &Problem) -> Kernel {
    let (kernel, machines) = (&problem.kernel, &problem.compiled.machines);
    // The problem's joins are the compiled ones, rotated to begin with the first machine's.
    let first = machines.iter().position(|&machine| machine == 0).unwrap_or(0);
    let machine = |join: usize| machines[(join + first) % machines.len()];
    let mut loads = vec![0; machines.len()];
    for (join, total) in kernel.totals(&problem.counts).into_iter().enumerate() {
        loads[machine(join)] = total;
    }
    let sums = loads.windows(JOINS_THAT_FIT).map(|loads| loads.iter().sum::<i128>());
    let from = sums.enumerate().max_by_key(|&(_, sum)| sum).map_or(0, |(from, _)| from);
    kernel.keeping(|join| (from..from + JOINS_THAT_FIT).contains(&machine(join)))
}
