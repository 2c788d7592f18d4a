//! Parsing RON, with exact times and with errors in the user's terms.

use std::marker::PhantomData;

use ron::error::{Position, SpannedError};
use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::de::{Deserialize, DeserializeSeed};

use crate::format::model::list::List;
use crate::format::model::reading::{Reading, too_deep, unknown};
use crate::{Error, Result, Time, limits};

/// Parses `part`, a slice of the file.
pub(super) fn parse<'a, T: Deserialize<'a>>(reading: &Reading, part: &'a str) -> Result<T> {
    parse_with(part, PhantomData).map_err(|error| explain(reading, part, &error))
}

pub(super) fn parse_with<'a, S: DeserializeSeed<'a>>(
    part: &'a str,
    seed: S,
) -> Result<S::Value, Box<SpannedError>> {
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .with_recursion_limit(limits::NESTING)
        .from_str_seed(part, seed)
        .map_err(Box::new)
}

/// A value's text, without the space and comments around it.
pub(super) fn bare(value: &RawValue) -> &str {
    let text = value.get_ron();
    // Finding comments takes another parse, which few values need.
    if text.contains('/') { value.trim().get_ron() } else { text.trim() }
}

pub(super) fn is_list(value: &RawValue) -> bool {
    bare(value).starts_with('[')
}

/// Reads a time from its digits, because a float holds too few of them.
pub(super) fn time(reading: &Reading, value: &RawValue) -> Result<Time> {
    let text = bare(value);
    let time = if text.starts_with('"') {
        Err(Error::new("a time is a number, without quotes"))
    } else if text.contains('_') {
        text.replace('_', "").parse()
    } else {
        text.parse()
    };
    time.map_err(|error| reading.at(text, error))
}

/// Reads a list of at most `LIMIT` times.
pub(super) fn times<const LIMIT: u64>(reading: &Reading, list: &RawValue) -> Result<Vec<Time>> {
    let List::<_, LIMIT>(values) = parse(reading, list.get_ron())?;
    values.into_iter().map(|value| time(reading, value)).collect()
}

/// Words an error that ron found in `part`, and points at it.
pub(super) fn explain(reading: &Reading, part: &str, error: &SpannedError) -> Error {
    use ron::Error as Ron;
    let end = byte_at(part, error.span.end);
    let misspelt = |what, found: &str, known: &[&str]| {
        (unknown(what, found, known), part[..end].rfind(found).unwrap_or(end))
    };
    let plain = |message: &str| (Error::new(message), end);
    let (error, byte) = match &error.code {
        Ron::NoSuchStructField { expected, found, .. } => misspelt("field", found, expected),
        Ron::NoSuchEnumVariant { expected, found, .. } => misspelt("distribution", found, expected),
        Ron::ExpectedDifferentStructName { expected, found } => {
            misspelt("word", found, &[expected])
        }
        Ron::MissingStructField { field, .. } => plain(&format!("the field `{field}` is missing")),
        Ron::DuplicateStructField { field, .. } => {
            plain(&format!("the field `{field}` is given twice"))
        }
        Ron::ExceededRecursionLimit => (too_deep(), end),
        Ron::Message(message) => plain(message),
        _ if part[end..].trim().is_empty() && part.len() == reading.text.len() => {
            (Error::new("the file ends before its brackets close"), part.trim_end().len())
        }
        Ron::ExpectedString => plain("expected text in straight double quotes"),
        Ron::ExpectedInteger | Ron::InvalidIntegerDigit { .. } => plain("expected a whole number"),
        Ron::IntegerOutOfBounds => plain("this number is negative or too large"),
        Ron::ExpectedFloat => plain("expected a number"),
        Ron::ExpectedAttribute => plain("a comment starts with `//`"),
        Ron::ExpectedNamedStructLike(_) | Ron::ExpectedStructLike => plain("expected opening `(`"),
        Ron::ExpectedComma if part[end..].starts_with('.') => plain("expected a whole number"),
        Ron::ExpectedComma => plain("expected a comma or a closing bracket"),
        Ron::ExpectedIdentifier | Ron::SuggestRawIdentifier(_) => {
            plain("expected a field's name, as in `name: \"belt\"` or `Exponential(mean: 2)`")
        }
        other => {
            let message = format!("{:.200}", other.to_string());
            let (first, rest) = message.split_at_checked(1).unwrap_or(("", &message));
            plain(&(first.to_lowercase() + rest))
        }
    };
    reading.at(&part[byte..], error)
}

/// ron counts lines and characters from 1.
fn byte_at(text: &str, position: Position) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.line - 1).map(str::len).sum();
    line + text[line..].chars().take(position.col - 1).map(char::len_utf8).sum::<usize>()
}
