//! Text with a separator between its cells: CSV, TSV and Markdown.

use std::borrow::Cow;

use super::is_rule;
use crate::format::table::grid::{Grid, Origin};
use crate::{Error, Result};

/// Splits `text`, but for its first `skipped_lines`.
///
/// The csv crate is not used, as it takes no padding before a quote and no quote as unclosed.
pub(super) fn split(text: &str, separator: char, skipped_lines: usize) -> Result<Grid> {
    let mut grid = Grid::new(Origin::Text(separator));
    let is_drawn = matches!(separator, '|' | '│');
    let (mut rest, mut line) = (text, 1);
    while !rest.is_empty() {
        let (whole_line, after) = rest.split_once('\n').unwrap_or((rest, ""));
        if line <= skipped_lines || is_rule(whole_line) {
            (rest, line) = (after, line + 1);
            continue;
        }
        let first_line = line;
        if is_drawn || !whole_line.contains('"') {
            for field in whole_line.split([separator]) {
                grid.push_text(if is_drawn { without_emphasis(field) } else { field })?;
            }
            rest = after;
        } else {
            let start = rest;
            rest = push_quoted_row(&mut grid, rest, separator, text)?;
            let row = &start[..start.len() - rest.len()];
            line += row.strip_suffix('\n').unwrap_or(row).matches('\n').count();
        }
        grid.end_row(first_line)?;
        line += 1;
    }
    Ok(grid)
}

/// Adds the row that `rest` of `text` starts with, and returns what follows it.
fn push_quoted_row<'a>(
    grid: &mut Grid,
    mut rest: &'a str,
    separator: char,
    text: &str,
) -> Result<&'a str> {
    let is_padding = |c: char| c != separator && matches!(c, ' ' | '\t' | '\u{feff}');
    let field_end = |rest: &str| rest.find([separator, '\n']).unwrap_or(rest.len());
    let is_comment = rest.starts_with('#');
    loop {
        let plain = rest.split_at(field_end(rest));
        let start = rest.trim_start_matches(is_padding);
        // `="007"` keeps a spreadsheet from dropping the zeros.
        let inner = start.strip_prefix('"').or_else(|| start.strip_prefix("=\""));
        let (field, after) = match inner.map(closing_quote) {
            Some(Some((field, after))) => {
                let after = after.trim_start_matches(is_padding);
                if field_end(after) == 0 { (field, after) } else { (plain.0.into(), plain.1) }
            }
            Some(None) if !is_comment => {
                return Err(Error::new("this quote is never closed")
                    .at_byte(text, text.len() - start.len())
                    .with_help("close it, or remove it"));
            }
            _ => (plain.0.into(), plain.1),
        };
        grid.push_text(&field)?;
        match after.strip_prefix(separator) {
            Some(next) => rest = next,
            None => return Ok(after.strip_prefix('\n').unwrap_or(after)),
        }
    }
}

/// Splits what follows an opening quote into the field and what follows its closing quote.
fn closing_quote(inner: &str) -> Option<(Cow<'_, str>, &str)> {
    let mut end = inner.find('"')?;
    while inner[end + 1..].starts_with('"') {
        end += 2 + inner[end + 2..].find('"')?;
    }
    let field = &inner[..end];
    let field = if field.contains('"') { field.replace("\"\"", "\"").into() } else { field.into() };
    Some((field, &inner[end + 1..]))
}

/// Drops Markdown's marks of bold type and code.
fn without_emphasis(field: &str) -> &str {
    let field = field.trim();
    let inside = |mark| field.strip_prefix(mark)?.strip_suffix(mark);
    inside("**").or_else(|| inside("`")).unwrap_or(field)
}
