//! One cycle of the robot, cut into the moves that become the transitions R1, R2 and so on.

use super::{Cell, Policy};
use crate::Time;
use crate::net::TransitionId;

/// The smallest thing that the robot does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// Goes to a station.
    Travel { to: usize, carrying: bool },
    /// Picks a part up at a station.
    Pick(usize),
    /// Puts a part down at a station.
    Put(usize),
    /// Switches grippers.
    Switch,
}

/// An action with its duration and the part that it concerns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub(crate) action: Action,
    pub(crate) time: Time,
    /// In cycle k it concerns the part at position k + `lead` of the order: the one in hand, or
    /// else the next one to be picked up.
    pub(crate) lead: isize,
}

/// What one transition of the robot does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Job {
    /// Loads a machine, counted from 0.
    Load(usize),
    /// Unloads a machine, counted from 0.
    Unload(usize),
    /// Everything between two of those.
    Between,
}

/// One transition of the robot. It has at least one leg.
#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub(crate) job: Job,
    pub(crate) legs: Vec<Leg>,
}

/// The robot's cycle, from the move that precedes loading the last machine.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub(crate) moves: Vec<Move>,
    /// Whether each machine holds a part at time 0.
    pub(crate) loaded: Vec<bool>,
    /// Firing k of machine i processes the part at position k + `leads[i]` of the order.
    pub(crate) leads: Vec<usize>,
}

impl Move {
    pub(crate) fn time(&self) -> Time {
        self.legs.iter().map(|leg| leg.time).sum()
    }

    /// The lead of the part that a trace names for this move: the first one it picks up or puts
    /// down, or else the one it travels with or for.
    pub(crate) fn lead(&self) -> isize {
        let handled =
            self.legs.iter().find(|leg| matches!(leg.action, Action::Pick(_) | Action::Put(_)));
        handled.unwrap_or(&self.legs[0]).lead
    }

    /// What the robot does, in words.
    pub(crate) fn describe(&self, cell: &Cell) -> String {
        let words = |leg: &Leg| match (self.job, leg.action) {
            (Job::Load(machine), _) => format!("load {}", cell.machines[machine]),
            (Job::Unload(machine), _) => format!("unload {}", cell.machines[machine]),
            (_, Action::Travel { to, .. }) => format!("go to {}", cell.station_name(to)),
            (_, Action::Pick(_)) => "pick up".into(),
            (_, Action::Put(_)) => "put down".into(),
            (_, Action::Switch) => "switch grippers".into(),
        };
        match self.legs[..] {
            [Leg { action: Action::Travel { to, carrying: false }, time: Time::ZERO, .. }] => {
                format!("be at {}", cell.station_name(to))
            }
            _ => self.legs.iter().map(words).collect::<Vec<_>>().join(", "),
        }
    }
}

impl Route {
    /// The route of `policy`, which must fit the cell's machines.
    pub(crate) fn new(cell: &Cell, policy: &Policy) -> Self {
        let m = cell.machines.len();
        let stops = stops(policy, m);
        let position = |stop| stops.iter().position(|&other| other == stop);
        let loaded: Vec<bool> =
            (1..=m).map(|i| position(Action::Pick(i)) < position(Action::Put(i))).collect();

        // Follow the parts upstream from the first one, which the last machine takes first.
        let mut pick_leads = vec![0; m + 1];
        let mut put_leads = vec![0; m + 2];
        let in_hand = |i| isize::from(position(Action::Put(i + 1)) < position(Action::Pick(i)));
        put_leads[m + 1] = -in_hand(m);
        for i in (1..=m).rev() {
            put_leads[i] = pick_leads[i] + isize::from(loaded[i - 1]);
            pick_leads[i - 1] = put_leads[i] + in_hand(i - 1);
        }

        let mut moves = Vec::with_capacity(4 * m);
        let mut legs = Vec::new();
        let mut previous = stops[stops.len() - 1];
        for &stop in &stops {
            let (to, lead, job) = match stop {
                Action::Pick(i) => (i, pick_leads[i], Job::Unload(i.saturating_sub(1))),
                _ => (station(stop), put_leads[station(stop)], Job::Load(station(stop) - 1)),
            };
            let (action, time) = if previous == Action::Pick(to) {
                (Action::Switch, cell.robot.switch)
            } else {
                // With two grippers the robot always has a part in hand, except on its way back.
                let carrying =
                    if *policy == Policy::Swap { to != 0 } else { stop == Action::Put(to) };
                (Action::Travel { to, carrying }, cell.travel_time(station(previous), to))
            };
            let carried = match action {
                Action::Travel { carrying: true, .. } => put_leads[to],
                _ => lead,
            };
            legs.push(Leg { action, time, lead: carried });
            let leg = Leg { action: stop, time: cell.handling_time(to), lead };
            if (1..=m).contains(&to) {
                moves.push(Move { job: Job::Between, legs: std::mem::take(&mut legs) });
                moves.push(Move { job, legs: vec![leg] });
            } else {
                legs.push(leg);
            }
            previous = stop;
        }
        let leads = pick_leads[1..].iter().map(|&lead| lead.unsigned_abs()).collect();
        Self { moves, loaded, leads }
    }

    /// The position, in an order of `parts` parts, of the part that a firing of the net concerns.
    pub(crate) fn position(&self, transition: TransitionId, firing: u64, parts: usize) -> usize {
        let lead = match self.moves.get(transition.index()) {
            Some(step) => step.lead(),
            None => self.leads[transition.index() - self.moves.len()] as isize,
        };
        (i128::from(firing) + lead as i128).rem_euclid(parts as i128) as usize
    }
}

fn station(stop: Action) -> usize {
    match stop {
        Action::Pick(station) | Action::Put(station) | Action::Travel { to: station, .. } => {
            station
        }
        Action::Switch => unreachable!("a switch is not a stop"),
    }
}

/// The pick-ups and put-downs of one cycle, from those that lead up to loading the last machine.
fn stops(policy: &Policy, m: usize) -> Vec<Action> {
    let mut stops: Vec<Action> = match policy.activities(m) {
        Some(activities) => {
            activities.iter().flat_map(|&i| [Action::Pick(i), Action::Put(i + 1)]).collect()
        }
        None => {
            let machines = (1..=m).flat_map(|i| [Action::Pick(i), Action::Put(i)]);
            [Action::Pick(0)].into_iter().chain(machines).chain([Action::Put(m + 1)]).collect()
        }
    };
    let last_load = stops.iter().position(|&stop| stop == Action::Put(m)).unwrap_or(0);
    stops.rotate_left(last_load);
    let outside = stops.iter().rev().take_while(|&&stop| !(1..=m).contains(&station(stop))).count();
    stops.rotate_right(outside);
    stops
}
