//! The long run of a net of exponential races and immediate transitions, from its Markov chain.

mod endless;
mod graph;
mod long_run;
mod stationary;

use std::ops::ControlFlow;

use self::graph::MarkingGraph;
use self::long_run::{LongRun, SMALLEST_SHARE, Unsolved, long_run};
use super::markings::Hand;
use crate::net::{Net, PlaceId, TransitionId};
use crate::{Error, ErrorKind, Result};

/// What [`markov`] found. If the net can end up in several ways, each counts by its chance.
///
/// A method that takes an id panics if the id comes from another, larger net.
#[derive(Clone, Debug)]
pub struct Markov {
    throughputs: Vec<f64>,
    utilisations: Vec<f64>,
    mean_tokens: Vec<f64>,
    tangible_markings: usize,
    vanishing_markings: usize,
    closed_classes: usize,
    residual: f64,
    deadlock_chance: f64,
    mean_end_time: Option<f64>,
    /// The mean time until it enters a closed class.
    pub(crate) passage_time: f64,
    /// For each transition, whether any marking lets it fire.
    pub(crate) can_fire: Vec<bool>,
}

/// How far [`markov`] has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum MarkovProgress {
    /// It has found this many markings.
    Exploring(usize),
    /// It has this share of the digits that it wants, from 0 to 1.
    Solving(f64),
}

impl Markov {
    /// A transition's firings per unit of time.
    pub fn throughput(&self, transition: TransitionId) -> f64 {
        self.throughputs[transition.index()]
    }

    /// The share of a race's servers whose timers run. With no limit on servers it is the mean
    /// number of timers.
    pub fn utilisation(&self, transition: TransitionId) -> f64 {
        self.utilisations[transition.index()]
    }

    /// The mean number of tokens in a place.
    pub fn mean_tokens(&self, place: PlaceId) -> f64 {
        self.mean_tokens[place.index()]
    }

    /// The markings in which time passes.
    pub fn tangible_markings(&self) -> usize {
        self.tangible_markings
    }

    /// The markings that an immediate transition leaves at once.
    pub fn vanishing_markings(&self) -> usize {
        self.vanishing_markings
    }

    /// The sets of markings that the net can end up in and never leave. A dead marking is one.
    pub fn closed_classes(&self) -> usize {
        self.closed_classes
    }

    /// The part of all flow between markings that the solution leaves out of balance.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// The chance that the net stops.
    pub fn deadlock_chance(&self) -> f64 {
        self.deadlock_chance
    }

    /// The mean time until it stops, given that it does.
    pub fn mean_end_time(&self) -> Option<f64> {
        self.mean_end_time
    }

    fn new(net: &Net, graph: &MarkingGraph, found: &LongRun) -> Self {
        let (mut throughputs, mut mean_tokens) =
            (vec![0.0; net.transitions().len()], vec![0.0; net.places().len()]);
        let mut hand = Hand::new(net);
        for (marking, &share) in found.shares.iter().enumerate() {
            for edge in graph.successors.span(marking) {
                throughputs[graph.transitions[edge].index()] += share * graph.rates[edge];
            }
            if !graph.is_vanishing[marking] {
                hand.take(&graph.store, marking);
                hand.marked
                    .iter()
                    .for_each(|&(at, tokens)| mean_tokens[at as usize] += share * tokens as f64);
            }
        }
        let utilisations = net.transitions().map(|(id, transition)| {
            let servers = net.server_limit(id).unwrap_or(1) as f64;
            transition.race_rate().map_or(0.0, |rate| throughputs[id.index()] / rate / servers)
        });
        let mut can_fire = vec![false; net.transitions().len()];
        graph.transitions.iter().for_each(|id| can_fire[id.index()] = true);
        let vanishing_markings = graph.is_vanishing.iter().filter(|&&it| it).count();
        Self {
            utilisations: utilisations.collect(),
            throughputs,
            mean_tokens,
            tangible_markings: graph.store.len() - vanishing_markings,
            vanishing_markings,
            closed_classes: found.closed_classes,
            residual: found.residual,
            deadlock_chance: found.deadlock_chance,
            mean_end_time: found.mean_end_time,
            passage_time: found.passage_time,
            can_fire,
        }
    }
}

/// Solves a bounded net whose transitions are exponential races or take no time.
///
/// The chain may have up to `limit` markings. `progress` is called now and then, and if it stops
/// the work the answer is `None`. The answer is in floating point, to about six digits.
///
/// ```
/// use std::ops::ControlFlow;
/// use taktnet::net::{Distribution, Net, Place, Transition};
/// let race = |name, rate| {
///     Transition::new(name).with_delay(Distribution::ExponentialRate { rate }).with_race(true)
/// };
/// let mut net = Net::builder();
/// let (up, down) = (net.place(Place::new("up").with_tokens(1)), net.place(Place::new("down")));
/// let (fail, mend) = (net.transition(race("fail", 1.0)), net.transition(race("mend", 9.0)));
/// net.input(up, fail, 1).output(fail, down, 1).input(down, mend, 1).output(mend, up, 1);
/// let found = taktnet::analysis::markov(&net.build()?, 1000, |_| ControlFlow::Continue(()))?;
/// assert!((found.unwrap().mean_tokens(up) - 0.9).abs() < 1e-12);
/// # Ok::<(), taktnet::Error>(())
/// ```
///
/// # Errors
/// If the net has any other delay, can fire for ever in no time, is unbounded, is past `limit` or
/// [`MARKOV_EDGES`](crate::limits::MARKOV_EDGES), or has a long run that hangs on chances under 10⁻¹⁵⁰.
pub fn markov(
    net: &Net,
    limit: usize,
    mut progress: impl FnMut(MarkovProgress) -> ControlFlow<()>,
) -> Result<Option<Markov>> {
    let Some(graph) =
        MarkingGraph::explore(net, limit, &mut |seen| progress(MarkovProgress::Exploring(seen)))?
    else {
        return Ok(None);
    };
    match long_run(&graph, &mut |share| progress(MarkovProgress::Solving(share))) {
        Ok(found) => Ok(Some(Markov::new(net, &graph, &found))),
        Err(Unsolved::Stopped) => Ok(None),
        Err(Unsolved::Unsettled) => Err(Error::new("the Markov chain's equations did not settle")
            .with_help("simulate the net")
            .with_kind(ErrorKind::Limit)),
        Err(Unsolved::TooRare) => Err(Error::new(format!(
            "the long run hangs on chances under {SMALLEST_SHARE:e}, which are too small to compute with"
        ))
        .with_help("no run would ever see it; simulate the net for what it does until then")
        .with_kind(ErrorKind::Limit)),
        Err(Unsolved::Timeless(mut busy)) => {
            busy.sort_unstable();
            busy.dedup();
            let cause = format!(
                "the clock can stop for good, with {} firing in no time",
                net.name_transitions(&busy)
            );
            Err(Error::new(cause).with_help("make one of them an exponential race"))
        }
    }
}
