//! Output files, pipes and devices.

use std::process::Stdio;

use super::{Desk, Ran};

#[test]
fn a_bad_output_path_is_refused_before_the_work() {
    let desk = Desk::new();
    desk.write("order.txt", "B\nA\n");
    let (listing, table) = (desk.listing(), desk.read("two.csv"));
    let cases = [
        ("export two.csv --to ron -o ./two.csv", "it is an input"),
        ("optimize two.csv --start @order.txt --save-order order.txt", "it is an input"),
        ("optimize two.csv --gantt a --report a", "two outputs"),
        ("optimize two.csv --gantt a.svg --trace no/a.csv", "folder does not exist"),
        ("simulate two.csv --gantt .", "it is a folder"),
        ("simulate two.csv --gantt new/", "it is a folder"),
        ("simulate two.csv --gantt - --trace -", "already holds another result"),
        ("simulate two.csv --trace - --json", "already holds another result"),
        ("simulate two.csv --trace a.csv --order A", "part sets"),
    ];
    cases.iter().for_each(|(line, cause)| desk.refuses(line, cause));
    assert_eq!((desk.listing(), desk.read("two.csv")), (listing, table));
}

#[test]
fn a_table_takes_its_mix_changeovers_and_travel_from_the_flags() {
    let desk = Desk::new();
    desk.write("plan.csv", "part,EAU,lathe,mill\nA,2000,48,95\nB,4000,22,\n");
    desk.write("setups.csv", "machine,from,to,time\nlathe,A,B,200\n");
    desk.write("ways.csv", "0,2,3,4\n2,0,2,3\n3,2,0,2\n4,3,2,0\n");
    let ran = desk.run("simulate plan.csv --blank-skips --json");
    assert!(ran.err.contains("--quantity EAU"), "{}", ran.err);
    assert!(ran.json()["warnings"][0].as_str().unwrap().contains("\"EAU\""));
    assert_eq!(desk.json("simulate plan.csv --blank-skips --quantity EAU")["parts"], 3);

    // The part takes 200 on the machines, the robot 6 for handling and 2 + 2 + 2 + 4 on its way.
    desk.write("one.csv", "part,lathe,mill\nA,120,80\n");
    let run = desk.json("simulate one.csv --travel @ways.csv --policy forward");
    assert_eq!(run["cycle_time"], 216);
    let cell = desk.run("export plan.csv --blank-skips --changeovers setups.csv --to cell").out;
    assert!(cell.contains(r#"(at: "lathe", from: "A", to: "B", time: 200)"#), "{cell}");
    desk.refuses("simulate one.csv --changeovers setups.csv", "setups.csv, line 2");
    desk.refuses("simulate one.csv --travel @ways.csv --trace ways.csv", "it is an input");
}

#[cfg(unix)]
#[test]
fn an_input_is_known_through_a_link() {
    let desk = Desk::new();
    std::os::unix::fs::symlink("two.csv", desk.0.path().join("link.csv")).unwrap();
    desk.refuses("simulate two.csv --trace link.csv", "it is an input");
}

#[test]
fn a_file_on_standard_output_moves_the_text_aside() {
    let ran = Desk::new().run("simulate two.csv --trace -");
    assert!(ran.out.starts_with("start,finish,transition,part,label\n"), "{}", ran.out);
    assert!(ran.err.starts_with("Cycle time 128"), "{}", ran.err);
}

#[test]
fn a_trace_has_a_row_a_firing() {
    let desk = Desk::new();
    for (file, header_lines) in [("t.csv", 1), ("t.jsonl", 0)] {
        let run = desk.json(&format!("simulate two.csv --until 1000 --trace {file}"));
        assert_eq!(run["firings"], desk.read(file).lines().count() - header_lines);
    }
    let first = desk.read("t.jsonl").lines().next().unwrap().parse::<serde_json::Value>().unwrap();
    assert_eq!((&first["start"], &first["transition"]), (&0.into(), &"R1".into()));
}

#[test]
fn the_trace_of_a_drifting_cell_is_cut_with_a_warning() {
    let desk = Desk::new();
    let ran = desk.run("simulate drift.csv --trace t.csv --report r.html");
    assert!(ran.out.starts_with("Cycle time 608.000001 "), "{}", ran.out);
    assert!(ran.err.contains("the trace ends after 100,000 firings"), "{}", ran.err);
    assert_eq!(desk.read("t.csv").lines().count(), 100_001);
    assert!(desk.read("r.html").len() < 1 << 20);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new();
    for line in [
        "generate --parts 5e4",
        "simulate two.csv --until 1e5 --trace -",
        "simulate two.csv --json",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = Ran::from(desk.command(line).stdout(Stdio::from(writer)).output().unwrap());
        assert_eq!((ran.code, ran.err.as_str()), (Some(0), ""), "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let desk = Desk::new();
    for line in
        ["generate", "simulate two.csv", "analyze rail.ron --json", "completions zsh", "--help"]
    {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let ran = Ran::from(desk.command(line).stdout(full).output().unwrap());
        assert_eq!(ran.code, Some(1), "{line}");
        assert!(ran.err.starts_with("error: cannot write standard output"), "{}", ran.err);
    }
    let ran = desk.pipe("", "optimize two.csv --gantt /dev/full");
    assert!(ran.code == Some(1) && ran.err.contains("cannot write /dev/full"), "{}", ran.err);
    assert!(ran.out.starts_with("Cycle time 128"), "the search's result is not lost");
}
