//! Improving a list: take a few parts out, and let the tree thread them in again.
//!
//! Nearly every small change to a list with limits breaks one, so annealing gets nowhere with it.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};

use super::bound::Needs;
use super::piece::{Piece, whole_items};
use super::shop::{Act, Shop};
use super::threading::Thread;
use super::timer::Period;
use super::tree::Tree;

const MOST_TAKEN: usize = 4;
/// The work of one repair, for each act of the list and each part taken out. Limits make more
/// dead ends.
const REPAIR_WORK: u64 = 1_500;
const REPAIR_WORK_WITH_LIMITS: u64 = 6_000;
/// How much longer a repaired list may be, on average, as a share of the time for one part.
const TOLERANCE: f64 = 0.08;

pub(super) struct Rebuilder<'a> {
    shop: &'a Shop<'a>,
    tree: Tree<'a>,
    random: Xoshiro256PlusPlus,
    current: Piece,
    pub(super) best: Piece,
    floor: Period,
}

impl<'a> Rebuilder<'a> {
    /// No list of these parts has a period below `floor`.
    pub(super) fn new(
        shop: &'a Shop,
        needs: &'a Needs,
        start: Piece,
        floor: Period,
        mut random: Xoshiro256PlusPlus,
    ) -> Self {
        let mut tree = Tree::new(shop, needs);
        tree.random = Some(crate::engine::stream(random.random(), 0));
        Self { shop, tree, random, current: start.clone(), best: start, floor }
    }

    pub(super) fn work(&self) -> u64 {
        self.tree.work()
    }

    pub(super) fn evaluations(&self) -> u64 {
        self.tree.evaluations
    }

    /// Goes on from `better`, which another search found.
    pub(super) fn adopt(&mut self, better: &Piece) {
        (self.current, self.best) = (better.clone(), better.clone());
    }

    /// Repairs until its work reaches `until`.
    pub(super) fn run(&mut self, until: u64) {
        let mut items = whole_items(self.shop, &self.current.list, self.current.border.as_ref());
        while self.work() < until && self.best.period > self.floor && !items.is_empty() {
            let (list, threads) = self.ruin(&mut items);
            let a_part = self.current.period.to_f64() / items.len() as f64;
            let slack = -(1.0 - self.random.random::<f64>()).ln() * TOLERANCE * a_part;
            // It may not drift far from the best, or a long run would never come back.
            let cutoff =
                (self.current.period.to_f64() + slack).min(self.best.period.to_f64() + 3.0 * slack);
            self.tree.cutoff = Period::whole(cutoff as i64 + 1);
            self.tree.plant(&list, self.current.border.as_ref(), &threads, self.floor);
            let work =
                if self.shop.cell.has_limits() { REPAIR_WORK_WITH_LIMITS } else { REPAIR_WORK };
            let effort = work * (threads.len() * self.current.list.len()) as u64;
            self.tree.search(self.work() + effort);
            if let Some(list) = self.tree.found.take() {
                (self.current.list, self.current.period) = (list, self.tree.cutoff);
                if self.current.period <= self.best.period {
                    self.best.clone_from(&self.current);
                }
            }
        }
    }

    /// Takes some parts out of the list, wholly or from some step on. Often they are neighbours.
    fn ruin(&mut self, items: &mut Vec<u32>) -> (Vec<Act>, Vec<Thread>) {
        let (shop, random) = (self.shop, &mut self.random);
        *items = whole_items(shop, &self.current.list, self.current.border.as_ref());
        let taken = random.random_range(1..=MOST_TAKEN.min(items.len()));
        if random.random_bool(0.5) {
            let first = random.random_range(0..items.len());
            items.rotate_left(first);
        } else {
            items.shuffle(random);
        }
        let is_whole = taken < items.len() && random.random_bool(0.8);
        let mut list = self.current.list.clone();
        let threads = items[..taken].iter().map(|&item| {
            let picks: Vec<&Act> =
                list.iter().filter(|act| act.item == item && !act.is_put).collect();
            let entry = picks.iter().find(|act| shop.load(act).done == 0);
            let from = if is_whole { entry } else { picks.choose(random) };
            let thread = Thread::before(from.expect("a whole item enters"));
            list.retain(|act| act.item != item || !thread.is_ahead(shop, act));
            thread
        });
        let threads = threads.collect();
        (list, threads)
    }
}
