//! Finds the columns of names, quantities, units and times, by their headings and their cells.

use super::heading::Heading;
use super::survey::Survey;
use super::values;
use crate::format::table::grid::{Field, Kind};
use crate::format::table::report::{Report, position_of, unknown};
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Error, Result, limits};

impl Survey<'_> {
    /// The column of the parts' names, among those that are `free`.
    pub(super) fn name(&self, free: impl Fn(usize) -> bool) -> Option<usize> {
        let first = self.all().find(|&column| self.filled(column) > 0);
        let is_headed = self.all().any(|c| self.is_numeric(c) && self.meaning(c) != Meaning::Blank);
        let rank = |column: usize| {
            let (is_text, is_first) = (self.is_text(column), Some(column) == first);
            let follows_index =
                first.is_some_and(|first| column == first + 1 && self.table.is_counter(first));
            let name = &self.table.heading(column).name;
            Some(match self.meaning(column) {
                Meaning::Part if self.filled(column) > 0 => 5 + u8::from(is_text),
                _ if 2 * self.filled(column) <= self.records => return None,
                Meaning::Quantity | Meaning::Route | Meaning::Setup => return None,
                Meaning::Property if is_text && is_first && self.is_distinct(column) => 1,
                Meaning::Property => return None,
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
                Meaning::Step | Meaning::Note if is_first => 1,
                Meaning::Blank if is_first && is_headed && !self.table.is_counter(column) => 1,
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

    /// The column of quantities, among those that are `free`, or the one that the user has `picked`.
    pub(super) fn quantity(
        &self,
        picked: Option<&str>,
        free: impl Fn(usize) -> bool,
        report: &mut Report,
    ) -> Result<Option<usize>> {
        if let Some(name) = picked {
            return self.pick("quantity", name, &self.headings()).map(Some);
        }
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
            let error = Error::new(cause).with_help("say which with `quantity=COLUMN`");
            return Err(self.table.point_at_heading(error, rival));
        }
        if found.len() > 1 || !matches!(self.meaning(best), Meaning::Quantity | Meaning::Count) {
            report.warn(format!(
                "{:?} was read as the quantity; `quantity` picks another column",
                name(best)
            ));
        }
        Ok(Some(best))
    }

    /// The columns that give each record's unit of time.
    pub(super) fn units(&self, free: impl Fn(usize) -> bool) -> Vec<usize> {
        let gives_units = |&column: &usize| {
            let heading = self.table.heading(column).name.to_lowercase();
            let mut texts = self.table.cells(column).map(|cell| cell.text);
            if ["unit", "einheit", "uom", "unid"].iter().any(|word| heading.contains(word)) {
                // `M` may be the metres that a part is sold by.
                let is_unit =
                    |text: &str| Unit::stated(text).is_some() && !text.eq_ignore_ascii_case("m");
                return words::any(&heading, Meaning::Time)
                    || texts.clone().any(is_unit)
                    || texts.all(|text| Unit::stated(text).is_some());
            }
            // S and M are also sizes.
            texts.all(|text| Unit::stated(text).is_some() && (text.len() > 1 || text == "s"))
        };
        let texts = self.all().filter(|&c| free(c) && self.is_text(c));
        texts.filter(gives_units).take(3 * limits::MACHINES as usize).collect()
    }

    /// The columns that may be machines, among those that are `free`.
    pub(super) fn candidates(&self, free: impl Fn(usize) -> bool) -> Vec<usize> {
        let numeric = |test: &dyn Fn(&Heading) -> bool| -> Vec<usize> {
            self.all()
                .filter(|&c| free(c) && self.is_numeric(c) && test(self.table.heading(c)))
                .collect()
        };
        let named = numeric(&|heading| match heading.meaning {
            Meaning::LooseCount => heading.name.len() == 1,
            Meaning::Machine => !words::any(&heading.name, Meaning::Index),
            meaning => meaning == Meaning::Unknown,
        });
        let (Some(&first), Some(&last)) = (named.first(), named.last()) else {
            let mut unnamed =
                numeric(&|heading| matches!(heading.meaning, Meaning::Time | Meaning::Blank));
            // pandas leaves the corner over its index empty.
            let has_empty_corner = self.table.header.is_some_and(|row| {
                self.table.header_shift > 0 || self.table.grid.get(row, 0).kind == Kind::Empty
            });
            if has_empty_corner
                && !self.table.is_turned
                && unnamed.len() > 1
                && self.table.is_counter(0)
            {
                unnamed.retain(|&column| column > 0);
            }
            return if unnamed.is_empty() {
                numeric(&|h| h.meaning == Meaning::Total)
            } else {
                unnamed
            };
        };
        // A machine whose times are all missing or wrong is still a machine.
        let is_machine = |c: usize| {
            let (heading, is_between) = (self.table.heading(c), (first..last).contains(&c));
            let is_wordy = self.tallies[c].numbers == 0 && self.filled(c) > 0;
            let is_named = words::names_machine(&heading.name)
                && (!is_wordy
                    || words::numbers_machine(&heading.name)
                    || words::split(&heading.name).len() == 1);
            match heading.meaning {
                Meaning::Time => is_between && self.is_numeric(c),
                Meaning::Unknown => {
                    is_named
                        || is_between && !is_wordy
                        || heading.unit.is_some() && (!is_wordy || c > first)
                }
                _ => false,
            }
        };
        self.all()
            .filter(|&c| free(c) && (named.binary_search(&c).is_ok() || is_machine(c)))
            .collect()
    }

    pub(super) fn headings(&self) -> Vec<String> {
        self.all().map(|column| self.table.heading(column).name.clone()).collect()
    }

    /// The column that an `option` calls `name`. The columns are known by their `names`, and by
    /// their headings in full.
    pub(super) fn pick(&self, option: &str, name: &str, names: &[String]) -> Result<usize> {
        let texts = self.table.columns.iter().map(|column| column.heading.text.as_str());
        let names = names.iter().map(String::as_str);
        let column = position_of(name, names.clone()).or_else(|| position_of(name, texts));
        let known = names.filter(|name| !name.is_empty());
        column.filter(|_| !name.trim().is_empty()).ok_or_else(|| unknown(option, name, known))
    }
}
