//! The firings of a run that was simulated.

use std::io::{self, Write};

use super::{Run, Simulated};
use crate::engine::Outcome;
use crate::format::{TraceFormat, write_firings};
use crate::words::counted;

/// A trace of more firings than this, some 50 MB, is announced before it is written.
const LONG_TRACE: u64 = 1_000_000;
/// The firings in the trace of a run that never repeats, unless two cycles take more.
const DRIFTING_TRACE: u64 = 100_000;

impl Simulated {
    /// What to tell the user before the trace is written, if it is long or is cut short.
    pub fn trace_warning(&self) -> Option<String> {
        let (kept, all) = (self.trace_length(), self.report()?.firings());
        let firings = counted(kept, "firing");
        let cause = match kept {
            _ if kept < all => {
                format!("the run does not repeat, so the trace ends after {firings}")
            }
            ..=LONG_TRACE => return None,
            _ => format!("the trace has {firings}, a line each"),
        };
        Some(format!("{cause}; `simulate` with `until` sets its length"))
    }

    /// Writes the run's firings, as [`write_trace`](crate::format::write_trace) does. Of several
    /// replications it is the first. A program whose limits clash has none.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_trace(&self, format: TraceFormat, out: impl Write) -> io::Result<()> {
        let length = usize::try_from(self.trace_length()).unwrap_or(usize::MAX);
        match &self.run {
            Run::Net(net, report) => {
                write_firings(report.trace(net).take(length), net, None, format, out)
            }
            Run::Cell(run) => {
                let schedule = run.schedule();
                let (net, roles) = (schedule.net(), (schedule.cell(), &schedule.played.net));
                let firings =
                    run.report.trace(net).take(length).map(|it| schedule.coarse_firing(it));
                write_firings(firings, net, Some(roles), format, out)
            }
            Run::Infeasible(..) => Ok(()),
        }
    }

    /// If the run drifted on to a limit that the user did not choose, its number of firings means
    /// nothing, and only the first are traced.
    pub(crate) fn trace_length(&self) -> u64 {
        let Some(report) = self.report() else { return 0 };
        if self.has_chosen_limit
            || !matches!(report.outcome(), Outcome::Steady { run_in: None, .. })
        {
            return report.firings();
        }
        let cycle = match &self.run {
            Run::Net(net, _) => net.transitions().len() as u64,
            _ => self
                .schedule()
                .map_or(0, |it| it.played.net.laps() * it.net().transitions().len() as u64),
        };
        report.firings().min(DRIFTING_TRACE.max(2 * cycle))
    }
}
