//! Finds the columns of names, quantities, units and times, by their headings and their cells.

use super::survey::Survey;
use super::values;
use crate::format::table::grid::{Field, Kind};
use crate::format::table::report::Report;
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result};

impl Survey<'_> {
    /// The column of the parts' names, among those that are `free`.
    pub(super) fn name(&self, free: impl Fn(usize) -> bool) -> Option<usize> {
        let first = self.all().find(|&column| self.filled(column) > 0);
        let rank = |column: usize| {
            let (is_text, is_first) = (self.is_text(column), Some(column) == first);
            let follows_index =
                first.is_some_and(|first| column == first + 1 && self.table.is_counter(first));
            let name = &self.table.heading(column).name;
            Some(match self.meaning(column) {
                Meaning::Part if self.filled(column) > 0 => 5 + u8::from(is_text),
                _ if 2 * self.filled(column) <= self.records => return None,
                Meaning::Quantity | Meaning::Route | Meaning::Property => return None,
                Meaning::Count
                    if !is_first || self.table.cells(column).any(values::is_quantity) =>
                {
                    return None;
                }
                Meaning::Note if is_text && !is_first && !self.describes(column) => return None,
                Meaning::Unknown if is_text && !is_first && words::names_machine(name) => {
                    return None;
                }
                _ if is_text && is_first => 4,
                _ if is_text && self.is_distinct(column) => 3,
                Meaning::Unknown if is_text && follows_index => 3,
                Meaning::Index if name != "index" && !is_text => 2,
                _ if is_first && self.is_code(column) => 1,
                _ => return None,
            })
        };
        let ranked: Vec<(u8, usize)> =
            self.all().filter(|&c| free(c)).filter_map(|c| Some((rank(c)?, c))).collect();
        let is_sound = |column| ranked.len() == 1 || self.is_distinct(column);
        let best =
            ranked.iter().rev().max_by_key(|&&(rank, c)| (rank >= 5, rank >= 3, is_sound(c), rank));
        best.map(|&(_, column)| column)
    }

    /// Whether a column of notes is one that may name the parts.
    fn describes(&self, column: usize) -> bool {
        let name = self.table.heading(column).name.to_lowercase();
        ["desc", "désign", "design", "bezeich", "benenn"].iter().any(|start| name.contains(start))
    }

    /// Whether a first column of numbers names the parts, going by the headings beside it.
    fn is_code(&self, column: usize) -> bool {
        let heading = self.table.heading(column);
        let rest = self.all().skip(column + 1).filter(|&c| self.tallies[c].numbers > 0);
        let rest: Vec<_> = rest.map(|c| self.table.heading(c)).collect();
        let machines = rest.iter().filter(|heading| heading.meaning == Meaning::Unknown);
        match heading.meaning {
            Meaning::Blank => {
                !self.table.is_counter(column) && rest.iter().any(|h| h.meaning != Meaning::Blank)
            }
            Meaning::Step | Meaning::Note => true,
            Meaning::Unknown => {
                let starts_at_one = machines.clone().next().is_some_and(|h| h.name.ends_with('1'));
                let are_numbered = machines.clone().all(|h| words::numbers_machine(&h.name));
                let is_plain = heading.unit.is_none() && !words::names_machine(&heading.name);
                let are_whole =
                    self.table.cells(column).all(|cell| cell.text.parse::<u64>().is_ok());
                starts_at_one && are_numbered && is_plain && are_whole && self.is_distinct(column)
                    || self.looks_like_codes(column)
            }
            _ => false,
        }
    }

    /// Whether a headed column has long, different whole numbers of one length, unlike the next.
    pub(super) fn looks_like_codes(&self, column: usize) -> bool {
        let heading = self.table.heading(column);
        let numbers = |column| self.table.cells(column).filter(|cell| cell.kind.is_number());
        let length = numbers(column).next().map_or(0, |cell| cell.text.len());
        let is_code = |text: &str| text.len() == length && text.bytes().all(|b| b.is_ascii_digit());
        let is_short = |next: usize| {
            numbers(next).all(|cell| {
                cell.text.split(['.', ',']).next().is_some_and(|whole| whole.len() + 2 <= length)
            })
        };
        let is_plain = heading.meaning == Meaning::Unknown
            && heading.unit.is_none()
            && !words::names_machine(&heading.name);
        length >= 4
            && is_plain
            && self.records > 1
            && numbers(column).all(|cell| is_code(cell.text) && !cell.text.ends_with("00"))
            && self.is_distinct(column)
            && self
                .all()
                .rfind(|&c| c != column && self.tallies[c].numbers > 0)
                .is_some_and(is_short)
    }

    /// The column of quantities, among those that are `free`.
    pub(super) fn quantity(
        &self,
        free: impl Fn(usize) -> bool,
        report: &mut Report,
    ) -> Result<Option<usize>> {
        let letters = self.all().filter(|&c| self.table.heading(c).name.len() == 1).count();
        let is_quantity = |&column: &usize| match self.meaning(column) {
            Meaning::Quantity => self.filled(column) > 0,
            Meaning::LooseCount if letters > 1 && self.table.heading(column).name.len() == 1 => {
                false
            }
            Meaning::Count | Meaning::LooseCount => {
                self.table.cells(column).any(values::is_quantity)
            }
            // Beside the names, `Number` is a quantity if it is small and does not count up.
            Meaning::Index | Meaning::Part => {
                let name = self.table.heading(column).name.to_lowercase();
                let is_small = |cell: Field| cell.kind.is_number() && cell.text.len() <= 2;
                matches!(name.as_str(), "number" | "num" | "nombre" | "parts")
                    && self.all().take(column).any(|before| self.is_text(before))
                    && self.table.cells(column).all(is_small)
                    && self.filled(column) > 0
                    && !self.table.is_counter(column)
            }
            _ => false,
        };
        let found: Vec<usize> = self.all().filter(|&c| free(c)).filter(is_quantity).collect();
        let Some(&best) = found.iter().min_by_key(|&&column| {
            (self.meaning(column) < Meaning::Quantity, self.meaning(column))
        }) else {
            return Ok(None);
        };
        let name = |column| self.table.column_name(column);
        let texts = |column| self.table.cells(column).map(|cell| cell.text);
        let is_rival =
            |&&c: &&usize| self.meaning(c) == self.meaning(best) && !texts(c).eq(texts(best));
        if let Some(&rival) = found.iter().find(is_rival) {
            let cause =
                format!("both {:?} and {:?} could be the quantity", name(best), name(rival));
            let error = Error::new(cause).with_help("remove one, or head it `note`");
            return Err(self.table.point_at_heading(error, rival));
        }
        if found.len() > 1 || !matches!(self.meaning(best), Meaning::Quantity | Meaning::Count) {
            report.warn(format!("{:?} was read as the quantity", name(best)));
        }
        Ok(Some(best))
    }

    /// The column that has a unit of time in each record.
    pub(super) fn unit(&self, free: impl Fn(usize) -> bool) -> Option<usize> {
        self.all().filter(|&c| free(c) && self.is_text(c)).find(|&column| {
            let heading = self.table.heading(column).name.to_lowercase();
            let is_headed = ["unit", "einheit", "uom", "unid"].iter().any(|w| heading.contains(w));
            // S and M are also sizes.
            let is_unit = |text: &str| {
                Unit::stated(text).is_some() && (is_headed || text.len() > 1 || text == "s")
            };
            self.table.cells(column).all(|cell| is_unit(cell.text))
        })
    }

    /// The columns of times, among those that are `free`.
    pub(super) fn times(&self, free: impl Fn(usize) -> bool) -> Vec<usize> {
        let is_numeric = |c: usize| {
            let numbers = self.tallies[c].numbers;
            numbers > 0 && 4 * numbers >= self.filled(c) || self.is_pending(c)
        };
        let with_meaning = |meanings: &[Meaning]| -> Vec<usize> {
            let is_letter = |c: usize| {
                self.meaning(c) == Meaning::LooseCount && self.table.heading(c).name.len() == 1
            };
            let has_meaning = |c: usize| meanings.contains(&self.meaning(c)) || is_letter(c);
            self.all().filter(|&c| free(c) && has_meaning(c) && is_numeric(c)).collect()
        };
        let named = with_meaning(&[Meaning::Unknown, Meaning::Machine]);
        let (Some(&first), Some(&last)) = (named.first(), named.last()) else {
            let mut unnamed = with_meaning(&[Meaning::Time, Meaning::Blank]);
            let is_index = |c| self.meaning(c) == Meaning::Blank && self.table.is_counter(c);
            // pandas leaves the corner over its index empty.
            let has_empty_corner = self.table.header.is_some_and(|row| {
                self.table.header_shift > 0 || self.table.grid.get(row, 0).kind == Kind::Empty
            });
            if has_empty_corner
                && !self.table.is_turned
                && unnamed.len() > 1
                && unnamed[0] == 0
                && is_index(0)
            {
                unnamed.remove(0);
            }
            return if unnamed.is_empty() { with_meaning(&[Meaning::Total]) } else { unnamed };
        };
        // A machine whose times are all missing or wrong is still a machine.
        let is_machine = |c: usize| match self.meaning(c) {
            Meaning::Unknown if words::numbers_machine(&self.table.heading(c).name) => true,
            Meaning::Time => (first..last).contains(&c) && is_numeric(c),
            Meaning::Unknown
                if self.table.heading(c).unit.is_some()
                    && (self.filled(c) == 0 || !self.is_text(c) || c > first) =>
            {
                true
            }
            Meaning::Unknown if self.filled(c) == 0 || self.tallies[c].numbers > 0 => {
                (first..last).contains(&c) || words::names_machine(&self.table.heading(c).name)
            }
            Meaning::Unknown => {
                let words = words::split(&self.table.heading(c).name);
                words.len() == 1 && words::names_machine(&words[0])
            }
            _ => false,
        };
        self.all()
            .filter(|&c| free(c) && (named.binary_search(&c).is_ok() || is_machine(c)))
            .collect()
    }
}
