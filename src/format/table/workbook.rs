//! Which of a workbook's sheets hold the parts, the changeovers and the travel times.

use super::parts::{self, Supplement};
use super::report::{Report, listed, position_of};
use super::source::{self, Sheet};
use crate::cell::Cell;
use crate::format::{Document, ReadOptions};
use crate::{Error, Result};

/// Reads a sheet of parts, and those that add to its cell.
pub(in crate::format) fn read_workbook(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    let mut report = Report::default();
    let is_wanted = |name: &str| {
        let is_picked = |picked: &String| position_of(picked, [name].into_iter()).is_some();
        options.sheet.as_ref().is_none_or(is_picked) || Supplement::named(name).is_some()
    };
    let sheets = source::read_sheets(bytes, &is_wanted)?;
    let sheet = match &options.sheet {
        Some(name) => named_sheet(&sheets, name)?,
        None => likeliest_sheet(&sheets, &mut report)?,
    };
    note_hidden(sheet, &mut report);
    let mut cell = parts::read(&sheet.grid, options, &mut report)?;
    for other in sheets.iter().filter(|other| other.name != sheet.name && other.grid.height() > 0) {
        let kind = supplement(other, &cell);
        let read = kind
            .filter(|_| !other.is_hidden)
            .and_then(|kind| kind.read(&other.grid, &cell, options, &mut report));
        let unread = |why: &str| format!("sheet {:?} was not used, since {why}", other.name);
        match (read, kind) {
            (Some(Ok(richer)), _) => {
                note_hidden(other, &mut report);
                cell = richer;
                continue;
            }
            // A sheet that does not say what it is may be about something else.
            (Some(Err(error)), _) if Supplement::named(&other.name).is_none() => {
                report.warn(unread(error.message()))
            }
            (Some(Err(error)), _) => return Err(error),
            (None, Some(_)) if other.is_hidden => report.warn(unread("it is hidden")),
            (None, Some(kind)) => report.warn(unread(kind.missing().message())),
            (None, None) => note_figures(other, &cell, &mut report),
        }
        report.leave_out(format!("sheet {:?}", other.name), "another sheet");
    }
    Ok(report.into_document(cell))
}

/// Adds a workbook's changeovers or travel times to the cell, from the sheets that are of that
/// `kind`, or else from the first.
pub(in crate::format) fn supplement_from_workbook(
    bytes: &[u8],
    kind: Supplement,
    cell: &Cell,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Cell> {
    let sheets = source::read_sheets(bytes, &|_| true)?;
    let shown = sheets.iter().filter(|sheet| !sheet.is_hidden && sheet.grid.height() > 0);
    let mut fitting: Vec<&Sheet> =
        shown.clone().filter(|sheet| supplement(sheet, cell) == Some(kind)).collect();
    if fitting.is_empty() {
        fitting.push(shown.into_iter().next().ok_or_else(|| kind.missing())?);
    }
    fitting.into_iter().try_fold(cell.clone(), |cell, sheet| {
        note_hidden(sheet, report);
        kind.read(&sheet.grid, &cell, options, report).unwrap_or_else(|| Err(kind.missing()))
    })
}

/// What a sheet adds to a cell, by its name or else by its form.
fn supplement(sheet: &Sheet, cell: &Cell) -> Option<Supplement> {
    Supplement::named(&sheet.name).or_else(|| Supplement::formed(&sheet.grid, cell.machines()))
}

/// Warns of a sheet with figures for the cell's parts or machines, such as their demand. One that
/// could be read in place of the parts has been named already.
fn note_figures(sheet: &Sheet, cell: &Cell, report: &mut Report) {
    const SAMPLE: usize = 100;
    let parts = cell.parts().iter().take(SAMPLE).map(|part| part.name());
    let names = parts.chain(cell.machines().iter().map(String::as_str));
    let grid = &sheet.grid;
    let rows = (0..grid.height().min(SAMPLE)).filter(|&row| grid.numbers(row) > 0);
    let mut labels = rows.map(|row| grid.first_text(row));
    if let Some(name) = labels.find(|label| position_of(label, names.clone()).is_some())
        && parts::likeness(grid) < 2
        && !sheet.is_hidden
    {
        report.warn(format!(
            "sheet {:?} has figures for {name:?}, but was not used; quantities and machines' \
             settings are read from the sheet of times",
            sheet.name
        ));
    }
}

fn note_hidden(sheet: &Sheet, report: &mut Report) {
    const MOST: usize = 5;
    if !sheet.hidden.is_empty() {
        let mut lines = sheet.hidden[..sheet.hidden.len().min(MOST)].join(", ");
        if sheet.hidden.len() > MOST {
            lines += &format!(" and {} more", sheet.hidden.len() - MOST);
        }
        report.warn(format!(
            "sheet {:?} has hidden data in {lines}, which was left out; unhide it to have it read",
            sheet.name
        ));
        report.leave_out(lines, "hidden");
    }
}

fn named_sheet<'a>(sheets: &'a [Sheet], name: &str) -> Result<&'a Sheet> {
    let names = sheets.iter().map(|sheet| sheet.name.as_str());
    position_of(name, names.clone()).map(|at| &sheets[at]).ok_or_else(|| {
        Error::new(format!("no sheet is named {name:?}; there are {}", listed(names.clone())))
            .suggest(name, names)
    })
}

/// The first of the sheets that look most like a part table. A fault in it is never a reason to
/// read another.
fn likeliest_sheet<'a>(sheets: &'a [Sheet], report: &mut Report) -> Result<&'a Sheet> {
    if let [only] = sheets {
        return Ok(only);
    }
    let likeness = |sheet: &Sheet| match Supplement::formed(&sheet.grid, &[]) {
        Some(_) => 0,
        None => parts::likeness(&sheet.grid),
    };
    let likeness: Vec<u8> = sheets.iter().map(likeness).collect();
    let is_plain = |at: usize| Supplement::named(&sheets[at].name).is_none();
    let rank = |&at: &usize| {
        (likeness[at] > 0, !sheets[at].is_hidden, likeness[at] > 1 && is_plain(at), likeness[at])
    };
    let best = (0..sheets.len()).rev().max_by_key(rank);
    let best = best.ok_or_else(|| Error::new("the workbook has no sheets"))?;
    let is_rival = |&at: &usize| {
        at != best
            && is_plain(at)
            && (likeness[at] > 1 || likeness[at] == likeness[best])
            && sheets[at].grid.height() > 0
    };
    let rivals = listed((0..sheets.len()).filter(is_rival).map(|at| sheets[at].name.as_str()));
    if !rivals.is_empty() {
        let name = &sheets[best].name;
        report.warn(format!("read sheet {name:?}; `sheet` picks another, such as {rivals}"));
    }
    Ok(&sheets[best])
}
