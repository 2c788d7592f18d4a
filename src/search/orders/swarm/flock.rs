//! As many particles as share one batch of vector lanes.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use rand::Rng;
use rand::rngs::Xoshiro256PlusPlus;

use super::decode::decode;
use crate::engine::maxplus::{Lanes, Waits};
use crate::engine::stream;
use crate::search::orders::problem::Problem;
use crate::search::swarm_settings::Swarm;

/// What moves every particle in one iteration.
pub(super) struct Pull<'a> {
    pub(super) swarm: Swarm,
    pub(super) inertia: f32,
    /// The best position of the swarm.
    pub(super) leader: &'a [f32],
}

struct Particle {
    random: Xoshiro256PlusPlus,
    /// Empty until it is placed.
    keys: Vec<f32>,
    velocity: Vec<f32>,
    best_keys: Vec<f32>,
    best_waits: Option<Waits>,
    order: Vec<u32>,
}

pub(super) struct Flock {
    particles: Vec<Particle>,
    /// The waits of the particles that flew in the last iteration.
    scores: Vec<Waits>,
    draws: Vec<u64>,
}

/// A float in [0, 1) from the low 24 bits.
#[inline(always)]
fn uniform(bits: u64) -> f32 {
    (bits & 0xff_ffff) as i32 as f32 / 16_777_216.0
}

impl Flock {
    pub(super) fn new(numbers: Range<usize>, seed: u64) -> Self {
        let particle = |number| {
            let (keys, velocity, best_keys, order) = Default::default();
            Particle {
                random: stream(seed, number as u64),
                keys,
                velocity,
                best_keys,
                best_waits: None,
                order,
            }
        };
        Self { particles: numbers.map(particle).collect(), scores: Vec::new(), draws: Vec::new() }
    }

    /// Moves, decodes and scores the particles, or as many as there is time for.
    pub(super) fn fly(
        &mut self,
        pull: &Pull,
        problem: &Problem,
        lanes: Option<&Lanes>,
        is_late: impl Fn() -> bool,
    ) {
        let level = Level::new();
        self.draws.resize(problem.size(), 0);
        let mut flown = 0;
        for particle in self.particles.iter_mut().take_while(|_| !is_late()) {
            // A local copy stays in the processor's registers.
            let mut random = particle.random.clone();
            self.draws.fill_with(|| random.next_u64());
            particle.random = random;
            dispatch!(level, _ => particle.advance(pull, &self.draws));
            decode(level, &particle.keys, &problem.start_kinds, &mut particle.order);
            flown += 1;
        }

        let orders: Vec<&[u32]> =
            self.particles[..flown].iter().map(|particle| &particle.order[..]).collect();
        self.scores.clear();
        problem.kernel.waits_of_batch(lanes, &orders, |waits| self.scores.push(waits));
        for (particle, &waits) in self.particles.iter_mut().zip(&self.scores) {
            if particle.best_waits.is_none_or(|best| waits < best) {
                particle.best_waits = Some(waits);
                particle.best_keys.clone_from(&particle.keys);
            }
        }
    }

    pub(super) fn scored(&self) -> u64 {
        self.scores.len() as u64
    }

    /// The waits, keys and order of the best particle of the last iteration.
    pub(super) fn best(&self) -> Option<(Waits, &[f32], &[u32])> {
        let (&waits, particle) =
            self.scores.iter().zip(&self.particles).min_by_key(|&(waits, _)| waits)?;
        Some((waits, &particle.keys, &particle.order))
    }
}

impl Particle {
    /// Places a new particle at rest, or moves it. Each draw gives a key's two random numbers.
    #[inline(always)]
    fn advance(&mut self, pull: &Pull, draws: &[u64]) {
        let Swarm { c1, c2, max_velocity, max_key, .. } = pull.swarm;
        if self.keys.is_empty() {
            self.keys.extend(draws.iter().map(|&draw| uniform(draw) * max_key));
            return self.velocity.resize(draws.len(), 0.0);
        }
        let targets = self.best_keys.iter().zip(pull.leader).zip(draws);
        for ((x, v), ((own, swarm), &draw)) in
            self.keys.iter_mut().zip(&mut self.velocity).zip(targets)
        {
            let free = pull.inertia * *v
                + c1 * uniform(draw) * (own - *x)
                + c2 * uniform(draw >> 32) * (swarm - *x);
            *v = free.clamp(-max_velocity, max_velocity);
            *x += *v;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_particle_moves_by_equations_16_to_18() {
        let mut particle = Flock::new(0..1, 0).particles.remove(0);
        (particle.keys, particle.velocity, particle.best_keys) =
            (vec![1.0, 1.0], vec![0.5, -2.0], vec![2.0, 0.0]);
        let (half, quarter) = (1 << 23, 1 << 22);
        let pull = Pull { swarm: Swarm::default(), inertia: 0.5, leader: &[3.0, -9.0] };
        particle.advance(&pull, &[half | quarter << 32; 2]);
        // 0.25 + 1 + 1, and −1 − 1 − 5, which Vmax cuts to −3.
        assert_eq!((particle.velocity, particle.keys), (vec![2.25, -3.0], vec![3.25, -2.0]));
    }
}
