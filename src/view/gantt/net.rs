//! What the chart of a plain net holds.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::critical::{CriticalPath, Hop};
use super::legend::Symbol;
use super::look::Look;
use super::{Bar, Chart, Row, Spot};
use crate::Time;
use crate::analysis::{Circuit, cycle_ratio};
use crate::engine::{Firing, Outcome, Report};
use crate::net::{Net, TransitionId};
use crate::view::axis;
use crate::view::words::{counted, decimal, grouped, label, name, rounded};

const MOST_ROWS: usize = 40;
/// Of those, the rows that are kept for the critical circuit.
const CRITICAL_ROWS: usize = 30;
const MOST_LANES: usize = 8;
/// The most firings that start in one row of one band.
const FIRINGS_A_BAND: usize = 40;
const MOST_BANDS: usize = 6;
const MOST_BARS: usize = 3_000;
/// The chart ends after this many firings, even if few of them were in its rows.
const MOST_SEEN: usize = 2_000_000;

/// The critical circuit, if the net is a live marked graph that has one.
pub(in crate::view) fn critical_circuit(net: &Net) -> Option<Circuit> {
    let analysis = cycle_ratio(net).ok()?;
    analysis.cycle_time().and(analysis.circuit().cloned())
}

pub(in crate::view) fn chart(net: &Net, run: &Report, circuit: Option<&Circuit>) -> Chart {
    let excerpt = Excerpt::of(net, run, circuit);
    let critical: FxHashSet<_> =
        excerpt.hops.iter().map(|hop| (hop.firing.transition, hop.firing.number)).collect();
    let (mut rows, mut bars, mut notes) = (Vec::new(), Vec::new(), excerpt.notes(net, run));
    let mut lane_of = FxHashMap::default();
    let mut is_crowded = excerpt.has_gaps;
    for (row, (&id, firings)) in excerpt.rows.iter().enumerate() {
        let (transition, mut lanes) = (net.transition(id), Lanes::default());
        let name = name(transition.name());
        for &Firing { number, start, finish, .. } in firings {
            let (lane, is_critical) = (lanes.take(start, finish), critical.contains(&(id, number)));
            let takes = decimal(finish - start);
            let when = if finish == start {
                format!("at {start}")
            } else {
                format!("{takes}, {start} to {finish}")
            };
            lane_of.insert((id, number), lane);
            bars.push(Bar {
                start: Spot { row, lane, time: start },
                end: finish,
                look: Look::Solid(0),
                label: Some(rounded((finish - start).to_f64())),
                hover: format!(
                    "{name}, firing {}: {when}{}",
                    number + 1,
                    if is_critical { ", critical" } else { "" }
                ),
                is_critical,
            });
        }
        is_crowded |= lanes.is_crowded;
        let name =
            transition.label().map_or(name.clone(), |does| format!("{name}: {}", label(does)));
        rows.push(Row { hover: name.clone(), name, lanes: lanes.free_from.len().max(1) });
    }
    if is_crowded {
        notes.push(format!("Where more than {MOST_LANES} firings overlap, some are hidden."));
    }

    let row_of: FxHashMap<_, _> = excerpt.rows.keys().copied().zip(0..).collect();
    let spot = |firing: (TransitionId, u64), time| {
        let lane = lane_of.get(&firing).copied().unwrap_or(0);
        row_of.get(&firing.0).map(|&row| Spot { row, lane, time })
    };
    let links = excerpt.hops.iter().filter_map(|&Hop { firing, next, due }| {
        Some([spot((firing.transition, firing.number), firing.finish)?, spot(next, due)?])
    });
    let links: Vec<_> = links.filter(|[from, _]| from.time < excerpt.end).take(MOST_BARS).collect();
    let is_instant = |bar: &Bar| bar.end == bar.start.time;
    let is_marked = !links.is_empty() || bars.iter().any(|bar| bar.is_critical);
    if let Some(tokens @ 2..) = circuit.filter(|_| is_marked).map(Circuit::tokens) {
        notes.push(format!(
            "The mark follows one of the critical circuit's {}.",
            counted(tokens, "token")
        ));
    }
    let legend = [
        (!bars.iter().all(is_instant), Symbol::Bar(Look::Solid(0)), "firing, with its duration"),
        (bars.iter().any(is_instant), Symbol::Instant, "firing that takes no time"),
        (
            is_marked,
            Symbol::Critical,
            if links.iter().all(|[from, to]| from.time == to.time) {
                "critical circuit"
            } else {
                "critical circuit; it slopes while a token waits out a place's delay"
            },
        ),
    ];
    let legend = legend.into_iter().filter(|entry| entry.0);
    let busiest = excerpt.rows.values().map(|firings| excerpt.starts_among(firings)).max();
    Chart {
        title: title(run),
        notes,
        legend: legend.map(|(_, symbol, words)| (symbol, words.into())).collect(),
        unit: "time",
        rows,
        bars,
        links,
        limits: Vec::new(),
        track: Vec::new(),
        start: excerpt.start,
        end: excerpt.end,
        axis_end: excerpt.end,
        bands: busiest.unwrap_or(0).div_ceil(FIRINGS_A_BAND).max(1),
    }
}

fn title(run: &Report) -> String {
    match (run.cycle_time(), run.outcome()) {
        (Some(time), _) => format!("Cycle time {}", decimal(time)),
        (_, Outcome::Steady { period: Some(period), .. }) => {
            format!("Steady, with a period of {period}")
        }
        (_, Outcome::Steady { .. }) => "Steady".into(),
        (_, Outcome::Deadlock { .. }) => format!("Deadlock at time {}", run.end_time()),
        (_, Outcome::Unbounded { .. }) => "Tokens pile up without bound".into(),
        (_, Outcome::Horizon) => format!("A run to time {}", run.end_time()),
        (_, Outcome::Limit { .. }) => format!("A run that met a limit at time {}", run.end_time()),
    }
}

/// The firings that a chart has room for.
struct Excerpt {
    start: Time,
    end: Time,
    is_steady: bool,
    /// Whether it ends before the period or the run does.
    is_cut: bool,
    /// Whether some of the firings under way at its start are missing.
    has_gaps: bool,
    rows: BTreeMap<TransitionId, Vec<Firing>>,
    hops: Vec<Hop>,
}

impl Excerpt {
    fn of(net: &Net, run: &Report, circuit: Option<&Circuit>) -> Self {
        let (start, mut end, is_steady) = match *run.outcome() {
            Outcome::Steady { run_in: Some(start), period: Some(period) } => {
                (start, start + period, true)
            }
            _ => (Time::ZERO, run.end_time(), false),
        };
        let whole = end;
        let mut rows = Rows::new(net, circuit);
        let mut path = circuit.map(|circuit| CriticalPath::new(net, circuit, start));
        let most_in_row = FIRINGS_A_BAND * if is_steady { MOST_BANDS } else { 1 };
        let (mut seen, mut bars, mut has_gaps) = (0, 0, false);
        for firing in run.trace(net).take_while(|firing| !is_steady || firing.start < whole) {
            path.iter_mut().for_each(|path| path.see(firing));
            if firing.start < start && firing.finish <= start {
                continue;
            }
            let is_later = firing.start > start;
            seen += usize::from(is_later);
            let row = rows.row_for(firing.transition);
            let held = row.as_ref().map_or(0, |row| row.len());
            if is_later && (seen > MOST_SEEN || bars >= MOST_BARS || held >= most_in_row) {
                end = firing.start;
                break;
            } else if !is_later && held >= MOST_LANES {
                has_gaps = true;
            } else if let Some(row) = row {
                row.push(firing);
                bars += 1;
            }
        }
        let mut rows = rows.firings;
        if rows.len() < net.transitions().len() {
            // The rest of the time belongs to transitions that have no row.
            let last = rows.values().flatten().map(|firing| firing.finish).max();
            end = last.filter(|&last| last > start).map_or(end, |last| last.min(end));
        }
        let is_cut = end < whole;
        if is_cut {
            // It could end anywhere, so it ends at a round time.
            let step = axis::round_step(end - start, 100);
            end = axis::marks(start, end, step).last().unwrap_or(end);
            rows.values_mut().for_each(|row| row.retain(|firing| firing.start < end));
        } else if end == start {
            end += Time::from(1);
        }
        let hops = path.map_or(Vec::new(), CriticalPath::into_hops);
        Self { start, end, is_steady, is_cut, has_gaps, rows, hops }
    }

    fn starts_among(&self, firings: &[Firing]) -> usize {
        firings.iter().filter(|firing| firing.start >= self.start).count()
    }

    fn notes(&self, net: &Net, run: &Report) -> Vec<String> {
        let Self { start, end, .. } = self;
        let what = match (self.is_steady, self.is_cut) {
            (true, false) => "one period of the steady state",
            (true, true) => "the start of a period of the steady state",
            (false, false) => "the whole run",
            (false, true) => "the start of the run",
        };
        let mut notes = vec![format!("The chart shows {what}, from time {start} to {end}.")];
        if run.replications() > 1 {
            notes
                .push(format!("It is the first of {}.", counted(run.replications(), "random run")));
        }
        if self.rows.len() < net.transitions().len() {
            let (shown, all) = (self.rows.len(), grouped(net.transitions().len() as u64));
            notes.push(format!("It has rows for {shown} of the {all} transitions."));
        }
        notes
    }
}

/// Hands out rows: to every transition of a small net, and otherwise to the first that fire.
struct Rows {
    firings: BTreeMap<TransitionId, Vec<Firing>>,
    critical: FxHashSet<TransitionId>,
    /// The rows left for transitions that are not critical.
    spare: usize,
}

impl Rows {
    fn new(net: &Net, circuit: Option<&Circuit>) -> Self {
        let all = net.transitions().filter(|_| net.transitions().len() <= MOST_ROWS);
        let steps = circuit.iter().flat_map(|circuit| circuit.steps());
        let critical: FxHashSet<_> = steps.map(|step| step.transition()).collect();
        let spare = MOST_ROWS - critical.len().min(CRITICAL_ROWS);
        Self { firings: all.map(|(id, _)| (id, Vec::new())).collect(), critical, spare }
    }

    fn row_for(&mut self, id: TransitionId) -> Option<&mut Vec<Firing>> {
        if self.firings.len() < MOST_ROWS && !self.firings.contains_key(&id) {
            if !self.critical.contains(&id) {
                self.spare = self.spare.checked_sub(1)?;
            }
            self.firings.insert(id, Vec::new());
        }
        self.firings.get_mut(&id)
    }
}

/// Keeps the overlapping firings of one transition apart.
#[derive(Default)]
struct Lanes {
    free_from: Vec<Time>,
    /// Whether a firing had to go on top of another.
    is_crowded: bool,
}

impl Lanes {
    fn take(&mut self, start: Time, finish: Time) -> usize {
        let free = self.free_from.iter().position(|&free| free <= start);
        if free.is_none() && self.free_from.len() < MOST_LANES {
            self.free_from.push(finish);
            return self.free_from.len() - 1;
        }
        self.is_crowded |= free.is_none();
        let soonest = (0..self.free_from.len()).min_by_key(|&lane| self.free_from[lane]);
        let lane = free.or(soonest).unwrap_or(0);
        self.free_from[lane] = self.free_from[lane].max(finish);
        lane
    }
}
