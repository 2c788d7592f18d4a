//! A cycle's carries, with the rules that hold in every program and the pairs that must take turns.

use super::spacing::{LONGEST, Rule};
use crate::cell::{INPUT, Order};
use crate::search::programs::shop::{Act, Shop};

/// Its times are this much finer than the shop's, so that the usual fractions are whole.
pub(super) const FINER: i64 = 840;
const MOST_CARRIES: usize = 150;

pub(super) struct Model {
    /// Part by part, along each route: the pick-up and the put-down.
    pub(super) carries: Vec<[Act; 2]>,
    /// The first are those of each two carries, as [`Model::pair`] numbers them. After the `certain`
    /// ones come those of stays that may or may not be on one machine.
    pub(super) pairs: Vec<Pair>,
    pub(super) certain: usize,
    pub(super) choices: Vec<Choice>,
    pub(super) stays: Vec<Rule>,
    /// The entry of the second part of the first one's type, and how many of that type there are.
    pub(super) first_type: Option<(usize, i64)>,
    /// If any program keeps the limits, one does with a shorter period than this.
    pub(super) horizon: i64,
}

/// A stay on one of several parallel machines.
pub(super) struct Choice {
    /// The carry that begins it, which is written for the first of them.
    pub(super) carry: usize,
    pub(super) machines: u16,
    /// Each earlier choice at that station, with their pair unless it is the stay just before.
    pub(super) rivals: Vec<(usize, Option<usize>)>,
}

/// Two things that cannot overlap, each lasting from the start of one carry to that of another: two
/// carries, or two stays on one machine. With the *offset* q, the second comes between the first's
/// turns q and q + 1 periods later.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    /// From the first's end to the second's beginning, and from the second's end to the first's.
    ways: [(usize, usize); 2],
    /// The least time for each of those ways.
    gaps: [i64; 2],
    /// The least and the most that the offset can be.
    pub(super) offsets: [i16; 2],
}

impl Pair {
    /// On side 0, what holds for every offset from this one up. On side 1, for every one up to it.
    #[inline]
    pub(super) fn rule(&self, side: usize, offset: i16) -> Rule {
        let ((from, to), laps) = (self.ways[side], if side == 0 { offset } else { -offset - 1 });
        Rule { from, to, length: self.gaps[side], laps: laps.into() }
    }
}

impl Model {
    /// `None` unless the robot has one gripper and each step one station, with no shelf or changeover.
    pub(super) fn new(shop: &Shop, order: &Order) -> Option<Self> {
        let size: usize = order.parts().map(|part| shop.cell.steps(part) + 1).sum();
        let station = |spot: &u16| shop.sites[usize::from(*spot)].station;
        let is_spread = |group: &Vec<u16>| group.iter().any(|it| station(it) != station(&group[0]));
        let has_choices = !shop.shelves.is_empty() || shop.groups.iter().any(is_spread);
        let is_fit = shop.grippers == 1 && !has_choices && shop.cell.changeovers().is_empty();
        (is_fit && size <= MOST_CARRIES).then_some(())?;
        let carries = carries(shop, order);
        let takes = |[pick, put]: &[Act; 2]| shop.gap(pick, put) + shop.site(put).handling;
        let longest_way = |put: &Act| {
            (0..shop.stations).map(|to| shop.travel(shop.site(put).station, to)).max().unwrap_or(0)
        };
        let each =
            carries.iter().map(|it| takes(it) + longest_way(&it[1]) + shop.load(&it[1]).time);
        let horizon = (each.sum::<i64>() + 1).checked_mul(FINER).filter(|&it| it < LONGEST)?;

        let done = |at: usize| shop.load(&carries[at][0]).done as i16;
        let gap = |from: usize, to: usize| {
            let ([_, put], [pick, _]) = (&carries[from], &carries[to]);
            let (here, there) = (shop.site(put), shop.site(pick));
            let way = shop.shortest(here.station, there.station);
            // At a single load station, any entry follows the turnaround after any exit.
            let is_turned = shop.load(put).is_finished && done(to) == 0;
            FINER
                * (takes(&carries[from]) + way.max(if is_turned { shop.load(put).time } else { 0 }))
        };
        // Each entry is within a period of the first, and each stay is shorter than one.
        let pair = |[a, a_end]: [usize; 2], [b, b_end]: [usize; 2]| Pair {
            ways: [(a_end, b), (b_end, a)],
            gaps: [gap(a_end, b), gap(b_end, a)],
            offsets: [-done(a) - 2, done(b) + 1],
        };
        let two_of = |count: usize| (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
        let mut pairs: Vec<Pair> = two_of(size).map(|(a, b)| pair([a, a], [b, b])).collect();
        let is_next = |a: usize, b: usize| a + 1 == b && done(b) > 0;
        let (pick, put) = (|at: usize| &carries[at][0], |at: usize| &carries[at][1]);
        let machines = |at: usize| shop.groups[shop.load(put(at)).group].len() as u16;
        let are_rivals =
            |a: usize, b: usize| put(a).spot == put(b).spot && !shop.load(put(a)).is_finished;
        for (a, b) in two_of(size) {
            if is_next(a, b) || (done(b) == 0 && (a == 0 || pick(a).load == pick(b).load)) {
                pairs[Self::pair(a, b)].offsets = [0, 0];
            }
            if are_rivals(a, b) && !is_next(a, b) && machines(a) == 1 {
                pairs.push(pair([a, a + 1], [b, b + 1]));
            }
        }
        let (certain, mut choices) = (pairs.len(), Vec::<Choice>::new());
        for b in (0..size).filter(|&at| machines(at) > 1) {
            let earlier = choices.iter().map(|choice| choice.carry).enumerate();
            let rivals = earlier.filter(|&(_, a)| are_rivals(a, b)).map(|(choice, a)| {
                pairs.extend((!is_next(a, b)).then(|| pair([a, a + 1], [b, b + 1])));
                (choice, (!is_next(a, b)).then(|| pairs.len() - 1))
            });
            choices.push(Choice { carry: b, machines: machines(b), rivals: rivals.collect() });
        }

        let mut stays = Vec::new();
        for (at, carry) in carries.iter().enumerate() {
            let load = shop.load(&carry[1]);
            if !load.is_finished {
                let length = FINER * (takes(carry) + load.time);
                stays.push(Rule { from: at, to: at + 1, length, laps: 0 });
            }
            // A stay is shorter than the period, so a longer limit says nothing.
            if load.longest < horizon / FINER {
                let length = -FINER * (takes(carry) + load.longest);
                stays.push(Rule { from: at + 1, to: at, length, laps: 0 });
            }
        }
        let mut alike = (1..size).filter(|&at| carries[at][0].load == carries[0][0].load);
        let first_type = alike.next().map(|next| (next, 2 + alike.count() as i64));
        Some(Self { carries, pairs, certain, choices, stays, first_type, horizon })
    }

    /// The number of the pair of the carries `a` and `b`, for `a < b`.
    pub(super) fn pair(a: usize, b: usize) -> usize {
        b * (b - 1) / 2 + a
    }
}

fn carries(shop: &Shop, order: &Order) -> Vec<[Act; 2]> {
    let mut carries = Vec::new();
    for (part, item) in order.parts().zip(0..) {
        let mut from = INPUT as u16;
        for load in (shop.first_load[part]..).take(shop.cell.steps(part) + 1) {
            let to = shop.groups[shop.loads[load as usize].group][0];
            let act = |spot, is_put| Act { start: 0, item, load, spot, is_put };
            carries.push([act(std::mem::replace(&mut from, to), false), act(to, true)]);
        }
    }
    carries
}
