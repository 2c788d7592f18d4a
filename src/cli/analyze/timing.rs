//! What a net's structure says of its long run.

use serde_json::{Value, json};
use taktnet::Ratio;
use taktnet::analysis::{self, Circuit, Class};
use taktnet::cell::Bottleneck;
use taktnet::net::Net;

use crate::cli::json;
use crate::cli::numbers::exact;
use crate::cli::page::{List, Page};

#[derive(Default)]
pub(in crate::cli) struct Timing {
    /// Known only of a marked graph.
    live: Option<bool>,
    cycle_time: Option<Ratio>,
    /// The critical circuit, or the one without a token.
    pub(in crate::cli) circuit: Option<Circuit>,
    /// Why a marked graph has no cycle time here: random delays, or lists too long to unroll.
    obstacle: Option<taktnet::Error>,
}

impl Timing {
    pub(in crate::cli) fn of(net: &Net, class: Class) -> Self {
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

    fn circuit_names<'a>(&self, net: &'a Net) -> Option<impl ExactSizeIterator<Item = &'a str>> {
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

    pub(super) fn text(&self, page: &mut Page, net: &Net) {
        let circuit = self.circuit_names(net).map(|names| List::of(names, " →", 4));
        match (self.cycle_time.zip(circuit.as_ref()), circuit.as_ref(), &self.obstacle) {
            _ if net.transitions().len() == 0 => page.headline("The net has no transitions"),
            (Some((cycle_time, circuit)), ..) => {
                page.headline(&format!("Live, with cycle time {}", exact(cycle_time)));
                page.list("Critical circuit:", circuit);
            }
            (_, Some(circuit), _) => {
                page.headline("Not live");
                page.list("This circuit holds no token, so it never fires:", circuit);
            }
            (.., Some(obstacle)) => {
                page.headline("Live");
                page.line(&format!(
                    "Analysis gives no cycle time: {}. `simulate` gives its throughputs.",
                    obstacle.message()
                ));
            }
            _ => {
                page.headline("Not a marked graph");
                page.line(
                    "Its structure gives no cycle time. `simulate` gives its throughputs, \
                     and --reach looks for dead markings.",
                );
            }
        }
    }
}
