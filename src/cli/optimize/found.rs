//! What a search found, as JSON and in words.

use std::cmp::Ordering;

use serde_json::{Value, json};
use taktnet::Ratio;
use taktnet::cell::{Oracle, Schedule};
use taktnet::search::{Method, Solution, Status};

use crate::cli::cell_text::{self, with_unit};
use crate::cli::input::Job;
use crate::cli::json::{self, Performance};
use crate::cli::numbers::{counted, exact, percent};
use crate::cli::page::{Page, row};

pub(super) struct Found<'a> {
    pub(super) job: &'a Job,
    pub(super) schedule: &'a Schedule<'a>,
    pub(super) solution: &'a Solution,
    /// The cycle time of the starting order.
    pub(super) before: Ratio,
    pub(super) has_start: bool,
}

impl Found<'_> {
    fn gain(&self) -> f64 {
        (self.before.to_f64() - self.solution.cycle_time().to_f64()) / self.before.to_f64()
    }

    pub(super) fn json(&self) -> Value {
        let solution = self.solution;
        let policies = solution.policies().iter().map(|result| {
            json!({
                "policy": result.policy.to_string(),
                "cycle_time": json::ratio(result.cycle_time),
                "lower_bound": json::ratio(result.lower_bound),
            })
        });
        json::merged([
            json::cycle_time(Some(solution.cycle_time())),
            json!({
                "status": solution.status().to_string(),
                "lower_bound": json::ratio(solution.lower_bound()),
                "gap": json::number(solution.gap()),
                "start_cycle_time": json::ratio(self.before),
                "gain": json::number(self.gain()),
                "method": solution.method().to_string(),
                "evaluations": solution.evaluations(),
                "seconds": solution.seconds(),
                "interrupted": solution.was_stopped(),
                "policies": (policies.len() > 0).then(|| policies.collect::<Value>()),
            }),
            Performance::of(self.schedule).json(self.job),
            json::cell(self.job),
        ])
    }

    pub(super) fn text(&self, page: &mut Page) {
        let (solution, cell) = (self.solution, &self.job.cell);
        cell_text::headline(
            page,
            self.job,
            &exact(solution.cycle_time()),
            solution.cycle_time().to_f64(),
        );
        let start = if self.has_start { "the starting order" } else { "the order as given" };
        let before = with_unit(cell, exact(self.before));
        page.line(&match solution.cycle_time().cmp(&self.before) {
            Ordering::Less => format!(
                "That is {} shorter than {start}, which takes {before}.",
                percent(self.gain())
            ),
            Ordering::Equal => format!("That is the same as {start}."),
            Ordering::Greater => {
                format!("That is longer than {start} with two grippers, which takes {before}.")
            }
        });
        let scope =
            if solution.policies().is_empty() { "" } else { " under any single-gripper policy" };
        page.line(&if solution.status() == Status::Optimal {
            format!("It is optimal: no order does better{scope}.")
        } else {
            let bound = with_unit(cell, exact(solution.lower_bound()));
            format!(
                "It is at most {} above the optimum: no order beats {bound}{scope}.",
                percent(solution.gap())
            )
        });
        page.gap();
        cell_text::order(page, self.job, "--save-order FILE");
        page.gap();
        if !solution.policies().is_empty() {
            self.policies(page);
            page.gap();
        }
        cell_text::utilisation(page, cell, &Performance::of(self.schedule));
        page.gap();
        cell_text::timeline(page, self.schedule);
        page.footnotes(cell_text::basis(self.job));
        let how = match solution.method() {
            Method::Pso => format!("pso ({})", Oracle::new(cell).vector_path()),
            method => method.to_string(),
        };
        page.footnote(&format!(
            "Search: {how}, {} scored in {:.3} s.",
            counted(solution.evaluations(), "order"),
            solution.seconds()
        ));
    }

    fn policies(&self, page: &mut Page) {
        const SHOWN: usize = 6;
        let (all, best) = (self.solution.policies(), self.solution.cycle_time());
        let rows = all.iter().take(SHOWN).enumerate().map(|(rank, result)| {
            let verdict = match rank {
                0 => "chosen",
                _ if result.cycle_time == best => "as good",
                _ if result.lower_bound >= best => "ruled out",
                _ => "open",
            };
            row![result.policy, verdict, exact(result.cycle_time), exact(result.lower_bound)]
        });
        page.table(
            2,
            [row!["policy", "verdict", "best found", "lower bound"]].into_iter().chain(rows),
        );
        if all.len() > SHOWN {
            page.footnote(&format!(
                "These are the best {SHOWN} of {} policies tried; --json has all.",
                all.len()
            ));
        }
    }
}
