//! The timeline, the Gantt charts and the reports, read back and held against the engine.

use rand::RngExt;
use roxmltree::{Document, Node};
use serde_json::Value;
use taktnet::cell::{Cell, Layout, Part, Resource};
use taktnet::engine::{Simulation, Simulator};
use taktnet::format::{self, Model, ReadOptions};
use taktnet::net::{Net, Place, Transition};
use taktnet::search::Search;
use taktnet::view::{cell_gantt_svg, cell_report_html, net_gantt_svg, net_report_html, timeline};
use taktnet::{Ratio, Time, limits};
use unicode_width::UnicodeWidthStr;

use crate::draw::{any_cell, any_order, cell_of};
use crate::support::{assert_snapshot, for_each_seed, net_of};

const ODD_NAME: &str = "</script><i a=\"'\">&\u{1b}[31m\0\n工";

/// A bar of a chart, from its hover title: `WHAT: DURATION, START to END[, critical]`.
#[derive(Debug)]
struct Bar {
    what: String,
    start: Time,
    end: Time,
    is_critical: bool,
    y: f64,
}

fn bars(svg: &str) -> Vec<Bar> {
    let document = Document::parse(svg).unwrap();
    let bar = |rect: Node| {
        let (what, when) = rect.first_element_child()?.text()?.rsplit_once(": ")?;
        let (start, end) = when.split(", ").nth(1)?.split_once(" to ")?;
        let (start, end) = (start.parse().unwrap(), end.parse().unwrap());
        let y = rect.attribute("y")?.parse().unwrap();
        Some(Bar { what: what.into(), start, end, is_critical: when.ends_with("critical"), y })
    };
    document.descendants().filter(|node| node.has_tag_name("rect")).filter_map(bar).collect()
}

/// Checks that `bars` follow each other with no gap or overlap, and gives the time that they span.
fn chain<'a>(bars: impl Iterator<Item = &'a Bar>) -> (Time, Time) {
    let mut spans: Vec<_> = bars.map(|bar| (bar.start, bar.end)).collect();
    spans.sort();
    // A bar that crosses from one band to the next is drawn in both.
    spans.dedup();
    assert!(spans.windows(2).all(|pair| pair[0].1 == pair[1].0), "broken chain: {spans:?}");
    (spans[0].0, spans[spans.len() - 1].1)
}

fn sample(name: &str) -> Model {
    let bytes = std::fs::read(format!("{}/nets/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    format::read(&bytes, &ReadOptions::default()).unwrap().into_model()
}

fn sample_net(name: &str) -> Net {
    let Model::Net(net) = sample(name) else { panic!("{name} is not a net") };
    net
}

fn net_chart(net: &Net) -> String {
    net_gantt_svg(net, &Simulation::new().run(net).unwrap())
}

fn recording(page: &str) -> Value {
    let (_, rest) = page.split_once("type=\"application/json\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn the_timeline_of_two_parts_can_be_checked_by_eye() {
    let cell = cell_of(&[[100, 10, 10], [10, 10, 100]]);
    assert_snapshot(
        "timeline_two_parts",
        &timeline(&cell.schedule(&cell.given_order()).unwrap(), 71),
    );
}

#[test]
fn a_timeline_keeps_to_its_width_and_says_what_it_leaves_out() {
    for_each_seed(100, |random| {
        let cell = any_cell(random, 10, 40);
        let width = random.random_range(40..=120);
        let text = timeline(&cell.schedule(&any_order(&cell, random)).unwrap(), width);
        assert!(
            text.lines().all(|line| line.width() <= width) && text.lines().count() <= 13,
            "{text}"
        );
        assert_eq!(text.contains("left out"), cell.machines().len() > 7, "{text}");
        assert!(cell.given_order().size() <= 10 || text.contains("the first"), "{text}");
    });
}

#[test]
fn a_cells_chart_accounts_for_every_moment_of_one_period() {
    for_each_seed(150, |random| {
        let cell = any_cell(random, 5, 20);
        let schedule = cell.schedule(&any_order(&cell, random)).unwrap();
        let svg = cell_gantt_svg(&schedule).unwrap();
        let bars = bars(&svg);
        let (start, period) = chain(bars.iter().filter(|bar| !bar.what.starts_with('M')));
        let passes: u64 = svg
            .split_once("one period of ")
            .map_or(1, |(_, rest)| rest.split(' ').next().unwrap().parse().unwrap());
        assert_eq!(start, Time::ZERO);
        assert_eq!(Ratio::from(period).divided_by(passes), schedule.cycle_time());

        let (from, to) = chain(bars.iter().filter(|bar| bar.is_critical));
        assert!(from <= Time::ZERO && to >= period, "the critical path runs from {from} to {to}");

        for (machine, name) in cell.machines().iter().enumerate() {
            for bar in &bars {
                let Some(part) = bar.what.strip_prefix(&format!("{name} processes ")) else {
                    continue;
                };
                let part = cell.parts().iter().find(|other| other.name() == part).unwrap();
                assert_eq!(bar.end - bar.start, part.times()[machine]);
            }
        }
    });
}

#[test]
fn a_chart_tells_the_states_apart_and_follows_one_chain_through_a_longer_period() {
    let cell = cell_of(&[[21, 22, 18]]).into_builder().layout(Layout::Linear);
    let cell = cell.policy("S2".parse().unwrap()).in_seconds(true).build().unwrap();
    let svg = cell_gantt_svg(&cell.schedule(&cell.given_order()).unwrap()).unwrap();
    assert!(
        svg.contains("38.5\u{a0}s")
            && svg.contains("93.51 parts an hour")
            && svg.contains("2 cycles")
    );
    let bars = bars(&svg);
    let on_m1 = bars.iter().filter(|bar| bar.what == "M1 processes P1");
    assert_eq!(on_m1.filter(|bar| bar.is_critical).count(), 1);

    let cell = cell_of(&[[100, 10, 10], [10, 10, 100]]);
    let svg = cell_gantt_svg(&cell.schedule(&cell.given_order()).unwrap()).unwrap();
    for title in [
        "pick up P1 at input: 1, 0 to 1",
        "carry P1 to M1: 1, 1 to 2",
        "go empty to M3: 2, 3 to 5",
        "wait at M1 for P1: 88, 15 to 103",
        "M3 is blocked by finished P1: 2, 3 to 5",
    ] {
        assert!(svg.contains(title), "{title}");
    }
}

#[test]
fn a_nets_chart_marks_the_critical_circuit_through_one_period() {
    let svg = net_chart(&sample_net("figure3.ron"));
    let (from, to) = chain(bars(&svg).iter().filter(|bar| bar.is_critical));
    assert!(svg.contains("one period of the steady state") && to - from >= 128.into());
    assert!(net_chart(&sample_net("rail.ron")).contains("class=\"gantt-link\""));
    assert!(!net_chart(&sample_net("kanban.ron")).contains("critical circuit"));
}

#[test]
fn overlapping_firings_lie_in_different_lanes() {
    let bars = bars(&net_chart(&sample_net("kanban.ron")));
    let pairs = bars.iter().enumerate().flat_map(|(at, a)| bars[..at].iter().map(move |b| (a, b)));
    let overlapping: Vec<_> = pairs.filter(|(a, b)| a.start < b.end && b.start < a.end).collect();
    assert!(overlapping.iter().all(|(a, b)| a.y != b.y));
    assert!(
        overlapping.iter().any(|(a, b)| [a, b].iter().all(|bar| bar.what.starts_with("machine")))
    );
}

#[test]
fn every_outcome_has_a_chart_and_a_report_that_name_it() {
    let cases = [
        ("(name: \"p\")", "(name: \"t\", inputs: [\"p\"])", "Deadlock at time 0"),
        (
            "(name: \"p\", tokens: 2)",
            "(name: \"t\", delay: 3, servers: 1, inputs: [\"p\"])",
            "the whole run",
        ),
        ("(name: \"p\")", "(name: \"t\", delay: 1, outputs: [\"p\"])", "without bound"),
        (
            "(name: \"p\", tokens: 50000)",
            "(name: \"t\", delay: 1, inputs: [\"p\"], outputs: [\"p\"])",
            "some are hidden",
        ),
    ];
    for (places, transitions, words) in cases {
        let net = net_of(places, transitions);
        let run = Simulation::new().run(&net).unwrap();
        let (svg, page) = (net_gantt_svg(&net, &run), net_report_html("net", &net, &run));
        assert!(
            Document::parse(&svg).is_ok() && svg.contains(words) && page.contains(words),
            "{words}"
        );
        assert!(!page.contains("NaN") && page.len() < 1_000_000, "{words}");
    }
}

#[test]
fn the_replay_holds_the_engines_markings() {
    for name in ["figure3.ron", "kanban.ron", "rail.ron", "queue.ron"] {
        let net = sample_net(name);
        let simulation = Simulation::new();
        let run =
            if net.is_random() { simulation.until(500) } else { simulation }.run(&net).unwrap();
        let recording = recording(&net_report_html(name, &net, &run));
        let mut tokens = recording["tokens"].as_array().unwrap().clone();
        let mut simulator = Simulator::new(&net);
        let frames = recording["frames"].as_array().unwrap();
        assert!(frames.len() > 10, "{name}");
        for instant in frames.chunk_by(|a, b| a[1] == b[1]) {
            for change in instant.iter().flat_map(|frame| frame[5].as_array().unwrap()) {
                tokens[change[0].as_u64().unwrap() as usize] = change[1].clone();
            }
            let time: Time = instant[0][1].as_str().unwrap().parse().unwrap();
            simulator.run(time + Time::from_ticks(1), |_| {}).unwrap();
            let played: Vec<Value> =
                net.places().map(|(id, _)| simulator.tokens(id).into()).collect();
            assert_eq!(tokens, played, "{name} at {time}");
        }
    }
}

#[test]
fn only_a_report_on_a_search_compares_and_shows_convergence() {
    let Model::Cell(cell) = sample("gearbox.csv") else { panic!("not a cell") };
    let solution = Search::new().run(&cell).unwrap();
    let before = cell.schedule(&cell.given_order()).unwrap();
    let after = cell.schedule(solution.order()).unwrap();
    let searched = cell_report_html("gearbox", &after, Some((&before, &solution))).unwrap();
    let plain = cell_report_html("gearbox", &after, None).unwrap();
    for words in
        ["Before and after", "against 1017\u{a0}s before the search", "Optimal", "class=\"bound\""]
    {
        assert!(searched.contains(words) && !plain.contains(words), "{words}");
    }
    let lathe = cell.cycle_time_if_faster(solution.order(), Resource::Machine(0)).unwrap();
    for words in [&format!("{}\u{a0}s", lathe.to_f64()), "Parts an hour", "all 96 rows"] {
        assert!(searched.contains(words) && plain.contains(words), "{words}");
    }
}

#[test]
fn times_of_zero_and_at_the_limit_give_sound_views() {
    for_each_seed(100, |random| {
        let shape = any_cell(random, 4, 20);
        let long = [Time::from_ticks(1), 5.into(), limits::TIME][random.random_range(0..3)];
        let parts = shape.parts().iter().map(|part| {
            let times = part.times().iter().map(|_| long * random.random_bool(0.2).into());
            Part::new(part.name(), times.collect::<Vec<_>>())
        });
        let cell = Cell::builder().parts(parts).policy(shape.policy().clone());
        let cell = cell.travel(0).handling(0).build().unwrap();
        let Ok(schedule) = cell.schedule(&cell.given_order()) else { return };
        assert!(timeline(&schedule, 40).lines().all(|line| line.width() <= 40));
        let (from, to) =
            chain(bars(&cell_gantt_svg(&schedule).unwrap()).iter().filter(|bar| bar.is_critical));
        assert!(from <= Time::ZERO && schedule.cycle_time() <= to.into());
        let page = cell_report_html("zeros", &schedule, None).unwrap();
        assert!(!page.contains("NaN") && !page.contains("inf%"));
        let recording = recording(&page);
        let frames = recording["frames"].as_array().unwrap();
        let mut changes = frames.iter().flat_map(|frame| frame[5].as_array().unwrap());
        assert!(changes.all(|change| change[1] == 0 || change[1] == 1), "a cell's net is safe");
    });
}

#[test]
fn odd_names_stay_text() {
    let cell =
        Cell::builder().machines([ODD_NAME]).parts([Part::new(ODD_NAME, [90])]).build().unwrap();
    let schedule = cell.schedule(&cell.given_order()).unwrap();
    let mut net = Net::builder();
    let place = net.place(Place::new(ODD_NAME).with_tokens(1).with_delay(1));
    let transition = net.transition(Transition::new(ODD_NAME).with_label(ODD_NAME).with_delay(2));
    net.input(place, transition, 1).output(transition, place, 1);
    let net = net.build().unwrap();
    let run = Simulation::new().run(&net).unwrap();

    assert!(!timeline(&schedule, 80).contains(|c: char| c.is_control() && c != '\n'));
    for svg in [cell_gantt_svg(&schedule).unwrap(), net_gantt_svg(&net, &run)] {
        assert!(bars(&svg).iter().any(|bar| bar.what.starts_with("</script><i a=\"'\">&\u{fffd}")));
    }
    for page in [
        cell_report_html(ODD_NAME, &schedule, None).unwrap(),
        net_report_html(ODD_NAME, &net, &run),
    ] {
        assert!(!page.contains("<i ") && !page.contains(['\0', '\u{1b}']));
        assert_eq!(page.matches("</script>").count(), page.matches("<script").count());
        assert!(recording(&page)["transitions"].to_string().contains("</script>"));
    }
}

#[test]
fn large_inputs_show_a_window_and_say_so() {
    for (parts, machines, words) in
        [(20_000, 3, "the first 120 of 20,000 parts"), (40, 50, "the first 23 of 40 parts")]
    {
        let part =
            |at: u32| Part::new(format!("P{at}"), (0..machines).map(|m| 10 + at * (m + 7) % 91));
        let cell = Cell::builder().parts((0..parts).map(part)).build().unwrap();
        let page =
            cell_report_html("large", &cell.schedule(&cell.given_order()).unwrap(), None).unwrap();
        assert!(page.contains(words) && page.len() < 3_000_000, "{words}: {} bytes", page.len());
    }

    let mut ring = Net::builder();
    let places: Vec<_> =
        (0..3_000).map(|at| ring.place(Place::new(format!("p{at}")).with_tokens(at % 2))).collect();
    for (at, &place) in places.iter().enumerate() {
        let transition = ring.transition(Transition::new(format!("t{at}")).with_delay(1));
        ring.input(place, transition, 1).output(transition, places[(at + 1) % places.len()], 1);
    }
    let ring = ring.build().unwrap();
    let page = net_report_html("ring", &ring, &Simulation::new().run(&ring).unwrap());
    assert!(page.contains("40 of the 3,000 transitions") && page.contains("not drawn"));
    assert!(page.len() < 500_000);
}
