//! Results as text, pictures, reports and other formats.

mod advice;
mod axis;
mod export;
mod gantt;
mod markup;
mod net_drawing;
mod pictures;
mod report;
mod text;
mod timeline;
mod words;

pub use export::{ExportFormat, Exported, export};
pub use gantt::{cell_gantt_svg, net_gantt_svg, path_svg};
pub use net_drawing::net_svg;
pub use pictures::Pictures;
pub use report::{advice_report_html, cell_report_html, net_report_html};
pub use text::{Text, TextStyle};
pub use timeline::timeline;
