//! Writes `Cell(…)`.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use super::write::{Quoted, field, list};
use crate::Time;
use crate::cell::{Cell, Handling, Layout, Part, Step, Travel};

/// Writes a cell as a `Cell(…)` file to edit. [`read`](crate::format::read) gives back an equal cell.
///
/// # Errors
/// If `out` fails.
pub fn write_cell(cell: &Cell, out: impl Write) -> io::Result<()> {
    let out = &mut BufWriter::new(out);
    let machines = cell.machines().iter().enumerate().map(|(at, name)| {
        let count = Some(cell.count(at)).filter(|&count| count > 1);
        let shelves = Some(cell.shelves(at)).filter(|&shelves| shelves > 0);
        let fields = [("count", count), ("shelves", shelves)].into_iter();
        let more: String = fields.filter_map(|(key, n)| Some(format!(", {key}: {}", n?))).collect();
        if more.is_empty() {
            Quoted(name).to_string()
        } else {
            format!("(name: {}{more})", Quoted(name))
        }
    });
    writeln!(out, "Cell(\n    machines: {},", bracketed(machines))?;
    robot(out, cell)?;
    if !cell.changeovers().is_empty() {
        writeln!(out, "    changeovers: [")?;
        for rule in cell.changeovers() {
            write!(out, "        (at: {}", Quoted(rule.machine()))?;
            field(out, "from", rule.before().map(Quoted))?;
            field(out, "to", rule.after().map(Quoted))?;
            writeln!(out, ", time: {}),", rule.time())?;
        }
        writeln!(out, "    ],")?;
    }
    writeln!(out, "    parts: [")?;
    cell.parts().iter().try_for_each(|each| part(out, each))?;
    writeln!(out, "    ],\n)")?;
    out.flush()
}

fn bracketed(entries: impl IntoIterator<Item = impl Display>) -> String {
    let entries: Vec<_> = entries.into_iter().map(|entry| entry.to_string()).collect();
    format!("[{}]", entries.join(", "))
}

fn robot(out: &mut impl Write, cell: &Cell) -> io::Result<()> {
    let travel = match cell.travel() {
        Travel::Step(step) => step.to_string(),
        Travel::Matrix(rows) => {
            let rows = rows.iter().map(|row| format!("        {},\n", bracketed(row)));
            format!("[\n{}    ]", rows.collect::<String>())
        }
    };
    let handling = match cell.handling() {
        Handling::Uniform(time) => time.to_string(),
        Handling::PerStation(times) => bracketed(times),
    };
    let layout = if cell.layout() == Layout::Linear { "Linear" } else { "Circular" };
    let default = if cell.is_plain() { "reverse" } else { "free" };
    let policy = cell.policy().to_string();
    let settings = [
        ("seconds", cell.in_seconds().then(|| "true".into())),
        ("travel", Some(travel)),
        ("handling", Some(handling)),
        ("layout", Some(layout.into())),
        // A default policy is left out, so that it does not stand in the way of an edit.
        ("policy", (policy != default).then(|| Quoted(&policy).to_string())),
        (
            "grippers",
            (cell.grippers() == 2 || policy == "swap").then(|| cell.grippers().to_string()),
        ),
        ("switch", (cell.switch() > Time::ZERO).then(|| cell.switch().to_string())),
        ("turnaround", cell.turnaround().map(|time| time.to_string())),
    ];
    let mut given = settings.into_iter().filter_map(|(name, value)| Some((name, value?)));
    given.try_for_each(|(name, value)| writeln!(out, "    {name}: {value},"))
}

fn part(out: &mut impl Write, part: &Part) -> io::Result<()> {
    write!(out, "        (name: {}, quantity: {}", Quoted(part.name()), part.quantity())?;
    field(out, "carry_out", part.carry_out())?;
    if part.route().is_empty() {
        list(out, "times", part.times().iter())?;
    } else {
        writeln!(out, ", route: [")?;
        part.route().iter().try_for_each(|each| step(out, each))?;
        write!(out, "        ]")?;
    }
    writeln!(out, "),")
}

fn step(out: &mut impl Write, step: &Step) -> io::Result<()> {
    let at = match step.machines() {
        [machine] => Quoted(machine).to_string(),
        machines => bracketed(machines.iter().map(|machine| Quoted(machine))),
    };
    write!(out, "            (at: {at}, time: {}", step.time())?;
    field(out, "longest", step.longest())?;
    field(out, "carry", step.carry())?;
    writeln!(out, "),")
}
