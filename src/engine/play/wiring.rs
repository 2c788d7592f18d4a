//! A net copied into flat arrays for the event loop.
//!
//! Transitions are numbered by rank: highest priority first, then as in the net. A limit on servers
//! becomes one more place, so the loop knows only one kind of condition. A race has no watchers here:
//! [`super::races`] follows its conditions.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::draw::Sampler;
use crate::limits;
use crate::net::{Delay, Net, PlaceId, TransitionId, ticks};

/// A place that more conditions than this read is crowded: see [`super::crowds`].
pub(super) const CROWDED: usize = 16;

/// A stretch of one of the flat arrays.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span(u32, u32);

impl Span {
    fn append<T>(array: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Self {
        let start = array.len() as u32;
        array.extend(items);
        Self(start, array.len() as u32)
    }

    #[inline]
    pub(super) fn of<T>(self, array: &[T]) -> &[T] {
        &array[self.0 as usize..self.1 as usize]
    }
}

/// The tokens that an input or an output arc moves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flow {
    pub(super) place: u32,
    pub(super) weight: u32,
    /// A short cut for the commonest arc: weight 1, on a place with no delay that only this rank
    /// reads, and that for one token. Otherwise [`Flow::SHARED`].
    pub(super) sole_reader: u32,
}

impl Flow {
    pub(super) const SHARED: u32 = u32::MAX;

    pub(super) fn new(place: usize, weight: u32) -> Self {
        Self { place: place as u32, weight, sole_reader: Self::SHARED }
    }
}

/// That a place has at least `threshold` usable tokens, or fewer if it `inhibits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Condition {
    pub(super) place: u32,
    pub(super) threshold: u32,
    pub(super) inhibits: bool,
}

impl Condition {
    pub(super) fn holds(self, tokens: u64) -> bool {
        (tokens >= self.threshold.into()) != self.inhibits
    }
}

/// Who must hear when a place's tokens cross `threshold`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Watcher {
    /// A transition's rank, or a gate's number if the place is crowded.
    pub(super) listener: u32,
    pub(super) threshold: u32,
    pub(super) inhibits: bool,
    pub(super) is_gate: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Duration {
    Fixed(u64),
    /// An index into [`Wiring::lists`].
    List(u32),
    /// An index into [`Wiring::samplers`].
    Random(u32),
    /// An index into [`Wiring::races`]. The firing itself takes no time.
    Race(u32),
}

#[derive(Clone, Debug)]
pub(super) struct RaceNode {
    pub(super) rank: usize,
    pub(super) timer: Duration,
    pub(super) conditions: Vec<Condition>,
    /// `u64::MAX` for any number.
    pub(super) servers: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) id: TransitionId,
    pub(super) inputs: Span,
    pub(super) outputs: Span,
    /// Its conditions on crowded places, in [`Wiring::gate_uses`].
    gates: Span,
    pub(super) duration: Duration,
}

/// A place with its tokens. Each run has its own copy.
#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub(super) usable: u64,
    /// Tokens that are waiting out the place's delay.
    pub(super) maturing: u64,
    pub(super) peak: u64,
    pub(super) delay: u64,
    pub(super) watchers: Span,
}

#[derive(Debug, Default)]
pub(super) struct Wiring {
    pub(super) nodes: Vec<Node>,
    pub(super) inputs: Vec<Flow>,
    pub(super) outputs: Vec<Flow>,
    pub(super) slots: Vec<Slot>,
    pub(super) watchers: Vec<Watcher>,
    /// The distinct conditions on crowded places.
    pub(super) gates: Vec<Condition>,
    gate_uses: Vec<u32>,
    pub(super) lists: Vec<Vec<u64>>,
    pub(super) samplers: Vec<Sampler>,
    pub(super) races: Vec<RaceNode>,
}

impl Wiring {
    pub(super) fn new(net: &Net) -> Self {
        let slot = |usable, delay| Slot {
            usable,
            maturing: 0,
            peak: usable,
            delay,
            watchers: Span::default(),
        };
        let slots = net.places().map(|(_, place)| slot(place.tokens(), ticks(place.delay())));
        let mut wiring = Self { slots: slots.collect(), ..Self::default() };
        let mut ranked: Vec<_> = net.transitions().collect();
        ranked.sort_by_key(|(_, transition)| Reverse(transition.priority()));

        let mut conditions = Vec::new();
        for (rank, (id, transition)) in ranked.into_iter().enumerate() {
            // A race with no delay fires just as any transition with none.
            let is_race = transition.is_race() && !transition.delay().is_instant();
            let flow = |(place, weight): (PlaceId, u64)| Flow::new(place.index(), weight as u32);
            let servers = net.server_limit(id).filter(|_| !is_race).map(|servers| {
                wiring.slots.push(slot(servers, 0));
                Flow::new(wiring.slots.len() - 1, 1)
            });
            let inputs = Span::append(&mut wiring.inputs, net.inputs(id).map(flow).chain(servers));
            let outputs =
                Span::append(&mut wiring.outputs, net.outputs(id).map(flow).chain(servers));
            let mut duration = wiring.add_duration(transition.delay());
            let needs = inputs.of(&wiring.inputs).iter().map(|&flow| (flow, false));
            let own = needs.chain(net.inhibitors(id).map(|arc| (flow(arc), true))).map(
                |(Flow { place, weight, .. }, inhibits)| Condition {
                    place,
                    threshold: weight,
                    inhibits,
                },
            );
            if is_race {
                let servers = net.server_limit(id).unwrap_or(u64::MAX);
                wiring.races.push(RaceNode {
                    rank,
                    timer: duration,
                    conditions: own.collect(),
                    servers,
                });
                duration = Duration::Race(wiring.races.len() as u32 - 1);
            } else {
                conditions.extend(own.map(|condition| (condition, rank as u32)));
            }
            wiring.nodes.push(Node { id, inputs, outputs, gates: Span::default(), duration });
        }
        wiring.add_watchers(conditions);
        let race_readers = wiring.race_readers();
        let flows = wiring.inputs.iter_mut().chain(&mut wiring.outputs);
        for flow in flows.filter(|flow| race_readers[flow.place as usize] == 0) {
            let slot = &wiring.slots[flow.place as usize];
            if let ([Watcher { listener, threshold: 1, inhibits: false, is_gate: false }], 1, 0) =
                (slot.watchers.of(&wiring.watchers), flow.weight, slot.delay)
            {
                flow.sole_reader = *listener;
            }
        }
        wiring
    }

    /// For each place, how many conditions of races are on it.
    pub(super) fn race_readers(&self) -> Vec<usize> {
        let mut readers = vec![0; self.slots.len()];
        let conditions = self.races.iter().flat_map(|race| &race.conditions);
        conditions.for_each(|condition| readers[condition.place as usize] += 1);
        readers
    }

    /// A transition's conditions on crowded places.
    #[inline]
    pub(super) fn gates_of(&self, rank: usize) -> &[u32] {
        self.nodes[rank].gates.of(&self.gate_uses)
    }

    /// Its transitions and places.
    pub(super) fn size(&self) -> u64 {
        (self.nodes.len() + self.slots.len()) as u64
    }

    /// The most events and timers that may be pending.
    pub(super) fn most_pending(&self) -> u64 {
        limits::PENDING_EVENTS + 2 * self.size()
    }

    fn add_duration(&mut self, delay: &Delay) -> Duration {
        match delay {
            Delay::Fixed(time) => Duration::Fixed(ticks(*time)),
            Delay::List(times) => {
                self.lists.push(times.iter().copied().map(ticks).collect());
                Duration::List(self.lists.len() as u32 - 1)
            }
            Delay::Random(distribution) => {
                self.samplers.push(Sampler::new(distribution));
                Duration::Random(self.samplers.len() as u32 - 1)
            }
        }
    }

    fn add_watchers(&mut self, mut conditions: Vec<(Condition, u32)>) {
        conditions.sort_unstable();
        let mut gates_by_rank: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for on_place in conditions.chunk_by(|a, b| a.0.place == b.0.place) {
            let is_gate = on_place.len() > CROWDED;
            let watchers = on_place.chunk_by(|a, b| is_gate && a.0 == b.0).map(|same| {
                let (condition, mut listener) = same[0];
                if is_gate {
                    listener = self.gates.len() as u32;
                    self.gates.push(condition);
                    for &(_, rank) in same {
                        gates_by_rank.entry(rank).or_default().push(listener);
                    }
                }
                Watcher {
                    listener,
                    threshold: condition.threshold,
                    inhibits: condition.inhibits,
                    is_gate,
                }
            });
            self.slots[on_place[0].0.place as usize].watchers =
                Span::append(&mut self.watchers, watchers);
        }
        for (rank, gates) in gates_by_rank {
            self.nodes[rank as usize].gates = Span::append(&mut self.gate_uses, gates);
        }
    }
}
