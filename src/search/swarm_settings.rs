//! The swarm's parameters.

use crate::{Error, Result, limits};

/// The largest value of a parameter. It keeps every key finite, however long the swarm flies.
const LARGEST: f32 = 1e6;

/// The parameters of the particle swarm. The defaults are the paper's.
///
/// [`Search::iterations`](crate::search::Search::iterations) sets the iterations, which like the
/// particles default to 50 up to 15 parts, and 100 above.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Swarm {
    particles: Option<usize>,
    pub(super) c1: f32,
    pub(super) c2: f32,
    inertia_start: f32,
    inertia_end: f32,
    pub(super) max_velocity: f32,
    pub(super) max_key: f32,
}

impl Default for Swarm {
    fn default() -> Self {
        Self {
            particles: None,
            c1: 2.0,
            c2: 2.0,
            inertia_start: 1.4,
            inertia_end: 0.5,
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
        self.c1 = factor;
        self
    }

    /// Sets the pull of the swarm's best position.
    pub fn c2(mut self, factor: f32) -> Self {
        self.c2 = factor;
        self
    }

    /// Sets the inertia of the first iteration, from which it changes linearly.
    pub fn inertia_start(mut self, inertia: f32) -> Self {
        self.inertia_start = inertia;
        self
    }

    /// Sets the inertia of the last iteration.
    pub fn inertia_end(mut self, inertia: f32) -> Self {
        self.inertia_end = inertia;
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
        let (first, last) = (self.inertia_start, self.inertia_end);
        first
            + (last - first) * iteration.saturating_sub(1) as f32
                / iterations.saturating_sub(1).max(1) as f32
    }

    pub(super) fn check(&self, parts: usize) -> Result<()> {
        let particles = self.particles_for(parts);
        if particles == 0 {
            return Err(Error::new("`particles` must be at least 1"));
        }
        for (option, value) in [
            ("c1", self.c1),
            ("c2", self.c2),
            ("inertia_start", self.inertia_start),
            ("inertia_end", self.inertia_end),
            ("vmax", self.max_velocity),
            ("xmax", self.max_key),
        ] {
            if !(0.0..=LARGEST).contains(&value) {
                return Err(Error::new(format!(
                    "`{option}` must be a number from 0 to {LARGEST}, not {value}"
                )));
            }
        }
        // A particle's own bookkeeping weighs as much as a few keys.
        limits::check(
            "keys in the swarm (particles × parts)",
            particles as u128 * parts.max(16) as u128,
            limits::SWARM_KEYS,
        )
        .map_err(|error| error.with_help("use fewer `particles`, or the default method"))
    }
}
