//! The search that improves a list: annealing, or rebuilding, which alone can keep limits.

use rand::rngs::Xoshiro256PlusPlus;

use super::anneal::{Annealer, Cooling};
use super::piece::Piece;
use super::problem::Problem;
use super::rebuild::Rebuilder;
use super::timer::Period;

pub(super) enum Improver<'a> {
    Anneal(Box<Annealer<'a>>),
    Rebuild(Box<Rebuilder<'a>>),
}

impl<'a> Improver<'a> {
    /// The `number`-th of those that work on one piece. Where routes differ, each kind finds what
    /// the other misses, so every second one rebuilds.
    pub(super) fn new(
        problem: &Problem<'a>,
        start: Piece,
        cooling: Cooling,
        number: usize,
        random: Xoshiro256PlusPlus,
    ) -> Self {
        let floor = if start.border.is_none() { problem.floor } else { Period::ZERO };
        if problem.shop.cell.has_limits() || problem.shop.routes_differ && number % 2 == 1 {
            Self::Rebuild(Rebuilder::new(problem.shop, problem.needs, start, floor, random).into())
        } else {
            Self::Anneal(Annealer::new(problem.shop, start, floor, cooling, random).into())
        }
    }

    /// Does about this much more work, and gives the lists that it timed.
    pub(super) fn run(&mut self, work: u64) -> u64 {
        match self {
            Self::Anneal(search) => {
                let before = search.evaluations;
                search.run(search.work() + work);
                search.evaluations - before
            }
            Self::Rebuild(search) => {
                let before = search.evaluations();
                search.run(search.work() + work);
                search.evaluations() - before
            }
        }
    }

    pub(super) fn best(&self) -> &Piece {
        match self {
            Self::Anneal(search) => &search.best,
            Self::Rebuild(search) => &search.best,
        }
    }

    /// Tells it of the best list of all.
    pub(super) fn adopt(&mut self, best: &Piece) {
        match self {
            _ if self.best().period <= best.period => {}
            Self::Anneal(search) => search.adopt(best),
            Self::Rebuild(search) => search.adopt(best),
        }
    }
}
