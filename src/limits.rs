//! The largest inputs that taktnet takes. Past a limit it refuses before it allocates.

use crate::{Error, ErrorKind, Result, Time};

/// Bytes in an input file, and in a workbook once it is unpacked.
pub const FILE_BYTES: u64 = 1 << 30;
/// Levels of nesting in RON, JSON and XML.
pub const NESTING: usize = 64;
/// Any one time: a delay, a processing time or one move of the robot.
pub const TIME: Time = Time::from_units(1_000_000_000_000);

/// Transitions in a net.
pub const TRANSITIONS: u64 = 5_000_000;
/// Places in a net.
pub const PLACES: u64 = 10_000_000;
/// Arcs in a net.
pub const ARCS: u64 = 30_000_000;
/// Initial tokens in one place, and servers of one transition.
pub const TOKENS: u64 = 1_000_000_000_000;
/// The weight of one arc.
pub const ARC_WEIGHT: u64 = 1_000_000_000;
/// The rate of an exponential delay.
pub const RATES: std::ops::RangeInclusive<f64> = 1e-12..=1e15;

/// Firings in one cycle of a marked graph whose delay lists are unrolled for its cycle ratio.
pub const UNROLLED_FIRINGS: u64 = 25_000_000;
/// Places of a marked graph, times the firings of each transition in one cycle.
pub const UNROLLED_PLACES: u64 = 100_000_000;
/// Firings in one cycle of a weighted marked graph, plus the arcs into them.
pub const WEIGHTED_CYCLE: u64 = 20_000_000;
/// Invariants of one kind, on top of one for each place or transition.
pub const INVARIANTS: usize = 10_000;
/// Bytes for the markings that [`reach`](crate::analysis::reach) keeps.
pub const REACH_BYTES: usize = 512 << 20;
/// Edges between markings that [`verdicts`](crate::analysis::verdicts) keeps.
pub const KEPT_EDGES: usize = 128_000_000;
/// Edges between the markings of a Markov chain.
pub const MARKOV_EDGES: usize = 40_000_000;
/// Places and transitions in a drawing of a net. The net of the largest cell fits.
pub const DRAWN_NODES: u64 = 2_500;
/// Arcs in a drawing of a net.
pub const DRAWN_ARCS: u64 = 5_000;

/// Firings in one run. A simulation's own default is lower.
pub const FIRINGS: u64 = 10_000_000_000;
/// Pending events in one run, on top of two for each place and transition.
pub const PENDING_EVENTS: u64 = 4_000_000;
/// Firings in a trace that Python gets as records. A trace file has no limit.
pub const TRACE_RECORDS: u64 = 5_000_000;
/// Replications of a random simulation.
pub const REPLICATIONS: u64 = 100_000;

/// Machines in a cell.
pub const MACHINES: u64 = 200;
/// Parallel machines and shelves in a cell, each counted.
pub const SPOTS: u64 = 1_000;
/// Steps in a part's route.
pub const STEPS: u64 = 250;
/// Changeover rules in a cell.
pub const CHANGEOVERS: u64 = 5_000_000;
/// Pick-ups and put-downs in a program.
pub const ACTIONS: u64 = 1_500_000;
/// Parts in a part set or an order.
pub const PARTS: u64 = 1_000_000;
/// Parts in an order, times machines.
pub const OPERATIONS: u64 = 20_000_000;

/// Cells in a table: its rows times its columns, without a workbook's empty ones.
pub const TABLE_CELLS: u64 = 100_000_000;
/// Columns in a table.
pub const TABLE_COLUMNS: u64 = 1_100_000;
/// Sheets in a workbook.
pub const SHEETS: u64 = 1_000;
/// How many times its own size a workbook may unpack to, once that is above 16 MiB.
pub const WORKBOOK_EXPANSION: u64 = 500;

/// Parts for which the exact search is tried. Above this it leaves the proof to the bounds.
pub const EXACT_PARTS: usize = 128;
/// Carries in a program for which the exact search is tried.
pub const EXACT_CARRIES: usize = 300;
/// Bytes that the exact search remembers. Past them it goes on without remembering more.
pub const EXACT_BYTES: usize = 500 << 20;
/// Particles in a swarm, times parts.
pub const SWARM_KEYS: u64 = 30_000_000;
/// Terms in the 0-1 program, which grows as parts × part types × machines.
pub const LP_TERMS: u64 = 10_000_000;
/// Threads in a search.
pub const THREADS: u64 = 1024;

/// Refuses `count` of `what` (a plural) if that is above `limit`.
pub(crate) fn check(what: &str, count: impl TryInto<u128>, limit: u64) -> Result<()> {
    let count = count.try_into().unwrap_or(u128::MAX);
    if count > u128::from(limit) {
        let cause = format!("too many {what}: {count}, and the limit is {limit}");
        return Err(Error::new(cause).with_kind(ErrorKind::Limit));
    }
    Ok(())
}

/// Refuses a time that is negative or above [`TIME`]. `what` is called only for the message.
pub(crate) fn check_time(time: Time, what: impl FnOnce() -> String) -> Result<()> {
    if time < Time::ZERO {
        Err(Error::new(format!("{} is negative: {time}", what())))
    } else if time > TIME {
        Err(Error::new(format!("{} is {time}, and the limit is {TIME}", what()))
            .with_kind(ErrorKind::Limit))
    } else {
        Ok(())
    }
}

/// Refuses a part set or an order of too many parts.
pub(crate) fn check_parts(parts: u128, machines: usize) -> Result<()> {
    check("parts in the part set", parts, PARTS)?;
    check("operations (parts × machines)", parts * machines as u128, OPERATIONS)
}
