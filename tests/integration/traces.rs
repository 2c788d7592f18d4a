//! Firing traces of small cells, from time 0 to the first repeated state.

use taktnet::engine::Simulation;
use taktnet::format::{TraceFormat, write_trace};

use crate::draw::cell_of;
use crate::support::assert_snapshot;

fn trace(times: &[[u32; 3]], format: TraceFormat) -> String {
    let cell = cell_of(times);
    let order = cell.given_order();
    let net = cell.net(&order).unwrap();
    let report = Simulation::new().run(&net).unwrap();
    let mut text = Vec::new();
    write_trace(report.trace(&net), &net, Some((&cell, &order)), format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn one_part() {
    assert_snapshot("trace_one_part", &trace(&[[30, 20, 10]], TraceFormat::Csv));
}

#[test]
fn the_two_part_example() {
    assert_snapshot("trace_two_parts", &trace(&[[100, 10, 10], [10, 10, 100]], TraceFormat::Csv));
}

#[test]
fn each_machine_in_turn_makes_the_robot_wait() {
    assert_snapshot(
        "trace_each_machine_waits",
        &trace(&[[50, 5, 5], [5, 5, 30], [5, 40, 5], [5, 5, 5]], TraceFormat::Csv),
    );
}

#[test]
fn a_robot_bound_cell_as_json_lines() {
    assert_snapshot("trace_robot_bound", &trace(&[[5, 5, 5]], TraceFormat::JsonLines));
}
