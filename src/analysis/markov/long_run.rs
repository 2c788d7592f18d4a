//! Where a chain ends up, and how it spends its time there.
//!
//! Sooner or later the chain enters a closed class, and never leaves it. Its long run is that of
//! each class, weighted by the chance of entering it. Those chances are a steady state too: that of
//! the other markings, in a chain that starts again whenever it would enter a closed class.

use std::ops::ControlFlow;

use super::graph::MarkingGraph;
use super::stationary::{MarkovChain, stationary};
use crate::analysis::strong::Classes;
use crate::net::TransitionId;

/// A share below this counts as 0: the solver holds all shares well above what a float can.
pub(super) const SMALLEST_SHARE: f64 = 1e-150;
/// The weight of a start that is only there to keep a chain connected.
const SLIGHT: f64 = 1e-100;

pub(super) struct LongRun {
    /// The share of the time in each marking. A vanishing one has a share that does not count as
    /// time, but gives the flows out of it.
    pub(super) shares: Vec<f64>,
    pub(super) closed_classes: usize,
    pub(super) residual: f64,
    pub(super) deadlock_chance: f64,
    pub(super) mean_end_time: Option<f64>,
    /// The mean time until it enters a closed class.
    pub(super) passage_time: f64,
}

pub(super) enum Unsolved {
    Stopped,
    Unsettled,
    /// The answer hangs on shares that count as 0.
    TooRare,
    /// These transitions can fire for ever in no time.
    Timeless(Vec<TransitionId>),
}

struct Solver<'a> {
    graph: &'a MarkingGraph,
    /// The number of each marking within its closed class, or else among those in none.
    numbers: Vec<u32>,
    /// For each marking, its closed class.
    classes: Vec<Option<u32>>,
    passing: Vec<u32>,
    residual: f64,
    progress: &'a mut dyn FnMut(f64) -> ControlFlow<()>,
}

/// What happens before the chain enters a closed class.
struct Passage {
    /// The chance of each class.
    chances: Vec<f64>,
    /// The mean time in each passing marking.
    times: Vec<f64>,
}

pub(super) fn long_run(
    graph: &MarkingGraph,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<LongRun, Unsolved> {
    let markings = graph.store.len();
    let closed = Classes::new(markings, &graph.successors).closed;
    if let Some(trap) =
        closed.iter().find(|it| it.iter().all(|&at| graph.is_vanishing[at as usize]))
    {
        let edges = trap.iter().flat_map(|&marking| graph.successors.span(marking as usize));
        return Err(Unsolved::Timeless(edges.map(|edge| graph.transitions[edge]).collect()));
    }
    let mut solver = Solver::new(graph, &closed, progress);
    // The initial marking is the first, and if any marking is passing then it is.
    let passage = solver.passage(closed.len(), &[(0, 1.0)])?;
    let mut shares = vec![0.0; markings];
    for (members, chance) in closed.iter().zip(&passage.chances) {
        let within = solver.within(members)?;
        let counts = |&(&marking, _): &(&u32, &f64)| !graph.is_vanishing[marking as usize];
        let time: f64 = members.iter().zip(&within).filter(counts).map(|(_, share)| share).sum();
        if time == 0.0 {
            return Err(Unsolved::TooRare);
        }
        members
            .iter()
            .zip(within)
            .for_each(|(&at, share)| shares[at as usize] = share / time * chance);
    }

    let is_dead: Vec<bool> = closed.iter().map(|it| graph.edges(it[0]).next().is_none()).collect();
    let stops = |it: &Passage| {
        it.chances
            .iter()
            .zip(&is_dead)
            .fold(0.0, |sum, (chance, &is_dead)| if is_dead { sum + chance } else { sum })
    };
    let (deadlock_chance, time) =
        (stops(&passage), passage.times.iter().fold(0.0, |sum, time| sum + time));
    let mean_end_time = if deadlock_chance == 0.0 {
        None
    } else if !is_dead.contains(&false) || time == 0.0 {
        Some(time)
    } else {
        // A moment counts towards an end time if the chain stops from there on. So start again at a
        // moment taken at random. A few starts stay at the first marking, which leads to all.
        let moments = (0..).zip(&passage.times).map(|(marking, spent)| (marking, spent / time));
        let starts: Vec<_> =
            moments.filter(|&(_, share)| share > 0.0).chain([(0, SLIGHT)]).collect();
        let from_a_moment = stops(&solver.passage(closed.len(), &starts)?);
        Some(time * from_a_moment / deadlock_chance)
    };
    let deadlock_chance = if is_dead.contains(&false) { deadlock_chance } else { 1.0 };
    Ok(LongRun {
        shares,
        closed_classes: closed.len(),
        residual: solver.residual,
        deadlock_chance,
        mean_end_time,
        passage_time: time,
    })
}

impl<'a> Solver<'a> {
    fn new(
        graph: &'a MarkingGraph,
        closed: &[Vec<u32>],
        progress: &'a mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Self {
        let (mut numbers, mut classes) =
            (vec![0; graph.store.len()], vec![None; graph.store.len()]);
        for (class, members) in (0..).zip(closed) {
            members.iter().for_each(|&marking| classes[marking as usize] = Some(class));
        }
        let passing: Vec<u32> =
            (0..classes.len() as u32).filter(|&at| classes[at as usize].is_none()).collect();
        for members in closed.iter().chain([&passing]) {
            (0..).zip(members).for_each(|(number, &marking)| numbers[marking as usize] = number);
        }
        Self { graph, numbers, classes, passing, residual: 0.0, progress }
    }

    fn solve(&mut self, chain: &MarkovChain, watched: Option<usize>) -> Result<Vec<f64>, Unsolved> {
        let found =
            stationary(chain, watched, self.progress).continue_value().ok_or(Unsolved::Stopped)?;
        let shares = found
            .filter(|it| it.iter().all(|share| share.is_finite()))
            .ok_or(Unsolved::Unsettled)?;
        self.residual = self.residual.max(chain.residual(&shares));
        Ok(shares
            .into_iter()
            .map(|share| if share < SMALLEST_SHARE { 0.0 } else { share })
            .collect())
    }

    /// The steady state of one closed class.
    fn within(&mut self, members: &[u32]) -> Result<Vec<f64>, Unsolved> {
        let (graph, numbers) = (self.graph, &self.numbers);
        let edges = (0..).zip(members).flat_map(|(from, &marking)| {
            graph.edges(marking).map(move |(to, rate)| (from, numbers[to as usize], rate))
        });
        self.solve(&MarkovChain::new(members.len(), edges), None)
    }

    /// The passage from these passing markings, by their numbers, each with its weight.
    fn passage(&mut self, closed: usize, starts: &[(u32, f64)]) -> Result<Passage, Unsolved> {
        if self.passing.is_empty() {
            return Ok(Passage { chances: vec![1.0], times: Vec::new() });
        }
        let (graph, again) = (self.graph, self.passing.len() as u32);
        let state =
            |to: u32| self.classes[to as usize].map_or(self.numbers[to as usize], |_| again);
        let edges = (0..).zip(&self.passing).flat_map(|(from, &marking)| {
            graph.edges(marking).map(move |(to, rate)| (from, state(to), rate))
        });
        // Any rate will do for starting again. One of the net's own keeps the shares comparable.
        let restarts = starts.iter().map(|&(to, weight)| (again, to, weight * graph.rates[0]));
        let shares = self.solve(
            &MarkovChain::new(self.passing.len() + 1, edges.chain(restarts)),
            Some(again as usize),
        )?;

        let mut flows = vec![0.0; closed];
        for (&marking, share) in self.passing.iter().zip(&shares) {
            for (to, rate) in graph.edges(marking) {
                self.classes[to as usize]
                    .iter()
                    .for_each(|&class| flows[class as usize] += share * rate);
            }
        }
        let passages: f64 = flows.iter().sum();
        if passages == 0.0 {
            return Err(Unsolved::TooRare);
        }
        let time = |(&marking, share): (&u32, &f64)| {
            if graph.is_vanishing[marking as usize] { 0.0 } else { share / passages }
        };
        Ok(Passage {
            chances: flows.iter().map(|flow| flow / passages).collect(),
            times: self.passing.iter().zip(&shares).map(time).collect(),
        })
    }
}
