//! JSON taken a level at a time, so that each value keeps its digits and its place in the file.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::format::model::list::List;
use crate::format::model::reading::{Reading, too_deep};
use crate::{Error, Result, limits};

/// An object whose fields are taken out as they are read.
pub(super) struct Object<'a> {
    pub(super) at: &'a str,
    fields: BTreeMap<String, &'a RawValue>,
}

impl<'a> Object<'a> {
    pub(super) fn parse(reading: &Reading, at: &'a str) -> Result<Self> {
        Ok(Self { at, fields: parse(reading, at)? })
    }

    /// The text of a field's value. `null` counts as no value.
    pub(super) fn take(&mut self, name: &str) -> Option<&'a str> {
        self.fields.remove(name).map(RawValue::get).filter(|&value| value != "null")
    }

    pub(super) fn require(&mut self, reading: &Reading, name: &str) -> Result<&'a str> {
        self.take(name).ok_or_else(|| {
            let error = Error::new(format!("the field `{name}` is missing"));
            reading.at(self.at, error)
        })
    }

    /// The text in a string field; empty if there is none.
    pub(super) fn string(&mut self, reading: &Reading, name: &str) -> Result<String> {
        self.take(name).map_or(Ok(String::new()), |value| parse(reading, value))
    }

    /// A number field, read by `read`.
    pub(super) fn number<T>(
        &mut self,
        reading: &Reading,
        name: &str,
        read: fn(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        let number = |value| read(unquoted(value)).map_err(|error| reading.at(value, error));
        self.take(name).map(number).transpose()
    }

    /// Notes the fields that are left, unless they are empty or known to be `harmless`.
    pub(super) fn finish(self, reading: &mut Reading, harmless: &[&str]) {
        for (name, value) in self.fields {
            let inside = value.get().trim_matches(['[', ']', '{', '}', '"']);
            if !harmless.contains(&name.as_str()) && !inside.trim().is_empty() {
                reading.skip(&name);
            }
        }
    }
}

/// The text of each entry of a list of at most `LIMIT`.
pub(super) fn entries<'a, const LIMIT: u64>(
    reading: &Reading,
    list: Option<&'a str>,
) -> Result<impl ExactSizeIterator<Item = &'a str> + use<'a, LIMIT>> {
    let List::<&RawValue, LIMIT>(entries) = parse(reading, list.unwrap_or("[]"))?;
    Ok(entries.into_iter().map(RawValue::get))
}

/// A number or an id, with or without quotes.
pub(super) fn unquoted(value: &str) -> &str {
    value.trim_matches('"')
}

/// Parses `part`, a slice of the file.
fn parse<'a, T: Deserialize<'a>>(reading: &Reading, part: &'a str) -> Result<T> {
    serde_json::from_str(part).map_err(|error| {
        let lines = part.split_inclusive('\n').take(error.line().saturating_sub(1));
        let byte = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let rest = (0..=byte.min(part.len())).rev().find_map(|byte| part.get(byte..));
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        let cause = if error.is_eof() { "the file ends before its brackets close" } else { cause };
        reading.at(rest.unwrap_or(part), Error::new(format!("invalid JSON: {cause:.200}")))
    })
}

/// Refuses nesting past the limit, which serde_json does not count in values that it skips.
pub(super) fn check_nesting(reading: &Reading) -> Result<()> {
    let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
    for (at, byte) in reading.text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::NESTING {
            return Err(too_deep().at_byte(reading.text, at));
        }
    }
    Ok(())
}
