//! The long run of a Markov chain, in words.

use super::figures::precise;
use super::page::{Page, row};
use crate::analysis::Markov;
use crate::net::Net;
use crate::words::counted;

pub(super) fn text(page: &mut Page, net: &Net, chain: &Markov) {
    let (chance, classes) = (chain.deadlock_chance(), chain.closed_classes());
    page.headline(&match chain.mean_end_time().map(precise) {
        None => "The steady state of its Markov chain".into(),
        Some(time) if chance == 1.0 => {
            format!("It is certain to stop, after a mean time of {time}")
        }
        Some(time) => format!(
            "It stops with a chance of {}, and then after a mean time of {time}",
            precise(chance)
        ),
    });
    if classes > 1 {
        page.line(&format!(
            "It can end up in {classes} ways. The long run below weighs each by its chance."
        ));
    }
    page.gap();
    if chance < 1.0 {
        let transitions = net.transitions().map(|(id, transition)| {
            row![transition.name(), precise(chain.throughput(id)), precise(chain.utilisation(id))]
        });
        page.long_table(1, row!["transition", "throughput", "utilisation"], transitions);
        page.gap();
    }
    let places = net.places().map(|(id, place)| row![place.name(), precise(chain.mean_tokens(id))]);
    page.long_table(
        1,
        row!["place", if chance < 1.0 { "mean tokens" } else { "mean tokens at the end" }],
        places,
    );
    page.gap();
    let residual = match chain.residual() {
        0.0 => "0".into(),
        residual => format!("{residual:.0e}"),
    };
    page.footnote(&format!(
        "The chain has {}, in which time passes, and {}. The residual, the part of all flow that is out of balance, is {residual}.",
        counted(chain.tangible_markings(), "tangible marking"),
        counted(chain.vanishing_markings(), "vanishing one"),
    ));
}
