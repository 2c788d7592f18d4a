//! Nodes as messages list them.

use super::{Net, PlaceId, TransitionId};

const MOST_SHOWN: usize = 12;

impl Net {
    /// The first few of these places' names, in quotes.
    pub(crate) fn name_places(&self, ids: &[PlaceId]) -> String {
        listed(ids.iter().map(|&id| self.place(id).name()))
    }

    /// The first few of these transitions' names, in quotes.
    pub(crate) fn name_transitions(&self, ids: &[TransitionId]) -> String {
        listed(ids.iter().map(|&id| self.transition(id).name()))
    }
}

fn listed<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let hidden = names.len().saturating_sub(MOST_SHOWN);
    let shown = names.take(MOST_SHOWN).map(|name| format!("{name:?}"));
    shown.chain((hidden > 0).then(|| format!("and {hidden} more"))).collect::<Vec<_>>().join(", ")
}
