//! What is said about a node, in an attribute, an element or a tool's own section.

use crate::format::model::xml::Element;

/// The `tool` of taktnet's sections.
pub(super) const OWN_TOOL: &str = "taktnet";

/// Labels for the drawing or for a tool's bookkeeping, in lower case.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "id", "source", "target", "name", "orientation", "angle", "displayname", "localnodeid",
    "activity", "invisible", "operator", "subprocess", "displayprobabilityon",
    "displayprobabilityposition", "nameoffsetx", "nameoffsety", "positionx", "positiony",
    "markingoffsetx", "markingoffsety", "tokengraphics", "description", "comment", "position",
    // These qualify timing, which has a warning of its own. Here every transition is urgent.
    "timeunit", "infiniteserver", "firingmode", "urgent",
];

/// Parts of the names under which tools keep times, rates and chances.
const TIMING: &[&str] = &[
    "time",
    "rate",
    "delay",
    "duration",
    "distribution",
    "probability",
    "weight",
    "mean",
    "stddev",
];

/// One thing said about a node.
pub(super) struct NodeLabel<'e, 'a> {
    /// Its name, as a slice of the file.
    pub(super) at: &'a str,
    pub(super) name: &'e str,
    /// The name in lower case.
    pub(super) key: String,
    pub(super) value: &'e str,
    /// Its element, if it is not an attribute.
    pub(super) element: Option<&'e Element<'a>>,
    /// The tool in whose section it stands.
    pub(super) tool: Option<&'e str>,
}

impl NodeLabel<'_, '_> {
    pub(super) fn is_own(&self) -> bool {
        self.tool == Some(OWN_TOOL)
    }

    pub(super) fn is_timing(&self) -> bool {
        TIMING.iter().any(|part| self.key.contains(part))
    }

    /// Whether leaving it out changes nothing.
    pub(super) fn is_harmless(&self) -> bool {
        let number = self.value.parse::<f64>().ok();
        match &*self.key {
            "rate" | "probability" | "weight" => number == Some(1.0),
            "time" | "delay" | "duration" | "player" => number == Some(0.0),
            "timed" | "tagged" => self.value == "false",
            key => HARMLESS.contains(&key),
        }
    }
}

/// Everything that is said about `node`.
pub(super) fn labels<'e, 'a>(node: &'e Element<'a>) -> Vec<NodeLabel<'e, 'a>> {
    let mut labels = Vec::new();
    collect(node, None, &mut labels);
    labels
}

fn collect<'e, 'a>(
    parent: &'e Element<'a>,
    tool: Option<&'e str>,
    labels: &mut Vec<NodeLabel<'e, 'a>>,
) {
    let label = |at, name: &'e str, value, element| NodeLabel {
        at,
        name,
        key: name.to_ascii_lowercase(),
        value,
        element,
        tool,
    };
    for (name, value) in &parent.attributes {
        if tool.is_none() || !matches!(*name, "tool" | "version") {
            labels.push(label(*name, name, value.trim(), None));
        }
    }
    for child in &parent.children {
        if child.name == "toolspecific" {
            collect(child, Some(child.attribute("tool").map_or("", |tool| tool)), labels);
        } else {
            // ProM writes `<property key="priority">`.
            let name = child.attribute("key").map_or(child.name, |key| key);
            labels.push(label(child.name, name, child.value(), Some(child)));
        }
    }
    // A section that is only text still says something.
    if let Some(tool) = tool.filter(|_| !parent.text.trim().is_empty()) {
        labels.push(label(parent.name, tool, parent.text.trim(), None));
    }
}
