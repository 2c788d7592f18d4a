//! A net's invariants, as equations.

use super::page::{List, MOST_ROWS, Page};
use crate::analysis::Invariants;
use crate::net::{Net, PlaceId, TransitionId};
use crate::words::counted;

pub(super) fn text(
    page: &mut Page,
    net: &Net,
    places: &Invariants<PlaceId>,
    transitions: &Invariants<TransitionId>,
) {
    let tokens = |terms: &[(PlaceId, u64)]| {
        let each = terms
            .iter()
            .map(|&(id, weight)| u128::from(weight) * u128::from(net.place(id).tokens()));
        format!(" = {}", each.fold(0, u128::saturating_add))
    };
    let meaning = "Each sum of tokens stays the same, with firings under way counted as not begun:";
    section(page, "place", meaning, places, |id| net.place(id).name(), tokens);
    page.gap();
    let meaning = "Each set of firings leaves the marking as it was:";
    section(
        page,
        "transition",
        meaning,
        transitions,
        |id| net.transition(id).name(),
        |_| String::new(),
    );
}

fn section<'a, Id: Copy>(
    page: &mut Page,
    kind: &str,
    meaning: &str,
    all: &Invariants<Id>,
    name: impl Fn(Id) -> &'a str,
    right_side: impl Fn(&[(Id, u64)]) -> String,
) {
    let count = counted(all.iter().len(), &format!("minimal {kind} invariant"));
    page.headline(&if all.is_complete() {
        count
    } else {
        format!("{count} found before the limit; there may be more")
    });
    if all.iter().len() > 0 {
        page.line(meaning);
    }
    for terms in all.iter().take(MOST_ROWS) {
        let term = |&(id, weight): &(Id, u64)| match weight {
            1 => name(id).into(),
            _ => format!("{weight} × {}", name(id)),
        };
        page.line(&format!("• {}{}", List::of(terms.iter().map(term), " +", 3), right_side(terms)));
    }
    page.rest_of(all.iter().len());
}
