//! Drawing moves that have a chance.

use rand::Rng;
use rand::rngs::Xoshiro256PlusPlus;

use super::tour::{Exchange, Tour};
use crate::search::orders::problem::Problem;

/// Of the moves, those that bring good successors together, and those that swap two short blocks.
const GUIDED_PERCENT: usize = 90;
const SWAP_PERCENT: usize = 20;
/// The work of ranking one kind as a successor of another.
const RANKING_WORK: u64 = 60;
/// Above this many parts, blocks move only nearby, so that a move's cost does not grow with the order.
const FAR_UP_TO: usize = 3000;
const NEARBY: usize = 200;

pub(super) struct Proposer {
    /// For each kind, kinds that follow it well. Empty without potentials.
    successors: Vec<Vec<u32>>,
    /// The first part of each kind, in [`Tour`]'s numbering, and how many there are.
    members: Vec<(usize, usize)>,
    has_twins: bool,
}

/// Small random numbers, 16 bits each, cut from one draw.
struct Dice(u64);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0 = self.0.rotate_right(16);
        ((self.0 & 0xffff) as usize * sides) >> 16
    }
}

impl Proposer {
    /// It ranks successors only if that takes no more than `most_work`.
    pub(super) fn new(problem: &Problem, most_work: u64) -> Self {
        let kinds = problem.counts.len();
        // Advice that ignores some machines does worse than none.
        let guide = problem.potentials.as_ref().filter(|potentials| {
            potentials.joins() == problem.kernel.joins().len()
                && problem.size() <= FAR_UP_TO
                && RANKING_WORK * kinds.pow(2) as u64 <= most_work
        });
        let members = problem.counts.iter().scan(0, |next, &count| {
            Some((std::mem::replace(next, *next + count as usize), count as usize))
        });
        Self {
            successors: guide
                .map(|potentials| potentials.successors((7 + kinds / 200).min(kinds)))
                .unwrap_or_default(),
            members: members.collect(),
            has_twins: kinds < problem.size(),
        }
    }

    /// What making this took.
    pub(super) fn work(&self) -> u64 {
        RANKING_WORK * self.successors.len().pow(2) as u64
    }

    /// Move `number` of a chain, unless the draw gave one that changes nothing.
    #[inline]
    pub(super) fn propose(
        &self,
        tour: &Tour,
        number: u64,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<Exchange> {
        let n = tour.len();
        let draw = random.next_u64();
        let (anchor, mut choice, mut dice) = (
            ((draw >> 32) as usize * n) >> 32,
            Dice(draw.rotate_left(16)),
            Dice(random.next_u64()),
        );
        // A long order is swept from end to end, so that what a move reads is in the cache.
        let anchor = if n > FAR_UP_TO { (number / 8) as usize % n } else { anchor };
        let is_guided = !self.successors.is_empty() && choice.roll(100) < GUIDED_PERCENT;
        let is_swap = choice.roll(100) < SWAP_PERCENT;
        let wrap = |position: usize| if position >= n { position - n } else { position };
        // A position whose part would follow the one before `cut` well, or any in reach.
        let partner = |cut: usize, dice: &mut Dice| {
            if !is_guided {
                return wrap(cut + 1 + dice.roll(if n > FAR_UP_TO { NEARBY } else { n - 1 }));
            }
            let list = &self.successors[tour.kind(wrap(cut + n - 1)) as usize];
            let (first, count) = self.members[list[dice.roll(list.len())] as usize];
            tour.position(first + dice.roll(count))
        };

        let other = partner(anchor, &mut dice);
        let exchange = if is_swap {
            let lengths =
                [[1, 1], [1, 1], [1, 1], [1, 2], [2, 1], [2, 2], [2, 2], [3, 3]][dice.roll(8)];
            let [(a, a_length), (b, b_length)] = [(anchor, lengths[0]), (other, lengths[1])];
            let cuts = if a < b {
                [a, a + a_length, b, b + b_length]
            } else {
                [b, b + b_length, a, a + a_length]
            };
            Exchange::new(cuts, n)?
        } else {
            let third = match dice.roll(4) {
                // Keeping the part at `other` with a few after it moves a short block.
                0 => wrap(other + 1 + dice.roll(3.min(n - 1))),
                _ => partner(other, &mut dice),
            };
            // In the other cyclic order these cuts would not bring the partners together.
            if is_guided && wrap(other + n - anchor) > wrap(third + n - anchor) {
                return None;
            }
            let (low, high) = (anchor.min(other).min(third), anchor.max(other).max(third));
            let middle = anchor + other + third - low - high;
            Exchange::new([low, middle, middle, high], n)?
        };
        let is_too_far = n > FAR_UP_TO && exchange.span().len() > 3 * NEARBY;
        (!(is_too_far || self.has_twins && tour.is_unchanged_by(exchange))).then_some(exchange)
    }
}
