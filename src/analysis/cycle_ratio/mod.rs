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
use super::expansion::Expansion;
use super::liveness::{empty_circuit, firing_order};
use super::repetition::not_a_marked_graph;
use crate::net::{Delay, Net, Transition, TransitionId};
use crate::{Error, ErrorKind, Ratio, Result, Time, limits};

/// How fast a marked graph runs in the long run, and the circuit that makes it so.
#[derive(Clone, Debug)]
pub struct CycleRatio {
    cycle_time: Option<Ratio>,
    circuit: Option<Circuit>,
    firings_per_cycle: u64,
    /// Those of each transition in a weighted graph, and otherwise empty.
    repetitions: Vec<u64>,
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
    /// the delay lists. In a weighted graph they differ, and this is the most of any.
    pub fn firings_per_cycle(&self) -> u64 {
        self.firings_per_cycle
    }

    /// How often this transition fires in one cycle.
    pub fn firings_of(&self, transition: TransitionId) -> u64 {
        self.repetitions.get(transition.index()).copied().unwrap_or(self.firings_per_cycle)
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
    let graph = EventGraph::of(net).ok_or_else(|| match net.is_weighted_marked_graph() {
        true => not_a_marked_graph()
            .with_help("its arcs have weights; `weighted_cycle_ratio` takes those"),
        false => not_a_marked_graph(),
    })?;
    check_fixed_delays(net)?;
    let firings = net.firings_per_cycle().unwrap_or(u64::MAX);
    check_unrolling(net, firings)?;
    let delays = |node| net.transition(TransitionId::new(node as usize)).delay().times();
    Ok(solve(&graph, firings, &delays))
}

/// Like [`cycle_ratio`], for a marked graph whose arcs may have any weights.
///
/// A cycle is then the least numbers of firings that restore the marking and the delay lists. Time
/// and memory grow with those numbers.
///
/// ```
/// use taktnet::net::{Net, Place, Transition};
/// let mut net = Net::builder();
/// let (free, made) = (net.place(Place::new("free").with_tokens(2)), net.place(Place::new("made")));
/// let make = net.transition(Transition::new("make").with_delay(5).with_servers(1));
/// let ship = net.transition(Transition::new("ship").with_delay(3));
/// net.input(free, make, 1).output(make, made, 1).input(made, ship, 2).output(ship, free, 2);
/// let answer = taktnet::analysis::weighted_cycle_ratio(&net.build()?)?;
/// assert_eq!((answer.cycle_time().unwrap().to_string(), answer.firings_of(make)), ("13".into(), 2));
/// # Ok::<(), taktnet::Error>(())
/// ```
///
/// # Errors
/// If the net is no such graph, has a random delay, has weights that do not balance, or has a
/// cycle longer than [`WEIGHTED_CYCLE`](limits::WEIGHTED_CYCLE).
pub fn weighted_cycle_ratio(net: &Net) -> Result<CycleRatio> {
    if net.is_marked_graph() {
        return cycle_ratio(net);
    }
    let expansion = Expansion::of(net)?;
    check_fixed_delays(net)?;
    let expanded = solve(&expansion.graph, 1, &|_| &[]);
    Ok(CycleRatio {
        circuit: expanded.circuit.map(|circuit| circuit.contracted(&expansion)),
        // A transition's firings start in order, so all keep the pace of the first.
        pace_of: expansion
            .first_nodes
            .iter()
            .map(|&node| expanded.pace_of[node as usize])
            .collect(),
        firings_per_cycle: expansion.firings.iter().copied().max().unwrap_or(1),
        repetitions: expansion.firings,
        ..expanded
    })
}

/// Each node fires `firings` times in a cycle. Where it has several `delays`, they add to its links.
fn solve<'a>(graph: &EventGraph, firings: u64, delays: &dyn Fn(u32) -> &'a [Time]) -> CycleRatio {
    let order = firing_order(graph);
    let components = Components::new(graph, &order);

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
            && let Some(unrolled) = Unrolled::new(delays, graph, &components, component)
        {
            let circuit = solver::critical_circuit(&unrolled);
            let ratio = circuit.ratio_times(firings / unrolled.firings());
            if pace.is_none_or(|pace| ratio > paces[pace as usize]) {
                pace = Some(paces.len() as u32);
                paces.push(ratio);
                if critical.as_ref().is_none_or(|&(slowest, _)| ratio > slowest) {
                    let links = unrolled.whole_links(&circuit.links, members);
                    critical = Some((ratio, (links, unrolled.firing_of(circuit.start))));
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

    let (cycle_time, circuit) = match (empty_circuit(graph, &order), critical) {
        (Some(blocking), _) => (None, Some(blocking)),
        (None, Some((ratio, (links, start)))) => {
            (Some(ratio), Some(Circuit::new(&links, start, firings)))
        }
        (None, None) => (Some(Time::ZERO.into()), None),
    };
    CycleRatio {
        cycle_time,
        circuit,
        firings_per_cycle: firings,
        repetitions: Vec::new(),
        pace_of,
        paces,
    }
}

fn check_fixed_delays(net: &Net) -> Result<()> {
    let is_random = |transition: &&Transition| matches!(transition.delay(), Delay::Random(_));
    let Some(transition) = net.transitions().map(|(_, it)| it).find(is_random) else {
        return Ok(());
    };
    let cause =
        format!("transition {:?} has a random delay, so no cycle is exact", transition.name());
    Err(Error::new(cause)
        .with_help("simulate the net for an estimate")
        .with_kind(ErrorKind::Unsupported))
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
