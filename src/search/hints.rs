//! A quick look beyond what a search covered: at more part sets, and at other policies.

use super::settings::Search;
use super::solution::Solution;
use crate::cell::Policy;
use crate::{Ratio, Result};

/// The budget of each look: a few milliseconds.
const WORK: u64 = 5_000_000;
/// More sets gain little where a cycle has more parts than this, and a short look finds less.
const MOST_PARTS: usize = 24;
const MOST_MULTIPLES: usize = 4;
/// In a longer program, the first step of a search already takes more than a look may.
const MOST_ACTIONS: usize = 240;
/// Parts times machines, above which scoring each policy once is no longer quick.
const MOST_OPERATIONS: usize = 3_000;

/// An option that is known to give a better time for a part.
#[derive(Clone, Debug)]
pub(crate) struct Hint {
    pub(crate) option: &'static str,
    pub(crate) value: String,
    pub(crate) time_per_part: Ratio,
}

impl Search {
    /// What else would beat `solution`, which this search found. Each hint is backed by a schedule
    /// that is faster than its lower bound, so no longer search would do as well.
    pub(crate) fn hints(&self, solution: &Solution) -> Result<Vec<Hint>> {
        let (cell, parts) = (solution.cell(), solution.order().size());
        if solution.was_stopped() || parts * cell.machines().len() > MOST_OPERATIONS {
            return Ok(Vec::new());
        }
        let quick = Self { work: Some(WORK), ..self.continuing(solution).threads(1).quick_bound() };
        let hint = |option, value: String, look: &Solution| {
            let time_per_part = look.time_per_part();
            (time_per_part < solution.bound_per_part()).then_some(Hint {
                option,
                value,
                time_per_part,
            })
        };

        let mut with_sets = Vec::new();
        let was_chosen = solution.has_chosen_sets();
        let most = solution.program().map_or(usize::MAX, |program| MOST_ACTIONS / program.size());
        for times in (2..=MOST_MULTIPLES.min(MOST_PARTS / parts).min(most)).filter(|_| !was_chosen)
        {
            let look = quick.clone().sets(times * solution.sets()).run(cell)?;
            with_sets.extend(hint("sets", look.sets().to_string(), &look));
        }
        let mut hints: Vec<_> =
            with_sets.into_iter().min_by_key(|it| it.time_per_part).into_iter().collect();
        if !self.choose_policy && !matches!(cell.policy(), Policy::Free | Policy::Swap) {
            let look = quick.choose_policy().run(cell)?;
            hints.extend(hint("policy", look.policy().to_string(), &look));
        }
        Ok(hints)
    }
}
