//! The same cell with some of its times scaled, to ask what that would bring.

use super::route::{Visit, find_machine};
use super::{Cell, Handling, Travel};
use crate::{Error, Ratio, Result, Time};

impl Cell {
    /// The cell with `percent` less time for each step that only this machine can do.
    ///
    /// # Errors
    /// If the cell has no such machine, or the percentage is not from 0 to 100.
    pub fn with_faster_machine(&self, machine: &str, percent: f64) -> Result<Self> {
        let station = find_machine(&self.machines, machine, || "`faster`".into())? + 1;
        let less = less(percent)?;
        let parts = self.parts.iter().map(|part| {
            part.adjusted(|visit| Visit {
                time: if visit.stations == [station] { less(visit.time) } else { visit.time },
                ..visit
            })
        });
        self.clone().into_builder().parts(parts).build()
    }

    /// The cell with `percent` less time for all that the robot does.
    ///
    /// # Errors
    /// If the percentage is not from 0 to 100.
    pub fn with_faster_robot(&self, percent: f64) -> Result<Self> {
        let less = less(percent)?;
        let all = |times: &Vec<Time>| times.iter().copied().map(&less).collect();
        let travel = match self.travel() {
            Travel::Step(step) => Travel::Step(less(*step)),
            Travel::Matrix(rows) => Travel::Matrix(rows.iter().map(all).collect()),
        };
        let handling = match self.handling() {
            Handling::Uniform(time) => Handling::Uniform(less(*time)),
            Handling::PerStation(times) => Handling::PerStation(all(times)),
        };
        let parts = self.parts.iter().map(|part| {
            let adjusted = part.adjusted(|visit| Visit { carry: visit.carry.map(&less), ..visit });
            part.carry_out().map(&less).into_iter().fold(adjusted, super::Part::with_carry_out)
        });
        let builder = self.clone().into_builder().parts(parts);
        builder.travel(travel).handling(handling).switch(less(self.switch())).build()
    }

    /// The cell with `percent` less time for each changeover.
    ///
    /// # Errors
    /// If the percentage is not from 0 to 100.
    pub fn with_shorter_changeovers(&self, percent: f64) -> Result<Self> {
        let less = less(percent)?;
        let mut builder = self.clone().into_builder();
        builder.changeovers.iter_mut().for_each(|rule| rule.time = less(rule.time));
        builder.build()
    }

    /// The cell with each longest time `percent` longer.
    ///
    /// # Errors
    /// If the percentage is not from 0 to 100, or a time is then past its [limit](crate::limits).
    pub fn with_wider_limits(&self, percent: f64) -> Result<Self> {
        let less = less(percent)?;
        let wider = |longest: Time| longest * 2 - less(longest);
        let parts = self.parts.iter().map(|part| {
            part.adjusted(|visit| Visit { longest: visit.longest.map(wider), ..visit })
        });
        self.clone().into_builder().parts(parts).build()
    }
}

/// Takes `percent` off a time, to the nearest tick.
fn less(percent: f64) -> Result<impl Fn(Time) -> Time> {
    if !(0.0..=100.0).contains(&percent) {
        return Err(Error::new(format!("{percent} is not a percentage from 0 to 100")));
    }
    let whole = Time::from(100);
    let left = (whole - Time::try_from(percent)?).ticks() as u64;
    Ok(move |time: Time| Ratio::new(time * left, whole.ticks()).nearest_time())
}
