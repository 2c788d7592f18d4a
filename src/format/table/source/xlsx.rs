//! Excel's workbooks, read a cell at a time so that a far cell costs no more than a near one.

use std::borrow::Cow;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::sheets::{Sheets, damaged};
use crate::Result;
use crate::format::table::grid::{Field, Kind};

const SECONDS_A_DAY: f64 = 86_400.0;
/// A cell in a date or time format is a date if it stores more days than this.
const LONGEST_DAYS: f64 = 366.0;

pub(super) fn read(bytes: &[u8], sheets: &mut Sheets) -> Result<()> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet && sheets.wants(&sheet.name) {
            let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                let (text, kind) = content(cell.get_value());
                let one = |at: u32| at..at.saturating_add(1);
                sheets.fill(one(row), one(column), Field { text: &text, kind })?;
            }
        }
        sheets.end_sheet(sheet.name, sheet.visible != SheetVisible::Visible)?;
    }
    Ok(())
}

fn content<'a>(value: &'a DataRef) -> (Cow<'a, str>, Kind) {
    let number = |value: f64, kind| {
        (value.to_string().into(), if value.is_finite() { kind } else { Kind::Text })
    };
    match value {
        DataRef::Empty => ("".into(), Kind::Empty),
        DataRef::Int(value) => (value.to_string().into(), Kind::Stored),
        DataRef::Float(value) => number(*value, Kind::Stored),
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < LONGEST_DAYS => {
            number(time.as_f64() * SECONDS_A_DAY, Kind::Duration)
        }
        DataRef::DateTime(_) => ("a date".into(), Kind::Text),
        DataRef::SharedString(text) => ((*text).into(), Kind::Text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            (text.into(), Kind::Text)
        }
        DataRef::Bool(value) => (value.to_string().into(), Kind::Text),
        DataRef::Error(error) => (error.to_string().into(), Kind::Text),
    }
}
