//! A net builder that checks each piece as it comes, while the reader still knows the line.

use super::reading::Reading;
use crate::format::Model;
use crate::net::{ArcKind, Delay, NetBuilder, Place, PlaceId, Transition, TransitionId};
use crate::{Error, Result, limits};

/// The net read so far.
#[derive(Default)]
pub(super) struct CheckedBuilder {
    builder: NetBuilder,
    arcs: u64,
}

impl CheckedBuilder {
    pub(super) fn place(&mut self, place: Place) -> Result<PlaceId> {
        place.check()?;
        let id = self.builder.place(place);
        limits::check("places", id.index() + 1, limits::PLACES).map(|()| id)
    }

    pub(super) fn transition(&mut self, transition: Transition) -> Result<TransitionId> {
        transition.check()?;
        let id = self.builder.transition(transition);
        limits::check("transitions", id.index() + 1, limits::TRANSITIONS).map(|()| id)
    }

    pub(super) fn arc(
        &mut self,
        kind: ArcKind,
        place: PlaceId,
        transition: TransitionId,
        weight: u64,
    ) -> Result<()> {
        if !(1..=limits::ARC_WEIGHT).contains(&weight) {
            return Err(Error::new(format!(
                "an arc has the weight {weight}; it must be from 1 to {}",
                limits::ARC_WEIGHT
            )));
        }
        self.arcs += 1;
        limits::check("arcs", self.arcs, limits::ARCS)?;
        match kind {
            ArcKind::Input => self.builder.input(place, transition, weight),
            ArcKind::Output => self.builder.output(transition, place, weight),
            ArcKind::Inhibitor => self.builder.inhibitor(place, transition, weight),
        };
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Model> {
        self.builder.build().map(Model::Net)
    }
}

/// What a file says about a transition, apart from its name and its arcs.
#[derive(Default)]
pub(super) struct TransitionFields {
    pub(super) label: Option<String>,
    pub(super) delay: Option<Delay>,
    pub(super) servers: Option<u64>,
    pub(super) priority: i32,
    pub(super) weight: Option<f64>,
    pub(super) race: bool,
}

impl TransitionFields {
    pub(super) fn into_transition(self, name: &str, reading: &mut Reading) -> Transition {
        let transition = Transition::new(name).with_priority(self.priority).with_race(self.race);
        let mut transition = match self.delay.or_else(|| reading.default_delay().map(Delay::from)) {
            Some(delay) => transition.with_delay(delay),
            None => transition.untimed(),
        };
        if let Some(label) = self.label {
            transition = transition.with_label(label);
        }
        if let Some(servers) = self.servers {
            transition = transition.with_servers(servers);
        }
        if let Some(weight) = self.weight {
            transition = transition.with_weight(weight);
        }
        transition
    }
}
