//! The untimed markings that an analysis reached, in words.

use super::page::{List, Page, row};
use crate::analysis::{Reach, ReachEnd};
use crate::command::analyze::names;
use crate::net::Net;
use crate::words::counted;

pub(super) fn text(page: &mut Page, net: &Net, reach: &Reach) {
    let counts = [
        counted(reach.markings(), "marking"),
        counted(reach.edges(), "edge"),
        counted(reach.dead_markings(), "dead marking"),
    ];
    page.line(&format!("Untimed, it reaches {}, with {} and {}.", counts[0], counts[1], counts[2]));
    let cut_short = match reach.end() {
        ReachEnd::Complete => None,
        ReachEnd::MarkingLimit => Some("it met the limit, which `max_markings` raises"),
        ReachEnd::MemoryLimit => Some("it met the memory limit"),
        _ => Some("it was interrupted"),
    };
    cut_short.iter().for_each(|why| {
        page.line(&format!(
            "The search is not complete, so these and the bounds may be higher: {why}."
        ))
    });
    match reach.shortest_to_dead() {
        Some([]) => page.line("The initial marking is dead."),
        Some(path) => {
            page.list("A shortest way to a dead marking:", &List::of(names(net, path), " →", 4))
        }
        None => {}
    }
    page.gap();
    page.long_table(
        1,
        row!["place", "bound"],
        net.places().map(|(id, place)| row![place.name(), reach.bound(id)]),
    );
}
