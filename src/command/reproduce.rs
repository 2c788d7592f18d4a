//! `reproduce`: the paper's Tables 2 and 3, on problems drawn by its rules.

use std::ops::ControlFlow;

use serde_json::{Value, json};

use super::{Answer, json};
use crate::cell::Cell;
use crate::search::{Method, Search, Solution};
use crate::{Error, Result};

const SIZES: [usize; 6] = [5, 10, 15, 50, 75, 100];
const CONDITIONS: [&str; 7] = ["abc", "acb", "bac", "bca", "cab", "cba", "free"];

/// The size of the experiment.
#[derive(Clone, Debug)]
#[must_use]
pub struct Reproduction {
    runs: u64,
    max_parts: u64,
    seed: u32,
}

impl Default for Reproduction {
    fn default() -> Self {
        Self { runs: 15, max_parts: 100, seed: 0 }
    }
}

impl Reproduction {
    /// The paper's: 15 runs of the swarm on each of 42 problems.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the swarm's runs on each problem, at least 2.
    pub fn runs(self, runs: u64) -> Self {
        Self { runs, ..self }
    }

    /// Leaves out the problems with more parts than this.
    pub fn max_parts(self, max_parts: u64) -> Self {
        Self { max_parts, ..self }
    }

    /// Draws problem K with this seed plus K.
    pub fn seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }
}

/// The swarm beside the default search, on each problem.
#[derive(Clone, Debug)]
pub struct Reproduced {
    pub(crate) runs: u64,
    pub(crate) rows: Vec<Row>,
    was_stopped: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) number: u64,
    pub(crate) parts: usize,
    pub(crate) condition: &'static str,
    pub(crate) mean: f64,
    pub(crate) deviation: f64,
    /// Of one swarm run.
    pub(crate) seconds: f64,
    pub(crate) best: Solution,
}

/// Runs the paper's experiment.
///
/// # Errors
/// If there are fewer than two runs.
pub fn reproduce(
    settings: &Reproduction,
    mut watch: impl FnMut(f64, &str) -> ControlFlow<()>,
) -> Result<Reproduced> {
    if settings.runs < 2 {
        return Err(Error::new("a deviation needs at least two `runs`"));
    }
    let sizes = SIZES.into_iter().filter(|&parts| parts as u64 <= settings.max_parts);
    let problems: Vec<_> =
        sizes.flat_map(|parts| CONDITIONS.map(|condition| (parts, condition))).collect();
    let mut rows = Vec::new();
    for (&(parts, condition), number) in problems.iter().zip(1..) {
        let words = format!("problem {number}: {parts} parts, {condition}");
        let mut show = || watch(number as f64 / problems.len() as f64, &words);
        let cell = Cell::generate(parts, 3, condition, u64::from(settings.seed) + number)?;
        let (mut values, mut seconds) = (Vec::new(), 0.0);
        for seed in (0..settings.runs).take_while(|_| show().is_continue()) {
            let run = Search::new().method(Method::Pso).quick_bound().seed(seed).run(&cell)?;
            values.push(run.cycle_time().to_f64());
            seconds += run.seconds();
        }
        let best = Search::new().run_with(&cell, |_| show())?;
        if best.was_stopped() || (values.len() as u64) < settings.runs {
            break;
        }
        let runs = settings.runs as f64;
        let mean = values.iter().sum::<f64>() / runs;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let deviation = (squares / (runs - 1.0)).sqrt();
        rows.push(Row { number, parts, condition, mean, deviation, seconds: seconds / runs, best });
    }
    Ok(Reproduced { runs: settings.runs, was_stopped: rows.len() < problems.len(), rows })
}

impl Reproduced {
    /// The problems as CSV, with the columns that the JSON has.
    pub fn to_csv(&self) -> String {
        // The values hold no commas or quotes.
        let records: Vec<_> = self.rows.iter().map(Row::json).collect();
        let records = records.iter().filter_map(Value::as_object);
        let header =
            records.clone().take(1).map(|record| record.keys().cloned().collect::<Vec<_>>());
        let rows = records.map(|record| {
            record.values().map(|value| value.to_string().replace('"', "")).collect()
        });
        header.chain(rows).map(|fields| fields.join(",") + "\n").collect()
    }
}

impl Answer for Reproduced {
    fn to_json(&self) -> Value {
        json!({ "runs": self.runs, "problems": self.rows.iter().map(Row::json).collect::<Value>() })
    }

    fn warnings(&self) -> &[String] {
        &[]
    }

    fn was_stopped(&self) -> bool {
        self.was_stopped
    }
}

impl Row {
    /// How far the swarm's mean is above the best, as a share of that.
    pub(crate) fn excess(&self) -> f64 {
        self.mean / self.best.cycle_time().to_f64() - 1.0
    }

    fn json(&self) -> Value {
        json!({
            "problem": self.number,
            "parts": self.parts,
            "condition": self.condition,
            "swarm_mean": json::number(self.mean),
            "swarm_deviation": json::number(self.deviation),
            "swarm_seconds": self.seconds,
            "cycle_time": json::ratio(self.best.cycle_time()),
            "lower_bound": json::ratio(self.best.lower_bound()),
            "status": self.best.status().to_string(),
            "seconds": self.best.seconds(),
        })
    }
}
