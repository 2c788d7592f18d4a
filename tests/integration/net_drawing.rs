//! The drawing of a net, as its readers and scripts see it.

use roxmltree::{Document, Node};
use taktnet::analysis::{cycle_ratio, token_free_circuit};
use taktnet::cell::{Cell, Part};
use taktnet::limits;
use taktnet::net::{Net, Place, Transition};
use taktnet::view::net_svg;

fn has_class(node: Node, class: &str) -> bool {
    node.attribute("class").is_some_and(|classes| classes.split(' ').any(|other| other == class))
}

fn all<'a>(within: Node<'a, 'a>, class: &str) -> Vec<Node<'a, 'a>> {
    within.descendants().filter(|&node| has_class(node, class)).collect()
}

fn texts<'a>(within: Node<'a, 'a>, class: &str) -> Vec<&'a str> {
    all(within, class).iter().map(|node| node.text().unwrap_or("")).collect()
}

#[test]
fn figure_3_shows_every_node_and_marks_just_the_critical_circuit() {
    let parts = [Part::new("A", [100, 10, 10]), Part::new("B", [10, 10, 100])];
    let cell = Cell::builder().parts(parts).build().unwrap();
    let net = cell.net(&cell.given_order()).unwrap();
    let answer = cycle_ratio(&net).unwrap();
    let steps = answer.circuit().unwrap().steps();
    let svg = net_svg(&net, answer.circuit()).unwrap();
    let document = Document::parse(&svg).unwrap();
    let root = document.root_element();
    assert!(root.has_attribute("viewBox"));
    assert_eq!(texts(root, "net-letter"), ["α", "β", "γ"]);

    let (places, transitions) = (all(root, "net-place"), all(root, "net-transition"));
    assert_eq!((places.len(), transitions.len()), (18, 15));
    for ((id, place), group) in net.places().zip(places) {
        assert_eq!(group.attribute("data-place"), Some(&*id.index().to_string()));
        assert_eq!(texts(group, "net-name"), [place.name()]);
        assert_eq!(texts(group, "net-tokens"), ["●".repeat(place.tokens() as usize)]);
        let is_critical = steps.iter().any(|step| step.place() == Some(id));
        assert_eq!(all(group, "net-marked").len(), usize::from(is_critical));
    }
    for ((id, transition), group) in net.transitions().zip(transitions) {
        assert_eq!(group.attribute("data-transition"), Some(&*id.index().to_string()));
        assert_eq!(Some(&*texts(group, "net-note").join(" ")), transition.label());
        let is_critical = steps.iter().any(|step| step.transition() == id);
        assert_eq!(all(group, "net-marked").len(), usize::from(is_critical));
    }
    let names = root.descendants().flat_map(|node| [node.attribute("id"), node.attribute("class")]);
    assert!(
        names.flatten().flat_map(|names| names.split(' ')).all(|name| name.starts_with("net-"))
    );
}

#[test]
fn weights_inhibitors_delays_and_odd_names_are_shown_as_text() {
    let mut net = Net::builder();
    let stock = net.place(Place::new("<script>&\u{1}").with_tokens(12).with_delay(7));
    let stop = net.place(Place::new("stop").with_tokens(5000));
    let times: Vec<_> = (1..=1000).map(Into::into).collect();
    let cut = net.transition(Transition::new("\"]]>").with_delay(times));
    net.input(stock, cut, 3).inhibitor(stop, cut, 2);
    let svg = net_svg(&net.build().unwrap(), None).unwrap();
    let document = Document::parse(&svg).unwrap();
    let root = document.root_element();
    assert_eq!(texts(root, "net-name"), ["\"]]>", "<script>&\u{fffd}", "stop"]);
    assert_eq!(texts(root, "net-weight"), ["3", "2"]);
    assert_eq!(texts(root, "net-tokens"), ["12", "…"]);
    assert_eq!(texts(root, "net-delay")[..2], ["[1, 2, 3, …]", "7"]);
    assert!(texts(root, "net-note").contains(&"5000 tokens"));
    // One is the legend's.
    assert_eq!(all(root, "net-inhibitor").len(), 2);
}

#[test]
fn the_legend_says_what_the_marked_circuit_is() {
    let looped = |tokens| {
        let mut net = Net::builder();
        let place = net.place(Place::new("p").with_tokens(tokens));
        let mill = net.transition(Transition::new("mill").with_delay(3).with_servers(1));
        net.input(place, mill, 1).output(mill, place, 1);
        net.build().unwrap()
    };
    let (stuck, busy) = (looped(0), looped(5));
    let svg = net_svg(&stuck, token_free_circuit(&stuck).as_ref()).unwrap();
    assert!(svg.contains("circuit with no token"));
    let svg = net_svg(&busy, cycle_ratio(&busy).unwrap().circuit()).unwrap();
    assert!(svg.contains("critical circuit, through the server limit of mill"));
}

#[test]
fn nets_from_empty_to_the_limit_are_drawn_and_larger_ones_refused() {
    let drawn = |places| {
        let mut net = Net::builder();
        (0..places).for_each(|at| _ = net.place(Place::new(format!("p{at}"))));
        net_svg(&net.build().unwrap(), None)
    };
    for places in [0, 1, limits::DRAWN_NODES] {
        let svg = drawn(places).unwrap();
        assert_eq!(all(Document::parse(&svg).unwrap().root(), "net-place").len() as u64, places);
    }
    assert!(drawn(limits::DRAWN_NODES + 1).unwrap_err().to_string().contains("DOT"));
}
