//! Branch and bound on how each two carries take turns, for a robot with one gripper.
//!
//! **Every program is reached.** Follow each part of one cycle along its route, on a clock that
//! does not wrap. Two carries, or two stays on one machine, then take turns with some whole
//! *offset* ([`Pair`](model::Pair)). The first nodes choose among parallel machines. Each later one
//! has a range of offsets for each pair, and its children split one of them. Once each has a single
//! offset, they say in which order the carries come, and that list is timed exactly. Four
//! symmetries are left out. Of like machines not yet used, the first is taken. The other parts
//! enter within a period of the first. Parts of one type enter as they are numbered. And of the c
//! parts of the first type, the one is first that its successor follows soonest, which is within a
//! c-th of the period.
//!
//! **Nothing better is dropped.** An offset is dropped only if it closes a path of rules that is
//! too long at every period of the node ([`spacing`]). Those rules hold in every program: stays,
//! and the robot's way from one carry to any later one by the shortest path. With no changeovers, a
//! robot gains nothing by waiting with a part in hand, so each carry takes just its own time.
//!
//! The periods are searched in bands, from the lowest. Each that is done raises the bound.

mod model;
mod spacing;

use num_integer::Integer;
use ordered_float::OrderedFloat;

use self::model::{FINER, Model};
use self::spacing::{Clash, Lag, Rule, Spacing};
use super::problem::Problem;
use super::prover::Prover;
use super::shop::{Act, Shop};
use super::timer::{Period, Timer};

/// A band is this share of its lowest period wide. In a wider one, less can be concluded.
const BAND: f64 = 0.06;
/// The share of a pair's blame that it keeps in the next band.
const REMEMBERED: f32 = 0.9;

#[derive(Default)]
struct Node {
    spacing: Spacing,
    /// For each pair, the least and the most.
    offsets: Vec<[i16; 2]>,
    /// The pairs that may still have several.
    open: Vec<u32>,
    /// For the first choices, which of the parallel machines.
    machines: Vec<u16>,
    /// What it has yet to take in.
    decision: Option<Decision>,
}

#[derive(Clone, Copy)]
enum Decision {
    /// The next choice's machine.
    Machine(u16),
    /// A pair's narrower offsets.
    Offsets(usize, [i16; 2]),
}

pub(super) struct Pairs<'a> {
    shop: &'a Shop<'a>,
    model: Model,
    /// The nodes that wait, the next last, and after `waiting` spare ones.
    nodes: Vec<Node>,
    waiting: usize,
    /// The periods that are being searched, in the model's units. None below them is left.
    band: std::ops::Range<i64>,
    /// How often each pair has clashed lately. The search turns to those first.
    blame: Vec<f32>,
    cutoff: Period,
    found: Option<(Vec<Act>, Period)>,
    timer: Timer,
    scratch: Vec<(usize, Lag)>,
    steps: u64,
    evaluations: u64,
}

impl<'a> Pairs<'a> {
    /// `None` for a cell that it does not [model](Model::new).
    pub(super) fn new(problem: &Problem<'a>) -> Option<Self> {
        let model = Model::new(problem.shop, problem.order)?;
        let floor = i128::from(problem.floor.length) * i128::from(FINER);
        let floor = (floor / i128::from(problem.floor.laps)).min(model.horizon.into()) as i64;
        Some(Self {
            shop: problem.shop,
            blame: vec![1.0; model.pairs.len()],
            model,
            nodes: vec![Node::default()],
            waiting: 0,
            band: floor..floor,
            cutoff: problem.cutoff(),
            found: None,
            timer: Timer::default(),
            scratch: Vec::new(),
            steps: 0,
            evaluations: 0,
        })
    }

    /// The cutoff in the model's units, rounded up.
    fn ceiling(&self) -> i64 {
        let fine = i128::from(self.cutoff.length) * i128::from(FINER);
        Integer::div_ceil(&fine, &self.cutoff.laps.into()).min(self.model.horizon.into()) as i64
    }

    fn work(&self) -> u64 {
        self.steps + 3 * self.timer.steps
    }

    /// Moves on to the next band, and plants its root.
    fn next_band(&mut self) {
        let low = self.band.end;
        self.band = low..self.ceiling().min(low + FINER + (low as f64 * BAND) as i64);
        let size = self.model.carries.len();
        let mut root = Node {
            spacing: Spacing::new(size, size as i64 + 1, low, self.band.end),
            offsets: self.model.pairs.iter().map(|pair| pair.offsets).collect(),
            open: (0..self.model.certain as u32).collect(),
            ..Node::default()
        };
        self.blame.iter_mut().for_each(|blame| *blame = 1.0 + (*blame - 1.0) * REMEMBERED);
        if self.plant(&mut root).is_ok() {
            (self.nodes[0], self.waiting) = (root, 1);
        }
    }

    fn plant(&mut self, root: &mut Node) -> Result<(), Clash> {
        let soonest = self.model.first_type.map(|(next, count)| Rule {
            from: next,
            to: 0,
            length: -Integer::div_ceil(&self.band.end, &count),
            laps: 0,
        });
        for rule in self.model.stays.iter().copied().chain(soonest) {
            self.steps += root.spacing.require(rule, &mut self.scratch)? as u64;
        }
        (0..self.model.certain).try_for_each(|pair| self.narrow(root, pair, root.offsets[pair]))
    }

    /// Gives a pair these offsets, and adds the rules that hold for all of them.
    fn narrow(&mut self, node: &mut Node, pair: usize, offsets: [i16; 2]) -> Result<(), Clash> {
        node.offsets[pair] = offsets;
        let mut require = |side: usize| {
            node.spacing
                .require(self.model.pairs[pair].rule(side, offsets[side]), &mut self.scratch)
        };
        let steps = require(0).and_then(|first| Ok(first + require(1)?));
        self.steps += steps.inspect_err(|_| self.blame[pair] += 1.0)? as u64 + 20;
        Ok(())
    }

    /// Drops the offsets that are ruled out, until no more are.
    fn propagate(&mut self, node: &mut Node) -> Result<(), Clash> {
        node.spacing.cap(self.ceiling())?;
        match node.decision.take() {
            Some(Decision::Offsets(pair, offsets)) => self.narrow(node, pair, offsets)?,
            Some(Decision::Machine(machine)) => {
                let rivals = self.model.choices[node.machines.len()].rivals.iter();
                let met = rivals.filter(|(other, _)| node.machines[*other] == machine);
                for pair in met.filter_map(|&(_, pair)| pair).collect::<Vec<_>>() {
                    node.open.push(pair as u32);
                    self.narrow(node, pair, node.offsets[pair])?;
                }
                node.machines.push(machine);
            }
            None => {}
        }
        let (mut at, mut unchanged) = (0, 0);
        while unchanged < node.open.len() {
            at = if at < node.open.len() { at } else { 0 };
            let pair = node.open[at] as usize;
            let [mut least, mut most] = node.offsets[pair];
            let is_out = |side, offset| {
                node.spacing
                    .rules_out(node.spacing.circuit(self.model.pairs[pair].rule(side, offset)))
            };
            while least < most && is_out(0, most) {
                most -= 1;
            }
            while least < most && is_out(1, least) {
                least += 1;
            }
            (self.steps, unchanged) = (self.steps + 6, unchanged + 1);
            if [least, most] != node.offsets[pair] {
                self.narrow(node, pair, [least, most])?;
                unchanged = 0;
            }
            if least == most {
                node.open.swap_remove(at);
                unchanged = unchanged.saturating_sub(1);
            } else {
                at += 1;
            }
        }
        Ok(())
    }

    /// A node's children, the most promising last. Machines are chosen first. After that it halves the
    /// offsets of the pair whose halves take the largest share of its room, weighed by its blame.
    fn split(&mut self, node: &Node) -> Vec<Decision> {
        if let Some(choice) = self.model.choices.get(node.machines.len()) {
            // Of the machines that are not yet used, only the first.
            let used = choice.rivals.iter().map(|&(other, _)| node.machines[other] + 1).max();
            let mut machines: Vec<u16> = (0..choice.machines.min(used.unwrap_or(0) + 1)).collect();
            machines.sort_by_key(|&it| {
                choice.rivals.iter().rposition(|(other, _)| node.machines[*other] == it)
            });
            return machines.into_iter().rev().map(Decision::Machine).collect();
        }
        let halves = |pair: usize| {
            let [least, most] = node.offsets[pair];
            [[least, (least + most) >> 1], [((least + most) >> 1) + 1, most]]
        };
        // For the lower half and the upper: the room that it leaves, and what it takes.
        let rooms = |pair: usize| {
            let ([[_, lower], [upper, _]], spacing) = (halves(pair), &node.spacing);
            let rules =
                [self.model.pairs[pair].rule(1, lower), self.model.pairs[pair].rule(0, upper)];
            rules.map(|rule| {
                let (left, taken) = (-spacing.circuit(rule).value(), spacing.rise(rule));
                [left, taken].map(|time| (time.max(0) + FINER) as f32)
            })
        };
        let score = |&pair: &u32| {
            let shares = rooms(pair as usize).map(|[left, taken]| left / (left + taken));
            (OrderedFloat((shares[0] + shares[1]) / self.blame[pair as usize]), pair as usize)
        };
        self.steps += 10 * node.open.len() as u64;
        let Some((_, pair)) = node.open.iter().map(score).min() else { return Vec::new() };
        let ([lower, upper], [[lower_room, _], [upper_room, _]]) = (halves(pair), rooms(pair));
        let halves = if lower_room < upper_room { [lower, upper] } else { [upper, lower] };
        halves.map(|offsets| Decision::Offsets(pair, offsets)).into()
    }

    /// Times the list that a node's offsets stand for.
    fn try_leaf(&mut self, node: &Node) {
        let size = self.model.carries.len();
        let offset = |a, b| if a == b { 0 } else { node.offsets[Model::pair(a, b)][0] };
        // Within the cycle, a comes before b if their offset is just the difference of their laps.
        let mut ranks: Vec<(usize, usize)> = (0..size).map(|at| (0, at)).collect();
        for (a, b) in (0..size).flat_map(|b| (0..b).map(move |a| (a, b))) {
            ranks[if offset(a, b) == offset(0, b) - offset(0, a) { b } else { a }].0 += 1;
        }
        ranks.sort_unstable();
        let mut carries = self.model.carries.clone();
        for (choice, machine) in self.model.choices.iter().zip(&node.machines) {
            carries[choice.carry][1].spot += machine;
            carries[choice.carry + 1][0].spot += machine;
        }
        let mut list: Vec<Act> = ranks.iter().flat_map(|&(_, at)| carries[at]).collect();
        self.steps += 2 * (size * size) as u64;
        if let Some(period) =
            self.timer.time(self.shop, &mut list, None).filter(|&it| it < self.cutoff)
        {
            (self.cutoff, self.found) = (period, Some((list, period)));
        }
    }

    /// Takes the next node, and leaves its children in its place.
    fn step(&mut self) {
        self.waiting -= 1;
        self.evaluations += 1;
        let mut node = std::mem::take(&mut self.nodes[self.waiting]);
        let (at, is_alive) = (self.waiting, self.propagate(&mut node).is_ok());
        let children = if is_alive { self.split(&node) } else { Vec::new() };
        if is_alive && children.is_empty() {
            self.try_leaf(&node);
        }
        self.waiting += children.len();
        self.nodes.resize_with(self.nodes.len().max(self.waiting), Node::default);
        // It becomes its own first child.
        for (child, &decision) in self.nodes[at..].iter_mut().zip(&children).skip(1) {
            child.spacing.copy(&node.spacing);
            child.offsets.clone_from(&node.offsets);
            child.open.clone_from(&node.open);
            child.machines.clone_from(&node.machines);
            child.decision = Some(decision);
            self.steps += node.offsets.len() as u64 / 2;
        }
        self.nodes[at] = Node { decision: children.first().copied(), ..node };
    }
}

impl Prover for Pairs<'_> {
    fn run(&mut self, cutoff: Period, work: u64) -> u64 {
        let (until, before) = (self.work() + work, self.evaluations);
        self.cutoff = self.cutoff.min(cutoff);
        while self.work() < until && (self.waiting > 0 || self.band.end < self.ceiling()) {
            if self.waiting == 0 { self.next_band() } else { self.step() }
        }
        self.evaluations - before
    }

    fn take_found(&mut self) -> Option<(Vec<Act>, Period)> {
        self.found.take()
    }

    fn floor(&self) -> Period {
        let searched = if self.waiting == 0 { self.band.end } else { self.band.start };
        if searched >= self.ceiling() {
            self.cutoff
        } else {
            self.cutoff.min(Period::whole(searched / FINER))
        }
    }
}
