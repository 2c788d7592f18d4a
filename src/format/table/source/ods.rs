//! OpenDocument spreadsheets.
//!
//! calamine writes out every repeat of a cell before its caller can count them, so a file of a
//! kilobyte could fill the memory. This reader counts first.

use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use rustc_hash::FxHashSet;

use super::sheets::{Sheets, damaged, labelled};
use super::xml::attribute;
use crate::Result;
use crate::format::table::grid::{Field, Kind};
use crate::format::table::number::{self, ONE};

/// Reads the archive's `content.xml`.
pub(super) fn read(xml: &str, sheets: &mut Sheets) -> Result<()> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut style, mut hidden_styles) = (None, FxHashSet::default());
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) => match tag.local_name().into_inner() {
                "style" => style = attribute(&tag, "name")?,
                "table-properties" if attribute(&tag, "display")?.as_deref() == Some("false") => {
                    hidden_styles.extend(style.take());
                }
                "table" => {
                    let name = attribute(&tag, "name")?.unwrap_or_default();
                    let style = attribute(&tag, "style-name")?.unwrap_or_default();
                    if (sheets.wants)(&name) {
                        read_rows(&mut reader, sheets)?;
                    }
                    sheets.end_sheet(name, hidden_styles.contains(&style))?;
                }
                _ => {}
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn read_rows(reader: &mut Reader<&[u8]>, sheets: &mut Sheets) -> Result<()> {
    let (mut rows, mut columns) = (0..0, 0..0);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) => match tag.local_name().into_inner() {
                "table-column" => {
                    columns = next_run(&columns, &tag, "number-columns-repeated")?;
                    sheets.layout.hidden_columns.extend(is_hidden(&tag)?.then(|| columns.clone()));
                }
                "table-row" => {
                    (rows, columns) = (next_run(&rows, &tag, "number-rows-repeated")?, 0..0);
                    sheets.layout.hidden_rows.extend(is_hidden(&tag)?.then(|| rows.clone()));
                }
                name @ ("table-cell" | "covered-table-cell") => {
                    columns = next_run(&columns, &tag, "number-columns-repeated")?;
                    let shown = read_shown_text(reader)?;
                    if name == "table-cell" {
                        let (text, kind) = content(&tag, shown)?;
                        sheets.fill(rows.clone(), columns.clone(), Field { text: &text, kind })?;
                        if tag.attributes_raw().contains("-spanned") {
                            let down = next_run(&(0..rows.start), &tag, "number-rows-spanned")?;
                            let across =
                                next_run(&(0..columns.start), &tag, "number-columns-spanned")?;
                            sheets.layout.merges.push((down, across));
                        }
                    }
                }
                "shapes" => {
                    reader.read_to_end(tag.name()).map_err(damaged)?;
                }
                _ => {}
            },
            Event::End(tag) if tag.local_name().into_inner() == "table" => return Ok(()),
            Event::Eof => return Err(damaged("a sheet is cut short")),
            _ => {}
        }
    }
}

/// The rows or columns after `last` that `tag` stands for.
fn next_run(last: &Range<u32>, tag: &BytesStart, repeats: &str) -> Result<Range<u32>> {
    let count = attribute(tag, repeats)?.map_or(Some(1), |count| count.parse::<u32>().ok());
    let end = count.filter(|&count| count > 0).and_then(|count| last.end.checked_add(count));
    Ok(last.end..end.ok_or_else(|| damaged(format!("{repeats} is out of range")))?)
}

fn is_hidden(line: &BytesStart) -> Result<bool> {
    Ok(attribute(line, "visibility")?.is_some_and(|visibility| visibility != "visible"))
}

/// What a cell stores, or else the text that it shows.
fn content(cell: &BytesStart, shown: String) -> Result<(String, Kind)> {
    let owned = |field: Field| (field.text.to_owned(), field.kind);
    let is_digit = |c: char| c.is_ascii_digit();
    // LibreOffice gives an error the value 0, and says so only in a second `value-type`.
    let is_error = cell.attributes_raw().contains("value-type=\"error\"");
    let stored = match attribute(cell, "value-type")?.as_deref() {
        _ if is_error => None,
        Some("percentage") => attribute(cell, "value")?.map(|value| (value, Kind::Percent)),
        Some("float" | "currency") => attribute(cell, "value")?.map(|value| {
            let before = shown.find(is_digit).map_or("", |first| &shown[..first]);
            let after = shown.rfind(is_digit).map_or("", |last| &shown[last + 1..]);
            labelled(before.trim_start(), value, after)
        }),
        Some("time") => attribute(cell, "time-value")?.map(|value| {
            let minutes = number::parse(&value, '.', None).map(|time| time.amount / (60 * ONE));
            let first = shown.split(':').next().and_then(|first| first.trim().parse().ok());
            (value, if first == minutes { Kind::Duration } else { Kind::Clock })
        }),
        // A small number in a date format falls about the year 1900.
        Some("date") => attribute(cell, "date-value")?.map(|date| match date.as_str() < "1901" {
            true => owned(Field::MISFORMATTED),
            false => (date, Kind::Text),
        }),
        None if shown.is_empty() => attribute(cell, "formula")?.map(|_| owned(Field::UNSAVED)),
        _ => attribute(cell, "string-value")?.map(|value| (value, Kind::Text)),
    };
    Ok(stored.unwrap_or((shown, Kind::Text)))
}

/// Reads to the end of a cell, and returns its paragraphs without its comments and drawings.
fn read_shown_text(reader: &mut Reader<&[u8]>) -> Result<String> {
    let (mut text, mut depth) = (String::new(), 0usize);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) if depth == 0 && tag.local_name().into_inner() != "p" => {
                reader.read_to_end(tag.name()).map_err(damaged)?;
            }
            Event::Start(tag) => {
                if matches!(tag.local_name().into_inner(), "p" | "s" | "tab" | "line-break") {
                    text.push(' ');
                }
                depth += 1;
            }
            Event::End(_) if depth == 0 => return Ok(text),
            Event::End(_) => depth -= 1,
            Event::Text(run) if depth > 0 => text.push_str(&run),
            Event::GeneralRef(name) => {
                text.push_str(&escape::unescape(&format!("&{};", &*name)).map_err(damaged)?);
            }
            Event::Eof => return Err(damaged("a cell is cut short")),
            _ => {}
        }
    }
}
