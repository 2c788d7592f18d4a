//! A cell in its steady state, as the event engine plays it.

use std::sync::Arc;

use super::compiled::Compiled;
use super::cycle::{Cycle, WorkKind};
use super::timetable::{TimedAction, Timetable};
use super::to_net::{CellNet, PlaceRole, Role};
use super::{Cell, Order, Policy, Program, Resource};
use crate::engine::{Firing, Simulator};
use crate::net::{Net, PlaceId};
use crate::{Error, ErrorKind, Ratio, Result, Time, limits};

/// The steady state of a cell that runs one order or one program.
///
/// Algebra skips the run-in, however long it is. The event engine then plays the net until its
/// state repeats, and every figure here is measured on that run.
#[derive(Clone, Debug)]
pub struct Schedule<'cell> {
    cell: &'cell Cell,
    pub(crate) played: Arc<Played>,
}

/// A schedule without its cell, for a result that owns both. Its times are in the net's unit.
#[derive(Debug)]
pub(crate) struct Played {
    order: Order,
    /// These two are `None` for a policy's lap, which is not written out.
    pub(crate) program: Option<Program>,
    pub(crate) timetable: Option<Timetable>,
    is_free: bool,
    pub(crate) net: CellNet,
    /// How many of the net's units make one of the cell's.
    pub(crate) fineness: u64,
    /// When each initial token becomes usable, so that the run is steady from its start.
    releases: Vec<(PlaceId, Time)>,
    /// When R1 starts a cycle from which the state repeats.
    pub(crate) start: Time,
    /// The time until it does.
    period: Time,
    /// The cycles in that period.
    pub(crate) cycles: u64,
    /// The robot's wait at each spot in that period.
    waits: Vec<Time>,
}

impl Cell {
    /// Plays the cell on `order`, as its [`program`](Self::program) for that order says.
    ///
    /// # Errors
    /// If the order is not for this cell, its policy does not fit it, no timing keeps its limits,
    /// or every time is 0.
    pub fn schedule(&self, order: &Order) -> Result<Schedule<'_>> {
        if !self.is_compiled() {
            return self.play_program(self.program(order)?, *self.policy() == Policy::Free);
        }
        let net = self.net_on(order)?;
        check_clock(&net.net)?;
        let fresh = Simulator::new(&net.net);
        let releases = steady_releases(&Compiled::new(self), fresh, &order.sequence);
        self.play(net, releases, order.clone(), None, false)
    }

    /// Plays a program, whatever the cell's policy is.
    ///
    /// # Errors
    /// As for [`cycle_time_of`](Self::cycle_time_of), or if every time is 0.
    pub fn schedule_of(&self, program: &Program) -> Result<Schedule<'_>> {
        self.play_program(self.adopt(program)?, true)
    }

    fn play_program(&self, program: Program, is_free: bool) -> Result<Schedule<'_>> {
        let (net, timetable) = self.planned_net(&program)?;
        check_clock(&net.net)?;
        let releases = timetabled_releases(&net, &timetable, self.has_limits);
        self.play(net, releases, program.order().clone(), Some((program, timetable)), is_free)
    }

    fn play(
        &self,
        net: CellNet,
        releases: Vec<(PlaceId, Time)>,
        order: Order,
        written: Option<(Program, Timetable)>,
        is_free: bool,
    ) -> Result<Schedule<'_>> {
        let simulator = released(Simulator::new(&net.net), &releases);
        let (first, last) = find_period(simulator, &net, self.spots.len())?;
        let waits = last.waits.iter().zip(&first.waits).map(|(&after, &before)| after - before);
        let (program, timetable) = written.unzip();
        let played = Played {
            order,
            program,
            fineness: timetable.as_ref().filter(|_| self.has_limits).map_or(1, |it| it.fineness),
            timetable,
            is_free,
            net,
            releases,
            start: first.time,
            period: last.time - first.time,
            cycles: last.cycles - first.cycles,
            waits: waits.collect(),
        };
        Ok(Schedule::new(self, Arc::new(played)))
    }
}

impl<'cell> Schedule<'cell> {
    /// `played` must come from a schedule of this cell.
    pub(crate) fn new(cell: &'cell Cell, played: Arc<Played>) -> Self {
        Self { cell, played }
    }

    /// The cell that is played.
    pub fn cell(&self) -> &'cell Cell {
        self.cell
    }

    /// The order in which the parts enter.
    pub fn order(&self) -> &Order {
        &self.played.order
    }

    /// The net that is played. It counts in the unit that [`fineness`](Self::fineness) gives.
    pub fn net(&self) -> &Net {
        &self.played.net.net
    }

    /// How many units of the net's time make one of the cell's. It is 1, unless planned waits
    /// need a finer unit, as those of a cycle time of 305/3 do.
    pub fn fineness(&self) -> u64 {
        self.played.fineness
    }

    /// The time for one cycle, which makes each part of the order.
    pub fn cycle_time(&self) -> Ratio {
        self.a_cycle(self.played.period)
    }

    /// The cycle time, divided by the parts of a cycle.
    pub(crate) fn time_per_part(&self) -> Ratio {
        self.cycle_time().divided_by(self.order().size() as u64)
    }

    /// How long the robot waits at a machine in a cycle. Machines count as in [`Resource::Machine`].
    ///
    /// # Panics
    /// If the cell has no such machine.
    pub fn wait(&self, machine: usize) -> Ratio {
        self.wait_at(Resource::Machine(machine))
    }

    /// The share of the time that a machine is processing, that a shelf is in use, that the load
    /// station is turning round, or that the robot is not waiting.
    ///
    /// # Panics
    /// If the cell has no such machine or shelf.
    pub fn utilisation(&self, resource: Resource) -> f64 {
        let Played { net, period, cycles, waits, timetable, .. } = &*self.played;
        let Some(spot) = self.cell.spot_of(resource) else {
            return (*period - waits.iter().copied().sum()).to_f64() / period.to_f64();
        };
        let (stops, cycle_time) = (&net.cycle.stops, self.cycle_time().to_f64());
        let share = |(id, work): (_, &super::cycle::Work)| match (work.kind, timetable) {
            (WorkKind::Changeover, _) => 0.0,
            (WorkKind::Shelve, Some(timetable)) => {
                let handling = stops[work.from].handling.to_f64() / self.fineness() as f64;
                (timetable.exact(timetable.between(work.from, work.to)).to_f64() - handling)
                    / cycle_time
            }
            _ => {
                let times = net.net.transition(id).delay().times().iter().copied();
                (times.sum::<Time>() * *cycles).to_f64() / period.to_f64()
            }
        };
        net.works_at(spot).map(share).fold(0.0, |sum, share| sum + share)
    }

    /// The robot's pick-ups and put-downs, with starts that repeat every cycle. Where the engine's
    /// run repeats only after several cycles, these are that run evened out.
    ///
    /// # Errors
    /// If there are more than [`limits::ACTIONS`].
    pub fn actions(&self) -> Result<Vec<TimedAction<'cell>>> {
        if let Some(timetable) = &self.played.timetable {
            return Ok(timetable.actions(self.cell, &self.played.net.cycle));
        }
        let cycle = Cycle::of_program(self.cell, &self.program()?.actions);
        Ok(self.cell.timetable(&cycle)?.actions(self.cell, &cycle))
    }

    /// The program that is played. A policy is written out for it.
    ///
    /// # Errors
    /// If it has more than [`limits::ACTIONS`].
    pub fn program(&self) -> Result<Program> {
        self.played.program.clone().map_or_else(|| self.cell.program(self.order()), Ok)
    }

    /// Whether it plays a program that no policy gave.
    pub(crate) fn is_free(&self) -> bool {
        self.played.is_free
    }

    /// How long the robot waits at a machine, a shelf or the load station in a cycle.
    pub(crate) fn wait_at(&self, resource: Resource) -> Ratio {
        let waits = self.played.waits.iter().enumerate();
        let here = waits.filter(|&(spot, _)| self.cell.resource_at(spot) == Some(resource));
        assert!(self.cell.spot_of(resource).is_some(), "the robot is not a place to wait at");
        self.a_cycle(here.map(|(_, &wait)| wait).sum())
    }

    /// The time after which the run repeats.
    pub(crate) fn period(&self) -> Ratio {
        Ratio::new(self.played.period, self.fineness().into())
    }

    fn a_cycle(&self, in_period: Time) -> Ratio {
        Ratio::new(in_period, i128::from(self.played.cycles) * i128::from(self.fineness()))
    }

    /// The engine at time 0 of the run that `start` refers to. Its firings are steady from the
    /// first, and include those of the machines that are loaded when R1 first starts.
    pub(super) fn simulator(&self) -> Simulator<'_> {
        released(Simulator::new(self.net()), &self.played.releases)
    }
}

fn check_clock(net: &Net) -> Result<()> {
    if net.transitions().all(|(_, t)| t.delay().times().iter().all(|&time| time == Time::ZERO)) {
        return Err(Error::new(
            "the clock cannot advance: every time of the robot and the parts is 0",
        ));
    }
    Ok(())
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
    from_the_earliest(arrivals.collect())
}

/// When the tokens arrive in the marked places by a timetable.
///
/// Unless the net `is_planned` it counts whole ticks, and the starts are rounded down. Whole delays
/// commute with that, so the run is steady still, with a period of as many cycles as the unit is fine.
fn timetabled_releases(
    net: &CellNet,
    timetable: &Timetable,
    is_planned: bool,
) -> Vec<(PlaceId, Time)> {
    let per_tick = if is_planned { 1 } else { timetable.fineness.into() };
    let (stops, works) = (&net.cycle.stops, &net.cycle.works);
    let arrivals = net.places().filter_map(|(place, role)| {
        let stop = match role {
            PlaceRole::Leaving(0) => stops.len() - 1,
            PlaceRole::Ready(work) if works[work].wraps() => works[work].from,
            _ => return None,
        };
        let start = timetable.start(stop, 0).ticks().div_euclid(per_tick);
        Some((place, Time::from_ticks(start) + stops[stop].handling))
    });
    from_the_earliest(arrivals.collect())
}

fn from_the_earliest(mut arrivals: Vec<(PlaceId, Time)>) -> Vec<(PlaceId, Time)> {
    // A machine loaded longer ago than any time is finished whenever that was, and the clock
    // could not count further back.
    let times = arrivals.iter().map(|&(_, time)| time);
    let robot = times.clone().max().unwrap_or_default();
    let origin = times.min().unwrap_or_default().max(robot - limits::TIME);
    arrivals.iter_mut().for_each(|(_, time)| *time = origin.max(*time) - origin);
    arrivals
}

/// The run so far, when R1 starts a cycle.
#[derive(Clone)]
struct Milestone {
    time: Time,
    cycles: u64,
    waits: Vec<Time>,
}

/// Two milestones with the same state.
fn find_period(
    mut simulator: Simulator,
    net: &CellNet,
    spots: usize,
) -> Result<(Milestone, Milestone)> {
    let stops = &net.cycle.stops;
    let mut planned = vec![Time::ZERO; spots];
    stops.iter().for_each(|stop| planned[stop.spot] += stop.wait);
    let (mut waits, mut robot_free) = (vec![Time::ZERO; spots], Time::ZERO);
    let mut mark: Option<(Simulator, Milestone)> = None;
    let (laps, mut cycles) = (net.laps(), 0);
    while let Some(Firing { transition, number, start, finish }) = simulator.step() {
        let begins_lap = match *net.role(transition) {
            Role::Work(_) => continue,
            Role::Handle(stop) => {
                waits[stops[stop].spot] += start - robot_free;
                false
            }
            Role::Approach(ref stops) => stops.start == 0,
        };
        robot_free = finish;
        if !begins_lap || number != cycles * laps {
            continue;
        }
        waits.iter_mut().zip(&planned).for_each(|(wait, &planned)| *wait += planned);
        let here = Milestone { time: start, cycles, waits: waits.clone() };
        match mark {
            Some((ref earlier, ref first)) if simulator.is_level_with(earlier) => {
                return Ok((first.clone(), here));
            }
            _ if simulator.firings() > limits::FIRINGS / 10 => break,
            _ if (cycles + 1).is_power_of_two() => mark = Some((simulator.clone(), here)),
            _ => {}
        }
        cycles += 1;
    }
    Err(Error::new("the cell's period is too long to play")
        .with_help("`analyze` gives its cycle time")
        .with_kind(ErrorKind::Limit))
}
