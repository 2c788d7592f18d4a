//! The ways of computing a cycle time, side by side in words.

use super::page::{Page, row};
use super::{cell, validate_net};
use crate::command::Validated;
use crate::command::validate::{CellCheck, Check};
use crate::words::{counted, exact, percent};

pub(super) fn write(page: &mut Page, validated: &Validated) {
    match &validated.check {
        Check::Cell(check) => cell_check(page, check),
        Check::Net(check) => validate_net::write(page, check),
    }
}

fn cell_check(page: &mut Page, check: &CellCheck) {
    let CellCheck { job, given, sample } = check;
    let given = match given {
        Ok(given) => given,
        Err(clash) => return cell::infeasible(page, job, clash),
    };
    let (cell, truth) = (&job.cell, job.cell.with_unit(exact(given.simulated)));
    page.headline(&if check.agrees() {
        format!("Every exact method gives {truth}")
    } else {
        "The methods disagree, which is a bug".into()
    });
    page.gap();
    let mut rows = vec![
        row!["method", "cycle time"],
        row!["event engine", exact(given.simulated)],
        row![
            if cell.is_compiled() { "compiled oracle" } else { "timetable" },
            exact(given.compiled)
        ],
        row!["cycle ratio", given.cycle_ratio.map_or("none".into(), exact)],
    ];
    rows.extend(given.closed.iter().flat_map(|closed| {
        [row!["recurrence", closed.recurrence], row!["Lemma 1 (an upper bound)", closed.lemma1]]
    }));
    page.table(1, rows);
    page.gap();
    match (&given.closed, cell.machines()) {
        (Some(closed), [first, _, last]) if !closed.overcounts.is_empty() => {
            page.line(&format!(
                "Lemma 1 is higher by {} ({}). It forgets that {last} keeps working \
                 while the robot waits at {first}, and so counts that time twice:",
                closed.lemma1 - closed.recurrence,
                percent(given.excess().unwrap_or(0.0)),
            ));
            let name = |part: usize| cell.parts()[part].name();
            let rows = closed
                .overcounts
                .iter()
                .map(|over| row![name(over.on_last), name(over.on_first), over.wait, over.excess]);
            page.long_table(
                2,
                row![format!("on {last}"), format!("on {first}"), "robot waits", "counted twice"],
                rows,
            );
        }
        (Some(_), _) => page.line("Lemma 1 is exact for this order."),
        (None, _) => page.line(
            "The recurrence and Lemma 1 apply only to a plain line of three machines under S6, \
             with one δ and one ε.",
        ),
    }
    page.gap();
    if sample.orders > 0 {
        let mut summary = format!(
            "On {}, the methods disagree on {}.",
            counted(sample.orders, "random order"),
            sample.disagreements
        );
        if sample.infeasible > 0 {
            summary += &format!(" For {}, no timing keeps the limits.", sample.infeasible);
        }
        if given.closed.is_some() {
            let (mean, largest) = (
                percent(sample.total_excess / sample.orders as f64),
                percent(sample.largest_excess),
            );
            summary += &format!(
                " Lemma 1 is higher on {}: by {mean} on average over all, and {largest} at most.",
                sample.lemma1_higher
            );
        }
        page.line(&summary);
        page.gap();
    }
    cell::order(page, job, "`json`");
    page.gap();
    page.footnotes(cell::basis(job));
}
