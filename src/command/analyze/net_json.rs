//! What an analysis found of a net's structure and markings, as JSON.

use serde_json::{Value, json};

use crate::analysis::{Class, Invariants, Markov, ReachEnd, Verdicts};
use crate::command::json::{by_name, by_place, by_transition, number};
use crate::net::{Net, PlaceId, TransitionId};

pub(crate) fn tokens(net: &Net) -> u64 {
    net.places().map(|(_, place)| place.tokens()).sum()
}

pub(crate) fn names<'a>(
    net: &'a Net,
    path: &[TransitionId],
) -> impl ExactSizeIterator<Item = &'a str> {
    path.iter().map(|&id| net.transition(id).name())
}

pub(super) fn structure(net: &Net, class: Class) -> Value {
    json!({
        "places": net.places().len(),
        "transitions": net.transitions().len(),
        "arcs": net.arc_count(),
        "tokens": tokens(net),
        "class": class.to_string(),
        "marked_graph": class == Class::MarkedGraph,
    })
}

pub(super) fn verdicts(net: &Net, verdicts: &Verdicts) -> Value {
    let (reach, path) = (verdicts.reach(), |path| Value::from_iter(names(net, path)));
    let pump = verdicts.pump().map(|pump| {
        let growing: Value = pump.growing().iter().map(|&id| net.place(id).name()).collect();
        json!({ "lead_in": path(pump.lead_in()), "repeated": path(pump.repeated()), "growing": growing })
    });
    let dead = verdicts.dead_transition().map(|(firings, id)| {
        json!({ "firings": path(firings), "transition": net.transition(id).name() })
    });
    let growing = verdicts.pump().map_or(&[][..], |pump| pump.growing());
    let bound = |id| json!(growing.binary_search(&id).is_err().then(|| reach.bound(id)));
    json!({
        "markings": reach.markings(),
        "edges": reach.edges(),
        "dead_markings": reach.dead_markings(),
        "reach_complete": reach.end() == ReachEnd::Complete,
        "shortest_to_dead": reach.shortest_to_dead().map(path),
        "bounds": by_place(net, bound),
        "bounded": verdicts.is_bounded(),
        "reversible": verdicts.is_reversible(),
        "unbounded_witness": pump,
        "not_live_witness": dead,
        "not_reversible_witness": verdicts.no_return().map(path),
    })
}

pub(super) fn invariants(
    net: &Net,
    places: &Invariants<PlaceId>,
    transitions: &Invariants<TransitionId>,
) -> Value {
    fn weights<'a, Id: Copy>(all: &Invariants<Id>, name: impl Fn(Id) -> &'a str) -> Value {
        all.iter()
            .map(|terms| by_name(terms.iter().map(|&(id, weight)| (name(id), weight.into()))))
            .collect()
    }
    json!({
        "place_invariants": weights(places, |id| net.place(id).name()),
        "transition_invariants": weights(transitions, |id| net.transition(id).name()),
        "invariants_complete": places.is_complete() && transitions.is_complete(),
    })
}

pub(super) fn markov(net: &Net, chain: &Markov) -> Value {
    json!({
        "tangible_markings": chain.tangible_markings(),
        "vanishing_markings": chain.vanishing_markings(),
        "closed_classes": chain.closed_classes(),
        "residual": chain.residual(),
        "deadlock_share": number(chain.deadlock_chance()),
        "mean_end_time": chain.mean_end_time().map(number),
        "throughput": by_transition(net, |id| number(chain.throughput(id))),
        "utilisation": by_transition(net, |id| number(chain.utilisation(id))),
        "mean_tokens": by_place(net, |id| number(chain.mean_tokens(id))),
    })
}
