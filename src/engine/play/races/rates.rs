//! All exponential races, on one alarm.
//!
//! Exponential timers have no memory. So the first of them runs out at the sum of their rates, and
//! it is each in proportion to its rate. The alarm keeps the fraction of a tick too. So nothing is
//! lost to rounding however high the rates are, and it never ties with anything.

use rand::RngExt;
use rand_distr::Exp1;

use crate::engine::play::dice::Dice;
use crate::engine::play::sum_tree::SumTree;
use crate::{Time, limits};

#[derive(Clone, Debug)]
pub(super) struct Rates {
    pools: Vec<PoolRates>,
    /// Each pool's rates, added up and times its factor.
    totals: SumTree,
    /// When the next race is won, and the total rate for which that was drawn.
    alarm: Option<(Moment, f64)>,
    /// When a winner was last sought.
    last_look: Time,
    last_win: Moment,
}

#[derive(Clone, Debug)]
struct PoolRates {
    ranks: Vec<usize>,
    rates: SumTree,
    factor: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Moment {
    tick: Time,
    fraction: f64,
}

impl Rates {
    /// For pools with these members' ranks.
    pub(super) fn new(pools: Vec<Vec<usize>>) -> Self {
        let pool =
            |ranks: Vec<usize>| PoolRates { rates: SumTree::new(ranks.len()), ranks, factor: 0.0 };
        Self {
            totals: SumTree::new(pools.len()),
            pools: pools.into_iter().map(pool).collect(),
            alarm: None,
            last_look: Time::ZERO,
            last_win: Moment::default(),
        }
    }

    pub(super) fn set_rate(&mut self, pool: usize, member: usize, rate: f64) {
        self.pools[pool].rates.set(member, rate);
        self.set_factor(pool, self.pools[pool].factor);
    }

    pub(super) fn set_factor(&mut self, pool: usize, factor: f64) {
        self.pools[pool].factor = factor;
        self.totals.set(pool, factor * self.pools[pool].rates.total());
    }

    /// The rank of the race that wins within the tick `now`. If none does, the alarm is left set.
    pub(super) fn winner(&mut self, now: Time, dice: &mut Dice) -> Option<usize> {
        let total = self.totals.total();
        let kept = self.alarm.take().filter(|&(_, drawn_for)| drawn_for == total);
        if total == 0.0 {
            return None;
        }
        let due = kept.map_or_else(|| self.draw(now, total, dice), |(due, _)| due);
        if due.tick > now {
            (self.alarm, self.last_look) = (Some((due, total)), now);
            return None;
        }
        self.last_win = due;
        let (pool, point) = self.totals.find(dice.point(total));
        let PoolRates { ranks, rates, factor } = &self.pools[pool];
        Some(ranks[rates.find(point / factor).0])
    }

    fn draw(&self, now: Time, total: f64, dice: &mut Dice) -> Moment {
        let gone = if self.last_win.tick == now { self.last_win.fraction } else { 0.0 };
        let ticks = gone + dice.random.sample::<f64, _>(Exp1) / total;
        Moment { tick: now + Time::from_ticks(ticks as i128), fraction: ticks.fract() }
    }

    /// The clock cannot move further at once than the longest delay, so a later alarm takes steps.
    pub(super) fn next_due(&self) -> Option<Time> {
        self.alarm.map(|(due, _)| due.tick.min(self.last_look + limits::TIME))
    }
}
