//! Branch and bound by insertion: a node is a cyclic list with some carries missing.
//!
//! **Every program is reached.** A node picks one unfinished part, and has a child for each place and
//! spot that its next carry can take, a shelf included. Take any program and leave out the carries
//! that the node lacks: if that is the node's list, then with one more carry it is a child's. Three
//! symmetries are left out. The first carry stands first, as any rotation is the same cycle. Parts
//! of one type enter in the order in which they are threaded. Of like spots not yet used, the first
//! is taken.
//!
//! **Nothing better is dropped.** A child is dropped only if no period below the cutoff keeps its
//! weakened rules ([`timer`](super::timer)), from a floor that holds for every list that contains it:
//! its parent's period, and the robot's round plus the least that each missing carry adds. A place
//! is passed over if the acts before it already take longer than the part may stay.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::bound::Needs;
use super::prover::Prover;
use super::shop::{Act, NO_LIMIT, Shop};
use super::threading::{Placement, Room, Thread};
use super::timer::{Border, Missing, Period, Timer};
use crate::cell::{INPUT, SpotKind};

#[derive(Default)]
struct Node {
    list: Vec<Act>,
    threads: Vec<Thread>,
    /// The least that the missing carries add to the robot's round.
    robot_work: i64,
    /// The thread that its children carry on.
    chosen: usize,
    /// The best last.
    children: Vec<Child>,
    /// The children's starts, one list after another.
    starts: Vec<i64>,
}

#[derive(Clone, Copy)]
struct Child {
    place: Placement,
    period: Period,
    /// How far it pushes the other acts, which decides between equal periods.
    delay: i64,
    starts_at: usize,
}

/// A search that can be left and taken up again.
pub(super) struct Tree<'a> {
    shop: &'a Shop<'a>,
    needs: &'a Needs,
    border: Option<Border>,
    /// The items that were outside the list at the root.
    entering: Vec<u32>,
    /// The path from the root, and after `depth` spare nodes.
    nodes: Vec<Node>,
    depth: usize,
    /// Only periods below this are of interest.
    pub(super) cutoff: Period,
    /// The last list that beat the cutoff, which is now its period.
    pub(super) found: Option<Vec<Act>>,
    /// If set, it takes children of one period in a random order, and leaves some out.
    pub(super) random: Option<Xoshiro256PlusPlus>,
    pub(super) evaluations: u64,
    timer: Timer,
    room: Room,
    places: Vec<Placement>,
    trial: Vec<Act>,
    elapsed: Vec<i64>,
    /// The acts looked at outside the timer.
    steps: u64,
}

impl<'a> Tree<'a> {
    pub(super) fn new(shop: &'a Shop, needs: &'a Needs) -> Self {
        Self {
            shop,
            needs,
            border: None,
            entering: Vec::new(),
            nodes: vec![Node::default()],
            depth: 0,
            cutoff: Period::ENDLESS,
            found: None,
            random: None,
            evaluations: 0,
            timer: Timer::default(),
            room: Room::default(),
            places: Vec::new(),
            trial: Vec::new(),
            elapsed: Vec::new(),
            steps: 0,
        }
    }

    /// Begins anew, to thread `threads` into `list`. No result is below `floor`.
    pub(super) fn plant(
        &mut self,
        list: &[Act],
        border: Option<&Border>,
        threads: &[Thread],
        floor: Period,
    ) {
        let rest = |thread: &Thread| {
            let loads = (thread.load as usize..)
                .map(|at| (self.shop.loads[at].is_finished, self.needs.robot[at]));
            let later = loads.clone().take_while(|&(is_last, _)| !is_last).count() + 1;
            let is_shelved = self.shop.shelves.contains(&thread.spot.into());
            loads.take(later).skip(is_shelved.into()).map(|(_, work)| work).sum::<i64>()
        };
        let robot_work = threads.iter().map(rest).sum();
        self.nodes[0] =
            Node { list: list.to_vec(), threads: threads.to_vec(), robot_work, ..Node::default() };
        (self.border, self.found, self.depth) = (border.cloned(), None, 0);
        self.entering = threads.iter().filter(|it| !it.has_entered()).map(|it| it.item).collect();
        self.expand(floor);
    }

    /// The work so far.
    pub(super) fn work(&self) -> u64 {
        5 * self.timer.steps + 2 * self.steps + 60 * self.evaluations
    }

    /// Searches on until its work reaches `until`, or nothing is left to search.
    pub(super) fn search(&mut self, until: u64) {
        while self.depth > 0 && self.work() < until {
            let cutoff = self.cutoff;
            let Some(child) =
                self.nodes[self.depth - 1].children.pop().filter(|it| it.period < cutoff)
            else {
                self.depth -= 1;
                continue;
            };
            if self.nodes.len() == self.depth {
                self.nodes.push(Node::default());
            }
            let [parent, node] = &mut self.nodes[self.depth - 1..=self.depth] else {
                unreachable!("two nodes")
            };
            node.list.clone_from(&parent.list);
            node.threads.clone_from(&parent.threads);
            let thread = &mut node.threads[parent.chosen];
            node.robot_work = parent.robot_work - carried_work(self.shop, self.needs, thread);
            thread.carry(self.shop, &mut node.list, child.place);
            let starts = &parent.starts[child.starts_at..];
            node.list.iter_mut().zip(starts).for_each(|(act, &start)| act.start = start);
            if thread.has_left(self.shop) {
                node.threads.remove(parent.chosen);
            }
            if node.threads.is_empty() {
                (self.cutoff, self.found) = (child.period, Some(node.list.clone()));
            } else {
                self.expand(child.period);
            }
        }
    }

    /// Gives the node at `depth` its children, and steps into it.
    fn expand(&mut self, period: Period) {
        let mut node = std::mem::take(&mut self.nodes[self.depth]);
        node.children.clear();
        node.starts.clear();
        node.chosen = self.choose(&node);
        let (shop, border) = (self.shop, self.border.as_ref());
        let robot_work =
            node.robot_work - carried_work(shop, self.needs, &node.threads[node.chosen]);
        let others = node.threads.iter().enumerate().filter(|&(at, _)| at != node.chosen);
        let entries = others.filter(|(_, thread)| !thread.has_entered()).count();
        for &place in &self.places {
            let mut thread = node.threads[node.chosen];
            self.trial.clone_from(&node.list);
            thread.carry(shop, &mut self.trial, place);
            let is_whole = node.threads.len() == 1 && thread.has_left(shop);
            let missing = (!is_whole).then_some(Missing { entries, reloads: &self.needs.reloads });
            self.evaluations += 1;
            if !self.timer.read(shop, &self.trial, border, missing) {
                continue;
            }
            let round: i64 = self.timer.rules.iter().map(|rules| rules.gap).sum();
            let floor = period.max(Period::whole(round + robot_work));
            let Some(period) = self.timer.least_period(&self.trial, floor, self.cutoff) else {
                continue;
            };
            let starts_at = node.starts.len();
            node.starts.extend(self.timer.starts(period));
            let pushed = self
                .trial
                .iter()
                .zip(&node.starts[starts_at..])
                .filter(|(act, _)| act.item != thread.item);
            let mut delay = pushed.map(|(act, start)| (start - act.start).abs()).sum();
            if let Some(random) = &mut self.random {
                delay = random.random_range(0..=2 * delay + period.length / period.laps / 8);
            }
            node.children.push(Child { place, period, delay, starts_at });
        }
        node.children.sort_by_key(|child| (child.period, child.delay));
        node.children.reverse();
        self.nodes[self.depth] = node;
        self.depth += 1;
    }

    /// Chooses the thread that has the fewest places for its next carry, and keeps those.
    fn choose(&mut self, node: &Node) -> usize {
        let (shop, list) = (self.shop, &node.list[..]);
        let entries = node.threads.iter().filter(|thread| !thread.has_entered()).count();
        if shop.cell.has_limits() && !list.is_empty() {
            let missing = Missing { entries, reloads: &self.needs.reloads };
            self.timer.read(shop, list, self.border.as_ref(), Some(missing));
        }
        let mut chosen = None;
        for (at, &thread) in node.threads.iter().enumerate() {
            let is_next_of_type = node.threads[..at]
                .iter()
                .all(|other| other.has_entered() || other.load != thread.load);
            if !thread.has_entered() && !is_next_of_type {
                continue;
            }
            let (entry, reach) = self.span_for(list, thread);
            self.room.find(shop, list, self.border.as_ref(), thread, entry, reach);
            self.steps += (3 * list.len() + self.room.placements.len()) as u64;
            if chosen.is_none() || self.room.placements.len() < self.places.len() {
                std::mem::swap(&mut self.places, &mut self.room.placements);
                chosen = Some(at);
            }
        }
        self.thin_out();
        chosen.expect("a node has a thread")
    }

    /// A random search keeps only a few of the spots that one position has, as they differ little.
    fn thin_out(&mut self) {
        const KEPT_SPOTS: usize = 2;
        let Some(random) = &mut self.random else { return };
        let is_level = |a: &Placement, b: &Placement| (a.pick, a.put) == (b.pick, b.put);
        self.room.placements.clear();
        for level in self.places.chunk_by_mut(is_level) {
            let kept = if level.len() > KEPT_SPOTS {
                level.partial_shuffle(random, KEPT_SPOTS).0
            } else {
                level
            };
            self.room.placements.extend_from_slice(kept);
        }
        std::mem::swap(&mut self.places, &mut self.room.placements);
    }

    /// Where a part may enter from, and at how many positions it may be picked up.
    fn span_for(&mut self, list: &[Act], thread: Thread) -> (usize, usize) {
        let (shop, size) = (self.shop, list.len());
        let Some(put) = thread.position(shop, list) else {
            let is_threaded = |act: &Act| self.entering.contains(&act.item);
            let sibling = list.iter().rposition(|act| {
                usize::from(act.spot) == INPUT && act.load == thread.load && is_threaded(act)
            });
            let entry = sibling.map_or(1, |at| at + 1);
            return (entry, (size + 1).saturating_sub(entry).max(1));
        };
        let (site, longest) = (shop.site(&list[put]), shop.load(&list[put]).longest);
        if longest == NO_LIMIT || site.kind != SpotKind::Machine || self.timer.rules.len() < size {
            return (0, size);
        }
        // The least time from the put-down to each act after it.
        self.elapsed.clear();
        self.elapsed.push(0);
        for ahead in 1..size {
            let at = if put + ahead < size { put + ahead } else { put + ahead - size };
            let rules = &self.timer.rules[at];
            let mut elapsed = self.elapsed[ahead - 1] + rules.gap;
            if let Some(earlier) = rules.earlier {
                let since = (earlier as usize + size - put) % size;
                elapsed =
                    self.elapsed.get(since).map_or(elapsed, |then| elapsed.max(then + rules.least));
            }
            if elapsed > site.handling + longest {
                break;
            }
            self.elapsed.push(elapsed);
        }
        (0, self.elapsed.len())
    }
}

impl Prover for Tree<'_> {
    fn run(&mut self, cutoff: Period, work: u64) -> u64 {
        let before = self.evaluations;
        self.cutoff = self.cutoff.min(cutoff);
        self.search(self.work() + work);
        self.evaluations - before
    }

    fn take_found(&mut self) -> Option<(Vec<Act>, Period)> {
        self.found.take().map(|list| (list, self.cutoff))
    }

    fn floor(&self) -> Period {
        if self.depth == 0 { self.cutoff } else { Period::ZERO }
    }
}

/// What the next carry of `thread` takes off the robot's missing work. From a shelf, it has been taken.
fn carried_work(shop: &Shop, needs: &Needs, thread: &Thread) -> i64 {
    if shop.shelves.contains(&thread.spot.into()) { 0 } else { needs.robot[thread.load as usize] }
}
