//! Trying the changes that could raise a cell's output, each with a search of its own.

mod change;
mod crew;

use std::ops::ControlFlow;

use ordered_float::OrderedFloat;

use self::change::Change;
pub(crate) use self::change::Variant;
use self::crew::{Crew, Effort};
use super::programs;
use super::settings::Search;
use super::solution::{Solution, Status};
use crate::cell::Cell;
use crate::{Ratio, Result};

/// The cell as it is, a short search of every change, and a longer one of the best few.
const TODAY: Effort = Effort { work: 800_000_000, most_each: 800_000_000, share: 0.15 };
const SCREENING: Effort = Effort { work: 2_400_000_000, most_each: 250_000_000, share: 0.5 };
const REFINING: Effort = Effort { work: 2_400_000_000, most_each: 900_000_000, share: 1.0 };
const REFINED: usize = 4;
/// With a takt to meet, refining leaves time for sets of changes, a size at a time.
const REFINING_BEFORE_TAKT: Effort = Effort { share: 0.4, ..REFINING };
const COMBINING: Effort = Effort { work: 800_000_000, most_each: 150_000_000, share: 0.4 };
const MOST_CHANGES: usize = 8;
/// Of each size, so many sets are searched, and so many are added to.
const COMBINED: usize = 8;
const EXTENDED: usize = 3;

/// A changed cell and the best that was found for it.
#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub(crate) variant: Variant,
    pub(crate) solution: Solution,
}

#[derive(Clone, Debug)]
pub(crate) struct Advice {
    pub(crate) today: Solution,
    /// Each single change that gains, the best first.
    pub(crate) gains: Vec<Trial>,
    /// Those that a bound shows to gain nothing, and those for which no gain was found.
    pub(crate) ruled_out: Vec<Variant>,
    pub(crate) fruitless: Vec<Variant>,
    /// A few changes that meet the takt together, if it takes more than one.
    pub(crate) combination: Option<Trial>,
    pub(crate) was_stopped: bool,
}

impl Search {
    /// Searches `cell`, and then each change to it. Its seed, threads and time limit are for them all.
    pub(crate) fn advise(
        &self,
        cell: &Cell,
        takt: Option<Ratio>,
        watch: &mut dyn FnMut(f64, &str) -> ControlFlow<()>,
    ) -> Result<Advice> {
        let mut crew = Crew::new(self, watch);
        let today = crew.search_alone(self, cell, TODAY)?;
        let start = Variant::unchanged(today.cell());
        let has_chosen_sets = today.sets_tried().len() > 1;
        let variants: Vec<_> = start.successors(has_chosen_sets).collect();
        let mut trials = crew.try_all(
            afresh(self, &today, variants, today.time_per_part()),
            SCREENING,
            0.1..0.55,
        );
        trials.sort_by_key(Trial::rank);

        let is_gain = |trial: &Trial| trial.solution.time_per_part() < today.time_per_part();
        let is_open = |trial: &Trial| is_gain(trial) && trial.solution.status() != Status::Optimal;
        let (mut leaders, mut rest) = (Vec::new(), Vec::new());
        for (rank, trial) in trials.into_iter().enumerate() {
            if rank < REFINED && is_open(&trial) { &mut leaders } else { &mut rest }.push(trial);
        }
        let again =
            leaders.iter().map(|trial| (trial.variant.clone(), self.continuing(&trial.solution)));
        let effort = if takt.is_some() { REFINING_BEFORE_TAKT } else { REFINING };
        let refined = crew.try_all(again.collect(), effort, 0.55..0.9);
        // A search that was stopped before it began has no result.
        let is_refined =
            |old: &Trial| refined.iter().any(|new| new.variant.changes == old.variant.changes);
        leaders.retain(|old| !is_refined(old));
        let mut trials = [leaders, refined, rest].concat();
        trials.sort_by_key(Trial::rank);

        let best = trials
            .iter()
            .map(|trial| trial.solution.time_per_part())
            .fold(today.time_per_part(), Ratio::min);
        let combination = takt
            .filter(|&takt| best > takt)
            .and_then(|takt| combine(self, &mut crew, &today, &trials, takt));
        let (gains, others): (Vec<_>, Vec<_>) = trials.into_iter().partition(is_gain);
        let is_ruled_out =
            |trial: &Trial| trial.solution.least_time_per_part >= today.time_per_part();
        let (ruled_out, fruitless): (Vec<_>, Vec<_>) = others.into_iter().partition(is_ruled_out);
        let variants = |trials: Vec<Trial>| {
            let mut variants: Vec<_> = trials.into_iter().map(|trial| trial.variant).collect();
            variants.sort_by(|a, b| a.changes.cmp(&b.changes));
            variants
        };
        let (ruled_out, fruitless) = (variants(ruled_out), variants(fruitless));
        Ok(Advice {
            today,
            gains,
            ruled_out,
            fruitless,
            combination,
            was_stopped: crew.is_stopped(),
        })
    }
}

impl Trial {
    /// The time for a part decides, and then what costs nothing comes first.
    fn rank(&self) -> (Ratio, bool, Vec<Change>) {
        (
            self.solution.time_per_part(),
            !self.variant.is_free_of_cost(),
            self.variant.changes.clone(),
        )
    }
}

/// A search for each variant, which ends as soon as it cannot get below `rival` for a part.
fn afresh(
    settings: &Search,
    today: &Solution,
    variants: Vec<Variant>,
    rival: Ratio,
) -> Vec<(Variant, Search)> {
    let search = |variant: &Variant| {
        let fresh = Search::new().seed(settings.seed);
        let search = match today.program() {
            _ if variant.reopens_sets() => fresh.choose_sets(),
            Some(_) => settings.continuing(today),
            None => fresh.start(today.order().clone()).sets(today.sets()),
        };
        Search { rival: Some(rival), ..search }
    };
    variants.into_iter().map(|variant| (variant.clone(), search(&variant))).collect()
}

/// The fewest changes that were found to meet `takt` together.
///
/// A change may gain nothing until another is made too, as with two equally busy machines. So sets
/// are grown by how far their resources' bounds are above the takt, and searched once none is.
fn combine(
    settings: &Search,
    crew: &mut Crew,
    today: &Solution,
    singles: &[Trial],
    takt: Ratio,
) -> Option<Trial> {
    let excess = |variant: &Variant| {
        let bounds = programs::resource_bounds(&variant.cell).into_iter();
        OrderedFloat(bounds.map(|bound| (bound.to_f64() - takt.to_f64()).max(0.0)).sum::<f64>())
    };
    // What each change gains alone is the first guess at what it adds to others.
    let promise = |variant: &Variant| {
        let alone =
            |change: &Change| singles.iter().find(|trial| trial.variant.changes == [*change]);
        let shares = variant
            .changes
            .iter()
            .filter_map(alone)
            .map(|trial| trial.solution.time_per_part().to_f64());
        OrderedFloat(
            shares.map(|time| (time / today.time_per_part().to_f64()).min(1.0)).product::<f64>(),
        )
    };
    let mut leaders: Vec<Variant> = singles.iter().map(|trial| trial.variant.clone()).collect();
    leaders.sort_by_cached_key(excess);
    for _ in 2..=MOST_CHANGES {
        let has_chosen_sets = today.sets_tried().len() > 1;
        let mut sets: Vec<_> =
            leaders.iter().take(EXTENDED).flat_map(|it| it.successors(has_chosen_sets)).collect();
        sets.sort_by_cached_key(|set| (excess(set), promise(set), set.changes.clone()));
        sets.dedup_by(|a, b| a.changes == b.changes);
        let possible: Vec<_> =
            sets.iter().take(COMBINED).filter(|set| excess(set) == 0.0).cloned().collect();
        let mut trials = crew.try_all(
            afresh(settings, today, possible, today.time_per_part()),
            COMBINING,
            0.9..1.0,
        );
        trials.sort_by_key(Trial::rank);
        if trials.first().is_some_and(|best| best.solution.time_per_part() <= takt) {
            return trials.into_iter().next();
        } else if crew.is_done() {
            break;
        }
        leaders = trials.into_iter().map(|trial| trial.variant).chain(sets).collect();
    }
    None
}
