//! What the commands say of stochastic nets.

use serde_json::{Value, json};

use super::Desk;
use crate::net_files::fixture;

fn net(places: &str, transitions: &str) -> String {
    format!("Net(places: [{places}], transitions: [{transitions}])")
}

#[test]
fn the_line_that_breaks_down_has_an_exact_answer_that_its_simulation_meets() {
    let desk = Desk::new();
    let chain = desk.json("analyze breakdowns.ron --markov --reach");
    let rate = |name: &str| chain["throughput"][name].as_f64().unwrap();
    // The mill fails once in 60 parts, since both race under the same condition.
    assert!(
        (rate("turn") / rate("mill") - 1.0).abs() < 1e-12
            && (rate("mill") / rate("mill fails") - 60.0).abs() < 1e-9
    );
    assert_eq!([&chain["bounded"], &chain["live"], &chain["reversible"]], [true; 3]);
    // Six levels of the buffer with both up, five with either in repair, four with both down.
    assert_eq!(chain["tangible_markings"], 24);
    assert!(desk.run("analyze breakdowns.ron --markov").out.contains("24 tangible markings"));
    assert_eq!(desk.json("validate breakdowns.ron")["agree"], true);
    assert!(desk.run("analyze breakdowns.ron").out.contains("--markov"));
    desk.refuses("analyze breakdowns.ron --markov --max-markings 9", "--max-markings");
    desk.refuses("analyze kanban.ron --markov", "\"machine\" is not exponential");
    desk.refuses("validate queue.ron", "no exact answer");
}

#[test]
fn validate_compares_what_a_run_can_show() {
    let desk = Desk::new();
    let race = |name: &str, rate: f64, arcs: &str| {
        format!(r#"(name: "{name}", random: Exponential(rate: {rate:?}), race: true, {arcs}),"#)
    };
    let (places, work) = (
        r#"(name: "up", tokens: 1), (name: "idle")"#,
        race("work", 1.0, r#"inputs: ["up"], outputs: ["up"]"#),
    );
    desk.write("stops.ron", net(places, &(race("fail", 0.1, r#"inputs: ["up"]"#) + &work)));
    let stops = desk.json("validate stops.ron");
    assert_eq!(
        (&stops["agree"], &stops["figures"][1]["figure"]),
        (&json!(true), &json!("mean_end_time"))
    );
    assert!(
        desk.run("analyze stops.ron --markov")
            .out
            .contains("certain to stop, after a mean time of 10\n")
    );

    // No run is long enough to see it fail, which is no disagreement.
    desk.write("rare.ron", net(places, &(race("fail", 1e-11, r#"inputs: ["up"]"#) + &work)));
    assert_eq!(desk.json("validate rare.ron")["agree"], Value::Null);

    // Nor is a branch that no run takes, though it carries most of the mean.
    let slow = race("stall", 1e-6, r#"inputs: ["up"], outputs: ["idle"]"#)
        + &race("end", 1e-9, r#"inputs: ["idle"]"#);
    desk.write("slow.ron", net(places, &(race("fail", 1.0, r#"inputs: ["up"]"#) + &slow)));
    assert_eq!(desk.json("validate slow.ron")["agree"], Value::Null);
}

#[test]
fn random_runs_name_what_stops_grows_or_starves() {
    let desk = Desk::new();
    let arrive = r#"(name: "arrive", random: Exponential(mean: 1), outputs: ["queue"]),"#;
    let serve = |name| {
        format!(r#"(name: "{name}", delay: 2, inputs: ["queue", "desk"], outputs: ["desk"]),"#)
    };
    let places = r#"(name: "queue"), (name: "desk", tokens: 1)"#;
    desk.write("full.ron", net(places, &(arrive.to_owned() + &serve("first") + &serve("second"))));
    let ran = desk.run("simulate full.ron --until 2000 --json --report full.html");
    let full = ran.json();
    assert_eq!(
        (&full["growing"], &full["mean_tokens"]["queue"]),
        (&json!(["queue"]), &Value::Null)
    );
    assert!(ran.err.contains("starves \"second\"") && desk.read("full.html").contains("no mean"));

    desk.write(
        "once.ron",
        net(
            r#"(name: "p", tokens: 1)"#,
            r#"(name: "t", random: Uniform(min: 1, max: 3), inputs: ["p"])"#,
        ),
    );
    let once = desk.json("simulate once.ron");
    let (end, margin) = (
        once["mean_end_time"].as_f64().unwrap(),
        once["margins"]["mean_end_time"].as_f64().unwrap(),
    );
    assert!(once["deadlock_share"] == 1 && (end - 2.0).abs() < 2.0 * margin && margin < 0.05);
    assert!(desk.run("simulate once.ron").out.starts_with("Every run stops"));
}

#[test]
fn a_coin_has_no_rates_but_a_marking_at_the_end() {
    let desk = Desk::new();
    let sides = r#"(name: "heads", weight: 3, inputs: ["coin"], outputs: ["won"]),
                   (name: "tails", weight: 1, inputs: ["coin"])"#;
    desk.write("coin.ron", net(r#"(name: "coin", tokens: 1), (name: "won")"#, sides));
    let text = desk.run("simulate coin.ron").out;
    assert!(
        text.contains("at the end")
            && !text.contains("throughput")
            && !text.contains("mean tokens")
    );
    let won = desk.json("simulate coin.ron")["end_tokens"]["won"].as_f64().unwrap();
    assert!((won - 0.75).abs() < 0.05);
    let checked = desk.json("validate coin.ron");
    assert!(checked["agree"] == true && checked["figures"][3]["exact"] == 0.75, "{checked}");
}

#[test]
fn set_gives_a_parameter_its_value() {
    let desk = Desk::new();
    desk.write("shop.PNPRO", fixture("shop.PNPRO"));
    let ran = desk.run("analyze shop.PNPRO --set N=7 --json");
    assert!(ran.json()["tokens"] == 14 && ran.err.contains("load = 0.75; --set NAME=VALUE"));
    desk.refuses("analyze shop.PNPRO --set N=many", "give a number");
    desk.refuses("analyze kanban.ron --set N=1", "--set");
}
