//! What a cell's output is held against: a takt, and a shift.

use serde_json::{Value, json};

use super::json::value::{by_name, merged, number, ratio};
use crate::cell::Cell;
use crate::{Error, Ratio, Result, Time, limits};

/// What is asked of a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Demand {
    pub(crate) takt: Option<Time>,
    pub(crate) shift: Option<Time>,
    pub(crate) availability: Option<f64>,
}

impl Demand {
    /// No demand at all.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the longest that a part may take on average. Results say whether the cell meets it.
    pub fn takt(self, time: impl Into<Time>) -> Self {
        Self { takt: Some(time.into()), ..self }
    }

    /// Sets the length of a shift. Results give the parts of each type that it makes.
    pub fn shift(self, time: impl Into<Time>) -> Self {
        Self { shift: Some(time.into()), ..self }
    }

    /// Sets the percentage of a shift in which the cell runs. The default is 100.
    pub fn availability(self, percent: f64) -> Self {
        Self { availability: Some(percent), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        for (time, option) in [(self.takt, "`takt`"), (self.shift, "`shift`")] {
            limits::check_time(time.unwrap_or_default(), || option.into())?;
            if time == Some(Time::ZERO) {
                return Err(Error::new(format!("{option} must be above 0")));
            }
        }
        match (self.availability, self.shift) {
            (Some(_), None) => {
                Err(Error::new("`availability` is a share of a shift").with_help("add `shift`"))
            }
            (Some(percent), _) if !(percent > 0.0 && percent <= 100.0) => {
                Err(Error::new("`availability` must be above 0 and at most 100 percent"))
            }
            _ => Ok(()),
        }
    }

    /// Whether this time for a part meets the takt, if there is one.
    pub(crate) fn is_met_by(&self, time_per_part: Ratio) -> Option<bool> {
        self.takt.map(|takt| time_per_part <= takt.into())
    }

    /// The whole parts of each type that a shift makes in the steady state, if there is a shift.
    pub(crate) fn parts_per_shift(&self, cell: &Cell, time_per_part: Ratio) -> Option<Vec<u64>> {
        let percent = Time::try_from(self.availability.unwrap_or(100.0)).ok()?;
        // In ticks, the running time is shift × percent / 10⁸. Whole numbers keep 100.0 from being 99.
        let wide = |number: i128| ethnum::I256::from(number);
        let (time, count) = time_per_part.terms();
        let running = wide(self.shift?.ticks()) * wide(percent.ticks()) * wide(count);
        let a_set = wide(time.ticks().max(1)) * wide(cell.set_size() as i128) * 100_000_000;
        let made =
            |share: usize| u64::try_from(running * wide(share as i128) / a_set).unwrap_or(u64::MAX);
        Some(cell.shares().map(made).collect())
    }

    pub(crate) fn json(&self, cell: &Cell, time_per_part: Ratio) -> Value {
        let takt = self.takt.map(|takt| {
            json!({
                "takt": ratio(takt),
                "meets_takt": self.is_met_by(time_per_part),
                "takt_slack": number(takt.to_f64() - time_per_part.to_f64()),
            })
        });
        let shift = self.parts_per_shift(cell, time_per_part).map(|made| {
            let names = cell.parts().iter().map(|part| part.name());
            json!({ "parts_per_shift": by_name(names.zip(made.into_iter().map(Value::from))) })
        });
        merged(takt.into_iter().chain(shift))
    }
}
