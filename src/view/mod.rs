//! Pictures and reports.

mod axis;
mod gantt;
mod markup;
mod net_drawing;
mod report;
mod timeline;
mod words;

pub use gantt::{cell_gantt_svg, net_gantt_svg};
pub use net_drawing::net_svg;
pub use report::{cell_report_html, net_report_html};
pub use timeline::timeline;
