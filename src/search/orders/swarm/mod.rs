//! The paper's particle swarm, equations (16) to (18), with the compiled net as its fitness.

mod decode;
mod flock;

use super::problem::Problem;
use crate::engine::maxplus::Lanes;
use crate::search::budget::Budget;
use crate::search::monitor::Monitor;
use crate::search::swarm_settings::Swarm;
use flock::{Flock, Pull};

/// Keys in the swarm below which an iteration is over before a second thread has woken.
const WORTH_THREADS: usize = 50_000;

pub(super) fn run(problem: &mut Problem, budget: &mut Budget, monitor: &mut Monitor) {
    let (swarm, n) = (monitor.settings.swarm, problem.size());
    let particles = swarm.particles_for(n);
    let iterations = monitor.settings.iterations.unwrap_or(Swarm::paper_size(n) as u64);
    let lanes = Lanes::narrowest(&problem.kernel, n);
    let seed = monitor.next_seed();
    let firsts = (0..particles).step_by(Lanes::WIDTH);
    let mut flocks: Vec<Flock> =
        firsts.map(|first| Flock::new(first..particles.min(first + Lanes::WIDTH), seed)).collect();

    let mut leader = Vec::new();
    let mut leader_waits = None;
    // Iteration 0 places the particles and scores them where they are.
    for iteration in 0..=iterations {
        let pull =
            Pull { swarm, inertia: swarm.inertia_at(iteration, iterations), leader: &leader };
        // The swarm's length is its iterations, so only a time limit cuts it short.
        let is_late = || budget.is_timed() && budget.is_spent();
        let fly = |flock: &mut Flock| flock.fly(&pull, problem, lanes.as_ref(), is_late);
        if particles * n >= WORTH_THREADS {
            monitor.in_parallel(&mut flocks, fly);
        } else {
            flocks.iter_mut().for_each(fly);
        }
        let was_late = is_late();

        monitor.charge(budget, 0, flocks.iter().map(Flock::scored).sum());
        let best = flocks.iter().filter_map(Flock::best).min_by_key(|&(waits, ..)| waits);
        if let Some((waits, keys, kinds)) =
            best.filter(|&(waits, ..)| leader_waits.is_none_or(|known| waits < known))
        {
            (leader_waits, leader) = (Some(waits), keys.to_vec());
            problem.offer(kinds, waits);
        }
        monitor.go_on(problem, budget);
        if was_late || monitor.is_stopped() {
            return;
        }
    }
}
