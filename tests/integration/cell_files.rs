//! `Cell(…)` files.

use taktnet::Time;
use taktnet::cell::{Cell, Handling, Layout, Part, Policy, Travel};
use taktnet::format::{self, Model, ReadOptions};

use crate::net_files::{fixture, refused};

fn read(file: impl AsRef<[u8]>) -> Model {
    format::read(file.as_ref(), &ReadOptions::default()).unwrap().into_model()
}

fn times(list: &str) -> Vec<Time> {
    list.split(' ').map(|time| time.parse().unwrap()).collect()
}

#[test]
fn every_field_means_what_it_says() {
    let expected = Cell::builder()
        .machines(["lathe", "Fräse"])
        .travel(Travel::Matrix(["0 1 2 3", "1 0 1 2", "2 1 0 1", "3.5 2 1 0"].map(times).into()))
        .handling(Handling::PerStation(times("1 2 2 0.5")))
        .layout(Layout::Linear)
        .policy(Policy::Swap)
        .switch(times("0.25")[0])
        .in_seconds(true)
        .parts([
            Part::new("housing", times("40 9999999999.999999")).with_quantity(2),
            Part::new("cover", times("0 12.5")),
        ]);
    assert_eq!(read(fixture("cell.ron")), Model::Cell(expected.build().unwrap()));
}

#[test]
fn only_the_parts_are_required() {
    let expected = Model::Cell(Cell::builder().parts([Part::new("a", [1, 2])]).build().unwrap());
    assert_eq!(read(r#"Cell(parts: [(name: "a", times: [1, 2])])"#), expected);
    assert_eq!(read(r#"(parts: [(name: "a", times: [1, 2])], travel: 1, handling: 1)"#), expected);
}

#[test]
fn a_policy_is_a_word_a_string_or_a_list() {
    for policy in ["S2", "\"S2\"", "\"0,2,1,3\"", "[0, 2, 1, 3,]"] {
        let file = format!("Cell(policy: {policy}, parts: [(name: \"a\", times: [1, 2, 3])])");
        let Model::Cell(cell) = read(file) else { panic!("not a cell") };
        assert_eq!(cell.policy(), &Policy::Activities(vec![0, 2, 1, 3]));
    }
}

#[test]
fn a_faulty_setting_is_shown_with_its_cause() {
    let cases = [
        ("travle: 1", r#"did you mean "travel"?"#),
        ("travel: [[0, 1], [1, 0]]", "4 × 4"),
        ("travel: [1, 2]", "expected opening `[`"),
        ("travel: -1", "negative"),
        ("handling: [1, 2]", "needs 4"),
        ("layout: Round", "not a layout"),
        (r#"policy: "revrese""#, r#"did you mean "reverse"?"#),
        (r#"policy: "S6""#, "is for 3 machines"),
        ("switch: inf", "not a number"),
        (r#"machines: ["A", "A"]"#, "two machines"),
    ];
    for (field, words) in cases {
        let file = format!("Cell(\n{field},\nparts: [(name: \"a\", times: [1, 2])])");
        assert_eq!(refused(&file, words).line(), Some(2), "{field}");
    }
}

#[test]
fn a_faulty_part_is_shown_with_its_cause() {
    let too_long = format!("name: \"b\", times: [{}]", "1, ".repeat(201));
    let cases = [
        (r#"name: "b", times: [1]"#, "1 times for 2 machines"),
        (r#"name: "b", times: [1, -2]"#, "negative"),
        (r#"name: "b", tmies: [1, 2]"#, r#"did you mean "times"?"#),
        (r#"name: "b", quantity: 1.5, times: [1, 2]"#, "whole number"),
        (r#"name: "a", times: [1, 2]"#, "two parts"),
        (&too_long, "limit of 200"),
    ];
    for (fields, words) in cases {
        let file = format!("Cell(parts: [\n(name: \"a\", times: [1, 2]),\n({fields}),\n])");
        assert_eq!(refused(&file, words).line(), Some(3), "{fields}");
    }
    refused("Cell(travel: 1)", "`parts` is missing");
    refused("Cell(parts: [])", "no parts");
}
