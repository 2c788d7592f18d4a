//! The flags that set the swarm's parameters.

use crate::search::Swarm;
use clap::Args;

use crate::cli::values::positive;

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "The swarm (--method pso)")]
pub(super) struct SwarmFlags {
    /// Then spend a second on a tighter bound, as --time-limit does too
    #[arg(long)]
    pub(super) tight_bound: bool,
    /// The number of particles [default: 50 up to 15 parts, else 100]
    #[arg(long, value_name = "N", value_parser = positive::<usize>)]
    particles: Option<usize>,
    /// The pull of a particle's own best position [default: 2]
    #[arg(long, value_name = "X")]
    c1: Option<f32>,
    /// The pull of the swarm's best position [default: 2]
    #[arg(long, value_name = "X")]
    c2: Option<f32>,
    /// The inertia of the first iteration [default: 1.4]
    #[arg(long, value_name = "X")]
    inertia_start: Option<f32>,
    /// The inertia of the last iteration [default: 0.5]
    #[arg(long, value_name = "X")]
    inertia_end: Option<f32>,
    /// The largest step of a key [default: 3]
    #[arg(long, value_name = "X")]
    vmax: Option<f32>,
    /// Keys start between 0 and this [default: 4]
    #[arg(long, value_name = "X")]
    xmax: Option<f32>,
}

impl SwarmFlags {
    pub(super) fn swarm(&self) -> Swarm {
        let mut swarm = Swarm::default();
        swarm = self.particles.into_iter().fold(swarm, Swarm::particles);
        swarm = self.c1.into_iter().fold(swarm, Swarm::c1);
        swarm = self.c2.into_iter().fold(swarm, Swarm::c2);
        swarm = self.inertia_start.into_iter().fold(swarm, Swarm::inertia_start);
        swarm = self.inertia_end.into_iter().fold(swarm, Swarm::inertia_end);
        swarm = self.vmax.into_iter().fold(swarm, Swarm::max_velocity);
        self.xmax.into_iter().fold(swarm, Swarm::max_key)
    }
}
