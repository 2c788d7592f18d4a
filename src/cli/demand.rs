//! The flags that say what is asked of a cell.

use crate::command::{Demand, Subject};
use clap::Args;

use super::failure::Done;
use super::host::Host;
use super::values::{Measured, percentage, time};

#[derive(Args)]
#[command(next_help_heading = "Demand")]
pub(super) struct DemandFlags {
    /// Say whether the cell makes a part in this time
    #[arg(long, value_name = "TIME", value_parser = time, allow_negative_numbers = true)]
    takt: Option<Measured>,
    /// Give the parts of each type that a shift of this length makes, such as 8h
    #[arg(long, value_name = "TIME", value_parser = time, allow_negative_numbers = true)]
    shift: Option<Measured>,
    /// The share of the shift in which the cell runs [default: 100]
    #[arg(long, value_name = "PERCENT", value_parser = percentage, allow_negative_numbers = true)]
    availability: Option<f64>,
}

impl DemandFlags {
    pub(super) fn times(&self) -> impl Iterator<Item = Measured> {
        self.takt.into_iter().chain(self.shift)
    }

    pub(super) fn apply(&self, host: &dyn Host, subject: Subject) -> Done<Subject> {
        let mut demand = Demand::new();
        demand = self.takt.iter().fold(demand, |demand, it| demand.takt(it.time));
        demand = self.shift.iter().fold(demand, |demand, it| demand.shift(it.time));
        demand = self.availability.into_iter().fold(demand, Demand::availability);
        let doubt = self.availability.filter(|&percent| percent <= 1.0).map(|percent| {
            format!("`availability` is in percent, so the cell runs for {percent}% of the shift")
        });
        doubt.iter().for_each(|doubt| host.warn(doubt));
        let subject = doubt.into_iter().fold(subject, Subject::with_warning);
        Ok(if demand == Demand::new() { subject } else { subject.with_demand(demand)? })
    }
}
