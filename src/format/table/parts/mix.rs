//! Quantities and shares to whole numbers of parts.

use num_integer::Integer;

use crate::format::table::number::{ONE, TICK};
use crate::format::table::report::Report;
use crate::{Error, Result};

/// Whole numbers in the ratio of these amounts: the amounts themselves, if they are whole.
pub(super) fn whole_quantities(amounts: &[i128], report: &mut Report) -> Result<Vec<u64>> {
    let ticks = amounts.iter().map(|amount| (amount + TICK / 2) / TICK);
    let step = ticks.clone().fold(ONE / TICK, |step, ticks| step.gcd(&ticks));
    let whole = |ticks: i128| {
        u64::try_from(ticks / step).map_err(|_| Error::new("a quantity is too large"))
    };
    let exact: Vec<u64> = ticks.clone().map(whole).collect::<Result<_>>()?;
    // The last place that any amount is written to, in ticks.
    let place =
        (0..=6).rev().map(|power| 10i128.pow(power)).find(|place| step % place == 0).unwrap_or(1);
    let Some(simple) = Some(place).filter(|&place| place < ONE / TICK).and_then(|place| {
        let places: Vec<f64> = ticks.map(|ticks| (ticks / place) as f64).collect();
        simple_ratio(&places, &exact)
    }) else {
        return Ok(exact);
    };
    if place > 1 {
        let ratio: Vec<String> = simple.iter().take(12).map(u64::to_string).collect();
        let more = if ratio.len() < simple.len() { " : …" } else { "" };
        report.warn(format!("the shares look rounded, and were read as {}{more}; whole numbers are taken as they are", ratio.join(" : ")));
    }
    Ok(simple)
}

/// The ratio of the fewest parts that rounds to `places`, as 1 : 2 does to 3333 and 6667.
///
/// Some ratio of about the square root of the `exact` size fits two shares by chance. So only a
/// smaller one is evidence of rounding.
fn simple_ratio(places: &[f64], exact: &[u64]) -> Option<Vec<u64>> {
    const PERCENT: f64 = 100.0;
    const MOST_PARTS: f64 = 10_000.0;
    let common = exact.iter().fold(0, |common, quantity| quantity.gcd(&common));
    let size = exact.iter().map(|&quantity| (quantity / common.max(1)) as f64).sum::<f64>();
    let total: f64 = places.iter().sum();
    let most = if size > PERCENT { size.sqrt().min(MOST_PARTS) as usize } else { 0 };
    (places.len()..=most).find_map(|parts| {
        let each = total / parts as f64;
        let count = |&amount: &f64| {
            let count = (amount / each).round();
            (count > 0.0 && (count * each - amount).abs() < 1.0).then_some(count as u64)
        };
        places.iter().map(count).collect()
    })
}
