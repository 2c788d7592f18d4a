//! The settings of a search, and its entry points.

use std::fmt;
use std::ops::ControlFlow;
use std::str::FromStr;
use std::time::Duration;

use super::monitor::Monitor;
use super::problem::Problem;
use super::{Progress, Solution, Swarm, plan, policies};
use crate::cell::{Cell, Compiled, Order};
use crate::{Error, Result, limits};

/// How to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Annealing, bounds and exact search in turn, until the bound is met or the budget is spent.
    #[default]
    Auto,
    /// The paper's particle swarm. See [`Swarm`].
    Pso,
    /// Simulated annealing, with the bounds but no exact search.
    Anneal,
    /// Branch and bound, with ten times the default budget. See [`limits::EXACT_PARTS`].
    Exact,
}

const METHODS: [(Method, &str); 4] = [
    (Method::Auto, "auto"),
    (Method::Pso, "pso"),
    (Method::Anneal, "anneal"),
    (Method::Exact, "exact"),
];

/// A search for a cell's best order.
///
/// Without a time limit, the same cell and seed give the same result on any number of threads.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Search {
    pub(super) method: Method,
    pub(super) seed: u64,
    pub(super) threads: Option<usize>,
    pub(super) time_limit: Option<Duration>,
    pub(super) iterations: Option<u64>,
    pub(super) swarm: Swarm,
    pub(super) quick_bound: bool,
    start: Option<Order>,
    choose_policy: bool,
}

impl Search {
    /// A search with every setting at its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Seeds the search. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets the number of threads. The default is one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Searches for this long, in place of the default budget. The swarm still ends after its
    /// iterations, and the other methods when they have a proof.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Sets the swarm's iterations. For the other methods it sets the budget, as the work of about
    /// this many annealing moves.
    pub fn iterations(mut self, iterations: u64) -> Self {
        self.iterations = Some(iterations);
        self
    }

    /// Sets the parameters of [`Method::Pso`].
    pub fn swarm(mut self, swarm: Swarm) -> Self {
        self.swarm = swarm;
        self
    }

    /// Uses only the bound from the busiest machines and the robot, which takes no time.
    pub fn quick_bound(mut self) -> Self {
        self.quick_bound = true;
        self
    }

    /// Starts from this order, and returns none worse. The default is [`Cell::given_order`].
    /// The result has as many part sets as the start.
    pub fn start(mut self, order: Order) -> Self {
        self.start = Some(order);
        self
    }

    /// Also chooses the robot's policy, among all single-gripper one-unit policies.
    pub fn choose_policy(mut self) -> Self {
        self.choose_policy = true;
        self
    }

    /// Runs it.
    ///
    /// # Errors
    /// If a setting is out of range, or the start is not an order for this cell.
    pub fn run(&self, cell: &Cell) -> Result<Solution> {
        self.run_with(cell, |_| ControlFlow::Continue(()))
    }

    /// Runs it, and calls `watch` on this thread many times a second. If that breaks, the search
    /// returns the best that it has.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with(
        &self,
        cell: &Cell,
        mut watch: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Solution> {
        let start = self.start.clone().unwrap_or_else(|| cell.given_order());
        cell.check_order(&start)?;
        limits::check("threads", self.threads.unwrap_or(1), limits::THREADS)?;
        if self.method == Method::Pso {
            self.swarm.check(start.size())?;
        }
        let mut budget = plan::budget(self, &start, cell.machines().len());
        let mut monitor = Monitor::new(self, budget, &mut watch)?;
        let (sequence, policy, policies) = if self.choose_policy {
            policies::choose(cell, &start, &mut budget, &mut monitor)?
        } else {
            let mut problem = Problem::new(Compiled::new(cell), &start.sequence);
            plan::solve(&mut problem, &mut budget, &mut monitor);
            (problem.best_parts(), cell.policy().clone(), Vec::new())
        };
        Ok(monitor.finish(cell.order_of(sequence), policy, policies))
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = METHODS.into_iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        found.map(|(method, _)| method).ok_or_else(|| {
            Error::new(format!("{text:?} is not a method: use auto, pso, anneal or exact"))
                .suggest(text, METHODS.map(|(_, name)| name))
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(METHODS.iter().find(|(method, _)| method == self).map_or("", |(_, name)| name))
    }
}
