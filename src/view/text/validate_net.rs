//! A net's simulation beside its exact answer, in words.

use super::figures::{estimate, precise};
use super::page::{Page, row};
use crate::Ratio;
use crate::command::validate::net::{Figure, NetCheck};
use crate::words::{counted, exact};

pub(super) fn write(page: &mut Page, check: &NetCheck) {
    match *check {
        NetCheck::Exact { simulated, cycle_ratio, has_settled } => {
            let shown = |time: Option<Ratio>| time.map_or("not live".into(), exact);
            page.headline(&match (check.agrees(), cycle_ratio) {
                (Some(true), Some(time)) => format!("Both exact methods give {}", exact(time)),
                (Some(true), None) => "Both exact methods find that the net is not live".into(),
                (Some(false), _) => "The methods disagree, which is a bug".into(),
                (None, _) => "The run had not repeated at its limit, so it checks nothing".into(),
            });
            page.gap();
            let played = if has_settled { shown(simulated) } else { "unknown".into() };
            page.table(
                1,
                [
                    row!["method", "cycle time"],
                    row!["event engine", played],
                    row!["cycle ratio", shown(cycle_ratio)],
                ],
            );
        }
        NetCheck::Estimated { ref figures, tangible_markings, runs, .. } => {
            let method = tangible_markings.map_or("cycle ratio", |_| "Markov chain");
            page.headline(&match check.agrees() {
                Some(true) => format!("The simulation agrees with the {method}"),
                Some(false) => {
                    format!("The simulation and the {method} differ by more than chance")
                }
                None => format!("The simulation was too short to check against the {method}"),
            });
            if check.agrees() == Some(false) {
                page.line(
                    "Either the net takes longer to settle than a run lasts, or this is a bug.",
                );
            }
            page.gap();
            table(page, figures);
            page.gap();
            let chain = tangible_markings
                .map(|count| format!(" The chain has {}.", counted(count, "tangible marking")));
            page.footnote(&format!(
                "Intervals are 95%, over {}, so one in twenty misses by a little. A figure differs \
                 if it is over four margins away.{}",
                counted(runs, "run"),
                chain.unwrap_or_default()
            ));
        }
        NetCheck::Stopped => page.headline("Interrupted before there was anything to compare"),
    }
}

/// Those that differ come first.
fn table(page: &mut Page, figures: &[Figure]) {
    let mut figures: Vec<_> = figures.iter().collect();
    figures.sort_by_key(|figure| figure.agrees());
    let rows = figures.iter().map(|figure| {
        row![
            figure.field.replace('_', " "),
            figure.of.as_deref().unwrap_or_default(),
            figure.simulated.map_or("none".into(), estimate),
            precise(figure.exact),
            if figure.agrees() { "" } else { "differs" }
        ]
    });
    page.long_table(2, row!["figure", "of", "simulated", "exact", ""], rows);
}
