//! What would raise a cell's output, in words.

use super::cell;
use super::page::{List, Page, row};
use crate::command::Advised;
use crate::search::{Trial, Variant};
use crate::view::advice;
use crate::words::{counted, percent};

/// With the two that cost nothing, so many changes fit one screen.
const MOST_ROWS: usize = 6;

pub(super) fn write(page: &mut Page, advised: &Advised) {
    let (job, found) = (&advised.today().found, &advised.advice);
    page.headline(&advice::headline(advised));
    cell::demand(page, job, found.today.time_per_part(), "Today it");
    advice::way_to_takt(advised).inspect(|way| page.line(way));
    page.gap();
    // What costs nothing is worth a row even where it gains little.
    let is_shown =
        |(rank, trial): &(usize, &Trial)| *rank < MOST_ROWS || trial.variant.is_free_of_cost();
    let shown: Vec<_> =
        found.gains.iter().enumerate().filter(is_shown).map(|(_, trial)| trial).collect();
    let rows = shown.iter().map(|trial| {
        row![
            trial.variant.words(),
            advice::flags(advised, trial),
            advice::a_part(advised, trial.solution.time_per_part()),
            percent(advised.gain(trial)),
            advice::certainty(advised, trial),
        ]
    });
    page.long_table(2, row!["change", "add to optimize", "a part", "gain", "range"], rows);
    if shown.len() < found.gains.len() {
        let rest = counted(found.gains.len() - shown.len(), "smaller gain");
        page.footnote(&format!("`json` and `report` also have {rest}."));
    }
    page.gap();
    let mut list = |lead: &str, variants: &[Variant]| {
        if !variants.is_empty() {
            page.list(lead, &List::of(variants.iter().map(Variant::words), ";", 2));
        }
    };
    list("Bounds rule out:", &found.ruled_out);
    list("No gain found:", &found.fruitless);
    page.gap();
    page.footnote(&advice::basis(advised));
    page.footnotes(cell::basis(job));
}
