//! `advise`: what would raise a cell's output, and whether it then meets its takt.

use std::ops::ControlFlow;

use serde_json::{Value, json};

use super::{Answer, Optimized, Subject, json};
use crate::cell::Policy;
use crate::search::{Advice, Search, Trial, Variant};
use crate::{Ratio, Result};

/// The changes that would raise a cell's output, the best first.
#[derive(Clone, Debug)]
pub struct Advised {
    pub(crate) advice: Advice,
    today: Optimized,
    /// What the best single change gives.
    best: Option<Optimized>,
    /// The arguments that made the subject's cell, to stand before those of each change.
    arguments: Vec<String>,
}

/// Optimises the subject's cell, and then afresh with each change that an engineer could make.
///
/// `search` is for the cell as it is. Its seed, its threads and its time limit are for all the
/// searches together. With a takt that no single change meets, it looks for a few that do.
///
/// # Errors
/// As for [`optimize`](super::optimize()).
pub fn advise(
    subject: &Subject,
    search: &Search,
    mut watch: impl FnMut(f64, &str) -> ControlFlow<()>,
) -> Result<Advised> {
    let job = subject.job()?;
    let search = job.starting(search);
    let advice = search.advise(&job.cell, job.demand.takt.map(Ratio::from), &mut watch)?;
    let today = Optimized::new(subject, &search, advice.today.clone())?;
    let replay = |trial: &Trial| {
        let changed = subject.clone().with_cell(trial.variant.cell.clone())?;
        Optimized::new(&changed, &Search::new(), trial.solution.clone())
    };
    let best = advice.gains.first().map(replay).transpose()?;
    // A combination is not drawn, but the engine must bear it out too.
    advice.combination.as_ref().map(replay).transpose()?;
    Ok(Advised { advice, today, best, arguments: Vec::new() })
}

impl Advised {
    /// The cell as it is, optimised.
    pub fn today(&self) -> &Optimized {
        &self.today
    }

    /// The cell with the best single change, if any gains.
    pub fn best(&self) -> Option<&Optimized> {
        self.best.as_ref()
    }

    /// Puts the command-line arguments that made the subject's cell before each change's `flags`.
    #[must_use]
    pub fn with_arguments(self, arguments: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { arguments: arguments.into_iter().map(Into::into).collect(), ..self }
    }

    /// The share of today's time for a part that a trial saves.
    pub(crate) fn gain(&self, trial: &Trial) -> f64 {
        saving(trial.solution.time_per_part(), self.advice.today.time_per_part())
    }

    /// The least and the most that it could save if both searches went on to a proof.
    pub(crate) fn gain_range(&self, trial: &Trial) -> (f64, f64) {
        let (today, changed) = (&self.advice.today, &trial.solution);
        let least = saving(changed.time_per_part(), today.least_time_per_part).max(0.0);
        (least, saving(changed.least_time_per_part, today.time_per_part()))
    }

    /// Whether both searches ended in a proof, for each number of sets that they tried.
    pub(crate) fn is_proven(&self, trial: &Trial) -> bool {
        self.advice.today.is_best_of_its_sets() && trial.solution.is_best_of_its_sets()
    }

    /// The flags that a trial adds to those of the cell as it is.
    pub(crate) fn own_flags(&self, trial: &Trial) -> Vec<String> {
        let (cell, sets) = (&trial.variant.cell, trial.solution.sets());
        let sets = (sets > 1 || cell.has_parallel_machines()).then(|| ("sets", sets.to_string()));
        let before = self.today.found.cell.policy();
        let is_freed = cell.policy() != before;
        let has_policy = self.arguments.iter().any(|it| it == "--policy");
        // Whether the file or an argument said `swap`, the last `--policy` alone does not tell.
        let is_in_doubt = *before == Policy::Swap || has_policy && cell.grippers() == 1;
        let grippers = (is_freed && is_in_doubt).then(|| ("grippers", cell.grippers().to_string()));
        // New equipment frees the robot by itself, unless an argument says otherwise.
        let is_implied = !cell.is_plain() && grippers.is_none() && !has_policy;
        let policy = (is_freed && !is_implied).then(|| ("policy", "free".into()));
        let options = trial.variant.options().chain(grippers).chain(policy);
        options
            .chain(sets)
            .flat_map(|(name, value)| [format!("--{}", name.replace('_', "-")), value])
            .collect()
    }

    fn trial_json(&self, trial: &Trial) -> Value {
        let (solution, (least, most)) = (&trial.solution, self.gain_range(trial));
        let (time, cell) = (solution.time_per_part(), &trial.variant.cell);
        let flags = [&self.arguments[..], &self.own_flags(trial)].concat();
        let own = json!({
            "change": trial.variant.words(),
            "flags": flags,
            "time_per_part": json::ratio(time),
            "parts_per_hour": cell.parts_per_hour(time.to_f64()).map(json::number),
            "gain": json::number(self.gain(trial)),
            "least_gain": json::number(least),
            "most_gain": json::number(most),
            "is_proven": self.is_proven(trial),
            "costs_nothing": trial.variant.is_free_of_cost(),
            "sets": solution.sets(),
        });
        json::merged([own, self.today.found.demand.json(cell, time)])
    }
}

fn saving(after: Ratio, before: Ratio) -> f64 {
    1.0 - after.to_f64() / before.to_f64().max(f64::MIN_POSITIVE)
}

impl Answer for Advised {
    fn to_json(&self) -> Value {
        let (advice, job) = (&self.advice, &self.today.found);
        let words = |variants: &[Variant]| variants.iter().map(Variant::words).collect::<Value>();
        let time = advice.today.time_per_part();
        let own = json!({
            "options": advice.gains.iter().map(|trial| self.trial_json(trial)).collect::<Value>(),
            "ruled_out": words(&advice.ruled_out),
            "no_gain_found": words(&advice.fruitless),
            "combination": advice.combination.as_ref().map(|trial| self.trial_json(trial)),
            "interrupted": advice.was_stopped,
            "status": advice.today.status().to_string(),
            "lower_bound": json::ratio(advice.today.lower_bound()),
            "time_per_part": json::ratio(time),
            "parts_per_hour": job.cell.parts_per_hour(time.to_f64()).map(json::number),
        });
        let today = json::cycle_time(Some(advice.today.cycle_time()));
        json::merged([
            own,
            today,
            job.demand.json(&job.cell, time),
            json::cell(job),
            json::warnings(self.warnings()),
        ])
    }

    fn warnings(&self) -> &[String] {
        self.today.warnings()
    }

    fn was_stopped(&self) -> bool {
        self.advice.was_stopped
    }
}
