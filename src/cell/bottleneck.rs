//! What limits a cell, and what would help.

use std::borrow::Cow;

use super::cycle::{Cycle, WorkKind};
use super::timetable::{Rule, Timetable};
use super::to_net::CellNet;
use super::{Cell, Compiled, Order, Program, Resource, Schedule};
use crate::analysis::{Circuit, cycle_ratio};
use crate::net::TransitionId;
use crate::words::counted;
use crate::{Ratio, Result, Time};

/// The robot's moves in one stretch are spelt out up to this many, and this many characters.
const MOST_MOVES: usize = 3;
const MOST_CHARACTERS: usize = 60;

/// The chain of work that makes up a cell's cycle time. It is found with no simulation.
#[derive(Clone, Debug)]
pub struct Bottleneck {
    cycle_time: Ratio,
    circuit: Circuit,
    links: Vec<Link>,
    /// The chain in words. With limits it is the timetable's, since planned waits hide it in the net.
    pub(crate) stretches: Vec<Stretch>,
    /// The cycles that the chain spans before it closes.
    pub(crate) cycles: u64,
    /// Each resource's part of the chain.
    totals: Vec<(Resource, Time)>,
}

/// One firing on the critical circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The transition of the cell's net. Its label says what is done.
    pub transition: TransitionId,
    /// Who does it.
    pub resource: Resource,
    /// The part concerned, as an index into [`Cell::parts`].
    pub part: usize,
    /// How long it takes, in the net's unit.
    pub time: Time,
}

/// One piece of work on the chain, or all the robot's moves between two.
#[derive(Clone, Debug)]
pub(crate) struct Stretch<Words = String> {
    pub(crate) resource: Resource,
    pub(crate) does: Words,
    /// Negative for a limit, which leads back in time.
    pub(crate) time: Time,
}

/// One firing or one rule. A long chain has millions, so their words are borrowed.
type Piece<'a> = Stretch<Cow<'a, str>>;

impl Cell {
    /// Finds the critical circuit of the cell's net for `order`.
    ///
    /// # Errors
    /// As for [`net`](Self::net), or if the net is too large to unroll.
    pub fn bottleneck(&self, order: &Order) -> Result<Bottleneck> {
        if self.is_compiled() {
            return Bottleneck::new(self, &self.net_on(order)?, None);
        }
        let (net, timetable) = self.planned_net(&self.program(order)?)?;
        Bottleneck::new(self, &net, Some(&timetable))
    }

    /// The cycle time of `order` if one resource took 10% less time for everything it does.
    ///
    /// # Errors
    /// As for [`program`](Self::program), or if no timing then keeps the limits.
    pub fn cycle_time_if_faster(&self, order: &Order, resource: Resource) -> Result<Ratio> {
        self.check_order(order)?;
        let machine = |at| tenths(resource, Resource::Machine(at));
        let compile =
            || Compiled::scaled(self, self.policy(), tenths(resource, Resource::Robot), machine);
        match self.is_compiled().then(compile) {
            Some(Ok(scaled)) => Ok(scaled.cycle_time(&order.sequence).divided_by(10)),
            // The longest times do not fit the compiled form once they are scaled.
            _ => self.program_if_faster(&self.program(order)?, resource),
        }
    }

    /// The same for a checked program.
    pub(crate) fn program_if_faster(&self, program: &Program, resource: Resource) -> Result<Ratio> {
        let cycle = Cycle::of_program(self, &program.actions);
        let scaled = cycle.scaled(self, 10, |other| tenths(resource, other));
        Ok(self.timetable(&scaled)?.cycle_time().divided_by(10))
    }
}

/// Nine tenths of a time may need a seventh decimal place, so what-ifs count in tenths of ticks.
fn tenths(faster: Resource, resource: Resource) -> u64 {
    if resource == faster { 9 } else { 10 }
}

impl Schedule<'_> {
    /// Finds the critical circuit of the net that is played.
    ///
    /// # Errors
    /// If the net is too large to unroll.
    pub fn bottleneck(&self) -> Result<Bottleneck> {
        Bottleneck::new(self.cell(), &self.played.net, self.played.timetable.as_ref())
    }

    /// The cycle time of the same moves if one resource took 10% less time.
    pub(crate) fn cycle_time_if_faster(&self, resource: Resource) -> Result<Ratio> {
        match &self.played.program {
            Some(program) => self.cell().program_if_faster(program, resource),
            None => self.cell().cycle_time_if_faster(self.order(), resource),
        }
    }
}

impl Bottleneck {
    pub(crate) fn new(cell: &Cell, net: &CellNet, timetable: Option<&Timetable>) -> Result<Self> {
        let analysis = cycle_ratio(&net.net)?;
        let (cycle_time, circuit) =
            analysis.cycle_time().zip(analysis.circuit()).expect("a cell's net is live");
        let links = circuit.steps().iter().map(|step| {
            let transition = step.transition();
            let delays = net.net.transition(transition).delay().times();
            Link {
                transition,
                resource: net.resource(cell, transition),
                part: net.part(transition, step.firing()),
                time: delays[step.firing() as usize % delays.len()],
            }
        });
        let links: Vec<Link> = links.collect();
        let (cycle_time, pieces, cycles) = match timetable.filter(|_| cell.has_limits) {
            Some(timetable) => {
                let pieces =
                    timetable.critical.iter().flat_map(|&rule| pieces(cell, &net.cycle, rule));
                let coarse =
                    |time: Time| Time::from_ticks(time.ticks() / i128::from(timetable.fineness));
                let pieces = pieces.map(|piece| Piece { time: coarse(piece.time), ..piece });
                (cycle_time.divided_by(timetable.fineness), pieces.collect(), timetable.laps)
            }
            None => {
                // The circuit may go round the order several times before it closes.
                let length: Time = links.iter().map(|link| link.time).sum();
                let (time, count) = cycle_time.terms();
                let cycles = (length.ticks() * count).checked_div(time.ticks()).unwrap_or(1);
                let pieces = links.iter().map(|link| piece(cell, net, link));
                (cycle_time, pieces.collect::<Vec<_>>(), cycles as u64)
            }
        };
        let mut totals: Vec<_> = cell.resources().map(|resource| (resource, Time::ZERO)).collect();
        for piece in pieces.iter().filter(|piece| piece.time > Time::ZERO) {
            let own = totals.iter_mut().find(|(resource, _)| *resource == piece.resource);
            own.expect("a piece is a resource's").1 += piece.time;
        }
        let is_move = |piece: &Piece| piece.resource == Resource::Robot && piece.time >= Time::ZERO;
        let stretches = pieces.chunk_by(|a, b| is_move(a) && is_move(b)).map(joined).collect();
        Ok(Self { cycle_time, circuit: circuit.clone(), links, stretches, cycles, totals })
    }

    /// The cycle time.
    pub fn cycle_time(&self) -> Ratio {
        self.cycle_time
    }

    /// The critical circuit in [`Cell::net`].
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// The same circuit in the cell's terms, a link for each of its steps.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// How much of the cycle time one resource accounts for. The shares add up to the cycle time,
    /// or to more where the chain leads back in time through a limit.
    ///
    /// # Panics
    /// If the cell has no such resource.
    pub fn share(&self, resource: Resource) -> Ratio {
        let own = self.totals.iter().find(|(other, _)| *other == resource);
        Ratio::new(own.expect("the cell has that resource").1, self.cycles.into())
    }
}

/// What a firing on the net's circuit does.
fn piece<'a>(cell: &'a Cell, net: &'a CellNet, link: &Link) -> Piece<'a> {
    let does = match net.work(link.transition) {
        Some(work) => work_in_words(cell, work.kind, link.part),
        None => net.net.transition(link.transition).label().unwrap_or_default().into(),
    };
    Piece { resource: link.resource, does, time: link.time }
}

fn work_in_words(cell: &Cell, kind: WorkKind, part: usize) -> Cow<'_, str> {
    let part = cell.parts[part].name();
    match kind {
        WorkKind::Process | WorkKind::Shelve => part.into(),
        WorkKind::Changeover => format!("change over to {part}").into(),
        WorkKind::Turnaround => "turn round".into(),
    }
}

/// What a rule on a timetable's circuit stands for.
fn pieces<'a>(cell: &'a Cell, cycle: &Cycle, rule: Rule) -> Vec<Piece<'a>> {
    let robot = |does: String, time| Piece { resource: Resource::Robot, does: does.into(), time };
    let part = |stop: usize| cycle.stops[stop].part.in_lap(0, &[]);
    let handling = |at: usize| {
        let stop = &cycle.stops[at];
        let verb = if stop.is_put() { "put down" } else { "pick up" };
        robot(format!("{verb} at {}", cell.spots[stop.spot].name), stop.handling)
    };
    let at_spot = |spot, does, time| Piece {
        resource: cell.resource_at(spot).unwrap_or(Resource::Robot),
        does,
        time,
    };
    match rule {
        Rule::Approach(to) => {
            let station = cell.station_name(cell.spots[cycle.stops[to].spot].station);
            vec![
                handling(cycle.before(to)),
                robot(format!("go to {station}"), cycle.stops[to].approach.time),
            ]
        }
        Rule::NoPause(to) => {
            let time = cycle.stops[cycle.before(to)].handling + cycle.stops[to].approach.time;
            let (part, at) = (cell.parts[part(to)].name(), &cell.spots[cycle.stops[to].spot].name);
            vec![robot(format!("no pause with {part} on the way to {at}"), Time::ZERO - time)]
        }
        Rule::Work(at) => {
            let work = &cycle.works[at];
            let does = work_in_words(cell, work.kind, part(work.to));
            vec![handling(work.from), at_spot(work.spot, does, work.time)]
        }
        Rule::Limit(at) => {
            let work = &cycle.works[at];
            let time = cycle.stops[work.from].handling + work.longest.unwrap_or_default();
            let does = format!("limit of {}, and its put-down", cell.parts[part(work.to)].name());
            vec![at_spot(work.spot, does.into(), Time::ZERO - time)]
        }
    }
}

/// Several pieces of one resource as one.
fn joined(pieces: &[Piece]) -> Stretch {
    let whole = || pieces.iter().map(|piece| &*piece.does).collect::<Vec<_>>().join(", ");
    let is_long = || pieces.len() > MOST_MOVES || whole().chars().count() > MOST_CHARACTERS;
    let does = match pieces {
        [first, .., last] if is_long() => {
            format!("{} … {} ({})", first.does, last.does, counted(pieces.len(), "move"))
        }
        _ => whole(),
    };
    Stretch {
        resource: pieces[0].resource,
        does,
        time: pieces.iter().map(|piece| piece.time).sum(),
    }
}
