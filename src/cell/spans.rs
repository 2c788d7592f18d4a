//! A schedule cut into spans of time: what the robot and each machine do, and with which part.

use super::route::{Action, Job};
use super::{Part, Resource, Schedule};
use crate::Time;
use crate::engine::Firing;

/// What a resource does during a span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    /// The robot acts.
    Act(Action),
    /// The robot waits at this station for its machine to finish.
    Wait(usize),
    /// A machine works on a part.
    Process,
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
    /// The part's position in the order.
    pub(crate) position: usize,
    /// The firing that it is a piece of. Waiting and being blocked belong to none.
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
        self.passes * self.order.size() as u64
    }

    /// The firings of the steady run, without end.
    pub(crate) fn firings(&self) -> impl Iterator<Item = Firing> {
        let mut simulator = self.simulator();
        std::iter::from_fn(move || simulator.step())
    }

    /// One period, or as much of it as `most_parts` take to enter, but at least one part.
    pub(crate) fn window(&self, most_parts: u64) -> Window {
        let parts = self.parts_in_period().min(most_parts.max(1));
        let moves = &self.route.moves;
        let position = |firing: Firing, lead: isize| {
            (i128::from(firing.number) + lead as i128).rem_euclid(self.order.size() as i128)
                as usize
        };
        let mut held: Vec<Option<Firing>> = vec![None; self.route.loaded.len()];
        let mut spans = Vec::new();
        // When each part is picked up at the input, from the first of the order.
        let mut entries: Vec<Time> = Vec::new();
        let mut clock = Time::ZERO;

        for firing in self.firings() {
            let Some(step) = moves.get(firing.transition.index()) else {
                held[firing.transition.index() - moves.len()] = Some(firing);
                continue;
            };
            let is_open = !entries.is_empty();
            if is_open && let Job::Unload(machine) = step.job {
                let work = held[machine].expect("a machine starts before it is unloaded");
                let position = position(firing, step.lead());
                let span = |resource, activity, start, end, firing| Span {
                    resource,
                    activity,
                    start,
                    end,
                    position,
                    firing,
                };
                let (robot, here) = (Resource::Robot, Resource::Machine(machine));
                spans.extend([
                    span(here, Activity::Process, work.start, work.finish, Some(work)),
                    span(here, Activity::Block, work.finish, firing.start, None),
                    span(robot, Activity::Wait(machine + 1), clock, firing.start, None),
                ]);
            }
            clock = firing.start;
            for leg in &step.legs {
                let start = clock;
                clock += leg.time;
                if leg.action == Action::Pick(0)
                    && (is_open || (start >= self.start && position(firing, leg.lead) == 0))
                {
                    entries.push(start);
                }
                if (1..=parts).contains(&(entries.len() as u64)) {
                    spans.push(Span {
                        resource: Resource::Robot,
                        activity: Activity::Act(leg.action),
                        start,
                        end: clock,
                        position: position(firing, leg.lead),
                        firing: Some(firing),
                    });
                }
            }
            // One more cycle unloads every part that is on a machine when the window ends.
            if entries.len() as u64 > parts + 1 {
                break;
            }
        }

        let (origin, end) = (entries[0], entries[parts as usize]);
        spans.retain(|span| {
            matches!(span.activity, Activity::Act(_)) || (span.start < end && span.end > origin)
        });
        for span in &mut spans {
            (span.start, span.end) = (span.start - origin, span.end - origin);
        }
        Window { origin, length: end - origin, parts, spans }
    }

    /// The part that a firing of the net concerns.
    pub(crate) fn part_in(&self, firing: Firing) -> &Part {
        let position = self.route.position(firing.transition, firing.number, self.order.size());
        &self.cell.parts[self.order.sequence[position] as usize]
    }

    /// The type of the part that a span concerns, as an index into the cell's parts.
    pub(crate) fn part_of(&self, span: &Span) -> usize {
        self.order.sequence[span.position] as usize
    }
}
