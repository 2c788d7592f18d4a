//! The paper's tables, in words.

use super::page::{Page, row};
use crate::command::Reproduced;
use crate::search::Status;
use crate::words::percent;

pub(super) fn write(page: &mut Page, Reproduced { runs, rows, .. }: &Reproduced) {
    let proven = rows.iter().filter(|row| row.best.status() == Status::Optimal).count();
    let hits = rows.iter().filter(|row| row.excess() == 0.0).count();
    page.headline(&format!(
        "The default search proves {proven} of {} problems optimal",
        rows.len()
    ));
    page.line("Its proofs and bounds cover the orders of one part set under S6.");
    page.line(&format!(
        "On {hits} problems, all {} runs of the paper's swarm reach its best value.",
        runs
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
    page.footnote("The paper's problems are unpublished, so compare the pattern, not the values.");
}
