//! `taktnet analyze`.

use std::time::Instant;

use clap::Args;
use serde_json::{Value, json};
use taktnet::Ratio;
use taktnet::analysis::{self, Circuit, Class, Reach, ReachEnd};
use taktnet::net::{Delay, Net, TransitionId};

use super::failure::{Done, Failure};
use super::input::{Input, OrderFlag, Subject};
use super::interrupt::Watch;
use super::limit_text::Limits;
use super::output::Files;
use super::page::{Page, counted, exact, row, some_of};
use super::simulate::whole_number;
use super::{cell_text, json, run_text};

/// With no simulation: a net's structure, liveness and critical circuit, or what limits a cell
#[derive(Args)]
#[command(after_help = "Examples:
  taktnet analyze parts.csv --order housing,shaft,cover
  taktnet analyze model.pnml --reach")]
pub(super) struct Analyze {
    #[command(flatten)]
    order: OrderFlag,
    /// Also explore the untimed markings, with priorities ignored
    #[arg(long)]
    reach: bool,
    /// The most markings to explore
    #[arg(long, value_name = "N", default_value = "5000000", value_parser = whole_number, requires = "reach")]
    max_markings: u64,
    #[command(flatten)]
    input: Input,
}

/// What is known of a net's long run.
pub(super) struct Timing {
    live: Option<bool>,
    cycle_time: Option<Ratio>,
    /// The critical circuit, or the one without a token.
    pub(super) circuit: Option<Circuit>,
}

impl Timing {
    pub(super) fn of(net: &Net, class: Class) -> taktnet::Result<Self> {
        let has_random_delay = || {
            net.transitions().any(|(_, transition)| matches!(transition.delay(), Delay::Random(_)))
        };
        if class != Class::MarkedGraph {
            return Ok(Self { live: None, cycle_time: None, circuit: None });
        } else if has_random_delay() {
            let circuit = analysis::token_free_circuit(net);
            return Ok(Self { live: Some(circuit.is_none()), cycle_time: None, circuit });
        }
        let found = analysis::cycle_ratio(net)?;
        let cycle_time = found.cycle_time();
        Ok(Self { live: Some(cycle_time.is_some()), cycle_time, circuit: found.circuit().cloned() })
    }
}

impl Analyze {
    pub(super) fn run(self, json: bool) -> Done {
        let subject = self.input.load(self.order.order.as_deref())?;
        let began = Instant::now();
        let (net, job) = match subject {
            Subject::Net(net) => (net, None),
            Subject::Cell(job) => (job.cell.net(&job.order)?, Some(job)),
        };
        let class = analysis::class(&net);
        let limits = job.as_ref().map(Limits::of).transpose()?;
        let timing = match &limits {
            Some(Limits { bottleneck, .. }) => Timing {
                live: Some(true),
                cycle_time: Some(bottleneck.cycle_time()),
                circuit: Some(bottleneck.circuit().clone()),
            },
            None => Timing::of(&net, class).map_err(|error| error.in_file(self.input.name()))?,
        };
        let reach = self.reach.then(|| {
            let (watch, most) =
                (Watch::new(), usize::try_from(self.max_markings).unwrap_or(usize::MAX));
            analysis::reach(&net, most, |seen| {
                watch.show(seen as f64 / most as f64, || counted(seen, "marking"))
            })
        });
        let seconds = began.elapsed().as_secs_f64();

        let as_json = || {
            let parts = [
                net_json(&net, class, &timing),
                json!({ "seconds": seconds }),
                reach.as_ref().map_or(Value::Null, |reach| reach_json(&net, reach)),
                limits.as_ref().map_or(Value::Null, |limits| limits.json(&net)),
            ];
            json::merged(parts)
        };
        Files::new([], json).print(as_json, |page| {
            match &limits {
                Some(limits) => limits.text(page, &net),
                None => timing_text(page, &net, &timing),
            }
            page.gap();
            if let Some(reach) = &reach {
                reach_text(page, &net, reach);
                page.gap();
            }
            job.iter().for_each(|job| cell_text::basis(page, job));
            let sizes = [
                (net.places().len(), "place"),
                (net.transitions().len(), "transition"),
                (net.arc_count(), "arc"),
            ];
            let sizes = sizes.map(|(count, noun)| counted(count, noun)).join(", ");
            page.footnote(&format!("Net: {class}; {sizes}, {}.", counted(tokens(&net), "token")));
        })?;
        if reach.is_some_and(|reach| reach.end() == ReachEnd::Stopped) {
            Err(Failure::Interrupted)
        } else {
            Ok(())
        }
    }
}

fn tokens(net: &Net) -> u64 {
    net.places().map(|(_, place)| place.tokens()).sum()
}

fn names<'a>(
    net: &'a Net,
    ids: impl ExactSizeIterator<Item = TransitionId>,
) -> impl ExactSizeIterator<Item = &'a str> {
    ids.map(|id| net.transition(id).name())
}

fn circuit_names<'a>(net: &'a Net, circuit: &Circuit) -> impl ExactSizeIterator<Item = &'a str> {
    names(net, circuit.steps().iter().map(|step| step.transition()))
}

fn net_json(net: &Net, class: Class, timing: &Timing) -> Value {
    let circuit = |live| {
        timing
            .circuit
            .as_ref()
            .filter(|_| timing.live == Some(live))
            .map(|c| circuit_names(net, c).collect::<Value>())
    };
    json::merged([
        json::cycle_time(timing.cycle_time),
        json!({
            "places": net.places().len(),
            "transitions": net.transitions().len(),
            "arcs": net.arc_count(),
            "tokens": tokens(net),
            "class": class.to_string(),
            "marked_graph": class == Class::MarkedGraph,
            "live": timing.live,
            "critical_circuit": circuit(true),
            "token_free_circuit": circuit(false),
        }),
    ])
}

fn timing_text(page: &mut Page, net: &Net, timing: &Timing) {
    let circuit =
        timing.circuit.as_ref().map(|circuit| some_of(circuit_names(net, circuit), " → ", 4).0);
    match (timing.live, timing.cycle_time) {
        (_, Some(cycle_time)) => {
            page.headline(&format!("Live, with cycle time {}", exact(cycle_time)));
            circuit.iter().for_each(|circuit| page.line(&format!("Critical circuit: {circuit}")));
        }
        (Some(false), _) => {
            page.headline("Not live");
            circuit.iter().for_each(|circuit| {
                page.line(&format!("This circuit holds no token, so it never fires: {circuit}"))
            });
        }
        (Some(true), None) => {
            page.headline("Live");
            page.line(
                "Its delays are random, so it has no exact cycle time; `simulate` estimates one.",
            );
        }
        (None, None) => {
            page.headline("Not a marked graph");
            page.line("Its structure gives no cycle time. `simulate` gives its throughputs, and --reach looks for dead markings.");
        }
    }
}

fn reach_json(net: &Net, reach: &Reach) -> Value {
    json!({
        "markings": reach.markings(),
        "edges": reach.edges(),
        "dead_markings": reach.dead_markings(),
        "reach_complete": reach.end() == ReachEnd::Complete,
        "shortest_to_dead": reach.shortest_to_dead().map(|path| names(net, path.iter().copied()).collect::<Value>()),
        "bounds": json::by_name(net.places().map(|(id, place)| (place.name(), reach.bound(id).into()))),
    })
}

fn reach_text(page: &mut Page, net: &Net, reach: &Reach) {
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
        Some(path) => page.line(&format!(
            "A shortest way to a dead marking: {}",
            some_of(names(net, path.iter().copied()), " → ", 4).0
        )),
        None => {}
    }
    page.gap();
    run_text::long_table(
        page,
        row!["place", "bound"],
        net.places().map(|(id, place)| row![place.name(), reach.bound(id)]),
    );
}
