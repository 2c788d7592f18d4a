//! What the chart of a cell holds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::critical::{CriticalPath, Hop};
use super::legend::Symbol;
use super::look::{COLOURS, Look, PLAIN_COLOURS};
use super::{Bar, Chart, Row, Spot};
use crate::cell::route::Action;
use crate::cell::spans::{Activity, Span, Window};
use crate::cell::{Bottleneck, Resource, Schedule};
use crate::net::TransitionId;
use crate::view::words::{self, count, duration, name};
use crate::{Result, Time};

/// The most parts that enter in one band.
pub(in crate::view) const PARTS_A_BAND: u64 = 15;
const MOST_PARTS: u64 = 120;
/// Parts times stations. It keeps a chart below two megabytes.
const MOST_VISITS: u64 = 1_200;
/// Firings in one cycle, beyond which the critical path would take seconds to find.
const MOST_ANALYSED: usize = 4_000_000;

/// As much of a schedule as a chart shows.
pub(in crate::view) fn window(schedule: &Schedule) -> Window {
    let stations = schedule.cell().machines().len() as u64 + 2;
    schedule.window(MOST_PARTS.min(MOST_VISITS / stations))
}

/// What limits the schedule, unless it is too large for that to be found quickly.
pub(in crate::view) fn bottleneck(schedule: &Schedule) -> Result<Option<Bottleneck>> {
    let firings = schedule.net().transitions().len() * schedule.order().size();
    (firings <= MOST_ANALYSED).then(|| schedule.cell().bottleneck(schedule.order())).transpose()
}

pub(in crate::view) fn chart(schedule: &Schedule, window: &Window, path: Option<&[Hop]>) -> Chart {
    let cell = schedule.cell();
    let colours = Colours::new(schedule, window);
    let hops = path.unwrap_or_default();
    let critical: FxHashSet<_> =
        hops.iter().map(|hop| (hop.firing.transition, hop.firing.number)).collect();

    let bars = window.spans.iter().filter(|span| span.end > span.start).map(|span| {
        let part = schedule.part_of(span);
        let is_critical = span.firing.is_some_and(|f| critical.contains(&(f.transition, f.number)));
        let look = match span.activity {
            Activity::Process => Look::Solid(colours.of(part)),
            Activity::Block => Look::Blocked,
            Activity::Wait(_) => Look::Waiting,
            Activity::Act(Action::Travel { carrying: true, .. }) => {
                Look::Carrying(colours.of(part))
            }
            Activity::Act(Action::Travel { .. }) => Look::EmptyTravel,
            Activity::Act(_) => Look::Handling,
        };
        let row = match span.resource {
            Resource::Robot => 0,
            Resource::Machine(machine) => machine + 1,
        };
        let Span { start, end, .. } = *span;
        let (what, takes) = (describe(schedule, span), duration(cell, end - start));
        Bar {
            start: Spot { row, lane: 0, time: start },
            end,
            look,
            label: matches!(look, Look::Solid(_)).then(|| name(cell.parts()[part].name())),
            hover: format!(
                "{what}: {takes}, {start} to {end}{}",
                if is_critical { ", critical" } else { "" }
            ),
            is_critical,
        }
    });
    let row_of = |id: TransitionId| (id.index() + 1).saturating_sub(schedule.route.moves.len());
    let links = hops.iter().map(|hop| {
        let time = hop.due - window.origin;
        [hop.firing.transition, hop.next.0].map(|id| Spot { row: row_of(id), lane: 0, time })
    });
    let rows = cell.resources().map(|resource| {
        let name = name(cell.resource_name(resource));
        let hover =
            format!("{name}: busy {} of the time", words::percent(schedule.utilisation(resource)));
        Row { name, hover, lanes: 1 }
    });

    let end = window.length.max(Time::from_ticks(1));
    Chart {
        title: title(schedule),
        notes: notes(schedule, window, &colours, path.is_some()),
        legend: legend(schedule, &colours, path.is_some()),
        unit: if cell.in_seconds() { "seconds" } else { "time" },
        rows: rows.collect(),
        bars: bars.collect(),
        links: links.filter(|[from, to]| from.row != to.row && from.time < end).collect(),
        start: Time::ZERO,
        end,
        axis_end: end,
        bands: window.parts.div_ceil(PARTS_A_BAND) as usize,
    }
}

/// The critical path through a window.
pub(in crate::view) fn path(
    schedule: &Schedule,
    window: &Window,
    bottleneck: &Bottleneck,
) -> Vec<Hop> {
    let mut path = CriticalPath::new(schedule.net(), bottleneck.circuit(), window.origin);
    let end = window.origin + window.length;
    schedule.firings().take_while(|firing| firing.start < end).for_each(|firing| path.see(firing));
    path.into_hops()
}

/// What happens in a span, in words.
fn describe(schedule: &Schedule, span: &Span) -> String {
    let cell = schedule.cell();
    let part = name(cell.parts()[schedule.part_of(span)].name());
    let station = |at| name(cell.station_name(at));
    let machine = name(cell.resource_name(span.resource));
    match span.activity {
        Activity::Process => format!("{machine} processes {part}"),
        Activity::Block => format!("{machine} is blocked by finished {part}"),
        Activity::Wait(at) => format!("wait at {} for {part}", station(at)),
        Activity::Act(Action::Travel { to, carrying: true }) => {
            format!("carry {part} to {}", station(to))
        }
        Activity::Act(Action::Travel { to, .. }) => format!("go empty to {}", station(to)),
        Activity::Act(Action::Pick(at)) => format!("pick up {part} at {}", station(at)),
        Activity::Act(Action::Put(at)) => format!("put down {part} at {}", station(at)),
        Activity::Act(Action::Switch) => "switch grippers".into(),
    }
}

fn title(schedule: &Schedule) -> String {
    let time = duration(schedule.cell(), schedule.cycle_time());
    let title = format!("Cycle time {time} for {}", count(schedule.order().size(), "part"));
    match words::hourly(schedule) {
        Some(rate) => format!("{title}, or {rate} parts an hour"),
        None => title,
    }
}

fn notes(schedule: &Schedule, window: &Window, colours: &Colours, is_marked: bool) -> Vec<String> {
    let mut notes = vec![format!(
        "The chart shows {} in the steady state under the {} policy, from when the robot picks up \
         the first part.",
        words::extent(schedule, window),
        words::policy(schedule.cell()),
    )];
    if schedule.passes > 1 {
        let period = duration(schedule.cell(), schedule.period);
        notes.push(format!(
            "The timing repeats every {} cycles, which take {period}.",
            schedule.passes
        ));
    }
    if colours.repeat() {
        notes.push("There are more part types than colours, so colours repeat.".into());
    }
    if !is_marked {
        notes.push("The order is too long for its critical path to be marked.".into());
    }
    notes
}

fn legend(schedule: &Schedule, colours: &Colours, is_marked: bool) -> Vec<(Symbol, String)> {
    let mut legend = Vec::new();
    if !colours.repeat() {
        legend.push((Symbol::Heading, "parts".into()));
        let parts = schedule.cell().parts().iter().enumerate();
        legend.extend(parts.map(|(at, part)| (Symbol::Bar(Look::Solid(at)), name(part.name()))));
    }
    let states = [
        (Symbol::Heading, "robot"),
        (Symbol::AnyColour(Look::Carrying(0)), "carrying, in the part's colour"),
        (Symbol::Bar(Look::EmptyTravel), "empty travel"),
        (Symbol::Bar(Look::Handling), "handling"),
        (Symbol::Bar(Look::Waiting), "waiting"),
        (Symbol::Heading, "machines"),
        (Symbol::AnyColour(Look::Solid(0)), "processing, in the part's colour"),
        (Symbol::Bar(Look::Blocked), "finished and blocked"),
    ];
    let critical =
        is_marked.then_some((Symbol::Critical, "critical path: a delay here delays everything"));
    legend.extend(states.into_iter().chain(critical).map(|(symbol, words)| (symbol, words.into())));
    legend
}

/// The colour of each part type in a window.
enum Colours {
    /// Each type has its own, which is the same in every chart of its cell.
    Own,
    /// There are too many types. They take plain colours as they enter, so that neighbours differ.
    Shared(FxHashMap<usize, usize>),
}

impl Colours {
    fn new(schedule: &Schedule, window: &Window) -> Self {
        if schedule.cell().parts().len() <= COLOURS {
            return Self::Own;
        }
        let mut colours = FxHashMap::default();
        let entering = schedule.order().parts().take(window.parts as usize);
        for part in entering.chain(window.spans.iter().map(|span| schedule.part_of(span))) {
            let next = colours.len() % PLAIN_COLOURS;
            colours.entry(part).or_insert(next);
        }
        Self::Shared(colours)
    }

    fn of(&self, part: usize) -> usize {
        match self {
            Self::Own => part,
            Self::Shared(colours) => colours[&part],
        }
    }

    fn repeat(&self) -> bool {
        matches!(self, Self::Shared(_))
    }
}
