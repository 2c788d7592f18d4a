//! How a cell or a net ran, in words.

use super::figures::estimate;
use super::page::Page;
use super::{cell, run};
use crate::command::Simulated;
use crate::command::simulate::Run;
use crate::command::simulate::cell::CellRun;
use crate::words::{exact, grouped, percent, rounded};

pub(super) fn write(page: &mut Page, simulated: &Simulated) {
    match &simulated.run {
        Run::Net(net, report) => run::net(page, net, report),
        Run::Cell(run) => cell_run(page, run),
        Run::Infeasible(job, clash) => cell::infeasible(page, job, clash),
    }
}

fn cell_run(page: &mut Page, run: &CellRun) {
    let (CellRun { job, report, performance, .. }, schedule) = (run, run.schedule());
    let (cell, nominal) = (&job.cell, schedule.cycle_time());
    let shown = report.mean_cycle_time().map_or_else(|| exact(nominal), estimate);
    cell::headline(page, job, &shown, performance.cycle_time);
    if let Some(vary) = run.vary {
        let change = performance.cycle_time / nominal.to_f64() - 1.0;
        let (size, nominal) = (percent(change.abs()), cell.with_unit(exact(nominal)));
        let side = if change < 0.0 { "below" } else { "above" };
        page.line(&format!(
            "With times that vary by ±{}%, the mean is {size} {side} the nominal {nominal}.",
            rounded(vary)
        ));
    }
    if let Some(broken) = run.limits_broken {
        page.line(&match broken.mean() {
            0.0 => "No limited stay lasted too long.".into(),
            _ => format!(
                "{}% of the limited stays last too long, with the robot keeping its planned waits.",
                estimate(broken.times(100.0))
            ),
        });
    }
    run::ending(page, schedule.net(), report, &|time| cell.with_unit(time));
    if let Some(made) = run.parts_made {
        let count = if made.margin().is_some() { estimate(made) } else { grouped(made.mean()) };
        let parts = if count == "1" { "part reaches" } else { "parts reach" };
        page.line(&format!("{count} {parts} the output by then, from a cell that starts loaded."));
        if run.vary.is_none() {
            page.line("The other figures here are those of the steady state.");
        }
    }
    cell::demand(page, job, performance.time_per_part, "It");
    let margin = report.mean_cycle_time().and_then(|time| time.margin());
    if let Some((takt, margin)) = job.demand.takt.zip(margin)
        && (takt.to_f64() * job.order.size() as f64 - performance.cycle_time).abs() < margin
    {
        page.line("The takt lies within the 95% interval, so this run cannot settle it.");
    }
    page.gap();
    cell::order(page, job, "`json`");
    page.gap();
    cell::utilisation(page, cell, performance);
    page.gap();
    if run.vary.is_some() && cell.has_limits() {
        page.line("At the nominal times:");
    }
    cell::limited_stays(page, &schedule);
    if run.vary.is_none() {
        cell::timeline(page, &schedule);
    }
    page.footnotes(cell::basis(job));
}
