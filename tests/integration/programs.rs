//! Richer cells and robot programs: what they take, what is refused, and their files.

use rand::RngExt;
use rand::seq::SliceRandom;
use taktnet::cell::{Cell, Changeover, Oracle, Part, Policy, Program, Step};
use taktnet::command::{self, Answer, Subject};
use taktnet::engine::Simulation;
use taktnet::format::{self, Model, TraceFormat};
use taktnet::{ErrorKind, Result, Time};

use crate::support::{assert_snapshot, for_each_seed};

pub(crate) fn cell(fields: &str) -> Cell {
    read(&format!("Cell({fields})"))
}

pub(crate) fn read(text: &str) -> Cell {
    match format::read(text.as_bytes(), &Default::default()).unwrap().into_model() {
        Model::Cell(cell) => cell,
        other => panic!("not a cell: {other:?}"),
    }
}

/// A program from rows that are split at spaces, in which `_` stands for a space.
fn program(cell: &Cell, rows: &str) -> Result<Program> {
    let rows: Vec<_> = rows.split_whitespace().map(|row| row.replace('_', " ")).collect();
    format::read_program(format!("action,part,at,step\n{}", rows.join("\n")).as_bytes(), cell)
}

fn cycle_time(fields: &str, rows: &str) -> String {
    let cell = cell(fields);
    let program = program(&cell, rows).unwrap();
    let played = cell.schedule_of(&program).unwrap().cycle_time();
    assert_eq!(cell.cycle_time_of(&program), Ok(played));
    played.to_string()
}

const TWINS: &str = r#"machines: [(name: "mill", count: 2)], parts: [(name: "A", times: [50])]"#;
const TWINS_IN_TURN: &str = "pick,A,input put,A,mill_1 pick,A,mill_2 put,A,output \
                             pick,A,input put,A,mill_2 pick,A,mill_1 put,A,output";
const SHELF: &str =
    r#"machines: [(name: "saw", shelves: 1), "mill"], parts: [(name: "A", times: [20, 20])]"#;
const BY_THE_SHELF: &str = "pick,A,input put,A,saw pick,A,saw_shelf put,A,mill \
                            pick,A,saw put,A,saw_shelf pick,A,mill put,A,output";
const BATH: &str = r#"machines: ["acid", "dryer"], seconds: true, handling: 2,
    parts: [(name: "rack", route: [(at: "acid", time: 30, longest: 35), (at: "dryer", time: 100)])]"#;
const BACKWARDS: &str = "pick,rack,input put,rack,acid pick,rack,dryer put,rack,output \
                         pick,rack,acid put,rack,dryer";
const THROUGH: &str = "pick,A,input put,A,M1 pick,A,M1 put,A,output";

#[test]
fn each_feature_takes_the_time_that_it_should() {
    // A mill is reloaded in 4 handlings and 2 moves, and each of the two makes a part in a cycle.
    assert_eq!(cycle_time(TWINS, TWINS_IN_TURN), "56");
    // The saw waits while its part goes to the shelf and the mill is emptied: 20 + 6 + 4 moves.
    assert_eq!(cycle_time(SHELF, BY_THE_SHELF), "29");
    // The dryer is reloaded in 4 handlings and 3 moves. The rack must enter late for that.
    assert_eq!(cycle_time(BATH, BACKWARDS), "111");

    let one = |more: &str| format!(r#"{more} parts: [(name: "A", times: [30])]"#);
    assert_eq!(cycle_time(&one(""), THROUGH), "36");
    assert_eq!(cycle_time(&one("turnaround: 15,"), THROUGH), "51");
    let slow = r#"parts: [(name: "A", route: [(at: "M1", time: 30, carry: 7)], carry_out: 5)]"#;
    assert_eq!(cycle_time(slow, THROUGH), "46");
    let swap = "pick,A,input pick,A,M1 put,A,M1 put,A,output";
    assert_eq!(cycle_time(&one("grippers: 2, switch: 4,"), swap), "36");

    let lots = r#"parts: [(name: "A", times: [30]), (name: "B", times: [30])],
        changeovers: [(at: "M1", time: 100), (at: "M1", from: "B", to: "A", time: 20)]"#;
    let both = format!("{THROUGH} {}", THROUGH.replace('A', "B"));
    assert_eq!(cycle_time(lots, &both), "184");
}

#[test]
fn a_period_of_thirds_is_played_in_a_finer_unit() {
    let steps = [(80, 80), (70, 100), (90, 190), (50, 60)].into_iter().zip(1..);
    let route =
        steps.map(|((time, most), at)| Step::new(format!("M{at}"), time).with_longest(most));
    let cell = Cell::builder().parts([Part::routed("A", route)]).build().unwrap();
    let rows = include_str!("../formats/thirds.csv").lines().skip(1).collect::<Vec<_>>().join(" ");
    let program = program(&cell, &rows).unwrap();
    let schedule = cell.schedule_of(&program).unwrap();
    assert_eq!((schedule.cycle_time().to_string(), schedule.fineness()), ("305/3".into(), 3));

    let subject = Subject::from(cell.clone()).with_program(&program).unwrap();
    let run = command::simulate(&subject, &Simulation::new().until(3050)).unwrap().to_json();
    assert_eq!((&run["end_time"], &run["parts_made"]), (&3050.into(), &30.into()));
    let net = taktnet::view::export(&subject, "ron".parse().unwrap()).unwrap();
    assert_eq!(net.to_json()["net_unit"], "1/3");
}

#[test]
fn limits_that_clash_are_named() {
    let cell = cell(&BATH.replace("handling: 2", "travel: 15"));
    let program = program(&cell, BACKWARDS).unwrap();
    let error = cell.schedule_of(&program).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Infeasible);
    assert!(
        error.message().ends_with("rack is in acid for at least 47 s, and may be for 35"),
        "{error}"
    );
    let subject = Subject::from(cell).with_program(&program).unwrap();
    let run = command::simulate(&subject, &Simulation::new()).unwrap().to_json();
    assert_eq!(
        (&run["outcome"], &run["clashing_limits"][0]["at"]),
        (&"infeasible".into(), &"acid".into())
    );
}

#[test]
fn the_share_of_broken_limits_has_an_interval_that_covers() {
    // The robot stays with the part, which takes 27 to 33 and may take 32: one stay in six is too long.
    let subject =
        Subject::from(cell(r#"parts: [(name: "A", route: [(at: "M1", time: 30, longest: 32)])]"#));
    let covers = |&seed: &u64| {
        let simulation = Simulation::new().vary(10.0).until(5000).seed(seed);
        let run = command::simulate(&subject, &simulation).unwrap().to_json();
        let (share, margin) =
            (run["limits_broken"].as_f64(), run["margins"]["limits_broken"].as_f64());
        (share.unwrap() - 1.0 / 6.0).abs() <= margin.unwrap()
    };
    assert!((0..200).filter(covers).count() >= 180);
}

#[test]
fn a_program_that_cannot_run_is_refused_with_its_line() {
    let two = r#"parts: [(name: "A", times: [1, 1]), (name: "B", times: [1, 1])]"#;
    let line = "pick,A,input put,A,M1 pick,A,M1 put,A,M2 pick,A,M2 put,A,output";
    let cases = [
        (TWINS, TWINS_IN_TURN.replace("put,A,mill_2", "put,A,mill_1"), Some(7), "mill 1 is full"),
        (
            TWINS,
            TWINS_IN_TURN
                .replace("pick,A,mill_1", "pick,A,mill_2")
                .replace("put,A,mill_2", "put,A,output"),
            Some(8),
            "mill 2 is empty",
        ),
        (two, line.replace("pick,A,M1", ""), Some(3), "M1 is full in the next cycle"),
        (two, line.replace("put,A,M1", ""), Some(3), "M1 is empty: nothing is ever put down"),
        (TWINS, THROUGH.replace("M1", "mill"), Some(3), "\"mill\" is not the input"),
        (
            TWINS,
            "pick,A,input pick,A,mill_1 put,A,mill_1 put,A,output".into(),
            Some(3),
            "its one gripper",
        ),
        (TWINS, "pick,A,input lift,A,mill_1".into(), Some(3), "not an action"),
        (TWINS, "pick,A,input put,A".into(), Some(3), "nothing under \"at\""),
        (
            TWINS,
            "pick,A,input put,A,mill_1,2 pick,A,mill_1 put,A,output".into(),
            Some(3),
            "step 2 of \"A\" is not at mill 1",
        ),
        (two, THROUGH.replace("M1", "M2"), Some(3), "\"A\" is due at M1 for its step 1, not at M2"),
        (two, line.replace("pick,A,M2", "pick,B,M2"), Some(6), "M2 holds \"A\", not \"B\""),
        (two, line.replace("put,A,output", "put,B,output"), Some(7), "does not hold \"B\""),
        (two, line.into(), None, "not a whole number of part sets"),
        (
            SHELF,
            "pick,A,input put,A,saw_shelf pick,A,saw_shelf put,A,output".into(),
            Some(3),
            "due at saw",
        ),
        (SHELF, String::new(), None, "no actions"),
    ];
    for (fields, rows, line, cause) in cases {
        let error = program(&cell(fields), &rows).unwrap_err();
        assert!(error.line() == line && error.message().contains(cause), "{rows}: {error}");
    }
}

#[test]
fn two_grippers_never_hold_three_parts() {
    let cell = cell(r#"grippers: 2, parts: [(name: "A", times: [40]), (name: "B", times: [19])]"#);
    let rows =
        "pick,A,input put,B,output pick,B,input put,A,output pick,A,M1 put,B,M1 pick,B,M1 put,A,M1";
    assert!(program(&cell, rows).is_err());
}

#[test]
fn a_program_reads_as_a_spreadsheet_saves_it() {
    let cell = cell(TWINS);
    let plain = program(&cell, TWINS_IN_TURN).unwrap();
    let rows = TWINS_IN_TURN
        .split_whitespace()
        .map(|row| row.replace(',', "; ").replace('_', " ").replace("pick", "Pick up"));
    let text = format!(
        "\u{feff}Line 2\r\n\r\nnote;Action;Part;At\r\n;;;\r\nx;{}\r\n",
        rows.collect::<Vec<_>>().join("\r\nx;")
    );
    assert_eq!(format::read_program(text.as_bytes(), &cell), Ok(plain));
}

#[test]
fn a_policy_takes_as_long_as_its_own_program() {
    for_each_seed(150, |random| {
        let machines = random.random_range(1..=5);
        let mut activities: Vec<usize> = (0..=machines).collect();
        activities[1..].shuffle(random);
        let policy =
            if random.random_bool(0.2) { Policy::Swap } else { Policy::Activities(activities) };
        let cell =
            Cell::generate(random.random_range(1..=6), machines, "free", random.random()).unwrap();
        let robot = cell
            .into_builder()
            .travel(random.random_range(0..12))
            .switch(random.random_range(0..5));
        let cell = robot.policy(policy).build().unwrap();
        let lapped = cell.schedule(&cell.given_order()).unwrap();
        let mut saved = Vec::new();
        format::write_program(&lapped, &mut saved).unwrap();
        let written = cell.schedule_of(&format::read_program(&saved, &cell).unwrap()).unwrap();
        assert_eq!((written.cycle_time(), written.order()), (lapped.cycle_time(), lapped.order()));

        // On a plain line the simple rule is the reverse policy.
        let under = |policy| {
            let cell = cell.clone().into_builder().grippers(1).policy(policy).build().unwrap();
            Oracle::new(&cell).score(&cell.given_order()).unwrap()
        };
        assert_eq!(under(Policy::Free), under(Policy::Reverse));
    });
}

#[test]
fn a_cell_is_plain_however_it_is_written() {
    let routed = cell(
        r#"machines: [(name: "a", count: 1, shelves: 0), "b"], grippers: 1, changeovers: [],
        parts: [(name: "A", route: [(at: ["a"], time: 3), (at: "b", time: 4)])]"#,
    );
    assert_eq!(routed, cell(r#"machines: ["a", "b"], parts: [(name: "A", times: [3, 4])]"#));

    let richer = routed.clone().into_builder().count("a", 2).build().unwrap();
    assert_eq!((richer.is_plain(), richer.policy()), (false, &Policy::Free));
    assert_eq!(richer.clone().into_builder().count("a", 1).build(), Ok(routed.clone()));
    let unfit = richer.into_builder().policy(Policy::Reverse).build().unwrap();
    let error = unfit.schedule(&unfit.given_order()).unwrap_err();
    assert_eq!((error.kind(), error.help()), (ErrorKind::Unsupported, Some("use `policy=free`")));

    let parts = [Part::new("A", [1]).with_quantity(4), Part::new("B", [1]).with_quantity(6)];
    let lots = Cell::builder().parts(parts).changeover(Changeover::new("M1", 9)).build().unwrap();
    assert_eq!(lots.shares().collect::<Vec<_>>(), [4, 6]);
}

#[test]
fn a_cell_that_is_written_reads_back_the_same() {
    let odd = cell(
        r#"grippers: 2, turnaround: 0.5, policy: "free", travel: [[0, 1, 2], [3, 0, 4], [5, 6, 0]],
        machines: ["a \"b\""], parts: [(name: "ö\n", route: [(at: "a \"b\"", time: 1)], carry_out: 2)]"#,
    );
    let samples = [
        include_str!("../../nets/machining.ron"),
        include_str!("../../nets/plating.ron"),
        include_str!("../../nets/cluster.ron"),
        include_str!("../../nets/gearbox.csv"),
    ];
    for cell in samples
        .map(read)
        .into_iter()
        .chain([odd, cell(r#"policy: swap, parts: [(name: "A", times: [1])]"#)])
    {
        let mut text = Vec::new();
        format::write_cell(&cell, &mut text).unwrap();
        assert_eq!(read(&String::from_utf8(text).unwrap()), cell);
    }
}

#[test]
fn a_richer_cell_that_is_wrong_is_refused_with_its_line() {
    let cases = [
        (r#"route: [(at: "mil", time: 1)])], machines: ["mill"]"#, "did you mean \"mill\""),
        (r#"route: [(at: "M1", time: 9, longest: 8)])]"#, "takes 9, but may last only 8"),
        (r#"route: [(at: [], time: 9)])], machines: ["M1"]"#, "names no machine"),
        (r#"route: [], times: [1])]"#, "both `times` and `route`"),
        (r#"times: [1])], machines: [(name: "a", count: 0)]"#, "count of machine \"a\" is 0"),
        (r#"times: [1])], grippers: 3"#, "1 or 2 grippers"),
        (
            r#"times: [1])], changeovers: [(at: "M1", to: "B", time: 1)]"#,
            "\"B\", which is not a part",
        ),
        (r#"times: [1])], turnaround: -1"#, "negative"),
    ];
    for (rest, cause) in cases {
        let text = format!("Cell(\nparts: [(name: \"A\", {rest})");
        let error = format::read(text.as_bytes(), &Default::default()).unwrap_err();
        assert!(error.line() == Some(2) && error.to_string().contains(cause), "{rest}: {error}");
    }
}

#[test]
fn a_limited_stay_has_its_slack() {
    let cell = cell(BATH);
    let schedule = cell.schedule_of(&program(&cell, BACKWARDS).unwrap()).unwrap();
    let [stay] = schedule.limited_stays()[..] else { panic!("one stay has a limit") };
    assert_eq!((stay.at, stay.longest), ("acid", Time::from(35)));
    assert_eq!(stay.length.to_f64() + stay.slack.to_f64(), 35.0);
    assert!(stay.length >= Time::from(30).into());
}

#[test]
fn short_traces_stay_as_they_are() {
    for (name, fields, rows) in [
        ("twins", TWINS, TWINS_IN_TURN),
        ("shelf", SHELF, BY_THE_SHELF),
        ("limit", BATH, BACKWARDS),
    ] {
        let cell = cell(fields);
        let subject =
            Subject::from(cell.clone()).with_program(&program(&cell, rows).unwrap()).unwrap();
        let mut trace = Vec::new();
        command::simulate(&subject, &Simulation::new())
            .unwrap()
            .write_trace(TraceFormat::Csv, &mut trace)
            .unwrap();
        assert_snapshot(&format!("trace_{name}"), &String::from_utf8(trace).unwrap());
    }
}
