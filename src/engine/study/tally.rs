//! Throughput, utilisation and mean token counts, from three sums a transition.
//!
//! The time that tokens spend in a place is what its producers gave, less what its consumers took,
//! each weighed by how long ago. So nothing need be recorded for places while the net runs.

use super::Estimate;
use crate::Time;
use crate::engine::{Firing, Simulator};
use crate::net::{Net, TransitionId};

#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    count: u64,
    starts: i128,
    finishes: i128,
}

/// The sums so far.
#[derive(Clone, Debug)]
pub(super) struct FiringTally(Vec<Sums>);

/// At one time, for each transition: its firings, and the total age of their starts and finishes.
#[derive(Clone, Debug)]
pub(super) struct TallyReading {
    time: Time,
    ages: Vec<Sums>,
    /// For each race, how long its timers have run.
    timers: Vec<(TransitionId, Time)>,
}

/// What happened between two readings.
#[derive(Clone, Debug)]
pub(super) struct Averages {
    pub(super) throughput: Vec<Estimate>,
    pub(super) utilisation: Vec<Estimate>,
    pub(super) tokens: Vec<Estimate>,
}

impl FiringTally {
    pub(super) fn new(net: &Net) -> Self {
        Self(vec![Sums::default(); net.transitions().len()])
    }

    #[inline]
    pub(super) fn record(&mut self, firing: Firing) {
        // The limits on firings and times keep these below 2^127.
        let sums = &mut self.0[firing.transition.index()];
        sums.count += 1;
        sums.starts += firing.start.ticks();
        sums.finishes += firing.finish.ticks();
    }

    /// How often each transition has started.
    pub(super) fn firings(&self) -> impl Iterator<Item = u64> {
        self.0.iter().map(|sums| sums.count)
    }

    /// The reading at `time`, which no pending event may precede.
    pub(super) fn read(&self, simulator: &Simulator, time: Time) -> TallyReading {
        let age = |sums: &Sums| {
            let total = (time * sums.count).ticks();
            Sums { count: sums.count, starts: total - sums.starts, finishes: total - sums.finishes }
        };
        let mut ages: Vec<Sums> = self.0.iter().map(age).collect();
        for (transition, finish) in simulator.under_way() {
            ages[transition.index()].finishes += (finish - time).ticks();
        }
        TallyReading { time, ages, timers: simulator.timers_run(time).collect() }
    }
}

impl TallyReading {
    pub(super) fn at_start(net: &Net) -> Self {
        Self { time: Time::ZERO, ages: FiringTally::new(net).0, timers: Vec::new() }
    }

    pub(super) fn time(&self) -> Time {
        self.time
    }

    /// How often each transition has started since `earlier`.
    pub(super) fn firings_since(&self, earlier: &Self) -> impl Iterator<Item = u64> {
        self.ages.iter().zip(&earlier.ages).map(|(now, then)| now.count - then.count)
    }

    /// The averages since `earlier`. Over no time at all, rates are 0 and places count as at first.
    pub(super) fn averages_since(&self, earlier: &Self, net: &Net) -> Averages {
        let span = self.time - earlier.time;
        let ticks = span.ticks().max(1);
        let gained = |at: usize| {
            let (now, then) = (self.ages[at], earlier.ages[at]);
            Sums {
                count: now.count - then.count,
                starts: now.starts - then.starts,
                finishes: now.finishes - then.finishes,
            }
        };
        let throughput = (0..self.ages.len()).map(|at| {
            if span == Time::ZERO { 0.0 } else { gained(at).count as f64 / span.to_f64() }
        });
        let mut busy: Vec<f64> = (0..self.ages.len())
            .map(|at| (gained(at).starts - gained(at).finishes) as f64 / ticks as f64)
            .collect();
        for (at, &(id, run)) in self.timers.iter().enumerate() {
            let run = run - earlier.timers.get(at).map_or(Time::ZERO, |&(_, then)| then);
            busy[id.index()] = run.ticks() as f64 / ticks as f64;
        }
        let utilisation = net
            .transitions()
            .map(|(id, _)| busy[id.index()] / net.server_limit(id).unwrap_or(1) as f64);
        let tokens = net.places().map(|(id, place)| {
            let given = net
                .producers(id)
                .map(|(t, weight)| (gained(t.index()).finishes, i128::from(weight)));
            let taken = net
                .consumers(id)
                .map(|(t, weight)| (gained(t.index()).starts, -i128::from(weight)));
            // Whole tokens and remainders apart, since age times weight could overflow.
            let (mut whole, mut rest) = (i128::from(place.tokens()), 0);
            for (age, weight) in given.chain(taken) {
                rest += age % ticks * weight;
                whole += age / ticks * weight + rest.div_euclid(ticks);
                rest = rest.rem_euclid(ticks);
            }
            whole as f64 + rest as f64 / ticks as f64
        });
        Averages {
            throughput: throughput.map(Estimate::of).collect(),
            utilisation: utilisation.map(Estimate::of).collect(),
            tokens: tokens.map(Estimate::of).collect(),
        }
    }
}

impl Averages {
    pub(super) fn figures(&self) -> impl Iterator<Item = &Estimate> {
        self.throughput.iter().chain(&self.utilisation).chain(&self.tokens)
    }

    /// In the same order.
    pub(super) fn figures_mut(&mut self) -> impl Iterator<Item = &mut Estimate> {
        self.throughput.iter_mut().chain(&mut self.utilisation).chain(&mut self.tokens)
    }
}
