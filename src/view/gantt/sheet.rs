//! A chart as a document of its own: a heading, the bands one below another, and the key.

use maud::{Markup, html};

use super::legend::{self, Symbol};
use super::plot::Plot;
use super::{Chart, look};
use crate::view::markup::text_width;

const BAND_WIDTH: f64 = 900.0;
const BAND_GAP: f64 = 14.0;
const PADDING: f64 = 20.0;
const NOTE_LINE: f64 = 17.0;
const KEY_LINE: f64 = 22.0;

pub(super) fn svg(chart: &Chart) -> String {
    let plot = Plot::new(chart, &[BAND_WIDTH]);
    let left = PADDING + plot.margin();
    let width = left + BAND_WIDTH + PADDING + 10.0;
    let notes = wrap(&chart.notes.join(" "), width - 2.0 * PADDING);
    let note_top = |line: usize| PADDING + 34.0 + NOTE_LINE * line as f64;
    let band_top = |band: usize| note_top(notes.len()) + (plot.height() + BAND_GAP) * band as f64;
    let (key, last_line) = key(chart, left, band_top(chart.bands));
    let height = last_line + legend::HEIGHT + PADDING;
    let document = html! {
        svg.gantt xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (height) }
            width=(width) height=(height) role="img" aria-label={ "Gantt chart. " (chart.title) } {
            "\n" (look::definitions()) "\n"
            rect width=(width) height=(height) fill="#fff" {}
            text.gantt-title x=(PADDING) y=(PADDING + 13.0) { (chart.title) }
            @for (line, note) in notes.iter().enumerate() {
                text.gantt-note x=(PADDING) y=(note_top(line)) { (note) }
            }
            @for band in 0..chart.bands {
                "\n" g transform={ "translate(" (PADDING) " " (band_top(band)) ")" } {
                    (plot.names()) "\n"
                    svg x=(plot.margin()) width=(BAND_WIDTH) height=(plot.height()) overflow="visible" {
                        (plot.band(band))
                    }
                }
            }
            "\n" (key) "\n"
        }
    };
    document.into_string() + "\n"
}

fn wrap(text: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}"), 12.0) <= width => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// The key below the bands, and the top of its last line.
fn key(chart: &Chart, left: f64, top: f64) -> (Markup, f64) {
    let (mut x, mut y) = (left, top);
    let entries = chart.legend.iter().enumerate().map(|(at, (symbol, words))| {
        let is_heading = *symbol == Symbol::Heading;
        let width = (legend::WIDTH + 6.0 + text_width(words, 12.0)).ceil();
        if at > 0 && (is_heading || x + width > left + BAND_WIDTH) {
            (x, y) = (left, y + KEY_LINE);
        }
        if is_heading {
            return html! { text.gantt-unit x=(left - 10.0) y=(y + 12.0) { (words) } };
        }
        x += width + 16.0;
        html! {
            g transform={ "translate(" (x - width - 16.0) " " (y) ")" } {
                (symbol.svg()) text x=(legend::WIDTH + 6.0) y="12" { (words) }
            }
        }
    });
    let entries: Vec<_> = entries.collect();
    (html! { g.gantt-key { @for entry in entries { (entry) } } }, y)
}
