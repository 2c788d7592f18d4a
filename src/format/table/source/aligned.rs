//! Text in columns, where spaces stand between the cells and also inside them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::is_rule;
use crate::format::table::grid::{Grid, Origin};
use crate::format::table::number;
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Result, limits};

/// Lines from the start of a file that are enough to tell its style by.
const SAMPLE: usize = 2000;

/// A run of a line that is surely within one cell.
#[derive(Clone, Debug)]
struct Token {
    bytes: Range<usize>,
    /// Where it stands, in characters.
    span: Range<usize>,
    /// Whether a tab or several spaces come before it.
    is_apart: bool,
    is_number: bool,
}

/// Where a line's cells end.
enum Style {
    /// At a tab or several spaces.
    Gaps,
    /// At every space.
    Spaces,
    /// Where every line has a space. Each cell starts at one of these characters or later.
    Gutters(Vec<usize>),
    /// At every space, but for one between two words in a line of numbers.
    Loose,
}

/// Splits `text`, but for its first `skipped_lines`.
pub(super) fn split(text: &str, skipped_lines: usize) -> Result<Grid> {
    let lines = text.lines().zip(1..).skip(skipped_lines).filter(|(line, _)| !is_rule(line));
    let sample = lines.clone().map(|(line, _)| line).filter(|line| !line.trim().is_empty());
    let layout = Layout::of(&sample.take(SAMPLE).collect::<Vec<_>>())?;
    let mut grid = Grid::new(Origin::Text(' '));
    for (line, number) in lines {
        for cell in layout.cells(line)? {
            let unquoted = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            grid.push_text(unquoted.unwrap_or(cell))?;
        }
        grid.end_row(number)?;
    }
    Ok(grid)
}

struct Layout<'a> {
    /// The word before the number of every row's name, as in `Job 1`.
    prefix: Option<&'a str>,
    /// How many numbers a row of times usually has.
    numbers: usize,
    /// How many cells it has.
    width: usize,
    header: Option<&'a str>,
    style: Style,
}

impl<'a> Layout<'a> {
    fn of(lines: &[&'a str]) -> Result<Self> {
        let prefix = shared_prefix(lines);
        let all = lines.iter().map(|line| tokens(line, prefix)).collect::<Result<Vec<_>>>()?;
        let numbers = commonest(all.iter().map(|line| count_numbers(line)).filter(|&n| n > 0));
        let numbers = numbers.map_or(0, |(numbers, _)| numbers);
        let is_data = |line: &[Token]| 2 * count_numbers(line) > numbers;
        let first = all.iter().position(|line| count_numbers(line) >= numbers).unwrap_or(0);
        let above = (0..first).rfind(|&at| !is_data(&all[at]) && !is_units(lines[at]));
        let header = above.map(|at| &all[at][..]);
        let body: Vec<&[Token]> =
            all[first..].iter().map(Vec::as_slice).filter(|line| is_data(line)).collect();

        // A header may leave out the corner above the names.
        let fits = |count: fn(&[Token]) -> usize| {
            let width = count(body.first()?);
            let corner =
                |line: &[Token]| usize::from(line.first().is_some_and(|t| t.span.start > 0));
            let is_headed =
                header.is_none_or(|h| (count(h)..=count(h) + corner(h)).contains(&width));
            (is_headed && body.iter().all(|line| count(line) == width)).then_some(width)
        };
        let are_apart = |line: &&[Token]| {
            line.windows(2)
                .all(|pair| pair[1].is_apart || !(pair[0].is_number && pair[1].is_number))
        };
        let by_gaps = fits(count_gaps).filter(|&width| width > 1 && header.is_some());
        let (style, width) = if let Some(width) = by_gaps.filter(|_| body.iter().all(are_apart)) {
            (Style::Gaps, width)
        } else if let Some(width) = fits(<[Token]>::len).filter(|_| !has_phrases(&body, header)) {
            (Style::Spaces, width)
        } else if let Some(starts) = header.and_then(|header| gutters(header, &body)) {
            let width = starts.len();
            (Style::Gutters(starts), width)
        } else {
            let widths = body.iter().map(|line| join(line, is_loose_start).len());
            (Style::Loose, commonest(widths).map_or(0, |(width, _)| width))
        };
        Ok(Self { prefix, numbers, width, header: above.map(|at| lines[at]), style })
    }

    fn cells<'l>(&self, line: &'l str) -> Result<Vec<&'l str>> {
        let tokens = tokens(line, self.prefix)?;
        let numbers = count_numbers(&tokens);
        let is_header = self.header == Some(line) || is_units(line);
        let at_gaps = |_: &Token, next: &Token| next.is_apart;
        let cells = match &self.style {
            Style::Gaps => join(&tokens, at_gaps),
            Style::Gutters(starts) => by_gutters(&tokens, starts),
            Style::Loose if numbers > 0 && !is_header => join(&tokens, is_loose_start),
            Style::Loose if count_gaps(&tokens) == self.width => join(&tokens, at_gaps),
            Style::Spaces | Style::Loose => join(&tokens, |_, _| true),
        };
        let ends_in_numbers = tokens.iter().skip(1).all(|token| token.is_number);
        let is_data = 2 * numbers > self.numbers || ends_in_numbers;
        let is_prose = count_gaps(&tokens) == 1 && cells.len() != self.width
            || matches!(self.style, Style::Gutters(_)) && count_gaps(&tokens) == 1;
        if is_prose && !is_data && !is_header {
            return Ok(vec![line]);
        }
        Ok(cells.into_iter().map(|bytes| &line[bytes]).collect())
    }
}

/// Splits a line at its spaces, but keeps `"big shaft"`, `90 s` and `Machine 1` whole.
fn tokens(line: &str, prefix: Option<&str>) -> Result<Vec<Token>> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut end, mut column) = (0, 0);
    let can_quote = line.matches('"').count() % 2 == 0;
    while let Some(gap) = line[end..].find(|c| c != ' ' && c != '\t') {
        let start = end + gap;
        let rest = &line[start..];
        let quoted = rest.strip_prefix('"').filter(|_| can_quote).and_then(|rest| rest.find('"'));
        let length = quoted.map(|at| at + 2).or_else(|| rest.find([' ', '\t']));
        let text = &rest[..length.unwrap_or(rest.len())];
        let is_apart = gap > 1 || line[end..start].contains('\t');
        let span = column + gap..column + gap + text.chars().count();
        let is_number = number::is_value(text.trim_matches('"'));
        (end, column) = (start + text.len(), span.end);

        let is_first = tokens.len() == 1;
        if let Some(last) = tokens.last_mut().filter(|_| !is_apart) {
            let before = &line[last.bytes.clone()];
            let is_tag = is_number && !last.is_number && is_first && prefix == Some(before);
            let is_unit = !is_number
                && if last.is_number {
                    Unit::named(text).is_some()
                } else {
                    text.starts_with(['(', '[']) && !before.ends_with([')', ']'])
                };
            if is_tag || is_unit {
                (last.bytes.end, last.span.end) = (end, column);
                continue;
            }
        }
        limits::check("columns in the table", tokens.len() + 1, limits::TABLE_COLUMNS)?;
        tokens.push(Token { bytes: start..end, span, is_apart, is_number });
    }
    Ok(join_numbered_headings(line, tokens))
}

/// Joins each `Machine` to its number in `Machine 1 Machine 2`.
fn join_numbered_headings(line: &str, tokens: Vec<Token>) -> Vec<Token> {
    let is_pair = |word: &Token, tag: &Token| {
        !word.is_number
            && !tag.is_apart
            && (tag.is_number || tag.bytes.len() == 1)
            && words::only(&line[word.bytes.clone()], &[Meaning::Machine, Meaning::Part])
    };
    let is_wordy = tokens.iter().filter(|token| !token.is_number).count() > 1;
    if !is_wordy || tokens.windows(2).filter(|pair| is_pair(&pair[0], &pair[1])).count() < 2 {
        return tokens;
    }
    let mut joined: Vec<Token> = Vec::new();
    for token in tokens {
        match joined.last_mut() {
            Some(last) if is_pair(last, &token) => {
                (last.bytes.end, last.span.end) = (token.bytes.end, token.span.end);
            }
            _ => joined.push(token),
        }
    }
    joined
}

/// The word that most lines start with, if different numbers follow it.
fn shared_prefix<'a>(lines: &[&'a str]) -> Option<&'a str> {
    let starts = lines.iter().filter_map(|line| {
        let mut words = line.split_ascii_whitespace();
        let (word, tag, _) = (words.next()?, words.next()?.parse::<u32>().ok()?, words.next()?);
        (!number::is_value(word)).then_some((word, tag))
    });
    let (word, count) = commonest(starts.clone().map(|(word, _)| word))?;
    // Any other word that starts several lines is a part's name, given twice.
    let is_counted = starts.filter(|start| start.0 == word).zip(1..).all(|(start, n)| start.1 == n);
    let is_label = words::only(word, &[Meaning::Machine, Meaning::Part]);
    (count > 1 && (is_label || is_counted)).then_some(word)
}

/// The commonest of `items` and its count; the greatest, if several are as common.
fn commonest<T: Copy + Ord + std::hash::Hash>(
    items: impl Iterator<Item = T>,
) -> Option<(T, usize)> {
    let mut counts = FxHashMap::default();
    items.for_each(|item| *counts.entry(item).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(item, count)| (count, item))
}

fn count_numbers(tokens: &[Token]) -> usize {
    tokens.iter().filter(|token| token.is_number).count()
}

/// How many cells a line has in the style [`Style::Gaps`].
fn count_gaps(tokens: &[Token]) -> usize {
    1 + tokens.iter().skip(1).filter(|token| token.is_apart).count()
}

fn is_units(line: &str) -> bool {
    line.split_ascii_whitespace().all(|token| Unit::stated(token).is_some() || token == "-")
}

fn is_loose_start(last: &Token, next: &Token) -> bool {
    next.is_apart || last.is_number || next.is_number
}

/// Whether words stand side by side with no header to say that they are separate cells.
fn has_phrases(body: &[&[Token]], header: Option<&[Token]>) -> bool {
    let is_padded = |line: &[Token]| count_gaps(line) > 1;
    let has_phrase = |line: &[Token]| line.windows(2).any(|p| !is_loose_start(&p[0], &p[1]));
    header.is_none() && body.iter().all(|line| is_padded(line) && has_phrase(line))
}

/// The bytes of each cell, where `starts_cell` says which tokens begin one.
fn join(tokens: &[Token], starts_cell: impl Fn(&Token, &Token) -> bool) -> Vec<Range<usize>> {
    let cells = tokens.chunk_by(|last, next| !starts_cell(last, next));
    cells.map(|cell| cell[0].bytes.start..cell[cell.len() - 1].bytes.end).collect()
}

fn by_gutters(tokens: &[Token], starts: &[usize]) -> Vec<Range<usize>> {
    let mut cells = vec![0..0; starts.len()];
    for token in tokens {
        let column = starts.partition_point(|&start| start < token.span.end).saturating_sub(1);
        let cell = &mut cells[column];
        *cell = if cell.end == 0 { token.bytes.clone() } else { cell.start..token.bytes.end };
    }
    cells
}

/// Where the columns start, if the lines are lined up under the header.
fn gutters(header: &[Token], body: &[&[Token]]) -> Option<Vec<usize>> {
    let headings = header.iter().map(|token| (token.span.clone(), true));
    let values = body.iter().copied().flatten().map(|token| (token.span.clone(), false));
    let mut spans: Vec<(Range<usize>, bool)> = headings.chain(values).collect();
    spans.sort_unstable_by_key(|(span, _)| span.start);

    // Each block is a run of characters that some line fills: (span, has a heading, has a value).
    let mut blocks: Vec<(Range<usize>, bool, bool)> = Vec::new();
    for (span, is_heading) in spans {
        match blocks.last_mut() {
            Some(last) if span.start <= last.0.end.saturating_sub(1) => {
                *last = (
                    last.0.start..last.0.end.max(span.end),
                    last.1 | is_heading,
                    last.2 | !is_heading,
                );
            }
            _ => blocks.push((span, is_heading, !is_heading)),
        }
    }
    // One space parts two columns only if each has a heading and a value.
    blocks.dedup_by(|next, last| {
        let is_same = next.0.start <= last.0.end + 1 && !(next.1 && next.2 && last.2);
        if is_same {
            *last = (last.0.start..next.0.end, last.1 | next.1, last.2 | next.2);
        }
        is_same
    });
    let starts: Vec<usize> = blocks.iter().map(|block| block.0.start).collect();
    let column = |token: &Token| starts.partition_point(|&start| start < token.span.end);
    let is_lined_up = body.iter().chain([&header]).flat_map(|line| line.windows(2)).all(|pair| {
        let must_part = pair[1].is_apart || pair[0].is_number && pair[1].is_number;
        !must_part || column(&pair[0]) != column(&pair[1])
    });
    let is_padded = body.iter().any(|line| count_gaps(line) > 1);
    (is_lined_up && is_padded && starts.len() > 1).then_some(starts)
}
