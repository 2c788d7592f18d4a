//! Formats that are recognised only to be refused by name.

use crate::{Error, Result};

/// Refuses `text` if it is in a known format that taktnet does not read.
pub(super) fn refuse(text: &str) -> Result<()> {
    // The declarations that tell a format come early, but for a long list of places.
    const SAMPLE: usize = 1 << 20;
    let start = &text[..text.floor_char_boundary(SAMPLE)];
    let lines: Vec<&str> = start.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let Some((format, help)) = recognise(&lines) else { return Ok(()) };
    Err(Error::new(format!("this is {format}, which taktnet does not read")).with_help(help))
}

/// The format of these lines, and what to do instead.
fn recognise(lines: &[&str]) -> Option<(&'static str, &'static str)> {
    const TO_PNML: &str = "save or convert the net as PNML";
    const TO_PNPRO: &str =
        "import it into GreatSPN's editor and save a .PNPRO, which keeps its timing";
    const SOURCE: &str = "give the net or the cell that it was made from";
    let first = *lines.first()?;
    let has = |start: &str| lines.iter().any(|line| line.starts_with(start));
    let has_statement = |start: &str, mark: &str| {
        lines.iter().any(|line| line.starts_with(start) && line.contains(mark))
    };
    let has_keyword = |keyword: &str| {
        let is_used = |line: &&str| line.split([' ', '\t', ';', '}']).any(|word| word == keyword);
        lines.iter().any(|line| line.contains(keyword) && is_used(line))
    };
    Some(match first {
        "|0|" => ("a GreatSPN .net file", TO_PNPRO),
        "|256" | "|256|" => ("a GreatSPN .def file", TO_PNPRO),
        "PEP" => ("a PEP net", TO_PNML),
        _ if first.starts_with("%PDF-") => ("a PDF document", "save the table as xlsx or CSV"),
        _ if first.starts_with('P') && first.contains("PRE,POST") => ("an INA net", TO_PNML),
        _ if has_keyword("PLACE") && (has_keyword("MARKING") || has_keyword("CONSUME")) => {
            ("a LoLA net", TO_PNML)
        }
        _ if has_statement("tr ", "->")
            || has_statement("pl ", "->")
            || has_statement("pl ", "(") =>
        {
            ("a Tina .net file", TO_PNML)
        }
        _ if has("p ") && has("t ") && has("e ") && has("h ") => ("a Tina .ndr file", TO_PNML),
        _ if has(".places") && has(".transitions") => ("an APT net", TO_PNML),
        _ if has(".graph") && has(".marking") => ("a Petrify net", TO_PNML),
        _ if has("places:") && has("transitions:") => ("an ANDL net", TO_PNML),
        _ if has_statement("place ", ";") && has("trans ") => ("a Woflan .tpn net", TO_PNML),
        _ if has_statement("digraph", "{") => ("a Graphviz drawing", SOURCE),
        _ if has("Subject To") && (has("Minimize") || has("Maximize")) => ("an LP file", SOURCE),
        _ => return None,
    })
}
