//! What a net's structure says of its long run.

use serde_json::{Value, json};

use crate::Ratio;
use crate::analysis::{self, Circuit, Class};
use crate::cell::Bottleneck;
use crate::command::json;
use crate::net::Net;

#[derive(Clone, Debug, Default)]
pub(crate) struct Timing {
    /// Known only of a marked graph.
    live: Option<bool>,
    pub(crate) cycle_time: Option<Ratio>,
    /// The critical circuit, or the one without a token.
    pub(crate) circuit: Option<Circuit>,
    /// Why a marked graph has no cycle time here: random delays, or lists too long to unroll.
    pub(crate) obstacle: Option<crate::Error>,
}

impl Timing {
    pub(crate) fn of(net: &Net, class: Class) -> Self {
        if class != Class::MarkedGraph {
            return Self::default();
        }
        match analysis::cycle_ratio(net) {
            Ok(found) => {
                let (cycle_time, circuit) = (found.cycle_time(), found.circuit().cloned());
                Self { live: Some(cycle_time.is_some()), cycle_time, circuit, obstacle: None }
            }
            Err(obstacle) => {
                let circuit = analysis::token_free_circuit(net);
                let live = Some(circuit.is_none());
                Self { live, cycle_time: None, circuit, obstacle: Some(obstacle) }
            }
        }
    }

    /// That of a cell's net, which is always live.
    pub(super) fn of_cell(cycle_time: Ratio, bottleneck: Option<&Bottleneck>) -> Self {
        let circuit = bottleneck.map(|found| found.circuit().clone());
        Self { live: Some(true), cycle_time: Some(cycle_time), circuit, obstacle: None }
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
            self.circuit_names(net).filter(|_| self.live == Some(live)).map(Value::from_iter)
        };
        let own = json!({
            "live": self.live,
            "critical_circuit": circuit(true),
            "token_free_circuit": circuit(false),
        });
        json::merged([json::cycle_time(self.cycle_time), own])
    }
}
