//! The exact cycle time of a marked graph: the largest ratio of time to tokens on any circuit.

mod components;
mod policy;
mod solver;
mod unrolled;
mod worklist;

use self::components::Components;
use self::unrolled::Unrolled;
use super::Circuit;
use super::event_graph::{EventGraph, NONE};
use super::liveness::{blocking_circuit, firing_order};
use crate::net::{Delay, Net, Transition, TransitionId};
use crate::{Error, Ratio, Result, limits};

/// How fast a marked graph runs in the long run, and the circuit that makes it so.
#[derive(Clone, Debug)]
pub struct CycleRatio {
    cycle_time: Option<Ratio>,
    circuit: Option<Circuit>,
    firings_per_cycle: u64,
    /// For each transition an index into `paces`, or `NONE` if it stops.
    pace_of: Vec<u32>,
    paces: Vec<Ratio>,
}

impl CycleRatio {
    /// The time that the slowest part of the net needs for one cycle. `None` if it is not live.
    pub fn cycle_time(&self) -> Option<Ratio> {
        self.cycle_time
    }

    /// A critical circuit, or one with no token if the net is not live. `None` only if the net has
    /// no transitions.
    pub fn circuit(&self) -> Option<&Circuit> {
        self.circuit.as_ref()
    }

    /// How often each transition fires in one cycle: the least common multiple of the lengths of
    /// the delay lists.
    pub fn firings_per_cycle(&self) -> u64 {
        self.firings_per_cycle
    }

    /// The time that this transition needs for one cycle: the largest ratio among the circuits
    /// through it or upstream of it. `None` if it fires only finitely often.
    ///
    /// # Panics
    /// If the id comes from another, larger net.
    pub fn pace(&self, transition: TransitionId) -> Option<Ratio> {
        self.paces.get(self.pace_of[transition.index()] as usize).copied()
    }
}

/// Finds the cycle time of a marked graph, with a critical circuit, without playing it.
///
/// A limit of k servers counts as a loop with k tokens, and delay lists are unrolled. The graph
/// need not be strongly connected. All arithmetic is exact. Memory is linear in the unrolled
/// graph, and in practice so is time.
///
/// ```
/// use taktnet::net::{Net, Place, Transition};
/// let mut net = Net::builder();
/// let pallets = net.place(Place::new("pallets").with_tokens(2));
/// let lap = net.transition(Transition::new("lap").with_delay(9));
/// net.input(pallets, lap, 1).output(lap, pallets, 1);
/// let answer = taktnet::analysis::cycle_ratio(&net.build()?)?;
/// assert_eq!(answer.cycle_time().unwrap().to_string(), "9/2");
/// # Ok::<(), taktnet::Error>(())
/// ```
///
/// # Errors
/// If the net is not a marked graph, has a random delay, or unrolls to more than
/// [`UNROLLED_FIRINGS`](limits::UNROLLED_FIRINGS) or [`UNROLLED_PLACES`](limits::UNROLLED_PLACES).
pub fn cycle_ratio(net: &Net) -> Result<CycleRatio> {
    let graph = EventGraph::of(net).ok_or_else(|| {
        Error::new("the net is not a marked graph, so it has no cycle ratio").with_help(
            "a marked graph has one producer and one consumer for each place, \
             and no arc weights or inhibitors; simulate any other net",
        )
    })?;
    check_fixed_delays(net)?;
    let firings = net.firings_per_cycle().unwrap_or(u64::MAX);
    check_unrolling(net, firings)?;
    let order = firing_order(&graph);
    let components = Components::new(&graph, &order);

    // What is known of each component from those upstream, which come first.
    let mut upstream: Vec<Option<u32>> = vec![None; components.count()];
    let mut pace_of = vec![NONE; graph.node_count()];
    let mut paces: Vec<Ratio> = Vec::new();
    let mut critical = None;
    for component in 0..components.count() {
        let members = components.members(component);
        let mut pace =
            if components.is_stuck(component) { Some(NONE) } else { upstream[component] };
        if pace != Some(NONE)
            && let Some(unrolled) = Unrolled::new(net, &graph, &components, component)
        {
            let cycle = solver::critical_cycle(&unrolled);
            let ratio = cycle.ratio_times(firings / unrolled.firings());
            if pace.is_none_or(|pace| ratio > paces[pace as usize]) {
                pace = Some(paces.len() as u32);
                paces.push(ratio);
                if critical.as_ref().is_none_or(|&(slowest, _)| ratio > slowest) {
                    let links = unrolled.whole_links(&cycle.links, members);
                    critical = Some((ratio, (links, unrolled.firing_of(cycle.start))));
                }
            }
        }
        let pace = pace.expect("a source has a server loop, so a circuit feeds every transition");
        members.iter().for_each(|&member| pace_of[member as usize] = pace);
        if component + 1 < components.count() {
            let rank = |pace: u32| (pace == NONE, paces.get(pace as usize));
            for link in members.iter().flat_map(|&member| graph.links_from(member)) {
                let next = components.of(link.to);
                if next != component && upstream[next].is_none_or(|known| rank(pace) > rank(known))
                {
                    upstream[next] = Some(pace);
                }
            }
        }
    }

    let (cycle_time, circuit) = match (blocking_circuit(&graph, &order), critical) {
        (Some(blocking), _) => (None, Some(blocking)),
        (None, Some((ratio, (links, start)))) => {
            (Some(ratio), Some(Circuit::new(&links, start, firings)))
        }
        (None, None) => (Some(crate::Time::ZERO.into()), None),
    };
    Ok(CycleRatio { cycle_time, circuit, firings_per_cycle: firings, pace_of, paces })
}

fn check_fixed_delays(net: &Net) -> Result<()> {
    let is_random = |transition: &&Transition| matches!(transition.delay(), Delay::Random(_));
    let Some(transition) = net.transitions().map(|(_, it)| it).find(is_random) else {
        return Ok(());
    };
    let cause =
        format!("transition {:?} has a random delay, so no cycle is exact", transition.name());
    Err(Error::new(cause).with_help("simulate the net for an estimate"))
}

fn check_unrolling(net: &Net, firings: u64) -> Result<()> {
    let check =
        |what, count: usize, limit| limits::check(what, count as u128 * u128::from(firings), limit);
    check("firings in one cycle", net.transitions().len(), limits::UNROLLED_FIRINGS)
        .and(check(
            "places once delay lists are unrolled",
            net.places().len(),
            limits::UNROLLED_PLACES,
        ))
        .map_err(|error| {
            error.with_help(format!(
                "the delay lists take at least {firings} firings to repeat together; \
                 shorten them, or give them lengths with more factors in common"
            ))
        })
}
