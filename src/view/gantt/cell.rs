//! What the chart of a cell holds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::critical::{CriticalPath, Hop};
use super::legend::Symbol;
use super::look::{COLOURS, Look, PLAIN_COLOURS};
use super::{Bar, Chart, Row, Spot};
use crate::cell::cycle::{Deed, WorkKind};
use crate::cell::spans::{Activity, Span, Window};
use crate::cell::timetable::Rule;
use crate::cell::{ActionKind, Bottleneck, Cell, Schedule};
use crate::net::TransitionId;
use crate::view::words::{self, counted, duration, name};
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
    schedule.window(MOST_PARTS.min(MOST_VISITS / visits_a_part(schedule.cell())))
}

/// The most stations that one part comes to.
pub(in crate::view) fn visits_a_part(cell: &Cell) -> u64 {
    let routes = cell.parts().iter().map(|part| part.route().len());
    routes.fold(cell.machines().len(), usize::max) as u64 + 2
}

/// What sets a schedule's cycle time, in one window.
pub(in crate::view) struct Critical {
    pub(in crate::view) bottleneck: Bottleneck,
    /// The path from firing to firing. With limits there is none, since it also leads back in time.
    pub(in crate::view) hops: Vec<Hop>,
    firings: FxHashSet<(TransitionId, u64)>,
    /// With limits, what the timetable's circuit passes through: a stop's own handling, the way to
    /// it, or the work that holds it back.
    pieces: FxHashSet<(usize, Piece)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    Handling,
    Approach,
    Work,
}

impl Critical {
    /// `None` if the schedule is too large for it to be found quickly.
    pub(in crate::view) fn of(schedule: &Schedule, window: &Window) -> Result<Option<Self>> {
        let (played, cycle) = (&schedule.played, &schedule.played.net.cycle);
        if schedule.net().transitions().len() * played.net.laps() as usize > MOST_ANALYSED {
            return Ok(None);
        }
        let bottleneck = schedule.bottleneck()?;
        let (mut hops, mut pieces) = (Vec::new(), FxHashSet::default());
        if let Some(timetable) = played.timetable.as_ref().filter(|_| schedule.cell().has_limits())
        {
            for &rule in &timetable.critical {
                let (from, to, piece) = match rule {
                    Rule::Approach(to) => (cycle.before(to), to, Piece::Approach),
                    Rule::Work(at) => (cycle.works[at].from, cycle.works[at].to, Piece::Work),
                    Rule::NoPause(_) | Rule::Limit(_) => continue,
                };
                pieces.extend([(from, Piece::Handling), (to, piece)]);
            }
        } else {
            let mut path = CriticalPath::new(schedule.net(), bottleneck.circuit(), window.origin);
            let end = window.origin + window.length;
            schedule.firings().take_while(|firing| firing.start < end).for_each(|it| path.see(it));
            hops = path.into_hops();
        }
        let firings = hops.iter().map(|hop| (hop.firing.transition, hop.firing.number)).collect();
        Ok(Some(Self { bottleneck, hops, firings, pieces }))
    }

    fn holds(&self, span: &Span) -> bool {
        let piece = match span.activity {
            Activity::Act(Deed::Handle(..)) => Piece::Handling,
            Activity::Act(Deed::Travel { .. } | Deed::Switch) => Piece::Approach,
            Activity::Work(_) => Piece::Work,
            Activity::Act(Deed::Wait(_)) | Activity::Block => return false,
        };
        self.pieces.contains(&(span.stop, piece))
            || span.firing.is_some_and(|it| self.firings.contains(&(it.transition, it.number)))
    }
}

pub(super) fn bar(
    schedule: &Schedule,
    span: &Span,
    row: usize,
    colours: &Colours,
    is_critical: bool,
) -> Bar {
    let (cell, &Span { start, end, part, .. }) = (schedule.cell(), span);
    let look = match span.activity {
        Activity::Work(WorkKind::Process) => Look::Solid(colours.of(part)),
        Activity::Work(WorkKind::Shelve) => Look::Shelved(colours.of(part)),
        Activity::Work(WorkKind::Changeover | WorkKind::Turnaround) => Look::Changeover,
        Activity::Block => Look::Blocked,
        Activity::Act(Deed::Wait(_)) => Look::Waiting,
        Activity::Act(Deed::Travel { carrying: true, .. }) => Look::Carrying(colours.of(part)),
        Activity::Act(Deed::Travel { .. }) => Look::EmptyTravel,
        Activity::Act(Deed::Handle(..) | Deed::Switch) => Look::Handling,
    };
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
}

/// The limit of a stay that has one, as a bar of its length.
pub(super) fn limit(schedule: &Schedule, span: &Span, row: usize) -> Option<Bar> {
    let (cell, longest) = (schedule.cell(), span.longest?);
    let (part, at) =
        (name(cell.parts()[span.part].name()), name(cell.resource_name(span.resource)));
    Some(Bar {
        start: Spot { row, lane: 0, time: span.start },
        end: span.start + longest,
        look: Look::Blocked,
        label: None,
        hover: format!("{part} may stay in {at} for {}", duration(cell, longest)),
        is_critical: false,
    })
}

pub(in crate::view) fn chart(
    schedule: &Schedule,
    window: &Window,
    critical: Option<&Critical>,
) -> Chart {
    let cell = schedule.cell();
    let colours = Colours::new(schedule, window);
    let resources: Vec<_> = cell.resources().collect();
    let row_of = |resource| resources.iter().position(|&other| other == resource).unwrap_or(0);

    let bars = window.spans.iter().filter(|span| span.end > span.start).map(|span| {
        let is_critical = critical.is_some_and(|critical| critical.holds(span));
        bar(schedule, span, row_of(span.resource), &colours, is_critical)
    });
    let limits =
        window.spans.iter().filter_map(|span| limit(schedule, span, row_of(span.resource)));
    let links = critical.iter().flat_map(|critical| &critical.hops).map(|hop| {
        let time = hop.due - window.origin;
        let spot = |id| Spot { row: row_of(schedule.played.net.resource(cell, id)), lane: 0, time };
        [hop.firing.transition, hop.next.0].map(spot)
    });
    let rows = resources.iter().map(|&resource| {
        let name = name(cell.resource_name(resource));
        let hover =
            format!("{name}: busy {} of the time", words::percent(schedule.utilisation(resource)));
        Row { name, hover, lanes: 1 }
    });

    let end = window.length.max(Time::from_ticks(1));
    Chart {
        title: title(schedule),
        notes: notes(schedule, window, &colours, critical.is_some()),
        legend: legend(cell, &colours, critical.is_some()),
        unit: if cell.in_seconds() { "seconds" } else { "time" },
        rows: rows.collect(),
        bars: bars.collect(),
        links: links.filter(|[from, to]| from.row != to.row && from.time < end).collect(),
        limits: limits.collect(),
        track: Vec::new(),
        start: Time::ZERO,
        end,
        axis_end: end,
        bands: window.parts.div_ceil(PARTS_A_BAND) as usize,
    }
}

/// What happens in a span, in words.
pub(super) fn describe(schedule: &Schedule, span: &Span) -> String {
    let cell = schedule.cell();
    let part = name(cell.parts()[span.part].name());
    let station = |at| name(cell.station_name(at));
    let spot = |at: usize| name(&cell.spots()[at].name);
    let machine = name(cell.resource_name(span.resource));
    match span.activity {
        Activity::Work(WorkKind::Process) => format!("{machine} processes {part}"),
        Activity::Work(WorkKind::Shelve) => format!("{part} lies on {machine}"),
        Activity::Work(WorkKind::Changeover) => format!("{machine} is changed over to {part}"),
        Activity::Work(WorkKind::Turnaround) => {
            format!("the load station is made ready with {part}")
        }
        Activity::Block => format!("{machine} is blocked by finished {part}"),
        Activity::Act(Deed::Wait(at)) => format!("wait at {} for {part}", spot(at)),
        Activity::Act(Deed::Travel { to, carrying: true }) => {
            format!("carry {part} to {}", station(to))
        }
        Activity::Act(Deed::Travel { to, .. }) => format!("go empty to {}", station(to)),
        Activity::Act(Deed::Handle(ActionKind::Pick, at)) => {
            format!("pick up {part} at {}", spot(at))
        }
        Activity::Act(Deed::Handle(ActionKind::Put, at)) => {
            format!("put down {part} at {}", spot(at))
        }
        Activity::Act(Deed::Switch) => "switch grippers".into(),
    }
}

pub(super) fn title(schedule: &Schedule) -> String {
    let time = duration(schedule.cell(), schedule.cycle_time());
    let title = format!("Cycle time {time} for {}", counted(schedule.order().size(), "part"));
    match words::hourly(schedule) {
        Some(rate) => format!("{title}, or {rate} parts an hour"),
        None => title,
    }
}

fn notes(schedule: &Schedule, window: &Window, colours: &Colours, is_marked: bool) -> Vec<String> {
    let mut notes = vec![format!(
        "The chart shows {} in the steady state under {}, from when the robot picks up \
         the first part.",
        words::extent(schedule, window),
        words::regime(schedule),
    )];
    if schedule.played.cycles > 1 {
        let period = duration(schedule.cell(), schedule.period());
        notes.push(format!(
            "The timing repeats every {} cycles, which take {period}.",
            schedule.played.cycles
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

fn legend(cell: &Cell, colours: &Colours, is_marked: bool) -> Vec<(Symbol, String)> {
    let robot = [
        (Symbol::Heading, "robot"),
        (Symbol::AnyColour(Look::Carrying(0)), "carrying, in the part's colour"),
        (Symbol::Bar(Look::EmptyTravel), "empty travel"),
        (Symbol::Bar(Look::Handling), "handling"),
        (Symbol::Bar(Look::Waiting), "waiting"),
    ];
    let critical = if cell.has_limits() {
        "critical: with the limits, this sets the cycle time"
    } else {
        "critical path: a delay here delays everything"
    };
    let mut legend = colours.legend(cell);
    legend.extend(robot.map(|(symbol, words)| (symbol, words.into())));
    legend.extend(machine_legend(cell));
    legend.extend(is_marked.then(|| (Symbol::Critical, critical.into())));
    legend
}

/// The key to what this cell's machines and shelves can show.
pub(super) fn machine_legend(cell: &Cell) -> impl Iterator<Item = (Symbol, String)> + use<> {
    let entries = [
        (true, Symbol::Heading, "machines"),
        (true, Symbol::AnyColour(Look::Solid(0)), "processing, in the part's colour"),
        (true, Symbol::Bar(Look::Blocked), "finished and blocked"),
        (!cell.shelf_spots().is_empty(), Symbol::AnyColour(Look::Shelved(0)), "on a shelf"),
        (!cell.changeovers().is_empty(), Symbol::Bar(Look::Changeover), "changeover"),
        (cell.turnaround().is_some(), Symbol::Bar(Look::Changeover), "turnaround"),
        (cell.has_limits(), Symbol::Limit, "the longest stay"),
    ];
    entries.into_iter().filter(|entry| entry.0).map(|(_, symbol, words)| (symbol, words.into()))
}

/// The colour of each part type in a window.
pub(super) enum Colours {
    /// Each type has its own, which is the same in every chart of its cell.
    Own,
    /// There are too many types. They take plain colours as they enter, so that neighbours differ.
    Shared(FxHashMap<usize, usize>),
}

impl Colours {
    pub(super) fn new(schedule: &Schedule, window: &Window) -> Self {
        if schedule.cell().parts().len() <= COLOURS {
            return Self::Own;
        }
        let mut colours = FxHashMap::default();
        let entering = schedule.order().parts().take(window.parts as usize);
        for part in entering.chain(window.spans.iter().map(|span| span.part)) {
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

    /// The key to the parts, unless colours repeat.
    pub(super) fn legend(&self, cell: &Cell) -> Vec<(Symbol, String)> {
        let parts = cell.parts().iter().enumerate();
        let parts = parts.map(|(at, part)| (Symbol::Bar(Look::Solid(at)), name(part.name())));
        let all = [(Symbol::Heading, "parts".into())].into_iter().chain(parts);
        all.take_while(|_| !self.repeat()).collect()
    }

    fn repeat(&self) -> bool {
        matches!(self, Self::Shared(_))
    }
}
