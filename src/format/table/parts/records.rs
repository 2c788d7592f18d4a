//! Tells the records that are parts from totals, footnotes and section headings.

use std::cmp::Ordering;

use super::columns::Columns;
use super::evidence::{self, Axis, Line};
use super::heading::Heading;
use super::table::Table;
use super::values::size;
use crate::format::table::grid::Kind;
use crate::format::table::report::Report;
use crate::format::table::words::{self, Meaning};

/// The records that are meant as parts, sound or not.
pub(super) fn parts(
    table: &Table,
    columns: &Columns,
    blank_skips: bool,
    report: &mut Report,
) -> Vec<usize> {
    let mut sieve = Sieve::new(table, columns, blank_skips);
    let mut kept = Vec::with_capacity(table.records.len());
    for (at, &record) in table.records.iter().enumerate() {
        match sieve.reason_to_drop(at, &kept, report) {
            Some(reason) => report.leave_out(table.record_name(record), reason),
            None => kept.push(record),
        }
    }
    if columns.name.is_some() {
        sieve.weigh(&mut kept, report);
    }
    kept
}

/// The records of the long form that are meant as operations, sound or not.
pub(super) fn operations(
    table: &Table,
    columns: &Columns,
    machine: usize,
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
    table.records.iter().copied().filter(is_operation).collect()
}

struct Sieve<'a> {
    table: &'a Table<'a>,
    columns: &'a Columns,
    blank_skips: bool,
    /// The position of the last record that has most of its times.
    last_full: usize,
    /// The most words in the name of such a record, once a record without times has asked.
    longest_name: Option<usize>,
    has_sections: bool,
    has_warned: bool,
    /// Whether an empty row has come since the last such record.
    is_past_gap: bool,
    /// For each machine, the sums of the first `summed` parts: all, and those since the last total.
    sums: Vec<[f64; 2]>,
    summed: usize,
}

impl<'a> Sieve<'a> {
    fn new(table: &'a Table<'a>, columns: &'a Columns, blank_skips: bool) -> Self {
        let sums = vec![[0.0; 2]; columns.times.len()];
        let mut sieve = Self {
            table,
            columns,
            blank_skips,
            last_full: 0,
            longest_name: None,
            has_sections: false,
            has_warned: false,
            is_past_gap: false,
            sums,
            summed: 0,
        };
        let is_part = |&record: &usize| sieve.is_full(record) && !is_summary(sieve.label(record));
        sieve.last_full = table.records.iter().rposition(is_part).unwrap_or(usize::MAX);
        sieve
    }

    fn times(&self, record: usize) -> usize {
        self.columns.times.iter().filter(|&&c| self.table.get(record, c).kind.is_number()).count()
    }

    fn is_full(&self, record: usize) -> bool {
        let (times, all) = (self.times(record), &self.columns.times);
        let skips =
            || all.iter().filter(|&&c| words::is_skip(self.table.get(record, c).text)).count();
        2 * times > all.len()
            || times > 0 && (self.blank_skips || 2 * (times + skips()) > all.len())
    }

    fn name(&self, record: usize) -> &'a str {
        self.columns.name.map_or("", |column| self.table.get(record, column).text)
    }

    /// The record's name, or else its first text.
    fn label(&self, record: usize) -> &'a str {
        let mut cells = (0..self.table.columns.len()).map(|column| self.table.get(record, column));
        match self.name(record) {
            "" => cells.find(|cell| cell.kind == Kind::Text).map_or("", |cell| cell.text),
            name => name,
        }
    }

    fn reason_to_drop(
        &mut self,
        at: usize,
        kept: &[usize],
        report: &mut Report,
    ) -> Option<&'static str> {
        let record = self.table.records[at];
        let (times, label) = (self.times(record), self.label(record));
        let follows_gap = !self.table.is_turned && self.table.grid.follows_gap(record);
        self.is_past_gap |= follows_gap && at > self.last_full;
        let has_word = words::may_sum_up(label);
        let is_total = has_word && is_summary(label) && !words::only(label, &[Meaning::Extreme])
            || (has_word
                && words::any(label, Meaning::Total)
                && (kept.len() > 1 || label.contains(' '))
                || label.is_empty() && self.columns.name.is_some())
                && self.is_sum(record, kept);
        if is_total {
            self.add_up(kept);
            self.sums.iter_mut().for_each(|sums| sums[1] = 0.0);
            return Some("a total");
        }
        if self.is_full(record) {
            return None;
        }

        let is_blank = |&column: &usize| self.table.get(record, column).kind == Kind::Empty;
        let has_no_times = self.columns.times.iter().all(is_blank);
        let has_quantity =
            self.columns.quantity.is_some_and(|c| self.table.get(record, c).kind.is_number());
        let has_stand_in = self
            .columns
            .times
            .iter()
            .any(|&c| words::is_placeholder(self.table.get(record, c).text));
        let is_unnamed = self.name(record).is_empty();
        let is_sentence = self.is_sentence(label);
        if has_no_times && is_unnamed && (self.columns.name.is_some() || !has_quantity)
            || times == 0 && !has_quantity && !has_stand_in && (is_sentence || is_unnamed)
        {
            return Some(if label.is_empty() { "no times" } else { "a note" });
        }
        let is_cut_short = !self.table.is_turned
            && self.table.grid.length(record) < self.table.grid.length(self.table.records[0]);
        let is_wordy = has_no_times && !has_quantity && self.spare_words(label) > 0;
        // Such as `travel, 2`, where that cannot be most of a part.
        let is_setting = self.is_past_gap
            && self.table.grid.numbers(record) <= 1
            && 2 * times < self.columns.times.len();
        let is_below =
            at > self.last_full && (is_setting || is_wordy || is_sentence && is_cut_short);
        let is_bare = has_no_times && !has_quantity && self.columns.times.len() > 1;
        let is_section =
            is_bare && (at == 0 || follows_gap || self.has_sections && at < self.last_full);
        if !(is_below && !has_stand_in || is_section) {
            return None;
        }
        self.has_sections |= is_section;
        if !is_sentence && !std::mem::replace(&mut self.has_warned, true) {
            report.warn(format!(
                "{} lacks times, and was not read as a part",
                self.table.record_name(record)
            ));
        }
        Some(if is_below { "below the table" } else { "a heading" })
    }

    /// How many more words `text` has than any part's name.
    fn spare_words(&mut self, text: &str) -> usize {
        let count = |text: &str| text.split_whitespace().count();
        if self.longest_name.is_none() {
            let parts = self.table.records.iter().filter(|&&record| self.is_full(record));
            self.longest_name = parts.map(|&record| count(self.name(record))).chain([1]).max();
        }
        count(text).saturating_sub(self.longest_name.unwrap_or(1))
    }

    /// Whether text reads as a note rather than as one of this table's names.
    fn is_sentence(&mut self, text: &str) -> bool {
        let first_word = words::split(text).into_iter().next().unwrap_or_default();
        text.starts_with(['*', '†', '(', '[', '¹', '²', '©', '※'])
            || text.ends_with(['.', ':', '!'])
            || text.contains(": ")
            || words::meaning(&first_word) == Some(Meaning::Note)
            || self.spare_words(text) > 1
    }

    /// Drops those of the `kept` records that the evidence is against, and tells of each doubt.
    fn weigh(&mut self, kept: &mut Vec<usize>, report: &mut Report) {
        // What is no part stands at an end of the table.
        const ENDS: usize = 20;
        let ends: Vec<usize> =
            (0..kept.len()).filter(|&at| at < ENDS || at + ENDS >= kept.len()).collect();
        let lines: Vec<Line> = ends.iter().map(|&at| self.line(kept, at)).collect();
        let advice = match self.columns.quantity {
            Some(_) => "give it a quantity",
            None => "give the parts a column of quantities",
        };
        let mut odd = Vec::new();
        for (&at, doubt) in ends.iter().zip(evidence::weigh(&lines, Axis::Parts)) {
            let Some(evidence::Doubt { reasons, is_odd }) = doubt else { continue };
            let name = self.table.record_name(kept[at]);
            if is_odd {
                report.warn(format!(
                    "{name} {reasons}, so it was left out; if it is a part, {advice}"
                ));
                report.leave_out(name, "unlike the parts");
                odd.push(kept[at]);
            } else {
                report.warn(format!(
                    "{name} {reasons}, but was read as a part; if it is none, remove it"
                ));
            }
        }
        kept.retain(|record| !odd.contains(record));
    }

    /// The evidence about the record `kept[at]`.
    fn line(&mut self, kept: &[usize], at: usize) -> Line {
        let (table, record, above) = (self.table, kept[at], &kept[..at]);
        let cells = self.columns.times.iter().map(|&column| table.get(record, column));
        let mut label = Heading::new(self.name(record));
        // `Shaft (S)` and `Bolt 8 m` have sizes.
        let has_unit =
            label.text.split(['(', '[']).skip(1).any(|rest| rest.starts_with(char::is_lowercase));
        label.unit.take_if(|unit| !has_unit && !unit.is_rate());
        let has_quantity = self.columns.quantity.map(|c| table.get(record, c).kind != Kind::Empty);
        let is_extreme = |beyond: Ordering| {
            self.columns.times.iter().all(|&column| {
                let time = |&record: &usize| size(table.get(record, column));
                let mut orders =
                    above.iter().filter_map(|part| time(part)?.partial_cmp(&time(&record)?));
                orders.clone().any(Ordering::is_eq) && orders.all(|order| order != beyond)
            })
        };
        let is_last = at + 1 == kept.len() && at > 1 && self.columns.times.len() > 1;
        let signs = [
            (has_quantity == Some(false), (1, "")),
            (cells.clone().all(|cell| cell.text.ends_with('%')), (2, "holds percentages")),
            (is_last && self.is_sum(record, above), (1, "is the sum of the parts above")),
            (
                label.meaning == Meaning::Total
                    && at > 1
                    && (is_extreme(Ordering::Greater) || is_extreme(Ordering::Less)),
                (3, "sums up the parts above"),
            ),
        ];
        Line {
            // A total may have a quantity too.
            is_known: has_quantity == Some(true) && !signs[2].0 && !signs[3].0
                || words::names_part(&label.name),
            signs: signs.into_iter().filter_map(|(holds, sign)| holds.then_some(sign)).collect(),
            numbers: cells.filter_map(size).collect(),
            label,
        }
    }

    fn add_up(&mut self, kept: &[usize]) {
        for &record in kept.iter().skip(self.summed) {
            for (sums, &column) in self.sums.iter_mut().zip(&self.columns.times) {
                let time = size(self.table.get(record, column)).unwrap_or(0.0);
                *sums = sums.map(|sum| sum + time);
            }
        }
        self.summed = self.summed.max(kept.len());
    }

    /// Whether a record is the sum of all that are `kept`, or of those since the last total.
    fn is_sum(&mut self, record: usize, kept: &[usize]) -> bool {
        let times = self.columns.times.iter().map(|&c| size(self.table.get(record, c)));
        // Adding up is worth it only if the times are as large as a sum would be.
        let is_below = |&part: &usize| {
            self.columns
                .times
                .iter()
                .zip(times.clone())
                .all(|(&c, time)| size(self.table.get(part, c)) <= time)
        };
        if !kept.last().is_some_and(is_below) {
            return false;
        }
        let times: Vec<_> = times.collect();
        self.add_up(kept);
        let is_near =
            |time: Option<f64>, sum: f64| time.is_some_and(|time| (time - sum).abs() < 0.001);
        (0..2).any(|which| {
            times.iter().zip(&self.sums).all(|(&time, sums)| is_near(time, sums[which]))
        })
    }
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
