//! A schedule cut into spans of time: what the robot and each machine do, and with which part.

use super::cycle::{Deed, WorkKind};
use super::to_net::Role;
use super::{INPUT, Part, Resource, Schedule};
use crate::engine::Firing;
use crate::{Ratio, Time};

/// What a resource does during a span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    /// The robot acts, or waits.
    Act(Deed),
    /// Work goes on at a spot.
    Work(WorkKind),
    /// A machine has finished, and holds its part until the robot comes.
    Block,
}

/// One activity. Its times count from the start of its [`Window`], and may reach outside it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) resource: Resource,
    pub(crate) activity: Activity,
    pub(crate) start: Time,
    pub(crate) end: Time,
    /// The part's type.
    pub(crate) part: usize,
    /// The stop of the cycle that it is, leads to or holds back.
    pub(crate) stop: usize,
    /// For processing with a limit, how long the part may stay.
    pub(crate) longest: Option<Time>,
    /// The firing that it is a piece of. An unplanned wait and being blocked belong to none.
    pub(crate) firing: Option<Firing>,
}

/// A stretch of the steady state, from when the robot picks up the first part of the order.
#[derive(Clone, Debug)]
pub(crate) struct Window {
    /// When it starts in the run of [`Schedule::firings`].
    pub(crate) origin: Time,
    pub(crate) length: Time,
    /// How many parts enter during it.
    pub(crate) parts: u64,
    /// Each resource's spans are in order of time. Some take no time.
    pub(crate) spans: Vec<Span>,
}

impl Schedule<'_> {
    /// How many parts enter in one period.
    pub(crate) fn parts_in_period(&self) -> u64 {
        self.played.cycles * self.order().size() as u64
    }

    /// A time of the net in the cell's unit, to the nearest tick.
    pub(crate) fn coarse(&self, time: Time) -> Time {
        Ratio::new(time, self.fineness().into()).nearest_time()
    }

    /// A firing of the net in the cell's unit.
    pub(crate) fn coarse_firing(&self, firing: Firing) -> Firing {
        Firing { start: self.coarse(firing.start), finish: self.coarse(firing.finish), ..firing }
    }

    /// The firings of the steady run, without end.
    pub(crate) fn firings(&self) -> impl Iterator<Item = Firing> {
        let mut simulator = self.simulator();
        std::iter::from_fn(move || simulator.step().map(|firing| self.coarse_firing(firing)))
    }

    /// One period, or as much of it as `most_parts` take to enter, but at least one part.
    pub(crate) fn window(&self, most_parts: u64) -> Window {
        let parts = self.parts_in_period().min(most_parts.max(1)) as usize;
        let (net, mut simulator) = (&self.played.net, self.simulator());
        let (first_stop, first_lap) = net.cycle.first_entry(self.order().size());
        // The firing of the work that goes on at each spot.
        let mut under_way: Vec<Option<Firing>> = vec![None; self.cell().spots().len()];
        let (mut spans, mut clock) = (Vec::new(), Time::ZERO);
        // When each part is picked up at the input, from the first of the order.
        let mut entries: Vec<Time> = Vec::new();

        while let Some(firing) = simulator.step() {
            if let Some(work) = net.work(firing.transition) {
                under_way[work.spot] = Some(firing);
                continue;
            }
            let robot = |stop, deed, part, start, end, firing| Span {
                resource: Resource::Robot,
                activity: Activity::Act(deed),
                start,
                end,
                part,
                stop,
                longest: None,
                firing,
            };
            if let Role::Handle(at) = *net.role(firing.transition) {
                let stop = &net.cycle.stops[at];
                let work = self.cell().holder(stop.spot).and_then(|spot| under_way[spot].take());
                if !entries.is_empty() {
                    spans.extend(
                        work.into_iter().flat_map(|work| self.spans_of(work, firing.start)),
                    );
                    let part = net.part_in_lap(stop.part, firing.number);
                    spans.push(robot(at, Deed::Wait(stop.spot), part, clock, firing.start, None));
                }
            }
            let is_first_lap = firing.number % net.laps() == first_lap;
            if entries.is_empty() && !is_first_lap {
                continue;
            }
            clock = firing.start;
            for (at, leg) in net.legs(firing.transition) {
                let start = clock;
                clock += leg.time;
                let is_first = is_first_lap && at == first_stop;
                if matches!(leg.deed, Deed::Handle(_, INPUT))
                    && (!entries.is_empty() || (is_first && start >= self.played.start))
                {
                    entries.push(start);
                }
                if (1..=parts).contains(&entries.len()) {
                    let part = net.part_in_lap(leg.part, firing.number);
                    spans.push(robot(at, leg.deed, part, start, clock, Some(firing)));
                }
            }
            let began_inside = |work: &Firing| work.start < entries[parts];
            if entries.len() > parts
                && firing.start > entries[parts]
                && !under_way.iter().flatten().any(began_inside)
            {
                break;
            }
        }

        let (origin, end) = (entries[0], entries[parts]);
        spans.retain(|span| {
            let is_leg = span.resource == Resource::Robot && span.firing.is_some();
            is_leg || (span.start < end && span.end > origin)
        });
        for span in &mut spans {
            (span.start, span.end) =
                (self.coarse(span.start - origin), self.coarse(span.end - origin));
            span.longest = span.longest.map(|longest| self.coarse(longest));
        }
        let (origin, length) = (self.coarse(origin), self.coarse(end - origin));
        Window { origin, length, parts: parts as u64, spans }
    }

    /// The spans of one firing of a work, whose spot the robot next serves at `until`.
    fn spans_of(&self, firing: Firing, until: Time) -> impl Iterator<Item = Span> {
        let net = &self.played.net;
        let work = net.work(firing.transition).expect("only works are under way at a spot");
        let span = Span {
            resource: net.resource(self.cell(), firing.transition),
            activity: Activity::Work(work.kind),
            start: firing.start,
            end: if work.kind == WorkKind::Shelve { until } else { firing.finish },
            part: net.part(firing.transition, firing.number),
            stop: work.to,
            longest: work.longest,
            firing: Some(firing),
        };
        let (activity, start) = (Activity::Block, firing.finish);
        let blocked = Span { activity, start, end: until, longest: None, firing: None, ..span };
        [span].into_iter().chain((work.kind == WorkKind::Process).then_some(blocked))
    }

    /// The part that a firing of the net concerns.
    pub(crate) fn part_in(&self, firing: Firing) -> &Part {
        &self.cell().parts[self.played.net.part(firing.transition, firing.number)]
    }
}
