//! A simulation's report in words.

use taktnet::engine::{Estimate, Outcome, Report, Stop, Stuck};
use taktnet::limits;
use taktnet::net::Net;

use super::page::{Page, counted, exact, rounded, row, some_of};

/// Rows of a table before the rest are left to `--json`.
pub(super) const MOST_ROWS: usize = 20;

pub(super) fn estimate(estimate: Estimate) -> String {
    match estimate.margin().filter(|&margin| margin > 0.0) {
        None => rounded(estimate.mean()),
        Some(margin) => {
            // Two digits of the margin, and the mean to match.
            let places = (1.0 - margin.log10().floor()).clamp(0.0, 12.0) as usize;
            format!("{:.places$} ± {margin:.places$}", estimate.mean())
        }
    }
}

pub(super) fn limit_advice(stop: Stop) -> String {
    match stop {
        Stop::FiringLimit => "the run met the firing limit; --max-firings raises it".into(),
        _ => format!(
            "more than {} were pending at once; limit the transitions' servers",
            counted(limits::PENDING_EVENTS, "event")
        ),
    }
}

pub(super) fn net(page: &mut Page, net: &Net, run: &Report) {
    let cycle_time = run.cycle_time().map(exact).or(run.mean_cycle_time().map(estimate));
    let title = match run.outcome() {
        Outcome::Steady { .. } => "Steady state".into(),
        Outcome::Deadlock { .. } => format!("Deadlock at time {}", run.end_time()),
        Outcome::Unbounded { .. } => "Unbounded".into(),
        Outcome::Horizon => format!("Played to time {}", run.end_time()),
        _ => format!("No answer by time {}", run.end_time()),
    };
    page.headline(
        &cycle_time
            .map_or(title.clone(), |cycle_time| format!("{title}, with cycle time {cycle_time}")),
    );
    ending(page, net, run);

    page.gap();
    let transitions = net.transitions().map(|(id, transition)| {
        row![transition.name(), estimate(run.throughput(id)), estimate(run.utilisation(id))]
    });
    long_table(page, row!["transition", "throughput", "utilisation"], transitions);
    page.gap();
    let places = net
        .places()
        .map(|(id, place)| row![place.name(), estimate(run.mean_tokens(id)), run.max_tokens(id)]);
    long_table(page, row!["place", "mean tokens", "most"], places);
}

/// The first rows of a table, and a word on the rest.
pub(super) fn long_table(
    page: &mut Page,
    headings: Vec<String>,
    rows: impl ExactSizeIterator<Item = Vec<String>>,
) {
    let more = rows.len().saturating_sub(MOST_ROWS);
    page.table(1, [headings].into_iter().chain(rows.take(MOST_ROWS)));
    if more > 0 {
        page.footnote(&format!("… and {more} more; --json has all."));
    }
}

/// How the run ended.
pub(super) fn ending(page: &mut Page, net: &Net, run: &Report) {
    let firings = counted(run.firings(), "firing");
    match run.outcome() {
        Outcome::Steady { run_in: Some(run_in), period: Some(period), .. } => {
            let cycles = run.cycle_time().map(|cycle| period.to_f64() / cycle.to_f64()).filter(|&cycles| cycles > 1.5);
            let span = cycles.map_or(String::new(), |cycles| format!(" ({cycles:.0} cycles)"));
            page.line(&format!("After a run-in of {run_in}, the state repeats with a period of {period}{span}."));
        }
        Outcome::Steady { .. } => page.line(&format!(
            "The state had not repeated after {firings}, so the run-in is unknown. The cycle time is exact all \
             the same: it comes from max-plus algebra. Token counts are those of the run so far."
        )),
        Outcome::Deadlock { stuck, .. } => {
            page.line(&format!("After {firings}, nothing can start:"));
            stuck.iter().take(MOST_ROWS).for_each(|arc| page.block(&format!("  {}", lack(net, arc))));
            if stuck.len() > MOST_ROWS {
                page.footnote(&format!("… and {} more; --json has all.", stuck.len() - MOST_ROWS));
            }
        }
        Outcome::Unbounded { growing, .. } => {
            let names = some_of(growing.iter().map(|&id| net.place(id).name()), ", ", 3).0;
            page.line(&format!("These places gain tokens for ever: {names}. Token counts are those up to time {}.", run.end_time()));
        }
        Outcome::Horizon if run.replications() > 1 => page.line(&format!(
            "Means and 95% intervals are over {} runs to time {}, each after a warm-up of {}.",
            run.replications(),
            run.end_time(),
            run.warm_up()
        )),
        Outcome::Limit { stop, .. } => page.line(&format!("After {firings}, {}.", limit_advice(*stop))),
        _ => page.line(&format!("{firings} started before time {}.", run.end_time())),
    }
    if matches!(run.outcome(), Outcome::Steady { .. } | Outcome::Unbounded { .. }) {
        let idle: Vec<_> = net
            .transitions()
            .filter(|&(id, _)| run.throughput(id).mean() == 0.0)
            .map(|(_, t)| t.name())
            .collect();
        if !idle.is_empty() {
            page.line(&format!(
                "These transitions have stopped for good: {}.",
                some_of(idle.iter(), ", ", 2).0
            ));
        }
    }
}

fn lack(net: &Net, arc: &Stuck) -> String {
    let (transition, place) = (net.transition(arc.transition).name(), net.place(arc.place).name());
    let wanted = counted(arc.weight, "token");
    let fewer = if arc.tokens >= arc.weight { "fewer than " } else { "" };
    format!("{transition} needs {fewer}{wanted} in {place}, which has {}", arc.tokens)
}
