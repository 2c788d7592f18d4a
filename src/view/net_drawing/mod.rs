//! Draws a net as SVG.
//!
//! A net that is one ring with bypasses, as every cell's is, gets the [`ring`] layout, and any
//! other the [`layered`] one. Both keep labels clear of nodes, arcs and each other by construction.
//!
//! # For scripts
//! Every class and id starts with `net-`. A place is `<g class="net-place" data-place="INDEX">`,
//! and holds one `<text class="net-tokens">`: empty, `●` for one token, or a number. A transition is
//! `<g class="net-transition" data-transition="INDEX">`; the class `net-firing` highlights it.

mod diagram;
mod geometry;
mod label;
mod layered;
mod legend;
mod render;
mod ring;
mod symbols;
mod weights;

use self::diagram::Diagram;
use self::geometry::Layout;
use crate::analysis::Circuit;
use crate::net::Net;
use crate::{Result, limits};

/// Draws `net` in the usual notation, as an SVG document that needs nothing else.
///
/// `marked` is a circuit of this net to stand out, such as the critical one.
///
/// ```
/// use taktnet::cell::{Cell, Part};
/// let cell = Cell::builder().parts([Part::new("housing", [40, 55, 70])]).build()?;
/// let net = cell.net(&cell.given_order())?;
/// let svg = taktnet::view::net_svg(&net, taktnet::analysis::cycle_ratio(&net)?.circuit())?;
/// assert!(svg.contains("critical circuit"));
/// # Ok::<(), taktnet::Error>(())
/// ```
///
/// # Errors
/// If the net is larger than [`DRAWN_NODES`](limits::DRAWN_NODES) or
/// [`DRAWN_ARCS`](limits::DRAWN_ARCS).
pub fn net_svg(net: &Net, marked: Option<&Circuit>) -> Result<String> {
    let nodes = net.places().len() + net.transitions().len();
    limits::check("places and transitions to draw", nodes, limits::DRAWN_NODES)
        .and(limits::check("arcs to draw", net.arc_count(), limits::DRAWN_ARCS))
        .map_err(|error| error.with_help("export the net as DOT, and lay it out with Graphviz"))?;
    let diagram = Diagram::new(net, marked);
    Ok(render::svg(&diagram, &lay_out(&diagram)).into_string() + "\n")
}

fn lay_out(diagram: &Diagram) -> Layout {
    ring::lay_out(diagram).unwrap_or_else(|| layered::lay_out(diagram))
}

#[cfg(test)]
mod tests;
