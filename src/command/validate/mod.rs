//! `validate`: every way of computing a cell's cycle time or a net's long run, side by side.

pub(crate) mod net;

use std::ops::ControlFlow;

use serde_json::{Value, json};

use self::net::NetCheck;
use super::subject::{Job, Kind};
use super::{Answer, Subject, json};
use crate::analysis::cycle_ratio;
use crate::cell::{Clash, ClosedForms, Oracle, Order, Schedule};
use crate::words::counted;
use crate::{Error, ErrorKind, Ratio, Result};

/// What a validation tries beside the subject's own order or program.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Validation {
    random: u64,
    seed: u64,
}

impl Validation {
    /// Nothing more.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also tries this many random orders.
    pub fn random(self, orders: u64) -> Self {
        Self { random: orders, ..self }
    }

    /// Seeds the random orders, or a net's simulation. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

/// A cell's cycle time or a net's long run, computed in each way.
#[derive(Clone, Debug)]
pub struct Validated {
    pub(crate) check: Check,
    was_stopped: bool,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Check {
    Cell(Box<CellCheck>),
    Net(NetCheck),
}

#[derive(Clone, Debug)]
pub(crate) struct CellCheck {
    pub(crate) job: Job,
    pub(crate) given: Result<Comparison, Clash>,
    pub(crate) sample: Sample,
}

/// The cycle times of one order or program.
#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub(crate) simulated: Ratio,
    /// From the compiled net of a policy's lap, or else from the program's timetable.
    pub(crate) compiled: Ratio,
    pub(crate) cycle_ratio: Option<Ratio>,
    pub(crate) closed: Option<ClosedForms>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sample {
    pub(crate) orders: u64,
    /// Those that have no cycle time to compare, since no timing keeps the limits.
    pub(crate) infeasible: u64,
    pub(crate) disagreements: u64,
    pub(crate) lemma1_higher: u64,
    pub(crate) total_excess: f64,
    pub(crate) largest_excess: f64,
}

/// Computes a cell's cycle time with the event engine and with each kind of algebra that applies.
/// A net's simulation is set beside its cycle ratio, or beside its Markov chain.
///
/// # Errors
/// If a net has no exact answer, or as for [`Cell::schedule`](crate::cell::Cell::schedule).
pub fn validate(
    subject: &Subject,
    settings: &Validation,
    mut watch: impl FnMut(f64, &str) -> ControlFlow<()>,
) -> Result<Validated> {
    let mut warnings = subject.warnings.clone();
    let job = match &subject.kind {
        Kind::Cell(job) => job,
        Kind::Net(_) if settings.random > 0 => {
            return Err(Error::new("random orders are for a cell, and this is a net"));
        }
        Kind::Net(net) => {
            let check = NetCheck::new(net, settings.seed, &mut watch, &mut warnings)?;
            let was_stopped = matches!(check, NetCheck::Stopped);
            return Ok(Validated { check: Check::Net(check), was_stopped, warnings });
        }
    };
    if job.program.is_some() && settings.random > 0 {
        let error = Error::new("`random` orders cannot be tried under one program");
        return Err(error.with_help("leave one of the two out"));
    }
    let oracle = Oracle::new(&job.cell);
    let (given, sample) = match job.clash()? {
        Some(clash) => (Err(clash), Sample::default()),
        None => {
            let compiled = match &job.program {
                Some(program) => job.cell.cycle_time_of(program)?,
                None => oracle.score(&job.order)?,
            };
            (
                Ok(Comparison::new(&job.schedule()?, compiled)?),
                settings.sample(job, &oracle, watch)?,
            )
        }
    };
    let was_stopped = given.is_ok() && sample.orders < settings.random;
    let check = CellCheck { job: Job::clone(job), given, sample };
    Ok(Validated { check: Check::Cell(check.into()), was_stopped, warnings })
}

impl Validation {
    fn sample(
        &self,
        job: &Job,
        oracle: &Oracle,
        mut watch: impl FnMut(f64, &str) -> ControlFlow<()>,
    ) -> Result<Sample> {
        // In batches, so that the compiled column is the one from the vector lanes.
        const BATCH: usize = 32;
        let (mut sample, mut order) = (Sample::default(), job.order.clone());
        while sample.orders < self.random {
            let shuffled = |number: u64| {
                order.shuffle(self.seed ^ number);
                order.clone()
            };
            let orders: Vec<Order> =
                (sample.orders..self.random).take(BATCH).map(shuffled).collect();
            let scores: Vec<Result<Ratio>> = match job.cell.has_limits() {
                true => orders.iter().map(|order| oracle.score(order)).collect(),
                false => oracle.score_all(&orders)?.into_iter().map(Ok).collect(),
            };
            for (order, compiled) in orders.iter().zip(scores) {
                let share = sample.orders as f64 / self.random as f64;
                if watch(share, &counted(sample.orders, "order")).is_break() {
                    return Ok(sample);
                }
                sample.orders += 1;
                if compiled.as_ref().is_err_and(|error| error.kind() == ErrorKind::Infeasible) {
                    sample.infeasible += 1;
                    continue;
                }
                let comparison = Comparison::new(&job.cell.schedule(order)?, compiled?)?;
                let excess = comparison.excess().unwrap_or(0.0);
                sample.disagreements += u64::from(!comparison.agrees());
                sample.lemma1_higher += u64::from(excess > 0.0);
                sample.total_excess += excess;
                sample.largest_excess = sample.largest_excess.max(excess);
            }
        }
        Ok(sample)
    }
}

impl Comparison {
    fn new(schedule: &Schedule, compiled: Ratio) -> Result<Self> {
        let ratio = cycle_ratio(schedule.net())?.cycle_time();
        let cell = schedule.cell();
        Ok(Self {
            simulated: schedule.cycle_time(),
            compiled,
            cycle_ratio: ratio.map(|fine| fine.divided_by(schedule.fineness())),
            closed: if cell.is_compiled() { cell.closed_forms(schedule.order())? } else { None },
        })
    }

    fn agrees(&self) -> bool {
        let truth = self.simulated;
        let holds = |closed: &ClosedForms| {
            truth == closed.recurrence.into() && truth <= closed.lemma1.into()
        };
        self.compiled == truth
            && self.cycle_ratio == Some(truth)
            && self.closed.as_ref().is_none_or(holds)
    }

    /// How far Lemma 1 is above the truth, as a share of it.
    pub(crate) fn excess(&self) -> Option<f64> {
        let closed = self.closed.as_ref()?;
        Some((closed.lemma1 - closed.recurrence).to_f64() / self.simulated.to_f64())
    }
}

impl Validated {
    /// Whether no two methods were found to differ, and Lemma 1 was never below them.
    pub fn agrees(&self) -> bool {
        match &self.check {
            Check::Cell(check) => check.agrees(),
            Check::Net(check) => check.agrees() != Some(false),
        }
    }
}

impl CellCheck {
    pub(crate) fn agrees(&self) -> bool {
        self.given.as_ref().ok().is_none_or(Comparison::agrees) && self.sample.disagreements == 0
    }

    fn comparison_json(&self, given: &Comparison) -> Value {
        let (closed, sample) = (given.closed.as_ref(), &self.sample);
        let name = |part: usize| self.job.cell.parts()[part].name();
        let overcounts = closed.map(|closed| {
            let each = closed.overcounts.iter().map(|over| {
                let (part, next_part) = (name(over.on_last), name(over.on_first));
                json!({ "part": part, "next_part": next_part, "excess": json::ratio(over.excess) })
            });
            each.collect::<Value>()
        });
        let random = (sample.orders > 0).then(|| {
            json!({
                "orders": sample.orders,
                "infeasible": self.job.cell.has_limits().then_some(sample.infeasible),
                "disagreements": sample.disagreements,
                "lemma1_higher": closed.map(|_| sample.lemma1_higher),
                "lemma1_mean_excess": closed.map(|_| sample.total_excess / sample.orders as f64),
                "lemma1_largest_excess": closed.map(|_| sample.largest_excess),
            })
        });
        json!({
            "agree": self.agrees(),
            "simulated": json::ratio(given.simulated),
            "compiled": json::ratio(given.compiled),
            "cycle_ratio": given.cycle_ratio.map(json::ratio),
            "recurrence": closed.map(|closed| json::ratio(closed.recurrence)),
            "lemma1": closed.map(|closed| json::ratio(closed.lemma1)),
            "lemma1_overcounts": overcounts,
            "random": random,
        })
    }
}

impl Answer for Validated {
    fn to_json(&self) -> Value {
        let own = match &self.check {
            Check::Cell(check) => match &check.given {
                Ok(given) => json::merged([check.comparison_json(given), json::cell(&check.job)]),
                Err(clash) => json::infeasible(&check.job, clash),
            },
            Check::Net(check) => check.json(),
        };
        json::merged([own, json::warnings(&self.warnings)])
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn was_stopped(&self) -> bool {
        self.was_stopped
    }
}
