//! What there is to draw, before it has positions: one list of nodes and one of arcs.

use rustc_hash::FxHashSet;

use super::label::Label;
use crate::analysis::Circuit;
use crate::net::{Net, PlaceId};

pub(super) struct Diagram {
    /// The transitions, then the places.
    pub(super) nodes: Vec<Node>,
    pub(super) arcs: Vec<DrawnArc>,
    pub(super) transitions: usize,
    /// What the marked circuit is, if there is one.
    pub(super) marking_caption: Option<String>,
}

pub(super) struct Node {
    pub(super) label: Label,
    pub(super) tokens: u64,
    pub(super) is_marked: bool,
    /// Indices of arcs.
    pub(super) entering: Vec<usize>,
    pub(super) leaving: Vec<usize>,
}

/// An arc of the net, between indices of nodes.
pub(super) struct DrawnArc {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) weight: u64,
    pub(super) inhibits: bool,
}

impl Diagram {
    pub(super) fn new(net: &Net, marked: Option<&Circuit>) -> Self {
        let transitions = net.transitions().len();
        let steps = marked.map_or(&[][..], Circuit::steps);
        let fired: FxHashSet<_> = steps.iter().map(|step| step.transition()).collect();
        let passed: FxHashSet<_> = steps.iter().filter_map(|step| step.place()).collect();
        let node = |label, tokens, is_marked| {
            let (entering, leaving) = Default::default();
            Node { label, tokens, is_marked, entering, leaving }
        };
        let bars =
            net.transitions().map(|(id, t)| node(Label::of_transition(t), 0, fired.contains(&id)));
        let circles =
            net.places().map(|(id, p)| node(Label::of_place(p), p.tokens(), passed.contains(&id)));
        let mut nodes: Vec<Node> = bars.chain(circles).collect();

        let mut arcs = Vec::with_capacity(net.arc_count());
        for (id, _) in net.transitions() {
            let from_place = |inhibits| {
                move |(place, weight): (PlaceId, u64)| DrawnArc {
                    from: transitions + place.index(),
                    to: id.index(),
                    weight,
                    inhibits,
                }
            };
            arcs.extend(net.inputs(id).map(from_place(false)));
            arcs.extend(net.inhibitors(id).map(from_place(true)));
            arcs.extend(net.outputs(id).map(from_place(false)).map(|arc| DrawnArc {
                from: arc.to,
                to: arc.from,
                ..arc
            }));
        }
        for (at, arc) in arcs.iter().enumerate() {
            nodes[arc.from].leaving.push(at);
            nodes[arc.to].entering.push(at);
        }
        let marking_caption = marked.map(|circuit| caption(circuit, &nodes));
        Self { nodes, arcs, transitions, marking_caption }
    }

    pub(super) fn is_place(&self, node: usize) -> bool {
        node >= self.transitions
    }

    /// A place of a marked graph has just two arcs, so both are on any circuit that it is on.
    pub(super) fn is_marked(&self, arc: &DrawnArc) -> bool {
        self.nodes[arc.from.max(arc.to)].is_marked
    }

    pub(super) fn successors(&self, node: usize) -> impl DoubleEndedIterator<Item = usize> {
        self.nodes[node].leaving.iter().map(|&arc| self.arcs[arc].to)
    }

    pub(super) fn predecessors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nodes[node].entering.iter().map(|&arc| self.arcs[arc].from)
    }

    pub(super) fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        self.successors(node).chain(self.predecessors(node))
    }

    /// Whether just one arc enters `node`, and just one leaves.
    pub(super) fn is_passage(&self, node: usize) -> bool {
        self.nodes[node].entering.len() == 1 && self.nodes[node].leaving.len() == 1
    }
}

/// A server loop has no arc to mark, so the caption names it.
fn caption(circuit: &Circuit, nodes: &[Node]) -> String {
    let server = circuit.steps().iter().find(|step| step.place().is_none());
    match server.and_then(|step| nodes.get(step.transition().index())) {
        _ if circuit.tokens() == 0 => "circuit with no token".into(),
        Some(node) => format!("critical circuit, through the server limit of {}", node.label.name),
        None => "critical circuit".into(),
    }
}
