//! Where the stations stand, and what reaching and serving them takes.

use std::fmt;
use std::str::FromStr;

use super::Cell;
use crate::{Error, Result, Time, limits};

/// How the stations stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// A ring on which input and output are one stop. The robot goes the shorter way.
    #[default]
    Circular,
    /// A row from the input to the output.
    Linear,
}

/// The robot's travel times.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Travel {
    /// δ: the time between neighbours in the [`Layout`].
    Step(Time),
    /// Measured times, from the row's station to the column's: m + 2 of each.
    Matrix(Vec<Vec<Time>>),
}

/// The time of a pick-up or a put-down.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Handling {
    /// ε: the same at every station.
    Uniform(Time),
    /// One for each of the m + 2 stations.
    PerStation(Vec<Time>),
}

impl Travel {
    pub(crate) fn check(&self, machines: usize) -> Result<()> {
        let stations = machines + 2;
        let rows = match self {
            Self::Step(step) => return limits::check_time(*step, || "the travel time".into()),
            Self::Matrix(rows) => rows,
        };
        if rows.len() != stations || rows.iter().any(|row| row.len() != stations) {
            return Err(Error::new(format!(
                "the travel matrix must be {stations} × {stations}: the input, {machines} machines and the output"
            )));
        }
        for (from, row) in rows.iter().enumerate() {
            for (to, &time) in row.iter().enumerate() {
                limits::check_time(time, || format!("the travel from station {from} to {to}"))?;
            }
            if row[from] != Time::ZERO {
                return Err(Error::new(format!(
                    "the travel matrix's diagonal must be 0, but station {from} has {}",
                    row[from]
                )));
            }
        }
        Ok(())
    }
}

impl Handling {
    pub(crate) fn check(&self, machines: usize) -> Result<()> {
        let times = match self {
            Self::Uniform(time) => std::slice::from_ref(time),
            Self::PerStation(times) if times.len() == machines + 2 => times,
            Self::PerStation(times) => {
                return Err(Error::new(format!(
                    "handling has {} times, but needs {}: the input, {machines} machines and the output",
                    times.len(),
                    machines + 2
                )));
            }
        };
        times.iter().try_for_each(|&time| limits::check_time(time, || "a handling time".into()))
    }
}

impl Cell {
    pub(crate) fn travel_time(&self, from: usize, to: usize) -> Time {
        let apart = from.abs_diff(to);
        match (self.travel(), self.layout()) {
            (Travel::Matrix(rows), _) => rows[from][to],
            (Travel::Step(step), Layout::Linear) => *step * apart as u64,
            (Travel::Step(step), Layout::Circular) => {
                *step * apart.min(self.machines.len() + 1 - apart) as u64
            }
        }
    }

    pub(crate) fn handling_time(&self, station: usize) -> Time {
        match self.handling() {
            Handling::Uniform(time) => *time,
            Handling::PerStation(times) => times[station],
        }
    }
}

impl From<Time> for Travel {
    fn from(step: Time) -> Self {
        Self::Step(step)
    }
}

impl From<u32> for Travel {
    fn from(units: u32) -> Self {
        Self::Step(units.into())
    }
}

impl From<Time> for Handling {
    fn from(time: Time) -> Self {
        Self::Uniform(time)
    }
}

impl From<u32> for Handling {
    fn from(units: u32) -> Self {
        Self::Uniform(units.into())
    }
}

impl FromStr for Layout {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().as_str() {
            "circular" => Ok(Self::Circular),
            "linear" => Ok(Self::Linear),
            _ => Err(Error::new(format!("{text:?} is not a layout: use circular or linear"))),
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Circular => "circular",
            Self::Linear => "linear",
        })
    }
}
