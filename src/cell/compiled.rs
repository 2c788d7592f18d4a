//! A cell's net in max-plus form, with the parts' times filled in.

use super::cycle::Cycle;
use super::to_net::CellNet;
use super::{Cell, Policy};
use crate::engine::maxplus::{Join, Kernel, Ring, Waits};
use crate::{Error, Ratio, Result, Time};

#[derive(Clone, Debug)]
pub(crate) struct Compiled {
    pub(super) ring: Ring,
    /// Its kinds are the cell's part types. Its lap k is the net's cycle k − [`Kernel::memory`].
    pub(crate) kernel: Kernel,
    /// The machine that each of the kernel's joins waits for.
    pub(crate) machines: Vec<usize>,
    lap: Time,
}

impl Compiled {
    /// Compiles the net of a cell that [can be](Cell::is_compiled).
    pub(crate) fn new(cell: &Cell) -> Self {
        Self::scaled(cell, cell.policy(), 1, |_| 1)
            .expect("a cell's own times are within the limits")
    }

    /// Compiles the net of any policy that fits the cell's machines, with the robot's times and
    /// each machine's multiplied by a factor.
    pub(crate) fn scaled(
        cell: &Cell,
        policy: &Policy,
        robot: u64,
        machine: impl Fn(usize) -> u64,
    ) -> Result<Self> {
        // Only the delay lists depend on the order, so a net of one part has the whole structure.
        let net = CellNet::new(cell, Cycle::of_policy(cell, policy), vec![0])?;
        let ring = Ring::compile(&net.net).expect("a cell's net is a ring with bypasses");
        let works = ring.bypasses.iter().filter_map(|bypass| net.work(bypass.listed));
        let machines: Vec<usize> = works.clone().map(|work| work.spot - 1).collect();
        let leads: Vec<isize> = works.map(|work| net.cycle.stops[work.to].part.lead()).collect();
        let newest = leads.iter().copied().max().unwrap_or(0);
        let joins = (ring.bypasses.iter().zip(&leads))
            .map(|(bypass, &lead)| Join { from: bypass.from, lag: newest.abs_diff(lead) });
        let bypasses = ring.bypasses.iter().zip(&machines);
        let columns: Vec<_> = bypasses
            .map(|(bypass, &at)| (at, i128::from(machine(at)), (bypass.slack * robot).ticks()))
            .collect();
        let mut excess = Vec::with_capacity(cell.parts.len() * columns.len());
        for part in cell.parts() {
            for &(at, factor, slack) in &columns {
                let ticks = i64::try_from((part.times()[at].ticks() * factor - slack).max(0));
                excess.push(ticks.map_err(|_| Error::new("the times are too long to scale"))?);
            }
        }
        Ok(Self {
            kernel: Kernel::new(joins.collect(), excess),
            lap: ring.lap() * robot,
            ring,
            machines,
        })
    }

    /// The cycle time of `parts` parts that make the robot wait this long.
    #[inline]
    pub(crate) fn time(&self, waits: Waits, parts: usize) -> Ratio {
        self.kernel.time(waits, self.lap, parts)
    }

    /// The waits that give `parts` parts this cycle time.
    pub(crate) fn waits(&self, cycle_time: Ratio, parts: usize) -> Waits {
        let (time, count) = cycle_time.terms();
        (Waits::new(time.ticks(), count) - (self.lap * parts as u64).ticks())
            / self.kernel.unit().ticks()
    }

    pub(crate) fn cycle_time(&self, parts: &[u32]) -> Ratio {
        self.time(self.kernel.waits(parts), parts.len())
    }
}
