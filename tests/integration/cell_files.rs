//! `Cell(…)` files, and the orders and programs that go with them.

use taktnet::Time;
use taktnet::cell::{Cell, Handling, Layout, Part, Policy, Travel};
use taktnet::format::{self, Model, ReadOptions};

use crate::net_files::{fixture, refused};
use crate::programs::cell;
use crate::support::for_each_seed;
use crate::tables::mutate;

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

#[test]
fn an_order_is_read_as_a_spreadsheet_saves_it() {
    let cell = cell(
        r#"parts: [(name: "a, \"b\"", times: [1]), (name: "c;", times: [2]), (name: "d", times: [3])]"#,
    );
    let saved = "d,,\r\n,,\r\n\"a, \"\"b\"\"\"\r\nc;\r\n";
    assert_eq!(format::read_order(saved.as_bytes(), &cell), cell.order_by_index([2, 0, 1]));
}

/// Asserts that a reader accepts `sound`, and that it explains each damaged copy that it refuses.
fn assert_survives(sound: &[u8], read: impl Fn(&[u8]) -> taktnet::Result<()>) {
    let pieces = ",|;|\n|\"|(|)|[|]|#|-|.|0|7|4294967296|99999999999999999999|1e99|ä|put|mill";
    let pieces = Vec::from_iter(pieces.split('|'));
    assert_eq!(read(sound), Ok(()));
    for_each_seed(2000, |random| {
        let mut bytes = sound.to_vec();
        mutate(&mut bytes, &pieces, random);
        assert!(read(&bytes).err().is_none_or(|error| !error.message().is_empty()));
    });
}

const RICH: &str = r#"machines: ["saw", (name: "mill", count: 2, shelves: 1)], grippers: 2, turnaround: 4,
    changeovers: [(at: "saw", from: "A", to: "B", time: 60)],
    parts: [
        (name: "A", quantity: 2, times: [20, 50]),
        (name: "B", carry_out: 3, route: [(at: ["saw", "mill"], time: 5, longest: 90, carry: 2)]),
    ]"#;

#[test]
fn a_mutated_cell_is_refused_or_can_be_saved() {
    assert_survives(format!("Cell({RICH})").as_bytes(), |bytes| {
        let model = format::read(bytes, &ReadOptions::default())?.into_model();
        let Model::Cell(cell) = &model else { return Ok(()) };
        let mut saved = Vec::new();
        format::write_cell(cell, &mut saved).unwrap();
        assert_eq!(read(saved), model);
        Ok(())
    });
}

#[test]
fn no_mutated_order_or_program_panics() {
    let cell = cell(RICH);
    assert_survives(b"A\n\"B\",\nA\n", |bytes| format::read_order(bytes, &cell).map(drop));
    let mut program = Vec::new();
    format::write_program(&cell.schedule(&cell.given_order()).unwrap(), &mut program).unwrap();
    assert_survives(&program, |bytes| {
        cell.schedule_of(&format::read_program(bytes, &cell)?).map(drop)
    });
}
