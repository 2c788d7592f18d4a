//! What a net's structure says of its long run.

use serde_json::{Value, json};

use crate::Ratio;
use crate::analysis::{self, Circuit};
use crate::cell::Bottleneck;
use crate::command::json;
use crate::net::Net;

#[derive(Clone, Debug, Default)]
pub(crate) struct Timing {
    /// Known only of a marked graph, weighted or not.
    pub(crate) live: Option<bool>,
    pub(crate) cycle_time: Option<Ratio>,
    /// The critical circuit, or the one without a token.
    pub(crate) circuit: Option<Circuit>,
    /// Why a marked graph has no cycle time here: random delays, weights that do not balance, or
    /// too long a cycle.
    pub(crate) obstacle: Option<crate::Error>,
    /// Each transition's firings in a cycle, if the graph has weights.
    pub(crate) firings: Option<Vec<u64>>,
}

impl Timing {
    pub(crate) fn of(net: &Net) -> Self {
        if !net.is_weighted_marked_graph() {
            return Self::default();
        }
        match analysis::weighted_cycle_ratio(net) {
            Ok(found) => {
                let (cycle_time, circuit) = (found.cycle_time(), found.circuit().cloned());
                let each = net.transitions().map(|(id, _)| found.firings_of(id));
                let firings = (!net.is_marked_graph()).then(|| each.collect());
                Self {
                    live: Some(cycle_time.is_some()),
                    cycle_time,
                    circuit,
                    obstacle: None,
                    firings,
                }
            }
            Err(obstacle) => {
                let blocking = analysis::blocking_circuit(net).ok();
                let live = blocking.as_ref().map(Option::is_none);
                Self {
                    live,
                    circuit: blocking.flatten(),
                    obstacle: Some(obstacle),
                    ..Self::default()
                }
            }
        }
    }

    /// That of a cell's net, which is always live.
    pub(super) fn of_cell(cycle_time: Ratio, bottleneck: Option<&Bottleneck>) -> Self {
        let circuit = bottleneck.map(|found| found.circuit().clone());
        Self { live: Some(true), cycle_time: Some(cycle_time), circuit, ..Self::default() }
    }

    pub(crate) fn circuit_names<'a>(
        &self,
        net: &'a Net,
    ) -> Option<impl ExactSizeIterator<Item = &'a str>> {
        let steps = self.circuit.as_ref()?.steps();
        Some(steps.iter().map(|step| net.transition(step.transition()).name()))
    }

    pub(super) fn json(&self, net: &Net) -> Value {
        let circuit = |live| {
            let names = self.circuit_names(net).filter(|_| self.live == Some(live));
            names.map_or(Value::Null, Value::from_iter)
        };
        let own = json::by_name([
            ("live", self.live.into()),
            ("critical_circuit", circuit(true)),
            ("token_free_circuit", circuit(false)),
        ]);
        let firings = self.firings.as_ref().map(|firings| {
            json!({ "firings_per_cycle": json::by_transition(net, |id| firings[id.index()].into()) })
        });
        json::merged([json::cycle_time(self.cycle_time), own, firings.unwrap_or_default()])
    }
}
