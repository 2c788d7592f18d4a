//! OpenDocument spreadsheets.
//!
//! calamine writes out every repeat of a cell before its caller can count them, so a file of a
//! kilobyte could fill the memory. This reader counts first.

use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};
use rustc_hash::FxHashSet;

use super::sheets::{Sheets, damaged};
use crate::Result;
use crate::format::table::grid::{Field, Kind};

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
                    if sheets.wants(&name) {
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
                "table-row" => {
                    (rows, columns) = (next_run(&rows, &tag, "number-rows-repeated")?, 0..0);
                }
                name @ ("table-cell" | "covered-table-cell") => {
                    columns = next_run(&columns, &tag, "number-columns-repeated")?;
                    let shown = read_shown_text(reader)?;
                    if name == "table-cell" {
                        let (text, kind) = content(&tag, shown)?;
                        sheets.fill(rows.clone(), columns.clone(), Field { text: &text, kind })?;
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

/// What a cell stores, or else the text that it shows.
fn content(cell: &BytesStart, shown: String) -> Result<(String, Kind)> {
    // LibreOffice gives an error the value 0, and says so only in a second `value-type`.
    let is_error = cell.attributes_raw().contains("value-type=\"error\"");
    let stored = match attribute(cell, "value-type")?.as_deref() {
        Some("float" | "percentage" | "currency") if !is_error => {
            attribute(cell, "value")?.map(|value| (value, Kind::Stored))
        }
        Some("time") => attribute(cell, "time-value")?.map(|value| (value, Kind::Duration)),
        Some("date") => attribute(cell, "date-value")?.map(|value| (value, Kind::Text)),
        _ => {
            attribute(cell, "string-value")?.filter(|_| !is_error).map(|value| (value, Kind::Text))
        }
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

/// The first attribute of this name, in whatever namespace.
fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>> {
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(damaged)?;
        if attribute.key.local_name().into_inner() == name {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?;
            return Ok(Some(value.into_owned()));
        }
    }
    Ok(None)
}
