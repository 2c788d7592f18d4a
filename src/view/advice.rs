//! The sentences of an advice, which its text and its report share.

use crate::command::Advised;
use crate::search::Trial;
use crate::words::{percent, rounded};

/// The answer, in a line.
pub(super) fn headline(advised: &Advised) -> String {
    let Some(best) = advised.advice.gains.first() else {
        return "No single change was found to raise the output".into();
    };
    let (before, after) = (
        a_part(advised, advised.advice.today.time_per_part()),
        a_part(advised, best.solution.time_per_part()),
    );
    format!(
        "Best change: {}, from {before} a part to {after} ({} less)",
        best.variant.words(),
        percent(advised.gain(best))
    )
}

pub(super) fn a_part(advised: &Advised, time: crate::Ratio) -> String {
    advised.today().found.cell.with_unit(rounded(time.to_f64()))
}

/// How sure a trial's gain is.
pub(super) fn certainty(advised: &Advised, trial: &Trial) -> String {
    if advised.is_proven(trial) {
        return "proven".into();
    }
    let (least, most) = advised.gain_range(trial);
    format!("{:.0} to {:.0}%", (100.0 * least).floor(), (100.0 * most).ceil())
}

/// A trial's own flags, as a shell takes them.
pub(super) fn flags(advised: &Advised, trial: &Trial) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_=.,/".contains(c);
    let quoted = |word: String| {
        if word.chars().all(is_plain) { word } else { format!("'{}'", word.replace('\'', "'\\''")) }
    };
    advised.own_flags(trial).into_iter().map(quoted).collect::<Vec<_>>().join(" ")
}

/// What it takes to meet a takt that the cell misses as it is.
pub(super) fn way_to_takt(advised: &Advised) -> Option<String> {
    let (advice, demand) = (&advised.advice, advised.today().found.demand);
    let meets = |trial: &&Trial| demand.is_met_by(trial.solution.time_per_part()) == Some(true);
    if demand.is_met_by(advice.today.time_per_part())? {
        return None;
    }
    let enough: Vec<_> =
        advice.gains.iter().filter(meets).map(|trial| trial.variant.words()).collect();
    Some(match (&enough[..], &advice.combination) {
        ([], None) if advice.was_stopped => "No change that was tried meets it.".into(),
        ([], None) => {
            "No single change meets it, and no small set of changes was found that does.".into()
        }
        ([], Some(set)) => format!(
            "No single change meets it. These do together, at {} a part: {} ({}).",
            a_part(advised, set.solution.time_per_part()),
            set.variant.words(),
            flags(advised, set)
        ),
        ([one], _) => format!("One change meets it: {one}."),
        ([.., last], _) => {
            format!("Each of the first {} changes meets it, down to {last}.", enough.len())
        }
    })
}

/// What the gains are measured against, and what a range and a bound cover.
pub(super) fn basis(advised: &Advised) -> String {
    let today = &advised.advice.today;
    let freed = if today.program().is_none() {
        " New equipment comes with free moves, and must beat those alone."
    } else {
        ""
    };
    format!(
        "Gains are against the best found for {}.{freed} A range is what a gain could become if \
         the short searches went on to a proof. Bounds cover only the part sets that were tried.",
        today.coverage()
    )
}
