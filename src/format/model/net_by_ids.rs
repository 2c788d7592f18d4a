//! A net as editors save it: arcs join ids, in any order, and names are optional and may repeat.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::checked_builder::{CheckedBuilder, TransitionFields};
use super::reading::Reading;
use crate::format::Model;
use crate::net::{ArcKind, Place, PlaceId, TransitionId};
use crate::{Error, Result, Time, limits};

/// A place or a transition.
pub(super) struct NodeById<'a, T> {
    pub(super) id: Cow<'a, str>,
    /// Empty if it has none.
    pub(super) name: String,
    /// Its place in the file.
    pub(super) at: &'a str,
    pub(super) details: T,
}

/// What a file says about a place, apart from its name.
#[derive(Default)]
pub(super) struct PlaceFields {
    pub(super) tokens: u64,
    pub(super) delay: Time,
}

/// An arc between two ids.
pub(super) struct ArcByIds<'a> {
    pub(super) source: Cow<'a, str>,
    pub(super) target: Cow<'a, str>,
    pub(super) weight: u64,
    pub(super) inhibits: bool,
    pub(super) at: &'a str,
}

/// What an id stands for.
#[derive(Clone, Copy, PartialEq)]
enum Referent {
    Place(usize),
    Transition(usize),
    Reference(usize),
    /// A transition that a subnet stands in for.
    Replaced,
}

#[derive(Default)]
pub(super) struct NetByIds<'a> {
    ids: FxHashMap<Cow<'a, str>, Referent>,
    places: Vec<NodeById<'a, PlaceFields>>,
    transitions: Vec<NodeById<'a, TransitionFields>>,
    /// Each holds the id that it refers to.
    references: Vec<NodeById<'a, Cow<'a, str>>>,
    arcs: Vec<ArcByIds<'a>>,
}

impl<'a> NetByIds<'a> {
    pub(super) fn place(&mut self, node: NodeById<'a, PlaceFields>) -> Result<()> {
        self.declare(node.id.clone(), Referent::Place(self.places.len()))?;
        self.places.push(node);
        limits::check("places", self.places.len(), limits::PLACES)
    }

    pub(super) fn transition(&mut self, node: NodeById<'a, TransitionFields>) -> Result<()> {
        self.declare(node.id.clone(), Referent::Transition(self.transitions.len()))?;
        self.transitions.push(node);
        limits::check("transitions", self.transitions.len(), limits::TRANSITIONS)
    }

    pub(super) fn reference(&mut self, node: NodeById<'a, Cow<'a, str>>) -> Result<()> {
        self.declare(node.id.clone(), Referent::Reference(self.references.len()))?;
        self.references.push(node);
        limits::check("reference nodes", self.references.len(), limits::PLACES)
    }

    pub(super) fn arc(&mut self, arc: ArcByIds<'a>) -> Result<()> {
        self.arcs.push(arc);
        limits::check("arcs", self.arcs.len(), limits::ARCS)
    }

    pub(super) fn has_place(&self, id: &str) -> bool {
        matches!(self.ids.get(id), Some(Referent::Place(_)))
    }

    /// The initial tokens of the place with this id.
    pub(super) fn tokens(&self, id: &str) -> u64 {
        match self.ids.get(id) {
            Some(&Referent::Place(index)) => self.places[index].details.tokens,
            _ => 0,
        }
    }

    pub(super) fn transition_fields(&mut self, id: &str) -> Option<&mut TransitionFields> {
        let &Referent::Transition(index) = self.ids.get(id)? else { return None };
        Some(&mut self.transitions[index].details)
    }

    pub(super) fn arcs(&self) -> &[ArcByIds<'a>] {
        &self.arcs
    }

    pub(super) fn transition_count(&self) -> usize {
        self.transitions.len()
    }

    /// Leaves out a transition and its arcs, and says whether there was one with this id.
    pub(super) fn replace_transition(&mut self, id: &str) -> bool {
        let found = self.ids.get_mut(id).filter(|found| matches!(found, Referent::Transition(_)));
        found.map(|found| *found = Referent::Replaced).is_some()
    }

    fn declare(&mut self, id: Cow<'a, str>, meaning: Referent) -> Result<()> {
        match self.ids.insert(id.clone(), meaning) {
            Some(_) => Err(Error::new(format!("two nodes have the id {id:?}"))),
            None => Ok(()),
        }
    }

    fn meaning(&self, id: &str) -> Result<Referent> {
        self.ids.get(id).copied().ok_or_else(|| {
            let places = self.places.iter().map(|node| &*node.id);
            let known = places.chain(self.transitions.iter().map(|node| &*node.id));
            Error::new(format!("no place or transition has the id {id:?}")).suggest(id, known)
        })
    }

    /// Makes each reference's id mean the node at the end of its chain, visiting each reference once.
    fn resolve_references(&mut self, reading: &Reading) -> Result<()> {
        for start in &self.references {
            let mut chain = Vec::new();
            let mut meaning = self.meaning(&start.id)?;
            while let Referent::Reference(index) = meaning {
                let reference = &self.references[index];
                if chain.len() == self.references.len() {
                    let cause = format!("the references from {:?} go round in a circle", start.id);
                    return reading.fail(start.at, cause);
                }
                chain.push(&reference.id);
                meaning = self
                    .meaning(&reference.details)
                    .map_err(|error| reading.at(reference.at, error))?;
            }
            self.ids.extend(chain.into_iter().map(|id| (id.clone(), meaning)));
        }
        Ok(())
    }

    pub(super) fn finish(mut self, reading: &mut Reading) -> Result<Model> {
        self.transitions.retain(|node| self.ids[&node.id] != Referent::Replaced);
        for (index, node) in self.transitions.iter().enumerate() {
            self.ids.insert(node.id.clone(), Referent::Transition(index));
        }
        self.resolve_references(reading)?;
        let mut builder = CheckedBuilder::default();
        for arc in std::mem::take(&mut self.arcs) {
            self.add_arc(&mut builder, &arc).map_err(|error| reading.at(arc.at, error))?;
        }
        drop(self.ids);

        let by_id = named_by_id(&self.places);
        for (node, by_id) in self.places.into_iter().zip(by_id) {
            let name = if by_id { node.id.into_owned() } else { node.name };
            let PlaceFields { tokens, delay } = node.details;
            let place = Place::new(name).with_tokens(tokens).with_delay(delay);
            builder.place(place).map_err(|error| reading.at(node.at, error))?;
        }
        let by_id = named_by_id(&self.transitions);
        for (mut node, by_id) in self.transitions.into_iter().zip(by_id) {
            let name = if by_id { &*node.id } else { &node.name };
            if name != node.name && !node.name.is_empty() {
                node.details.label.get_or_insert_with(|| node.name.clone());
            }
            let transition = node.details.into_transition(name, reading);
            builder.transition(transition).map_err(|error| reading.at(node.at, error))?;
        }
        builder.finish()
    }

    fn add_arc(&self, builder: &mut CheckedBuilder, arc: &ArcByIds) -> Result<()> {
        use Referent::{Place, Replaced, Transition};
        let (source, target) = (&arc.source, &arc.target);
        let refuse =
            |cause| Err(Error::new(format!("the arc from {source:?} to {target:?} {cause}")));
        let (kind, place, transition) = match (self.meaning(source)?, self.meaning(target)?) {
            (Place(p), Transition(t)) if arc.inhibits => (ArcKind::Inhibitor, p, t),
            (Place(p), Transition(t)) => (ArcKind::Input, p, t),
            (Transition(_), Place(_)) if arc.inhibits => {
                return refuse("is an inhibitor, so it must start at a place");
            }
            (Transition(t), Place(p)) => (ArcKind::Output, p, t),
            (Replaced, _) | (_, Replaced) => return Ok(()),
            _ => return refuse("must join a place and a transition"),
        };
        builder.arc(kind, PlaceId::new(place), TransitionId::new(transition), arc.weight)
    }
}

/// Which nodes go by their id: those whose name is missing, repeated, or taken by such an id.
fn named_by_id<T>(nodes: &[NodeById<T>]) -> Vec<bool> {
    let mut owners = FxHashMap::default();
    let mut pending = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        if node.name.is_empty() {
            pending.push(index);
        } else if let Some(earlier) = owners.insert(node.name.as_str(), index) {
            pending.extend([earlier, index]);
        }
    }
    let mut by_id = vec![false; nodes.len()];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut by_id[index], true) {
            pending.extend(owners.get(&*nodes[index].id));
        }
    }
    by_id
}
