//! Excel's workbooks, read a cell at a time so that a far cell costs no more than a near one.
//!
//! calamine gives the values, formats and merges. What is hidden, and which values are those of
//! formulas, is read from the sheet's XML.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetType, SheetVisible, Style, Xlsx};
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use zip::ZipArchive;

use super::excel::{self, Format, only};
use super::sheets::{Layout, Sheets, damaged};
use super::xml::attribute;
use crate::Result;
use crate::format::table::grid::Field;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn read(bytes: &[u8], mut archive: Archive, sheets: &mut Sheets) -> Result<()> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let index = Index::read(&mut archive)?;
    let mut formats = FxHashMap::default();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet && (sheets.wants)(&sheet.name) {
            let xml = match index.paths.get(&sheet.name) {
                Some(path) => entry(&mut archive, path)?,
                None => String::new(),
            };
            // Sheets may share one entry, and each of them is read.
            sheets.spend(xml.len() as u64 / 2)?;
            let formulas = scan(&xml, &mut sheets.layout)?;
            if xml.contains("mergeCell") {
                excel::merge(
                    sheets,
                    workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?,
                );
            }
            drop(xml);
            let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
            for number in 0.. {
                let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? else {
                    break;
                };
                let (at, value) = (cell.get_position(), Data::from(cell.get_value().clone()));
                let is_zero = matches!(value, Data::Float(0.0) | Data::Int(0))
                    || matches!(value, Data::DateTime(time) if time.as_f64() == 0.0);
                let is_void = value == Data::Empty || is_zero && index.is_uncalculated;
                if is_void && formulas.binary_search(&number).is_ok() {
                    sheets.fill(only(at.0), only(at.1), Field::UNSAVED)?;
                } else {
                    let format =
                        formats.entry(style).or_insert_with(|| format(cells.styles().get(style)));
                    excel::put(sheets, at, &value, format.as_ref())?;
                }
            }
        }
        sheets.end_sheet(sheet.name, sheet.visible != SheetVisible::Visible)?;
    }
    Ok(())
}

fn format(style: Option<&Style>) -> Option<Format> {
    let format = style?.number_format.as_ref()?;
    Some(Format::new(match excel::built_in(format.format_id.unwrap_or(0)) {
        "" => &format.format_code,
        code => code,
    }))
}

/// What the workbook says about its sheets.
#[derive(Default)]
struct Index {
    /// The end of the path of each sheet's XML, by the sheet's name.
    paths: FxHashMap<String, String>,
    /// Whether a program wrote it that leaves the formulas to Excel, and may save 0 for each.
    is_uncalculated: bool,
}

impl Index {
    fn read(archive: &mut Archive) -> Result<Self> {
        let (mut index, mut targets) = (Self::default(), FxHashMap::default());
        for path in ["workbook.xml.rels", "workbook.xml"] {
            for_each_tag(&entry(archive, path)?, |name, tag| {
                match name {
                    "Relationship" => {
                        drop(targets.insert(attribute(tag, "Id")?, attribute(tag, "Target")?))
                    }
                    "sheet" => {
                        let target = targets.get(&attribute(tag, "id")?).cloned().flatten();
                        index.paths.extend(attribute(tag, "name")?.zip(target));
                    }
                    "calcPr" => index.is_uncalculated = is_set(tag, "fullCalcOnLoad")?,
                    _ => {}
                }
                Ok(())
            })?;
        }
        Ok(index)
    }
}

/// Notes a sheet's hidden rows and columns. Returns which of its cells, counted from 0 as they
/// come, hold a formula for a number.
fn scan(xml: &str, layout: &mut Layout) -> Result<Vec<usize>> {
    let (mut formulas, mut cells, mut is_text, mut row) = (Vec::new(), 0usize, false, 0u32);
    if !xml.contains("hidden") && !xml.contains("f>") {
        return Ok(formulas);
    }
    for_each_tag(xml, |name, tag| {
        let number = |name| attribute(tag, name).map(|text| text?.parse::<u32>().ok());
        match name {
            "col" if is_set(tag, "hidden")? => {
                let run = number("min")?.zip(number("max")?);
                layout.hidden_columns.extend(run.map(|(min, max)| min.saturating_sub(1)..max));
            }
            "row" => {
                row = number("r")?.unwrap_or(row.saturating_add(1));
                layout
                    .hidden_rows
                    .extend(is_set(tag, "hidden")?.then(|| row.saturating_sub(1)..row));
            }
            "c" => (cells, is_text) = (cells + 1, tag.attributes_raw().contains("t=\"str\"")),
            "f" if !is_text => formulas.extend(cells.checked_sub(1)),
            _ => {}
        }
        Ok(())
    })?;
    Ok(formulas)
}

fn is_set(tag: &BytesStart, name: &str) -> Result<bool> {
    Ok(matches!(attribute(tag, name)?.as_deref(), Some("1" | "true")))
}

fn for_each_tag(xml: &str, mut visit: impl FnMut(&str, &BytesStart) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(xml);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => visit(tag.local_name().into_inner(), &tag)?,
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// The text of the first entry whose path has this `end`, or nothing.
fn entry(archive: &mut Archive, end: &str) -> Result<String> {
    let end = format!("/{}", end.trim_start_matches(['/', '.']).to_lowercase());
    let has_end = |&at: &usize| {
        let path = archive.name_for_index(at).and_then(|path| path.ok());
        path.is_some_and(|path| {
            format!("/{path}").to_lowercase().replace('\\', "/").ends_with(&end)
        })
    };
    let mut bytes = Vec::new();
    if let Some(at) = (0..archive.len()).find(has_end) {
        archive.by_index(at).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
    }
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into()))
}
