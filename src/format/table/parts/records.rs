//! Tells the records that are parts from totals, footnotes and section headings.

use super::columns::Columns;
use super::table::Table;
use super::values::amount;
use crate::format::table::grid::Kind;
use crate::format::table::number::ONE;
use crate::format::table::report::Report;
use crate::format::table::words::{self, Meaning};

/// The records that are meant as parts, sound or not.
pub(super) fn parts(table: &Table, columns: &Columns, report: &mut Report) -> Vec<usize> {
    let mut sieve = Sieve::new(table, columns);
    let mut kept = Vec::with_capacity(table.records.len());
    for (at, &record) in table.records.iter().enumerate() {
        match sieve.reason_to_drop(at, &kept, report) {
            Some(reason) => report.leave_out(table.record_name(record), reason),
            None => kept.push(record),
        }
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
        let reason = match table.get(record, columns.times[0]).kind {
            _ if is_summary(machine) || machine.is_empty() && words::may_sum_up(part) => "a total",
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
    /// The position of the last record that has most of its times.
    last_full: usize,
    /// The most words in the name of such a record, once a record without times has asked.
    longest_name: Option<usize>,
    has_sections: bool,
    has_warned: bool,
    /// Whether an empty row has come since the last such record.
    is_past_gap: bool,
    /// For each machine, the sums of the first `summed` parts: all, and those since the last total.
    sums: Vec<(i128, i128)>,
    summed: usize,
}

impl<'a> Sieve<'a> {
    fn new(table: &'a Table<'a>, columns: &'a Columns) -> Self {
        let sums = vec![(0, 0); columns.times.len()];
        let mut sieve = Self {
            table,
            columns,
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
        2 * self.times(record) > self.columns.times.len()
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
        if self.is_total(at, kept, report) {
            self.add_up(kept);
            self.sums.iter_mut().for_each(|sums| sums.1 = 0);
            return Some("a total");
        }
        if 2 * times > self.columns.times.len() {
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

    fn is_total(&mut self, at: usize, kept: &[usize], report: &mut Report) -> bool {
        use Meaning::*;
        let record = self.table.records[at];
        let label = self.label(record);
        let is_last = at >= self.last_full;
        if !is_last && !label.is_empty() && !words::may_sum_up(label) {
            return false;
        }
        let is_unlabelled = label.is_empty() && self.columns.name.is_some();
        if is_summary(label) {
            // `Max` may be a part, and is one unless it has the greatest times.
            return !words::only(label, &[Extreme])
                || kept.len() > 1 && self.is_extreme(record, kept);
        }
        let has_word = words::any(label, Total);
        if !(is_last || has_word || is_unlabelled) || kept.is_empty() {
            return false;
        }
        let starts_with_word =
            label.split_once(' ').is_some_and(|(word, _)| words::only(word, &[Total]));
        let is_sum =
            self.is_sum(record, kept) && (kept.len() > 1 || starts_with_word || is_unlabelled);
        if is_sum && (has_word || is_unlabelled) {
            return true;
        }
        if is_sum && self.columns.times.len() > 1 || starts_with_word {
            let name = self.table.record_name(record);
            report.warn(format!(
                "{name} looks like a total, but was read as a part; if it is none, name it Total"
            ));
        }
        false
    }

    fn add_up(&mut self, kept: &[usize]) {
        for &record in &kept[self.summed..] {
            for (sums, &column) in self.sums.iter_mut().zip(&self.columns.times) {
                let time = amount(self.table.get(record, column)).unwrap_or(0);
                *sums = (sums.0.saturating_add(time), sums.1.saturating_add(time));
            }
        }
        self.summed = kept.len();
    }

    fn is_sum(&mut self, record: usize, kept: &[usize]) -> bool {
        let times: Vec<_> =
            self.columns.times.iter().map(|&c| amount(self.table.get(record, c))).collect();
        // Adding up is worth it only if the times are as large as a sum would be.
        let below = |part: &usize| {
            self.columns
                .times
                .iter()
                .zip(&times)
                .all(|(&c, time)| amount(self.table.get(*part, c)) <= *time)
        };
        if !kept.iter().rev().take(1).all(below) {
            return false;
        }
        self.add_up(kept);
        let is_near = |time: &Option<i128>, sum: i128| {
            time.is_some_and(|time| time.abs_diff(sum) < ONE as u128 / 1000)
        };
        let pairs = times.iter().zip(&self.sums);
        pairs.clone().all(|(time, sums)| is_near(time, sums.0))
            || pairs.clone().all(|(time, sums)| is_near(time, sums.1))
    }

    fn is_extreme(&mut self, record: usize, kept: &[usize]) -> bool {
        // Only the few rows that end a table are worth a pass over all of it.
        const LAST_ROWS: usize = 10;
        let is_near_end =
            self.table.records.iter().rev().take(LAST_ROWS).any(|&last| last == record);
        is_near_end
            && self.columns.times.iter().all(|&column| {
                let times = kept.iter().map(|&part| amount(self.table.get(part, column)));
                [times.clone().max(), times.min()]
                    .contains(&Some(amount(self.table.get(record, column))))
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
