//! What an analysis found, in words.

use super::page::{List, Page, row};
use super::{cell, invariants, markov, reach};
use crate::cell::Bottleneck;
use crate::command::Analyzed;
use crate::command::analyze::Findings;
use crate::command::analyze::cell::CellFindings;
use crate::command::analyze::net_json::tokens;
use crate::command::analyze::timing::Timing;
use crate::net::Net;
use crate::words::{counted, exact, percent};

pub(super) fn write(page: &mut Page, analyzed: &Analyzed) {
    let found @ Findings { net, class, timing, of_cell, .. } = match &analyzed.findings {
        Ok(findings) => findings,
        Err((job, clash)) => return cell::infeasible(page, job, clash),
    };
    let has_more = found.markov.is_some() || found.verdicts.is_some() || found.invariants.is_some();
    match of_cell {
        Some(of_cell) => cell_findings(page, of_cell),
        None if has_more && timing.circuit.is_none() && net.transitions().len() > 0 => {}
        None => net_timing(page, net, timing),
    }
    page.gap();
    if let Some(chain) = &found.markov {
        markov::text(page, net, chain);
        page.gap();
    }
    if let Some(verdicts) = &found.verdicts {
        reach::text(page, net, verdicts, found.is_live());
        page.gap();
    }
    if let Some((places, transitions)) = &found.invariants {
        invariants::text(page, net, places, transitions);
        page.gap();
    }
    page.footnotes(of_cell.iter().flat_map(|of_cell| cell::basis(&of_cell.job)));
    let sizes = [
        counted(net.places().len(), "place"),
        counted(net.transitions().len(), "transition"),
        counted(net.arc_count(), "arc"),
        counted(tokens(net), "token"),
    ];
    page.footnote(&format!("Net: {class}; {}.", sizes.join(", ")));
}

fn cell_findings(page: &mut Page, found: &CellFindings) {
    let (job, cell, cycle_time) = (&found.job, &found.job.cell, found.cycle_time);
    cell::headline(page, job, &exact(cycle_time), cycle_time.to_f64());
    cell::order(page, job, "`json`");
    page.gap();

    let mut ranked = found.faster.clone();
    ranked.sort_by_key(|&(_, faster)| (faster.is_none(), faster));
    let time = |time: Option<_>| time.map_or("unknown".into(), |time| cell.with_unit(exact(time)));
    let resources = ranked.iter().map(|&(resource, faster)| {
        let now = cycle_time.to_f64();
        let gain =
            faster.map(|faster| percent((now - faster.to_f64()) / now.max(f64::MIN_POSITIVE)));
        row![
            cell.resource_name(resource),
            time(found.share(resource)),
            time(faster),
            gain.unwrap_or_default()
        ]
    });
    page.long_table(1, row!["", "critical time", "cycle if 10% faster", "gain"], resources);
    page.gap();
    let Some(Bottleneck { stretches, cycles, .. }) = &found.bottleneck else { return };
    let span = if *cycles > 1 { format!("{cycles} cycles") } else { "the cycle".into() };
    page.line(&format!(
        "The critical circuit, where each waits for the one before, makes up {span}:"
    ));
    let rows = stretches.iter().map(|stretch| {
        row![cell.resource_name(stretch.resource), stretch.does, cell.with_unit(stretch.time)]
    });
    page.long_table(2, row!["who", "what", "takes"], rows);
    if stretches.iter().any(|stretch| stretch.time < crate::Time::ZERO) {
        page.footnote(
            "A limit leads back in time: the move in the next row cannot start any earlier.",
        );
    }
}

fn net_timing(page: &mut Page, net: &Net, timing: &Timing) {
    let circuit = timing.circuit_names(net).map(|names| List::of(names, " →", 4));
    match (timing.cycle_time.zip(circuit.as_ref()), circuit.as_ref(), &timing.obstacle) {
        _ if net.transitions().len() == 0 => page.headline("The net has no transitions"),
        (Some((cycle_time, circuit)), ..) => {
            page.headline(&format!("Live, with cycle time {}", exact(cycle_time)));
            page.list("Critical circuit:", circuit);
            if let Some(firings) = &timing.firings {
                let each = net
                    .transitions()
                    .map(|(id, it)| format!("{} × {}", firings[id.index()], it.name()));
                page.list("A cycle is:", &List::of(each, ",", 3));
            }
        }
        (_, Some(circuit), _) => {
            page.headline("Not live");
            let lead = match net.is_marked_graph() {
                true => "This circuit holds no token, so it never fires:",
                false => "This circuit holds too few tokens, so its firings wait for each other:",
            };
            page.list(lead, circuit);
        }
        (.., Some(obstacle)) => {
            page.headline(if timing.live.is_some() { "Live" } else { "A weighted marked graph" });
            page.line(&format!(
                "Analysis gives no cycle time: {}. {}.",
                obstacle.message(),
                other_ways(net)
            ));
        }
        _ => {
            page.headline("Not a marked graph");
            page.line(&format!(
                "Its structure gives no cycle time. {}, and `reach` says whether it is bounded and live.",
                other_ways(net)
            ));
        }
    }
}

fn other_ways(net: &Net) -> &'static str {
    let transitions = || net.transitions().map(|(_, transition)| transition);
    let is_chain = transitions().any(|it| it.race_rate().is_some())
        && transitions().all(|it| it.race_rate().is_some() || it.delay().is_instant());
    if is_chain {
        "`markov` or `simulate` gives its throughputs"
    } else {
        "`simulate` gives its throughputs"
    }
}
