//! What a search found, in words.

use std::cmp::Ordering;

use super::cell;
use super::page::{Page, row};
use crate::cell::Oracle;
use crate::command::Optimized;
use crate::command::performance::Performance;
use crate::search::{Method, Solution, Status};
use crate::words::{counted, exact, percent, rounded};

pub(super) fn write(page: &mut Page, optimized: &Optimized) {
    let (job, solution, schedule) = (&optimized.found, optimized.solution(), optimized.schedule());
    let performance = Performance::of(&schedule);
    cell::headline(page, job, &exact(solution.cycle_time()), performance.cycle_time);
    gain(page, optimized);
    page.line(&proof(solution));
    if optimized.has_quick_bound && solution.status() != Status::Optimal && job.program.is_none() {
        page.footnote("That is a quick bound; `tight_bound` proves more.");
    }
    if solution.sets() > 1 && !job.cell.changeovers().is_empty() {
        page.line("Several sets may join their lots; `sets=1` keeps the lots as they are given.");
    }
    hints(page, optimized);
    cell::demand(page, job, performance.time_per_part, "It");
    page.gap();
    cell::order(page, job, "`save_order=FILE`");
    if job.program.is_some() {
        page.footnote("`save_program=FILE` writes the robot's moves.");
    }
    page.gap();
    if !solution.policies().is_empty() {
        policies(page, solution);
        page.gap();
    }
    cell::utilisation(page, &job.cell, &performance);
    page.gap();
    cell::limited_stays(page, &schedule);
    cell::timeline(page, &schedule);
    page.footnotes(cell::basis(job));
    let how = match solution.method() {
        Method::Pso if job.cell.is_compiled() => {
            format!("pso ({})", Oracle::new(&job.cell).vector_path())
        }
        method => method.to_string(),
    };
    let scored = counted(solution.evaluations(), solution.candidate());
    page.footnote(&format!("Search: {how}, {scored} scored in {:.3} s.", solution.seconds()));
}

fn gain(page: &mut Page, optimized: &Optimized) {
    let (job, found) = (&optimized.start, optimized.solution().cycle_time());
    let order = if job.has_order { "the starting order" } else { "the order as given" };
    let start = match &job.program {
        Some(_) => "the starting program".into(),
        None if job.follows_simple_rule() => format!("the simple rule on {order}"),
        None => order.into(),
    };
    let Some((before, gain)) = optimized.start_cycle_time.zip(optimized.gain()) else {
        return page.line(&format!("No timing of {start} keeps the limits."));
    };
    let takes = job.cell.with_unit(exact(before));
    page.line(&match found.cmp(&before) {
        Ordering::Less if job.follows_simple_rule() && job.cell.has_limits() => format!(
            "That is {} shorter than {start}, which waits beside each limited stay and takes {takes}.",
            percent(gain)
        ),
        Ordering::Less => {
            format!("That is {} shorter than {start}, which takes {takes}.", percent(gain))
        }
        Ordering::Equal => format!("That is the same as {start}."),
        Ordering::Greater => {
            format!("That is longer than {start} with two grippers, which takes {takes}.")
        }
    });
}

/// What is proven, and of what.
fn proof(solution: &Solution) -> String {
    let (coverage, candidate) = (solution.coverage(), solution.candidate());
    let proof = if solution.status() == Status::Optimal {
        format!("It is optimal for {coverage}: no {candidate} does better.")
    } else {
        let (gap, bound) = (percent(solution.gap()), exact(solution.lower_bound()));
        format!(
            "The gap is {gap}: for {coverage}, no {candidate} beats {}.",
            solution.cell().with_unit(bound)
        )
    };
    match solution.sets_tried() {
        [fewer @ .., most] if !fewer.is_empty() => {
            let fewer: Vec<_> = fewer.iter().map(usize::to_string).collect();
            format!("{proof} Cycles of {} and {most} sets were tried.", fewer.join(", "))
        }
        _ => proof,
    }
}

fn hints(page: &mut Page, optimized: &Optimized) {
    let each = optimized.hints.iter().map(|hint| {
        let a_part = optimized.found.cell.with_unit(rounded(hint.time_per_part.to_f64()));
        format!("`{}={}` gives {a_part}", hint.option, hint.value)
    });
    let each: Vec<_> = each.collect();
    if !each.is_empty() {
        page.line(&format!("More is possible: {} a part or less.", each.join(", and ")));
    }
}

fn policies(page: &mut Page, solution: &Solution) {
    const SHOWN: usize = 6;
    let (all, best) = (solution.policies(), solution.cycle_time());
    let rows = all.iter().take(SHOWN).enumerate().map(|(rank, result)| {
        let verdict = match rank {
            0 => "chosen",
            _ if result.cycle_time == best => "as good",
            _ if result.lower_bound >= best => "ruled out",
            _ => "open",
        };
        row![result.policy, verdict, exact(result.cycle_time), exact(result.lower_bound)]
    });
    page.table(2, [row!["policy", "verdict", "best found", "lower bound"]].into_iter().chain(rows));
    if all.len() > SHOWN {
        page.footnote(&format!(
            "These are the best {SHOWN} of {} policies tried; `json` has all.",
            all.len()
        ));
    }
}
