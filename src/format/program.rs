//! Robot programs, as CSV that a person can type.

use std::io::{self, Write};

use super::csv_text::{csv_text, quoted, without_guard};
use super::text::decode;
use crate::cell::{Action, ActionKind, Cell, Fault, Program, Schedule};
use crate::{Error, Result};

const SEPARATORS: [u8; 4] = *b",;\t|";
const HEADINGS: [&str; 4] = ["action", "part", "at", "step"];
const FORM: &str = "a program has the columns action,part,at, with rows such as pick,housing,input";

/// Reads a program for `cell`: CSV with the columns `action`, `part` and `at`, and maybe `step`.
///
/// Other columns, empty rows, rows that start with `#` and any title above the headings are passed over.
///
/// # Errors
/// If a column is missing, a name is unknown, or the program cannot be run. The error has the line.
pub fn read_program(bytes: &[u8], cell: &Cell) -> Result<Program> {
    let text = decode(bytes)?.text;
    let (start, separator, columns) = headings(&text)
        .ok_or_else(|| Error::new("no line has the headings of a program").with_help(FORM))?;
    let at_byte = |error: Error, byte: usize| {
        let rest = text[byte..].trim_start_matches('\n');
        let line = text[..text.len() - rest.len()].matches('\n').count() + 1;
        error.at_line(line, rest.lines().next().unwrap_or_default())
    };
    let mut rows = Vec::new();
    for record in reader(&text[start..], separator).into_records().skip(1) {
        let record = record.map_err(|error| Error::new(error.to_string()))?;
        let is_comment = record[0].starts_with('#') && kind(field(&record, columns[0])).is_none();
        if !is_comment && record.iter().any(|field| !field.trim().is_empty()) {
            rows.push((start + record.position().map_or(0, |at| at.byte() as usize), record));
        }
    }
    let actions =
        rows.iter().map(|(byte, row)| action(row, columns).map_err(|e| at_byte(e, *byte)));
    let actions: Vec<Action> = actions.collect::<Result<_>>()?;
    cell.check_actions(actions).map_err(|Fault { action, error }| match action {
        Some(action) => at_byte(error, rows[action].0),
        None => error,
    })
}

/// Writes a schedule's program as CSV, with the columns `action`, `part`, `at`, `step` and `start`.
/// [`read_program`] reads it back.
///
/// # Errors
/// If `out` fails, or the program has more than [`ACTIONS`](crate::limits::ACTIONS).
pub fn write_program(schedule: &Schedule, out: impl Write) -> io::Result<()> {
    let actions = schedule.actions().map_err(io::Error::other)?;
    let mut out = io::BufWriter::new(out);
    writeln!(out, "{},start", HEADINGS.join(","))?;
    for action in actions {
        let [part, at] = [action.part, action.at].map(|name| quoted(&csv_text(name)));
        writeln!(
            out,
            "{},{part},{at},{},{}",
            action.kind,
            action.step,
            action.start.nearest_time()
        )?;
    }
    out.flush()
}

/// Where each of the [`HEADINGS`] is.
type Columns = [Option<usize>; 4];

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

/// The byte at which the line of headings starts, its separator and its columns.
fn headings(text: &str) -> Option<(usize, u8, Columns)> {
    /// No title is longer than this many lines.
    const MOST_LINES: usize = 50;
    let mut start = 0;
    text.split_inclusive('\n').take(MOST_LINES).find_map(|line| {
        start += line.len();
        SEPARATORS.into_iter().find_map(|separator| {
            let row = reader(line, separator).into_records().next()?.ok()?;
            let column = |name| row.iter().position(|it| bare(it).eq_ignore_ascii_case(name));
            let columns = HEADINGS.map(column);
            columns[..3]
                .iter()
                .all(Option::is_some)
                .then(|| (start - line.len(), separator, columns))
        })
    })
}

fn field(row: &csv::StringRecord, column: Option<usize>) -> &str {
    column.and_then(|column| row.get(column)).unwrap_or_default()
}

/// A field without the spaces around it, nor quotes that such spaces hid from the parser.
fn bare(field: &str) -> &str {
    let trimmed = field.trim();
    let inside = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.filter(|_| field.starts_with(' ')).unwrap_or(trimmed)
}

fn kind(word: &str) -> Option<ActionKind> {
    match bare(word).to_lowercase().replace([' ', '-'], "").as_str() {
        "pick" | "pickup" => Some(ActionKind::Pick),
        "put" | "putdown" => Some(ActionKind::Put),
        _ => None,
    }
}

fn action(row: &csv::StringRecord, columns: Columns) -> Result<Action<'_>> {
    let [word, part, at, step] = columns.map(|column| field(row, column));
    if let Some(missing) = [word, part, at].iter().position(|field| field.trim().is_empty()) {
        let cause = format!("this row has nothing under {:?}", HEADINGS[missing]);
        return Err(Error::new(cause).with_help(FORM));
    }
    // A name may have spaces of its own at its ends, so those are left for the cell to judge.
    let [part, at] =
        [part, at].map(|name| without_guard(if name.contains('"') { bare(name) } else { name }));
    let action = match kind(word) {
        Some(ActionKind::Pick) => Action::pick(part, at),
        Some(ActionKind::Put) => Action::put(part, at),
        None => return Err(Error::new(format!("{word:.40?} is not an action: use pick or put"))),
    };
    let step = bare(step);
    let (whole, fraction) = step.split_once(['.', ',']).unwrap_or((step, ""));
    match whole.parse().ok().filter(|_| fraction.bytes().all(|digit| digit == b'0')) {
        Some(step) => Ok(action.with_step(step)),
        None if step.is_empty() => Ok(action),
        None => Err(Error::new(format!("the step {step:.40?} is not a whole number"))),
    }
}
