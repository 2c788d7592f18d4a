//! `analyze`: what limits a cell or a net, with no simulation.

pub(crate) mod cell;
pub(crate) mod timing;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use serde_json::{Value, json};

use self::cell::Limits;
use self::timing::Timing;
use super::subject::{Job, Kind};
use super::{Answer, Subject, json};
use crate::analysis::{self, Class, Reach, ReachEnd};
use crate::cell::Clash;
use crate::net::{Net, TransitionId};
use crate::words::counted;
use crate::{Ratio, Result};

/// What an analysis looks into, beyond structure and cycle time.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Analysis {
    reach: bool,
    max_markings: Option<usize>,
}

impl Analysis {
    /// Structure, liveness, cycle time and critical circuit only.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also explores the untimed markings, with priorities ignored.
    pub fn reach(self) -> Self {
        Self { reach: true, ..self }
    }

    /// Sets the most markings to explore. The default is 5 million.
    pub fn max_markings(self, most: usize) -> Self {
        Self { max_markings: Some(most), ..self }
    }
}

/// What can be said of a cell or a net without playing it.
#[derive(Clone, Debug)]
pub struct Analyzed {
    /// A program whose limits clash has no net.
    pub(crate) findings: Result<Findings, (Box<Job>, Clash)>,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Findings {
    pub(crate) net: Arc<Net>,
    pub(crate) class: Class,
    pub(crate) timing: Timing,
    pub(crate) limits: Option<Limits>,
    pub(crate) reach: Option<Reach>,
    seconds: f64,
}

/// Analyses a net, or a cell's net.
///
/// # Errors
/// As for [`Cell::net`](crate::cell::Cell::net), but that limits which clash are a result.
pub fn analyze(
    subject: &Subject,
    settings: &Analysis,
    mut watch: impl FnMut(f64, &str) -> ControlFlow<()>,
) -> Result<Analyzed> {
    let (began, mut warnings) = (Instant::now(), subject.warnings.clone());
    let (net, limits) = match &subject.kind {
        Kind::Net(net) => (net.clone(), None),
        Kind::Cell(job) => {
            if let Some(clash) = job.clash()? {
                return Ok(Analyzed { findings: Err((job.clone(), clash)), warnings });
            }
            let (net, limits) = Limits::of(job, &mut warnings)?;
            (Arc::new(net), Some(limits))
        }
    };
    let class = analysis::class(&net);
    let timing = limits.as_ref().map_or_else(|| Timing::of(&net, class), Limits::timing);
    let most = settings.max_markings.unwrap_or(5_000_000);
    let reach = settings.reach.then(|| {
        analysis::reach(&net, most, |seen| {
            watch(seen as f64 / most as f64, &counted(seen, "marking"))
        })
    });
    let seconds = began.elapsed().as_secs_f64();
    Ok(Analyzed { findings: Ok(Findings { net, class, timing, limits, reach, seconds }), warnings })
}

impl Analyzed {
    /// The cycle time of a cell or a live marked graph.
    pub fn cycle_time(&self) -> Option<Ratio> {
        self.findings.as_ref().ok()?.timing.cycle_time
    }
}

impl Answer for Analyzed {
    fn to_json(&self) -> Value {
        let own = match &self.findings {
            Ok(Findings { net, class, timing, limits, reach, seconds }) => json::merged([
                timing.json(net),
                structure_json(net, *class),
                json!({ "seconds": seconds }),
                reach.as_ref().map_or(Value::Null, |found| reach_json(net, found)),
                limits.as_ref().map_or(Value::Null, Limits::json),
            ]),
            Err((job, clash)) => json::infeasible(job, clash),
        };
        json::merged([own, json::warnings(&self.warnings)])
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn was_stopped(&self) -> bool {
        let reach = self.findings.as_ref().ok().and_then(|found| found.reach.as_ref());
        reach.is_some_and(|found| found.end() == ReachEnd::Stopped)
    }
}

pub(crate) fn tokens(net: &Net) -> u64 {
    net.places().map(|(_, place)| place.tokens()).sum()
}

pub(crate) fn names<'a>(
    net: &'a Net,
    path: &[TransitionId],
) -> impl ExactSizeIterator<Item = &'a str> {
    path.iter().map(|&id| net.transition(id).name())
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

fn reach_json(net: &Net, reach: &Reach) -> Value {
    json!({
        "markings": reach.markings(),
        "edges": reach.edges(),
        "dead_markings": reach.dead_markings(),
        "reach_complete": reach.end() == ReachEnd::Complete,
        "shortest_to_dead": reach.shortest_to_dead().map(|path| Value::from_iter(names(net, path))),
        "bounds": json::by_place(net, |id| reach.bound(id).into()),
    })
}
