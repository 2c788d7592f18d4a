//! Trying the changes that could raise a cell's output, each with a search of its own.

mod change;
mod crew;

use std::cmp::Reverse;
use std::ops::ControlFlow;

use ordered_float::OrderedFloat;

use self::change::Change;
pub(crate) use self::change::Variant;
use self::crew::{Crew, Effort};
use super::orders::DEFAULT_WORK;
use super::programs;
use super::settings::Search;
use super::solution::{Solution, Status};
use crate::cell::Cell;
use crate::{Ratio, Result};

/// The cell as it is, a short search of every change, a longer one of the best few, the search that
/// `optimize` gives the best, and the cell as it is once more. With a takt to meet, the last three
/// leave time for sets of changes.
const TODAY: Effort = Effort { work: 800_000_000, most_each: 800_000_000, share: 0.1 };
const SCREENING: Effort = Effort { work: 2_400_000_000, most_each: 250_000_000, share: 0.35 };
const REFINING: Effort = Effort { work: 1_800_000_000, most_each: 900_000_000, share: 0.4 };
const CONFIRMING: Effort = Effort { work: DEFAULT_WORK, most_each: DEFAULT_WORK, share: 0.75 };
const CATCHING_UP: Effort = Effort { share: 1.0, ..TODAY };
const SHARE_BEFORE_TAKT: f64 = 0.4;
const REFINED: usize = 4;
/// For each size of those sets.
const COMBINING: Effort = Effort { work: 800_000_000, most_each: 150_000_000, share: 0.4 };
const MOST_CHANGES: usize = 8;
/// Of each size, so many sets are searched, and so many are added to.
const COMBINED: usize = 8;
const EXTENDED: usize = 3;

const AS_IT_IS: &str = "the cell as it is";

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
        let today = crew.search_alone(self, cell, TODAY, (0.0..0.1, AS_IT_IS))?;
        let variants = Variant::unchanged(today.cell()).successors(today.has_chosen_sets());
        let trials = ranked(crew.try_all(afresh(self, &today, variants), SCREENING, 0.1..0.35));

        let scale = if takt.is_some() { SHARE_BEFORE_TAKT } else { 1.0 };
        let [refining, confirming, catching_up] = [REFINING, CONFIRMING, CATCHING_UP]
            .map(|effort| Effort { share: scale * effort.share, ..effort });
        let mut trials = refine(self, &mut crew, &today, trials, refining);
        if let Some(leader) = trials.first_mut() {
            confirm(self, &mut crew, &today, leader, confirming);
        }
        let today = catch_up(self, &mut crew, today, &trials, catching_up)?;

        let best = trials
            .iter()
            .map(|trial| trial.solution.time_per_part())
            .fold(today.time_per_part(), Ratio::min);
        let combination = takt
            .filter(|&takt| best > takt)
            .and_then(|takt| combine(self, &mut crew, &today, &trials, takt));
        // What is bought must also beat the changes that come with it and cost nothing.
        let free = trials.iter().filter(|trial| trial.variant.is_free_of_cost());
        let free: Vec<_> =
            free.map(|it| (it.variant.changes[0], it.solution.time_per_part())).collect();
        let to_beat = |trial: &Trial| {
            let included = free.iter().filter(|&&(change, _)| trial.variant.comes_with(change));
            included.map(|&(_, time)| time).fold(today.time_per_part(), Ratio::min)
        };
        let is_gain = |trial: &Trial| trial.solution.time_per_part() < to_beat(trial);
        let (gains, others): (Vec<_>, Vec<_>) = trials.into_iter().partition(is_gain);
        let is_ruled_out = |trial: &Trial| trial.solution.least_time_per_part >= to_beat(trial);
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

impl Solution {
    /// Whether no cycle of any number of sets that was tried makes a part sooner.
    pub(crate) fn is_best_of_its_sets(&self) -> bool {
        self.least_time_per_part >= self.time_per_part()
    }

    /// The better of two results for one cell, with all that both know.
    fn or_better(self, other: Self) -> Self {
        let covers = |a: &Self, b: &Self| b.sets_tried.iter().all(|it| a.sets_tried.contains(it));
        let bounds = [(&self, &other), (&other, &self)].into_iter().filter(|(a, b)| covers(a, b));
        let least_time_per_part = (bounds.map(|(a, _)| a.least_time_per_part).max())
            .unwrap_or(self.least_time_per_part.min(other.least_time_per_part));
        let mut sets_tried = [&self.sets_tried[..], &other.sets_tried].concat();
        sets_tried.sort_unstable();
        sets_tried.dedup();
        let rank = |it: &Self| (it.time_per_part(), it.sets(), Reverse(it.lower_bound()));
        let better = if rank(&other) < rank(&self) { other } else { self };
        Self { sets_tried, least_time_per_part, ..better }
    }
}

/// The ranked trials, after a longer search of the leaders that are not proven.
fn refine(
    settings: &Search,
    crew: &mut Crew,
    today: &Solution,
    trials: Vec<Trial>,
    effort: Effort,
) -> Vec<Trial> {
    let is_open = |Trial { solution, .. }: &&Trial| {
        solution.time_per_part() < today.time_per_part() && !solution.is_best_of_its_sets()
    };
    let again = trials.iter().filter(is_open).take(REFINED).map(|Trial { variant, solution }| {
        // Once its own number of sets is solved, only another can do better.
        let search = settings.continuing(solution);
        let is_solved = solution.status() == Status::Optimal;
        (variant.clone(), if is_solved { search.choose_sets() } else { search })
    });
    ranked([crew.try_all(again.collect(), effort, 0.35..0.6), trials].concat())
}

/// Gives the best change the search that its flags give `optimize`, so that this finds no more.
fn confirm(
    settings: &Search,
    crew: &mut Crew,
    today: &Solution,
    Trial { variant, solution }: &mut Trial,
    effort: Effort,
) {
    let is_open = solution.status() != Status::Optimal && !crew.is_stopped();
    if is_open && solution.time_per_part() < today.time_per_part() {
        let search = Search::new().seed(settings.seed).sets(solution.sets());
        let search = Search { threads: settings.threads, ..search };
        // With limits, a search from nothing may find no program at all.
        if let Ok(found) =
            crew.search_alone(&search, &variant.cell, effort, (0.6..0.8, "the best change"))
        {
            *solution = solution.clone().or_better(found);
        }
    }
}

/// The cell as it is, searched on from the best of all the programs that it can run.
///
/// The changes went on from where its own search ended. Without this, what the longer search found
/// would pass for the gain of a shelf that is never used.
fn catch_up(
    settings: &Search,
    crew: &mut Crew,
    today: Solution,
    trials: &[Trial],
    effort: Effort,
) -> Result<Solution> {
    let is_open = today.status() != Status::Optimal && !crew.is_stopped();
    let Some(own) = today.program().filter(|_| is_open) else { return Ok(today) };
    let others = trials.iter().filter_map(|trial| trial.solution.program());
    let timed = [own].into_iter().chain(others).filter_map(|program| {
        let program = today.cell().adopt(program).ok()?;
        let time = today.cell().checked_cycle_time(&program).ok()?;
        (program.order().size() == own.order().size()).then_some((time, program))
    });
    let (_, start) = timed.min_by_key(|&(time, _)| time).expect("it can run its own program");
    let search = Search { threads: settings.threads, ..settings.continuing(&today) };
    let later = crew.search_alone(
        &search.start_program(start),
        today.cell(),
        effort,
        (0.8..0.9, AS_IT_IS),
    )?;
    Ok(today.or_better(later))
}

/// The searches of each variant, which end as soon as they cannot beat the cell as it is.
fn afresh(settings: &Search, today: &Solution, variants: Vec<Variant>) -> Vec<(Variant, Search)> {
    let searches = |variant: Variant| {
        let fresh = Search::new().seed(settings.seed);
        let with_new_sets = variant.reopens_sets().then(|| fresh.clone().choose_sets());
        // A short search of many numbers of sets favours the fewest, so today's gets its own.
        let with_same_sets =
            (with_new_sets.is_none() || today.sets() > 1).then(|| match today.program() {
                Some(_) => settings.continuing(today),
                None => fresh.start(today.order().clone()).sets(today.sets()),
            });
        let (both, rival) =
            (with_new_sets.into_iter().chain(with_same_sets), today.time_per_part());
        both.map(move |search| (variant.clone(), Search { rival: Some(rival), ..search }))
    };
    variants.into_iter().flat_map(searches).collect()
}

/// The better of each variant's trials, the best first.
fn ranked(mut trials: Vec<Trial>) -> Vec<Trial> {
    trials.sort_by(|a, b| a.variant.changes.cmp(&b.variant.changes));
    let best = |same: &[Trial]| {
        let solution = same.iter().map(|it| it.solution.clone()).reduce(Solution::or_better)?;
        Some(Trial { variant: same[0].variant.clone(), solution })
    };
    let each = trials.chunk_by(|a, b| a.variant.changes == b.variant.changes);
    let mut trials: Vec<Trial> = each.filter_map(best).collect();
    trials.sort_by_key(Trial::rank);
    trials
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
        let grown = leaders.iter().take(EXTENDED).map(|it| it.successors(today.has_chosen_sets()));
        let mut sets: Vec<_> = grown.flatten().collect();
        sets.sort_by_cached_key(|set| (excess(set), promise(set), set.changes.clone()));
        sets.dedup_by(|a, b| a.changes == b.changes);
        let possible: Vec<_> =
            sets.iter().take(COMBINED).filter(|set| excess(set) == 0.0).cloned().collect();
        let trials = ranked(crew.try_all(afresh(settings, today, possible), COMBINING, 0.9..1.0));
        if trials.first().is_some_and(|best| best.solution.time_per_part() <= takt) {
            return trials.into_iter().next();
        } else if crew.is_done() {
            break;
        }
        leaders = trials.into_iter().map(|trial| trial.variant).chain(sets).collect();
    }
    None
}
