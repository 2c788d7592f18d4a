//! Adds random replications up into one report, and says what in it cannot be trusted.

use super::estimate::Samples;
use super::replication::{Replication, RunPlan};
use super::tally::Averages;
use super::trend::Trend;
use super::{Estimate, Outcome, Report};
use crate::analysis::surely_bounded;
use crate::net::{Net, PlaceId};

/// Fewer firings than this, in all runs together, do not measure a throughput.
const FEWEST_FIRINGS: u64 = 30;
/// With fewer whole cycles than this in a run, the start may still show in the cycle time.
const FEWEST_CYCLES: u64 = 5;
/// A time shorter than this is only a thousand of the clock's ticks.
const SHORTEST_SPAN: f64 = 1e-3;

pub(super) struct Summary {
    /// That of the first run, with the peaks of all.
    report: Report,
    runs: u64,
    firings_played: u64,
    /// Each figure over the runs' windows.
    windows: Vec<Samples>,
    time_measured: f64,
    firings_measured: Vec<u64>,
    trends: Vec<Trend>,
    /// `None` once a run has had no whole cycle.
    cycle_times: Option<Samples>,
    cycles: u64,
    /// Of the runs that stopped: when they did, with what marking, and each figure up to then.
    end_times: Vec<f64>,
    end_tokens: Vec<Samples>,
    lifetimes: Vec<Samples>,
}

impl Summary {
    pub(super) fn new(first: &Replication) -> Self {
        let figures = vec![Samples::default(); first.window.averages.figures().count()];
        Self {
            report: first.report.clone(),
            runs: 0,
            firings_played: 0,
            windows: figures.clone(),
            time_measured: 0.0,
            firings_measured: vec![0; first.window.firings.len()],
            trends: vec![Trend::default(); first.window.counts.len()],
            cycle_times: Some(Samples::default()),
            cycles: 0,
            end_times: Vec::new(),
            end_tokens: vec![Samples::default(); first.report.peaks.len()],
            lifetimes: figures,
        }
    }

    pub(super) fn add(&mut self, Replication { report, window }: &Replication) {
        let add = |totals: &mut [Samples], averages: &Averages, span: f64| {
            totals
                .iter_mut()
                .zip(averages.figures())
                .for_each(|(all, it)| all.add(it.mean(), span));
        };
        self.runs += 1;
        self.firings_played += report.firings;
        add(&mut self.windows, &window.averages, window.span.to_f64());
        self.time_measured += window.span.to_f64();
        self.firings_measured.iter_mut().zip(&window.firings).for_each(|(all, more)| *all += more);
        self.trends.iter_mut().zip(&window.counts).for_each(|(trend, counts)| trend.add(counts));
        self.report.peaks.iter_mut().zip(&report.peaks).for_each(|(all, &it)| *all = it.max(*all));
        match (&mut self.cycle_times, window.cycles) {
            (Some(samples), Some((cycles, time))) => {
                samples.add(time.to_f64() / cycles as f64, cycles as f64);
                self.cycles += cycles;
            }
            _ => self.cycle_times = None,
        }
        if matches!(report.outcome, Outcome::Deadlock { .. }) {
            self.end_times.push(report.end_time.to_f64());
            let end_tokens = self.end_tokens.iter_mut().zip(&report.end_tokens);
            end_tokens.for_each(|(all, tokens)| all.add(tokens.mean(), 1.0));
            add(&mut self.lifetimes, &report.averages, report.end_time.to_f64());
        }
    }

    /// The mean firings of a run, if any run has stopped.
    pub(super) fn length_if_any_stopped(&self) -> Option<u64> {
        (!self.end_times.is_empty()).then(|| self.firings_played / self.runs)
    }

    pub(super) fn finish(mut self, plan: &RunPlan) -> Report {
        let stopped = self.end_times.len() as u64;
        let report = &mut self.report;
        report.replications = self.runs;
        report.deadlock_share = (self.runs > 1).then(|| Estimate::of_share(stopped, self.runs));
        report.mean_end_time =
            (self.runs > 1 && stopped > 0).then(|| Estimate::of_durations(&self.end_times));
        let totals = if stopped == self.runs { &self.lifetimes } else { &self.windows };
        report.averages.figures_mut().zip(totals).for_each(|(it, all)| *it = all.estimate());
        if stopped == self.runs {
            report.end_tokens = self.end_tokens.iter().map(Samples::estimate_of_counts).collect();
        } else {
            report.end_tokens.clear();
            (report.outcome, report.end_time, report.warm_up) =
                (Outcome::Horizon, plan.until, plan.warm_up);
            self.judge_cycles(plan);
            self.judge_places(plan.net);
            self.judge_transitions(plan.net);
        }
        self.judge_clock(plan);
        self.report
    }

    /// Exponential races fire between the clock's ticks, but times and tokens are read at them.
    fn judge_clock(&mut self, plan: &RunPlan) {
        let span = self.report.mean_end_time.map_or(self.report.end_time.to_f64(), |it| it.mean());
        if span < SHORTEST_SPAN && plan.net.fastest_race() > Some(1.0 / SHORTEST_SPAN) {
            self.report.warnings.push(format!(
                "runs last under {SHORTEST_SPAN} and the clock counts in millionths, so times and \
                 mean tokens are coarse; give the rates in a smaller unit of time"
            ));
        }
    }

    fn judge_cycles(&mut self, plan: &RunPlan) {
        let each = self.cycles / self.runs;
        let warning = match self.cycle_times {
            _ if plan.cycle.is_none() => return,
            None => {
                "a run holds no whole cycle after its warm-up, so there is no cycle time".into()
            }
            Some(samples) => {
                self.report.mean_cycle_time = Some(samples.estimate());
                if each >= FEWEST_CYCLES {
                    return;
                }
                let plural = if each == 1 { "" } else { "s" };
                format!(
                    "a run measures only {each} whole cycle{plural}, too few to trust its interval"
                )
            }
        };
        self.report.warnings.push(warning + "; simulate for longer, with `until`");
    }

    fn judge_places(&mut self, net: &Net) {
        let those = |holds: &dyn Fn(&Trend) -> bool| -> Vec<PlaceId> {
            let places = net.places().zip(&self.trends);
            places.filter(|(_, trend)| holds(trend)).map(|((id, _), _)| id).collect()
        };
        let (mut growing, mut drifting) =
            (those(&Trend::grows), those(&|it| it.grows() || it.drifts()));
        if !growing.is_empty() {
            let is_bounded = surely_bounded(net);
            growing.retain(|place| !is_bounded[place.index()]);
        }
        drifting.retain(|place| growing.binary_search(place).is_err());
        for place in &growing {
            let tokens = &mut self.report.averages.tokens[place.index()];
            *tokens = Estimate::of(tokens.mean());
        }
        if !drifting.is_empty() {
            self.report.warnings.push(format!(
                "the tokens in {} have not settled by the end of a run, so their means are not \
                 those of the long run, if there is one; simulate for longer, with `until`",
                net.name_places(&drifting)
            ));
        }
        self.report.growing = growing;
    }

    fn judge_transitions(&mut self, net: &Net) {
        // Over whole cycles, a few firings are an exact count.
        if self.report.mean_cycle_time.is_some() {
            return;
        }
        for ((id, _), &count) in net.transitions().zip(&self.firings_measured) {
            if count < FEWEST_FIRINGS {
                let rate = &mut self.report.averages.throughput[id.index()];
                *rate = rate.of_few_events(count, self.time_measured);
                self.report.seldom.push(id);
            }
        }
    }
}
