//! What limits a cell and what would help, as `analyze` tells it.

use serde_json::{Value, json};
use taktnet::cell::{Bottleneck, Link, Resource};
use taktnet::net::Net;
use taktnet::{Ratio, Time};

use super::cell_text::{self, with_unit};
use super::input::Job;
use super::json;
use super::page::{Page, counted, exact, percent, row};
use super::run_text::MOST_ROWS;

pub(super) struct Limits<'a> {
    job: &'a Job,
    pub(super) bottleneck: Bottleneck,
    /// The cycle time if each resource in turn were faster.
    faster: Vec<(Resource, Ratio)>,
}

impl<'a> Limits<'a> {
    pub(super) fn of(job: &'a Job) -> taktnet::Result<Self> {
        let (cell, order) = (&job.cell, &job.order);
        let bottleneck = cell.bottleneck(order)?;
        let faster = cell.resources().map(|resource| {
            // What is not on a critical circuit cannot shorten it.
            let is_critical = bottleneck.share(resource) > Time::ZERO.into();
            Ok((
                resource,
                if is_critical {
                    cell.cycle_time_if_faster(order, resource)?
                } else {
                    bottleneck.cycle_time()
                },
            ))
        });
        Ok(Self { job, faster: faster.collect::<taktnet::Result<_>>()?, bottleneck })
    }

    /// The circuit, with the robot's moves between two machines' work joined.
    fn stretches(&self) -> impl Iterator<Item = &[Link]> {
        self.bottleneck
            .links()
            .chunk_by(|a, b| a.resource == Resource::Robot && b.resource == Resource::Robot)
    }

    fn words(&self, net: &Net, stretch: &[Link]) -> String {
        let label = |link: &Link| net.transition(link.transition).label().unwrap_or_default();
        match stretch {
            [link] if link.resource != Resource::Robot => {
                self.job.cell.parts()[link.part].name().into()
            }
            [first, .., last] if stretch.len() > 3 => {
                format!("{} … {} ({})", label(first), label(last), counted(stretch.len(), "move"))
            }
            _ => stretch.iter().map(label).collect::<Vec<_>>().join(", "),
        }
    }

    pub(super) fn json(&self, net: &Net) -> Value {
        let cell = &self.job.cell;
        let resources = self.faster.iter().map(|&(resource, faster)| {
            json!({
                "name": cell.resource_name(resource),
                "is_robot": resource == Resource::Robot,
                "critical_time": json::ratio(self.bottleneck.share(resource)),
                "cycle_time_if_faster": json::ratio(faster),
            })
        });
        let path = self.stretches().map(|stretch| {
            json!({ "resource": cell.resource_name(stretch[0].resource), "does": self.words(net, stretch), "time": json::ratio(length(stretch)) })
        });
        let own = json!({ "resources": resources.collect::<Value>(), "critical_path": path.collect::<Value>() });
        json::merged([own, json::cell(self.job)])
    }

    pub(super) fn text(&self, page: &mut Page, net: &Net) {
        let (cell, cycle_time) = (&self.job.cell, self.bottleneck.cycle_time());
        cell_text::headline(page, self.job, &exact(cycle_time), cycle_time.to_f64());
        cell_text::order(page, self.job, "--json");
        page.gap();

        let mut ranked = self.faster.clone();
        ranked.sort_by_key(|&(_, faster)| faster);
        let resources = ranked.iter().map(|&(resource, faster)| {
            let gain = (cycle_time.to_f64() - faster.to_f64())
                / cycle_time.to_f64().max(f64::MIN_POSITIVE);
            let share = with_unit(cell, exact(self.bottleneck.share(resource)));
            row![cell.resource_name(resource), share, with_unit(cell, exact(faster)), percent(gain)]
        });
        super::run_text::long_table(
            page,
            row!["", "critical time", "cycle if 10% faster", "gain"],
            resources,
        );
        page.gap();

        let total: Time = self.bottleneck.links().iter().map(|link| link.time).sum();
        let cycles = (total.to_f64() / cycle_time.to_f64()).round();
        let span = if cycles > 1.0 { format!("{cycles} cycles") } else { "the cycle".into() };
        page.line(&format!("The critical circuit: each of these waits for the one before, and together they make up {span}."));
        let stretches = self.stretches().take(MOST_ROWS).map(|stretch| {
            row![
                cell.resource_name(stretch[0].resource),
                self.words(net, stretch),
                with_unit(cell, length(stretch))
            ]
        });
        page.table(2, [row!["who", "what", "takes"]].into_iter().chain(stretches));
        let more = self.stretches().count().saturating_sub(MOST_ROWS);
        if more > 0 {
            page.footnote(&format!("… and {more} more; --json has all."));
        }
    }
}

fn length(stretch: &[Link]) -> Time {
    stretch.iter().map(|link| link.time).sum()
}
