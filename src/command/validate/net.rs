//! A net's simulation beside its exact answer.

use std::ops::ControlFlow;

use serde_json::{Value, json};

use crate::analysis::{Markov, weighted_cycle_ratio};
use crate::command::analyze::{DEFAULT_MARKINGS, solve_chain};
use crate::command::json;
use crate::engine::{Estimate, Outcome, Report, Simulation};
use crate::net::{Delay, Net, TransitionId};
use crate::{Error, ErrorKind, Ratio, Result, Time, limits};

/// How many margins apart two figures may be. Ten runs pass that once in 100,000 figures.
const MARGINS: f64 = 4.0;
/// Runs and their firings, where each may end up in another way.
const MANY_RUNS: u64 = 400;
const SHORT_RUN: f64 = 25_000.0;

#[derive(Clone, Debug)]
pub(crate) enum NetCheck {
    /// A cycle time is `None` if the net is not live.
    Exact {
        simulated: Option<Ratio>,
        cycle_ratio: Option<Ratio>,
        /// Whether the engine came to an answer of its own.
        has_settled: bool,
    },
    Estimated {
        figures: Vec<Figure>,
        /// Those of the chain, unless the exact answer is a cycle ratio.
        tangible_markings: Option<usize>,
        runs: u64,
        /// Whether the runs are known to have been too short.
        is_in_doubt: bool,
    },
    Stopped,
}

#[derive(Clone, Debug)]
pub(crate) struct Figure {
    /// Its field in the JSON of `simulate`.
    pub(crate) field: &'static str,
    /// Its place or transition.
    pub(crate) of: Option<String>,
    pub(crate) simulated: Option<Estimate>,
    pub(crate) exact: f64,
}

impl NetCheck {
    pub(super) fn new(
        net: &Net,
        seed: u64,
        watch: &mut dyn FnMut(f64, &str) -> ControlFlow<()>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let play = |simulation: Simulation| simulation.seed(seed).run(net);
        let has_random_delay =
            net.transitions().any(|(_, it)| matches!(it.delay(), Delay::Random(_)));
        if net.is_weighted_marked_graph() && !has_random_delay {
            let (cycle_ratio, report) =
                (weighted_cycle_ratio(net)?.cycle_time(), play(Simulation::new())?);
            if let (Some(exact), true) = (cycle_ratio, net.is_random()) {
                let figure = Figure {
                    field: "cycle_time",
                    of: None,
                    simulated: report.mean_cycle_time(),
                    exact: exact.to_f64(),
                };
                return Ok(Self::estimated(vec![figure], None, &report, warnings));
            }
            let has_settled =
                !report.is_from_algebra && !matches!(report.outcome(), Outcome::Limit { .. });
            let simulated =
                report.cycle_time().or(cycle_ratio.filter(|_| net.transitions().len() == 0));
            return Ok(Self::Exact { simulated, cycle_ratio, has_settled });
        }
        let chain = solve_chain(net, DEFAULT_MARKINGS, watch).map_err(|error| match error.kind() {
            ErrorKind::Unsupported => {
                let cause = format!("there is no exact answer to compare with: it is not a marked graph with fixed delays, and {}", error.message());
                Error::new(cause).with_help(error.help().unwrap_or_default()).with_kind(error.kind())
            }
            _ => error,
        })?;
        let Some(chain) = chain.filter(|_| watch(1.0, "simulating").is_continue()) else {
            return Ok(Self::Stopped);
        };
        let report = play(simulation_for(net, &chain))?;
        let figures = figures(net, &chain, &report);
        Ok(Self::estimated(figures, Some(&chain), &report, warnings))
    }

    /// The run's warnings are passed on only where they may explain a difference.
    fn estimated(
        figures: Vec<Figure>,
        chain: Option<&Markov>,
        report: &Report,
        warnings: &mut Vec<String>,
    ) -> Self {
        if !figures.iter().all(Figure::agrees) {
            warnings.extend_from_slice(report.warnings());
        }
        let is_in_doubt = !report.warnings().is_empty()
            || matches!(report.outcome(), Outcome::Limit { .. })
            || chain.is_some_and(|chain| misses_some_of(chain, report));
        let tangible_markings = chain.map(Markov::tangible_markings);
        Self::Estimated { figures, tangible_markings, runs: report.replications(), is_in_doubt }
    }

    /// `None` if the simulation was too short to tell.
    pub(crate) fn agrees(&self) -> Option<bool> {
        match self {
            Self::Exact { simulated, cycle_ratio, has_settled } => {
                has_settled.then(|| simulated == cycle_ratio)
            }
            Self::Estimated { figures, .. } if figures.iter().all(Figure::agrees) => Some(true),
            Self::Estimated { is_in_doubt, .. } => (!is_in_doubt).then_some(false),
            Self::Stopped => None,
        }
    }

    pub(super) fn json(&self) -> Value {
        let own = match self {
            Self::Exact { simulated, cycle_ratio, has_settled } => json!({
                "simulated": simulated.filter(|_| *has_settled).map(json::ratio),
                "cycle_ratio": cycle_ratio.map(json::ratio),
            }),
            Self::Estimated { figures, tangible_markings, runs, .. } => json!({
                "tangible_markings": tangible_markings,
                "replications": runs,
                "figures": figures.iter().map(Figure::json).collect::<Value>(),
            }),
            Self::Stopped => Value::Null,
        };
        json::merged([json!({ "agree": self.agrees() }), own])
    }
}

impl Figure {
    pub(crate) fn agrees(&self) -> bool {
        // A place may be marked too seldom for any run to see it.
        let unseen = if self.field == "mean_tokens" { 1e-4 } else { 0.0 };
        self.simulated.is_some_and(|found| {
            let allowed = MARGINS * found.margin().unwrap_or(0.0) + 1e-6 * self.exact + unseen;
            (found.mean() - self.exact).abs() <= allowed
        })
    }

    fn json(&self) -> Value {
        json!({
            "figure": self.field,
            "of": self.of,
            "simulated": self.simulated.map(|it| it.mean()),
            "margin": self.simulated.and_then(|it| it.margin()),
            "exact": self.exact,
            "agree": self.agrees(),
        })
    }
}

/// Whether the runs never saw a transition that can fire, or measured before the start was over.
fn misses_some_of(chain: &Markov, report: &Report) -> bool {
    let is_unseen =
        |at| chain.can_fire[at] && report.throughput(TransitionId::new(at)).mean() == 0.0;
    (0..chain.can_fire.len()).any(is_unseen)
        || chain.mean_end_time().is_none() && 10.0 * chain.passage_time > report.warm_up().to_f64()
}

/// A net that can end up in several ways, or stop, needs many runs rather than long ones.
fn simulation_for(net: &Net, chain: &Markov) -> Simulation {
    let rate: f64 = net.transitions().map(|(id, _)| chain.throughput(id)).sum();
    let horizon = match chain.mean_end_time() {
        Some(end) if end > 0.0 => 100.0 * end,
        _ if chain.closed_classes() > 1 && rate > 0.0 => SHORT_RUN / rate,
        Some(_) => 1.0,
        None => return Simulation::new(),
    };
    let horizon = Time::from_ticks((horizon * 1e6) as i128)
        .clamp(Time::from_ticks(100), limits::TIME * 1_000_000);
    Simulation::new().replications(MANY_RUNS).until(horizon).max_firings(20 * SHORT_RUN as u64)
}

/// Of a net that can stop, whether, when and where it does. Of any other, its long run.
fn figures(net: &Net, chain: &Markov, report: &Report) -> Vec<Figure> {
    let figure = |field, of: Option<&str>, simulated, exact| Figure {
        field,
        of: of.map(Into::into),
        simulated,
        exact,
    };
    if let Some(end) = chain.mean_end_time() {
        // With nothing left to chance there is one run, and it stops at once.
        let certain = |value| (!net.is_random()).then(|| Estimate::of(value));
        let stopped = f64::from(matches!(report.outcome(), Outcome::Deadlock { .. }));
        let share = report.deadlock_share().or(certain(stopped));
        let end_time = report.mean_end_time().or(certain(report.end_time().to_f64()));
        let mut figures = vec![figure("deadlock_share", None, share, chain.deadlock_chance())];
        // A stop or two give no interval to judge by.
        if share.is_none_or(|share| share.mean() * MANY_RUNS as f64 > 5.0) {
            figures.push(figure("mean_end_time", None, end_time, end));
        }
        let end_tokens = net.places().filter_map(|(id, it)| {
            Some(figure(
                "end_tokens",
                Some(it.name()),
                Some(report.end_tokens(id)?),
                chain.mean_tokens(id),
            ))
        });
        figures.extend(end_tokens.filter(|_| chain.deadlock_chance() == 1.0));
        return figures;
    }
    let rates = net.transitions().map(|(id, it)| {
        figure("throughput", Some(it.name()), Some(report.throughput(id)), chain.throughput(id))
    });
    let tokens = net.places().map(|(id, it)| {
        figure("mean_tokens", Some(it.name()), Some(report.mean_tokens(id)), chain.mean_tokens(id))
    });
    rates.chain(tokens).collect()
}
