//! A report in one HTML file, which works offline, in print and with scripts off.

mod advice;
mod bottleneck;
mod cell;
mod chart;
mod comparison;
mod convergence;
mod inputs;
mod net;
mod page;
mod program;
mod replay;
mod stays;

pub use advice::advice_report_html;
pub(super) use cell::cell_report;
pub use cell::cell_report_html;
pub use net::net_report_html;
