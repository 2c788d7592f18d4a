//! The settings of a search.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use super::swarm_settings::Swarm;
use crate::cell::{Order, Program};
use crate::{Error, Ratio, Result};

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
    /// Branch and bound, with ten times the default budget. See [`EXACT_PARTS`](crate::limits::EXACT_PARTS).
    Exact,
}

const METHODS: [(Method, &str); 4] = [
    (Method::Auto, "auto"),
    (Method::Pso, "pso"),
    (Method::Anneal, "anneal"),
    (Method::Exact, "exact"),
];

/// A search for a cell's best order, or under [`Policy::Free`](crate::cell::Policy::Free) for its
/// best program.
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
    /// `None` leaves it to the method.
    pub(super) quick_bound: Option<bool>,
    pub(super) start: Option<Order>,
    pub(super) start_program: Option<Program>,
    pub(super) choose_policy: bool,
    pub(super) sets: Option<Sets>,
    /// For a search that serves another: its budget, and the time for a part that it must beat.
    pub(super) work: Option<u64>,
    pub(super) rival: Option<Ratio>,
}

/// How many part sets a cycle makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sets {
    Exactly(usize),
    Best,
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
        self.quick_bound = Some(true);
        self
    }

    /// Spends a second or so on a tighter bound. That is the default, but for a swarm with no time limit.
    pub fn tight_bound(mut self) -> Self {
        self.quick_bound = Some(false);
        self
    }

    pub(crate) fn has_quick_bound(&self) -> bool {
        self.quick_bound.unwrap_or(self.method == Method::Pso && self.time_limit.is_none())
    }

    /// Starts from this order, and returns none worse. The default is
    /// [`Cell::given_order`](crate::cell::Cell::given_order). The result has as many part sets as
    /// the start, unless [`sets`](Self::sets) asks for a multiple of them.
    pub fn start(mut self, order: Order) -> Self {
        (self.start, self.start_program) = (Some(order), None);
        self
    }

    /// The same for a program. The search is then over programs, whatever the cell's policy is.
    pub fn start_program(mut self, program: Program) -> Self {
        (self.start, self.start_program) = (Some(program.order().clone()), Some(program));
        self
    }

    /// Makes the cycle hold this many part sets. The default is 1, or for a cell with parallel
    /// machines [`choose_sets`](Self::choose_sets).
    pub fn sets(mut self, sets: usize) -> Self {
        self.sets = Some(Sets::Exactly(sets));
        self
    }

    /// Tries cycles of a few part sets, and keeps the one with the least time for a part.
    pub fn choose_sets(mut self) -> Self {
        self.sets = Some(Sets::Best);
        self
    }

    /// Also chooses the robot's policy, among all single-gripper one-unit policies.
    pub fn choose_policy(mut self) -> Self {
        self.choose_policy = true;
        self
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
