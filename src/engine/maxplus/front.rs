//! A kernel cut between parts, not between laps, so that a step reads only one part.
//!
//! Give each node of the kernel's graph to the part whose excess it reads. Nearly every arc then leads
//! to the same part or to a later one. Leaving out those that lead back only removes paths, so the
//! front never waits longer than the kernel. Under the reverse policy that is one arc a lap.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::kernel::Kernel;

/// One entry of a front: `max(along + excess, beside)`. The two are indices into the front before
/// this part, followed by this part's own entries so far.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stage {
    /// `None` for an entry that only keeps an older one, and has no excess.
    pub(crate) join: Option<usize>,
    pub(crate) along: usize,
    pub(crate) beside: usize,
}

impl Kernel {
    /// The stages of its front, unless that falls apart.
    pub(crate) fn front(&self) -> Option<Vec<Stage>> {
        let m = self.joins.len();
        // In the order in which a part meets them.
        let mut joins: Vec<usize> = (0..m).collect();
        joins.sort_by_key(|&at| self.joins[at].lag);
        // Each stage's two sources, as a stage and whether it is of the part before.
        let mut stages = vec![(None, [(0, false); 2]); m];
        for (stage, &to) in joins.iter().enumerate() {
            let mut source = |from: usize| {
                let parts = (self.joins[from].lag + usize::from(from >= to))
                    .checked_sub(self.joins[to].lag)?;
                let mut source = joins.iter().position(|&join| join == from)?;
                for _ in 1..parts {
                    stages.push((None, [(source, true); 2]));
                    source = stages.len() - 1;
                }
                Some((source, parts > 0))
            };
            let along = source(self.joins[to].from)?;
            let beside = source((to + m - 1) % m).unwrap_or(along);
            stages[stage] = (Some(to), [along, beside]);
        }
        let arcs =
            (0..).zip(&stages).flat_map(|(to, (_, from))| from.map(|(from, _)| (from as u32, to)));
        let index =
            |(stage, is_older): (usize, bool)| if is_older { stage } else { stages.len() + stage };
        let stage = |&(join, [along, beside]): &(_, [_; 2])| Stage {
            join,
            along: index(along),
            beside: index(beside),
        };
        let is_whole = kosaraju_scc(&DiGraph::<(), ()>::from_edges(arcs)).len() == 1;
        is_whole.then(|| stages.iter().map(stage).collect())
    }
}
