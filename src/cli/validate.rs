//! `taktnet validate`.

use clap::Args;
use serde_json::{Value, json};
use taktnet::Ratio;
use taktnet::analysis::cycle_ratio;
use taktnet::cell::{Cell, ClosedForms, Oracle, Order};

use super::failure::{Done, Failure};
use super::input::{Input, Job, OrderFlag};
use super::interrupt::Watch;
use super::numbers::{counted, exact, percent};
use super::output::Files;
use super::page::{Page, row};
use super::values::count;
use super::{cell_text, json};

/// Set every way of computing a cell's cycle time side by side
#[derive(Args)]
#[command(after_help = "Example:\n  taktnet validate parts.csv --random 1000")]
pub(super) struct Validate {
    #[command(flatten)]
    order: OrderFlag,
    /// Also try this many random orders
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, value_parser = count::<u64>)]
    random: u64,
    /// The seed of the random orders
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    input: Input,
}

/// One order's cycle time, computed in each way.
struct Comparison {
    simulated: Ratio,
    compiled: Ratio,
    cycle_ratio: Option<Ratio>,
    closed: Option<ClosedForms>,
}

impl Comparison {
    fn new(cell: &Cell, order: &Order, compiled: Ratio) -> taktnet::Result<Self> {
        let schedule = cell.schedule(order)?;
        let cycle_ratio = cycle_ratio(schedule.net())?.cycle_time();
        Ok(Self {
            simulated: schedule.cycle_time(),
            compiled,
            cycle_ratio,
            closed: cell.closed_forms(order)?,
        })
    }

    fn agrees(&self) -> bool {
        let truth = self.simulated;
        let holds = |closed: &ClosedForms| {
            truth == closed.recurrence.into() && truth <= closed.lemma1.into()
        };
        self.compiled == truth
            && self.cycle_ratio == Some(truth)
            && self.closed.as_ref().is_none_or(holds)
    }

    /// How far Lemma 1 is above the truth, as a share of it.
    fn excess(&self) -> Option<f64> {
        self.closed
            .as_ref()
            .map(|closed| (closed.lemma1 - closed.recurrence).to_f64() / self.simulated.to_f64())
    }
}

#[derive(Default)]
struct Sample {
    orders: u64,
    disagreements: u64,
    lemma1_higher: u64,
    total_excess: f64,
    largest_excess: f64,
}

impl Validate {
    pub(super) fn run(self, json: bool) -> Done {
        let job = self.input.load_cell(self.order.order.as_deref())?;
        let oracle = Oracle::new(&job.cell);
        let given = Comparison::new(&job.cell, &job.order, oracle.score(&job.order)?)
            .map_err(self.input.blame())?;
        let sample = self.sample(&job, &oracle)?;
        let agree = given.agrees() && sample.disagreements == 0;
        Files::new([], json).print(
            || as_json(&job, &given, &sample, agree),
            |page| text(page, &job, &given, &sample, agree),
        )?;
        match (agree, sample.orders < self.random) {
            (false, _) => Err(Failure::Disagreement),
            (true, true) => Err(Failure::Interrupted),
            (true, false) => Ok(()),
        }
    }

    fn sample(&self, job: &Job, oracle: &Oracle) -> Done<Sample> {
        // In batches, so that the compiled column is the one from the vector lanes.
        const BATCH: u64 = 32;
        let (watch, mut sample) = (Watch::new(), Sample::default());
        let mut order = job.order.clone();
        while sample.orders < self.random {
            let shuffled = |number: u64| {
                order.shuffle(self.seed ^ number);
                order.clone()
            };
            let orders: Vec<Order> =
                (sample.orders..self.random).take(BATCH as usize).map(shuffled).collect();
            for (order, compiled) in orders.iter().zip(oracle.score_all(&orders)?) {
                if watch
                    .show(sample.orders as f64 / self.random as f64, || {
                        counted(sample.orders, "order")
                    })
                    .is_break()
                {
                    return Ok(sample);
                }
                let comparison = Comparison::new(&job.cell, order, compiled)?;
                let excess = comparison.excess().unwrap_or(0.0);
                sample.orders += 1;
                sample.disagreements += u64::from(!comparison.agrees());
                sample.lemma1_higher += u64::from(excess > 0.0);
                sample.total_excess += excess;
                sample.largest_excess = sample.largest_excess.max(excess);
            }
        }
        Ok(sample)
    }
}

fn as_json(job: &Job, given: &Comparison, sample: &Sample, agree: bool) -> Value {
    let (closed, name) = (given.closed.as_ref(), |part: usize| job.cell.parts()[part].name());
    let overcounts = closed.map(|closed| {
        let each = closed.overcounts.iter().map(|over| {
            let (part, next_part) = (name(over.on_last), name(over.on_first));
            json!({ "part": part, "next_part": next_part, "excess": json::ratio(over.excess) })
        });
        each.collect::<Value>()
    });
    let random = (sample.orders > 0).then(|| {
        json!({
            "orders": sample.orders,
            "disagreements": sample.disagreements,
            "lemma1_higher": closed.map(|_| sample.lemma1_higher),
            "lemma1_mean_excess": closed.map(|_| sample.total_excess / sample.orders as f64),
            "lemma1_largest_excess": closed.map(|_| sample.largest_excess),
        })
    });
    let own = json!({
        "agree": agree,
        "simulated": json::ratio(given.simulated),
        "compiled": json::ratio(given.compiled),
        "cycle_ratio": given.cycle_ratio.map(json::ratio),
        "recurrence": closed.map(|closed| json::ratio(closed.recurrence)),
        "lemma1": closed.map(|closed| json::ratio(closed.lemma1)),
        "lemma1_overcounts": overcounts,
        "random": random,
    });
    json::merged([own, json::cell(job)])
}

fn text(page: &mut Page, job: &Job, given: &Comparison, sample: &Sample, agree: bool) {
    let (cell, truth) = (&job.cell, cell_text::with_unit(&job.cell, exact(given.simulated)));
    page.headline(&if agree {
        format!("Every exact method gives {truth}")
    } else {
        "The methods disagree, which is a bug".into()
    });
    page.gap();
    let mut rows = vec![
        row!["method", "cycle time"],
        row!["event engine", exact(given.simulated)],
        row!["compiled oracle", exact(given.compiled)],
        row!["cycle ratio", given.cycle_ratio.map_or("none".into(), exact)],
    ];
    rows.extend(given.closed.iter().flat_map(|closed| {
        [row!["recurrence", closed.recurrence], row!["Lemma 1 (an upper bound)", closed.lemma1]]
    }));
    page.table(1, rows);
    page.gap();
    match (&given.closed, cell.machines()) {
        (Some(closed), [first, _, last]) if !closed.overcounts.is_empty() => {
            page.line(&format!(
                "Lemma 1 is higher by {} ({}). It forgets that {last} keeps working \
                 while the robot waits at {first}, and so counts that time twice:",
                closed.lemma1 - closed.recurrence,
                percent(given.excess().unwrap_or(0.0)),
            ));
            let name = |part: usize| cell.parts()[part].name();
            let rows = closed
                .overcounts
                .iter()
                .map(|over| row![name(over.on_last), name(over.on_first), over.wait, over.excess]);
            page.long_table(
                2,
                row![format!("on {last}"), format!("on {first}"), "robot waits", "counted twice"],
                rows,
            );
        }
        (Some(_), _) => page.line("Lemma 1 is exact for this order."),
        (None, _) => page.line(
            "The recurrence and Lemma 1 apply only to three machines under S6, \
             with one δ and one ε.",
        ),
    }
    page.gap();
    if sample.orders > 0 {
        let mut summary = format!(
            "On {}, the methods disagree on {}.",
            counted(sample.orders, "random order"),
            sample.disagreements
        );
        if given.closed.is_some() {
            let (mean, largest) = (
                percent(sample.total_excess / sample.orders as f64),
                percent(sample.largest_excess),
            );
            summary += &format!(
                " Lemma 1 is higher on {}: by {mean} on average over all, and {largest} at most.",
                sample.lemma1_higher
            );
        }
        page.line(&summary);
        page.gap();
    }
    cell_text::order(page, job, "--json");
    page.gap();
    page.footnotes(cell_text::basis(job));
}
