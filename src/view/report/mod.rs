//! A report in one HTML file, which works offline, in print and with scripts off.

mod advice;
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

pub use advice::advice_report_html;
pub use cell::cell_report_html;
pub use net::net_report_html;
