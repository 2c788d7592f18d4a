//! The least period of a program, and start times that repeat with it, by exact algebra.
//!
//! Each rule says that one stop starts at least so long after another, some laps later. A limit is
//! such a rule backwards, with a negative length. With period T an arc weighs length − laps × T, and
//! a timetable exists exactly when no circuit has a positive weight.
//!
//! T starts at the robot's own round, and only ever rises to the ratio of a positive circuit with
//! laps > 0, so no smaller period is possible. A positive circuit with laps ≤ 0 stays positive for
//! every larger T, so then there is no timetable at all. When none is left, longest paths from a stop
//! of the last circuit are a timetable in which every stop starts as early as some rule allows.

use super::cycle::Cycle;
use super::{ActionKind, Cell};
use crate::{Ratio, Time};

/// A pick-up or a put-down, and when it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimedAction<'cell> {
    /// Which of the two it is.
    pub kind: ActionKind,
    /// The part's name.
    pub part: &'cell str,
    /// `input`, `output`, a machine or a shelf.
    pub at: &'cell str,
    /// As in [`Action::step`](super::Action::step).
    pub step: usize,
    /// The time since the first action started.
    pub start: Ratio,
}

/// The rule behind an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rule {
    /// The robot needs time from the stop before to this one.
    Approach(usize),
    /// It may take no longer than that.
    NoPause(usize),
    /// This work of the cycle needs its time.
    Work(usize),
    /// Its part may stay no longer than its limit.
    Limit(usize),
}

#[derive(Clone, Copy)]
struct Constraint {
    from: usize,
    to: usize,
    length: Time,
    laps: i8,
    rule: Rule,
}

#[derive(Clone, Debug)]
pub(crate) struct Timetable {
    /// The period and the starts are in ticks times this.
    pub(crate) fineness: u64,
    period: i128,
    /// When each stop of the cycle starts, from the first.
    starts: Vec<i128>,
    /// A circuit of rules that makes the period so long, and the laps that it spans.
    pub(crate) critical: Vec<Rule>,
    pub(crate) laps: u64,
}

/// A circuit of rules that cannot all hold.
pub(crate) struct Overrun {
    pub(crate) rules: Vec<Rule>,
    /// The least time by which it is too long.
    pub(crate) excess: Ratio,
}

const UNREACHED: i128 = i128::MIN;

impl Timetable {
    pub(crate) fn new(cycle: &Cycle) -> Result<Self, Overrun> {
        let constraints = constraints(cycle);
        let is_round = |each: &&Constraint| matches!(each.rule, Rule::Approach(_));
        let mut critical: Vec<Constraint> = constraints.iter().filter(is_round).copied().collect();
        loop {
            let (length, laps) = totals(&critical);
            let (period, fineness) = Ratio::new(length, laps).terms();
            let weight = |length: Time, laps| length.ticks() * fineness - laps * period.ticks();
            let weights: Vec<_> =
                constraints.iter().map(|c| weight(c.length, c.laps.into())).collect();
            match longest_paths(&constraints, &weights, cycle.stops.len(), critical[0].from) {
                Ok(starts) => {
                    return Ok(Self {
                        fineness: fineness as u64,
                        period: period.ticks(),
                        starts: starts.iter().map(|start| start - starts[0]).collect(),
                        critical: critical.iter().map(|each| each.rule).collect(),
                        laps: laps as u64,
                    });
                }
                Err(circuit) => match totals(&circuit) {
                    (_, 1..) => critical = circuit,
                    (length, laps) => {
                        let excess = Ratio::new(Time::from_ticks(weight(length, laps)), fineness);
                        return Err(Overrun {
                            rules: circuit.iter().map(|c| c.rule).collect(),
                            excess,
                        });
                    }
                },
            }
        }
    }

    pub(crate) fn cycle_time(&self) -> Ratio {
        self.exact(Time::from_ticks(self.period))
    }

    /// A time that is in the timetable's own unit, in the cell's.
    pub(crate) fn exact(&self, fine: Time) -> Ratio {
        Ratio::new(fine, self.fineness.into())
    }

    /// When a stop starts in a lap, in the timetable's own unit.
    pub(crate) fn start(&self, stop: usize, lap: i64) -> Time {
        Time::from_ticks(self.starts[stop] + i128::from(lap) * self.period)
    }

    /// The time from the start of one stop to the next start of another, in the same unit.
    pub(crate) fn between(&self, from: usize, to: usize) -> Time {
        self.start(to, (to <= from).into()) - self.start(from, 0)
    }

    /// The program's actions as it lists them, with their starts.
    pub(crate) fn actions<'cell>(
        &self,
        cell: &'cell Cell,
        cycle: &Cycle,
    ) -> Vec<TimedAction<'cell>> {
        let origin = self.start(cycle.first, 0);
        let action = |at: usize| {
            let stop = &cycle.stops[at];
            TimedAction {
                kind: stop.kind,
                part: cell.parts[stop.part.in_lap(0, &[])].name(),
                at: &cell.spots[stop.spot].name,
                step: stop.step,
                start: self.exact(self.start(at, (at < cycle.first).into()) - origin),
            }
        };
        (cycle.first..cycle.stops.len()).chain(0..cycle.first).map(action).collect()
    }

    /// The cycle in the timetable's unit, with every wait planned. The robot's round then takes the
    /// period exactly, so the net has no other steady state.
    pub(crate) fn with_waits(&self, cell: &Cell, cycle: &Cycle) -> Cycle {
        let mut planned = cycle.scaled(cell, self.fineness, |_| self.fineness);
        for to in 0..planned.stops.len() {
            let from = cycle.before(to);
            let busy = planned.stops[from].handling + planned.stops[to].approach.time;
            planned.stops[to].wait = self.between(from, to) - busy;
        }
        planned
    }
}

/// The rules that lead forwards in the order of their ends, then those that lead back in reverse,
/// so that one sweep carries a change as far as it goes in either direction.
fn constraints(cycle: &Cycle) -> Vec<Constraint> {
    let (mut forwards, mut backwards) = (Vec::new(), Vec::new());
    let mut add = |from: usize, to: usize, least, rule, most: Option<(Time, Rule)>| {
        let (handling, laps) = (cycle.stops[from].handling, i8::from(to <= from));
        forwards.push(Constraint { from, to, length: handling + least, laps, rule });
        if let Some((most, rule)) = most {
            let length = Time::ZERO - handling - most;
            backwards.push(Constraint { from: to, to: from, length, laps: -laps, rule });
        }
    };
    for (to, stop) in cycle.stops.iter().enumerate() {
        let (from, time) = (cycle.before(to), stop.approach.time);
        add(
            from,
            to,
            time,
            Rule::Approach(to),
            stop.is_rushed.then_some((time, Rule::NoPause(to))),
        );
    }
    for (at, work) in cycle.works.iter().enumerate() {
        let limit = work.longest.map(|longest| (longest, Rule::Limit(at)));
        add(work.from, work.to, work.time, Rule::Work(at), limit);
    }
    forwards.sort_by_key(|each| each.to);
    backwards.sort_by_key(|each| std::cmp::Reverse(each.to));
    forwards.append(&mut backwards);
    forwards
}

fn totals(circuit: &[Constraint]) -> (Time, i128) {
    let laps = circuit.iter().map(|each| i128::from(each.laps)).sum();
    (circuit.iter().map(|each| each.length).sum(), laps)
}

/// Bellman and Ford's sweeps from `source`, or a positive circuit if there is one.
fn longest_paths(
    constraints: &[Constraint],
    weights: &[i128],
    stops: usize,
    source: usize,
) -> Result<Vec<i128>, Vec<Constraint>> {
    let (mut starts, mut via) = (vec![UNREACHED; stops], vec![None; stops]);
    starts[source] = 0;
    loop {
        let mut has_moved = false;
        for (each, weight) in constraints.iter().zip(weights) {
            if starts[each.from] != UNREACHED && starts[each.from] + weight > starts[each.to] {
                (starts[each.to], via[each.to]) = (starts[each.from] + weight, Some(each));
                has_moved = true;
            }
        }
        if !has_moved {
            return Ok(starts);
        }
        if let Some(circuit) = circuit_among(&via) {
            return Err(circuit);
        }
    }
}

/// A circuit of the arcs that last raised each stop. Any such circuit is positive.
fn circuit_among(via: &[Option<&Constraint>]) -> Option<Vec<Constraint>> {
    let mut walked_from = vec![usize::MAX; via.len()];
    (0..via.len()).find_map(|walk| {
        let mut stop = walk;
        while walked_from[stop] == usize::MAX {
            walked_from[stop] = walk;
            stop = via[stop]?.from;
        }
        if walked_from[stop] != walk {
            return None;
        }
        let back = |each: &&Constraint| via[each.from].filter(|_| each.from != stop);
        let mut circuit: Vec<_> = std::iter::successors(via[stop], back).copied().collect();
        circuit.reverse();
        Some(circuit)
    })
}
