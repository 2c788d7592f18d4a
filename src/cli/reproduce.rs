//! `taktnet reproduce`.

use std::ops::ControlFlow;

use clap::Args;
use serde_json::{Value, json};
use taktnet::cell::Cell;
use taktnet::search::{Method, Search, Solution, Status};

use super::failure::{Done, Failure};
use super::interrupt::Watch;
use super::json;
use super::numbers::percent;
use super::output::{Destination, Files};
use super::page::{Page, row};

const SIZES: [usize; 6] = [5, 10, 15, 50, 75, 100];
const CONDITIONS: [&str; 7] = ["abc", "acb", "bac", "bca", "cab", "cba", "free"];

/// Rerun the paper's Tables 2 and 3 on 42 problems drawn by its rules
#[derive(Args)]
#[command(after_help = "Example:\n  taktnet reproduce --csv > tables.csv")]
pub(super) struct Reproduce {
    /// Swarm runs on each problem
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u64).range(2..=100_000))]
    runs: u64,
    /// Leave out the problems with more parts than this
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(5..))]
    max_parts: u64,
    /// Problem K is drawn with this seed plus K
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

struct Row {
    number: u64,
    parts: usize,
    condition: &'static str,
    mean: f64,
    deviation: f64,
    /// Of one swarm run.
    seconds: f64,
    best: Solution,
}

impl Reproduce {
    pub(super) fn run(self, json: bool) -> Done {
        let sizes = SIZES.into_iter().filter(|&parts| parts as u64 <= self.max_parts);
        let problems: Vec<_> =
            sizes.flat_map(|parts| CONDITIONS.map(|condition| (parts, condition))).collect();
        let (watch, mut rows) = (Watch::new(), Vec::new());
        for (&(parts, condition), number) in problems.iter().zip(1..) {
            let show = || {
                watch.show(number as f64 / problems.len() as f64, || {
                    format!("problem {number}: {parts} parts, {condition}")
                })
            };
            let Some(row) = self.solve(number, parts, condition, show)? else { break };
            rows.push(row);
        }
        drop(watch);
        let records: Vec<Value> = rows.iter().map(Row::json).collect();
        if self.csv {
            Destination::Stdout.write_text(&csv(&records))?;
        } else {
            Files::new([], json).print(
                || json!({ "runs": self.runs, "problems": records }),
                |page| self.text(page, &rows),
            )?;
        }
        if rows.len() < problems.len() { Err(Failure::Interrupted) } else { Ok(()) }
    }

    /// `None` if it was interrupted.
    fn solve(
        &self,
        number: u64,
        parts: usize,
        condition: &'static str,
        show: impl Fn() -> ControlFlow<()>,
    ) -> Done<Option<Row>> {
        let cell = Cell::generate(parts, 3, condition, u64::from(self.seed) + number)?;
        let (mut values, mut seconds) = (Vec::new(), 0.0);
        for seed in (0..self.runs).take_while(|_| show().is_continue()) {
            let run = Search::new().method(Method::Pso).quick_bound().seed(seed).run(&cell)?;
            values.push(run.cycle_time().to_f64());
            seconds += run.seconds();
        }
        let best = Search::new().run_with(&cell, |_| show())?;
        let runs = self.runs as f64;
        let mean = values.iter().sum::<f64>() / runs;
        let deviation =
            (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (runs - 1.0)).sqrt();
        Ok((!best.was_stopped()).then_some(Row {
            number,
            parts,
            condition,
            mean,
            deviation,
            seconds: seconds / runs,
            best,
        }))
    }

    fn text(&self, page: &mut Page, rows: &[Row]) {
        let proven = rows.iter().filter(|row| row.best.status() == Status::Optimal).count();
        let hits = rows.iter().filter(|row| row.excess() == 0.0).count();
        page.headline(&format!(
            "The default search proves {proven} of {} problems optimal",
            rows.len()
        ));
        page.line(&format!(
            "On {hits} problems, all {} runs of the paper's swarm reach its best value.",
            self.runs
        ));
        page.gap();
        let headings = row![
            "no.",
            "condition",
            "parts",
            "swarm mean",
            "deviation",
            "ms a run",
            "above best",
            "best",
            "bound"
        ];
        let lines = rows.iter().map(|row| {
            let [mean, deviation, milliseconds] =
                [row.mean, row.deviation, row.seconds * 1e3].map(|value| format!("{value:.1}"));
            let (best, bound) = (row.best.cycle_time(), row.best.lower_bound());
            row![
                row.number,
                row.condition,
                row.parts,
                mean,
                deviation,
                milliseconds,
                percent(row.excess()),
                best,
                bound
            ]
        });
        page.table(2, [headings].into_iter().chain(lines));
        page.gap();
        page.footnote(
            "The paper's problems are unpublished, so compare the pattern, not the values.",
        );
    }
}

impl Row {
    fn excess(&self) -> f64 {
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

/// The records' values hold no commas or quotes.
fn csv(records: &[Value]) -> String {
    let records = records.iter().filter_map(Value::as_object);
    let header = records.clone().take(1).map(|record| record.keys().cloned().collect::<Vec<_>>());
    let rows = records
        .map(|record| record.values().map(|value| value.to_string().replace('"', "")).collect());
    header.chain(rows).map(|fields| fields.join(",") + "\n").collect()
}
