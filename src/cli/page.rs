//! Text for a terminal: lines, tables, bars and numbers.

use std::io::{self, IsTerminal};

use taktnet::Ratio;
use unicode_width::UnicodeWidthStr;

pub(super) const WIDTH: usize = 80;

/// Text being put together. Users' names pass through [`printable`] on their way in.
pub(super) struct Page {
    text: String,
    has_colour: bool,
}

impl Page {
    pub(super) fn new(is_for_stdout: bool) -> Self {
        let no_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        Self {
            text: String::new(),
            has_colour: is_for_stdout && io::stdout().is_terminal() && !no_colour,
        }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// The answer.
    pub(super) fn headline(&mut self, text: &str) {
        self.styled("1;32", text);
    }

    /// How the answer came about.
    pub(super) fn footnote(&mut self, text: &str) {
        self.styled("2", text);
    }

    /// A paragraph, broken between words.
    pub(super) fn line(&mut self, text: &str) {
        self.styled("", text);
    }

    /// Lines that are laid out already.
    pub(super) fn block(&mut self, text: &str) {
        text.lines().for_each(|line| self.push("", &printable(line)));
    }

    pub(super) fn gap(&mut self) {
        self.text.push('\n');
    }

    /// A table under the first row's headings. The first `left` columns keep left, the rest right.
    pub(super) fn table(&mut self, left: usize, rows: impl IntoIterator<Item = Vec<String>>) {
        let rows: Vec<Vec<String>> = rows
            .into_iter()
            .map(|row| row.iter().map(|cell| clipped(&printable(cell))).collect())
            .collect();
        let width = |column: usize| {
            rows.iter()
                .filter_map(|row| row.get(column))
                .map(|cell| cell.width())
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
        for (number, row) in rows.iter().enumerate() {
            let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
                let padding = " ".repeat(width - cell.width());
                if column < left { format!("{cell}{padding}") } else { format!("{padding}{cell}") }
            });
            self.push(
                if number == 0 { "1" } else { "" },
                cells.collect::<Vec<_>>().join("  ").trim_end(),
            );
        }
    }

    fn styled(&mut self, style: &str, text: &str) {
        let mut line = String::new();
        for word in printable(text).split(' ') {
            if !line.is_empty() && line.width() + word.width() > WIDTH {
                self.push(style, std::mem::take(&mut line).trim_end());
            }
            line.extend([word, " "]);
        }
        self.push(style, line.trim_end());
    }

    fn push(&mut self, style: &str, line: &str) {
        if self.has_colour && !style.is_empty() {
            self.text.extend(["\x1b[", style, "m", line, "\x1b[0m\n"]);
        } else {
            self.text.extend([line, "\n"]);
        }
    }
}

/// A row of a table, from anything that prints.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(super) use row;

/// The text with nothing in it that a terminal would act on.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

fn clipped(cell: &str) -> String {
    const LONGEST: usize = 60;
    cell.char_indices().nth(LONGEST).map_or(cell.into(), |(end, _)| format!("{}…", &cell[..end]))
}

/// As many items as fit in about `lines` lines, and how many more there are.
pub(super) fn some_of(
    items: impl ExactSizeIterator<Item = impl AsRef<str>>,
    separator: &str,
    lines: usize,
) -> (String, usize) {
    let mut left_out = items.len();
    let mut text = String::new();
    for item in items {
        if !text.is_empty() && text.width() + item.as_ref().width() + 20 > lines * WIDTH {
            return (format!("{text}{separator}… ({left_out} more)"), left_out);
        }
        text.extend([if text.is_empty() { "" } else { separator }, &clipped(item.as_ref())]);
        left_out -= 1;
    }
    (text, 0)
}

/// A measured number, to about four significant digits.
pub(super) fn rounded(value: f64) -> String {
    let places = if value == 0.0 { 0.0 } else { 3.0 - value.abs().log10().floor() };
    let text = format!("{value:.*}", places.clamp(0.0, 15.0) as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// An exact value: a decimal if that holds it, else the fraction with its size.
pub(super) fn exact(value: Ratio) -> String {
    value.to_time().map_or_else(
        || format!("{value} (about {})", rounded(value.to_f64())),
        |time| time.to_string(),
    )
}

pub(super) fn percent(share: f64) -> String {
    let places = if share != 0.0 && share.abs() < 0.01 { 2 } else { 1 };
    format!("{:.places$}%", 100.0 * share)
}

/// A count with its noun, such as `1 part` or `10,100 orders`.
pub(super) fn counted(count: impl ToString, noun: &str) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{} {noun}{}", groups.join(","), if digits == "1" { "" } else { "s" })
}

pub(super) fn bar(share: f64) -> String {
    const LENGTH: usize = 24;
    let full = ((share * LENGTH as f64).round() as usize).min(LENGTH);
    format!("{}{} {:>3.0}%", "█".repeat(full), "·".repeat(LENGTH - full), 100.0 * share)
}
