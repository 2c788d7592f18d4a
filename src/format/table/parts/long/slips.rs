//! Slips in the long form, where each new spelling makes a new part or a new machine.

use super::Routing;
use crate::format::table::report::{Report, brief};
use crate::format::table::words;

/// The most parts whose names are compared with each other.
const MOST_PARTS: usize = 1000;

pub(super) fn warn(routings: &[Routing], machines: &[String], report: &mut Report) {
    let machines = Vec::from_iter(machines.iter().map(String::as_str));
    let mut visitors = vec![Vec::new(); machines.len()];
    for (part, routing) in routings.iter().enumerate() {
        routing.stops.iter().for_each(|stop| visitors[stop.0].push(part));
    }
    let first = routings.iter().take(MOST_PARTS);
    let parts = Vec::from_iter(first.clone().map(|routing| routing.name));
    let routes = Vec::from_iter(first.map(Routing::route));
    for (noun, names, partners) in [("machines", &machines, visitors), ("parts", &parts, routes)] {
        if let Some([own, other]) = misspelt(names, &partners) {
            report.warn(format!(
                "{own:?} and {other:?} were read as two {noun}; if they are one, spell them alike"
            ));
        }
    }
    let lists_machines = |name: &&&str| {
        let mut pieces = name.split(['/', ',']).flat_map(|rest| rest.split(" or ")).map(str::trim);
        pieces.clone().count() > 1
            && (pieces.clone().any(|piece| machines.contains(&piece))
                || pieces.all(words::names_machine))
    };
    if let Some(name) = machines.iter().find(lists_machines) {
        report.warn(format!(
            "{:?} was read as one machine; for a choice, give each machine a row with the same step",
            brief(name)
        ));
    }
}

/// A name that one row has, and another that is spelt nearly alike and lacks such a row. Each name
/// has `partners`: the parts of a machine's rows, or the machines of a part's.
fn misspelt(names: &[&str], partners: &[Vec<usize>]) -> Option<[String; 2]> {
    // `Mill 1` and `Mill 2` differ on purpose.
    let spelling = |name: &&str| {
        let (tags, words): (Vec<_>, Vec<_>) = words::split(name)
            .into_iter()
            .partition(|word| word.len() == 1 || word.starts_with(char::is_numeric));
        (tags, words.concat())
    };
    let spellings: Vec<_> = names.iter().map(spelling).collect();
    spellings.iter().enumerate().find_map(|(own, (tags, word))| {
        let [partner] = partners[own][..] else { return None };
        let slips = usize::from(word.len() > 3);
        let other = (0..names.len()).find(|&other| {
            spellings[other].0 == *tags
                && strsim::osa_distance(word, &spellings[other].1) <= slips
                && !partners[other].contains(&partner)
        })?;
        Some([own, other].map(|at| brief(names[at])))
    })
}
