//! taktnet's own files: `Net(…)` and `Cell(…)`.

mod cell;
mod net;
mod syntax;
mod write;
mod write_cell;

pub use write::write_ron;
pub use write_cell::write_cell;

use super::FormatReader;

/// The lines among which the opening word is looked for, when something else comes first.
const HEAD_LINES: usize = 200;

/// The reader for `text`, if it opens as a net or a cell does. It may do so below stray text, such
/// as a comment that lacks its `//`, which the parser then points at.
pub(super) fn recognise(text: &str) -> Option<FormatReader> {
    let is_opening = |line: &&str| {
        let body = ["Net(", "Cell("].iter().find_map(|word| line.trim().strip_prefix(word));
        body.is_some_and(|body| body.is_empty() || body.contains(": ["))
    };
    by_opening(text).or_else(|| by_opening(text.lines().take(HEAD_LINES).find(is_opening)?))
}

fn by_opening(text: &str) -> Option<FormatReader> {
    let (name, rest) = split_word(skip_blank(text));
    let body = skip_blank(rest).strip_prefix(['(', '{'])?;
    if is_title(body) {
        return None;
    }
    // The first field tells a file whose opening word is missing or misspelt.
    let (field, rest) = split_word(skip_blank(body));
    let opens_with = |fields: &[&str]| fields.contains(&field) && skip_blank(rest).starts_with(':');
    if name.eq_ignore_ascii_case("net") {
        Some(net::read)
    } else if name.eq_ignore_ascii_case("cell") || opens_with(cell::FIELDS) {
        Some(cell::read)
    } else {
        opens_with(net::FIELDS).then_some(net::read)
    }
}

/// Whether what follows an opening bracket is the rest of a table's title, such as `Cell (line 2)`.
fn is_title(body: &str) -> bool {
    let (line, below) = body.split_once('\n').unwrap_or((body, ""));
    let line = line.split("//").next().unwrap_or(line);
    let (inside, is_closed) =
        line.split_once(')').map_or((line, false), |(inside, _)| (inside, true));
    let has_field = inside.contains(':') && (inside.contains('[') || !is_closed);
    !(has_field || skip_blank(line).is_empty() || skip_blank(below).is_empty())
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}

/// Skips white space, comments and attributes.
pub(super) fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        text = if text.starts_with("/*") {
            skip_block_comment(text)
        } else if text.starts_with("#![") {
            text.split_once(']').map_or("", |(_, rest)| rest)
        } else if text.starts_with("//") || text.starts_with('#') {
            // RON has no `#` comments, but it is the parser that should say so.
            text.split_once('\n').map_or("", |(_, rest)| rest)
        } else {
            return text;
        };
    }
}

/// Block comments nest.
fn skip_block_comment(text: &str) -> &str {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        (at, depth) = match text.as_bytes().get(at..at + 2) {
            Some(b"/*") => (at + 2, depth + 1),
            Some(b"*/") => (at + 2, depth - 1),
            Some(_) => (at + 1, depth),
            None => return "",
        };
    }
    &text[at..]
}
