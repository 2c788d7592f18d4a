//! A kept sample of each result. Scripts rely on the JSON, so a field may be added but not changed.

use std::collections::BTreeSet;

use serde_json::Value;

use super::Desk;
use crate::support::assert_snapshot;

/// Each command, and the name of its snapshots. `two.csv` has only one cycle, and so one best.
const RESULTS: [(&str, &str); 17] = [
    ("optimize", "optimize two.csv"),
    ("simulate_cell", "simulate two.csv"),
    ("simulate_net", "simulate kanban.ron"),
    ("simulate_deadlock", "simulate stuck.ron"),
    ("simulate_unbounded", "simulate source.ron"),
    ("simulate_random", "simulate queue.ron --until 1000 --replications 3"),
    ("analyze_cell", "analyze timed.csv"),
    ("analyze_net", "analyze rail.ron"),
    ("analyze_reach", "analyze stuck.ron --reach"),
    ("analyze_weighted", "analyze kanban.ron --invariants"),
    ("analyze_unbounded", "analyze source.ron --reach"),
    ("validate_net", "validate kanban.ron"),
    ("validate", "validate two.csv --random 4"),
    ("export", "export stuck.ron"),
    ("export_file", "export timed.csv --policy swap -o cell.pnml"),
    ("generate", "generate --parts 3"),
    ("reproduce", "reproduce --max-parts 5 --runs 2"),
];

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write(
        "timed.csv",
        "part,qty,lathe (s),mill (min),notes\nshaft,2,40,0.5,new\ncover,1,25,1,\n",
    );
    let make = r#"(name: "make", delay: 2, outputs: ["stock"])"#;
    let sell = r#"(name: "sell", delay: 3, servers: 1, inputs: ["stock"])"#;
    desk.write(
        "source.ron",
        format!(r#"Net(places: [(name: "stock")], transitions: [{make}, {sell}])"#),
    );
    desk
}

/// Hides what depends on the machine's speed or its rounding, or on how the search is tuned.
fn redact(value: &mut Value) {
    match value {
        Value::Object(fields) => fields.iter_mut().for_each(|(name, value)| {
            if name.ends_with("seconds") || name == "evaluations" {
                assert!(value.is_number(), "{name}");
                *value = "[varies]".into();
            }
            redact(value);
        }),
        Value::Array(items) => items.iter_mut().for_each(redact),
        Value::Number(number) if number.is_f64() => {
            *value = ((number.as_f64().unwrap() * 1e6).round() / 1e6).into();
        }
        _ => {}
    }
}

#[test]
fn json_results_stay_as_they_are() {
    let desk = desk();
    for (name, line) in RESULTS {
        let mut text = format!("$ taktnet {line} --json\n");
        let mut result = desk.json(line);
        redact(&mut result);
        result
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(field, value)| text += &format!("{field}: {value}\n"));
        assert_snapshot(&format!("json_{name}"), &text);
    }
}

#[test]
fn text_results_stay_as_they_are() {
    let desk = desk();
    let is_prose = |name: &str| {
        ["optimize", "simulate", "analyze", "validate"].iter().any(|start| name.starts_with(start))
    };
    for (name, line) in RESULTS.into_iter().filter(|(name, _)| is_prose(name)) {
        let out = desk.run(line).out;
        let steady = out.split("Search: ").next().unwrap();
        assert_snapshot(&format!("text_{name}"), &format!("$ taktnet {line}\n{steady}"));
    }
}

#[test]
fn the_manual_names_every_field() {
    let desk = desk();
    let others = [
        "analyze breakdowns.ron --markov",
        "validate breakdowns.ron",
        "optimize two.csv --policy best",
        "advise two.csv --time-limit 0.2 --takt 1 --shift 99",
        "simulate two.csv --shelves a=1",
        "simulate two.csv --vary 10% --until 1e4",
    ];
    let mut fields = BTreeSet::new();
    for line in RESULTS.map(|(_, line)| line).into_iter().chain(others) {
        for (name, value) in desk.json(line).as_object().unwrap() {
            fields.insert(name.clone());
            // An invariant's keys are the net's own names.
            let first = Some(&value[0]).filter(|_| !name.ends_with("_invariants"));
            fields.extend(
                first.and_then(Value::as_object).into_iter().flat_map(|item| item.keys().cloned()),
            );
        }
    }
    let manual = include_str!("../../../docs/json.md");
    fields.retain(|field| !manual.contains(&format!("`{field}`")));
    assert_eq!(fields, BTreeSet::new());
}
