//! `analyze`: what limits a cell or a net, with no simulation.

pub(crate) mod cell;
pub(crate) mod net_json;
pub(crate) mod timing;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use serde_json::{Value, json};

use self::cell::CellFindings;
use self::timing::Timing;
use super::subject::{Job, Kind};
use super::{Answer, Subject, json};
use crate::analysis::{self, Class, Invariants, Markov, MarkovProgress, ReachEnd, Verdicts};
use crate::cell::Clash;
use crate::net::{Net, PlaceId, TransitionId};
use crate::words::counted;
use crate::{Ratio, Result};

/// The most markings to explore, unless the user says.
pub(super) const DEFAULT_MARKINGS: usize = 5_000_000;

/// What an analysis looks into, beyond structure and cycle time.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Analysis {
    reach: bool,
    invariants: bool,
    markov: bool,
    max_markings: Option<usize>,
}

impl Analysis {
    /// Structure, liveness, cycle time and critical circuit only.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also explores the untimed markings, with priorities ignored, and says whether the net is
    /// bounded, live and reversible.
    pub fn reach(self) -> Self {
        Self { reach: true, ..self }
    }

    /// Also finds the minimal place and transition invariants.
    pub fn invariants(self) -> Self {
        Self { invariants: true, ..self }
    }

    /// Also solves the net's Markov chain.
    pub fn markov(self) -> Self {
        Self { markov: true, ..self }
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
    pub(crate) of_cell: Option<CellFindings>,
    pub(crate) verdicts: Option<Verdicts>,
    pub(crate) invariants: Option<(Invariants<PlaceId>, Invariants<TransitionId>)>,
    pub(crate) markov: Option<Markov>,
    was_stopped: bool,
    seconds: f64,
}

/// Analyses a net, or a cell's net.
///
/// # Errors
/// As for [`Cell::net`](crate::cell::Cell::net), but that limits which clash are a result.
/// If a Markov chain is asked for, as for [`analysis::markov`].
pub fn analyze(
    subject: &Subject,
    settings: &Analysis,
    mut watch: impl FnMut(f64, &str) -> ControlFlow<()>,
) -> Result<Analyzed> {
    let (began, mut warnings) = (Instant::now(), subject.warnings.clone());
    let (net, of_cell) = match &subject.kind {
        Kind::Net(net) => (net.clone(), None),
        Kind::Cell(job) => {
            if let Some(clash) = job.clash()? {
                return Ok(Analyzed { findings: Err((job.clone(), clash)), warnings });
            }
            let (net, of_cell) = CellFindings::of(job, &mut warnings)?;
            (Arc::new(net), Some(of_cell))
        }
    };
    let class = analysis::class(&net);
    let timing = of_cell.as_ref().map_or_else(|| Timing::of(&net), CellFindings::timing);
    let most = settings.max_markings.unwrap_or(DEFAULT_MARKINGS);
    // First, so that a net that is no chain is refused at once.
    let markov = settings.markov.then(|| solve_chain(&net, most, &mut watch)).transpose()?;
    let verdicts = settings.reach.then(|| {
        analysis::verdicts(&net, most, |seen| {
            watch(seen as f64 / most as f64, &counted(seen, "marking"))
        })
    });
    let was_stopped = matches!(markov, Some(None))
        || verdicts.as_ref().is_some_and(|found| found.reach().end() == ReachEnd::Stopped);
    let invariants = (settings.invariants && !was_stopped)
        .then(|| (analysis::place_invariants(&net), analysis::transition_invariants(&net)));
    let (markov, seconds) = (markov.flatten(), began.elapsed().as_secs_f64());
    let findings = Findings {
        net,
        class,
        timing,
        of_cell,
        verdicts,
        invariants,
        markov,
        was_stopped,
        seconds,
    };
    Ok(Analyzed { findings: Ok(findings), warnings })
}

/// `None` if `watch` stops it.
pub(super) fn solve_chain(
    net: &Net,
    most: usize,
    watch: &mut dyn FnMut(f64, &str) -> ControlFlow<()>,
) -> Result<Option<Markov>> {
    analysis::markov(net, most, |progress| match progress {
        MarkovProgress::Exploring(seen) => {
            watch(seen as f64 / most as f64, &counted(seen, "marking"))
        }
        MarkovProgress::Solving(share) => watch(share, "solving the chain"),
    })
}

impl Findings {
    /// From the structure of a marked graph, or else from the markings.
    pub(crate) fn is_live(&self) -> Option<bool> {
        self.timing.live.or_else(|| self.verdicts.as_ref()?.is_live())
    }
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
            Ok(found @ Findings { net, .. }) => json::merged([
                found.timing.json(net),
                json!({ "live": found.is_live() }),
                net_json::structure(net, found.class),
                json!({ "seconds": found.seconds }),
                found.verdicts.as_ref().map_or(Value::Null, |it| net_json::verdicts(net, it)),
                found.invariants.as_ref().map_or(Value::Null, |(places, transitions)| {
                    net_json::invariants(net, places, transitions)
                }),
                found.markov.as_ref().map_or(Value::Null, |it| net_json::markov(net, it)),
                found.of_cell.as_ref().map_or(Value::Null, CellFindings::json),
            ]),
            Err((job, clash)) => json::infeasible(job, clash),
        };
        json::merged([own, json::warnings(&self.warnings)])
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn was_stopped(&self) -> bool {
        self.findings.as_ref().is_ok_and(|found| found.was_stopped)
    }
}
