//! Text for a terminal: paragraphs, lists and tables.

use std::fmt;

use unicode_width::UnicodeWidthStr;

pub(super) const WIDTH: usize = 80;
/// Characters of a name, or of a cell of a table, before it is cut.
const LONGEST_CELL: usize = 60;
/// Rows of a long table before the rest are left to the JSON.
pub(super) const MOST_ROWS: usize = 20;

/// How a result's text is to look.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct TextStyle {
    has_colour: bool,
    spell: Option<fn(&str) -> String>,
}

impl TextStyle {
    /// Plain text, in which an option reads as `` `policy=best` ``.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether headings have a terminal's colours.
    pub fn colour(self, has_colour: bool) -> Self {
        Self { has_colour, ..self }
    }

    /// Passes each paragraph through `spell` before it is broken into lines, so that options can be
    /// written as the caller's users know them.
    pub fn spelling(self, spell: fn(&str) -> String) -> Self {
        Self { spell: Some(spell), ..self }
    }
}

/// Text being put together. Users' names pass through [`printable`] on their way in.
pub(super) struct Page {
    text: String,
    style: TextStyle,
}

impl Page {
    pub(super) fn new(style: TextStyle) -> Self {
        Self { text: String::new(), style }
    }

    pub(super) fn text(&self) -> &str {
        // A section with nothing to say may have left its gap at the end.
        self.text.strip_suffix('\n').filter(|text| text.ends_with('\n')).unwrap_or(&self.text)
    }

    /// The answer.
    pub(super) fn headline(&mut self, text: &str) {
        self.styled("1;32", text);
    }

    /// How the answer came about.
    pub(super) fn footnote(&mut self, text: &str) {
        self.styled("2", text);
    }

    pub(super) fn footnotes(&mut self, texts: impl IntoIterator<Item = String>) {
        texts.into_iter().for_each(|text| self.footnote(&text));
    }

    /// A paragraph, broken between words.
    pub(super) fn line(&mut self, text: &str) {
        self.styled("", text);
    }

    /// A paragraph that ends in a list, broken only between its items.
    pub(super) fn list(&mut self, lead: &str, list: &List) {
        let items = list.items.iter().map(|item| printable(item));
        self.wrapped("", lead.split(' ').map(printable).chain(items));
    }

    /// Lines that are laid out already.
    pub(super) fn block(&mut self, text: &str) {
        text.lines().for_each(|line| self.push("", &printable(line)));
    }

    /// An empty line, unless one has just come or nothing has.
    pub(super) fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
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

    /// The first rows of a table and a word on the rest, or nothing if it has no rows.
    pub(super) fn long_table(
        &mut self,
        left: usize,
        headings: Vec<String>,
        rows: impl ExactSizeIterator<Item = Vec<String>>,
    ) {
        let count = rows.len();
        if count > 0 {
            self.table(left, [headings].into_iter().chain(rows.take(MOST_ROWS)));
            self.rest_of(count);
        }
    }

    /// Says how many of `count` rows are past the [`MOST_ROWS`] that were shown, if any are.
    pub(super) fn rest_of(&mut self, count: usize) {
        if count > MOST_ROWS {
            self.footnote(&format!("… and {} more; `json` has all.", count - MOST_ROWS));
        }
    }

    fn styled(&mut self, style: &str, text: &str) {
        let text = self.style.spell.map_or_else(|| text.into(), |spell| spell(text));
        self.wrapped(style, text.split(' ').map(printable));
    }

    fn wrapped(&mut self, style: &str, words: impl Iterator<Item = String>) {
        let mut line = String::new();
        for word in words {
            if !line.is_empty() && line.width() + word.width() > WIDTH {
                self.push(style, std::mem::take(&mut line).trim_end());
            }
            line.extend([&word, " "]);
        }
        self.push(style, line.trim_end());
    }

    fn push(&mut self, style: &str, line: &str) {
        if self.style.has_colour && !style.is_empty() {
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
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

fn clipped(cell: &str) -> String {
    cell.char_indices()
        .nth(LONGEST_CELL)
        .map_or(cell.into(), |(end, _)| format!("{}…", &cell[..end]))
}

/// The start of a list that may be long.
pub(super) struct List {
    /// Each with its separator.
    items: Vec<String>,
    pub(super) is_whole: bool,
}

impl List {
    /// As many items as fit in about `lines` lines, then how many more there are.
    pub(super) fn of(
        all: impl ExactSizeIterator<Item = impl AsRef<str>>,
        separator: &str,
        lines: usize,
    ) -> Self {
        // What a list leaves free, for the words before and after it.
        const SPARE: usize = 30;
        let (count, mut items, mut width) = (all.len(), Vec::new(), 0);
        for item in all {
            let left = count - items.len();
            let item = clipped(item.as_ref()) + if left > 1 { separator } else { "" };
            width += item.width() + 1;
            if !items.is_empty() && left > 1 && width + SPARE > lines * WIDTH {
                items.push(format!("… ({left} more)"));
                return Self { items, is_whole: false };
            }
            items.push(item);
        }
        Self { items, is_whole: true }
    }
}

impl fmt::Display for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.items.join(" "))
    }
}
