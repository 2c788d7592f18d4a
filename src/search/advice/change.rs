//! The changes that an engineer could make to a cell.

use std::fmt::Display;

use crate::Result;
use crate::cell::{Cell, Policy};
use crate::search::sets::worth_trying;

const FASTER_PERCENT: f64 = 10.0;
const CHANGEOVER_PERCENT: f64 = 50.0;
const LIMIT_PERCENT: f64 = 20.0;

/// One change. A machine is an entry of [`Cell::machines`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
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

/// A cell after some changes.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub(crate) cell: Cell,
    /// Sorted, so that one set of changes has one list.
    pub(super) changes: Vec<Change>,
}

impl Variant {
    pub(super) fn unchanged(cell: &Cell) -> Self {
        Self { cell: cell.clone(), changes: Vec::new() }
    }

    /// Whether the number of sets must be chosen anew.
    pub(super) fn reopens_sets(&self) -> bool {
        self.changes.contains(&Change::MoreSets) || self.comes_with(Change::MoreSets)
    }

    /// Whether its new equipment brings this other change with it.
    pub(super) fn comes_with(&self, other: Change) -> bool {
        self.changes.iter().any(|change| match change {
            Change::Machine(_) => matches!(other, Change::FreeMoves | Change::MoreSets),
            Change::Gripper | Change::Shelf(_) => other == Change::FreeMoves,
            _ => false,
        })
    }

    /// Whether it needs nothing to be bought or improved.
    pub(crate) fn is_free_of_cost(&self) -> bool {
        self.changes.iter().all(|change| matches!(change, Change::FreeMoves | Change::MoreSets))
    }

    /// Each further change that applies. Only a machine or a shelf can be added twice.
    pub(super) fn successors(&self, has_chosen_sets: bool) -> Vec<Self> {
        let cell = &self.cell;
        let mut is_used = vec![false; cell.machines().len()];
        let mut has_own_work = is_used.clone();
        for part in 0..cell.parts().len() {
            for visit in (1..=cell.steps(part)).map(|step| cell.visit(part, step)) {
                for station in visit.stations {
                    is_used[station - 1] = true;
                    has_own_work[station - 1] |= visit.stations.len() == 1;
                }
            }
        }
        let can_have_more_sets = worth_trying(cell, 1, true).len() > 1;
        let once = |change, applies: bool| (change, applies && !self.changes.contains(&change));
        let general = [
            once(Change::FreeMoves, *cell.policy() != Policy::Free),
            once(Change::MoreSets, !has_chosen_sets && !self.reopens_sets() && can_have_more_sets),
            once(Change::Gripper, cell.grippers() == 1),
            once(Change::FasterRobot, true),
            once(Change::ShorterChangeovers, !cell.changeovers().is_empty()),
            once(Change::WiderLimits, cell.has_limits()),
        ];
        let at_stations = (0..cell.machines().len()).flat_map(|at| {
            [
                (Change::Machine(at), is_used[at]),
                (Change::Shelf(at), is_used[at]),
                // A step has one time for all its stations, so one of them cannot be made faster.
                once(Change::FasterMachine(at), has_own_work[at]),
            ]
        });
        let changes = general.into_iter().chain(at_stations).filter(|&(_, applies)| applies);
        // A change that takes the cell past a limit is not offered.
        changes.filter_map(|(change, _)| self.with(change).ok()).collect()
    }

    fn with(&self, change: Change) -> Result<Self> {
        let cell = &self.cell;
        let name = |at: usize| &cell.machines()[at];
        // New equipment is of use only to a robot that is free to use it.
        let freed = || cell.under(Policy::Free).into_builder().policy(Policy::Free);
        let cell = match change {
            Change::FreeMoves => freed().build(),
            Change::MoreSets => Ok(cell.clone()),
            Change::Gripper => freed().grippers(2).build(),
            Change::Machine(at) => freed().count(name(at), cell.count(at) + 1).build(),
            Change::Shelf(at) => freed().shelves(name(at), cell.shelves(at) + 1).build(),
            Change::FasterMachine(at) => cell.with_faster_machine(name(at), FASTER_PERCENT),
            Change::FasterRobot => cell.with_faster_robot(FASTER_PERCENT),
            Change::ShorterChangeovers => cell.with_shorter_changeovers(CHANGEOVER_PERCENT),
            Change::WiderLimits => cell.with_wider_limits(LIMIT_PERCENT),
        }?;
        let mut changes = self.changes.clone();
        changes.insert(changes.partition_point(|&other| other < change), change);
        Ok(Self { cell, changes })
    }

    /// Each of its changes, with how often it is made.
    fn counted_changes(&self) -> impl Iterator<Item = (Change, usize)> {
        self.changes.chunk_by(PartialEq::eq).map(|same| (same[0], same.len()))
    }

    /// Its changes, such as `a second gripper, a shelf at mill`.
    pub(crate) fn words(&self) -> String {
        let cell = &self.cell;
        let name = |at: usize| &cell.machines()[at];
        let each = self.counted_changes().map(|(change, times)| match change {
            Change::FreeMoves => "free robot moves".into(),
            Change::MoreSets => "more part sets in a cycle".into(),
            Change::Gripper => "a second gripper".into(),
            Change::Machine(at) if times > 1 => format!("{times} more of {}", name(at)),
            Change::Machine(at) if cell.count(at) > 2 => format!("one more {}", name(at)),
            Change::Machine(at) => format!("a second {}", name(at)),
            Change::Shelf(at) if times > 1 => format!("{times} more shelves at {}", name(at)),
            Change::Shelf(at) if cell.shelves(at) > 1 => format!("one more shelf at {}", name(at)),
            Change::Shelf(at) => format!("a shelf at {}", name(at)),
            Change::FasterMachine(at) => format!("{} {FASTER_PERCENT}% faster", name(at)),
            Change::FasterRobot => format!("the robot {FASTER_PERCENT}% faster"),
            Change::ShorterChangeovers => "halved changeovers".into(),
            Change::WiderLimits => format!("limits {LIMIT_PERCENT}% longer"),
        });
        each.collect::<Vec<String>>().join(", ")
    }

    /// The options that make its changes, each with its value. The policy and the sets are apart.
    pub(crate) fn options(&self) -> impl Iterator<Item = (&'static str, String)> {
        let cell = &self.cell;
        let named = |at: usize, value: &dyn Display| format!("{}={value}", cell.machines()[at]);
        self.counted_changes().filter_map(move |(change, _)| {
            Some(match change {
                Change::FreeMoves | Change::MoreSets => return None,
                Change::Gripper => ("grippers", "2".into()),
                Change::Machine(at) => ("count", named(at, &cell.count(at))),
                Change::Shelf(at) => ("shelves", named(at, &cell.shelves(at))),
                Change::FasterMachine(at) => ("faster", named(at, &FASTER_PERCENT)),
                Change::FasterRobot => ("faster_robot", FASTER_PERCENT.to_string()),
                Change::ShorterChangeovers => {
                    ("shorten_changeovers", CHANGEOVER_PERCENT.to_string())
                }
                Change::WiderLimits => ("widen_limits", LIMIT_PERCENT.to_string()),
            })
        })
    }
}
