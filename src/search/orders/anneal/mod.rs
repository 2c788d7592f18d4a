//! Simulated annealing on blocks of the order, in a fixed number of independent chains.

mod chain;
mod moves;
mod tour;

use super::problem::Problem;
use crate::engine::maxplus::Kernel;
use crate::engine::stream;
use crate::search::budget::Budget;
use crate::search::monitor::Monitor;
use chain::Chain;
use moves::Proposer;

/// The most work that the chains do between two reports.
const ROUND: u64 = 8_000_000;
/// The fewest temperatures in a run.
const FEWEST_ROUNDS: u64 = 40;
/// The first and the last temperature, as shares of the spread of the parts' times.
const HOT: f64 = 0.1;
const COLD: f64 = 0.018;
/// The work, for each pair of parts, beyond which more chains do better than longer ones.
const LONG_ENOUGH: u64 = 200_000;

/// The work of an ordinary move in a cell of this many machines.
pub(super) fn typical_work(machines: usize) -> u64 {
    let machines = machines as u64;
    chain::work(1, 3 * machines, machines) / 2
}

pub(super) fn run(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    // Up to two parts, or of one kind, there is only one cycle.
    if problem.size() < 3 || problem.counts.len() < 2 {
        problem.raise_bound(problem.best_waits);
    }
    if !monitor.go_on(problem, budget) {
        return;
    }
    // Moves are scored in 64 bits. Times too long for that are rounded, and the result is rescored.
    let factor = (problem.kernel.longest_wait(4 * problem.size()) >> 62) as i64 + 1;
    let kernel = problem.kernel.coarsened(factor);
    let proposer = Proposer::new(problem, budget.left() / 5);
    monitor.charge(budget, proposer.work(), 0);
    // A move disturbs every machine, and their independent effects add up as a square root.
    let reach = (kernel.joins().len().clamp(3, 12) as f64 / 3.0).sqrt();
    let spread = spread(&kernel, &problem.counts) * reach;
    let (hot, cold) = (spread * HOT, spread * COLD);

    let seed = monitor.next_seed();
    let count = chain_count(problem.size(), budget, monitor);
    let mut chains: Vec<Chain> =
        (0..count).map(|k| Chain::new(&kernel, &problem.best, stream(seed, k))).collect();
    monitor.charge(budget, count * problem.size() as u64 * 50, 0);
    // The budget counts the work of two cores.
    let each = (budget.left() / FEWEST_ROUNDS).clamp(1000, ROUND) * 2 / count;
    loop {
        let temperature = hot * (cold / hot).powf(budget.used());
        let enough = (factor == 1).then_some(problem.bound);
        monitor
            .in_parallel(&mut chains, |chain| chain.advance(&proposer, temperature, each, enough));
        for chain in &mut chains {
            let (work, moves) = chain.take_accounts();
            monitor.charge(budget, work / 2, moves);
            if let Some((kinds, waits)) = chain.take_record() {
                problem
                    .offer(&kinds, if factor == 1 { waits } else { problem.kernel.waits(&kinds) });
            }
        }
        if !monitor.go_on(problem, budget) {
            return;
        }
    }
}

/// As many chains as can each be long enough, whatever the threads, so that results repeat. With a
/// time limit they cannot anyway, and every thread gets a chain.
fn chain_count(parts: usize, budget: &Budget, monitor: &Monitor) -> u64 {
    let parts = parts as u64;
    let worthwhile = (budget.left() / (parts * parts * LONG_ENOUGH)).clamp(1, 8) * 2;
    let threads = (monitor.threads() as u64).min(4_000_000 / parts);
    if budget.is_timed() {
        worthwhile.next_multiple_of(threads).min(8 * threads)
    } else {
        worthwhile
    }
}

/// The mean deviation of the parts' excesses, to which temperatures are relative.
fn spread(kernel: &Kernel, counts: &[u32]) -> f64 {
    let parts = f64::from(counts.iter().sum::<u32>());
    let means: Vec<f64> = kernel.totals(counts).iter().map(|&total| total as f64 / parts).collect();
    let deviation = |(row, &count): (&[i64], &u32)| {
        f64::from(count)
            * row
                .iter()
                .zip(&means)
                .map(|(&excess, mean)| (excess as f64 - mean).abs())
                .sum::<f64>()
    };
    let busy_joins = means.iter().filter(|&&mean| mean > 0.0).count().max(1);
    (kernel.rows().zip(counts).map(deviation).sum::<f64>() / parts / busy_joins as f64).max(1.0)
}
