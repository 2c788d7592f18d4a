//! `optimize`: the best order or program, replayed on the event engine.

use std::ops::ControlFlow;
use std::sync::Arc;

use serde_json::{Value, json};

use super::performance::Performance;
use super::subject::{Job, Kind};
use super::{Answer, Subject, json};
use crate::cell::{Oracle, Played, Policy, Schedule};
use crate::search::{Hint, Method, Search, Solution};
use crate::words::{percent, rounded};
use crate::{Error, ErrorKind, Ratio, Result};

/// What a search found for a cell, and how that runs.
#[derive(Clone, Debug)]
pub struct Optimized {
    /// What the search started from, for as many part sets as it ended with.
    pub(crate) start: Job,
    /// `None` if no timing of the start keeps the limits.
    pub(crate) start_cycle_time: Option<Ratio>,
    pub(crate) found: Job,
    played: Arc<Played>,
    solution: Solution,
    pub(crate) hints: Vec<Hint>,
    pub(crate) has_quick_bound: bool,
    warnings: Vec<String>,
}

/// Searches a cell, starting from the subject's order or program, and replays what it finds.
///
/// # Errors
/// If the subject is a net, or as for [`Search::run`]. The kind is [`ErrorKind::Disagreement`] if
/// the engine does not give the search's cycle time.
pub fn optimize(
    subject: &Subject,
    search: &Search,
    mut watch: impl FnMut(f64, &str) -> ControlFlow<()>,
) -> Result<Optimized> {
    let given = subject.job()?;
    let search = given.starting(search);
    let solution = search.run_with(&given.cell, |now| {
        let (best, bound) = (rounded(now.best.to_f64()), rounded(now.bound.to_f64()));
        watch(now.share, &format!("best {best}, bound {bound}, gap {}", percent(now.gap())))
    })?;
    let hints = search.hints(&solution)?;
    Ok(Optimized { hints, ..Optimized::new(subject, &search, solution)? })
}

impl Optimized {
    /// Replays what `search` found for the subject's cell.
    pub(super) fn new(subject: &Subject, search: &Search, solution: Solution) -> Result<Self> {
        let given = subject.job()?;
        let schedule = solution.schedule()?;
        let (played, scored) = (schedule.cycle_time(), solution.cycle_time());
        if played != scored {
            let cause =
                format!("the engine gives {played} where the search has {scored}; this is a bug");
            return Err(Error::new(cause).with_kind(ErrorKind::Disagreement));
        }
        let (order, program) = search.start_for(&given.cell, solution.sets())?;
        let has_order = search.has_start();
        let start = Job { order, has_order, program, ..given.clone() };
        let start_cycle_time = match &start.program {
            Some(program) => start.cell.cycle_time_of(program),
            None => Oracle::new(&start.cell).score(&start.order),
        };
        let mut warnings = subject.warnings.clone();
        if solution.method() == Method::Pso && *solution.policy() == Policy::Free {
            warnings.push(
                "the swarm chooses only the order of the parts, as if the cell were a plain line; \
                 for the robot's moves and the machines, leave `method` out"
                    .into(),
            );
        }
        Ok(Self {
            found: Job {
                cell: solution.cell().clone(),
                order: solution.order().clone(),
                program: solution.program().cloned(),
                ..given.clone()
            },
            start,
            start_cycle_time: start_cycle_time.ok(),
            played: schedule.played,
            solution,
            hints: Vec::new(),
            has_quick_bound: search.has_quick_bound(),
            warnings,
        })
    }

    /// What the search found, and how.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// How it runs.
    pub fn schedule(&self) -> Schedule<'_> {
        Schedule::new(&self.found.cell, self.played.clone())
    }

    /// The share of the start's cycle time that is saved.
    pub(crate) fn gain(&self) -> Option<f64> {
        let before = self.start_cycle_time?.to_f64();
        Some((before - self.solution.cycle_time().to_f64()) / before)
    }
}

/// The cell with the order or the program that was found, to simulate, analyse or export.
impl From<&Optimized> for Subject {
    fn from(optimized: &Optimized) -> Self {
        Self { kind: Kind::Cell(Box::new(optimized.found.clone())), warnings: Vec::new() }
    }
}

impl Answer for Optimized {
    fn to_json(&self) -> Value {
        let (solution, schedule) = (&self.solution, self.schedule());
        let policies = solution.policies().iter().map(|result| {
            json!({
                "policy": result.policy.to_string(),
                "cycle_time": json::ratio(result.cycle_time),
                "lower_bound": json::ratio(result.lower_bound),
            })
        });
        let hints = self.hints.iter().map(|hint| {
            json!({ "option": hint.option, "value": hint.value, "time_per_part": json::ratio(hint.time_per_part) })
        });
        json::merged([
            json::cycle_time(Some(solution.cycle_time())),
            json!({
                "status": solution.status().to_string(),
                "lower_bound": json::ratio(solution.lower_bound()),
                "gap": json::number(solution.gap()),
                "bound_covers": format!("every {}", solution.scope()),
                "start_cycle_time": self.start_cycle_time.map(json::ratio),
                "gain": self.gain().map(json::number),
                "method": solution.method().to_string(),
                "evaluations": solution.evaluations(),
                "seconds": solution.seconds(),
                "interrupted": solution.was_stopped(),
                "policies": (policies.len() > 0).then(|| policies.collect::<Value>()),
                "hints": (hints.len() > 0).then(|| hints.collect::<Value>()),
            }),
            Performance::of(&schedule).json(&self.found),
            json::cell(&self.found),
            json::program(&schedule),
            json::warnings(&self.warnings),
        ])
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn was_stopped(&self) -> bool {
        self.solution.was_stopped()
    }
}
