//! Pictures and reports.

mod markup;
mod net_drawing;

pub use net_drawing::net_svg;
