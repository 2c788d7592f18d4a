//! A report in one HTML file, which works offline, in print and with scripts off.

mod cell;
mod chart;
mod comparison;
mod convergence;
mod inputs;
mod limits;
mod net;
mod page;
mod program;
mod replay;

pub use cell::cell_report_html;
pub use net::net_report_html;
