//! The untimed markings that `--reach` found.

use serde_json::{Value, json};
use taktnet::analysis::{Reach, ReachEnd};
use taktnet::net::{Net, TransitionId};

use crate::cli::json;
use crate::cli::numbers::counted;
use crate::cli::page::{List, Page, row};

pub(super) fn json(net: &Net, reach: &Reach) -> Value {
    json!({
        "markings": reach.markings(),
        "edges": reach.edges(),
        "dead_markings": reach.dead_markings(),
        "reach_complete": reach.end() == ReachEnd::Complete,
        "shortest_to_dead": reach.shortest_to_dead().map(|path| Value::from_iter(names(net, path))),
        "bounds": json::by_place(net, |id| reach.bound(id).into()),
    })
}

pub(super) fn text(page: &mut Page, net: &Net, reach: &Reach) {
    let counts = [
        counted(reach.markings(), "marking"),
        counted(reach.edges(), "edge"),
        counted(reach.dead_markings(), "dead marking"),
    ];
    page.line(&format!("Untimed, it reaches {}, with {} and {}.", counts[0], counts[1], counts[2]));
    let cut_short = match reach.end() {
        ReachEnd::Complete => None,
        ReachEnd::MarkingLimit => Some("it met the limit, which --max-markings raises"),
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

fn names<'a>(net: &'a Net, path: &[TransitionId]) -> impl ExactSizeIterator<Item = &'a str> {
    path.iter().map(|&id| net.transition(id).name())
}
