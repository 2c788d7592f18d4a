//! The swarm's parameters.

use crate::{Error, Result, limits};

/// The parameters of the particle swarm. The defaults are the paper's.
///
/// [`Search::iterations`](crate::search::Search::iterations) sets the iterations, which like the
/// particles default to 50 up to 15 parts, and 100 above.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Swarm {
    particles: Option<usize>,
    pub(super) learning: [f32; 2],
    inertia: [f32; 2],
    pub(super) max_velocity: f32,
    pub(super) max_key: f32,
}

impl Default for Swarm {
    fn default() -> Self {
        Self {
            particles: None,
            learning: [2.0, 2.0],
            inertia: [1.4, 0.5],
            max_velocity: 3.0,
            max_key: 4.0,
        }
    }
}

impl Swarm {
    /// Sets the number of particles.
    pub fn particles(mut self, particles: usize) -> Self {
        self.particles = Some(particles);
        self
    }

    /// Sets the pull of a particle's own best position.
    pub fn c1(mut self, factor: f32) -> Self {
        self.learning[0] = factor;
        self
    }

    /// Sets the pull of the swarm's best position.
    pub fn c2(mut self, factor: f32) -> Self {
        self.learning[1] = factor;
        self
    }

    /// Sets the inertia of the first iteration, from which it changes linearly.
    pub fn inertia_start(mut self, inertia: f32) -> Self {
        self.inertia[0] = inertia;
        self
    }

    /// Sets the inertia of the last iteration.
    pub fn inertia_end(mut self, inertia: f32) -> Self {
        self.inertia[1] = inertia;
        self
    }

    /// Sets Vmax, the most that a key moves in one iteration.
    pub fn max_velocity(mut self, limit: f32) -> Self {
        self.max_velocity = limit;
        self
    }

    /// Sets x_max: keys start evenly between 0 and this.
    pub fn max_key(mut self, limit: f32) -> Self {
        self.max_key = limit;
        self
    }

    /// The paper's number of particles, and of iterations.
    pub(super) fn paper_size(parts: usize) -> usize {
        if parts <= 15 { 50 } else { 100 }
    }

    pub(super) fn particles_for(&self, parts: usize) -> usize {
        self.particles.unwrap_or(Self::paper_size(parts))
    }

    /// The inertia of an iteration, counted from 1.
    pub(super) fn inertia_at(&self, iteration: u64, iterations: u64) -> f32 {
        let [first, last] = self.inertia;
        first
            + (last - first) * iteration.saturating_sub(1) as f32
                / iterations.saturating_sub(1).max(1) as f32
    }

    pub(super) fn check(&self, parts: usize) -> Result<()> {
        let particles = self.particles_for(parts);
        if particles == 0 {
            return Err(Error::new("a swarm needs at least one particle"));
        }
        // The upper end keeps every key finite, however long the swarm flies.
        let values = [self.learning, self.inertia, [self.max_velocity, self.max_key]];
        if !values.as_flattened().iter().all(|value| (0.0..=1e6).contains(value)) {
            return Err(Error::new("the swarm's parameters must be numbers from 0 to 1000000"));
        }
        // A particle's own bookkeeping weighs as much as a few keys.
        limits::check(
            "keys in the swarm (particles × parts)",
            particles as u128 * parts.max(16) as u128,
            limits::SWARM_KEYS,
        )
        .map_err(|error| error.with_help("use fewer --particles, or the default method"))
    }
}
