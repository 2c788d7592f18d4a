//! Pictures and reports.

mod markup;
