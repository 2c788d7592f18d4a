//! `taktnet analyze`.

mod limits;
mod reach;
mod timing;

use std::time::Instant;

use clap::Args;
use serde_json::{Value, json};
use taktnet::analysis::{self, Class, Reach, ReachEnd};
use taktnet::net::Net;

use self::limits::Limits;
pub(super) use self::timing::Timing;
use super::failure::{Done, Failure};
use super::input::{Input, OrderFlag};
use super::interrupt::Watch;
use super::numbers::counted;
use super::output::Files;
use super::values::positive;
use super::{cell_text, json};

/// Find what limits a cell or a net, with no simulation
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet analyze parts.csv --order housing,shaft,cover
  taktnet analyze model.pnml --reach")]
pub(super) struct Analyze {
    #[command(flatten)]
    order: OrderFlag,
    /// Also explore the untimed markings, with priorities ignored
    #[arg(long)]
    reach: bool,
    /// The most markings to explore
    #[arg(long, value_name = "N", default_value = "5000000", value_parser = positive::<usize>, requires = "reach")]
    max_markings: usize,
    #[command(flatten)]
    input: Input,
}

impl Analyze {
    pub(super) fn run(self, json: bool) -> Done {
        let (net, job) = self.input.load_net(self.order.order.as_deref())?;
        let began = Instant::now();
        let class = analysis::class(&net);
        let limits = job.as_ref().map(Limits::of).transpose().map_err(self.input.blame())?;
        let timing = limits.as_ref().map_or_else(|| Timing::of(&net, class), Limits::timing);
        let reach = self.reach.then(|| self.explore(&net));
        let seconds = began.elapsed().as_secs_f64();

        let as_json = || {
            json::merged([
                timing.json(&net),
                structure_json(&net, class),
                json!({ "seconds": seconds }),
                reach.as_ref().map_or(Value::Null, |found| reach::json(&net, found)),
                limits.as_ref().map_or(Value::Null, |limits| limits.json(&net)),
            ])
        };
        Files::new([], json).print(as_json, |page| {
            match &limits {
                Some(limits) => limits.text(page, &net),
                None => timing.text(page, &net),
            }
            page.gap();
            if let Some(found) = &reach {
                reach::text(page, &net, found);
                page.gap();
            }
            page.footnotes(job.iter().flat_map(cell_text::basis));
            page.footnote(&structure_text(&net, class));
        })?;
        match reach.map(|found| found.end()) {
            Some(ReachEnd::Stopped) => Err(Failure::Interrupted),
            _ => Ok(()),
        }
    }

    fn explore(&self, net: &Net) -> Reach {
        let (watch, most) = (Watch::new(), self.max_markings);
        analysis::reach(net, most, |seen| {
            watch.show(seen as f64 / most as f64, || counted(seen, "marking"))
        })
    }
}

fn tokens(net: &Net) -> u64 {
    net.places().map(|(_, place)| place.tokens()).sum()
}

fn structure_json(net: &Net, class: Class) -> Value {
    json!({
        "places": net.places().len(),
        "transitions": net.transitions().len(),
        "arcs": net.arc_count(),
        "tokens": tokens(net),
        "class": class.to_string(),
        "marked_graph": class == Class::MarkedGraph,
    })
}

fn structure_text(net: &Net, class: Class) -> String {
    let sizes = [
        counted(net.places().len(), "place"),
        counted(net.transitions().len(), "transition"),
        counted(net.arc_count(), "arc"),
        counted(tokens(net), "token"),
    ];
    format!("Net: {class}; {}.", sizes.join(", "))
}
