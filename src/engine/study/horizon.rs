//! Runs to a fixed time, replicated if the net is random.

use std::ops::Range;

use rayon::prelude::*;

use super::replication::RunPlan;
use super::report::Chance;
use super::summary::Summary;
use super::{Outcome, Report, Simulation};
use crate::analysis::{blocking_circuit, repetitions};
use crate::engine::{Simulator, Stop};
use crate::net::Net;
use crate::{Error, Result, Time};

const DEFAULT_FIRINGS: u64 = 1_000_000_000;
const DEFAULT_REPLICATIONS: u64 = 10;
/// Runs that stop are short and differ widely, so by default there are up to this many of them.
const SHORT_REPLICATIONS: u64 = 1_000;
/// The default horizon is the time that about this many firings take.
const PILOT_FIRINGS: u64 = 1_000_000;
/// The most pilot runs, if one after another stops.
const PILOTS: u64 = 100;

pub(super) fn run(net: &Net, settings: &Simulation, is_random: bool) -> Result<Report> {
    let fresh = Simulator::new(net).halted_by(&settings.halt);
    let until = match settings.until {
        Some(until) => until,
        None => default_horizon(net, &fresh, settings.chance)?,
    };
    let default_warm_up = Time::from_ticks(if is_random { until.ticks() / 10 } else { 0 });
    let warm_up = settings.warm_up.unwrap_or(default_warm_up);
    if warm_up < Time::ZERO || warm_up >= until {
        return Err(Error::new(format!(
            "the warm-up, {warm_up}, must be from 0 to below the horizon, {until}"
        )));
    }
    let most_firings = settings.max_firings.unwrap_or(DEFAULT_FIRINGS);
    let has_cycles = is_random && !matches!(blocking_circuit(net), Ok(Some(_)));
    let cycle = has_cycles.then(|| repetitions(net).ok()).flatten();
    let plan = RunPlan { net, fresh, until, warm_up, most_firings, is_random, cycle };
    if !is_random {
        return Ok(plan.replicate(settings.chance)?.report);
    }

    let mut summary = None;
    let runs = settings.replications.unwrap_or(DEFAULT_REPLICATIONS);
    let mut cut_short = replicate(&plan, settings.chance, 0..runs, &mut summary)?;
    if let (None, None, Some(firings)) = (
        &cut_short,
        settings.replications,
        summary.as_ref().and_then(Summary::length_if_any_stopped),
    ) {
        let affordable = DEFAULT_REPLICATIONS * PILOT_FIRINGS / (firings + upkeep(net));
        let more = runs..affordable.min(SHORT_REPLICATIONS);
        cut_short = replicate(&plan, settings.chance, more, &mut summary)?;
    }
    Ok(cut_short
        .or_else(|| Some(summary?.finish(&plan)))
        .expect("there is at least one replication"))
}

/// What a run costs beside its firings, in firings.
fn upkeep(net: &Net) -> u64 {
    10 * (1 + net.places().len() + net.transitions().len()) as u64
}

/// Adds these replications to the summary. The first to meet a limit ends that, and is returned.
fn replicate(
    plan: &RunPlan,
    chance: Chance,
    numbers: Range<u64>,
    summary: &mut Option<Summary>,
) -> Result<Option<Report>> {
    // A batch at a time, in order, so that neither memory nor the result depends on the threads.
    let numbers: Vec<u64> = numbers.collect();
    for batch in numbers.chunks(rayon::current_num_threads()) {
        let play = |&replication: &u64| plan.replicate(Chance { replication, ..chance });
        for run in batch.par_iter().map(play).collect::<Vec<_>>() {
            let run = run?;
            if matches!(run.report.outcome, Outcome::Limit { .. }) {
                return Ok(Some(run.report));
            }
            summary.get_or_insert_with(|| Summary::new(&run)).add(&run);
        }
    }
    Ok(None)
}

/// The time that a pilot run needs for a whole number of tens of cycles, to three digits.
/// If every pilot stops, it is far beyond the longest of them.
fn default_horizon(net: &Net, fresh: &Simulator, chance: Chance) -> Result<Time> {
    let ten_cycles = 10 * (net.transitions().len() * net.longest_list()).max(1) as u64;
    let firings = PILOT_FIRINGS.next_multiple_of(ten_cycles).min(DEFAULT_FIRINGS / 10);
    let (mut reached, mut spent) = (Time::ZERO, 0);
    for replication in 0..PILOTS {
        let mut pilot = Chance { replication, ..chance }.apply(fresh.clone());
        if pilot.run_while(None, firings, |_| {}, |_| true)? != Some(Stop::Deadlock) {
            reached = pilot.now();
            break;
        }
        reached = reached.max(pilot.now() * 1000);
        spent += pilot.firings() + upkeep(net);
        if spent >= firings {
            break;
        }
    }
    // If the clock has not moved, the rates may be too high for it.
    let unmoved = net.fastest_race().map_or(1.0, |rate| (firings as f64 / rate).min(1.0));
    let ticks = match reached.ticks() {
        0 => (unmoved / Time::from_ticks(1).to_f64()).round().max(1.0) as i128,
        ticks => ticks,
    };
    let unit = 10i128.pow(ticks.ilog10().saturating_sub(2));
    Ok(Time::from_ticks((ticks + unit / 2) / unit * unit))
}
