//! Net files in and out: RON and the writers here, and other tools' files in `net_files_foreign`.

use std::io;

use rand::RngExt;
use rand::seq::IndexedRandom;
use taktnet::analysis::cycle_ratio;
use taktnet::engine::Simulation;
use taktnet::format::{self, Model, ReadOptions};
use taktnet::net::{Delay, Distribution, Net, Place, Transition};
use taktnet::{Error, Time};

use crate::support::{Random, for_each_seed};

/// A file from `tests/formats`.
pub(crate) fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/formats/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The net in a file, and the warnings as one text.
pub(crate) fn read_with(file: impl AsRef<[u8]>, options: &ReadOptions) -> (Net, String) {
    let document = format::read(file.as_ref(), options).unwrap_or_else(|error| panic!("{error}"));
    let warnings = document.warnings().join("\n");
    let Model::Net(net) = document.into_model() else { panic!("not a net") };
    (net, warnings)
}

/// The net in a file that needs no warning.
pub(crate) fn net(file: impl AsRef<[u8]>) -> Net {
    let (net, warnings) = read_with(file, &ReadOptions::default());
    assert_eq!(warnings, "");
    net
}

/// Checks that a file is refused with these words, and returns the error.
#[track_caller]
pub(crate) fn refused(file: &str, words: &str) -> Error {
    let Err(error) = format::read(file.as_bytes(), &ReadOptions::default()) else {
        panic!("{file:.300} is read");
    };
    assert!(error.to_string().contains(words), "{error}\ndoes not say: {words}");
    error
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

#[test]
fn every_field_means_what_it_says() {
    let mut expected = Net::builder();
    let idle = expected.place(Place::new("idle").with_tokens(2));
    let belt = expected.place(Place::new("belt").with_delay(time("9999999999.999999")));
    let cut = Transition::new("cut").with_label("saw").with_delay(vec![3.into(), time("1000.5")]);
    let cut = expected.transition(cut);
    let pack = Transition::new("pack")
        .with_delay(Distribution::Uniform { min: 1.into(), max: 20.into() })
        .with_servers(2)
        .with_priority(-1)
        .with_weight(3.0);
    let pack = expected.transition(pack);
    expected.input(idle, cut, 2).output(cut, belt, 1).inhibitor(belt, cut, 3).input(belt, pack, 1);
    let file = r#"
        /* Places may /* come */ last. */
        Net(
            transitions: [
                (name: "cut", label: "saw", delay: /* two */ [3 /* short */, 1_000.5], // a list
                 inputs: [("idle", 2)], outputs: ["belt"], inhibitors: [("belt", 3)]),
                (name: "pack", random: Uniform(low: 1, high: 2e1), servers: Some(2), priority: -1,
                 weight: 3, inputs: ["belt"]),
            ],
            places: [(name: "idle", tokens: 2), (name: "belt", delay: 9999999999.999999)],
        )"#;
    assert_eq!(net(file), expected.build().unwrap());
}

#[test]
fn saved_files_still_read_and_are_still_written() {
    let saved = net(fixture("saved.ron"));
    assert_eq!(net(fixture("saved.pnml")), saved);
    let text = |name| String::from_utf8(fixture(name)).unwrap().replace('\r', "");
    assert_eq!(written(|out| format::write_ron(&saved, out)), text("saved.ron"));
    // An inhibitor is written in two spellings, and a file with only the first still reads.
    let (first, second) =
        (r#"<type value="inhibitor"/>"#, "<arctype><text>inhibitor</text></arctype>");
    let in_both = text("saved.pnml").replace(first, &format!("{first}{second}"));
    assert!(in_both.contains(second));
    assert_eq!(written(|out| format::write_pnml(&saved, out)), in_both);
    assert_eq!(written(|out| format::write_dot(&saved, out)), text("saved.dot"));
}

#[test]
fn the_sample_nets_are_what_they_say() {
    // The branch train's round: crossing 3, run to the Hills 15, and back with the change 14.
    let rail = cycle_ratio(&net(include_str!("../../nets/rail.ron"))).unwrap();
    assert_eq!(rail.cycle_time(), Some(Time::from(32).into()));

    let shipped = |file: &str| {
        let kanban = net(file);
        let report = Simulation::new().run(&kanban).unwrap();
        report.throughput(kanban.find_transition("ship").unwrap()).mean()
    };
    let kanban = include_str!("../../nets/kanban.ron");
    assert!(shipped(&kanban.replace("tokens: 3", "tokens: 4")) > 1.1 * shipped(kanban));

    let queue = net(include_str!("../../nets/queue.ron"));
    let report = Simulation::new().until(2_000_000).replications(2).run(&queue).unwrap();
    let waiting = report.mean_tokens(queue.find_place("waiting").unwrap()).mean();
    assert!((waiting - 27.0 / 14.0).abs() < 0.15, "{waiting}");
}

fn awkward_text(random: &mut Random) -> String {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "a", "p0", "t1", " ", "\t", "\n", "\r", "\0", "\u{1b}", "\u{85}", "\u{a0}", "\u{2028}",
        "\u{feff}", "\u{ffff}", "\"", "'", "\\", "\\u{41}", "<", ">", "&", "&amp;", "]]>", "<!--",
        "//", "/*", ")", ",", "é", "e\u{301}", "工", "🤖",
    ];
    (0..random.random_range(0..4)).map(|_| *PIECES.choose(random).unwrap()).collect()
}

fn awkward_names(random: &mut Random) -> Vec<String> {
    let mut names: Vec<_> = (0..random.random_range(0..7)).map(|_| awkward_text(random)).collect();
    let mut seen = std::collections::HashSet::from([String::new()]);
    names.retain(|name| seen.insert(name.clone()));
    names
}

fn any_time(random: &mut Random) -> Time {
    let digits = random.random_range(0..18);
    Time::from_ticks(random.random_range(0..10_i128.pow(digits)))
}

fn any_transition(random: &mut Random, name: String) -> Transition {
    let mut times = [(); 3].map(|()| any_time(random) + Time::from_ticks(1));
    times.sort();
    let [min, mode, max] = times;
    let delay: Delay = match random.random_range(0..8) {
        0 => any_time(random).into(),
        1 => (0..random.random_range(1..4)).map(|_| any_time(random)).collect::<Vec<_>>().into(),
        2 => Distribution::Exponential { mean: mode }.into(),
        3 => Distribution::Uniform { min, max }.into(),
        4 => Distribution::Triangular { min, mode, max }.into(),
        5 => Distribution::Normal { mean: max, sd: min }.into(),
        6 => Distribution::ExponentialRate { rate: 10_f64.powf(random.random_range(-12.0..15.0)) }
            .into(),
        _ => Distribution::LogNormal { mean: max, sd: min }.into(),
    };
    let most_servers = if matches!(delay, Delay::List(_)) { 1 } else { 9 };
    let mut transition = Transition::new(name).with_delay(delay).with_race(random.random());
    if random.random() {
        transition = transition.with_label(awkward_text(random)).with_priority(random.random());
    }
    if random.random() {
        transition = transition.with_servers(random.random_range(1..=most_servers));
    }
    if random.random() {
        transition = transition.with_weight(10_f64.powf(random.random_range(-30.0..30.0)));
    }
    transition
}

fn any_net(random: &mut Random) -> Net {
    let mut net = Net::builder();
    let mut places = Vec::new();
    for name in awkward_names(random) {
        let place = Place::new(name).with_tokens(random.random_range(0..3));
        places.push(net.place(place.with_delay(any_time(random))));
    }
    for name in awkward_names(random) {
        let transition = net.transition(any_transition(random, name));
        for &place in places.iter().chain(&places) {
            let weight = random.random_range(1..4);
            match random.random_range(0..8) {
                0 => net.input(place, transition, weight),
                1 => net.output(transition, place, weight),
                2 => net.inhibitor(place, transition, weight),
                _ => continue,
            };
        }
    }
    net.build().unwrap()
}

#[test]
fn ron_and_pnml_give_back_the_same_net() {
    for_each_seed(500, |random| {
        let original = any_net(random);
        assert_eq!(net(written(|out| format::write_ron(&original, out))), original);
        let pnml = written(|out| format::write_pnml(&original, out));
        assert!(!pnml.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{ffff}'));
        assert_eq!(net(pnml), original);
    });
}

#[test]
fn names_never_leave_their_quotes_in_dot() {
    for_each_seed(200, |random| {
        let net = any_net(random);
        let dot = written(|out| format::write_dot(&net, out));
        let unescaped = dot.replace("\\\\", "").replace("\\\"", "");
        let (places, transitions) = (net.places().len(), net.transitions().len());
        assert_eq!(dot.lines().count(), 4 + places + transitions + net.arc_count());
        for (index, line) in unescaped.lines().skip(3).take(places + transitions).enumerate() {
            assert_eq!(line.matches('"').count(), if index < places { 4 } else { 2 }, "{line}");
        }
    });
}

#[test]
fn a_failed_write_is_an_error() {
    let saved = net(fixture("saved.ron"));
    assert!(format::write_ron(&saved, &mut [0; 9][..]).is_err());
    assert!(format::write_pnml(&saved, &mut [0; 9][..]).is_err());
    assert!(format::write_dot(&saved, &mut [0; 9][..]).is_err());
}

#[test]
fn a_faulty_transition_is_shown_with_its_cause() {
    let cases = [
        (r#"name: "t", dealy: 1"#, r#"did you mean "delay"?"#),
        (r#"name: "t", inputs: ["stokc"]"#, r#"did you mean "stock"?"#),
        (r#"name: "t", inputs: ["a\"b"]"#, "no place named"),
        (r#"name: "t", inputs: [stock]"#, "needs double quotes"),
        (r#"name: "t", inputs: [("stock", 0)]"#, "the weight 0"),
        (r#"name: "t", random: Exponental(mean: 1)"#, r#"did you mean "Exponential"?"#),
        (r#"name: "t", random: LogNormal(mu: 1, sigma: 1)"#, "unknown field `mu`"),
        (r#"name: "t", random: Uniform(1, 2)"#, "expected a field's name"),
        (r#"name: "t", random: Uniform(min: 2, max: 1)"#, "min ≤ max"),
        (r#"name: "t", delay: 1, random: Exponential(mean: 1)"#, "both `delay` and `random`"),
        (r#"name: "t", delay: Exponential(mean: 1)"#, "`random: Exponential"),
        (r#"name: "t", delay: NaN"#, "not a number"),
        (r#"name: "t", delay: "3""#, "without quotes"),
        (r#"name: "t", delay: -1"#, "negative"),
        (r#"name: "t", delay: 1e13"#, "the limit"),
        (r#"name: "t", delay: 0.1234567"#, "six decimal places"),
        (r#"name: "t", delay: []"#, "at least one entry"),
        (r#"name: "t", delay: [1, 2], servers: 2"#, "one server"),
        (r#"name: "t", servers: 1.5"#, "whole number"),
        (r#"name: "t", servers: -1"#, "negative or too large"),
        (r#"name: "t", weight: NaN"#, "above 0"),
        (r#"name: "t", name: "u""#, "given twice"),
        (r#"name: "t" delay: 1"#, "expected a comma"),
        (r#"name: "t"), (name: "t""#, "two transitions"),
        (r#"name: “t”"#, "straight double quotes"),
        (r#"delay: 1"#, "`name` is missing"),
    ];
    for (fields, words) in cases {
        let file =
            format!("Net(places: [(name: \"stock\")], // é\ntransitions: [\n({fields}),\n])");
        assert_eq!(refused(&file, words).line(), Some(3), "{fields}");
    }
}

#[test]
fn a_broken_net_file_is_not_taken_for_a_table() {
    refused("Net(\n  places: [(name: \"p\"),\n", "ends before its brackets close");
    refused("Net(\n  plaecs: [],\n)", r#"did you mean "places"?"#);
    refused("Nett(places: [])", r#"did you mean "Net"?"#);
    refused("net(places: [])", r#"did you mean "Net"?"#);
    refused("Net {\n  places: []\n}", "expected opening `(`");
    refused("# A net.\nNet(places: [])", "a comment starts with `//`");
    refused("Net(places: [], places: [])", "given twice");
    refused(r#"Net(places: [(name: "p"), (name: "p")])"#, "two places");
    refused(&format!("Net(places: [(name: \"p\", delay: {}", "[".repeat(100_000)), "nesting");
}

#[test]
fn the_default_delay_goes_only_where_there_is_no_timing() {
    let options = ReadOptions::default().default_delay(5);
    let file = r#"Net(transitions: [(name: "a"), (name: "b", delay: 0)])"#;
    let expected = net(r#"Net(transitions: [(name: "a", delay: 5), (name: "b")])"#);
    assert_eq!(read_with(file, &options), (expected, String::new()));
    assert!(read_with(fixture("ring.d"), &options).1.contains("`default_delay` has no effect"));
}

#[test]
fn no_option_is_passed_over_in_silence() {
    let (file, options) = (fixture("saved.ron"), ReadOptions::default);
    assert!(read_with(&file, &options().sheet("A")).1.contains("`sheet`"));
    assert!(read_with(&file, &options().decimal(',')).1.contains("`decimal`"));
    assert!(read_with(&file, &options().machines_as_rows()).1.contains("`machines_as_rows`"));
    let error = |options| format::read(&file, &options).unwrap_err().to_string();
    assert!(error(options().machines(["A"])).contains("`machines`"));
    assert!(error(options().instance(2)).contains("holds 1 net"));
    assert!(error(options().instance(0)).contains("counts from 1"));
}

fn mutate(random: &mut Random, file: &mut Vec<u8>) {
    #[rustfmt::skip]
    const PIECES: &[&str] = &[
        "(", ")", "[", "]", "{", "}", "<", ">", "</", "&", "\"", "\\", ",", ":", "/*", "//", "\n",
        " ", "-", "0", ".", "é", "1e999", "NaN", "18446744073709551615", "4294967296", "*", "#",
    ];
    let start = random.random_range(0..=file.len());
    let end = (start + random.random_range(0..12)).min(file.len());
    let replacement = match random.random_range(0..8) {
        0 => return file.truncate(start),
        1 => Vec::new(),
        2 => file[start..end].repeat(2),
        3 => vec![random.random()],
        _ => PIECES.choose(random).unwrap().as_bytes().to_vec(),
    };
    let end = if random.random() { end } else { start };
    file.splice(start..end, replacement);
}

#[test]
fn a_damaged_file_is_refused_or_is_a_net_that_can_be_saved() {
    #[rustfmt::skip]
    let names = [
        "saved.ron", "saved.pnml", "cell.ron", "pipe.xml", "woped.pnml", "prom.pnml", "tapaal.tapn",
        "pages.pnml", "editor.json", "editor-old.json", "ring.d", "ring.teg", "pipe-timed.xml",
        "shop.PNPRO",
    ];
    let races = read_with(fixture("shop.PNPRO"), &ReadOptions::default()).0;
    let saved = [
        written(|out| format::write_ron(&races, out)),
        written(|out| format::write_pnml(&races, out)),
    ];
    for original in names.map(fixture).into_iter().chain(saved.map(Vec::from)) {
        for_each_seed(500, |random| {
            let mut file = original.clone();
            (0..random.random_range(1..4)).for_each(|_| mutate(random, &mut file));
            match format::read(&file, &ReadOptions::default()).map(format::Document::into_model) {
                Ok(Model::Net(read)) => {
                    assert_eq!(net(written(|out| format::write_ron(&read, out))), read);
                }
                Ok(_) => {}
                Err(error) => {
                    assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'));
                }
            }
        });
    }
}

#[test]
fn a_comment_that_lacks_its_slashes_is_pointed_at() {
    let file = "// A net\nwith a long comment\nNet(\nplaces: [],\ntransitions: [],\n)";
    let error = format::read(file.as_bytes(), &ReadOptions::default()).unwrap_err();
    assert_eq!(error.line(), Some(2), "{error}");
}

#[test]
fn the_manuals_examples_are_read() {
    let blocks = include_str!("../../docs/formats.md").split("```ron").skip(1);
    let examples: Vec<_> = blocks.filter_map(|block| block.split("```").next()).collect();
    assert_eq!(examples.len(), 2);
    for example in examples {
        let document = format::read(example.as_bytes(), &ReadOptions::default()).unwrap();
        assert!(document.warnings().is_empty());
    }
}
