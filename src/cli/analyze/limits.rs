//! What limits a cell and what would help, as `analyze` tells it.

use serde_json::{Value, json};
use taktnet::cell::{Bottleneck, Link, Oracle, Resource};
use taktnet::net::Net;
use taktnet::{Ratio, Time};

use super::Timing;
use crate::cli::cell_text::{self, with_unit};
use crate::cli::failure::warn;
use crate::cli::input::Job;
use crate::cli::json;
use crate::cli::numbers::{counted, exact, percent};
use crate::cli::page::{LONGEST_CELL, Page, row};

pub(super) struct Limits<'a> {
    job: &'a Job,
    cycle_time: Ratio,
    /// `None` if the cell's net is too large to unroll.
    bottleneck: Option<Bottleneck>,
    /// The cycle time if each resource in turn were faster.
    faster: Vec<(Resource, Ratio)>,
}

impl<'a> Limits<'a> {
    pub(super) fn of(job: &'a Job) -> taktnet::Result<Self> {
        let (cell, order) = (&job.cell, &job.order);
        let (cycle_time, bottleneck) = match cell.bottleneck(order) {
            Ok(found) => (found.cycle_time(), Some(found)),
            Err(error) => {
                warn(&format!("the critical circuit is left out: {}", error.message()));
                (Oracle::new(cell).score(order)?, None)
            }
        };
        let mut limits = Self { job, cycle_time, bottleneck, faster: Vec::new() };
        for resource in cell.resources() {
            // What is not on a critical circuit cannot shorten it.
            let faster = if limits.share(resource) == Some(Time::ZERO.into()) {
                cycle_time
            } else {
                cell.cycle_time_if_faster(order, resource)?
            };
            limits.faster.push((resource, faster));
        }
        Ok(limits)
    }

    pub(super) fn timing(&self) -> Timing {
        Timing::of_cell(self.cycle_time, self.bottleneck.as_ref())
    }

    fn share(&self, resource: Resource) -> Option<Ratio> {
        self.bottleneck.as_ref().map(|found| found.share(resource))
    }

    fn links(&self) -> &[Link] {
        self.bottleneck.as_ref().map_or(&[], Bottleneck::links)
    }

    /// The circuit, with the robot's moves between two machines' work joined.
    fn stretches(&self) -> impl Iterator<Item = &[Link]> {
        self.links().chunk_by(|a, b| a.resource == Resource::Robot && b.resource == Resource::Robot)
    }

    fn words(&self, net: &Net, stretch: &[Link]) -> String {
        let label = |link: &Link| net.transition(link.transition).label().unwrap_or_default();
        let whole = || stretch.iter().map(label).collect::<Vec<_>>().join(", ");
        let is_long = || stretch.len() > 3 || whole().chars().count() > LONGEST_CELL;
        match stretch {
            [link] if link.resource != Resource::Robot => {
                self.job.cell.parts()[link.part].name().into()
            }
            [first, .., last] if is_long() => {
                format!("{} … {} ({})", label(first), label(last), counted(stretch.len(), "move"))
            }
            _ => whole(),
        }
    }

    pub(super) fn json(&self, net: &Net) -> Value {
        let cell = &self.job.cell;
        let resources = self.faster.iter().map(|&(resource, faster)| {
            json!({
                "name": cell.resource_name(resource),
                "is_robot": resource == Resource::Robot,
                "critical_time": self.share(resource).map(json::ratio),
                "cycle_time_if_faster": json::ratio(faster),
            })
        });
        let path = self.stretches().map(|stretch| {
            json!({
                "resource": cell.resource_name(stretch[0].resource),
                "does": self.words(net, stretch),
                "time": json::ratio(length(stretch)),
            })
        });
        let own = json!({
            "resources": resources.collect::<Value>(),
            "critical_path": self.bottleneck.is_some().then(|| path.collect::<Value>()),
        });
        json::merged([own, json::cell(self.job)])
    }

    pub(super) fn text(&self, page: &mut Page, net: &Net) {
        let (cell, cycle_time) = (&self.job.cell, self.cycle_time);
        cell_text::headline(page, self.job, &exact(cycle_time), cycle_time.to_f64());
        cell_text::order(page, self.job, "--json");
        page.gap();

        let mut ranked = self.faster.clone();
        ranked.sort_by_key(|&(_, faster)| faster);
        let resources = ranked.iter().map(|&(resource, faster)| {
            let gain = (cycle_time.to_f64() - faster.to_f64())
                / cycle_time.to_f64().max(f64::MIN_POSITIVE);
            let share =
                self.share(resource).map_or("unknown".into(), |time| with_unit(cell, exact(time)));
            row![cell.resource_name(resource), share, with_unit(cell, exact(faster)), percent(gain)]
        });
        page.long_table(1, row!["", "critical time", "cycle if 10% faster", "gain"], resources);
        page.gap();
        if self.bottleneck.is_some() {
            self.circuit_text(page, net);
        }
    }

    fn circuit_text(&self, page: &mut Page, net: &Net) {
        let cell = &self.job.cell;
        let cycles = (length(self.links()).to_f64() / self.cycle_time.to_f64()).round();
        let span = if cycles > 1.0 { format!("{cycles} cycles") } else { "the cycle".into() };
        page.line(&format!(
            "The critical circuit, where each waits for the one before, makes up {span}:"
        ));
        let stretches: Vec<_> = self.stretches().collect();
        let rows = stretches.iter().map(|stretch| {
            row![
                cell.resource_name(stretch[0].resource),
                self.words(net, stretch),
                with_unit(cell, length(stretch))
            ]
        });
        page.long_table(2, row!["who", "what", "takes"], rows);
    }
}

fn length(stretch: &[Link]) -> Time {
    stretch.iter().map(|link| link.time).sum()
}
