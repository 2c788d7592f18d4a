//! Marked graphs as lists of arcs: DIMACS-style `.d`, and TimedPetriNetEditor's `.teg`.
//!
//! A node is a transition named by its number, and an arc is a place.

use rustc_hash::FxHashMap;

use super::FormatReader;
use super::checked_builder::CheckedBuilder;
use super::field::whole_number;
use super::reading::Reading;
use crate::format::Model;
use crate::net::{ArcKind, Place, PlaceId, Transition, TransitionId};
use crate::{Error, Result, limits};

const TEG_WORD: &str = "TimedEventGraph";

/// How many more nodes a header may declare than its arcs could touch.
const SPARE_NODES: u64 = 100_000;

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Dimacs,
    Teg,
}

/// The sizes that a file declares.
struct Header<'a> {
    line: &'a str,
    nodes: u64,
    arcs: u64,
}

/// The reader for `text`, if it is an arc list and not a table with parts named `a`, `c` or `p`.
pub(super) fn recognise(text: &str) -> Option<FormatReader> {
    let is_number = |word: &str| word.parse::<f64>().is_ok();
    let is_arc = |line| match fields(line) {
        Some(["a", from, to, time, tokens]) => [from, to, time, tokens].into_iter().all(is_number),
        _ => false,
    };
    // The space after the colon tells it from a time such as `1:30`.
    let is_teg_arc = |line: &str| {
        let two_numbers =
            |half| fields::<2>(half).is_some_and(|pair| pair.into_iter().all(is_number));
        let halves = line.split_once(':').filter(|(_, rest)| rest.starts_with([' ', '\t']));
        halves.is_some_and(|(ends, values)| two_numbers(ends) && two_numbers(values))
    };
    let mut lines = content(text);
    let first = lines.next()?;
    if is_teg_header(first) || content(text).all(is_teg_arc) {
        return Some(|reading| read(reading, Dialect::Teg));
    }
    if first.contains(':') {
        return None;
    }
    let second = lines.next();
    let opens_with_a = |line| words(line).next() == Some("a");
    let is_dimacs = match (fields(first), fields(first)) {
        (Some(["p", name, nodes, arcs]), _) if is_number(nodes) && is_number(arcs) => {
            second.is_some_and(is_arc) || (!is_number(name) && second.is_none_or(opens_with_a))
        }
        (_, Some(["p", _, _])) => second.is_some_and(is_arc),
        // With no header, only a name on every row that no table could repeat settles it.
        _ => is_arc(first) && second.is_some_and(is_arc) && lines.all(opens_with_a),
    };
    is_dimacs.then_some(|reading| read(reading, Dialect::Dimacs))
}

fn is_teg_header(line: &str) -> bool {
    words(line).next().is_some_and(|word| word.eq_ignore_ascii_case(TEG_WORD))
}

/// The lines that are neither blank nor comments.
fn content(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', 'c']))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c.is_whitespace() || c == ':').filter(|word| !word.is_empty())
}

/// The words of a line, if there are exactly `N`.
fn fields<const N: usize>(line: &str) -> Option<[&str; N]> {
    let mut words = words(line);
    let fields = std::array::from_fn(|_| words.next().unwrap_or(""));
    (!fields.contains(&"") && words.next().is_none()).then_some(fields)
}

fn read(reading: &mut Reading, dialect: Dialect) -> Result<Model> {
    let mut lines = content(reading.text).peekable();
    let header = lines.next_if(|line| is_teg_header(line) || line.starts_with('p'));
    let header = header.map(|line| read_header(reading, dialect, line)).transpose()?;
    let arc_count = lines.clone().count() as u64;
    if let Some(Header { line, arcs, .. }) = header.as_ref().filter(|h| h.arcs != arc_count) {
        let cause = format!("the header declares {arcs} arcs, but {arc_count} lines follow it");
        return reading.fail(line, cause);
    }
    limits::check("arcs", arc_count, limits::PLACES)?;
    let most_nodes = (2 * arc_count + SPARE_NODES).min(limits::TRANSITIONS);
    if let Some(Header { line, nodes, .. }) = header.as_ref().filter(|h| h.nodes > most_nodes) {
        let cause = format!("the header declares {nodes} nodes, far more than its arcs can join");
        return reading.fail(line, cause);
    }

    let declared = header.map(|header| header.nodes);
    let mut builder = CheckedBuilder::default();
    let ends = read_arcs(reading, dialect, lines, declared.unwrap_or(most_nodes), &mut builder)?;
    let numbers = ends.iter().flatten().copied();
    let (lowest, highest) = (numbers.clone().min(), numbers.max().unwrap_or(0));
    // DIMACS counts from 1 and `.teg` from 0, but scripts write both either way.
    let from_zero = dialect == Dialect::Teg && declared.is_some_and(|n| n > highest.into());
    let first = u32::from(lowest != Some(0) && !from_zero);
    let count = declared.unwrap_or(u64::from(highest + 1 - first));
    if !ends.is_empty() && u64::from(highest - first) >= count {
        let cause = format!("the header declares {count} nodes, but arcs use both 0 and {count}");
        return reading.fail(reading.text.trim_start(), cause);
    }
    for number in (u64::from(first)..).take(count as usize) {
        builder.transition(Transition::new(number.to_string()))?;
    }
    for (place, ends) in ends.into_iter().enumerate() {
        let [from, to] = ends.map(|number| TransitionId::new((number - first) as usize));
        builder.arc(ArcKind::Output, PlaceId::new(place), from, 1)?;
        builder.arc(ArcKind::Input, PlaceId::new(place), to, 1)?;
    }
    builder.finish()
}

fn read_header<'a>(reading: &Reading, dialect: Dialect, line: &'a str) -> Result<Header<'a>> {
    let ((Some([_, nodes, arcs]), _) | (_, Some([_, _, nodes, arcs]))) =
        (fields(line), fields(line))
    else {
        let start = if dialect == Dialect::Teg { TEG_WORD } else { "p name" };
        return reading.fail(line, format!("expected the header `{start} nodes arcs`"));
    };
    let size = |what, word, limit| {
        let size = whole_number(word).and_then(|n| limits::check(what, n, limit).map(|()| n));
        size.map_err(|error| reading.at(word, error))
    };
    let nodes = size("nodes in the header", nodes, limits::TRANSITIONS)?;
    Ok(Header { line, nodes, arcs: size("arcs in the header", arcs, limits::PLACES)? })
}

/// Adds a place for each line, and returns the numbers of the nodes that each joins.
fn read_arcs<'a>(
    reading: &mut Reading,
    dialect: Dialect,
    lines: impl Iterator<Item = &'a str>,
    highest: u64,
    builder: &mut CheckedBuilder,
) -> Result<Vec<[u32; 2]>> {
    let mut all_ends = Vec::new();
    let mut parallel = FxHashMap::<_, u32>::default();
    for line in lines {
        let (arc, form) = match dialect {
            Dialect::Teg => (fields(line), "from to: time tokens"),
            Dialect::Dimacs => (line.strip_prefix('a').and_then(fields), "a from to time tokens"),
        };
        let Some([from, to, time, tokens]) = arc else {
            return reading.fail(line, format!("expected an arc: `{form}`"));
        };
        let node = |word| match whole_number(word).map_err(|error| reading.at(word, error))? {
            number if number <= highest => Ok(number as u32),
            number => reading.fail(word, format!("node {number} is past the last node, {highest}")),
        };
        let ends @ [from, to] = [node(from)?, node(to)?];
        let name = match parallel.entry(ends).and_modify(|count| *count += 1).or_insert(1) {
            1 => format!("{from}->{to}"),
            count => format!("{from}->{to} #{count}"),
        };
        let place = Place::new(name).with_delay(reading.rounded_time(time)?);
        let here = |error: Error| reading.at(tokens, error);
        builder.place(place.with_tokens(whole_number(tokens).map_err(here)?)).map_err(here)?;
        all_ends.push(ends);
    }
    Ok(all_ends)
}
