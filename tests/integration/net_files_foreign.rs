//! Other tools' nets: PNML, TimedPetriNetEditor's files and arc lists.

use taktnet::format::{self, ReadOptions};

use crate::net_files::{fixture, net, read_with, refused};

/// Checks that a file holds the net with these RON fields, and warns of exactly these things.
#[track_caller]
pub(crate) fn check(file: impl AsRef<[u8]>, fields: &str, warned: &[&str]) {
    let (read, warnings) = read_with(file, &ReadOptions::default());
    assert_eq!(read, net(format!("Net({fields})")));
    assert_eq!(warnings.lines().count(), warned.len(), "{warnings}");
    assert!(warned.iter().all(|words| warnings.contains(words)), "{warnings}");
}

fn pnml(nodes: &str) -> String {
    format!("<pnml><net>\n{nodes}\n</net></pnml>")
}

/// A place, a transition and an arc between them, each holding the given labels.
fn labelled(place: &str, transition: &str, arc: &str) -> String {
    pnml(&format!(
        r#"<place id="p">{place}</place><transition id="t">{transition}</transition><arc source="p" target="t">{arc}</arc>"#
    ))
}

pub(crate) fn edited(name: &str, old: &str, new: &str) -> String {
    let file = String::from_utf8(fixture(name)).unwrap();
    assert!(file.contains(old));
    file.replacen(old, new, 1)
}

#[test]
fn pipe() {
    let fields = r#"places: [(name: "Stück", tokens: 2), (name: "done")],
        transitions: [(name: "press", random: Exponential(rate: 1), race: true, servers: 1,
                       inputs: [("Stück", 2)], outputs: ["done"], inhibitors: ["done"])]"#;
    check(fixture("pipe.xml"), fields, &["arcs of weight 0"]);
}

#[test]
fn woped() {
    let fields = r#"places: [(name: "new", tokens: 1), (name: "closed")],
        transitions: [(name: "check claim", inputs: ["new"], outputs: ["closed"])]"#;
    check(fixture("woped.pnml"), fields, &["timing is not read: `time`;", "subprocess"]);
}

#[test]
fn prom() {
    let fields = r#"places: [(name: "start", tokens: 1), (name: "end")],
        transitions: [(name: "n3", label: "tau", inputs: ["start"], outputs: ["end"]),
                      (name: "n4", label: "tau", priority: 2, inhibitors: ["end"])]"#;
    check(fixture("prom.pnml"), fields, &["`distributionType`"]);
}

#[test]
fn tapaal() {
    let fields = r#"places: [(name: "Raw", tokens: 3), (name: "Bin")],
        transitions: [(name: "Drill",
                       inputs: [("Raw", 2)], outputs: [("Bin", 3)], inhibitors: [("Bin", 4)])]"#;
    check(fixture("tapaal.tapn"), fields, &[]);
    refused(&edited("tapaal.tapn", "&lt; inf", "&lt;= 4"), "age invariants");
    refused(&edited("tapaal.tapn", "[0,inf)", "[2,inf)"), "firing intervals");
    refused(&edited("tapaal.tapn", "[0,inf)", "[1,2]:1"), "firing intervals, transport arcs");
    refused(&edited("tapaal.tapn", "<k-bound", "<shared-place/><net/><k-bound"), "shared nodes");
}

#[test]
fn pages_references_and_namespaces() {
    let fields = r#"places: [(name: "nuts & <bolts> é", tokens: 4)],
        transitions: [(name: "t", inputs: [("nuts & <bolts> é", 2)], inhibitors: ["nuts & <bolts> é"])]"#;
    check(fixture("pages.pnml"), fields, &[]);
    refused(&edited("pages.pnml", r#"ref="p""#, r#"ref="far""#), "in a circle");
}

#[test]
fn a_long_chain_of_references_is_followed() {
    let chain: String =
        (0..30_000).map(|i| format!(r#"<referencePlace id="{i}" ref="{}"/>"#, i + 1)).collect();
    let nodes = chain + r#"<place id="30000"/><transition id="t"/><arc source="0" target="t"/>"#;
    let fields = r#"places: [(name: "30000")], transitions: [(name: "t", inputs: ["30000"])]"#;
    check(pnml(&nodes), fields, &[]);
}

#[test]
fn a_name_gives_way_to_an_id_that_is_needed() {
    let nodes = r#"<place id="a" name="x"/><place id="b" name="x"/><place id="c" name="a"/>
        <place id="d" name="c"/><place id="e" name="y"/><transition id="t" name="y"/>"#;
    let fields = r#"places: [(name: "a"), (name: "b"), (name: "c"), (name: "d"), (name: "y")],
        transitions: [(name: "y")]"#;
    check(pnml(nodes), fields, &[]);
}

#[test]
fn what_cannot_be_represented_is_refused_by_name() {
    let window = "<delay><interval><cn>1</cn><cn>2</cn></interval></delay>";
    let cases = [
        (labelled("<capacity><value>3</value></capacity>", "", ""), "capacities"),
        (labelled("<toolspecific><capacity>3</capacity></toolspecific>", "", ""), "capacities"),
        (labelled("<type><text>Agent</text></type>", "", ""), "colours"),
        (labelled("<hlinitialMarking><structure/></hlinitialMarking>", "", ""), "colours"),
        (labelled("<initialMarking>Red,1,Blue,1</initialMarking>", "", ""), "colours"),
        (labelled("<marking>Red,1</marking>", "", "<inscription>Blue,1</inscription>"), "colours"),
        (labelled("", "<condition><text>x != y</text></condition>", ""), "guards"),
        (labelled("", window, ""), "firing intervals"),
        (labelled("", "", "<hlinscription><text>1`x</text></hlinscription>"), "colours"),
        (labelled("", "", "<arctype><text>reset</text></arctype>"), "reset arcs"),
        (labelled("", "", r#"<type value="test"/>"#), "read arcs"),
        (labelled("", "", r#"<type value="transport"/>"#), "transport arcs"),
        (labelled("", "", "<inscription>Default,#(p)</inscription>"), "depend on the marking"),
    ];
    for (file, feature) in cases {
        assert_eq!(refused(&file, feature).line(), Some(2));
    }
}

#[test]
fn what_is_not_read_is_named() {
    let fields = r#"places: [(name: "p")], transitions: [(name: "t", inputs: ["p"])]"#;
    let any_time = "<delay><interval><cn>0</cn><ci>infty</ci></interval></delay>";
    check(labelled("<capacity>0</capacity>", any_time, ""), fields, &[]);
    check(
        labelled("<cost>3</cost>", "<duration>2</duration>", ""),
        fields,
        &["`cost`", "`duration`"],
    );
    check(labelled("", r#"<toolspecific tool="X">fast</toolspecific>"#, ""), fields, &["`X`"]);
    let declared = r#"<?xml version="1.0" encoding="windows-1251"?><!-- é -->"#;
    check(declared.to_owned() + &labelled("", "", ""), fields, &["windows-1251"]);
}

#[test]
fn faulty_pnml_is_shown_with_its_cause() {
    let own = |field| format!(r#"<toolspecific tool="taktnet">{field}</toolspecific>"#);
    let cases = [
        (pnml(r#"<place id="stock"/><arc source="stokc" target="t"/>"#), r#"mean "stock"?"#),
        (pnml(r#"<place id="p"/><transition id="p"/>"#), "two nodes have the id"),
        (pnml(r#"<place id="p"/><arc source="p" target="p"/>"#), "a place and a transition"),
        (pnml("<place/>"), "has no `id`"),
        (pnml("<place id=p/>"), "a value in quotes"),
        (pnml(r#"<place id="p"></transition>"#), "invalid XML"),
        (labelled("<initialMarking>-1</initialMarking>", "", ""), "not a whole number"),
        (labelled("<initialMarking>1,500</initialMarking>", "", ""), "not a whole number"),
        (labelled("<initialMarking>1000000000001</initialMarking>", "", ""), "the limit"),
        (labelled("", "", r#"<type value="inhibtor"/>"#), r#"mean "inhibitor"?"#),
        (labelled("", &own("<dealy>1</dealy>"), ""), r#"mean "delay"?"#),
        (labelled("", &own("<delay>1</delay><delays>2</delays>"), ""), "only one of"),
        (pnml(&"<page>".repeat(100_000)), "nesting"),
        (labelled(&"<graphics>".repeat(100_000), "", ""), "nesting"),
        ("<pnml>\n<net>".into(), "ends before its tags close"),
        ("<?xml version='1.0'?>\n<svg/>".into(), "not PNML"),
    ];
    for (file, words) in cases {
        assert_eq!(refused(&file, words).line(), Some(2), "{words}");
    }
    refused("<pnml/>", "holds no <net>");
}

#[test]
fn declared_entities_are_never_expanded() {
    let doctype = r#"<!DOCTYPE pnml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]>"#;
    for nodes in [r#"<place id="&b;"/>"#, r#"<place id="p"><name>&b;</name></place>"#] {
        refused(&(doctype.to_owned() + &pnml(nodes)), "not expanded");
    }
}

#[test]
fn one_of_several_nets_is_chosen() {
    let xml = r#"<pnml><net><place id="P1"/></net><net><place id="P2"/></net></pnml>"#;
    let json =
        r#"{"nets": [{"places": [{"id": 1}], "arcs": []}, {"places": [{"id": 2}], "arcs": []}]}"#;
    for file in [xml, json] {
        check(file, r#"places: [(name: "P1")]"#, &["holds 2 nets"]);
        let second = read_with(file, &ReadOptions::default().instance(2));
        assert_eq!(second, (net(r#"Net(places: [(name: "P2")])"#), String::new()));
        let error = format::read(file.as_bytes(), &ReadOptions::default().instance(3)).unwrap_err();
        assert_eq!(error.message(), "there is no instance 3: the file holds 2 nets");
    }
}

#[test]
fn the_editors_json() {
    let fields = r#"places: [(name: "Cold", tokens: 2), (name: "Hot", delay: 9999999999.999999)],
        transitions: [(name: "Load", inputs: [("Cold", 2)], outputs: ["Hot"], inhibitors: ["Hot"]),
                      (name: "Unload", priority: 1, inputs: ["Hot"], outputs: [("Cold", 2)])]"#;
    check(fixture("editor.json"), fields, &[]);
    let with = |old, new| edited("editor.json", old, new);
    check(with(r#""angle": 0"#, r#""delay": 3, "cost": 1"#), fields, &["`delay`", "`cost`"]);
    check(with(".999999", ".9999991"), fields, &["rounded"]);
    refused(&with(r#""x": 10"#, r#""capacity": 4"#), "capacities");
    refused(&with(r#""inhibitor""#, r#""reset", "color": "Red""#), "reset arcs, colours");
    refused(&with("Timed Petri net", "GRAFCET"), "GRAFCET");
    assert_eq!(refused(&with(r#""to": "T1""#, r#""to": "T7""#), "\"T7\"").line(), Some(19));
    assert_eq!(refused(&with(r#""tokens": 2,"#, r#""tokens": 2"#), "invalid JSON").line(), Some(8));
    check(with(r#""id": 1"#, r#""id": 1.0"#), fields, &[]);
    refused(&with("{", "// An oven.\n{"), "invalid JSON");
    refused(r#"{"parts": []}"#, "holds no net");
    refused(&format!(r#"{{"layout": {}"#, "[".repeat(100_000)), "nesting");

    let timed = read_with(fixture("editor.json"), &ReadOptions::default().default_delay(4)).0;
    assert_eq!(timed, net(format!("Net({})", fields.replace("priority", "delay: 4, priority"))));
}

#[test]
fn the_editors_oldest_json() {
    let fields = r#"places: [(name: "Cold", tokens: 2, delay: 1), (name: "P1", delay: 7.5)],
        transitions: [(name: "Load", inputs: ["Cold"], outputs: ["P1"]),
                      (name: "T1", inputs: ["P1"], outputs: ["Cold"])]"#;
    check(fixture("editor-old.json"), fields, &[]);
    check(edited("editor-old.json", "T0,nan", "T0,4"), fields, &["arcs into transitions"]);
}

#[test]
fn arcs_into_one_place_keep_their_own_durations() {
    let file = r#"{"places": [{"id": 0}], "transitions": [{"id": 0}, {"id": 1}], "arcs": [
        {"from": "T0", "to": "P0", "duration": 5}, {"from": "T1", "to": "P0", "duration": 2}]}"#;
    let fields = r#"places: [(name: "P0", delay: 2), (name: "T0->P0")],
        transitions: [(name: "T0", outputs: ["T0->P0"]), (name: "T1", outputs: ["P0"]),
                      (name: "T0->P0 travel", delay: 3, inputs: ["T0->P0"], outputs: ["P0"])]"#;
    check(file, fields, &["differ in duration"]);
}

#[test]
fn arc_lists() {
    let from_one = r#"
        places: [(name: "1->2", delay: 5, tokens: 1), (name: "2->1", delay: 2.5),
                 (name: "1->2 #2", delay: 4, tokens: 2)],
        transitions: [(name: "1", inputs: ["2->1"], outputs: ["1->2", "1->2 #2"]),
                      (name: "2", inputs: ["1->2", "1->2 #2"], outputs: ["2->1"])]"#;
    check(fixture("ring.d"), from_one, &[]);
    check(edited("ring.d", "p ring 2 3", ""), from_one, &[]);
    check("TimedEventGraph 2 3\n1 2: 5 1\n2 1: 2.5 0\n1 2 : 4 2", from_one, &[]);
    let from_zero = r#"places: [(name: "0->1", delay: 5, tokens: 1), (name: "1->0", delay: 2.5)],
        transitions: [(name: "0", inputs: ["1->0"], outputs: ["0->1"]),
                      (name: "1", inputs: ["0->1"], outputs: ["1->0"])]"#;
    check(fixture("ring.teg"), from_zero, &[]);
    check(edited("ring.teg", "TimedEventGraph 2 2", ""), from_zero, &[]);
    check("p 2 2\na 0 1 5 1\na\t1\t0\t2.5\t0", from_zero, &[]);
    assert_eq!(net(edited("ring.d", "ring 2", "ring 5")).transitions().len(), 5);
}

#[test]
fn faulty_arc_lists_are_shown_with_their_cause() {
    let cases = [
        ("p g 4000000000 4000000000\na 1 1 1 1", "the limit is", 1),
        ("p g 4000000 1\na 1 1 1 1", "far more than its arcs", 1),
        ("p g 1 9000000\na 1 1 1 1", "declares 9000000 arcs", 1),
        ("p g 1 1\na 1 1 1 1\na 1 1 1 1", "declares 1 arcs", 1),
        ("TimedEventGraph 4000000000 1\n0 0: 1 1", "the limit is", 1),
        ("TimedEventGraph\n0 0: 1 1", "expected the header", 1),
        ("p g 2 1\na 0 2 1 1", "both 0 and 2", 1),
        ("p g 2 1\na 1 3 1 1", "node 3", 2),
        ("p sp 2 1\na 1 2 7", "a from to time tokens", 2),
        ("p g 2 1\na 1 2 -7 1", "negative", 2),
        ("p g 2 1\na 1 2 7 0.5", "not a whole number", 2),
        ("a 1 2 7 1\na 1 4000000000 7 1", "node 4000000000", 2),
    ];
    for (file, words, line) in cases {
        assert_eq!(refused(file, words).line(), Some(line), "{file}");
    }
}
