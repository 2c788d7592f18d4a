//! Doubts about machines whose names are alike, and which may not be separate steps.

use super::columns::{Columns, PICK_HELP};
use super::table::Table;
use crate::format::table::report::{Report, brief, shell_word};
use crate::format::table::words;

/// Warns of neighbours such as `OP20A` and `OP20B` whose times are equal.
pub(super) fn warn_of_twins(
    table: &Table,
    columns: &Columns,
    records: &[usize],
    machines: &[String],
    report: &mut Report,
) {
    // The name without a last letter, number or side. `M1` and `M2` are only a series.
    let stem = |name: &str| {
        let mut words = words::split(name);
        let is_tag = |word: &String| {
            word.len() == 1
                || word.len() == 2 && word.starts_with('0')
                || matches!(word.as_str(), "left" | "right" | "lh" | "rh")
        };
        if !words::numbers_machine(name) && words.len() > 1 {
            words.pop_if(|word| is_tag(word));
        }
        words
    };
    for (names, pair) in machines.windows(2).zip(columns.times.windows(2)) {
        let times = |&record: &usize| [0, 1].map(|side| table.size(record, pair[side]));
        if stem(&names[0]) == stem(&names[1]) && records.iter().map(times).all(|[a, b]| a == b) {
            let [first, second] = [&names[0], &names[1]].map(|name| brief(name));
            report.warn(format!(
                "{first:?} and {second:?} have equal times, and each part was sent through both; \
                 if a part needs only one of them, leave {second:?} out with `machines` and give `count={}`",
                shell_word(&format!("{first}=2"))
            ));
        }
    }
}

/// Warns where all headings end in the same unknown capitals, as `Lathe ZE` and `Mill ZE` do.
pub(super) fn warn_of_bare_unit(machines: &[String], report: &mut Report) {
    let end = machines[0].rsplit_once(' ').map_or("", |(_, end)| end);
    let is_code = (2..=3).contains(&end.len()) && end.bytes().all(|byte| byte.is_ascii_uppercase());
    if is_code
        && words::meaning(&end.to_lowercase()).is_none()
        && machines.len() > 1
        && machines.iter().all(|name| name.ends_with(end))
    {
        report.warn(format!("every machine's name ends in {end:?}, which was not read as a unit"));
    }
}

/// Warns where machines have two columns each, as in `Lathe old, Lathe new, Mill old, Mill new`.
pub(super) fn warn_of_pairs(machines: &[String], report: &mut Report) {
    let split = |name| {
        str::rsplit_once(name, ' ')
            .filter(|(_, end)| end.chars().filter(|c| c.is_alphabetic()).count() > 1)
    };
    let names: Vec<_> = machines.iter().map(|name| split(name.as_str())).collect();
    for four in names.windows(4) {
        if let [Some(a), Some(b), Some(c), Some(d)] = four
            && (a.0, c.0, a.1, b.1) == (b.0, d.0, c.1, d.1)
        {
            let [machine, first, second] = [a.0, a.1, b.1].map(brief);
            return report.warn(format!(
                "{machine:?} has the columns {first:?} and {second:?}, and each was read as a \
                 machine; if only one is, {PICK_HELP}"
            ));
        }
    }
}
