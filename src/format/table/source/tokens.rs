//! The pieces of a line of text in columns.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::format::table::number;
use crate::format::table::unit::Unit;
use crate::format::table::words::{self, Meaning};
use crate::{Result, limits};

/// A run of a line that is surely within one cell.
#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) bytes: Range<usize>,
    /// Where it stands, in characters.
    pub(super) span: Range<usize>,
    /// Whether a tab or several spaces come before it.
    pub(super) is_apart: bool,
    pub(super) is_number: bool,
}

/// Splits a line at its spaces, but keeps `"big shaft"`, `90 s` and `Machine 1` whole.
pub(super) fn tokens(line: &str, prefix: Option<&str>) -> Result<Vec<Token>> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut end, mut column) = (0, 0);
    let can_quote = line.matches('"').count().is_multiple_of(2);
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
            if is_tag || is_unit || before.ends_with(" days") && text.contains(':') {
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
pub(super) fn shared_prefix<'a>(lines: &[&'a str]) -> Option<&'a str> {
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
pub(super) fn commonest<T: Copy + Ord + std::hash::Hash>(
    items: impl Iterator<Item = T>,
) -> Option<(T, usize)> {
    let mut counts = FxHashMap::default();
    items.for_each(|item| *counts.entry(item).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(item, count)| (count, item))
}
