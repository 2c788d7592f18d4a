//! Text in columns, where spaces stand between the cells and also inside them.

use std::ops::Range;

use super::is_rule;
use super::tokens::{Token, commonest, shared_prefix, tokens};
use crate::Result;
use crate::format::table::grid::{Grid, Origin};
use crate::format::table::unit::Unit;

/// Lines from the start of a file that are enough to tell its style by.
const SAMPLE: usize = 2000;

/// Where a line's cells end.
enum Style {
    /// At a tab or several spaces.
    Gaps,
    /// At every space.
    Spaces,
    /// Where every line has a space.
    Gutters,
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
    /// The character at which each column starts, if the lines are lined up.
    starts: Vec<usize>,
}

impl<'a> Layout<'a> {
    fn of(lines: &[&'a str]) -> Result<Self> {
        let prefix = shared_prefix(lines);
        let all = lines.iter().map(|line| tokens(line, prefix)).collect::<Result<Vec<_>>>()?;
        let pairs = all.iter().flat_map(|line| line.windows(2)).filter(|pair| pair[1].is_number);
        let apart = pairs.clone().filter(|pair| pair[1].is_apart).count();
        let is_padded = apart > pairs.filter(|pair| pair[0].is_number && !pair[1].is_apart).count();
        let weight =
            |line: &[Token]| if is_padded { count_free_numbers(line) } else { count_numbers(line) };
        let numbers = commonest(all.iter().map(|line| weight(line)).filter(|&n| n > 0));
        let numbers = numbers.map_or(0, |(numbers, _)| numbers);
        let is_data = |line: &[Token]| {
            weight(line) > 0 && 2 * count_numbers(line) >= numbers + usize::from(!is_padded)
        };
        let first = all.iter().position(|line| weight(line) >= numbers).unwrap_or(0);
        let above = (0..first).rfind(|&at| !is_data(&all[at]) && !is_units(lines[at]));
        let first = (above.map_or(0, |above| above + 1)..first)
            .find(|&at| is_data(&all[at]))
            .unwrap_or(first);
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
        // One space between numbers parts two cells, unless it may part thousands.
        let is_tight = |pair: &[Token]| {
            let is_grouped = pair[0].bytes.len() <= 3 && pair[1].bytes.len() >= 3;
            pair[0].is_number && pair[1].is_number && !pair[1].is_apart && !is_grouped
        };
        let are_apart = |line: &&[Token]| !line.windows(2).any(is_tight);
        let starts = header.and_then(|header| gutters(header, &body)).unwrap_or_default();
        let by_gaps = fits(count_gaps).filter(|&width| width > 1 && header.is_some());
        let (style, width) = if let Some(width) = by_gaps.filter(|_| body.iter().all(are_apart)) {
            (Style::Gaps, width)
        } else if let Some(width) = fits(<[Token]>::len).filter(|_| !has_phrases(&body, header)) {
            (Style::Spaces, width)
        } else if !starts.is_empty() {
            (Style::Gutters, starts.len())
        } else {
            let widths = body.iter().map(|line| join(line, is_loose_start).len());
            (Style::Loose, commonest(widths).map_or(0, |(width, _)| width))
        };
        Ok(Self { prefix, numbers, width, header: above.map(|at| lines[at]), style, starts })
    }

    fn cells<'l>(&self, line: &'l str) -> Result<Vec<&'l str>> {
        let tokens = tokens(line, self.prefix)?;
        let Some(first) = tokens.first() else { return Ok(Vec::new()) };
        let numbers = count_numbers(&tokens);
        let (is_header, is_units) = (self.header == Some(line), is_units(line));
        let is_hash = &line[first.bytes.clone()] == "#";
        let at_gaps = |_: &Token, next: &Token| next.is_apart;
        let mut cells = match self.style {
            _ if is_hash && tokens.len() == self.width + 1 => {
                join(&tokens, |last, _| last.bytes != first.bytes)
            }
            _ if is_units && self.width > 0 && self.starts.len() == self.width => {
                by_gutters(&tokens, &self.starts)
            }
            Style::Gaps => join(&tokens, at_gaps),
            Style::Gutters => by_gutters(&tokens, &self.starts),
            Style::Loose if numbers > 0 && !is_header => join(&tokens, is_loose_start),
            Style::Loose if count_gaps(&tokens) == self.width => join(&tokens, at_gaps),
            Style::Spaces | Style::Loose => join(&tokens, |_, _| true),
        };
        if is_units {
            // The units stand under the times, which come last.
            cells.splice(..0, vec![0..0; self.width.saturating_sub(cells.len())]);
        }
        let ends_in_numbers = tokens.iter().skip(1).all(|token| token.is_number);
        let is_data = 2 * numbers > self.numbers || ends_in_numbers;
        let is_misfit =
            cells.len() != self.width || matches!(self.style, Style::Gutters) && !is_hash;
        if count_gaps(&tokens) == 1 && is_misfit && (is_hash || !(is_data || is_header || is_units))
        {
            return Ok(vec![line]);
        }
        Ok(cells.into_iter().map(|bytes| &line[bytes]).collect())
    }
}

fn count_numbers(tokens: &[Token]) -> usize {
    tokens.iter().filter(|token| token.is_number).count()
}

/// How many of a line's numbers are not the end of a name such as `Mill 2`.
fn count_free_numbers(tokens: &[Token]) -> usize {
    let is_tag = |pair: &&[Token]| pair[1].is_number && !pair[1].is_apart && !pair[0].is_number;
    count_numbers(tokens) - tokens.windows(2).filter(is_tag).count()
}

/// How many cells a line has in the style [`Style::Gaps`].
fn count_gaps(tokens: &[Token]) -> usize {
    1 + tokens.iter().skip(1).filter(|token| token.is_apart).count()
}

fn is_units(line: &str) -> bool {
    let mut tokens = line.split_ascii_whitespace();
    let is_unit = |token: &str| {
        Unit::stated(token).is_some()
            || token.starts_with(['(', '['])
            || matches!(token, "-" | "pcs")
    };
    tokens.clone().all(is_unit) && tokens.any(|token| Unit::stated(token).is_some())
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

/// A run of characters, each of which some line fills.
struct Block {
    span: Range<usize>,
    has_heading: bool,
    has_value: bool,
}

impl Block {
    /// Grows over `next`, and returns true for `dedup_by`.
    fn absorb(&mut self, next: &Self) -> bool {
        self.span.end = self.span.end.max(next.span.end);
        self.has_heading |= next.has_heading;
        self.has_value |= next.has_value;
        true
    }
}

/// Where the columns start, if the lines are lined up under the header.
fn gutters(header: &[Token], body: &[&[Token]]) -> Option<Vec<usize>> {
    let headings = header.iter().map(|token| (token.span.clone(), true));
    let values = body.iter().copied().flatten().map(|token| (token.span.clone(), false));
    let mut spans: Vec<(Range<usize>, bool)> = headings.chain(values).collect();
    spans.sort_unstable_by_key(|(span, _)| span.start);

    let mut blocks: Vec<Block> = spans
        .into_iter()
        .map(|(span, is_heading)| Block { span, has_heading: is_heading, has_value: !is_heading })
        .collect();
    blocks.dedup_by(|next, last| next.span.start < last.span.end && last.absorb(next));
    // One space parts two columns only if the second has a heading and both have values.
    blocks.dedup_by(|next, last| {
        let are_columns = next.has_heading && next.has_value && last.has_value;
        next.span.start <= last.span.end + 1 && !are_columns && last.absorb(next)
    });
    let starts: Vec<usize> = blocks.iter().map(|block| block.span.start).collect();
    let column = |token: &Token| starts.partition_point(|&start| start < token.span.end);
    let is_lined_up = body.iter().chain([&header]).flat_map(|line| line.windows(2)).all(|pair| {
        let must_part = pair[1].is_apart || pair[0].is_number && pair[1].is_number;
        !must_part || column(&pair[0]) != column(&pair[1])
    });
    let is_padded = body.iter().any(|line| count_gaps(line) > 1);
    (is_lined_up && is_padded && starts.len() > 1).then_some(starts)
}
