//! A simulation's report as JSON.

use serde_json::{Value, json};
use taktnet::engine::{Estimate, Outcome, Report};
use taktnet::net::Net;

use crate::cli::json;

pub(super) fn run_json(net: &Net, run: &Report) -> Value {
    let averages = |value: fn(Estimate) -> Value| {
        json!({
            "throughput": json::by_name(net.transitions().map(|(id, t)| (t.name(), value(run.throughput(id))))),
            "utilisation": json::by_name(net.transitions().map(|(id, t)| (t.name(), value(run.utilisation(id))))),
            "mean_tokens": json::by_name(net.places().map(|(id, p)| (p.name(), value(run.mean_tokens(id))))),
        })
    };
    let (outcome, details) = match run.outcome() {
        Outcome::Steady { run_in, period, .. } => (
            "steady",
            json!({ "run_in": run_in.map(json::ratio), "period": period.map(json::ratio) }),
        ),
        Outcome::Deadlock { stuck, .. } => {
            let arcs = stuck.iter().map(|arc| {
                let (transition, place) = (net.transition(arc.transition).name(), net.place(arc.place).name());
                json!({ "transition": transition, "place": place, "tokens": arc.tokens, "weight": arc.weight, "inhibitor": arc.tokens >= arc.weight })
            });
            ("deadlock", json!({ "stuck": arcs.collect::<Value>() }))
        }
        Outcome::Unbounded { growing, .. } => (
            "unbounded",
            json!({ "growing": growing.iter().map(|&id| net.place(id).name()).collect::<Value>() }),
        ),
        Outcome::Horizon => (
            "horizon",
            json!({ "replications": run.replications(), "warm_up": json::ratio(run.warm_up()) }),
        ),
        _ => ("limit", Value::Null),
    };
    let margins = (run.replications() > 1).then(|| {
        let cycle_time = json!({ "cycle_time": run.mean_cycle_time().and_then(|estimate| estimate.margin()) });
        json!({ "margins": json::merged([cycle_time, averages(|estimate| json!(estimate.margin()))]) })
    });
    json::merged([
        json!({ "outcome": outcome }),
        json::cycle_time(run.cycle_time()),
        run.mean_cycle_time()
            .map_or(Value::Null, |estimate| json!({ "cycle_time": estimate.mean() })),
        json!({ "end_time": json::ratio(run.end_time()), "firings": run.firings() }),
        details,
        averages(|estimate| json::number(estimate.mean())),
        json!({ "max_tokens": json::by_name(net.places().map(|(id, place)| (place.name(), run.max_tokens(id).into()))) }),
        margins.unwrap_or_default(),
    ])
}
