//! The changes that an engineer could make to a cell.

use crate::Result;
use crate::cell::{Cell, Policy};

const FASTER_PERCENT: f64 = 10.0;
const CHANGEOVER_PERCENT: f64 = 50.0;
const LIMIT_PERCENT: f64 = 20.0;

/// One change. A machine is an entry of [`Cell::machines`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    FreeMoves,
    MoreSets,
    Gripper,
    Machine(usize),
    Shelf(usize),
    FasterMachine(usize),
    FasterRobot,
    ShorterChangeovers,
    WiderLimits,
}

/// A cell after some changes, and how to say so.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub(crate) cell: Cell,
    /// Sorted, so that one set of changes has one list.
    pub(crate) changes: Vec<Change>,
    pub(crate) words: Vec<String>,
    /// The options that make this cell out of the first, each with its value.
    pub(crate) options: Vec<(&'static str, String)>,
}

impl Variant {
    pub(super) fn unchanged(cell: &Cell) -> Self {
        Self { cell: cell.clone(), changes: Vec::new(), words: Vec::new(), options: Vec::new() }
    }

    /// Whether the number of sets must be chosen anew.
    pub(super) fn reopens_sets(&self) -> bool {
        self.changes.iter().any(|change| matches!(change, Change::MoreSets | Change::Machine(_)))
    }

    /// Whether it needs nothing to be bought or improved.
    pub(crate) fn is_free_of_cost(&self) -> bool {
        self.changes.iter().all(|change| matches!(change, Change::FreeMoves | Change::MoreSets))
    }

    /// Each further change that applies. Only a machine or a shelf can be added twice.
    pub(super) fn successors(&self, has_chosen_sets: bool) -> impl Iterator<Item = Self> {
        let cell = &self.cell;
        let is_used = |&at: &usize| {
            (0..cell.parts().len()).any(|part| {
                (1..=cell.steps(part))
                    .any(|step| cell.visit(part, step).stations.contains(&(at + 1)))
            })
        };
        let machines = (0..cell.machines().len()).filter(is_used);
        let general = [
            (Change::FreeMoves, *cell.policy() != Policy::Free),
            (Change::MoreSets, !has_chosen_sets && !self.reopens_sets()),
            (Change::Gripper, cell.grippers() == 1),
            (Change::FasterRobot, true),
            (Change::ShorterChangeovers, !cell.changeovers().is_empty()),
            (Change::WiderLimits, cell.has_limits()),
        ];
        let changes = general.into_iter().filter_map(|(change, applies)| applies.then_some(change));
        let changes = changes
            .chain(machines.flat_map(|at| {
                [Change::Machine(at), Change::Shelf(at), Change::FasterMachine(at)]
            }));
        let is_new = |change: &Change| {
            matches!(change, Change::Machine(_) | Change::Shelf(_))
                || !self.changes.contains(change)
        };
        // A change that takes the cell past a limit is not offered.
        changes
            .filter(is_new)
            .collect::<Vec<_>>()
            .into_iter()
            .filter_map(|change| self.with(change).ok())
    }

    fn with(&self, change: Change) -> Result<Self> {
        let cell = &self.cell;
        let name = |at: usize| &cell.machines()[at];
        // New equipment is of use only to a robot that is free to use it.
        let freed = || cell.under(Policy::Free).into_builder().policy(Policy::Free);
        let (changed, words, option) = match change {
            Change::FreeMoves => (freed().build()?, "free robot moves".into(), None),
            Change::MoreSets => (cell.clone(), "more part sets in a cycle".into(), None),
            Change::Gripper => (
                freed().grippers(2).build()?,
                "a second gripper".into(),
                Some(("grippers", "2".into())),
            ),
            Change::Machine(at) => {
                let count = cell.count(at) + 1;
                let words =
                    format!("{} {}", if count == 2 { "a second" } else { "one more" }, name(at));
                (
                    freed().count(name(at), count).build()?,
                    words,
                    Some(("count", format!("{}={count}", name(at)))),
                )
            }
            Change::Shelf(at) => {
                let shelves = cell.shelves(at) + 1;
                let words = format!(
                    "{} shelf at {}",
                    if shelves == 1 { "a" } else { "one more" },
                    name(at)
                );
                (
                    freed().shelves(name(at), shelves).build()?,
                    words,
                    Some(("shelves", format!("{}={shelves}", name(at)))),
                )
            }
            Change::FasterMachine(at) => (
                cell.with_faster_machine(name(at), FASTER_PERCENT)?,
                format!("{} {FASTER_PERCENT}% faster", name(at)),
                Some(("faster", format!("{}={FASTER_PERCENT}", name(at)))),
            ),
            Change::FasterRobot => (
                cell.with_faster_robot(FASTER_PERCENT)?,
                format!("the robot {FASTER_PERCENT}% faster"),
                Some(("faster_robot", FASTER_PERCENT.to_string())),
            ),
            Change::ShorterChangeovers => (
                cell.with_shorter_changeovers(CHANGEOVER_PERCENT)?,
                "halved changeovers".into(),
                Some(("shorten_changeovers", CHANGEOVER_PERCENT.to_string())),
            ),
            Change::WiderLimits => (
                cell.with_wider_limits(LIMIT_PERCENT)?,
                format!("limits {LIMIT_PERCENT}% longer"),
                Some(("widen_limits", LIMIT_PERCENT.to_string())),
            ),
        };
        let mut variant = Self { cell: changed, ..self.clone() };
        variant.changes.insert(self.changes.partition_point(|&other| other < change), change);
        variant.words.push(words);
        variant.options.extend(option);
        if variant.cell.policy() != cell.policy() {
            variant
                .options
                .extend((*cell.policy() == Policy::Swap).then(|| ("grippers", "2".into())));
            // Any other change of policy follows from the equipment, unless one was asked for.
            variant.options.push(("policy", "free".into()));
        }
        Ok(variant)
    }
}
