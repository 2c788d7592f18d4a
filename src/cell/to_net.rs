//! The one rule that turns any cell, under any policy or program, into a timed marked graph.
//!
//! Each load and each unload of a machine, a shelf or a single load station is a transition, and
//! all that the robot does between two of those is one more. They form a ring with one token. Work
//! that goes on at a spot between two stops there is a bypass: a place, a transition and a gate.

use std::ops::Range;

use super::cycle::{Cycle, Leg, Which, Work, WorkKind};
use super::gates::gate_name;
use super::{Cell, Order, Program, Resource, SpotKind};
use crate::net::{Delay, Net, Place, PlaceId, Transition, TransitionId};
use crate::{Result, Time};

/// What a transition of a cell's net does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The robot makes all but the last of these stops, and arrives at that one.
    Approach(Range<usize>),
    /// The robot loads or unloads at this stop.
    Handle(usize),
    /// This work of the cycle goes on.
    Work(usize),
}

/// What a token in a place of a cell's net means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlaceRole {
    /// The robot is about to set off for this stop.
    Leaving(usize),
    /// The robot has arrived at this stop, and waits if it must.
    Arrived(usize),
    /// This work can begin.
    Ready(usize),
    /// This work is done.
    Gate(usize),
}

/// A cell's net, with what each of its nodes means.
#[derive(Clone, Debug)]
pub(crate) struct CellNet {
    pub(crate) net: Net,
    pub(crate) cycle: Cycle,
    /// The part types, as they enter.
    order: Vec<u32>,
    roles: Vec<Role>,
    place_roles: Vec<PlaceRole>,
}

impl Cell {
    /// The timed marked graph that runs this cell on `order`.
    ///
    /// Its first transitions are the robot's, R1 onwards, and each has a label that says what it
    /// does. A plain cell under a policy has 4m of them, and then its machines, M1 onwards, whose
    /// delay lists are the parts' times. Any other has the net of its [`program`](Self::program).
    ///
    /// # Errors
    /// As for [`schedule`](Self::schedule).
    pub fn net(&self, order: &Order) -> Result<Net> {
        Ok(self.net_on(order)?.net)
    }

    pub(crate) fn net_on(&self, order: &Order) -> Result<CellNet> {
        if !self.is_compiled() {
            return Ok(self.planned_net(&self.program(order)?)?.0);
        }
        self.check_order(order)?;
        CellNet::new(self, Cycle::of_policy(self, self.policy()), order.sequence.clone())
    }

    /// A checked program's net and its timetable. With limits, the net holds the timetable's waits
    /// as delays, and counts in its unit.
    pub(crate) fn planned_net(
        &self,
        program: &Program,
    ) -> Result<(CellNet, super::timetable::Timetable)> {
        let mut cycle = Cycle::of_program(self, &program.actions);
        let timetable = self.timetable(&cycle)?;
        if self.has_limits {
            cycle = timetable.with_waits(self, &cycle);
        }
        cycle.check_moves(self)?;
        Ok((CellNet::new(self, cycle, program.order().sequence.clone())?, timetable))
    }
}

impl CellNet {
    pub(crate) fn new(cell: &Cell, cycle: Cycle, order: Vec<u32>) -> Result<Self> {
        let stretches = cycle.stretches(cell);
        // The work that each stop starts, and the work that it waits for.
        let (mut starts, mut ends) = (vec![None; cycle.stops.len()], vec![None; cycle.stops.len()]);
        for (at, work) in cycle.works.iter().enumerate() {
            (starts[work.from], ends[work.to]) = (Some(at), Some(at));
        }

        let (mut net, mut place_roles, mut roles) = (Net::builder(), Vec::new(), Vec::new());
        let mut place = |name: String, is_marked: bool, role| {
            place_roles.push(role);
            net.place(Place::new(name).with_tokens(is_marked.into()))
        };
        let mut ring = Vec::with_capacity(2 * stretches.len());
        for stops in &stretches {
            let (number, last) = (ring.len() + 1, stops.end - 1);
            let waiting =
                ends[last].map_or(format!("p{}", number + 1), |at| format!("RP{}", at + 1));
            ring.push(place(format!("p{number}"), number == 1, PlaceRole::Leaving(stops.start)));
            ring.push(place(waiting, false, PlaceRole::Arrived(last)));
            roles.extend([Role::Approach(stops.clone()), Role::Handle(last)]);
        }
        let (ready, gates): (Vec<_>, Vec<_>) = (cycle.works.iter().enumerate())
            .map(|(at, work)| {
                let name = format!("on_{}", work_name(work, at));
                let ready = place(name, work.wraps(), PlaceRole::Ready(at));
                (ready, place(gate_name(at), false, PlaceRole::Gate(at)))
            })
            .unzip();
        roles.extend((0..cycle.works.len()).map(Role::Work));

        for (number, role) in roles.iter().enumerate() {
            let id = net.transition(transition(cell, &cycle, &order, role, number));
            if let Role::Work(at) = *role {
                net.input(ready[at], id, 1).output(id, gates[at], 1);
                continue;
            }
            net.input(ring[number], id, 1).output(id, ring[(number + 1) % ring.len()], 1);
            if let Role::Handle(stop) = *role {
                starts[stop].iter().for_each(|&at| _ = net.output(id, ready[at], 1));
                ends[stop].iter().for_each(|&at| _ = net.input(gates[at], id, 1));
            }
        }
        Ok(Self { net: net.build()?, cycle, order, roles, place_roles })
    }

    pub(crate) fn role(&self, transition: TransitionId) -> &Role {
        &self.roles[transition.index()]
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = (PlaceId, PlaceRole)> {
        self.net.places().map(|(id, _)| (id, self.place_roles[id.index()]))
    }

    /// The work that a transition stands for, unless it is the robot's.
    pub(crate) fn work(&self, transition: TransitionId) -> Option<&Work> {
        match *self.role(transition) {
            Role::Work(at) => Some(&self.cycle.works[at]),
            _ => None,
        }
    }

    /// The works at a spot, each with its transition.
    pub(crate) fn works_at(&self, spot: usize) -> impl Iterator<Item = (TransitionId, &Work)> {
        let works = &self.cycle.works;
        let first = works.partition_point(|work| work.spot < spot);
        let transitions = (self.roles.len() - works.len() + first..).map(TransitionId::new);
        transitions.zip(works[first..].iter().take_while(move |work| work.spot == spot))
    }

    /// Who does what a transition stands for.
    pub(crate) fn resource(&self, cell: &Cell, transition: TransitionId) -> Resource {
        let spot = self.work(transition).and_then(|work| cell.resource_at(work.spot));
        spot.unwrap_or(Resource::Robot)
    }

    /// The robot's legs in a transition, each with the stop that it leads to or is.
    pub(crate) fn legs(&self, transition: TransitionId) -> impl Iterator<Item = (usize, Leg)> {
        let (approach, handled) = match self.role(transition) {
            Role::Approach(stops) => (Some(stops.clone()), None),
            &Role::Handle(stop) => (None, Some((stop, self.cycle.stops[stop].handle()))),
            Role::Work(_) => (None, None),
        };
        approach.into_iter().flat_map(|stops| self.cycle.legs_to(stops)).chain(handled)
    }

    /// The part that a transition concerns: the first that it handles, or else the one that the
    /// robot travels with or for, or that the work is for.
    pub(crate) fn concerns(&self, transition: TransitionId) -> Which {
        let Cycle { stops, works, .. } = &self.cycle;
        match self.role(transition) {
            Role::Approach(only) if only.len() == 1 => stops[only.start].approach.part,
            Role::Approach(several) => stops[several.start].part,
            &Role::Handle(stop) => stops[stop].part,
            &Role::Work(at) => stops[works[at].to].part,
        }
    }

    /// The type of that part in one firing.
    pub(crate) fn part(&self, transition: TransitionId, firing: u64) -> usize {
        self.part_in_lap(self.concerns(transition), firing)
    }

    pub(crate) fn part_in_lap(&self, part: Which, lap: u64) -> usize {
        part.in_lap(lap, &self.order)
    }

    /// How often each transition fires in one cycle.
    pub(crate) fn laps(&self) -> u64 {
        self.cycle.laps(self.order.len())
    }
}

fn work_name(work: &Work, at: usize) -> String {
    let letter = match work.kind {
        WorkKind::Process => 'M',
        WorkKind::Shelve => 'S',
        WorkKind::Changeover => 'C',
        WorkKind::Turnaround => 'T',
    };
    format!("{letter}{}", at + 1)
}

fn transition(cell: &Cell, cycle: &Cycle, order: &[u32], role: &Role, number: usize) -> Transition {
    let robot = |label: String, time: Time| {
        Transition::new(format!("R{}", number + 1)).with_label(label).with_delay(time)
    };
    match *role {
        Role::Approach(ref stops) => {
            let time = cycle.legs_to(stops.clone()).map(|(_, leg)| leg.time).sum();
            robot(cycle.describe(cell, stops.clone()), time)
        }
        Role::Handle(stop) => {
            let (stop, spot) = (&cycle.stops[stop], &cell.spots[cycle.stops[stop].spot]);
            let label = match (spot.kind, stop.is_put()) {
                (SpotKind::Input | SpotKind::Output, true) => "put down".into(),
                (SpotKind::Input | SpotKind::Output, false) => "pick up".into(),
                (_, true) => format!("load {}", spot.name),
                (_, false) => format!("unload {}", spot.name),
            };
            robot(label, stop.handling)
        }
        Role::Work(at) => {
            let work = &cycle.works[at];
            let (name, stop) = (&cell.spots[work.spot].name, &cycle.stops[work.to]);
            // Only processing times are lists, and so only they are varied.
            let (label, delay): (String, Delay) = match (work.kind, stop.part) {
                (WorkKind::Process, Which::Type(_)) => {
                    (format!("process on {name}"), vec![work.time].into())
                }
                (WorkKind::Process, part) => {
                    let time = |lap| cell.visit(part.in_lap(lap, order), stop.step).time;
                    let times: Vec<_> = (0..order.len() as u64).map(time).collect();
                    (format!("process on {name}"), times.into())
                }
                (WorkKind::Shelve, _) => (format!("lie on {name}"), work.time.into()),
                (WorkKind::Changeover, _) => (format!("change {name} over"), work.time.into()),
                (WorkKind::Turnaround, _) => {
                    ("turn the load station round".into(), work.time.into())
                }
            };
            Transition::new(work_name(work, at)).with_label(label).with_delay(delay)
        }
    }
}
