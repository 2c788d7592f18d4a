//! Bounds that need only each machine's total load.

use crate::cell::{Cell, Order};
use crate::engine::maxplus::{Kernel, Matrix, Waits};
use crate::{Ratio, Time};

/// The waits of a single lap that carries each join's whole excess.
///
/// A circuit that takes the same bypasses in every lap collects exactly that, in any order. Such
/// circuits include the robot alone, each machine alone, and machines that the robot waits for in
/// turn. One that closes only after p laps can begin in p ways. Together those take each of its
/// bypasses in every lap, so the longest collects at least 1/p of their excess, which is its mean.
pub(crate) fn busiest(kernel: &Kernel, counts: &[u32]) -> Waits {
    let totals = kernel.totals(counts);
    let mut lap = Matrix::identity(kernel.live().len());
    kernel.transform(&mut lap, &mut vec![0; totals.len()], |state| {
        kernel.lap(state, |join, _| totals[join])
    });
    lap.max_cycle_mean()
}

/// A bound on the cycle time of `order`'s parts under every single-gripper policy.
///
/// It is the most that one machine or the robot must be busy. Every such policy does each activity
/// once for each part, and treats all parts alike.
pub(crate) fn any_policy(cell: &Cell, order: &Order) -> Ratio {
    let m = cell.machines().len();
    // Measured times may make a detour quicker than the direct way.
    let mut way: Vec<Vec<Time>> =
        (0..m + 2).map(|from| (0..m + 2).map(|to| cell.travel_time(from, to)).collect()).collect();
    let activity: Vec<Time> = (0..=m)
        .map(|i| cell.handling_time(i) + way[i][i + 1] + cell.handling_time(i + 1))
        .collect();
    for via in 0..m + 2 {
        for from in 0..m + 2 {
            for to in 0..m + 2 {
                way[from][to] = way[from][to].min(way[from][via] + way[via][to]);
            }
        }
    }
    let mut loads = vec![Time::ZERO; m];
    for part in order.parts() {
        loads.iter_mut().zip(cell.parts()[part].times()).for_each(|(load, &time)| *load += time);
    }
    let n = order.size() as u64;
    // A machine stands empty while its part is taken on and the next one is brought.
    let machine = |i: usize| loads[i - 1] + (activity[i] + way[i + 1][i - 1] + activity[i - 1]) * n;
    // After loading a machine the robot either waits for it, or leaves for another station.
    let onward = |i: usize| {
        let leave = (0..=m)
            .filter(|&to| to != i)
            .map(|to| cell.travel_time(i, to))
            .min()
            .unwrap_or_default()
            * n;
        loads.get(i - 1).map_or(leave, |&load| load.min(leave))
    };
    let robot = activity.iter().copied().sum::<Time>() * n + (1..=m + 1).map(onward).sum();
    (1..=m).map(machine).fold(robot, Time::max).into()
}
