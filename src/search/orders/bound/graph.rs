//! The graph of a cell's states, whose arcs add a part at a cost in waiting.
//!
//! An arc plays one lap, in two halves. The first plays the first join, and so needs only the
//! part's excess there. Kinds that are alike in that form a group and share it, and many states
//! lead to the same halfway node. The graph is thus far smaller than states × kinds.

use crate::engine::maxplus::Waits;

/// Potentials and reduced costs are whole numbers of this fraction of the graph's unit.
pub(crate) const FINE: i64 = 1 << 12;
pub(super) const NOWHERE: u32 = u32::MAX;

/// Half of an arc: from a state to a halfway node, or from there to a state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Half {
    pub(super) to: u32,
    pub(super) cost: i32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Halfway {
    /// The group whose first half leads here.
    pub(super) group: u32,
    /// Where its second halves begin in [`Graph::second`].
    pub(super) start: u32,
}

#[derive(Debug)]
pub(crate) struct Graph {
    /// Kinds that share their first half.
    pub(super) groups: Vec<Vec<u32>>,
    /// From each state, for each group, to a halfway node; or to [`NOWHERE`].
    pub(super) first: Vec<Half>,
    pub(super) halfway: Vec<Halfway>,
    /// From each halfway node, for each kind of its group, to a state.
    pub(super) second: Vec<Half>,
    /// The problem's units in one of the graph's.
    pub(super) unit: i64,
    /// The joins that it covers, which may be fewer than the problem has.
    pub(super) joins: usize,
    /// Whether each kind is a group of its own, and only one kind leads to each state.
    pub(super) remembers: bool,
}

impl Graph {
    /// The number of halves.
    pub(crate) fn size(&self) -> u64 {
        (self.first.len() + self.second.len()) as u64
    }

    pub(super) fn states(&self) -> usize {
        self.first.len() / self.groups.len()
    }

    /// Each state's first halves, by group.
    pub(super) fn first_halves(&self) -> impl Iterator<Item = (usize, &[Half])> {
        self.first.chunks_exact(self.groups.len()).enumerate()
    }

    /// Each second half as (halfway node, kind, half), in the order of `second`.
    pub(super) fn second_halves(&self) -> impl Iterator<Item = (usize, usize, Half)> {
        self.halfway.iter().enumerate().flat_map(|(node, &Halfway { group, start })| {
            let kinds = self.groups[group as usize].iter().zip(&self.second[start as usize..]);
            kinds.map(move |(&kind, &half)| (node, kind as usize, half))
        })
    }

    /// If it remembers: for each state, the kind that leads to it. None leads to the empty cell.
    pub(super) fn last_kinds(&self) -> Vec<Option<usize>> {
        let mut kinds = vec![None; self.states()];
        self.second_halves().for_each(|(_, kind, half)| kinds[half.to as usize] = Some(kind));
        kinds
    }

    /// A sum of fine costs as the problem counts it.
    pub(crate) fn waits(&self, fine: i64) -> Waits {
        Waits::new(i128::from(fine) * i128::from(self.unit), FINE.into())
    }
}
