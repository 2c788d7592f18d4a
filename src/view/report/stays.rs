//! The stays that have a longest time, and how near each comes to it.

use maud::{Markup, html};

use super::page::{self, Column, row};
use crate::cell::Schedule;
use crate::view::words::{decimal, name};

const MOST_ROWS: usize = 300;

pub(super) fn section(schedule: &Schedule) -> Markup {
    let mut stays = schedule.limited_stays();
    stays.sort_by_key(|stay| stay.slack);
    let rows = stays.iter().map(|stay| {
        row![
            name(stay.part),
            name(stay.at),
            stay.step,
            decimal(stay.length),
            decimal(stay.longest),
            decimal(stay.slack)
        ]
    });
    let columns = [
        Column::Text("Part"),
        Column::Text("At"),
        Column::Number("Step"),
        Column::Number("Stays"),
        Column::Number("Limit"),
        Column::Number("Slack"),
    ];
    let body = html! {
        p { "The stays that have a longest time, the tightest first. With no slack, any delay breaks the limit." }
        (page::table(&columns, rows, MOST_ROWS))
    };
    page::section("limits", "The limits", body)
}
