//! Draws the bands of a chart. Heights are in pixels, and positions along the axis in percent.

use std::ops::Range;

use maud::{Markup, html};
use rustc_hash::FxHashSet;

use super::look::Look;
use super::{Bar, Chart, Spot, Stroke};
use crate::Time;
use crate::view::markup::{shorten, text_width};
use crate::view::{axis, words};

const AXIS_HEIGHT: f64 = 24.0;
const MOST_NAME_CHARS: usize = 26;

/// A share of a width, as an SVG length.
pub(in crate::view) fn of_width(share: f64) -> String {
    format!("{}%", (share * 1e5).round() / 1e3 + 0.0)
}

/// A chart, laid out for bands that may be shown at any of several widths.
///
/// What fits only from the width at index k has the class `from-k`, and what gives way there to
/// something finer has `until-k`. With a single width there are no such classes.
pub(in crate::view) struct Plot<'a> {
    chart: &'a Chart,
    /// In pixels, rising.
    widths: &'a [f64],
    /// The top of each row, then the bottom of the last.
    tops: Vec<f64>,
}

impl<'a> Plot<'a> {
    pub(in crate::view) fn new(chart: &'a Chart, widths: &'a [f64]) -> Self {
        let mut tops = vec![0.0];
        for row in &chart.rows {
            tops.push(tops[tops.len() - 1] + 8.0 + row.lanes as f64 * lane_height(row.lanes));
        }
        Self { chart, widths, tops }
    }

    /// The height of a band, with its axis.
    pub(in crate::view) fn height(&self) -> f64 {
        self.floor() + AXIS_HEIGHT
    }

    /// The width of the rows' names.
    pub(in crate::view) fn margin(&self) -> f64 {
        let names = self.chart.rows.iter().map(|row| shorten(&row.name, MOST_NAME_CHARS));
        (names.map(|name| text_width(&name, 13.0)).fold(44.0, f64::max) + 16.0).ceil()
    }

    /// The rows' names, for the left of a band.
    pub(in crate::view) fn names(&self) -> Markup {
        let x = self.margin() - 10.0;
        html! {
            @for (row, edges) in self.chart.rows.iter().zip(self.tops.windows(2)) {
                text.gantt-name x=(x) y=((edges[0] + edges[1]) / 2.0 + 3.0) {
                    title { (row.hover) }
                    (shorten(&row.name, MOST_NAME_CHARS))
                }
            }
            text.gantt-unit x=(x - 4.0) y=(self.floor() + 17.0) { (self.chart.unit) }
        }
    }

    /// The inside of an `svg` element that is as wide as the band.
    pub(in crate::view) fn band(&self, index: usize) -> Markup {
        let Chart { start, end, axis_end, bands, .. } = *self.chart;
        let edge = |at: usize| {
            start + Time::from_ticks((axis_end - start).ticks() * at as i128 / bands as i128)
        };
        let band = Band { plot: self, start: edge(index), end: edge(index + 1) };
        let shown = band.start..band.end.min(end);
        let is_last = index + 1 == bands;
        let is_in = |time| shown.contains(&time) || (is_last && time == shown.end);
        let bars = self.chart.bars.iter().filter(|bar| {
            if bar.end == bar.start.time {
                is_in(bar.end)
            } else {
                bar.start.time < shown.end && bar.end > shown.start
            }
        });
        // Two bars of one colour that touch need a seam between them.
        let is_solid = |bar: &Bar| matches!(bar.look, Look::Solid(_)) && bar.end > bar.start.time;
        let solid = bars.clone().filter(|bar| is_solid(bar));
        let ends: FxHashSet<_> = solid.map(|bar| Spot { time: bar.end, ..bar.start }).collect();
        let touches = |bar: &Bar| is_solid(bar) && ends.contains(&bar.start);
        html! {
            @for edges in self.tops.windows(2).step_by(2) {
                rect.gantt-stripe y=(edges[0]) width=(band.x(end)) height=(edges[1] - edges[0]) {}
            }
            (band.axis())
            @for &[from, to] in &self.chart.links {
                @if is_in(from.time) || (from.time < shown.start && to.time > shown.start) {
                    (band.link(from, to))
                }
            }
            @for bar in bars.clone() { (band.bar(bar)) "\n" }
            @for Bar { start, .. } in bars.clone().filter(|bar| touches(bar)) {
                @let (x, (top, height)) = (band.x(start.time), self.lane(*start));
                line.gantt-seam x1=(x) x2=(x) y1=(top) y2=(top + height) {}
            }
            @for bar in bars.clone().filter(|bar| bar.is_critical && bar.end > bar.start.time) {
                @let y = self.underline(bar.start);
                line.gantt-critical x1=(band.x(bar.start.time)) x2=(band.x(bar.end)) y1=(y) y2=(y) {}
            }
            @for limit in &self.chart.limits {
                @if limit.start.time < shown.end && limit.end > shown.start {
                    (band.limit(limit, is_in(limit.end)))
                }
            }
            @for bar in bars { (band.label(bar)) }
            @for stroke in &self.chart.track {
                @if is_in(stroke.from.time) || (stroke.from.time < shown.start && stroke.to.time > shown.start) {
                    (band.stroke(stroke))
                }
            }
        }
    }

    fn floor(&self) -> f64 {
        self.tops[self.tops.len() - 1]
    }

    /// The top and the height of a full bar.
    fn lane(&self, spot: Spot) -> (f64, f64) {
        let height = lane_height(self.chart.rows[spot.row].lanes);
        (self.tops[spot.row] + 6.0 + spot.lane as f64 * height, height - 6.0)
    }

    /// Where the critical path runs, just below a bar.
    fn underline(&self, spot: Spot) -> f64 {
        let (top, height) = self.lane(spot);
        top + height + 2.0
    }

    /// Draws what `choose` picks for each width, once for each run of widths with the same pick.
    fn by_width<T: PartialEq>(
        &self,
        choose: impl Fn(f64) -> Option<T>,
        draw: impl Fn(&T) -> Markup,
    ) -> Markup {
        let picks: Vec<_> = self.widths.iter().map(|&width| choose(width)).collect();
        let runs = picks.chunk_by(PartialEq::eq).scan(0, |next, run| {
            *next += run.len();
            Some((*next - run.len()..*next, &run[0]))
        });
        html! {
            @for (Range { start, end }, pick) in runs {
                @match (pick, start, end == picks.len()) {
                    (None, ..) => {}
                    (Some(pick), 0, true) => (draw(pick)),
                    (Some(pick), ..) => g class={ "from-" (start) " until-" (end) } { (draw(pick)) },
                }
            }
        }
    }
}

fn lane_height(lanes: usize) -> f64 {
    if lanes == 1 { 26.0 } else { 20.0 }
}

/// One stretch of the axis.
struct Band<'a> {
    plot: &'a Plot<'a>,
    start: Time,
    end: Time,
}

impl Band<'_> {
    fn share(&self, time: Time) -> f64 {
        let length = (self.end - self.start).ticks().max(1);
        (time.clamp(self.start, self.end) - self.start).ticks() as f64 / length as f64
    }

    /// The same, for what is cut off where the chart ends.
    fn cut(&self, time: Time) -> f64 {
        self.share(time.min(self.plot.chart.end))
    }

    fn x(&self, time: Time) -> String {
        of_width(self.cut(time))
    }

    fn axis(&self) -> Markup {
        let (chart, floor) = (self.plot.chart, self.plot.floor());
        let length = self.end - self.start;
        let step = |width: f64| {
            let rough = axis::round_step(length, (width / 60.0) as usize);
            let longest = axis::marks(chart.axis_end - rough * 2, chart.axis_end, rough);
            let room = longest.map(|mark| text_width(&mark.to_string(), 11.0)).fold(36.0, f64::max);
            Some(axis::round_step(length, (width / (room + 24.0)) as usize))
        };
        let marks = |&step: &Time| {
            html! {
                @for mark in axis::marks(self.start, self.end, step) {
                    @let x = of_width(self.share(mark));
                    line.gantt-grid x1=(x) x2=(x) y2=(floor + 4.0) {}
                    text.gantt-mark x=(x) y=(floor + 17.0) { (mark) }
                }
            }
        };
        html! {
            (self.plot.by_width(step, marks))
            line.gantt-axis x2="100%" y1=(floor) y2=(floor) {}
            @for edge in [chart.start, chart.end] {
                @if (self.start..=self.end).contains(&edge) {
                    line.gantt-axis x1=(self.x(edge)) x2=(self.x(edge)) y2=(floor) {}
                }
            }
            "\n"
        }
    }

    fn bar(&self, bar: &Bar) -> Markup {
        let (top, full) = self.plot.lane(bar.start);
        let height = (full * bar.look.height()).round();
        let x = self.x(bar.start.time);
        html! {
            @if bar.end == bar.start.time {
                line.gantt-instant.gantt-critical[bar.is_critical] x1=(x) x2=(x) y1=(top) y2=(top + full) {
                    title { (bar.hover) }
                }
            } @else {
                rect class=(bar.look.class()) x=(x) y=(top + (full - height) / 2.0)
                    width=(of_width(self.cut(bar.end) - self.cut(bar.start.time))) height=(height)
                    fill=(bar.look.fill()) { title { (bar.hover) } }
            }
        }
    }

    fn label(&self, bar: &Bar) -> Markup {
        let Some(label) = &bar.label else { return html! {} };
        let (left, right) = (self.cut(bar.start.time), self.cut(bar.end));
        let (top, height) = self.plot.lane(bar.start);
        let lengths = if words::bears_cutting(label) { &[32, 12, 8, 5][..] } else { &[32] };
        let fitting = |width: f64| {
            let mut texts = lengths.iter().map(|&most| shorten(label, most));
            texts.find(|text| text_width(text, 11.0) + 2.0 <= (right - left) * width)
        };
        self.plot.by_width(fitting, |text| {
            html! {
                text.gantt-label.gantt-light[bar.look.is_dark()] x=(of_width((left + right) / 2.0))
                    y=(top + height / 2.0 + 4.0) { (text) }
            }
        })
    }

    /// A bracket above a stay, which turns down where the limit is, if that `ends_here`.
    fn limit(&self, limit: &Bar, ends_here: bool) -> Markup {
        let (y, end) = (self.plot.lane(limit.start).0 - 3.0, self.x(limit.end));
        html! {
            line.gantt-limit x1=(self.x(limit.start.time)) x2=(end) y1=(y) y2=(y) { title { (limit.hover) } }
            @if ends_here { line.gantt-limit x1=(end) x2=(end) y1=(y) y2=(y + 8.0) {} }
        }
    }

    /// The heights at which a line from `first` to `last` begins and ends in this band. A line that
    /// takes time slopes, and may leave the band on its way.
    fn heights(&self, from: Spot, to: Spot, [first, last]: [f64; 2]) -> [f64; 2] {
        let ticks = (to.time - from.time).ticks();
        let y = |time: Time| {
            let inside = time.clamp(self.start, self.end).min(self.plot.chart.end);
            (first + (last - first) * (inside - from.time).ticks() as f64 / ticks as f64).round()
        };
        if ticks == 0 { [first, last] } else { [y(from.time), y(to.time)] }
    }

    fn link(&self, from: Spot, to: Spot) -> Markup {
        let [y1, y2] = self.heights(from, to, [from, to].map(|spot| self.plot.underline(spot)));
        html! { line.gantt-link x1=(self.x(from.time)) x2=(self.x(to.time)) y1=(y1) y2=(y2) {} }
    }

    fn stroke(&self, &Stroke { from, to, is_loaded, ref hover }: &Stroke) -> Markup {
        let middle = |spot| {
            let (top, height) = self.plot.lane(spot);
            top + height / 2.0
        };
        let [y1, y2] = self.heights(from, to, [from, to].map(middle));
        html! {
            // Along a row it may lie on a bar as dark as itself.
            @if from.row == to.row {
                line.gantt-halo x1=(self.x(from.time)) x2=(self.x(to.time)) y1=(y1) y2=(y2) {}
            }
            line.gantt-track.gantt-unloaded[!is_loaded] x1=(self.x(from.time)) x2=(self.x(to.time))
                y1=(y1) y2=(y2) { title { (hover) } }
        }
    }
}
