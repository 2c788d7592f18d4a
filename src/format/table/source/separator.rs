//! Which character separates a text's cells.

use super::delimited;
use crate::format::table::grid::Grid;
use crate::format::table::number;

/// Bytes from the start of a file that are enough to tell by.
const SAMPLE: usize = 1 << 16;

/// The separator that Excel's `sep=;` first line names.
pub(super) fn declared(text: &str) -> Option<char> {
    let line = text.lines().next()?.trim_start_matches([' ', '"']);
    let (key, rest) = line.split_at_checked(4)?;
    let separator = rest.chars().next().filter(|c| !c.is_alphanumeric() && *c != '"');
    separator.filter(|_| key.eq_ignore_ascii_case("sep="))
}

/// How well a separator splits the sample.
#[derive(Clone, Copy, Default)]
struct Fit {
    /// Rows that have a number and another cell.
    rows: usize,
    /// Numbers in those rows.
    numbers: usize,
    /// Whether such a row is as long as the row of text above it.
    is_headed: bool,
}

/// The separator that sets the most numbers free, or a space for text in columns.
pub(super) fn detect(text: &str) -> char {
    let end = text.as_bytes().iter().skip(SAMPLE).position(|&byte| byte == b'\n');
    let sample = &text[..end.map_or(text.len(), |end| SAMPLE + end)];
    // The end of the sample may fall inside a quoted cell.
    let is_cut = end.is_some() && sample.matches('"').count() % 2 == 1;
    let sample = sample.rfind('"').filter(|_| is_cut).map_or(sample, |quote| &sample[..quote]);
    let fit_of = |separator| {
        let split = |sample: &str| delimited::split(sample, separator, 0);
        let grid = sample.contains(separator).then(|| {
            // An unclosed quote is reported later, once the separator is known.
            split(sample).or_else(|_| split(&sample.replace('"', "")))
        });
        grid.and_then(Result::ok).map_or_else(Fit::default, |grid| fit(&grid))
    };
    let (comma, space) = (fit_of(','), fit_of_spaces(sample));

    // These are rare in names and never in numbers, so they need not beat the spaces.
    let rare = ['\t', ';', '|', '│'].map(|separator| (separator, fit_of(separator)));
    if let Some(&(separator, fit)) = rare.iter().rev().max_by_key(|(_, fit)| fit.numbers) {
        let is_common = fit.is_headed || 2 * fit.rows >= space.rows;
        if fit.numbers > 0 && fit.numbers >= comma.numbers && is_common {
            let is_padded = separator == '\t' && tabs_are_padding(sample);
            return if is_padded { ' ' } else { separator };
        }
    }
    if comma.numbers == 0 && space.numbers == 0 {
        return ['\t', ';', ',', '|'].into_iter().find(|&c| sample.contains(c)).unwrap_or(' ');
    }
    let rank = |fit: Fit| (fit.numbers, fit.is_headed);
    let is_common = comma.is_headed && 2 * comma.rows >= space.rows;
    if is_common || rank(comma) >= rank(space) { ',' } else { ' ' }
}

fn fit(grid: &Grid) -> Fit {
    measure((0..grid.height()).map(|row| (grid.length(row), grid.numbers(row))))
}

fn fit_of_spaces(sample: &str) -> Fit {
    measure(sample.lines().map(|line| {
        let tokens = line.split_ascii_whitespace();
        (tokens.clone().count(), tokens.filter(|token| number::is_value(token)).count())
    }))
}

/// Sums up rows, each given as its length and its count of numbers.
fn measure(rows: impl Iterator<Item = (usize, usize)>) -> Fit {
    let (mut fit, mut header) = (Fit::default(), 0);
    for (length, numbers) in rows.filter(|&(length, _)| length > 1) {
        if numbers == 0 {
            header = length;
        } else {
            fit.rows += 1;
            fit.numbers += numbers;
            fit.is_headed |= length == header;
        }
    }
    fit
}

/// Whether tabs were typed to line up columns, so that two in a row hold no empty cell.
fn tabs_are_padding(sample: &str) -> bool {
    let lines = sample.lines().map(str::trim_end).filter(|line| line.trim_start().contains('\t'));
    let shapes: Vec<(usize, usize)> = lines
        .map(|line| {
            let cells = line.split('\t');
            let corner = usize::from(line.starts_with('\t'));
            (cells.clone().count(), corner + cells.filter(|cell| !cell.trim().is_empty()).count())
        })
        .collect();
    shapes.windows(2).all(|pair| pair[0].1 == pair[1].1)
        && shapes.windows(2).any(|pair| pair[0].0 != pair[1].0)
}
