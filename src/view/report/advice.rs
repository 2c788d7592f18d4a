//! The report on what would raise a cell's output.

use maud::html;

use super::page::{self, Column, card, meter, row, section};
use super::{comparison, inputs};
use crate::Result;
use crate::command::Advised;
use crate::search::Variant;
use crate::view::advice;
use crate::view::markup::legible;
use crate::view::words::{counted, label, percent};

/// Reports on an advice, as an HTML document that needs nothing else: a bar for each change, and the
/// schedules before and after the best.
///
/// # Errors
/// As for [`Schedule::bottleneck`](crate::cell::Schedule::bottleneck).
pub fn advice_report_html(title: &str, advised: &Advised) -> Result<String> {
    let (found, today) = (&advised.advice, advised.today());
    let (job, time) = (&today.found, found.today.time_per_part());
    let most = found.gains.first().map_or(1.0, |best| advised.gain(best));
    let rows = found.gains.iter().map(|trial| {
        row![
            label(&trial.variant.words()),
            meter(advised.gain(trial) / most, &percent(advised.gain(trial))),
            advice::certainty(advised, trial),
            advice::a_part(advised, trial.solution.time_per_part()),
            html! { code { (label(&advice::flags(advised, trial))) } },
        ]
    });
    let columns = [
        Column::Text("Change"),
        Column::Text("Gain"),
        Column::Number("Range"),
        Column::Number("A part"),
        Column::Text("Add to optimize"),
    ];
    let listed = |lead: &str, variants: &[Variant]| {
        let words: Vec<_> = variants.iter().map(|it| label(&it.words())).collect();
        html! { @if !words.is_empty() { p { (lead) " " (words.join("; ")) "." } } }
    };
    let body = html! {
        section #summary {
            dl.cards {
                (card("Today", &advice::a_part(advised, time), "for a part, optimised"))
                @if let Some(best) = found.gains.first() {
                    @let change = label(&best.variant.words());
                    (card("After the best change", &advice::a_part(advised, best.solution.time_per_part()), &change))
                    @let range = if advised.is_proven(best) { "" } else { "range: " };
                    (card("Time saved", &percent(advised.gain(best)), &format!("{range}{}", advice::certainty(advised, best))))
                }
                @if let Some((takt, is_met)) = job.demand.takt.zip(job.demand.is_met_by(time)) {
                    (card("Takt", &job.cell.with_unit(takt), if is_met { "met today" } else { "missed today" }))
                }
            }
            p { (legible(&advice::headline(advised))) "." }
            @if let Some(way) = advice::way_to_takt(advised) { p { "The takt is missed. " (legible(&way)) } }
        }
        (section("changes", "What would help", html! {
            @if !found.gains.is_empty() { (page::table(&columns, rows, usize::MAX)) }
            (listed("Bounds rule out:", &found.ruled_out))
            (listed("No gain was found for:", &found.fruitless))
            p.quiet { (advice::basis(advised)) }
        }))
        @if let Some(best) = advised.best() {
            (comparison::section(&today.schedule(), &best.schedule(), ["Today", "With\u{a0}the\u{a0}change"])?)
        }
        (inputs::section(&job.cell))
    };
    let tried = found.gains.len() + found.ruled_out.len() + found.fruitless.len();
    Ok(page::document(
        title,
        &format!("{} to a robotic cell, each optimised afresh", counted(tried, "change")),
        body,
    ))
}
