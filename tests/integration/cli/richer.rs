//! Richer cells, programs and advice on the command line.

use super::Desk;

#[test]
fn a_saved_program_replays_in_every_command() {
    let desk = Desk::new();
    let cell = "two.csv --count a=2 --shelves b=1 --changeover c=20 --turnaround 5 --grippers 2";
    let best =
        desk.json(&format!("optimize {cell} --sets 1 --iterations 1e5 --save-program p.csv"));
    assert_eq!(best["policy"], "free");
    for command in ["simulate", "analyze"] {
        let again = desk.json(&format!("{command} {cell} --program p.csv"));
        assert_eq!(
            (&again["cycle_time"], &again["program"]),
            (&best["cycle_time"], &best["program"])
        );
    }
    assert_eq!(desk.json(&format!("validate {cell} --program p.csv"))["agree"], true);
    desk.run(&format!("export {cell} --program p.csv -o net.ron"));
    assert_eq!(desk.json("analyze net.ron")["cycle_time"], best["cycle_time"]);
    desk.run(&format!("export {cell} --to cell -o cell.ron"));
    desk.run("simulate cell.ron --program p.csv --path path.svg --report r.html");
    assert!(
        desk.read("path.svg").contains("b shelf") && desk.read("r.html").contains("gantt-track")
    );
    let started = desk.json("optimize cell.ron --start-program p.csv --time-limit 0");
    assert_eq!(started["cycle_time"], best["cycle_time"]);
}

#[test]
fn what_does_not_fit_a_richer_cell_is_refused() {
    let desk = Desk::new();
    for (line, cause) in [
        ("simulate two.csv --count a=2 --policy S6", "--policy free"),
        ("optimize two.csv --count a=2 --policy best", "--policy free"),
        ("optimize two.csv --changeover a=9 --policy S6", "--policy free"),
        ("simulate two.csv --count d=2", "--count names \"d\""),
        ("simulate two.csv --count 2", "such as mill=2"),
        ("simulate two.csv --count a=5000", "too many machines"),
        ("simulate two.csv --grippers 3", "1 or 2 grippers"),
        ("simulate two.csv --availability 80", "add --shift"),
        ("optimize two.csv --sets 0", "or best"),
        ("optimize two.csv --sets 3 --start A,B,A,B", "a multiple of 2"),
        ("optimize two.csv --gantt chart.png", "SVG, not PNG"),
        ("export two.csv --shelves a=1 --to lp", "plain cell"),
        ("simulate rail.ron --path a.svg", "--gantt"),
    ] {
        desk.refuses(line, cause);
    }
}

#[test]
fn a_flag_takes_a_time_with_its_unit() {
    let desk = Desk::new();
    let ran = desk.run("simulate gearbox.csv --travel 2s --handling 0.05min --until 8h --json");
    let json = ran.json();
    assert_eq!(
        (&json["travel"], &json["handling"], &json["end_time"]),
        (&2.into(), &3.into(), &28_800.into())
    );
    assert_eq!(ran.err, "");
    assert!(desk.run("simulate two.csv --travel 2s").err.contains("taken as seconds"));
}

#[test]
fn each_piece_of_advice_is_borne_out_by_optimize() {
    let desk = Desk::new();
    desk.write("slow.csv", "part,a,b\nA,90,20\n");
    let parts = r#"[(name: "A", times: [2, 1])]"#;
    desk.write("swap.ron", format!("Cell(policy: Swap, switch: 30, parts: {parts})"));
    for (file, arguments) in [("slow.csv", "--travel 3 --policy forward"), ("swap.ron", "")] {
        let advice = desk.json(&format!("advise {file} {arguments}"));
        let options = advice["options"].as_array().unwrap();
        assert!(file != "slow.csv" || options.len() >= 6);
        assert!(options.iter().any(|option| option["change"] == "free robot moves"));
        for option in options {
            let flags: Vec<_> =
                option["flags"].as_array().unwrap().iter().filter_map(|it| it.as_str()).collect();
            let again = desk.json(&format!("optimize {file} {}", flags.join(" ")));
            assert_eq!(again["time_per_part"], option["time_per_part"], "{flags:?}");
        }
    }
}

#[test]
fn random_orders_that_break_a_limit_are_counted() {
    let desk = Desk::new();
    // After B, the changeover of b keeps A in its bath for too long.
    desk.write(
        "bath.ron",
        r#"Cell(machines: ["a", "b"], changeovers: [(at: "b", from: "B", to: "A", time: 99)], parts: [
            (name: "A", route: [(at: "a", time: 1, longest: 20), (at: "b", time: 1, longest: 50)]),
            (name: "B", times: [1, 1]), (name: "C", times: [1, 1])])"#,
    );
    let random = &desk.json("validate bath.ron --policy reverse --random 40")["random"];
    assert_eq!((&random["orders"], &random["disagreements"]), (&40.into(), &0.into()));
    // Of the two rings of three parts, one has B before A.
    assert!((10..=30).contains(&random["infeasible"].as_u64().unwrap()));
}

#[test]
fn a_takt_inside_the_interval_is_not_settled() {
    let desk = Desk::new();
    let line = "simulate two.csv --vary 10 --until 5000";
    let mean = desk.json(line)["time_per_part"].as_f64().unwrap();
    let is_open = |takt: f64| desk.run(&format!("{line} --takt {takt}")).out.contains("settle");
    assert!(is_open(mean) && !is_open(2.0 * mean));
}
