//! Other tools' stochastic nets, with their timing: PIPE and GreatSPN.

use taktnet::format::{self, ReadOptions};

use crate::net_files::{fixture, net, read_with, refused};
use crate::net_files_foreign::{check, edited};

const PIPE: &str = r#"places: [(name: "raw", tokens: 3), (name: "cut")], transitions: [
    (name: "saw", random: Exponential(rate: 25000000), race: true,
     inputs: ["raw"], outputs: [("cut", 2)], inhibitors: [("cut", 3)]),
    (name: "wear", random: Exponential(rate: 0.125), race: true, servers: 1, inputs: ["cut"], outputs: ["cut"]),
    (name: "heads", weight: 1, priority: 1, inputs: ["cut"]),
    (name: "tails", weight: 0.25, priority: 2, inputs: ["cut"])]"#;

const SHOP: &str = r#"places: [(name: "free", tokens: 6), (name: "busy")], transitions: [
    (name: "arrive", random: Exponential(rate: 3), race: true, servers: 1, inputs: ["free"], outputs: ["busy"]),
    (name: "serve", random: Exponential(rate: 1), race: true, inputs: [("busy", 2)]),
    (name: "leave", delay: 2.5, race: true, servers: 1, inputs: ["busy"]),
    (name: "skip", weight: 0.5, priority: 2, inhibitors: [("free", 3)]),
    (name: "idle", weight: 1, priority: 1)]"#;

fn refusal(file: impl AsRef<[u8]>, options: ReadOptions) -> String {
    format::read(file.as_ref(), &options).unwrap_err().to_string()
}

#[test]
fn pipe_keeps_its_rates_weights_servers_priorities_and_capacities() {
    check(fixture("pipe-timed.xml"), PIPE, &["capacity is read as inhibitor"]);
    let set = read_with(fixture("pipe-timed.xml"), &ReadOptions::default().set("wear_rate", 2.0)).0;
    assert_eq!(set, net(format!("Net({})", PIPE.replace("0.125", "2"))));
    let with = |old, new| edited("pipe-timed.xml", old, new);
    assert_eq!(
        refused(&with("2.5E7", "2*#(raw)"), "rates that depend on the marking").line(),
        Some(6)
    );
    assert_eq!(refused(&with("2.5E7", "fast"), "`fast`").line(), Some(6));
    refused(&with("2.5E7", "0"), "needs a rate from");
    refused(&with("<value>4<", "<value>1<"), "can never fire");
    refused(&with("<value>0<", "<value>2<"), "more tokens than its capacity");
}

#[test]
fn a_default_delay_is_for_a_pipe_net_with_nothing_timed() {
    let options = ReadOptions::default().default_delay(2);
    assert!(read_with(fixture("pipe-timed.xml"), &options).1.contains("has no effect"));
    let untimed = String::from_utf8(fixture("pipe-timed.xml")).unwrap().replace("true", "false");
    assert!(refusal(&untimed, options.clone()).contains("capacities under a default delay"));
    let (read, _) = read_with(untimed.replace("<value>4<", "<value>0<"), &options);
    assert!(read.transitions().all(|(_, transition)| *transition.delay() == 2.into()));
}

#[test]
fn greatspn_keeps_its_timing_and_takes_parameters() {
    check(fixture("shop.PNPRO"), SHOP, &["saved values: N = 3, load = 0.75"]);
    let options = ReadOptions::default().set("N", 5.0).set("load", 0.5).set("mu", 1.0);
    let fields = SHOP.replace("tokens: 6", "tokens: 10").replace("rate: 3", "rate: 0.5");
    let fields = fields.replace("2.5", "10").replace("\"free\", 3", "\"free\", 5");
    assert_eq!(
        read_with(fixture("shop.PNPRO"), &options),
        (net(format!("Net({fields})")), String::new())
    );
    let uniform = SHOP.replace("delay: 2.5", "random: Uniform(min: 1, max: 4)");
    check(
        edited("shop.PNPRO", "I[patience]", "Uniform[Min[1, 2], mu]"),
        &uniform,
        &["saved values"],
    );
}

#[test]
fn greatspn_divides_counts_as_integers_and_rates_as_reals() {
    for count in ["N / 2 * 6", "Fract[13, 2]", "Ceil[11 / 2]", "Round[5.5]", "Mod[20, 7]"] {
        check(edited("shop.PNPRO", "2 * N", count), SHOP, &["saved values"]);
    }
    check(edited("shop.PNPRO", "load * mu", "N / 2 + Fract[3, 2]"), SHOP, &["saved values"]);
    let whole = edited("shop.PNPRO", r#""REAL" name="patience""#, r#""INTEGER" name="patience""#);
    check(whole, &SHOP.replace("2.5", "2"), &["saved values"]);
}

#[test]
fn a_parameter_that_cannot_be_used_is_never_passed_over() {
    let set = |name, value| ReadOptions::default().set(name, value);
    assert!(refusal(fixture("shop.PNPRO"), set("laod", 1.0)).contains("did you mean \"load\""));
    assert!(refusal(fixture("shop.PNPRO"), set("N", 0.5)).contains("so it cannot be 0.5"));
    assert!(refusal(fixture("shop.PNPRO"), set("mu", f64::NAN)).contains("no finite value"));
    assert!(refusal(fixture("saved.ron"), set("N", 1.0)).contains("has no parameters"));
    assert!(refusal("part,lathe\nA,3", set("N", 1.0)).contains("part table"));
    let unused = edited("shop.PNPRO", "load * mu", "mu");
    assert!(read_with(unused, &set("load", 1.0)).1.contains("does not use \"load\""));
}

#[test]
fn what_greatspn_has_beyond_that_is_refused_by_name() {
    let deep = "(".repeat(100_000);
    let cases = [
        (r#"name="busy""#, r#"name="busy" domain="C" marking="&lt;All&gt;""#, "colours", 6),
        (r#"name="busy""#, r#"name="busy" type="CONTINUOUS""#, "continuous", 6),
        ("True", "#free &gt; 1", "guards", 10),
        ("load * mu", "mu * #free", "rates that depend on the marking", 7),
        (r#"mult="2""#, r##"mult="#busy""##, "weights that depend on the marking", 21),
        ("I[patience]", "Erlang[2, 3]", "general delays", 9),
        (r#" last-binding="3""#, "", "`set=N=VALUE`", 5),
        ("load * mu", "laod * mu", "did you mean \"load\"", 7),
        ("load * mu", "load * * mu", "cannot be read", 7),
        ("load * mu", "1 / 0", "no finite value", 7),
        ("load * mu", "Min[Sqrt[-1], 1]", "no finite value", 7),
        ("2 * N", "load", "is 0.75, but must be a whole number", 5),
        ("I[patience]", "I[1] + I[2]", "general delays", 9),
        ("load * mu", &deep, "nesting", 7),
        ("(3 - 1)", "patience", "defined by itself", 7),
        (r#"tail="free""#, r#"tail="fre""#, "did you mean \"free\"", 19),
    ];
    for (old, new, words, line) in cases {
        assert_eq!(refused(&edited("shop.PNPRO", old, new), words).line(), Some(line), "{words}");
    }
    refused("<project name='x'><dta/></project>", "holds no <gspn>");
    assert!(!refusal("|0|\n|\nf 0 1 0 1 0 0 0\n", ReadOptions::default()).contains("PNML"));
}

#[test]
fn an_exponential_delay_has_a_mean_or_a_rate() {
    for fields in ["", "mean: 1, rate: 1"] {
        refused(
            &format!(r#"Net(transitions: [(name: "t", random: Exponential({fields}))])"#),
            "either a",
        );
    }
    refused(r#"Net(transitions: [(name: "t", random: Exponential(rate: NaN))])"#, "needs a rate");
}
