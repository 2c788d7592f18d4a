//! A simulation's report in words.

use super::figures::estimate;
use super::page::{List, MOST_ROWS, Page, row};
use crate::Time;
use crate::command::simulate::limit_advice;
use crate::engine::{Outcome, Report, Stuck};
use crate::net::Net;
use crate::words::{counted, exact};

pub(super) fn net(page: &mut Page, net: &Net, run: &Report) {
    let cycle_time = run.cycle_time().map(exact).or(run.mean_cycle_time().map(estimate));
    let title = match run.outcome() {
        Outcome::Steady { .. } => "Steady state".into(),
        Outcome::Deadlock { .. } => match run.mean_end_time() {
            Some(time) => format!("Every run stops, after a mean time of {}", estimate(time)),
            None => format!("Deadlock at time {}", run.end_time()),
        },
        Outcome::Unbounded { .. } => "Unbounded".into(),
        Outcome::Horizon if !run.growing().is_empty() => {
            format!("Tokens pile up to time {}", run.end_time())
        }
        Outcome::Horizon => format!("Played to time {}", run.end_time()),
        _ => format!("No answer by time {}", run.end_time()),
    };
    page.headline(
        &cycle_time
            .map_or(title.clone(), |cycle_time| format!("{title}, with cycle time {cycle_time}")),
    );
    ending(page, net, run, &|time| time.to_string());
    if matches!(run.outcome(), Outcome::Steady { run_in: None, .. } | Outcome::Unbounded { .. }) {
        page.line(&format!("Token counts are those up to time {}.", run.end_time()));
    }

    page.gap();
    tables(page, net, run);
}

fn tables(page: &mut Page, net: &Net, run: &Report) {
    let has_stopped = matches!(run.outcome(), Outcome::Deadlock { .. });
    let lifetime = run.mean_end_time().map_or(run.end_time().to_f64(), |time| time.mean());
    // There are no rates or means over no time.
    let has_means = !has_stopped || lifetime > 0.0;
    if has_means {
        let transitions = net.transitions().map(|(id, transition)| {
            row![transition.name(), estimate(run.throughput(id)), estimate(run.utilisation(id))]
        });
        page.long_table(1, row!["transition", "throughput", "utilisation"], transitions);
        page.gap();
    }
    let shown = |cells: Vec<String>| {
        let cells = cells.into_iter().zip([true, has_means, true, has_stopped]);
        cells.filter_map(|(cell, is_shown)| is_shown.then_some(cell)).collect()
    };
    let places = net.places().map(|(id, place)| {
        shown(row![
            place.name(),
            run.long_run_tokens(id).map_or("grows".into(), estimate),
            run.max_tokens(id),
            run.end_tokens(id).map(estimate).unwrap_or_default()
        ])
    });
    page.long_table(1, shown(row!["place", "mean tokens", "most", "at the end"]), places);
}

/// How the run ended. `shown` spells a time, with its unit if that is known.
pub(super) fn ending(page: &mut Page, net: &Net, run: &Report, shown: &dyn Fn(Time) -> String) {
    let firings = counted(run.firings(), "firing");
    match run.outcome() {
        Outcome::Steady { run_in: Some(run_in), period: Some(period), .. } => {
            let cycles = run.cycle_time().map_or(1.0, |cycle| period.to_f64() / cycle.to_f64());
            let span = if cycles > 1.5 { format!(" ({cycles:.0} cycles)") } else { String::new() };
            let (run_in, period) = (shown(*run_in), shown(*period));
            page.line(&format!(
                "After a run-in of {run_in}, the state repeats with a period of {period}{span}."
            ));
        }
        Outcome::Steady { .. } => page.line(&format!(
            "The state had not repeated after {firings}, so the run-in is unknown. \
             The cycle time is exact all the same: it comes from max-plus algebra."
        )),
        Outcome::Deadlock { stuck, .. } if stuck.is_empty() => {
            page.line("The net has no transitions.")
        }
        Outcome::Deadlock { stuck, .. } => {
            page.line(&match run.replications() {
                1 => format!("After {firings}, nothing can start:"),
                runs => format!(
                    "Means and 95% intervals are over {}, each from start to stop. In the first, \
                     after {firings}, nothing can start at time {}:",
                    counted(runs, "run"),
                    shown(run.end_time())
                ),
            });
            stuck
                .iter()
                .take(MOST_ROWS)
                .for_each(|arc| page.block(&format!("  {}", lack(net, arc))));
            page.rest_of(stuck.len());
        }
        Outcome::Unbounded { growing, .. } => {
            let names = growing.iter().map(|&id| net.place(id).name());
            page.list("These places gain tokens for ever:", &List::of(names, ",", 3));
        }
        Outcome::Horizon if run.replications() > 1 => page.line(&format!(
            "Means and 95% intervals are over {} to time {}, each after a warm-up of {}.",
            counted(run.replications(), "run"),
            shown(run.end_time()),
            shown(run.warm_up())
        )),
        Outcome::Limit { stop, .. } => {
            page.line(&format!("After {firings}, {}.", limit_advice(*stop)))
        }
        _ => page.line(&format!("{firings} started before time {}.", shown(run.end_time()))),
    }
    if *run.outcome() == Outcome::Horizon {
        surprises(page, net, run);
    }
    if matches!(run.outcome(), Outcome::Steady { .. } | Outcome::Unbounded { .. }) {
        let idle: Vec<_> = net
            .transitions()
            .filter(|&(id, _)| run.throughput(id).mean() == 0.0)
            .map(|(_, t)| t.name())
            .collect();
        if !idle.is_empty() {
            page.list(
                "These transitions never fire in the long run:",
                &List::of(idle.iter(), ",", 2),
            );
        }
    }
}

/// What random runs showed that their means would hide.
fn surprises(page: &mut Page, net: &Net, run: &Report) {
    if let Some((share, end)) = run.deadlock_share().zip(run.mean_end_time()) {
        page.line(&format!(
            "{}% of the runs stop, after a mean time of {}. From then on they count as standing still.",
            estimate(share.times(100.0)),
            estimate(end)
        ));
    }
    if !run.growing().is_empty() {
        let names = run.growing().iter().map(|&id| net.place(id).name());
        page.list(
            "These places keep gaining tokens, so they have no mean:",
            &List::of(names, ",", 3),
        );
    }
}

fn lack(net: &Net, arc: &Stuck) -> String {
    let (transition, place) = (net.transition(arc.transition).name(), net.place(arc.place).name());
    let wanted = counted(arc.weight, "token");
    let fewer = if arc.tokens >= arc.weight { "fewer than " } else { "" };
    format!("{transition} needs {fewer}{wanted} in {place}, which has {}", arc.tokens)
}
