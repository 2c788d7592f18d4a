//! Invariants: weighted sums of tokens that no firing changes, and firings that change no marking.

mod farkas;

use self::farkas::{Vector, semiflows};
use crate::net::{Net, PlaceId, TransitionId};

/// Steps of the search, a few nanoseconds each.
const MOST_WORK: u64 = 2_000_000_000;
/// The same, where invariants are only a side question.
const LITTLE_WORK: u64 = 20_000_000;

/// The minimal invariants of one kind. Every other is a sum of multiples of these.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invariants<Id> {
    found: Vec<Vec<(Id, u64)>>,
    is_complete: bool,
}

impl<Id> Invariants<Id> {
    fn new(rows: Vec<Vector>, columns: usize, most_work: u64, id: fn(usize) -> Id) -> Self {
        let (found, is_complete) = semiflows(rows, columns, most_work);
        let named = |weights: Vector| {
            weights.into_iter().map(|(at, weight)| (id(at as usize), weight as u64)).collect()
        };
        Self { found: found.into_iter().map(named).collect(), is_complete }
    }

    /// Each invariant: its nodes in order, with weights that have no common factor.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[(Id, u64)]> {
        self.found.iter().map(Vec::as_slice)
    }

    /// Whether these are all. Past [`INVARIANTS`](crate::limits::INVARIANTS), or some seconds of
    /// work, only some are given. Those are minimal invariants all the same.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// The minimal sets of places whose tokens, with these weights, always add up to the same.
///
/// Inhibitors and time play no part, so a firing under way counts as not begun or as finished.
///
/// ```
/// use taktnet::net::{Net, Place, Transition};
/// let mut net = Net::builder();
/// let (parts, crates) = (net.place(Place::new("parts")), net.place(Place::new("crates")));
/// let pack = net.transition(Transition::new("pack"));
/// net.input(parts, pack, 6).output(pack, crates, 1);
/// let found = taktnet::analysis::place_invariants(&net.build()?);
/// assert!(found.iter().eq([[(parts, 1), (crates, 6)]]));
/// # Ok::<(), taktnet::Error>(())
/// ```
pub fn place_invariants(net: &Net) -> Invariants<PlaceId> {
    Invariants::new(by_place(net), net.transitions().len(), MOST_WORK, PlaceId::new)
}

/// The minimal sets of transitions that, fired this many times each, leave any marking as it was.
pub fn transition_invariants(net: &Net) -> Invariants<TransitionId> {
    let row = |(id, _)| {
        net.changes(id).into_iter().map(|(place, by)| (place.index() as u32, by)).collect()
    };
    Invariants::new(
        net.transitions().map(row).collect(),
        net.places().len(),
        MOST_WORK,
        TransitionId::new,
    )
}

/// For each place, whether a quick look shows that it cannot grow for ever: it is in a weighted
/// sum that no firing raises, or it inhibits all that fill it.
pub(crate) fn surely_bounded(net: &Net) -> Vec<bool> {
    let holds_back =
        |place| net.producers(place).all(|(id, _)| net.inhibitors(id).any(|(it, _)| it == place));
    let mut is_bounded: Vec<bool> = net.places().map(|(id, _)| holds_back(id)).collect();
    // A spare place for each transition takes up what that removes. Such sums are far more, and
    // the work may not reach them, so the invariants are sought first.
    let transitions = net.transitions().len();
    let spares = (0..transitions as u32).map(|transition| vec![(transition, 1)]);
    for rows in [by_place(net), by_place(net).into_iter().chain(spares).collect()] {
        let (found, _) = semiflows(rows, transitions, LITTLE_WORK);
        for &(row, _) in found.iter().flatten().filter(|it| (it.0 as usize) < net.places().len()) {
            is_bounded[row as usize] = true;
        }
    }
    is_bounded
}

/// For each place, what each transition does to it.
fn by_place(net: &Net) -> Vec<Vector> {
    let mut rows = vec![Vec::new(); net.places().len()];
    for (id, _) in net.transitions() {
        net.changes(id)
            .into_iter()
            .for_each(|(place, by)| rows[place.index()].push((id.index() as u32, by)));
    }
    rows
}
