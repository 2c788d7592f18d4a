//! The structural class of a net.

use std::fmt;

use crate::net::{Net, PlaceId, TransitionId};

/// What the arcs of a net allow. A net belongs to the first of these that fits it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Each place has one producer and one consumer, so there is never a choice.
    MarkedGraph,
    /// Each transition has one input and one output, so nothing synchronises.
    StateMachine,
    /// Transitions that share an input have no other input.
    FreeChoice,
    /// Transitions that share an input share all their inputs.
    ExtendedFreeChoice,
    /// Every arc has the weight 1 and none inhibits, as in all the classes above.
    Ordinary,
    /// Some arc has a weight above 1, and none inhibits.
    Weighted,
    /// Some arc inhibits.
    Inhibitor,
}

/// The narrowest class that holds `net`, in linear time. Tokens and delays play no part.
///
/// ```
/// use taktnet::analysis::{Class, class};
/// use taktnet::net::{Net, Place, Transition};
/// let mut net = Net::builder();
/// let (parts, pack) = (net.place(Place::new("parts")), net.transition(Transition::new("pack")));
/// net.input(parts, pack, 6);
/// assert_eq!(class(&net.build()?), Class::Weighted);
/// # Ok::<(), taktnet::Error>(())
/// ```
pub fn class(net: &Net) -> Class {
    let all = |holds: &dyn Fn(TransitionId) -> bool| net.transitions().all(|(id, _)| holds(id));
    let inputs = |id| net.inputs(id).map(|(place, _)| place);
    let is_shared = |place: PlaceId| net.consumers(place).nth(1).is_some();
    let first_consumer = |place: PlaceId| net.consumers(place).next().map(|(first, _)| first);
    let matches_its_rivals = |id| {
        let rival = inputs(id).next().and_then(first_consumer).unwrap_or(id);
        inputs(id).eq(inputs(rival)) && inputs(id).all(|place| first_consumer(place) == Some(rival))
    };
    if net.is_marked_graph() {
        Class::MarkedGraph
    } else if !all(&|id| net.inhibitors(id).next().is_none()) {
        Class::Inhibitor
    } else if !all(&|id| net.inputs(id).chain(net.outputs(id)).all(|(_, weight)| weight == 1)) {
        Class::Weighted
    } else if all(&|id| inputs(id).count() == 1 && net.outputs(id).count() == 1) {
        Class::StateMachine
    } else if all(&|id| inputs(id).count() == 1 || !inputs(id).any(is_shared)) {
        Class::FreeChoice
    } else if all(&matches_its_rivals) {
        Class::ExtendedFreeChoice
    } else {
        Class::Ordinary
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::MarkedGraph => "marked graph",
            Self::StateMachine => "state machine",
            Self::FreeChoice => "free-choice net",
            Self::ExtendedFreeChoice => "extended free-choice net",
            Self::Ordinary => "ordinary net",
            Self::Weighted => "weighted net",
            Self::Inhibitor => "net with inhibitors",
        })
    }
}
