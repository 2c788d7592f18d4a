//! A simulation's report as JSON.

use serde_json::{Value, json};

use crate::command::json::{self, by_place, by_transition};
use crate::engine::{Estimate, Outcome, Report, Stuck};
use crate::net::Net;

pub(super) fn run_json(net: &Net, run: &Report) -> Value {
    let averages = |value: fn(Estimate) -> Value| {
        let tokens = |id| run.long_run_tokens(id).map_or(Value::Null, value);
        let stops = run.deadlock_share().map(|share| {
            json!({ "deadlock_share": value(share), "mean_end_time": run.mean_end_time().map(value) })
        });
        let figures = json!({
            "throughput": by_transition(net, |id| value(run.throughput(id))),
            "utilisation": by_transition(net, |id| value(run.utilisation(id))),
            "mean_tokens": by_place(net, tokens),
        });
        let end_tokens = |id| run.end_tokens(id).map_or(Value::Null, value);
        let end = matches!(run.outcome(), Outcome::Deadlock { .. })
            .then(|| json!({ "end_tokens": by_place(net, end_tokens) }));
        json::merged([stops.unwrap_or_default(), figures, end.unwrap_or_default()])
    };
    let margins = (run.replications() > 1).then(|| {
        let cycle_time = json!({ "cycle_time": run.mean_cycle_time().and_then(|it| it.margin()) });
        let margins = json::merged([cycle_time, averages(|estimate| json!(estimate.margin()))]);
        json!({ "replications": run.replications(), "margins": margins })
    });
    let growing: Vec<_> = run.growing().iter().map(|&id| net.place(id).name()).collect();
    let (outcome, details) = outcome(net, run);
    json::merged([
        json!({ "outcome": outcome }),
        json::cycle_time(run.cycle_time()),
        run.mean_cycle_time()
            .map_or(Value::Null, |estimate| json!({ "cycle_time": estimate.mean() })),
        json!({ "end_time": json::ratio(run.end_time()), "firings": run.firings() }),
        details,
        if growing.is_empty() { Value::Null } else { json!({ "growing": growing }) },
        averages(|estimate| json::number(estimate.mean())),
        json!({ "max_tokens": by_place(net, |id| run.max_tokens(id).into()) }),
        margins.unwrap_or_default(),
    ])
}

/// The outcome's name, and the fields that only it has.
fn outcome(net: &Net, run: &Report) -> (&'static str, Value) {
    match run.outcome() {
        Outcome::Steady { run_in, period, .. } => (
            "steady",
            json!({ "run_in": run_in.map(json::ratio), "period": period.map(json::ratio) }),
        ),
        Outcome::Deadlock { stuck, .. } => {
            let arcs: Value = stuck.iter().map(|arc| stuck_arc(net, arc)).collect();
            ("deadlock", json!({ "stuck": arcs }))
        }
        Outcome::Unbounded { .. } => ("unbounded", Value::Null),
        Outcome::Horizon => (
            "horizon",
            json!({ "replications": run.replications(), "warm_up": json::ratio(run.warm_up()) }),
        ),
        _ => ("limit", Value::Null),
    }
}

fn stuck_arc(net: &Net, arc: &Stuck) -> Value {
    json!({
        "transition": net.transition(arc.transition).name(),
        "place": net.place(arc.place).name(),
        "tokens": arc.tokens,
        "weight": arc.weight,
        "inhibitor": arc.tokens >= arc.weight,
    })
}
