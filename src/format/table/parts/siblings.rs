//! Doubts about machines whose names are alike, and which may not be separate steps.

use super::columns::PICK_HELP;
use crate::format::table::report::{Report, brief, shell_word};
use crate::format::table::words::{self, Meaning};

/// Whether two names differ in only one word, as `OP20A` and `OP20B` do. `M1` and `M2` are a series.
pub(super) fn may_be_twins(first: &str, second: &str) -> bool {
    let [own, other] = [first, second].map(words::split);
    let shared = own.iter().filter(|&word| other.contains(word));
    shared.clone().count() + 1 >= own.len().max(other.len())
        && shared.clone().any(|word| words::meaning(word) != Some(Meaning::Time))
        && !(words::numbers_machine(first) && words::numbers_machine(second))
}

pub(super) fn warn_of_twins(first: &str, second: &str, report: &mut Report) {
    let [first, second] = [first, second].map(brief);
    report.warn(format!(
        "{first:?} and {second:?} have equal times, and each part was sent through both; \
         if a part needs only one of them, leave {second:?} out with `machines` and give `count={}`",
        shell_word(&format!("{first}=2"))
    ));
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

/// Warns where a machine seems to have two columns: `Lathe` and `Lathe limit`, or `Lathe old` and
/// `Lathe new` where another machine has the same two.
pub(super) fn warn_of_pairs(machines: &[String], report: &mut Report) {
    let is_word = |end: &str| end.chars().filter(|c| c.is_alphabetic()).count() > 1;
    let names = machines.iter().map(|name| {
        name.rsplit_once(' ').filter(|(_, end)| is_word(end)).unwrap_or((name.as_str(), ""))
    });
    let names: Vec<(&str, &str)> = names.collect();
    let is_pair = |&at: &usize| match names[at..] {
        [a, b, ..] if a.0 != b.0 => false,
        [a, b, ..] if a.1.is_empty() || b.1.is_empty() => true,
        [a, b, c, d, ..] => (c.0, a.1, b.1) == (d.0, c.1, d.1),
        _ => false,
    };
    if let Some(at) = (0..names.len()).find(is_pair) {
        let [first, second] = [at, at + 1].map(|at| brief(&machines[at]));
        report.warn(format!(
            "{first:?} and {second:?} were each read as a machine; if only one is, {PICK_HELP}"
        ));
    }
}
