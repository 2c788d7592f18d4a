//! Tells the records that are parts from totals, footnotes, section headings and other figures.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::columns::Columns;
use super::evidence::{self, Axis, Doubt, Line};
use super::heading::Heading;
use super::table::Table;
use crate::format::ReadOptions;
use crate::format::table::grid::Kind;
use crate::format::table::report::Report;
use crate::format::table::words::{self, Meaning};

/// The records at each end of a table that are weighed. What is no part seldom stands further in.
const ENDS: usize = 100;

/// The records that are meant as parts, sound or not.
pub(super) fn parts(
    table: &Table,
    columns: &Columns,
    blank_skips: bool,
    report: &mut Report,
) -> Vec<usize> {
    let sums_up = |&record: &usize| words::may_sum_up(label(table, columns, record));
    let summing: FxHashSet<usize> = table.records.iter().copied().filter(sums_up).collect();
    let mut kept = without_notes(table, columns, &summing, blank_skips, report);
    let mut odd: Vec<usize> = Vec::new();
    let (mut records, mut lines) = (Vec::new(), Vec::new());
    for (at, &record) in kept.iter().enumerate() {
        let name = label(table, columns, record);
        let may_be_total = summing.contains(&record) || name.is_empty() && columns.name.is_some();
        if at < ENDS
            || at + ENDS >= kept.len()
            || may_be_total && lines.len() + odd.len() < 10 * ENDS
        {
            let mut line = line(table, columns, record);
            // Any row may happen to be a sum, so only the last is doubted for that alone.
            let is_last = at + 1 == kept.len() && at > 1 && columns.times.len() > 1;
            let above = kept[..at].iter().rev().filter(|part| odd.binary_search(*part).is_err());
            let above = above.map(|&part| numbers(table, columns, part));
            let sources = (may_be_total || is_last)
                .then(|| evidence::sources(&line.numbers, above))
                .flatten();
            if may_be_total
                && (sources > Some(1)
                    || sources.is_some()
                        && (name.is_empty()
                            || name.contains(' ') && words::any(name, Meaning::Total)))
            {
                report.leave_out(table.record_name(record), "a total");
                odd.push(record);
                continue;
            }
            line.signs
                .push((i32::from(sources == Some(at - odd.len())), "sums up the parts above"));
            line.is_known &= sources.is_none_or(|sources| sources == 1);
            records.push(record);
            lines.push(line);
        }
    }
    for (record, doubt) in records.into_iter().zip(evidence::weigh(&lines, Axis::Parts)) {
        let Some(Doubt { reasons, is_odd }) = doubt else { continue };
        let (name, is_odd) = (table.record_name(record), is_odd && columns.name.is_some());
        let outcome = match (is_odd, columns.quantity) {
            (false, _) => "but was read as a part; if it is none, remove it",
            (true, Some(_)) => "so it was left out; if it is a part, give it a quantity",
            (true, None) => "so it was left out; if it is a part, give the parts quantities",
        };
        report.warn(format!("{name} {reasons}, {outcome}"));
        if is_odd {
            report.leave_out(name, "unlike the parts");
            odd.push(record);
        }
    }
    odd.sort_unstable();
    kept.retain(|record| odd.binary_search(record).is_err());
    kept
}

fn numbers(table: &Table, columns: &Columns, record: usize) -> Vec<Option<f64>> {
    columns.times.iter().map(|&column| table.size(record, column)).collect()
}

/// The evidence about a record.
fn line(table: &Table, columns: &Columns, record: usize) -> Line {
    let mut label = Heading::new(label(table, columns, record));
    // `Shaft (S)` and `Bolt 8 m` have sizes.
    let has_unit =
        label.text.split(['(', '[']).skip(1).any(|rest| rest.starts_with(char::is_lowercase));
    let is_usual = table.records.iter().take(ENDS).all(|&other| table.record_unit(other).is_some());
    label.unit.take_if(|unit| is_usual || !has_unit && !unit.is_rate());
    let has_quantity = columns.quantity.map(|c| table.get(record, c).kind != Kind::Empty);
    let are_shares = columns.times.iter().all(|&c| table.get(record, c).is_percentage());
    let signs = vec![
        (i32::from(has_quantity == Some(false)), ""),
        (2 * i32::from(are_shares), "holds percentages"),
    ];
    let is_known =
        has_quantity == Some(true) || columns.name.is_none() || words::names_part(&label.name);
    Line { label, numbers: numbers(table, columns, record), is_known, signs }
}

/// The record's name, or else its first text.
fn label<'a>(table: &Table<'a>, columns: &Columns, record: usize) -> &'a str {
    let mut cells = (0..table.columns.len()).map(|column| table.get(record, column));
    match columns.name.map_or("", |column| table.get(record, column).text) {
        "" => cells
            .find(|cell| cell.kind == Kind::Text && !words::is_placeholder(cell.text))
            .map_or("", |cell| cell.text),
        name => name,
    }
}

/// The records but for those that are named as totals, and those that lack most of their times
/// and read as notes or headings. Any other that lacks them is a faulty part. The labels of
/// those `summing` have a word for a total.
fn without_notes(
    table: &Table,
    columns: &Columns,
    summing: &FxHashSet<usize>,
    blank_skips: bool,
    report: &mut Report,
) -> Vec<usize> {
    let (machines, grid) = (columns.times.len(), table.grid);
    let cells = |record: usize| columns.times.iter().map(move |&column| table.get(record, column));
    let times = |record| cells(record).filter(|cell| cell.kind.is_number()).count();
    let is_total = |record| {
        let label = label(table, columns, record);
        summing.contains(&record) && is_summary(label) && !words::only(label, &[Meaning::Extreme])
    };
    let is_full = |record| 2 * times(record) > machines || blank_skips && times(record) > 0;
    let last_full = table.records.iter().rposition(|&record| is_full(record) && !is_total(record));
    let count_words = |record| label(table, columns, record).split_whitespace().count();
    let longest_name = LazyCell::new(|| {
        let named =
            table.records.iter().filter(|&&record| columns.name.is_some() && is_full(record));
        named.map(|&record| count_words(record)).fold(1, usize::max)
    });
    let (mut has_sections, mut is_past_gap, mut has_warned) = (false, false, false);
    let mut reason_to_drop = |at: usize, record: usize, report: &mut Report| {
        let follows_gap = !table.is_turned && grid.follows_gap(record);
        let is_below = last_full.is_some_and(|last| at > last);
        is_past_gap |= follows_gap && is_below;
        if is_total(record) {
            return Some("a total");
        } else if is_full(record) || cells(record).any(|cell| words::is_placeholder(cell.text)) {
            return None;
        }
        let is_blank = cells(record).all(|cell| cell.kind == Kind::Empty);
        let has_quantity = columns.quantity.is_some_and(|c| table.get(record, c).kind.is_number());
        let is_unnamed = columns.name.is_none_or(|c| table.get(record, c).kind == Kind::Empty);
        let spare_words = count_words(record).saturating_sub(*longest_name);
        let is_sentence = spare_words > 1 || is_note(label(table, columns, record));
        let is_cut_short = !table.is_turned && grid.length(record) < grid.length(table.records[0]);
        // Such as `travel, 2`, where that cannot be most of a part.
        let is_setting = is_past_gap && grid.numbers(record) <= 1 && 2 * times(record) < machines;
        let is_bare = is_blank && !has_quantity;
        let reason = if is_blank && is_unnamed && columns.name.is_some()
            || times(record) == 0 && !has_quantity && (is_sentence || is_unnamed)
        {
            return Some("a note");
        } else if is_below
            && (is_setting || is_bare && spare_words > 0 || is_sentence && is_cut_short)
        {
            "below the table"
        } else if is_bare && machines > 1 && (at == 0 || follows_gap || has_sections && !is_below) {
            has_sections = true;
            "a heading"
        } else {
            return None;
        };
        if !is_sentence && !std::mem::replace(&mut has_warned, true) {
            report.warn(format!(
                "{} lacks times, and was not read as a part",
                table.record_name(record)
            ));
        }
        Some(reason)
    };
    let mut kept = Vec::with_capacity(table.records.len());
    for (at, &record) in table.records.iter().enumerate() {
        match reason_to_drop(at, record, report) {
            Some(reason) => report.leave_out(table.record_name(record), reason),
            None => kept.push(record),
        }
    }
    kept
}

/// Whether text is marked or worded as a note.
fn is_note(text: &str) -> bool {
    text.starts_with(['*', '†', '(', '[', '¹', '²', '©', '※'])
        || text.ends_with(['.', ':', '!'])
        || text.contains(": ")
        || words::split(text).first().and_then(|word| words::meaning(word)) == Some(Meaning::Note)
}

/// The records of the long form that are meant as operations, sound or not.
pub(super) fn operations(
    table: &Table,
    columns: &Columns,
    machine: usize,
    options: &ReadOptions,
    report: &mut Report,
) -> Vec<usize> {
    let is_operation = |&record: &usize| {
        let text = |column| table.get(record, column).text;
        let (part, machine) = (columns.name.map_or("", text), text(machine));
        let sums_up = || (0..table.columns.len()).map(text).any(words::may_sum_up);
        let reason = match table.get(record, columns.times[0]).kind {
            _ if is_summary(machine) || machine.is_empty() && sums_up() => "a total",
            _ if is_summary(part) && words::any(part, Meaning::Total) => "a total",
            Kind::Empty if machine.is_empty() => "a note",
            _ => return true,
        };
        report.leave_out(table.record_name(record), reason);
        false
    };
    let mut kept: Vec<usize> = table.records.iter().copied().filter(is_operation).collect();
    // Figures such as `Takt` and `OEE` stand below the list.
    let is_figure = |record: &mut usize| {
        use Meaning::*;
        let label = Heading::new(table.get(*record, machine).text).name;
        options.machines.is_none() && words::only(&label, &[Time, Property, Quantity])
    };
    while let Some(record) = kept.pop_if(is_figure) {
        let name = table.record_name(record);
        report.warn(format!(
            "{name} has the name of something else, so it was left out; if it is a machine, name the machines with `machines`"
        ));
        report.leave_out(name, "unlike the machines");
    }
    kept
}

/// Whether a label is `Total`, `Grand total (s)`, `Average time` or the like.
fn is_summary(label: &str) -> bool {
    use Meaning::*;
    let label = label.split(['(', '[']).next().unwrap_or_default();
    // A formula's text, such as `=SUM(A1)`, is a name that happens to hold the word.
    !label.starts_with('=')
        && words::may_sum_up(label)
        && words::only(label, &[Total, Average, Extreme, Time, Machine, Part, Quantity])
}
