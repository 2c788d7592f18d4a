//! The markings of a stochastic net, and the rates between them.
//!
//! A marking that enables an immediate transition is vanishing: no time passes in it. It is kept as
//! a state all the same, and left at a rate that is shared out by weight. How long the chain stays
//! there does not change where it goes next, so the other markings keep their shares in proportion.
//! That is why loops of immediate transitions need no treatment of their own.

use std::ops::ControlFlow;

use super::endless;
use crate::analysis::markings::{FiringRules, Full, Hand, Store};
use crate::analysis::rows::FlatRows;
use crate::net::{Net, PlaceId, TransitionId};
use crate::{Error, ErrorKind, Result, Time, limits};

#[derive(Clone, Copy)]
enum ChainRole {
    Race { rate: f64, servers: u64 },
    Immediate { priority: i32, weight: Option<f64> },
}

pub(super) struct MarkingGraph {
    pub(super) store: Store,
    /// The marking that each edge leads to. `rates` and `transitions` are in the same order.
    pub(super) successors: FlatRows<u32>,
    pub(super) rates: Vec<f64>,
    pub(super) transitions: Vec<TransitionId>,
    pub(super) is_vanishing: Vec<bool>,
}

impl MarkingGraph {
    /// `None` if `progress`, which hears how many markings there are so far, stops it.
    pub(super) fn explore(
        net: &Net,
        limit: usize,
        progress: &mut dyn FnMut(usize) -> ControlFlow<()>,
    ) -> Result<Option<Self>> {
        let (rules, roles) = (FiringRules::new(net), roles(net)?);
        let fastest = net.fastest_race().unwrap_or(1.0);
        let mut graph = Self {
            store: Store::new(limit, limits::REACH_BYTES),
            successors: FlatRows::new(),
            rates: Vec::new(),
            transitions: Vec::new(),
            is_vanishing: Vec::new(),
        };
        let (mut hand, mut enabled) = (Hand::new(net), Vec::new());
        let refuse = |full, hand: &Hand| match full {
            Full::Markings => {
                too_large(net, hand, &format!("{limit} markings, which `max_markings` raises"))
            }
            Full::Memory => {
                too_large(net, hand, &format!("{} MiB of markings", limits::REACH_BYTES >> 20))
            }
        };
        let mut current =
            hand.store_initial(net, &mut graph.store).map_err(|full| refuse(full, &hand))?;
        while current < graph.store.len() {
            hand.take(&graph.store, current);
            endless::check(net, &rules, &graph.store, current, &hand.tokens)?;
            hand.list_enabled(&rules, &mut enabled);
            let total_weight = keep_immediate(&mut enabled, &roles);
            for &id in &enabled {
                let next =
                    hand.fire(id, &rules, &mut graph.store).map_err(|full| refuse(full, &hand))?;
                graph.successors.items.push(next as u32);
                graph.transitions.push(id);
                graph.rates.push(match roles[id.index()] {
                    ChainRole::Race { rate, servers: 1 } => rate,
                    ChainRole::Race { rate, servers } => {
                        rate * rules.degree(id, &hand.tokens).min(servers) as f64
                    }
                    ChainRole::Immediate { weight, .. } => {
                        fastest * weight.zip(total_weight).map_or(1.0, |(own, all)| own / all)
                    }
                });
            }
            graph.successors.push([]);
            graph.is_vanishing.push(total_weight.is_some());
            if graph.rates.len() > limits::MARKOV_EDGES {
                return Err(too_large(net, &hand, &format!("{} edges", limits::MARKOV_EDGES)));
            } else if hand.is_time_to_report() && progress(graph.store.len()).is_break() {
                return Ok(None);
            }
            current += 1;
        }
        Ok(Some(graph))
    }

    /// The edges out of a marking, each as its target and its rate.
    pub(super) fn edges(&self, marking: u32) -> impl Iterator<Item = (u32, f64)> + Clone {
        let span = self.successors.span(marking as usize);
        self.successors.items[span.clone()].iter().copied().zip(self.rates[span].iter().copied())
    }
}

/// If an immediate transition is enabled, keeps those that may fire, and adds up their weights.
fn keep_immediate(enabled: &mut Vec<TransitionId>, roles: &[ChainRole]) -> Option<f64> {
    let immediate = |id: TransitionId| match roles[id.index()] {
        ChainRole::Immediate { priority, weight } => Some((priority, weight)),
        ChainRole::Race { .. } => None,
    };
    let candidates = enabled.iter().filter_map(|&id| Some((id, immediate(id)?)));
    let (first, (highest, weight)) =
        candidates.min_by_key(|&(id, (priority, _))| (-i64::from(priority), id))?;
    let draws =
        |id| weight.is_some() && matches!(immediate(id), Some((it, Some(_))) if it == highest);
    enabled.retain(|&id| id == first || draws(id));
    Some(enabled.iter().filter_map(|&id| immediate(id)?.1).sum())
}

/// Refuses a net that is no Markov chain, and names what is in the way.
fn roles(net: &Net) -> Result<Vec<ChainRole>> {
    let refuse = |cause: String, help: &str| {
        let cause = format!("the net is not a Markov chain: {cause}");
        Err(Error::new(cause).with_help(help).with_kind(ErrorKind::Unsupported))
    };
    let mut roles = Vec::new();
    for (id, transition) in net.transitions() {
        let name = transition.name();
        roles.push(match transition.delay().rate() {
            Some(rate) if transition.is_race() => {
                ChainRole::Race { rate, servers: net.server_limit(id).unwrap_or(u64::MAX) }
            }
            Some(_) => {
                let help = "give it `race: true`, so that it takes its tokens when its time is up, or simulate the net";
                return refuse(format!("transition {name:?} is not a race"), help);
            }
            None if transition.delay().is_instant() => {
                ChainRole::Immediate { priority: transition.priority(), weight: transition.weight() }
            }
            None => {
                let help = "a chain has only exponential races and transitions with no delay; simulate any other net";
                return refuse(format!("the delay of transition {name:?} is not exponential"), help);
            }
        });
    }
    match net.places().find(|(_, place)| place.delay() > Time::ZERO) {
        Some((_, place)) => {
            refuse(format!("place {:?} has a delay", place.name()), "simulate the net")
        }
        None => Ok(roles),
    }
}

/// The error for a chain that is past `limit`, with the likeliest culprit in the marking in hand.
fn too_large(net: &Net, hand: &Hand, limit: &str) -> Error {
    let place = |&(place, _): &(u32, u64)| net.place(PlaceId::new(place as usize));
    let gain = |entry: &&(u32, u64)| entry.1.saturating_sub(place(entry).tokens());
    let fullest = hand.marked.iter().filter(|entry| gain(entry) > 1).max_by_key(gain);
    let help = fullest.map_or("simulate the net".into(), |entry| {
        let (name, tokens) = (place(entry).name(), entry.1);
        format!("{name:?} has come to hold {tokens} tokens; if it has no bound, give it one with an inhibitor, or simulate the net")
    });
    Error::new(format!("the Markov chain is past its limit of {limit}"))
        .with_help(help)
        .with_kind(ErrorKind::Limit)
}
