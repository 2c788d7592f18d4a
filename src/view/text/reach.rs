//! The untimed markings that an analysis reached, and the verdicts on them, in words.

use super::page::{List, Page, row};
use crate::analysis::{ReachEnd, Verdicts};
use crate::command::analyze::net_json::names;
use crate::net::{Net, TransitionId};
use crate::words::counted;

/// `is_live` may be known from the net's structure where the markings leave it open.
pub(super) fn text(page: &mut Page, net: &Net, verdicts: &Verdicts, is_live: Option<bool>) {
    let [bounded, live, reversible] = [verdicts.is_bounded(), is_live, verdicts.is_reversible()]
        .map(|verdict| verdict.map_or("not settled", |holds| if holds { "yes" } else { "no" }));
    page.headline(&format!("Bounded: {bounded}. Live: {live}. Reversible: {reversible}."));
    let reach = verdicts.reach();
    let counts = format!(
        "{}, with {} and {}",
        counted(reach.markings(), "marking"),
        counted(reach.edges(), "edge"),
        counted(reach.dead_markings(), "dead marking")
    );
    let cut_short = match reach.end() {
        ReachEnd::Complete => None,
        ReachEnd::MarkingLimit => Some("it met the limit, which `max_markings` raises"),
        ReachEnd::MemoryLimit => Some("it met the memory limit"),
        ReachEnd::Unbounded => Some("the markings have no end"),
        ReachEnd::Stopped => Some("it was interrupted"),
    };
    let found = cut_short.map_or(format!("it reaches {counts}"), |why| {
        format!("the search ended at {counts}: {why}")
    });
    page.line(&format!("With time and priorities ignored, {found}."));
    witnesses(page, net, verdicts);
    page.gap();
    let growing = verdicts.pump().map_or(&[][..], |pump| pump.growing());
    let bounds = net.places().map(|(id, place)| match (growing.binary_search(&id), cut_short) {
        (Ok(_), _) => row![place.name(), "none"],
        (_, Some(_)) => row![place.name(), format!("≥ {}", reach.bound(id))],
        (_, None) => row![place.name(), reach.bound(id)],
    });
    page.long_table(1, row!["place", "bound"], bounds);
}

fn witnesses(page: &mut Page, net: &Net, verdicts: &Verdicts) {
    let path = |firings: &[TransitionId]| List::of(names(net, firings), " →", 4);
    if let Some(pump) = verdicts.pump() {
        if pump.lead_in().is_empty() {
            page.list("This can be repeated for ever:", &path(pump.repeated()));
        } else {
            page.list("First fire:", &path(pump.lead_in()));
            page.list("Then this can be repeated for ever:", &path(pump.repeated()));
        }
        let growing = pump.growing().iter().map(|&id| net.place(id).name());
        page.list("Each time it adds tokens to:", &List::of(growing, ",", 2));
    }
    // A dead marking shows at once that the net is neither live nor reversible.
    match verdicts.reach().shortest_to_dead() {
        Some([]) => return page.line("The initial marking is dead."),
        Some(firings) => return page.list("A shortest way to a dead marking:", &path(firings)),
        None => {}
    }
    match verdicts.dead_transition().map(|(firings, id)| (firings, net.transition(id).name())) {
        Some(([], name)) => page.line(&format!("{name} can never fire.")),
        Some((firings, name)) => {
            page.list(&format!("{name} can never fire after:"), &path(firings))
        }
        None => {}
    }
    if let Some(firings) = verdicts.no_return() {
        page.list("The initial marking never comes back after:", &path(firings));
    }
}
