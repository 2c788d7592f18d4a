//! A marked graph is live exactly when every circuit holds a token.

use super::Circuit;
use super::event_graph::{EventGraph, NONE, PlaceLink};
use super::expansion::Expansion;
use crate::Result;
use crate::net::Net;

/// A circuit with no token on it: the transitions on it can never fire.
///
/// It is `None` if the net is a live marked graph, and also if it is not a marked graph, so ask
/// [`Net::is_marked_graph`] first. Delays play no part. Time and memory are linear.
///
/// ```
/// use taktnet::net::{Net, Place, Transition};
/// let mut net = Net::builder();
/// let (empty, stuck) = (net.place(Place::new("empty")), net.transition(Transition::new("stuck")));
/// net.input(empty, stuck, 1).output(stuck, empty, 1);
/// let circuit = taktnet::analysis::token_free_circuit(&net.build()?).unwrap();
/// assert_eq!(circuit.steps()[0].place(), Some(empty));
/// # Ok::<(), taktnet::Error>(())
/// ```
pub fn token_free_circuit(net: &Net) -> Option<Circuit> {
    let graph = EventGraph::of(net)?;
    empty_circuit(&graph, &firing_order(&graph))
}

/// A circuit of firings that wait for each other, in a marked graph that may have weights. `None`
/// means that it is live.
pub(crate) fn blocking_circuit(net: &Net) -> Result<Option<Circuit>> {
    if net.is_marked_graph() {
        return Ok(token_free_circuit(net));
    }
    let expansion = Expansion::of(net)?;
    let circuit = empty_circuit(&expansion.graph, &firing_order(&expansion.graph));
    Ok(circuit.map(|circuit| circuit.contracted(&expansion)))
}

/// The transitions that can fire at least once, each after all that feed it through an empty place.
pub(super) fn firing_order(graph: &EventGraph) -> Vec<u32> {
    let mut lacks = vec![0u32; graph.node_count()];
    for link in graph.links.iter().filter(|link| link.tokens == 0) {
        lacks[link.to as usize] += 1;
    }
    let mut order = Vec::with_capacity(lacks.len());
    order.extend((0..lacks.len() as u32).filter(|&node| lacks[node as usize] == 0));
    let mut fired = 0;
    while fired < order.len() && order.len() < lacks.len() {
        for link in graph.links_from(order[fired]).iter().filter(|link| link.tokens == 0) {
            lacks[link.to as usize] -= 1;
            if lacks[link.to as usize] == 0 {
                order.push(link.to);
            }
        }
        fired += 1;
    }
    order
}

/// A token-free circuit, if the [`firing_order`] leaves any transition out.
pub(super) fn empty_circuit(graph: &EventGraph, order: &[u32]) -> Option<Circuit> {
    if order.len() == graph.node_count() {
        return None;
    }
    let mut stuck = vec![true; graph.node_count()];
    order.iter().for_each(|&node| stuck[node as usize] = false);
    // Each stuck transition waits for another, so following the waits must lead round a circuit.
    let mut waits = vec![(NONE, 0); stuck.len()];
    for from in (0..stuck.len() as u32).rev().filter(|&node| stuck[node as usize]) {
        for at in graph.span(from).filter(|&at| graph.links[at].tokens == 0) {
            waits[graph.links[at].to as usize] = (from, at as u32);
        }
    }
    let mut node = stuck.iter().position(|&stuck| stuck)?;
    while std::mem::take(&mut stuck[node]) {
        node = waits[node].0 as usize;
    }
    let mut links: Vec<PlaceLink> = Vec::new();
    while links.first().is_none_or(|first| first.to as usize != node) {
        links.push(graph.links[waits[node].1 as usize]);
        node = waits[node].0 as usize;
    }
    links.reverse();
    Some(Circuit::new(&links, 0, 1))
}
