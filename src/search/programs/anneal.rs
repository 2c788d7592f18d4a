//! Simulated annealing on a list that has no limits.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::moves::Mover;
use super::piece::Piece;
use super::shop::{Act, Shop};
use super::timer::{Period, Timer};

/// How often a run begins from the best list. Otherwise it goes on from where the last one ended.
const FROM_THE_BEST: f64 = 0.5;
/// Cells differ in the heat that suits them, so each run is hotter or colder by up to this factor.
const HEAT_SPREAD: f64 = 1.6;
/// Where routes differ, a new order seldom suits the old moves. One that is refused by no more than
/// this many temperatures gets so many small changes to mend it.
const NEAR_MISS: f64 = 4.0;
const MENDING_MOVES: usize = 30;

/// The work of drawing a move, beside that of copying the list.
const COPYING: u64 = 80;

/// How a run cools. Temperatures are shares of the time for one part.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    pub(super) hot: f64,
    pub(super) cold: f64,
    /// The work of the first run. Each later one has this much more, up to `longest`.
    pub(super) work: u64,
    pub(super) longest: u64,
}

pub(super) struct Annealer<'a> {
    shop: &'a Shop<'a>,
    mover: Mover<'a>,
    timer: Timer,
    cooling: Cooling,
    /// The work at which this run began.
    began: u64,
    /// What this run's temperatures are multiplied by.
    heat: f64,
    current: Vec<Act>,
    cost: f64,
    trial: Vec<Act>,
    mended: Vec<Act>,
    pub(super) best: Piece,
    floor: Period,
    /// The work of drawing moves and copying lists for them.
    copying: u64,
    pub(super) evaluations: u64,
}

impl<'a> Annealer<'a> {
    /// No list of these parts has a period below `floor`.
    pub(super) fn new(
        shop: &'a Shop,
        start: Piece,
        floor: Period,
        cooling: Cooling,
        random: Xoshiro256PlusPlus,
    ) -> Self {
        Self {
            shop,
            mover: Mover::new(shop, start.border.clone(), random),
            timer: Timer::default(),
            cooling,
            began: 0,
            heat: 1.0,
            current: start.list.clone(),
            cost: start.period.to_f64(),
            trial: Vec::new(),
            mended: Vec::new(),
            best: start,
            floor,
            copying: 0,
            evaluations: 0,
        }
    }

    pub(super) fn work(&self) -> u64 {
        5 * self.timer.steps + 2 * self.mover.steps + self.copying
    }

    /// Notes `better`, which another search found. The next run may begin from it.
    pub(super) fn adopt(&mut self, better: &Piece) {
        self.best.clone_from(better);
    }

    /// Anneals until its work reaches `until`.
    pub(super) fn run(&mut self, until: u64) {
        /// Moves at one temperature.
        const BATCH: usize = 32;
        let carries = self.best.open().len() as f64 / 2.0;
        let steps_a_part = self.shop.loads.len() as f64 / self.shop.first_load.len() as f64;
        while self.work() < until && self.best.period > self.floor {
            let mut progress = (self.work() - self.began) as f64 / self.cooling.work as f64;
            if progress >= 1.0 {
                (self.began, progress) = (self.work(), 0.0);
                self.heat = HEAT_SPREAD.powf(self.mover.random.random_range(-1.0..1.0));
                self.cooling.work = (self.cooling.work * 3 / 2).min(self.cooling.longest);
                if self.mover.random.random_bool(FROM_THE_BEST) {
                    (self.current, self.cost) = (self.best.list.clone(), self.best.period.to_f64());
                }
            }
            let Cooling { hot, cold, .. } = self.cooling;
            let a_part = self.best.period.to_f64() * (steps_a_part / carries).min(1.0);
            let temperature = a_part * self.heat * hot * (cold / hot).powf(progress);
            self.mover.turn(&mut self.current);
            (0..BATCH).for_each(|_| self.step(temperature));
        }
    }

    /// Leaves a changed list in `trial` and its rules in the timer. Gives its cost, if it is accepted.
    fn try_change(&mut self, temperature: f64) -> Option<f64> {
        self.copying += COPYING + self.current.len() as u64;
        self.trial.clone_from(&self.current);
        let (shop, border) = (self.shop, self.best.border.as_ref());
        let kind = self.mover.change(&mut self.trial, self.cost as i64)?;
        self.timer.read(shop, &self.trial, border, None).then_some(())?;
        self.evaluations += 1;
        let most = self.cost - temperature * (1.0 - self.mover.random.random::<f64>()).ln();
        let miss =
            if kind.is_rough() && shop.routes_differ { NEAR_MISS * temperature } else { 0.0 };
        let mut cost = self.timer.estimate(&mut self.trial, border.is_some(), most + miss)?;
        for _ in 0..MENDING_MOVES {
            if cost <= most {
                break;
            }
            self.copying += COPYING + self.trial.len() as u64;
            self.mended.clone_from(&self.trial);
            if self.mover.nudge(&mut self.mended).is_some()
                && self.timer.read(shop, &self.mended, border, None)
                && let Some(lower) = self.timer.estimate(&mut self.mended, border.is_some(), cost)
            {
                std::mem::swap(&mut self.trial, &mut self.mended);
                cost = lower;
            }
        }
        (cost <= most).then_some(cost)
    }

    fn step(&mut self, temperature: f64) {
        let Some(cost) = self.try_change(temperature) else { return };
        let border = self.best.border.as_ref();
        std::mem::swap(&mut self.current, &mut self.trial);
        self.cost = cost;
        if cost < self.best.period.to_f64()
            || (border.is_some() && cost == self.best.period.to_f64())
        {
            let exact = match border {
                Some(_) => Some(Period::whole(cost as i64)),
                None => self.timer.least_period(&self.current, Period::ZERO, self.best.period),
            };
            if let Some(period) = exact {
                debug_assert!(period.to_f64() <= cost, "an estimate is never too low");
                self.best.list.clone_from(&self.current);
                self.best.period = period;
            }
        }
    }
}
