//! The frame of a report, and the pieces that its sections are made of.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::chart;
use crate::view::gantt::look;
use crate::view::markup::{legible, shorten};
use crate::view::words::{counted, grouped};

/// On a screen, a longer table scrolls in a box.
const ROWS_IN_VIEW: usize = 20;

pub(super) fn document(title: &str, subtitle: &str, body: Markup) -> String {
    let title = shorten(title, 200);
    let source = |text: &str| PreEscaped(text.replace('\r', ""));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (legible(&title)) }
                style { (source(include_str!("style.css"))) (PreEscaped(chart::width_rules())) }
            }
            body {
                svg.definitions aria-hidden="true" { (look::definitions()) }
                header { h1 { (legible(&title)) } p.quiet { (subtitle) } }
                main { (body) }
                footer.quiet { "Made by taktnet " (env!("CARGO_PKG_VERSION")) "." }
                script type="module" { (source(include_str!("zoom.js"))) }
                script type="module" { (source(include_str!("replay.js"))) }
            }
        }
    };
    page.into_string() + "\n"
}

pub(super) fn section(id: &str, heading: &str, body: Markup) -> Markup {
    html! { "\n" section id=(id) { h2 { (heading) } (body) } }
}

/// One figure of the summary, for a `dl.cards`.
pub(super) fn card(what: &str, value: &str, detail: &str) -> Markup {
    html! { div { dt { (what) } dd.value { (value) } dd.quiet { (detail) } } }
}

/// A heading of a table's column, and whether the column holds numbers.
pub(super) enum Column<'a> {
    Text(&'a str),
    Number(&'a str),
}

/// A table of at most `most` of `rows`, each of which is a list of cells.
pub(super) fn table(
    columns: &[Column],
    rows: impl ExactSizeIterator<Item = Vec<Markup>>,
    most: usize,
) -> Markup {
    let all = rows.len();
    let is_number = |column: &Column| matches!(column, Column::Number(_));
    html! {
        div.table.long[all > ROWS_IN_VIEW] tabindex="0" {
            table {
                thead { tr {
                    @for column @ (Column::Text(heading) | Column::Number(heading)) in columns {
                        th class=[is_number(column).then_some("n")] { (heading) }
                    }
                } }
                tbody {
                    @for row in rows.take(most) {
                        tr {
                            @for (cell, column) in row.iter().zip(columns) {
                                td class=[is_number(column).then_some("n")] { (cell) }
                            }
                        }
                        "\n"
                    }
                }
            }
        }
        @if all > most {
            p.quiet { "The table has the first " (grouped(most as u64)) " of " (counted(all, "row")) "." }
        } @else if all > ROWS_IN_VIEW {
            p.quiet.on-screen { "Scroll the table for all " (counted(all, "row")) "." }
        }
    }
}

/// The cells of one row of a [`table`].
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$(maud::Render::render(&$cell)),*] };
}
pub(super) use row;

/// A bar that is filled to `share`, with words beside it.
pub(super) fn meter(share: f64, words: &str) -> Markup {
    let width = format!("width:{:.1}%", 100.0 * share.clamp(0.0, 1.0));
    html! { span.meter { span.track { span style=(width) {} } span.reading { (words) } } }
}

/// At most `most` of `items` as chips, and how many more there are.
pub(super) fn chips(items: impl ExactSizeIterator<Item = Markup>, most: usize) -> Markup {
    let more = items.len().saturating_sub(most);
    html! {
        ol.chips {
            @for item in items.take(most) { li { (item) } " " }
            @if more > 0 { li.more { "and " (grouped(more as u64)) " more" } }
        }
    }
}
