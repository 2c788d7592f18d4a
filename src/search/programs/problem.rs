//! The best program and the best bound that are known so far.

use super::bound::{Needs, bounds};
use super::piece::Piece;
use super::shop::{Act, Shop};
use super::tidy::without_detours;
use super::timer::{Period, Timer};
use crate::cell::{Order, Program};
use crate::search::monitor::Standing;
use crate::{Ratio, Time};

pub(super) struct Problem<'a> {
    pub(super) shop: &'a Shop<'a>,
    pub(super) needs: &'a Needs,
    /// The part types of one cycle.
    pub(super) order: &'a Order,
    /// `None` until a program is known that keeps the limits.
    pub(super) best: Option<Best>,
    /// No program has a shorter period. It is endless once it is proven that none keeps the limits.
    pub(super) floor: Period,
    /// What a cycle of another length achieves. Nothing from there up is of interest.
    rival: Option<Ratio>,
    pub(super) timer: Timer,
}

pub(super) struct Best {
    pub(super) program: Program,
    /// From the cell's own timetable, not from the search's.
    pub(super) cycle_time: Ratio,
    pub(super) piece: Piece,
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        shop: &'a Shop,
        needs: &'a Needs,
        order: &'a Order,
        rival: Option<Ratio>,
    ) -> Self {
        let floor = bounds(shop, needs, order).into_iter().fold(Period::ZERO, Period::max);
        Self { shop, needs, order, best: None, floor, rival, timer: Timer::default() }
    }

    /// Takes a program, if it keeps the limits and is the best so far.
    pub(super) fn offer(&mut self, program: Program) {
        let Ok(cycle_time) = self.shop.cell.checked_cycle_time(&program) else { return };
        if self.best.as_ref().is_some_and(|best| best.cycle_time <= cycle_time) {
            return;
        }
        let mut list = self.shop.acts(&program.actions);
        // With one gripper, a list of whole carries begins with a pick-up.
        let first_pick = list.iter().position(|act| !act.is_put).unwrap_or(0);
        list.rotate_left(first_pick);
        // Rounded times may break a limit that the true ones keep.
        let unkept = || Piece { list: list.clone(), border: None, period: Period::ENDLESS };
        let piece = Piece::cycle(self.shop, list.clone(), &mut self.timer).unwrap_or_else(unkept);
        debug_assert!(
            !self.shop.is_exact
                || self.shop.time(piece.period.length, piece.period.laps) == cycle_time
        );
        self.best = Some(Best { program, cycle_time, piece });
    }

    /// The same for a list that a search has timed at `period`.
    pub(super) fn offer_list(&mut self, list: &[Act], period: Period) {
        if self.best.as_ref().is_none_or(|best| period < best.piece.period) {
            let program = self.shop.cell.program_from(self.shop.actions(list));
            debug_assert!(
                program.is_ok(),
                "the search makes only programs that can run: {program:?}"
            );
            program.into_iter().for_each(|program| self.offer(program));
        }
    }

    /// Takes the best program's needless detours out.
    pub(super) fn tidy(&mut self) {
        let Some(best) = self.best.take_if(|_| self.shop.is_exact) else { return };
        let tidied = without_detours(self.shop, &best.piece, &mut self.timer);
        if tidied.list.len() < best.piece.list.len() {
            self.offer_list(&tidied.list, tidied.period);
        }
        self.best.get_or_insert(best);
    }

    /// The period that a program must stay below to be of use.
    pub(super) fn cutoff(&self) -> Period {
        let rival = self
            .rival
            .and_then(|rival| self.shop.fraction(rival))
            .map(|(length, laps)| Period { length, laps });
        self.best.iter().map(|best| best.piece.period).chain(rival).min().unwrap_or(Period::ENDLESS)
    }
}

impl Standing for Problem<'_> {
    fn best_time(&self) -> Option<Ratio> {
        self.best.as_ref().map(|best| best.cycle_time)
    }

    fn lower_bound(&self) -> Ratio {
        if self.floor == Period::ENDLESS {
            Time::ZERO.into()
        } else {
            self.shop.time(self.floor.length, self.floor.laps)
        }
    }

    fn is_solved(&self) -> bool {
        self.floor >= self.cutoff()
    }
}
