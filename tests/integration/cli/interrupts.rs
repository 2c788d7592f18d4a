//! Ctrl-C.

use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use super::{Desk, Ran};

fn start(desk: &Desk, line: &str) -> Child {
    desk.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn interrupt(child: Child) -> Ran {
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_search_prints_the_best_so_far() {
    let desk = Desk::new();
    desk.run("generate --parts 300 -o large.csv");
    // A signal that comes before the search has begun leaves nothing to print.
    let mut tries = [200, 1000, 5000].into_iter().map(|milliseconds| {
        let search = start(&desk, "optimize large.csv --time-limit 60 --threads 1 --json");
        sleep(Duration::from_millis(milliseconds));
        interrupt(search)
    });
    let ran = tries.find(|ran| !ran.out.is_empty()).expect("it prints a result");
    let found = ran.json();
    assert_eq!((ran.code, &found["interrupted"]), (Some(130), &true.into()));
    assert_eq!(found["order"].as_array().unwrap().len(), 300);
}

#[test]
fn a_trace_leaves_the_old_file_as_it_was() {
    let desk = Desk::new();
    desk.write("t.csv", "old");
    let listing = desk.listing();
    let mut run = start(&desk, "simulate two.csv --until 2e7 --trace t.csv");
    let is_written = |name: &std::ffi::OsString| {
        !listing.contains(name)
            && desk.0.path().join(name).metadata().is_ok_and(|file| file.len() > 0)
    };
    while !desk.listing().iter().any(is_written) && run.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(1));
    }
    let ran = interrupt(run);
    assert_eq!(
        (ran.code, desk.read("t.csv").as_str(), desk.listing()),
        (Some(130), "old", listing)
    );
    assert!(ran.err.starts_with("warning: the trace has 4,"), "{}", ran.err);
}
