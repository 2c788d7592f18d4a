//! A Gantt chart in a page, where it takes the width that it is given.

use maud::{Markup, html};

use crate::view::gantt::Chart;
use crate::view::gantt::legend::{self, Symbol};
use crate::view::gantt::plot::Plot;

/// The widths of a band, in pixels, at which its labels and its scale are chosen anew.
const WIDTHS: [f64; 14] = [
    30.0, 70.0, 130.0, 220.0, 340.0, 480.0, 600.0, 760.0, 940.0, 1300.0, 1900.0, 2800.0, 4000.0,
    6000.0,
];

/// The style that shows, in a band of any width, what was chosen for that width.
pub(super) fn width_rules() -> String {
    let rule = |(at, width)| {
        format!(
            ".from-{at} {{ display: none; }} @container (min-width: {width}px) \
             {{ .from-{at} {{ display: inline; }} .until-{at} {{ display: none !important; }} }}\n"
        )
    };
    WIDTHS.iter().enumerate().skip(1).map(rule).collect()
}

/// The chart with its notes, its key and the buttons that zoom it.
pub(super) fn zoomable(chart: &Chart) -> Markup {
    html! {
        div.lead-in {
            p.quiet { (chart.notes.join(" ")) }
            div.controls #zoom role="group" aria-label="Zoom" hidden {
                button #zoom-out type="button" aria-label="Zoom out" { "−" }
                button #zoom-in type="button" aria-label="Zoom in" { "+" }
                button #zoom-fit type="button" { "Fit" }
            }
        }
        div #chart { (bands(chart)) }
        (key(chart))
    }
}

/// The same without the buttons.
pub(super) fn fixed(chart: &Chart) -> Markup {
    html! { p.quiet { (chart.notes.join(" ")) } (bands(chart)) (key(chart)) }
}

pub(super) fn bands(chart: &Chart) -> Markup {
    let plot = Plot::new(chart, &WIDTHS);
    html! {
        div.scroller tabindex="0" role="img" aria-label={ "Gantt chart. " (chart.title) } {
            div.bands {
                @for band in 0..chart.bands {
                    div.band {
                        svg.gantt.names width=(plot.margin()) height=(plot.height()) { (plot.names()) }
                        div.plot { svg.gantt width="100%" height=(plot.height()) { (plot.band(band)) } }
                    }
                }
            }
        }
    }
}

fn key(chart: &Chart) -> Markup {
    let lines = chart.legend.chunk_by(|_, next| next.0 != Symbol::Heading);
    html! {
        @for line in lines {
            p.key {
                @for (symbol, words) in line {
                    @if *symbol == Symbol::Heading {
                        span.quiet { (words) }
                    } @else {
                        span { svg width=(legend::WIDTH) height=(legend::HEIGHT) { (symbol.svg()) } (words) }
                    }
                }
            }
        }
    }
}
