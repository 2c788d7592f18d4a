//! Searching a whole cycle at once, with a prover and with improvers side by side.
//!
//! They work in rounds of counted work and meet between them, so threads do not change the result.

use super::anneal::Cooling;
use super::improver::Improver;
use super::pairs::Pairs;
use super::problem::Problem;
use super::prover::Prover;
use super::threading::Thread;
use super::tree::Tree;
use crate::engine::stream;
use crate::search::budget::Budget;
use crate::search::monitor::Monitor;

/// The work of the first round. Rounds double from there, so that an easy problem ends at once.
const FIRST_ROUND: u64 = 200_000;
const LONGEST_ROUND: u64 = 12_000_000;
/// The improvers of a search with no time limit. More would make its result depend on the machine.
const REPEATABLE_IMPROVERS: usize = 2;

/// Annealing's temperatures. Its first run has this much work times the cube of the acts, and none
/// takes more of the budget than leaves room for so many.
const HOT: f64 = 0.16;
const COLD: f64 = 0.028;
/// With shelves or a second gripper the order matters less, and so it must be colder.
const WITH_BUFFERS: f64 = 0.55;
const FIRST_RUN: u64 = 100;
const FEWEST_RUNS: u64 = 8;

/// Who takes part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Team {
    /// The prover, with one improver that does this percentage of its work.
    Proving {
        improver_percent: u64,
    },
    Improving,
}

enum Member<'a> {
    Prover(Box<dyn Prover + 'a>),
    Improver(Improver<'a>),
}

/// The search by pairs where it applies, since it is far quicker, and else the tree.
pub(super) fn prover<'a>(problem: &Problem<'a>) -> Box<dyn Prover + 'a> {
    match Pairs::new(problem) {
        Some(pairs) => Box::new(pairs),
        None => Box::new(tree(problem)),
    }
}

/// The tree of all programs of the problem's parts.
pub(super) fn tree<'a>(problem: &Problem<'a>) -> Tree<'a> {
    let shop = problem.shop;
    let mut threads: Vec<Thread> =
        problem.order.parts().zip(0..).map(|(part, item)| Thread::new(shop, item, part)).collect();
    // The longest routes first, since they make the first lists' periods the highest.
    let time = |thread: &Thread| {
        let part = shop.loads[thread.load as usize].part;
        shop.loads[thread.load as usize..]
            .iter()
            .take_while(|load| load.part == part)
            .map(|load| load.time)
            .sum::<i64>()
    };
    threads.sort_by_key(|thread| (std::cmp::Reverse(time(thread)), thread.load));
    let mut tree = Tree::new(shop, problem.needs);
    tree.cutoff = problem.cutoff();
    tree.plant(&[], None, &threads, problem.floor);
    tree
}

/// Runs rounds until the problem is solved or the budget is spent.
pub(super) fn run<'a>(
    problem: &mut Problem<'a>,
    prover: Option<Box<dyn Prover + 'a>>,
    team: Team,
    budget: &mut Budget,
    monitor: &mut Monitor,
) {
    let (improvers, percent) = match team {
        Team::Proving { improver_percent } => (1, improver_percent),
        Team::Improving if budget.is_timed() => (monitor.threads(), 100),
        Team::Improving => (REPEATABLE_IMPROVERS, 100),
    };
    let mut members: Vec<Member> = prover.into_iter().map(Member::Prover).collect();
    let has_buffers = problem.shop.grippers == 2 || !problem.shop.shelves.is_empty();
    let heat = if has_buffers { WITH_BUFFERS } else { 1.0 };
    let (mut round, mut to_join) = (FIRST_ROUND, improvers);
    while monitor.go_on(problem, budget) {
        if let Some(best) = &problem.best {
            for number in 0..std::mem::take(&mut to_join) {
                let size = best.piece.list.len() as u64;
                let longest = (budget.left() / FEWEST_RUNS).max(FIRST_ROUND);
                let cooling = Cooling {
                    hot: HOT * heat,
                    cold: COLD * heat,
                    work: (FIRST_RUN * size.pow(3)).clamp(FIRST_ROUND, longest),
                    longest,
                };
                let improver = Improver::new(
                    problem,
                    best.piece.clone(),
                    cooling,
                    number,
                    stream(monitor.next_seed(), 0),
                );
                members.push(Member::Improver(improver));
            }
        }
        if members.is_empty() {
            return;
        }
        let mut tasks: Vec<_> = members.iter_mut().map(|member| (member, 0)).collect();
        let (cutoff, best) = (problem.cutoff(), problem.best.as_ref());
        monitor.in_parallel(&mut tasks, |(member, evaluations)| match member {
            Member::Prover(prover) => *evaluations = prover.run(cutoff, round),
            Member::Improver(improver) => {
                best.inspect(|best| improver.adopt(&best.piece));
                *evaluations = improver.run(round * percent / 100);
            }
        });
        monitor.charge(budget, round, tasks.iter().map(|&(_, evaluations)| evaluations).sum());
        for member in &mut members {
            match member {
                Member::Prover(prover) => {
                    prover.take_found().inspect(|(list, period)| problem.offer_list(list, *period));
                    problem.floor = problem.floor.max(prover.floor());
                }
                Member::Improver(improver) => {
                    problem.offer_list(&improver.best().list, improver.best().period)
                }
            }
        }
        round = (2 * round).min(LONGEST_ROUND);
    }
}
