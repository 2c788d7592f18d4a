//! Stays that have a longest time: how near each comes to it, or why some cannot all be kept.

use super::cycle::{Cycle, Work};
use super::timetable::{Overrun, Rule, Timetable};
use super::{Cell, Program, Schedule};
use crate::words::exact;
use crate::{Error, ErrorKind, Ratio, Result, Time};

/// A stay in a step that has a longest time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stay<'cell> {
    /// The part's name.
    pub part: &'cell str,
    /// The machine's name.
    pub at: &'cell str,
    /// The step of the part's route, from 1.
    pub step: usize,
    /// From the end of the put-down to the start of the pick-up.
    pub length: Ratio,
    /// The limit.
    pub longest: Time,
    /// How much longer it could last.
    pub slack: Ratio,
}

/// Limits that no timing of a program keeps together.
#[derive(Clone, Debug)]
pub(crate) struct Clash {
    /// Each limit's part, spot, step and longest time.
    pub(crate) limits: Vec<(usize, usize, usize, Time)>,
    pub(crate) words: String,
}

impl Cell {
    /// A program's cycle time, with no simulation: the least period of any timetable that keeps
    /// every rule.
    ///
    /// # Errors
    /// If the program is not for this cell. If no timing keeps its limits, the error has the kind
    /// [`ErrorKind::Infeasible`], and names those that clash.
    pub fn cycle_time_of(&self, program: &Program) -> Result<Ratio> {
        self.checked_cycle_time(&self.adopt(program)?)
    }

    /// The same for a program that was checked for this very cell.
    pub(crate) fn checked_cycle_time(&self, program: &Program) -> Result<Ratio> {
        let cycle = Cycle::of_program(self, &program.actions);
        Ok(self.timetable(&cycle)?.cycle_time())
    }

    pub(crate) fn timetable(&self, cycle: &Cycle) -> Result<Timetable> {
        Timetable::new(cycle).map_err(|overrun| {
            let words = self.explain(cycle, &overrun).words;
            Error::new(format!("no timing keeps the limits: {words}"))
                .with_kind(ErrorKind::Infeasible)
        })
    }

    /// Why a checked program has no timetable, if it has none.
    pub(crate) fn clash(&self, program: &Program) -> Option<Clash> {
        let cycle = self.has_limits.then(|| Cycle::of_program(self, &program.actions))?;
        Timetable::new(&cycle).err().map(|overrun| self.explain(&cycle, &overrun))
    }

    fn explain(&self, cycle: &Cycle, overrun: &Overrun) -> Clash {
        /// More limits than this are counted, not named.
        const MOST_NAMED: usize = 6;
        let part_at = |stop: usize| cycle.stops[stop].part.in_lap(0, &[]);
        let limit = |rule: &Rule| {
            let Rule::Limit(at) = *rule else { return None };
            let Work { spot, to, longest, .. } = cycle.works[at];
            Some((part_at(to), spot, cycle.stops[to].step, longest?))
        };
        let limits: Vec<_> = overrun.rules.iter().filter_map(limit).collect();
        let allowed: Time = limits.iter().map(|limit| limit.3).sum();
        let (excess, per) = overrun.excess.terms();
        let needed = self.with_unit(exact(Ratio::new(allowed * per as u64 + excess, per)));
        let names = |part: usize, spot: usize| (self.parts[part].name(), &self.spots[spot].name);
        let words = match limits[..] {
            [] => {
                let rushed = overrun.rules.iter().find_map(|rule| match *rule {
                    Rule::NoPause(stop) => Some(names(part_at(stop), cycle.stops[stop].spot)),
                    _ => None,
                });
                let (part, at) = rushed.expect("a circuit that spans no lap has a rule backwards");
                format!(
                    "the robot must wait {needed} with {part} in hand, and may not on its way to {at}"
                )
            }
            [(part, spot, ..)] => {
                let (part, at) = names(part, spot);
                format!("{part} is in {at} for at least {needed}, and may be for {allowed}")
            }
            _ => {
                let named =
                    limits.iter().take(MOST_NAMED).map(|&(part, spot, ..)| names(part, spot));
                let mut named: Vec<_> = named.map(|(part, at)| format!("{part} in {at}")).collect();
                if limits.len() > MOST_NAMED {
                    named.push(format!("{} more", limits.len() - MOST_NAMED));
                }
                let last = named.pop().unwrap_or_default();
                format!(
                    "the stays of {} and {last} last at least {needed} together, and may for {allowed}",
                    named.join(", ")
                )
            }
        };
        Clash { limits, words }
    }
}

impl<'cell> Schedule<'cell> {
    /// Each stay that has a longest time, by machine.
    pub fn limited_stays(&self) -> Vec<Stay<'cell>> {
        let timetable = self.played.timetable.as_ref();
        timetable
            .map(|it| it.limited_stays(self.cell(), &self.played.net.cycle))
            .unwrap_or_default()
    }
}

impl Timetable {
    /// The limited stays of a cycle that has this timetable's waits, and so its unit.
    pub(crate) fn limited_stays<'cell>(
        &self,
        cell: &'cell Cell,
        cycle: &Cycle,
    ) -> Vec<Stay<'cell>> {
        let stay = |work: &Work| {
            let (longest, stop) = (work.longest?, &cycle.stops[work.to]);
            let length = self.between(work.from, work.to) - cycle.stops[work.from].handling;
            Some(Stay {
                part: cell.parts[stop.part.fixed()?].name(),
                at: &cell.spots[work.spot].name,
                step: stop.step,
                length: self.exact(length),
                longest: self.exact(longest).to_time()?,
                slack: self.exact(longest - length),
            })
        };
        cycle.works.iter().filter_map(stay).collect()
    }
}
