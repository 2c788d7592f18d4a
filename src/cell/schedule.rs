//! A cell in its steady state, as the event engine plays it.

use super::compiled::Compiled;
use super::route::{Job, Route};
use super::{Cell, Order, Resource};
use crate::engine::{Firing, Simulator};
use crate::net::{Net, PlaceId};
use crate::{Error, Ratio, Result, Time, limits};

/// The steady state of a cell that runs one order.
///
/// Max-plus algebra skips the run-in, however long it is. The event engine then plays the net until
/// its state repeats, and every figure here is measured on that run.
#[derive(Clone, Debug)]
pub struct Schedule<'cell> {
    pub(crate) cell: &'cell Cell,
    pub(crate) order: Order,
    pub(crate) route: Route,
    pub(crate) net: Net,
    /// When each initial token becomes usable, so that the run is steady from its start.
    releases: Vec<(PlaceId, Time)>,
    /// When R1 starts a pass of the order from which the state repeats.
    pub(crate) start: Time,
    /// The time until it does.
    pub(crate) period: Time,
    /// Passes of the order in that period.
    pub(crate) passes: u64,
    /// The robot's wait at each machine in that period.
    waits: Vec<Time>,
}

impl Cell {
    /// Plays the cell on `order`.
    ///
    /// # Errors
    /// If the order is not for this cell, or every time is 0.
    pub fn schedule(&self, order: &Order) -> Result<Schedule<'_>> {
        self.check_order(order)?;
        let route = Route::new(self, self.policy());
        let net = self.net_of(&route, &order.sequence)?;
        if net.transitions().all(|(_, t)| t.delay().times().iter().all(|&time| time == Time::ZERO))
        {
            return Err(Error::new(
                "the clock cannot advance: every time of the robot and the parts is 0",
            ));
        }
        let fresh = Simulator::new(&net);
        let releases = steady_releases(&Compiled::new(self), fresh.clone(), &order.sequence);
        let (first, last) = find_period(released(fresh, &releases), &route, order.size() as u64)?;
        let waits =
            last.waits.iter().zip(&first.waits).map(|(&after, &before)| after - before).collect();
        let (start, period, passes) =
            (first.time, last.time - first.time, last.passes - first.passes);
        Ok(Schedule {
            cell: self,
            order: order.clone(),
            route,
            net,
            releases,
            start,
            period,
            passes,
            waits,
        })
    }
}

impl<'cell> Schedule<'cell> {
    /// The cell that is played.
    pub fn cell(&self) -> &'cell Cell {
        self.cell
    }

    /// The order that is played.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The net that is played.
    pub fn net(&self) -> &Net {
        &self.net
    }

    /// The time for one pass of the order.
    pub fn cycle_time(&self) -> Ratio {
        Ratio::new(self.period, self.passes.into())
    }

    /// How long the robot waits at a machine, counted from 0, in a cycle.
    ///
    /// # Panics
    /// If the cell has no such machine.
    pub fn wait(&self, machine: usize) -> Ratio {
        Ratio::new(self.waits[machine], self.passes.into())
    }

    /// The share of the time that a machine is processing, or that the robot is not waiting.
    ///
    /// # Panics
    /// If the cell has no such machine.
    pub fn utilisation(&self, resource: Resource) -> f64 {
        let busy = match resource {
            Resource::Robot => self.period - self.waits.iter().copied().sum(),
            Resource::Machine(machine) => {
                let times = self.order.parts().map(|part| self.cell.parts[part].times()[machine]);
                times.sum::<Time>() * self.passes
            }
        };
        busy.to_f64() / self.period.to_f64()
    }

    /// The engine at time 0 of the run that `start` refers to. Its firings are steady from the
    /// first, and include those of the machines that are loaded when R1 first starts.
    pub(crate) fn simulator(&self) -> Simulator<'_> {
        released(Simulator::new(&self.net), &self.releases)
    }
}

fn released<'net>(mut simulator: Simulator<'net>, releases: &[(PlaceId, Time)]) -> Simulator<'net> {
    releases.iter().for_each(|&(place, time)| simulator.hold_back(place, time));
    simulator
}

/// When the tokens arrive in the marked places, far into the run that starts from `simulator`.
fn steady_releases(
    compiled: &Compiled,
    mut simulator: Simulator,
    order: &[u32],
) -> Vec<(PlaceId, Time)> {
    let (ring, kernel) = (&compiled.ring, &compiled.kernel);
    // The first cycle is played, since its tokens are all usable at once, as in no later one.
    let first_starts = ring.bypasses.iter().map(|bypass| {
        let firing = std::iter::from_fn(|| simulator.step()).find(|f| f.transition == bypass.join);
        (firing.expect("a cell's net is live").start - bypass.earliest).ticks()
    });
    let mut state: Vec<i128> = first_starts.collect();
    // Those starts need not be multiples of the kernel's unit, so count in ticks.
    let kernel = kernel.in_ticks();
    let mut from_cycle_0 = order.to_vec();
    from_cycle_0.rotate_left(kernel.memory() % order.len());
    kernel.play(&mut state, &from_cycle_0, 1..order.len());
    kernel.skip_run_in(&mut state, &from_cycle_0);

    let arrivals = ring.tokens.iter().map(|&(place, join, since)| {
        (place, Time::from_ticks(state[join]) + ring.bypasses[join].earliest + since)
    });
    // A machine loaded longer ago than any time is finished whenever that was, and the clock
    // could not count further back.
    let times = arrivals.clone().map(|(_, time)| time);
    let robot = times.clone().max().unwrap_or_default();
    let origin = times.min().unwrap_or_default().max(robot - limits::TIME);
    arrivals.map(|(place, time)| (place, time.max(origin) - origin)).collect()
}

/// The run so far, when R1 starts a pass of the order.
#[derive(Clone)]
struct Milestone {
    time: Time,
    passes: u64,
    waits: Vec<Time>,
}

/// Two milestones with the same state.
fn find_period(
    mut simulator: Simulator,
    route: &Route,
    parts: u64,
) -> Result<(Milestone, Milestone)> {
    let mut waits = vec![Time::ZERO; route.loaded.len()];
    let mut robot_free = Time::ZERO;
    let mut mark: Option<(Simulator, Milestone)> = None;
    let mut next_pass = 0;
    while let Some(Firing { transition, number, start, finish }) = simulator.step() {
        let Some(step) = route.moves.get(transition.index()) else { continue };
        if let Job::Unload(machine) = step.job {
            waits[machine] += start - robot_free;
        }
        robot_free = finish;
        if transition.index() != 0 || number != next_pass * parts {
            continue;
        }
        let here = Milestone { time: start, passes: next_pass, waits: waits.clone() };
        match mark {
            Some((ref earlier, ref first)) if simulator.is_level_with(earlier) => {
                return Ok((first.clone(), here));
            }
            _ if simulator.firings() > limits::FIRINGS / 10 => break,
            _ if (next_pass + 1).is_power_of_two() => mark = Some((simulator.clone(), here)),
            _ => {}
        }
        next_pass += 1;
    }
    Err(Error::new("the cell's period is too long to play")
        .with_help("`analyze` gives its cycle time"))
}
