//! A cell's schedule in a few lines of plain text.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{axis, words};
use crate::Time;
use crate::cell::cycle::{Deed, WorkKind};
use crate::cell::spans::{Activity, Span, Window};
use crate::cell::{Resource, Schedule};

const MOST_MACHINES: usize = 7;
const MOST_NAME_COLUMNS: usize = 14;
/// Fewer columns for a part would leave no room for its name.
const COLUMNS_A_PART: usize = 12;

const WORKS: &str = "█";
const WAITS: &str = "·";
const PROCESSES: &str = "━";
const BLOCKED: &str = "░";
const CHANGES: &str = "╌";

/// Draws the start of a schedule in lines of at most `width` columns, taken as 40 to 400.
///
/// There is a row for the robot and for each machine, or the seven busiest, then a scale and a key.
///
/// ```
/// use taktnet::cell::{Cell, Part};
/// let cell = Cell::builder().parts([Part::new("housing", [40, 55, 70])]).build()?;
/// let text = taktnet::view::timeline(&cell.schedule(&cell.given_order())?, 80);
/// assert!(text.starts_with("robot") && text.contains("housing━━"));
/// # Ok::<(), taktnet::Error>(())
/// ```
pub fn timeline(schedule: &Schedule, width: usize) -> String {
    let (cell, width) = (schedule.cell(), width.clamp(40, 400));
    let mut rows: Vec<Resource> = cell.resources().collect();
    let left_out = rows.len().saturating_sub(1 + MOST_MACHINES);
    if left_out > 0 {
        let mut ranked: Vec<_> = rows[1..].iter().map(|&m| (schedule.utilisation(m), m)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        rows.retain(|&row| ranked[MOST_MACHINES..].iter().all(|&(_, idle)| idle != row));
    }
    let names: Vec<_> =
        rows.iter().map(|&row| fitted(cell.resource_name(row), MOST_NAME_COLUMNS)).collect();
    let margin = names.iter().map(|name| name.width()).max().unwrap_or(0) + 2;
    let columns = width - margin;
    let window = schedule.window((columns / COLUMNS_A_PART) as u64);
    let grid = Grid { length: window.length.max(Time::from_ticks(1)), columns };

    let mut lines = Vec::new();
    for (&resource, name) in rows.iter().zip(&names) {
        let row = match resource {
            Resource::Robot => grid.robot(&window),
            _ => grid.machine(schedule, &window, resource),
        };
        lines.push(format!("{name}{}{row}", " ".repeat(margin - name.width())));
    }
    lines.push(format!("{:margin$}{}", if cell.in_seconds() { "s" } else { "" }, grid.scale()));

    let mut key = vec![
        format!("{WORKS} works"),
        format!("{WAITS} waits"),
        format!("{PROCESSES} processes"),
        format!("{BLOCKED} blocked"),
    ];
    key.extend((!cell.changeovers().is_empty()).then(|| format!("{CHANGES} changes over")));
    key.extend(cell.turnaround().map(|_| format!("{CHANGES} turns round")));
    key.push(format!("({})", words::extent(schedule, &window)));
    if left_out > 0 {
        key.push(format!("({} left out)", words::counted(left_out, "less busy machine")));
    }
    let first_key_line = lines.len();
    for entry in key {
        match lines[first_key_line..].last_mut() {
            Some(line) if line.width() + 2 + entry.width() <= width => {
                *line += &format!("  {entry}")
            }
            _ => lines.push(" ".repeat(margin.min(width.saturating_sub(entry.width()))) + &entry),
        }
    }
    lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

/// `text` without control characters, cut to at most `columns` columns.
fn fitted(text: &str, columns: usize) -> String {
    let mut fitted = String::new();
    for character in text.chars().take(4 * columns) {
        fitted.push(if character.width().is_some() { character } else { '\u{fffd}' });
        if fitted.width() > columns {
            fitted.pop();
            break;
        }
    }
    fitted
}

/// Time, cut into equal columns.
struct Grid {
    length: Time,
    columns: usize,
}

impl Grid {
    /// The boundary between columns that is nearest to `time`.
    fn column(&self, time: Time) -> usize {
        let (ticks, length) = (time.clamp(Time::ZERO, self.length).ticks(), self.length.ticks());
        ((2 * ticks * self.columns as i128 + length) / (2 * length)) as usize
    }

    fn columns_of(&self, span: &Span) -> std::ops::Range<usize> {
        self.column(span.start)..self.column(span.end)
    }

    fn robot(&self, window: &Window) -> String {
        let mut row = vec![WORKS; self.columns];
        for span in
            window.spans.iter().filter(|span| matches!(span.activity, Activity::Act(Deed::Wait(_))))
        {
            row[self.columns_of(span)].fill(WAITS);
        }
        row.concat()
    }

    fn machine(&self, schedule: &Schedule, window: &Window, machine: Resource) -> String {
        let (mut row, mut filled) = (String::new(), 0);
        for span in window.spans.iter().filter(|span| span.resource == machine) {
            let columns = self.columns_of(span);
            row += &" ".repeat(columns.start - filled);
            filled = columns.end;
            let fill = match span.activity {
                Activity::Block | Activity::Work(WorkKind::Shelve) => BLOCKED,
                Activity::Work(WorkKind::Changeover | WorkKind::Turnaround) => CHANGES,
                _ => PROCESSES,
            };
            if !matches!(span.activity, Activity::Work(WorkKind::Process | WorkKind::Shelve)) {
                row += &fill.repeat(columns.len());
                continue;
            }
            let part = &schedule.cell().parts()[span.part];
            let name = fitted(part.name(), columns.len().saturating_sub(1));
            let is_clear =
                name == part.name() || (name.width() > 2 && words::bears_cutting(part.name()));
            let name = if is_clear { name.trim_end() } else { "" };
            row += name;
            row += &fill.repeat(columns.len() - name.width());
        }
        row
    }

    fn scale(&self) -> String {
        let room = 6 + self.length.to_string().len();
        let step = axis::round_step(self.length, self.columns / room);
        let mut scale = String::new();
        for mark in axis::marks(Time::ZERO, self.length, step) {
            let (column, label) = (self.column(mark), format!("╵{mark}"));
            if column >= scale.width() && column + label.width() <= self.columns {
                scale += &(" ".repeat(column - scale.width()) + &label);
            }
        }
        scale
    }
}
