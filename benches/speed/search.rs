//! The default search against OR-Tools CP-SAT, on the same cores and in a tenth of its time.

use std::time::Duration;

use taktnet::cell::Cell;
use taktnet::search::Search;

use crate::python::run_peer;

const PEER_SECONDS: u64 = 20;

pub(crate) fn run() {
    let cores = rayon::current_num_threads().to_string();
    println!("free problems on {cores} cores: cycle time / lower bound");
    for (parts, seed) in [(50, 1), (50, 2), (100, 1), (100, 2)] {
        let cell = Cell::generate(parts, 3, "free", seed).unwrap();
        let ours =
            Search::new().time_limit(Duration::from_secs(PEER_SECONDS) / 10).run(&cell).unwrap();
        print!(
            "  {parts:>3} parts, seed {seed}: ours {} / {} in {:.1} s",
            ours.cycle_time(),
            ours.lower_bound(),
            ours.seconds()
        );
        let times: String = cell
            .parts()
            .iter()
            .flat_map(|part| part.times())
            .map(|time| format!("{time} "))
            .collect();
        if let Some(numbers) = run_peer("cp_sat.py", &[&PEER_SECONDS.to_string(), &cores], &times) {
            // The peer's own order is scored here, which also checks that its model is ours.
            let order =
                cell.order_by_index(numbers[3..].iter().map(|&part| part as usize)).unwrap();
            let cycle_time = cell.schedule(&order).unwrap().cycle_time().to_f64();
            assert!(numbers[1] <= ours.cycle_time().to_f64() && cycle_time <= numbers[0]);
            println!("; CP-SAT {cycle_time} / {} in {:.1} s", numbers[1], numbers[2]);
        }
    }
}
