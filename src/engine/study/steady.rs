//! Finding the steady state: Brent's cycle detection on the whole timed state.

use super::tally::{FiringTally, TallyReading};
use super::{Estimate, Outcome, Report, Simulation};
use crate::analysis::{CycleRatio, repetitions, weighted_cycle_ratio};
use crate::engine::play::{Recurrence, stalled};
use crate::engine::{Simulator, Stop};
use crate::net::Net;
use crate::{Ratio, Result, Time, limits};

const DEFAULT_FIRINGS: u64 = 100_000_000;
/// A marked graph has an exact answer to fall back on, so it gives up sooner.
const MARKED_GRAPH_FIRINGS: u64 = 20_000_000;

pub(super) fn run(net: &Net, settings: &Simulation) -> Result<Report> {
    let repetitions = repetitions(net).ok();
    let is_marked_graph = net.is_weighted_marked_graph();
    let transitions = net.transitions().len() as u64;
    let cycle = transitions * net.longest_list() as u64;
    let default = if net.is_marked_graph() { MARKED_GRAPH_FIRINGS } else { DEFAULT_FIRINGS };
    let most = settings.max_firings.unwrap_or(default.max(8 * cycle).min(limits::FIRINGS));

    let fresh = Simulator::new(net).halted_by(&settings.halt);
    let mut simulator = fresh.clone();
    let mut tally = FiringTally::new(net);
    let mut stop = simulator.run_while(None, most, |firing| tally.record(firing), |_| false)?;
    // A short first window passes most run-ins. After it, none is shorter than the delay lists.
    let mut window = 64 * transitions;
    while stop.is_none() {
        let (mut mark, then) = (simulator.mark(), tally.read(&simulator, simulator.now()));
        let window_end = simulator.firings() + window;
        let mut recurrence = None;
        let go_on = |later: &Simulator| {
            if later.now() == then.time() {
                return true;
            }
            recurrence = mark.recurs_in(later);
            recurrence.is_none() && later.firings() < window_end
        };
        stop = simulator.run_while(None, most, |firing| tally.record(firing), go_on)?;
        window = (2 * window).max(cycle + 2 * transitions);

        let Some(recurrence) = recurrence else { continue };
        let now = tally.read(&simulator, simulator.now());
        let period = now.time() - then.time();
        let (outcome, last) = match recurrence {
            Recurrence::Growing(growing) => (Outcome::Unbounded { growing }, simulator),
            Recurrence::Exact => {
                let first = first_repeat(fresh, period)?;
                (
                    Outcome::Steady { run_in: Some(first.now() - period), period: Some(period) },
                    first,
                )
            }
        };
        let cycle_time = repetitions.and_then(|each| {
            let paces = each.into_iter().zip(now.firings_since(&then)).map(|(each, fired)| {
                let ticks = period.ticks().checked_mul(each.into()).filter(|_| fired > 0)?;
                Some(Ratio::new(Time::from_ticks(ticks), fired.into()))
            });
            paces.reduce(|slowest, pace| Some(slowest?.max(pace?)))?
        });
        return Ok(Report {
            cycle_time,
            ..Report::new(outcome, net, &last, now.averages_since(&then, net))
        });
    }

    let stop = stop.expect("the loop ends only on a stop");
    let whole_run =
        tally.read(&simulator, simulator.now()).averages_since(&TallyReading::at_start(net), net);
    let report = Report::new(Outcome::of_stop(stop, net, &simulator), net, &simulator, whole_run);
    drop((simulator, fresh));
    match (is_marked_graph && stop != Stop::Deadlock).then(|| weighted_cycle_ratio(net)) {
        Some(Ok(analysis)) => answer_by_algebra(net, &analysis, report),
        // A net too large to unroll keeps the honest outcome: it met the limit.
        Some(Err(_)) | None => Ok(report),
    }
}

/// The run at the first instant whose state is the one of a `period` earlier.
fn first_repeat(mut behind: Simulator, period: Time) -> Result<Simulator> {
    let mut ahead = behind.clone();
    let mut failure = None;
    behind.run_while(
        None,
        u64::MAX,
        |_| {},
        |behind| {
            let then = behind.now() + period;
            failure =
                ahead.run_while(Some(then + Time::from_ticks(1)), u64::MAX, |_| {}, |_| true).err();
            failure.is_none() && !(ahead.now() == then && ahead.is_level_with(behind))
        },
    )?;
    failure.map_or(Ok(ahead), Err)
}

/// Completes the report of a marked graph that met a limit. Token counts stay as they were played.
fn answer_by_algebra(net: &Net, analysis: &CycleRatio, mut report: Report) -> Result<Report> {
    let ids = net.transitions().map(|(id, _)| id);
    let instant: Vec<_> =
        ids.clone().filter(|&id| analysis.pace(id) == Some(Time::ZERO.into())).collect();
    if !instant.is_empty() {
        return Err(stalled(net, None, instant));
    }
    if ids.clone().all(|id| analysis.pace(id).is_none()) {
        return Ok(report);
    }
    for (id, transition) in net.transitions() {
        let rate =
            analysis.pace(id).map_or(0.0, |pace| analysis.firings_of(id) as f64 / pace.to_f64());
        let delays = transition.delay().times();
        let mean_delay = delays.iter().copied().sum::<Time>().to_f64() / delays.len() as f64;
        let servers = net.server_limit(id).unwrap_or(1) as f64;
        report.averages.throughput[id.index()] = Estimate::of(rate);
        report.averages.utilisation[id.index()] = Estimate::of(rate * mean_delay / servers);
    }
    // No consumer is faster than its producer, so a place between different paces grows.
    let grows = |&place: &_| {
        let pace = |(id, _)| analysis.pace(id);
        !net.producers(place).map(pace).eq(net.consumers(place).map(pace))
    };
    let growing: Vec<_> = net.places().map(|(id, _)| id).filter(grows).collect();
    report.outcome = if growing.is_empty() {
        Outcome::Steady { run_in: None, period: None }
    } else {
        Outcome::Unbounded { growing }
    };
    (report.cycle_time, report.is_from_algebra) = (analysis.cycle_time(), true);
    Ok(report)
}
