//! What each command promises.

use serde_json::{Value, json};

use super::Desk;

const COMMANDS: [&str; 8] = [
    "optimize",
    "simulate",
    "analyze",
    "validate",
    "export",
    "generate",
    "reproduce",
    "completions",
];

#[test]
fn every_command_has_an_example_and_a_completion() {
    let desk = Desk::new();
    let completions = desk.run("completions bash").out;
    for command in COMMANDS {
        let help = desk.run(&format!("{command} --help")).out;
        let (_, examples) = help.split_once("Example").expect(command);
        assert!(examples.contains(&format!("  taktnet {command} ")), "{help}");
        assert!(completions.contains(command));
    }
}

#[test]
fn every_command_gives_the_cycle_time_of_the_order_found() {
    let desk = Desk::new();
    for cell in ["gearbox.csv", "gearbox.csv --policy S2 --layout linear --travel 2.5"] {
        let found = desk.json(&format!("optimize {cell} --iterations 2e4 --save-order best.txt"));
        assert!(found["gain"].as_f64() > Some(0.0));
        let given = desk.json(&format!("simulate {cell}"));
        assert_eq!(found["start_cycle_time"], given["cycle_time"]);
        let again = [
            ("simulate --order", "cycle_time"),
            ("analyze --order", "cycle_time"),
            ("validate --random 5 --order", "simulated"),
            ("optimize --iterations 0 --start", "start_cycle_time"),
        ];
        for (command, field) in again {
            let result = desk.json(&format!("{command} @best.txt {cell}"));
            assert_eq!(result[field], found["cycle_time"], "{command}");
        }
    }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let desk = Desk::new();
    desk.run("generate --parts 30 -o thirty.csv");
    for method in ["auto --iterations 5e4", "anneal --iterations 5e4", "pso --iterations 20"] {
        let result = |threads: usize| {
            let found =
                desk.json(&format!("optimize thirty.csv --method {method} --threads {threads}"));
            ["order", "cycle_time", "lower_bound"].map(|field| found[field].clone())
        };
        let alone = result(1);
        assert_eq!([result(2), result(3)], [alone.clone(), alone], "{method}");
    }
}

#[test]
fn the_result_of_optimize_fits_one_screen() {
    let desk = Desk::new();
    for (size, most_lines) in
        [("--parts 12", 24), ("--parts 500", 25), ("--parts 500 --machines 30", 40)]
    {
        let table = desk.run(&format!("generate {size}")).out;
        let out = desk.pipe(&table, "optimize - --iterations 100").out;
        assert!(out.starts_with("Cycle time "), "{out}");
        assert!(out.lines().count() <= most_lines, "{out}");
        assert!(out.lines().all(|line| line.chars().count() <= 80), "{out}");
        assert_eq!(out.contains("--save-order"), size.contains("500"), "{out}");
    }
}

#[test]
fn choosing_the_policy_is_no_worse_than_any_one() {
    let desk = Desk::new();
    let best = desk.json("optimize two.csv --travel 20 --policy best");
    let under =
        |policy: &str| desk.json(&format!("simulate two.csv --travel 20 --policy {policy}"));
    assert_eq!(under(best["policy"].as_str().unwrap())["cycle_time"], best["cycle_time"]);
    assert_eq!(under("reverse")["cycle_time"], best["start_cycle_time"]);
    for policy in ["S1", "S2", "S3", "S4", "S5", "S6"] {
        assert!(under(policy)["cycle_time"].as_f64() >= best["cycle_time"].as_f64(), "{policy}");
    }
}

#[test]
fn an_exported_cell_has_the_same_cycle_time() {
    let desk = Desk::new();
    for flags in ["", "--policy swap --switch 0.5", "--policy 0,2,1,3 --layout linear"] {
        let expected = &desk.json(&format!("simulate gearbox.csv {flags}"))["cycle_time_exact"];
        for format in ["ron", "pnml"] {
            let net = desk.run(&format!("export gearbox.csv {flags} --to {format}")).out;
            let played = desk.pipe(&net, "simulate - --json").json();
            assert_eq!(&played["cycle_time_exact"], expected, "{flags} {format}");
        }
    }
}

#[test]
fn export_takes_the_format_from_the_ending() {
    let desk = Desk::new();
    let marks = [
        ("ron", "Net("),
        ("PNML", "<pnml"),
        ("dot", "digraph"),
        ("svg", "<svg"),
        ("lp", "Minimize"),
    ];
    for (ending, mark) in marks {
        let ran = desk.run(&format!("export two.csv -o cell.{ending}"));
        assert!(ran.out.is_empty() && ran.err.contains("Machines: a, b, c."), "{}", ran.err);
        assert!(desk.read(&format!("cell.{ending}")).contains(mark), "{ending}");
    }
}

#[test]
fn generate_keeps_the_rules() {
    let desk = Desk::new();
    let table = desk.run("generate --parts 200 --condition bca --seed 7").out;
    assert_eq!(table.lines().count(), 201);
    for row in table.lines().skip(1) {
        let times: Vec<u32> = row.split(',').skip(1).map(|time| time.parse().unwrap()).collect();
        assert!(matches!(times[..], [a, b, c] if 100 >= b && b >= c && c >= a && a >= 10), "{row}");
    }
    assert_eq!(desk.run("generate --parts 200 --condition bca --seed 7").out, table);
    assert_ne!(desk.run("generate --parts 200 --condition bca --seed 8").out, table);
}

#[test]
fn reproduce_proves_the_small_problems() {
    let desk = Desk::new();
    let result = desk.json("reproduce --max-parts 5");
    let problems = result["problems"].as_array().unwrap();
    assert_eq!((&result["runs"], problems.len()), (&json!(15), 7));
    for problem in problems {
        assert_eq!(problem["cycle_time"], problem["lower_bound"]);
        assert!(problem["swarm_mean"].as_f64() >= problem["cycle_time"].as_f64());
    }
    let csv = desk.run("reproduce --max-parts 5 --runs 2 --csv").out;
    assert!(csv.starts_with("problem,parts,condition,swarm_mean,") && csv.lines().count() == 8);
}

#[test]
fn analyze_counts_a_net_that_is_too_large_to_unroll() {
    let desk = Desk::new();
    let list = |length: usize| vec!["1"; length - 1].join(", ") + ", 2";
    for (tokens, live) in [(1, true), (0, false)] {
        let transitions =
            [(1009, "a", "b"), (1013, "b", "c"), (1019, "c", "a")].map(|(length, from, to)| {
                let delay = list(length);
                format!(
                    "(name: \"t{from}\", delay: [{delay}], inputs: [{from:?}], outputs: [{to:?}])"
                )
            });
        let places = format!(r#"(name: "a", tokens: {tokens}), (name: "b"), (name: "c")"#);
        desk.write(
            "long.ron",
            format!("Net(places: [{places}], transitions: [{}])", transitions.join(", ")),
        );
        let result = desk.json("analyze long.ron");
        let fields = ["places", "live", "cycle_time"].map(|field| result[field].clone());
        assert_eq!(fields, [json!(3), json!(live), Value::Null]);
        assert_eq!(desk.run("analyze long.ron").out.contains("too many firings"), live);
        assert!(desk.run("export long.ron --to svg").out.contains("<svg"));
    }
}

#[test]
fn the_smallest_inputs_get_an_answer() {
    let desk = Desk::new();
    desk.write("empty.ron", "Net(places: [], transitions: [])");
    for command in ["simulate --gantt a.svg --report a.html --trace a.csv", "analyze --reach"] {
        assert!(desk.run(&format!("{command} empty.ron")).out.contains("has no transitions"));
    }
    desk.write("one.csv", "part,lathe\nshaft,0\n");
    let found = desk.json("optimize one.csv --policy best --report a.html");
    assert_eq!((&found["status"], &found["order"]), (&json!("optimal"), &json!(["shaft"])));
    assert_eq!(desk.json("validate one.csv --random 3")["agree"], true);
    assert_eq!(desk.json("analyze one.csv --travel 0 --handling 0")["cycle_time"], 0);
}
